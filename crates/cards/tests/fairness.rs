//! No card fails a conforming point, and none needs to look inside one to catch what shows on the line.
//!
//! `DIFFERENCES=a,b` in the environment tries only those differences.

use std::collections::BTreeSet;

use rayon::prelude::*;
use ss7lab_cards::{Entry, differences};
use ss7lab_script::run::Run;
use ss7lab_sim::difference::{MIXTURE, mixture};
use ss7lab_view::{Options, Outcome, Verdict};

const MIXTURES: u64 = 12;
/// Of the cards that one difference or one mixture bears on, at most one in so many may go unjudged.
const FEW: usize = 10;
/// The same, of all the runs together.
const FEW_IN_ALL: usize = 100;

/// `None` if the options have nothing to act on at the card's level.
fn judge(card: &Entry, options: &Options) -> Option<Outcome> {
    let compiled = ss7lab_cards::compile(card.text, options);
    let compiled = compiled.unwrap_or_else(|errors| panic!("{} with {options:?}: {errors:#?}", card.id));
    compiled.idle.is_empty().then(|| Run::of(&compiled).outcome)
}

fn with(differences: &[&str]) -> Options {
    Options::default().with_differences(differences)
}

/// Runs every card under each of these options, and shows all the complaints at once.
fn assert_fair(trials: &[(String, Options)]) {
    let (cards, mut complaints, mut totals) = (ss7lab_cards::all(), Vec::new(), (0, 0));
    for (name, options) in trials {
        let outcomes: Vec<_> = cards.par_iter().filter_map(|card| Some((&card.id, judge(card, options)?))).collect();
        let is_unjudged = |outcome: &Outcome| {
            outcome.verdict != Verdict::Fail && (outcome.verdict != Verdict::Pass || outcome.judged == 0)
        };
        let unjudged: Vec<_> = outcomes.iter().filter(|(_, it)| is_unjudged(it)).map(|(id, _)| id.as_str()).collect();
        for (id, Outcome { line, variant, reason, .. }) in outcomes.iter().filter(|(_, it)| it.verdict == Verdict::Fail)
        {
            complaints.push(format!("{id} fails under {name} at {line:?} in {variant:?}: {reason:?}"));
        }
        if outcomes.is_empty() || unjudged.len() * FEW > outcomes.len() {
            complaints.push(format!("under {name}, of {} cards these are unjudged: {unjudged:?}", outcomes.len()));
        }
        if !unjudged.is_empty() {
            println!("{name}: unjudged {}", unjudged.join(" "));
        }
        totals = (totals.0 + unjudged.len(), totals.1 + outcomes.len());
    }
    println!("{} of {} runs are unjudged", totals.0, totals.1);
    assert!(complaints.is_empty(), "\n{}", complaints.join("\n"));
    assert!(trials.len() <= MIXTURES as usize || totals.0 * FEW_IN_ALL <= totals.1, "too many are unjudged");
}

#[test]
fn no_card_fails_under_any_legal_difference() {
    let only = std::env::var("DIFFERENCES").ok();
    let is_tried = |name: &&str| only.as_ref().is_none_or(|only| only.split(',').any(|it| it == *name));
    let names = differences::all().iter().map(|it| it.name).filter(is_tried);
    assert_fair(&Vec::from_iter(names.map(|name| (name.to_owned(), with(&[name])))));
}

#[test]
fn no_card_fails_under_a_mixture() {
    let trial = |seed| (format!("the mixture of seed {seed}"), Options { seed, ..with(&[MIXTURE]) });
    assert_fair(&Vec::from_iter((0..MIXTURES).map(trial)));
}

#[test]
fn the_mixtures_differ_and_between_them_use_nearly_every_difference() {
    let names = |seed| Vec::from_iter(mixture(differences::all(), seed).iter().map(|it| it.name));
    let mixtures: BTreeSet<_> = (0..MIXTURES).map(names).collect();
    let (used, mixable) =
        (BTreeSet::from_iter(mixtures.iter().flatten()), differences::all().iter().filter(|it| it.mixes));
    assert_eq!(mixtures.len(), MIXTURES as usize);
    assert!(used.len() * 10 >= mixable.count() * 9, "only {} are used", used.len());
}

#[test]
fn every_difference_has_its_own_name_and_is_legal() {
    let names = BTreeSet::from_iter(differences::all().iter().map(|it| it.name));
    assert_eq!(names.len(), differences::all().len());
    for (name, level) in names.iter().flat_map(|name| ss7lab_sim::LEVELS.iter().map(move |level| (name, level))) {
        let card = ss7lab_cards::compile(&format!("card x\nlevel {}", level.name()), &with(&[name])).unwrap();
        let setup = &card.variants[0].setup;
        for setting in &level.vocabulary().settings {
            assert!(setting.is_legal(&setup.players[0].config, setup.rate), "{name} makes {} illegal", setting.name);
        }
    }
}

#[test]
fn a_defect_that_shows_on_the_line_is_caught_there() {
    let listed = include_str!("inward.txt").lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
    let inward: BTreeSet<_> = listed.map(String::from).collect();
    let missed_by = |card: &Entry| {
        let is_missed = |defect: &String| {
            let options = Options { defect: Some(defect.clone()), ..with(&["no-readings", "no-optional-indications"]) };
            Run::of(&ss7lab_cards::compile(card.text, &options).unwrap()).outcome.verdict != Verdict::Fail
        };
        let catches = ss7lab_script::heading(card.text).unwrap().catches;
        Vec::from_iter(catches.into_iter().filter(is_missed).map(|defect| format!("{} {defect}", card.id)))
    };
    let missed: BTreeSet<_> = ss7lab_cards::all().par_iter().flat_map(missed_by).collect();
    let (new, stale): (Vec<_>, Vec<_>) = (missed.difference(&inward).collect(), inward.difference(&missed).collect());
    assert!(new.is_empty() && stale.is_empty(), "caught only by looking inside: {new:#?}\nwrongly listed: {stale:#?}");
}
