//! The rows of `docs/interop-sigtran.md`.

use std::{env, fs};

use crate::guest::{Outcome, Peer, alone, root};

const DOCUMENT: &str = "docs/interop-sigtran.md";
const CAUSE: &str = " See [";
const VERDICTS: [&str; 4] = ["pass", "fail", "inconclusive", "not-applicable"];

/// All but the cause, which a person adds.
fn row(Outcome { id, verdict, reason, judged }: &Outcome) -> String {
    assert!(verdict != "pass" || *judged > 0, "{id} tested nothing");
    // How soon a message broke a quiet time is never the same twice.
    let reason = reason.as_deref().unwrap_or("as the card says");
    let reason = reason.rsplit_once(" after ").filter(|_| reason.contains("but it sent")).map_or(reason, |it| it.0);
    format!("| `{id}` | {verdict} | {}.", reason.replace('|', "\\|"))
}

/// Runs the cards, and holds the table under the heading `title` to what happened, with its line of the summary.
pub(crate) fn compare(title: &str, peer: &Peer, cards: &[String]) {
    let cards = &Vec::from_iter(cards.iter().map(String::as_str));
    if let Ok(only) = env::var("INTEROP_CARD") {
        if cards.contains(&&*only) {
            println!("{}", peer.transcript(&[&only], ""));
        }
        return;
    }
    alone(|| hold(title, &peer.judge(cards)));
}

fn hold(title: &str, outcomes: &[Outcome]) {
    let path = root().join(DOCUMENT);
    let document = fs::read_to_string(&path).unwrap();
    let mut lines: Vec<_> = document.lines().map(String::from).collect();
    let find = |from: usize, start: &str| {
        from + lines[from..].iter().position(|line| line.starts_with(start)).unwrap_or_else(|| panic!("no `{start}`"))
    };
    let (tally, first) = (find(0, &format!("| {title} |")), find(find(0, &format!("## {title}")), "|---") + 1);
    let end = first + lines[first..].iter().take_while(|line| line.starts_with('|')).count();

    let (mut rows, mut unexplained) = (Vec::new(), Vec::new());
    for outcome in outcomes {
        let old = lines[first..end].iter().find(|line| line.starts_with(&format!("| `{}` |", outcome.id)));
        let needs_cause = matches!(&*outcome.verdict, "fail" | "inconclusive");
        let cause = old.and_then(|line| Some(&line[line.find(CAUSE)?..])).filter(|_| needs_cause);
        let heading = cause.and_then(|cause| cause[CAUSE.len()..].split_once(']')).map(|it| format!("### {}", it.0));
        if needs_cause && !heading.is_some_and(|heading| lines.iter().any(|line| line.eq_ignore_ascii_case(&heading))) {
            unexplained.push(&outcome.id);
        }
        rows.push(row(outcome) + cause.unwrap_or(" |"));
    }
    let counts = VERDICTS.map(|verdict| outcomes.iter().filter(|it| it.verdict == verdict).count().to_string());
    lines[tally] = format!("| {title} | {} |", counts.join(" | "));
    lines.splice(first..end, rows);

    if env::var_os("UPDATE_INTEROP").is_some() {
        fs::write(&path, lines.join("\n") + "\n").unwrap();
    } else {
        let untrue: Vec<_> = lines.iter().filter(|line| !document.lines().any(|old| old == *line)).collect();
        assert!(lines.iter().eq(document.lines()), "{DOCUMENT} should have {untrue:#?}\nSee UPDATE_INTEROP");
    }
    assert!(unexplained.is_empty(), "look into {unexplained:?}, and end each row with its cause");
}
