//! Everything above a link works the same whatever carries it.

mod outside;

use std::process::Command;

use ss7lab_engine::Session;
use ss7lab_script::run::Run;
use ss7lab_view::{Move, Options, RowKind, Verdict};

/// These damage bits, measure level 2, or rely on the time that its units or its proving take.
const NEED_LEVEL_2: [&str; 8] =
    ["q782/3.19", "q782/3.20", "q782/10.2.1", "q782/10.5", "q782/10.7.2", "omap/6.1", "omap/6.2", "omap/6.10"];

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

fn ideal() -> Options {
    Options { settings: vec!["line.carrier=ideal".into()], ..Options::default() }
}

fn run(text: &str, options: &Options) -> Run {
    Run::of(&ss7lab_cards::compile(text, options).unwrap())
}

#[test]
fn every_card_passes_on_ideal_links_unless_it_needs_level_2() {
    let cards = ss7lab_cards::all().into_iter();
    let others = cards.filter(|card| run(card.text, &ideal()).outcome.verdict != Verdict::Pass);
    assert_eq!(Vec::from_iter(others.map(|card| card.id)), NEED_LEVEL_2);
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
