//! A card's title, which is kept in its `card` line and nowhere else. The text may have errors.

use std::ops::Range;

pub(crate) const UNTITLED: &str = "Untitled card";
const QUOTES: [char; 4] = ['"', '“', '”', '„'];

/// The title, and the place after the id that it takes up.
fn find(text: &str) -> Option<(String, Range<usize>)> {
    let mut start = 0;
    let line = text.split_inclusive('\n').find(|line| {
        start += line.len();
        line.split_whitespace().next().is_some_and(|word| word.eq_ignore_ascii_case("card"))
    })?;
    start -= line.len();
    let code = line.split('#').next().unwrap_or_default().trim_end();
    let Some(open) = code.find(QUOTES) else {
        let end = start + code.len();
        return Some((code.split_whitespace().nth(1).unwrap_or_default().into(), end..end));
    };
    let closers = if line[open..].starts_with('"') { &QUOTES[..1] } else { &QUOTES[..] };
    let (mut title, mut end) = (String::new(), line.trim_end().len());
    let mut rest = line[open..end].char_indices().skip(1).peekable();
    while let Some((at, c)) = rest.next() {
        if closers.contains(&c) {
            end = open + at + c.len_utf8();
            break;
        }
        title.push(rest.next_if(|(_, next)| c == '\\' && matches!(next, '"' | '\\')).map_or(c, |(_, next)| next));
    }
    Some((title, start + line[..open].trim_end().len()..start + end))
}

/// Never empty: a card with no title, or a blank one, gets a stand-in.
pub(crate) fn of(text: &str) -> String {
    find(text).map(|(title, _)| title).filter(|title| !title.trim().is_empty()).unwrap_or_else(|| UNTITLED.into())
}

/// `text` under another title.
pub(crate) fn with(text: &str, title: &str) -> String {
    let quoted = title.replace('\\', "\\\\").replace('"', "\\\"");
    match find(text) {
        Some((_, place)) => format!("{} \"{quoted}\"{}", &text[..place.start], &text[place.end..]),
        None => format!("card mine/1 \"{quoted}\"\n{text}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn titles_are_read_as_people_write_them() {
        assert_eq!(of("# card x \"no\"\r\n\tCARD\u{a0}a/1 “Proving #2” # why\r\n"), "Proving #2");
        assert_eq!(of(r#"card a "Say \"SIO\" “twice”""#), "Say \"SIO\" “twice”");
        assert_eq!(of("card a/1 # \"no\""), "a/1");
        assert_eq!(of("card a \"Unfinished\nlevel 2"), "Unfinished");
        assert_eq!(of("level 2"), UNTITLED);
    }

    #[test]
    fn renaming_changes_the_title_alone() {
        assert_eq!(with("card a  “Old” # kept\nlevel 2", "A \"b\""), "card a \"A \\\"b\\\"\" # kept\nlevel 2");
        assert_eq!(with("card a\nlevel 2", "New"), "card a \"New\"\nlevel 2");
        assert_eq!(of(&with("level 2", "back\\slash")), "back\\slash");
    }
}
