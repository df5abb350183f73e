//! Every card of the library, in every cast and under every defect.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use rayon::prelude::*;
use ss7lab_cards::{Entry, SUITES, Suite};
use ss7lab_script::card::{Action, Card, Op};
use ss7lab_script::run::Run;
use ss7lab_view::{Options, Outcome, Verdict};

fn compile(card: &Entry, options: &Options) -> Card {
    ss7lab_cards::compile(card.text, options).unwrap_or_else(|errors| panic!("{}: {errors:#?}", card.id))
}

fn judge(card: &Entry, options: &Options) -> Outcome {
    Run::of(&compile(card, options)).outcome
}

fn under(defect: &str) -> Options {
    Options { defect: Some(defect.into()), ..Options::default() }
}

fn everyone_as(card: &Entry, role: &str) -> Options {
    let compiled = compile(card, &Options::default());
    let roles = compiled.variants[0].setup.topology.point_names().map(|point| format!("{point}={role}")).collect();
    Options { roles, ..Options::default() }
}

/// Runs `complaint` on every card, and shows all the complaints at once.
fn for_every_card(complaint: impl Fn(&Entry) -> Option<String> + Sync) {
    let complain = |card: &Entry| complaint(card).map(|it| format!("{}: {it}", card.id));
    let complaints: Vec<_> = ss7lab_cards::all().par_iter().filter_map(complain).collect();
    assert!(complaints.is_empty(), "\n{}", complaints.join("\n"));
}

fn unless(allowed: &[Verdict], outcome: Outcome) -> Option<String> {
    let Outcome { verdict, line, variant, reason, .. } = outcome;
    (!allowed.contains(&verdict)).then(|| format!("{verdict:?} at {line:?} in {variant:?}: {reason:?}"))
}

#[test]
fn every_card_passes_with_nothing_skipped() {
    for_every_card(|card| {
        let outcome = judge(card, &Options::default());
        // A check of a point that is scripted by default is there for when it is a stack.
        let lines: Vec<_> = card.text.lines().collect();
        let is_of_b = |line: &str| ["check B", "quiet B"].iter().any(|start| line.trim().starts_with(start));
        let skipped = outcome.skipped.iter().find(|&&line| !is_of_b(lines[line as usize - 1]));
        skipped.map(|line| format!("line {line} is skipped")).or(unless(&[Verdict::Pass], outcome.clone()))
    });
}

#[test]
fn compatibility_cards_pass_between_stacks_and_no_card_fails() {
    for_every_card(|card| {
        let is_compatibility_test = ss7lab_script::heading(card.text).unwrap().types.contains(&"CPT");
        let allowed = [Verdict::Pass, Verdict::NotApplicable];
        unless(&allowed[..if is_compatibility_test { 1 } else { 2 }], judge(card, &everyone_as(card, "stack")))
    });
}

#[test]
fn level_2_cards_play_with_a_scripted() {
    for_every_card(|card| {
        let swapped = Options { roles: vec!["A=script".into(), "B=stack".into()], ..Options::default() };
        card.id.starts_with("q781/").then(|| {
            unless(&[Verdict::Pass], judge(card, &everyone_as(card, "script")))
                .or_else(|| unless(&[Verdict::Pass, Verdict::NotApplicable], judge(card, &swapped)))
        })?
    });
}

#[test]
fn every_card_fails_under_each_defect_that_it_names() {
    for_every_card(|card| {
        let catches = ss7lab_script::heading(card.text).unwrap().catches;
        let missed =
            |name: &String| unless(&[Verdict::Fail], judge(card, &under(name))).map(|it| format!("under {name}: {it}"));
        catches.iter().find_map(missed).or(catches.is_empty().then(|| "names no defect".into()))
    });
}

