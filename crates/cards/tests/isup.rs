//! Suite `isup` is fair to exchanges that differ from the lab's own, at either end of the circuits.

use std::sync::Arc;

use ss7lab_script::card::Card;
use ss7lab_script::run::Run;
use ss7lab_sim::defect::{Defect, Flaw};
use ss7lab_sim::isup::{Filter, Handover, Tap};
use ss7lab_view::{Options, Verdict};
use ss7lab_wire::isup::{Cause, ItuMessage, Kind, field};

fn compile(id: &str, options: &Options) -> Card {
    ss7lab_cards::compile(ss7lab_cards::find(id).unwrap(), options).unwrap_or_else(|it| panic!("{id}: {it:#?}"))
}

/// The ids of the cards that do not apply. All the others must pass.
fn left_out(options: impl Fn(&str) -> Options) -> Vec<String> {
    let ids = ss7lab_cards::all().into_iter().map(|card| card.id).filter(|id| id.starts_with("isup/"));
    let is_left_out = |id: &String| {
        let options = options(id);
        let outcome = Run::of(&compile(id, &options)).outcome;
        assert!(matches!(outcome.verdict, Verdict::Pass | Verdict::NotApplicable), "{id}, {options:?}: {outcome:?}");
        outcome.verdict == Verdict::NotApplicable
    };
    ids.filter(is_left_out).collect()
}

fn with_profile(settings: &str) -> Options {
    Options::default().with_profile(Some(&format!("profile 1 \"Test\"\n{}", settings.replace(' ', "\n"))))
}

#[test]
fn a_card_passes_with_any_circuits_or_says_that_it_needs_others() {
    for first in [0, 1, 2, 33, 4094, 4095] {
        for circuits in [1, 2, 4096] {
            let profile = format!("isup.first-cic={first} isup.circuits={circuits}");
            let has_one = circuits == 1 || first == 4095;
            let expected = if has_one { &["isup/1.4", "isup/3.1", "isup/3.2"][..] } else { &["isup/3.1"] };
            assert_eq!(left_out(|_| with_profile(&profile)), expected, "{profile}");
        }
    }
}

#[test]
fn compatibility_cards_pass_between_stacks_whichever_of_them_differs() {
    let points = |id: &str| if id == "isup/3.1" { &["A", "B", "C"][..] } else { &["A", "B"] };
    for name in ss7lab_cards::differences::all().iter().map(|it| it.name).filter(|name| name.contains("isup")) {
        for differing in ["A", "B", "C", "ABC"] {
            let options = |id: &str| {
                let chosen = points(id).iter().filter(|&point| differing.contains(point));
                let chosen = chosen.map(|point| format!("{point}={name}"));
                let roles = points(id).iter().map(|point| format!("{point}=stack")).collect();
                Options { roles, ..Options::default() }.with_differences(chosen)
            };
            assert_eq!(left_out(options), ["isup/1.4", "isup/2.1", "isup/2.2", "isup/3.2"], "{name} at {differing}");
        }
    }
}

/// In place of a REL, sends an ACM with the cause that `cause` makes of the REL's.
fn announce(tap: &mut Tap<'_>, it: Handover, cause: fn(Cause) -> Cause) -> Option<Handover> {
    let Handover::Out(message) = &it else { return Some(it) };
    let Some(given) = message.read(field::CAUSE) else { return Some(it) };
    tap.inject(Handover::In(ItuMessage::new(Kind::Rlc, message.cic)));
    Some(Handover::Out(ItuMessage::new(Kind::Acm, message.cic).carrying(field::CAUSE, cause(given))))
}

#[test]
fn a_failure_may_be_told_in_an_acm_if_its_cause_is_right() {
    const fn habit(filter: &'static Filter) -> Defect {
        Defect { name: "announces", description: "", flaw: Flaw::Filter(filter) }
    }
    const RIGHT: &Defect = &habit(&Filter(|tap, it| announce(tap, it, |cause| cause)));
    const WRONG: &Defect = &habit(&Filter(|tap, it| announce(tap, it, |_| Cause::NORMAL_CLEARING)));
    for (habit, verdict) in [(RIGHT, Verdict::Pass), (WRONG, Verdict::Fail)] {
        for roles in [vec![], vec!["B=stack".into()]] {
            let mut card = compile("isup/1.3", &Options { roles, ..Options::default() });
            card.variants.iter_mut().for_each(|it| Arc::make_mut(it).setup.players[0].defect = Some(habit));
            let outcome = Run::of(&card).outcome;
            assert_eq!(outcome.verdict, verdict, "{outcome:?}");
        }
    }
}

#[test]
fn an_exchange_that_sends_only_en_bloc_is_asked_for_no_sam() {
    assert!(left_out(|_| with_profile("isup.overlap=no")).is_empty());
    let both = with_profile("isup.overlap=no B.isup.overlap=no");
    assert_eq!(Run::of(&compile("isup/1.2", &both)).outcome.verdict, Verdict::NotApplicable);
}
