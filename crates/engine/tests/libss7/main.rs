//! Debian's libss7 as the equipment under test. `docs/interop.md` must say just what happens.
//!
//! With `UPDATE_INTEROP=1` the rows are rewritten, keeping the causes that they name.
//! `INTEROP_CARD=q781/1.2` runs one card, or a card's file, and prints its ladder and libss7's log.
#![cfg(target_os = "linux")]

mod console;
mod equipment;
mod hdlc_card;
mod host;
mod point;
mod traffic;

use std::path::Path;
use std::sync::{LazyLock, Mutex};
use std::{env, fs};

use equipment::Libss7;
use ss7lab_bridge::Line;
use ss7lab_cards::SUITES;
use ss7lab_engine::live::TestSet;
use ss7lab_engine::report::Sheet;
use ss7lab_script::card::Card;
use ss7lab_view::{Options, Outcome, Verdict};
use ss7lab_wire::time::{Duration, Time};

/// The host runs in step with the lab, so little is needed.
const LEAD_MS: u32 = 20;
const PROFILE: &str = include_str!("libss7.profile");
const CAUSE: &str = " See [";

static IS_VERBOSE: LazyLock<bool> = LazyLock::new(|| env::var_os("INTEROP_CARD").is_some());
static DOCUMENT: Mutex<()> = Mutex::new(());

fn compile(text: &str) -> Card {
    let options = Options { roles: vec!["A=device".into()], ..Options::default() }.with_profile(Some(PROFILE));
    ss7lab_cards::compile(text, &options).unwrap()
}

fn run(text: &str) -> Outcome {
    let card = compile(text);
    let (mut tester, mut libss7, mut now) =
        (TestSet::new(LEAD_MS).unwrap(), Libss7::new(card.level.layer()), Time::START);
    tester.start(card, libss7.capabilities().unwrap(), false, Vec::new());
    loop {
        now += Duration::from_millis(LEAD_MS.into());
        match libss7.advance(now) {
            Ok(()) => tester.poll(&mut libss7, now).unwrap(),
            Err(_) => tester.give_up("libss7 crashed or hung"),
        }
        if let Some((card, run)) = tester.take_finished() {
            if *IS_VERBOSE {
                Sheet::new(&card, &run).rows.iter().for_each(|row| println!("{:.3?} {:?}", row.seconds, row.kind));
            }
            return run.outcome;
        }
    }
}

/// All but the cause, which a person adds.
fn row(id: &str, outcome: &Outcome) -> String {
    let measured =
        outcome.measured.iter().map(|it| format!("{} = {}", it.name, it.text)).collect::<Vec<_>>().join(", ");
    let reason =
        outcome.reason.clone().unwrap_or(if measured.is_empty() { "as the card says".into() } else { measured });
    let verdict = outcome.verdict.label().to_lowercase().replace(' ', "-");
    format!("| `{id}` | {verdict} | {}.", reason.replace('|', "\\|"))
}

fn compare(suite: &str) {
    let cards = SUITES.iter().find(|it| it.id == suite).unwrap().cards();
    if let Ok(only) = env::var("INTEROP_CARD") {
        if only.contains(suite) {
            let text = ss7lab_cards::find(&only).map_or_else(|| fs::read_to_string(&only).unwrap(), String::from);
            println!("{}", row(&only, &run(&text)));
        }
        return;
    }
    let outcomes: Vec<_> = cards.iter().map(|card| run(card.text)).collect();
    let (_lock, path) = (DOCUMENT.lock(), Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs/interop.md"));
    let document = fs::read_to_string(&path).unwrap();
    let is_own = |line: &&str| line.starts_with(&format!("| `{suite}/"));
    let (written, mut rows, mut unexplained) =
        (document.lines().filter(is_own).collect::<Vec<_>>(), Vec::new(), Vec::new());
    for (card, outcome) in cards.iter().zip(&outcomes) {
        let old = written.iter().find(|line| line.starts_with(&format!("| `{}` |", card.id)));
        let needs_cause = matches!(outcome.verdict, Verdict::Fail | Verdict::Inconclusive);
        let cause = old.and_then(|line| Some(&line[line.find(CAUSE)?..])).filter(|_| needs_cause);
        unexplained.extend((needs_cause && cause.is_none()).then_some(&card.id));
        rows.push(row(&card.id, outcome) + cause.unwrap_or(" |"));
    }
    let count = |verdict| outcomes.iter().filter(|it| it.verdict == verdict).count().to_string();
    let counts = [Verdict::Pass, Verdict::Fail, Verdict::Inconclusive, Verdict::NotApplicable].map(count);
    let (tally, is_tally) =
        (format!("| `{suite}` | {} |", counts.join(" | ")), |line: &&str| line.starts_with(&format!("| `{suite}` |")));
    if env::var_os("UPDATE_INTEROP").is_some() {
        let updated = document.replacen(&written.join("\n"), &rows.join("\n"), 1);
        fs::write(&path, updated.replacen(document.lines().find(is_tally).unwrap(), &tally, 1)).unwrap();
    } else {
        rows.iter().zip(&written).for_each(|(row, written)| assert_eq!(row, written, "see UPDATE_INTEROP"));
        assert_eq!((rows.len(), Some(&*tally)), (written.len(), document.lines().find(is_tally)));
    }
    assert!(unexplained.is_empty(), "look into {unexplained:?}, and end each row with its cause");
}

#[test]
fn the_level_2_rows_are_true() {
    compare("q781");
}

#[test]
fn the_level_3_rows_are_true() {
    compare("q782");
}
