//! A ladder as a Mermaid sequence diagram.

use crate::{Point, Row, RowKind, Tone, repeated};

/// The diagram's source. `points` are the columns that the rows refer to. Times and timer bars are left out, and a
/// user's words are escaped, so that none can be taken for syntax.
pub fn mermaid(points: &[Point], rows: &[Row]) -> String {
    let heads =
        points.iter().enumerate().map(|(index, point)| format!("participant p{index} as {}", escaped(&point.name)));
    let across = |text: &str| format!("Note over p0,p{}: {}", points.len().saturating_sub(1), escaped(text));
    let beside = |point: usize, text: &str| format!("Note over p{point}: {}", escaped(text));
    let lines = rows.iter().map(|row| match &row.kind {
        RowKind::Arrow(arrow) => {
            let shaft = if matches!(arrow.tone, Tone::Fill | Tone::Damaged) { "--" } else { "-" };
            let words = Vec::from_iter(arrow.captions().iter().map(|part| escaped(part)));
            format!(
                "p{}{shaft}{}p{}: {}",
                arrow.from,
                if arrow.lost { "x" } else { ">>" },
                arrow.to,
                words.join("<br/>")
            )
        }
        RowKind::Band(band) => {
            let text = format!("Traffic on {}: {} messages", band.links, band.rightwards + band.leftwards);
            format!("Note over p{},p{}: {}", band.left, band.right, escaped(&text))
        }
        RowKind::Report { point, text } | RowKind::Command { point, text } | RowKind::Check { point, text, .. } => {
            beside(*point, text)
        }
        RowKind::Event { point, text, count } => beside(*point, &repeated(text, *count)),
        RowKind::Variant { name } => across(&format!("Variant: {name}")),
        RowKind::Preamble { state, .. } => across(&format!("Given {state}")),
        RowKind::Across { text } | RowKind::Note { text } => across(text),
        RowKind::Failure(failure) => {
            across(&format!("Failed. Expected {}. Received {}", failure.expected, failure.received))
        }
    });
    heads.chain(lines).fold("sequenceDiagram\n".into(), |all, line| all + "    " + &line + "\n")
}

/// Whatever Mermaid could take for syntax or for HTML becomes an entity.
fn escaped(text: &str) -> String {
    let escape = |c: char| match c {
        _ if c.is_control() => " ".into(),
        '#' | ';' | ':' | '<' | '>' | '&' | '%' | '"' | '`' | '$' | '{' | '}' | '@' | '\\' => {
            format!("#{};", u32::from(c))
        }
        _ => c.to_string(),
    };
    text.chars().map(escape).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_users_words_stay_words() {
        let point = |name: &str| Point { name: name.into(), role: String::new(), settings: vec![] };
        let kind = RowKind::Note { text: "<b>;\nend %%".into() };
        let diagram =
            mermaid(&[point("A"), point("1.2.3.4:5")], &[Row { seconds: None, line: None, upcoming: false, kind }]);
        let lines: Vec<_> = diagram.lines().map(str::trim).collect();
        assert_eq!(lines[2..], ["participant p1 as 1.2.3.4#58;5", "Note over p0,p1: #60;b#62;#59; end #37;#37;"]);
    }
}