/// With `UPDATE_FAILURES=q781` in the environment, this rewrites that suite's table and checks no other.
#[test]
fn the_tables_of_failures_are_true_and_no_defect_is_a_blanket() {
    let updated = std::env::var("UPDATE_FAILURES").ok();
    for suite in SUITES.iter().filter(|suite| updated.as_ref().is_none_or(|id| id == suite.id)) {
        let cards = suite.cards();
        let named: Vec<_> = cards.iter().flat_map(|card| ss7lab_script::heading(card.text).unwrap().catches).collect();
        let is_tried = |owner: &Suite, name: &str| owner.id == suite.id || named.iter().any(|it| it == name);
        let defects: Vec<_> =
            SUITES.iter().flat_map(|owner| owner.defects().filter(|it| is_tried(owner, it.name))).collect();
        let row = |name: &str| {
            let failing = cards.iter().filter(|card| judge(card, &under(name)).verdict == Verdict::Fail);
            let numbers: Vec<_> = failing.map(|card| &card.id[suite.id.len() + 1..]).collect();
            assert!(numbers.len() * 2 < cards.len(), "{name} fails half the suite, which proves nothing of any card");
            format!("{name}: {}\n", numbers.join(" "))
        };
        let table: String = defects.par_iter().map(|defect| row(defect.name)).collect();
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("library").join(suite.id).join("failures.txt");
        if updated.is_some() {
            std::fs::write(&path, &table).unwrap();
        }
        assert_eq!(std::fs::read_to_string(&path).unwrap(), table, "run again with UPDATE_FAILURES={}", suite.id);
    }
}

#[test]
fn every_defect_has_its_own_name_and_a_card_that_catches_it() {
    let caught: BTreeSet<_> =
        ss7lab_cards::all().iter().flat_map(|card| ss7lab_script::heading(card.text).unwrap().catches).collect();
    let mut names: Vec<_> = SUITES.iter().flat_map(Suite::defects).map(|defect| defect.name.to_owned()).collect();
    names.sort();
    assert_eq!(names, Vec::from_iter(caught));
}

#[test]
fn skipping_steady_fill_leaves_the_trace_as_it_is_bit_by_bit() {
    for_every_card(|card| {
        let defect = ss7lab_script::heading(card.text).unwrap().catches.swap_remove(0);
        let casts = [Options::default(), everyone_as(card, "stack"), under(&defect)];
        let differs = |options: &&Options| {
            let mut compiled = compile(card, options);
            let skipping = Run::of(&compiled).digest();
            compiled.variants.iter_mut().for_each(|variant| Arc::make_mut(variant).setup.bit_by_bit = true);
            Run::of(&compiled).digest() != skipping
        };
        // A network takes seconds bit by bit, so above level 2 the first card of each group stands for the rest.
        let is_first = card.number[1..].iter().all(|&number| number == 1);
        let tried = if card.id.starts_with("q781/") { &casts[..] } else { &casts[..usize::from(is_first)] };
        tried.iter().find(differs).map(|options| format!("the traces differ with {options:?}"))
    });
}

#[test]
fn every_card_is_written_for_a_learner() {
    for_every_card(|card| {
        let Card { heading, variants, .. } = compile(card, &Options::default());
        let is_note = |op: &Op| matches!(op, Op::Do(steps) if matches!(steps[0].action, Action::Note));
        let lacks = [
            (heading.id != card.id, "its file's id"),
            (heading.purpose.is_empty(), "a purpose"),
            (heading.reference.is_empty(), "a reference"),
            (
                !variants.iter().all(|variant| variant.ops[variant.preamble_ops..].iter().any(is_note)),
                "a note in every variant",
            ),
        ];
        lacks.iter().find(|(lacking, _)| *lacking).map(|(_, what)| format!("lacks {what}"))
    });
}

#[test]
fn the_library_has_every_printed_card_with_its_type() {
    let rows = include_str!("printed.tsv").lines().filter(|row| !row.starts_with('#'));
    let rows: Vec<Vec<_>> = rows.map(|row| row.split('\t').collect()).collect();
    let cards = SUITES.iter().filter(|suite| suite.id.starts_with('q')).flat_map(|suite| suite.cards());
    let ours = cards.map(|card| (card.id, ss7lab_script::heading(card.text).unwrap().types.join(",")));
    assert_eq!(Vec::from_iter(ours), Vec::from_iter(rows.iter().map(|row| (row[0].to_owned(), row[1].to_owned()))));
    for id in rows.iter().filter(|row| row.contains(&"flawed")).map(|row| row[0]) {
        let heading = ss7lab_script::heading(ss7lab_cards::find(id).unwrap()).unwrap();
        assert!(!heading.departures.is_empty(), "{id} states no departure");
    }
}
