//! Everything above a link works the same whatever carries it.

mod outside;

use std::process::Command;
use std::sync::Arc;

use rayon::prelude::*;
use ss7lab_cards::Entry;
use ss7lab_engine::Session;
use ss7lab_script::run::Run;
use ss7lab_sim::defect::{Defect, Flaw};
use ss7lab_sim::level3::Transit;
use ss7lab_sim::trace::Event;
use ss7lab_stack::explain::Reason;
use ss7lab_stack::mtp3;
use ss7lab_view::{Move, Options, Outcome, RowKind, Verdict};
use ss7lab_wire::mtp3::{Kind, Management};

/// These measure level 2, or rely on the time that its units, its proving or its T6 take.
const NEED_LEVEL_2: [&str; 7] =
    ["q782/3.19", "q782/3.20", "q782/10.2.1", "q782/10.5", "q782/10.7.2", "omap/6.2", "omap/6.10"];
/// The suites whose cards above level 2 run on any kind of link.
const SUITES: [&str; 6] = ["q782/", "q783/", "isup/", "tcap/", "omap/", "field/"];

/// B has an ideal link to A, and a line of bits to C.
const BOTH_KINDS: &str = "card test/1 \"Two kinds of link\"
    level tcap
    point A
    point B stp=yes
    point C
    linkset 1 A B
    linkset 2 B C
    route A to=C via=1
    route C to=A via=2
    set A line.carrier=ideal
    role C stack
    A: TC-INVOKE id=1 class=1 op=121
    A: TC-BEGIN to=C
    A -> C BEGIN + invoke op=121
    C reports TC-BEGIN";

fn over(carrier: &str) -> Options {
    Options { settings: vec![format!("line.carrier={carrier}")], ..Options::default() }
}

fn ideal() -> Options {
    over("ideal")
}

fn cards() -> Vec<Entry> {
    let is_of_a_network = |card: &Entry| ss7lab_script::heading(card.text).unwrap().level != "2";
    let of_suites = ss7lab_cards::all().into_iter().filter(|card| SUITES.iter().any(|it| card.id.starts_with(it)));
    of_suites.filter(is_of_a_network).collect()
}

/// Asserts that no card fails or is inconclusive. Returns each variant that does not apply, with the reason.
fn left_out_over(carrier: &str) -> Vec<String> {
    let left_out = |card: &Entry| {
        let run = run(card.text, &over(carrier));
        let is_sound = matches!(run.outcome.verdict, Verdict::Pass | Verdict::NotApplicable);
        assert!(is_sound, "{}: {:?}", card.id, run.outcome);
        let unfit = run.variants.iter().filter_map(|it| Some((&it.variant.name, &it.variant.unfit.as_ref()?.0)));
        Vec::from_iter(unfit.map(|(name, why)| format!("{} {}: {why}", card.id, name.as_deref().unwrap_or_default())))
    };
    cards().par_iter().flat_map(left_out).collect()
}

/// The defects that a card names, that have something to act on, and that it passes all the same.
fn missed_over(carrier: &str) -> Vec<String> {
    let missed = |card: &Entry| {
        let is_missed = |defect: &String| {
            let options = Options { defect: Some(defect.clone()), ..over(carrier) };
            let card = ss7lab_cards::compile(card.text, &options).unwrap();
            card.idle.iter().all(|it| it.option != *defect)
                && !matches!(Run::of(&card).outcome.verdict, Verdict::Fail | Verdict::NotApplicable)
        };
        let catches = ss7lab_script::heading(card.text).unwrap().catches;
        Vec::from_iter(catches.into_iter().filter(is_missed).map(|defect| format!("{} {defect}", card.id)))
    };
    cards().par_iter().flat_map(missed).collect()
}

fn run(text: &str, options: &Options) -> Run {
    Run::of(&ss7lab_cards::compile(text, options).unwrap())
}

