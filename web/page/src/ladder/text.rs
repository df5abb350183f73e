//! SVG does not wrap text, so the ladder does, from an estimate of each letter's width.

/// A little over the width in pixels of `text` in the ladder's 12-pixel type.
pub(crate) fn width(text: &str) -> f64 {
    text.chars().map(letter_width).sum()
}

fn letter_width(letter: char) -> f64 {
    match letter {
        ' ' | 'i' | 'j' | 'l' | 'I' | '.' | ',' | ':' | ';' | '\'' | '·' => 3.6,
        'f' | 'r' | 't' | '(' | ')' | '-' => 4.8,
        'm' | 'w' | 'M' | 'W' => 11.0,
        'A'..='Z' | '=' | '×' => 8.4,
        '0'..='9' => 7.6,
        '\u{2000}'.. => 12.0,
        _ => 7.1,
    }
}

/// Breaks at spaces, and within a word only if it is longer than a line. Gives one line at least.
pub(crate) fn wrap(text: &str, room: f64) -> Vec<String> {
    let mut lines = Vec::new();
    let (mut line, mut used) = (String::new(), 0.0);
    for word in text.split_whitespace() {
        let fits = used + letter_width(' ') + width(word) <= room;
        let space = (fits && !line.is_empty()).then_some(' ');
        for (index, letter) in space.into_iter().chain(word.chars()).enumerate() {
            let is_full = (index == 0 && !fits) || used + letter_width(letter) > room;
            if is_full && !line.is_empty() {
                lines.push(std::mem::take(&mut line));
                used = 0.0;
            }
            line.push(letter);
            used += letter_width(letter);
        }
    }
    lines.push(line);
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn breaks_at_spaces() {
        let room = width("both ends count") + 1.0;
        assert_eq!(wrap("both ends  count errors now", room), ["both ends count", "errors now"]);
        assert_eq!(wrap("", room), [""]);
    }

    #[test]
    fn breaks_a_word_that_is_longer_than_a_line() {
        assert_eq!(wrap("a 00000", width("00") + 1.0), ["a", "00", "00", "0"]);
        assert_eq!(wrap("ab", -5.0), ["a", "b"]);
    }
}