#[test]
fn every_card_passes_on_ideal_links_unless_it_needs_level_2() {
    let others = cards().into_iter().filter(|card| run(card.text, &ideal()).outcome.verdict != Verdict::Pass);
    assert_eq!(Vec::from_iter(others.map(|card| card.id)), NEED_LEVEL_2);
}

#[test]
fn every_card_passes_over_m2pa_in_all_but_its_variants_about_q703() {
    let no_bits = "link 1-1 is M2PA, which carries whole messages, and has no bits to damage";
    let no_fib = "link 1-1 is M2PA, which has no FIB";
    let open =
        "A must fail a link for abnormal BSNs, which RFC 4165 does not ask: that needs line.carrier=!m2pa, not m2pa";
    let expected = [
        ("q782/3.19 high error rate", no_bits),
        ("q782/3.19 abnormal BSN", open),
        ("q782/3.19 abnormal FIB", no_fib),
        ("q782/3.20 line B -> A 1-1: corrupt 1 in 2", no_bits),
        ("q782/3.20 abnormal-fib", no_fib),
        ("omap/6.10 abnormal BSN", open),
    ];
    assert_eq!(left_out_over("m2pa"), expected.map(|(variant, why)| format!("{variant}: {why}")));
}

#[test]
fn a_script_can_make_an_m2pa_link_fail_by_abnormal_bsns() {
    let card = "card x\nlevel 3\nB: misbehave 1-1 with=abnormal-bsn\nA -> B XCO slc=1-1 within 100ms";
    assert_eq!(run(card, &over("m2pa")).outcome.verdict, Verdict::Pass);
}

#[test]
fn every_card_catches_its_defects_over_m2pa() {
    assert_eq!(missed_over("m2pa"), [""; 0]);
}

#[test]
fn every_card_of_a_user_part_passes_over_m3ua_unless_it_is_about_the_links_of_mtp() {
    let left_out = left_out_over("m3ua");
    let mut cards = Vec::from_iter(left_out.iter().filter_map(|it| it.split(' ').next()));
    cards.retain(|id| !id.starts_with("q782/") && !id.starts_with("field/"));
    cards.dedup();
    let about_links = ["5.2", "5.4", "5.7", "6.1", "6.2", "6.3", "6.4", "6.10", "6.11"];
    assert_eq!(cards, about_links.map(|number| format!("omap/{number}")));
}

#[test]
fn every_card_of_a_user_part_catches_its_defects_over_m3ua() {
    let missed = missed_over("m3ua").into_iter().filter(|it| !it.starts_with("q782/") && !it.starts_with("field/"));
    assert_eq!(Vec::from_iter(missed), [""; 0]);
}

#[test]
fn a_point_that_changes_an_m2pa_link_over_by_coo_fails() {
    static NARROW: Defect = Defect {
        name: "narrow",
        description: "Sends COO in place of XCO.",
        flaw: Flaw::Point(|_, mut transit| {
            if let Transit::Out { message, .. } = &mut transit
                && message.management().is_some_and(|it| it.is_ok_and(|it| it.kind == Kind::Coo))
            {
                message.payload = Management::new(Kind::Coo).to_payload();
            }
            Some(transit)
        }),
    };
    let mut card = ss7lab_cards::compile(ss7lab_cards::find("q782/3.2").unwrap(), &over("m2pa")).unwrap();
    Arc::make_mut(&mut card.variants[0]).setup.players[0].defect = Some(&NARROW);
    let Outcome { verdict, reason, .. } = Run::of(&card).outcome;
    assert!(verdict == Verdict::Fail && reason.as_ref().unwrap().starts_with("expected XCO"), "{reason:?}");
}

#[test]
fn an_xco_about_an_mtp2_link_is_an_invalid_message() {
    let card =
        "card x\nlevel 3\nB -> A 1-2 XCO slc=1-1\nA reports invalid-message within 1s\nquiet A -> B XCA|COA|ECA for 2s
        check A 1-1 state=available";
    assert_eq!(run(card, &over("mtp2")).outcome.verdict, Verdict::Pass);
    assert_eq!(run(card, &over("m2pa")).outcome.verdict, Verdict::Fail);
}

#[test]
fn changeover_loses_nothing_with_more_than_128_messages_on_a_dead_m2pa_link() {
    let card = "card x\nlevel 3\nset sctp.detection=2s m2pa.t7=2s m2pa.n1=1000\nstart-traffic rate=400\nwait 2s
        break 1-1\nwait 5s\nstop-traffic\nwait 9s\ncheck traffic=intact";
    let run = run(card, &over("m2pa"));
    assert_eq!(run.outcome.verdict, Verdict::Pass, "{:?}", run.outcome);
    let resent = run.variants[0].trace.entries().iter().filter_map(|entry| match entry.event {
        Event::Reason { reason: Reason::Mtp3(mtp3::Reason::ChangeoverDone { resent, .. }), .. } => resent,
        _ => None,
    });
    assert!(resent.max() > Some(128));
}

#[test]
fn changeover_takes_back_what_was_on_a_long_ideal_link() {
    let card = "card test/1 \"Test\"\nlevel 3\nset line.delay=100ms\nstart-traffic rate=400\nwait 2s\nbreak 1-1
        wait 3s\nstop-traffic\nwait 2s\ncheck traffic=intact";
    let outcome = run(card, &ideal()).outcome;
    assert_eq!(outcome.verdict, Verdict::Pass, "{outcome:?}");
}

#[test]
fn damage_to_bits_is_refused_where_there_are_none() {
    let outcome = run("card test/1 \"Test\"\nlevel tup\nline A -> B: ber 1e-5", &ideal()).outcome;
    assert_eq!((outcome.verdict, outcome.line), (Verdict::NotApplicable, Some(3)));
    assert!(outcome.reason.unwrap().contains("no bits to damage"));
}

#[test]
fn the_ladder_decodes_each_link_in_its_own_framing() {
    let mut session = Session::new(ss7lab_cards::compile(BOTH_KINDS, &Options::default()).unwrap());
    session.go(&Move::Finish { breakpoints: Vec::new() });
    assert_eq!(session.run().outcome.verdict, Verdict::Pass, "{:?}", session.run().outcome);
    let rows = session.rows(0, usize::MAX).rows;
    let is_begin = |row: &usize| matches!(&rows[*row].kind, RowKind::Arrow(arrow) if arrow.label.ends_with("BEGIN"));
    let decodes: Vec<_> = (0..rows.len()).filter(is_begin).map(|row| session.detail(row).decode.unwrap()).collect();
    let [bare, unit] = &decodes[..] else { panic!("{} arrows", decodes.len()) };
    assert_eq!(bare.octets, unit.octets[3..unit.octets.len() - 2]);
    assert_eq!((&bare.problem, &unit.problem), (&None, &None));
    assert!(bare.line.is_empty() && !unit.line.is_empty());
}

#[test]
fn tshark_reads_each_link_of_a_capture_in_its_own_framing() {
    let capture = ss7lab_engine::pcapng([&run(BOTH_KINDS, &Options::default())]).unwrap();
    let words = "-n -r - -o mtp2.capture_contains_frame_check_sequence:TRUE -Y sccp -T fields -e frame.protocols \
        -e mtp3.opc -e mtp3.dpc";
    let text = outside::output_of(Command::new("tshark").args(words.split(' ')), &capture);
    let [bare, unit] = text.lines().collect::<Vec<_>>()[..] else { panic!("{text}") };
    assert!(bare.starts_with("mtp3:sccp") && bare.ends_with("\t1\t3"), "{bare}");
    assert!(unit.starts_with("mtp2:mtp3:sccp") && unit.ends_with("\t1\t3"), "{unit}");
}

#[test]
fn an_option_for_level_2_is_idle_where_every_link_is_ideal() {
    let idle = |settings: &[&str]| {
        let settings = settings.iter().map(|&it| it.into()).collect();
        let options = Options { settings, defect: Some("t2-too-short".into()), ..Options::default() };
        ss7lab_cards::compile("card x\nlevel tup\nwait 1s", &options).unwrap().idle.len()
    };
    assert_eq!(idle(&["mtp2.t7=1s"]), 0);
    assert_eq!(idle(&["mtp2.t7=1s", "B.line.carrier=ideal"]), 2);
}

#[test]
fn a_linkset_that_names_its_carrier_overrides_the_setting() {
    let compile = |lines: &str| ss7lab_cards::compile(&format!("card x\n{lines}\nwait 1s"), &ideal()).unwrap();
    let carriers = |lines: &str| {
        let setup = compile(lines).variants[0].setup.clone();
        Vec::from_iter((0..setup.topology.links.len()).map(|link| setup.carrier(link).name()))
    };
    assert_eq!(carriers("level 3\nconfig C\nlinkset 1 carrier=mtp2"), ["mtp2", "mtp2", "ideal"]);
    assert_eq!(carriers("level 3\nconfig C\nlinkset 3 B C carrier=mtp2"), ["ideal", "ideal", "ideal", "mtp2"]);
    assert_eq!(carriers("level 2"), ["mtp2"]);
    assert_eq!(compile("level tup\nlinkset 1 carrier=mtp2").idle[0].why, "each of A's linksets names its carrier");
}

#[test]
fn a_step_rules_a_card_out_only_if_it_must_happen_and_no_link_can_have_it() {
    let why_not = |lines: &str| {
        let text = format!("card x\nlevel 3\nconfig C\nlinkset 1 carrier=m3ua\n{lines}");
        ss7lab_cards::compile(&text, &Options::default()).unwrap().variants[0].unfit.clone()
    };
    assert_eq!(why_not("A: inhibit all"), Some(("link 1-1 is M3UA, which has no inhibiting".into(), 5)));
    let ruled_out = [
        "A -> B TRA",
        "check A 1-2 level2=in-service",
        "B -> A raw \"00 01 80 00 00 17\"",
        "either {\nA -> B TRA\n} or {\nA -> B SLTM\n}",
        "maybe {\nA -> C TRA\nA: inhibit 1-1\n}",
    ];
    ruled_out.iter().for_each(|lines| assert!(why_not(lines).is_some(), "{lines}"));
    let allowed = [
        "A: inhibit 2-1",
        "A -> C TRA",
        "A -> B TRA|DATA",
        "quiet A -> B TRA for 1s",
        "B -> A raw \"08 01 80 00 00 17\"",
        "maybe {\nA -> B TRA\nB -> A TRA\n}",
        "either {\nA -> B TRA\n} or {\nA -> B DATA\n}",
    ];
    allowed.iter().for_each(|lines| assert_eq!(why_not(lines), None, "{lines}"));
}

#[test]
fn the_decode_of_a_parcel_has_its_stream_and_not_its_envelope() {
    for (carrier, class) in [("m2pa", 11), ("m3ua", 1)] {
        let card = "card x\nlevel tup\nA: dial 2001\nA -> B IAM";
        let mut session = Session::new(ss7lab_cards::compile(card, &over(carrier)).unwrap());
        session.go(&Move::Finish { breakpoints: Vec::new() });
        let mut decodes = (0..session.rows(0, usize::MAX).rows.len()).filter_map(|row| session.detail(row).decode);
        let iam = decodes.find(|decode| decode.title.starts_with("IAM")).unwrap();
        assert_eq!((&iam.octets[..4], &iam.problem), (&[1, 0, class, 1][..], &None));
        assert!(iam.title.contains(", stream ") && iam.fields[0].first_bit == 0, "{}", iam.title);
    }
}
