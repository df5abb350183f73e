//! Level 3 beyond the printed cards: users' own networks, random failures and random messages.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use ss7lab_script::run::Run;
use ss7lab_view::{Diagnostic, Options, Outcome, Verdict};
use ss7lab_wire::hex;

/// `;` stands for a new line, and `body` begins at line 3.
fn compile(body: &str) -> Result<ss7lab_script::card::Card, Vec<Diagnostic>> {
    ss7lab_cards::compile(&format!("card test\nlevel 3\n{}", body.replace(';', "\n")), &Options::default())
}

fn run(body: &str) -> Outcome {
    Run::of(&compile(body).unwrap()).outcome
}

#[track_caller]
fn passes(body: &str) {
    let outcome = run(body);
    assert_eq!(outcome.verdict, Verdict::Pass, "{outcome:?}\n{}", body.replace(';', "\n"));
}

const OWN: &str = "point X pc=2-100-3; point S pc=77 stp=yes; point Y; linkset 1 X S links=2; linkset 2 S Y; \
    linkset 3 X Y slc=7;\
                   route X to=Y via=3; route X to=Y via=1; route Y to=X via=3; route Y to=X via=2;";

#[test]
fn a_declared_network_routes_as_it_says() {
    passes(&format!(
        "{OWN} start-traffic; wait 1s; check X -> Y links=3-1 via=Y; break 3-1; X -> Y 1-X COO slc=7 opc=4899 dpc=1; \
         Y -> X COA slc=3-1;\
         wait 1s; check X -> Y links=1-X via=S; stop-traffic; wait 1s; check traffic=intact"
    ));
}

#[test]
fn an_impossible_network_is_refused_at_its_place() {
    for (body, line, column, message) in [
        ("point A;point B;linkset 1 A Z", 5, 13, "unknown point `Z`"),
        ("point A pc=5;point B pc=0-0-5;linkset 1 A B", 4, 12, "point code 5 is A's already"),
        ("config A;route A to=C via=2", 4, 18, "A has no linkset 2"),
        ("config A;route A to=A via=1", 4, 12, "no route to itself"),
        ("config B;route A to=E via=2+2", 4, 18, "given twice"),
        ("config A;linkset 9 B A", 4, 13, "linkset 1 joins these points already"),
        ("config A;linkset 1 A C", 4, 9, "there is a linkset 1 already"),
        ("config A;point D pc=16384", 4, 12, "not a point code"),
        ("point A", 3, 1, "no linkset"),
        ("config E", 3, 8, "not a value"),
        ("A: activate 2-1", 3, 4, "A has no such link"),
        ("A -> B 2-1 COO", 3, 8, "unknown link of A"),
        ("check A 1-9 state=failed", 3, 9, "unknown link of A"),
        ("given q782/99", 3, 7, "no such card"),
        ("given q781/1.1", 3, 7, "another level"),
    ] {
        let errors = compile(body).err().unwrap_or_default();
        assert_eq!(
            errors.iter().map(|it| (it.line, it.column)).collect::<Vec<_>>(),
            [(line, column)],
            "{body}: {errors:?}"
        );
        assert!(errors[0].message.contains(message), "{body}: {errors:?}");
    }
}

#[test]
fn a_scripted_point_answers_by_itself_only_what_the_card_leaves_alone() {
    passes("A: deactivate 1-1; A reports changeover-done 1-1 within 100ms");
    passes(
        "A: deactivate 1-1+1-2; A -> B COO slc=1-1; A reports changeover-done 1-2 within 100ms; \
         A reports changeover-done 1-1 after 1s..2s",
    );
}

#[test]
fn a_missed_expectation_shows_the_nearest_message() {
    let reason = run("A: deactivate 1-1; A -> B COO slc=1-3 within 1s").reason.unwrap();
    assert!(reason.ends_with("but only COO slc=0 came"), "{reason}");
}

#[test]
fn the_account_of_traffic_sees_each_kind_of_harm() {
    let harm = |octets: &str| {
        format!(
            "start-traffic from=B to=A len=10; wait 1s; B -> A 1-1 raw \"08 01 80 00 00 {octets}\"; stop-traffic; \
             wait 1s;"
        )
    };
    passes(&format!("{} check duplicated=1 traffic=disordered", harm("00 00 00 00 00 00")));
    passes(&format!("{} check corrupted=1 traffic=disordered", harm("00 00 00 00 01 00 55")));
    passes(
        "start-traffic; B: withhold COO; B: withhold COA; break 1-1; wait 3s; stop-traffic; wait 1s; \
         check lost=!0 traffic=lossy",
    );
}

#[test]
fn a_dead_host_behind_a_live_level_2_is_found_by_the_periodic_test() {
    passes("B: withhold SLTA slc=1-1; A reports link-test-failed 1-1 within 120s; check A 1-2 state=available");
}

#[test]
fn cards_for_every_kind_of_point_pass_with_a_as_an_stp() {
    let options = Options { settings: vec!["A.mtp3.stp=yes".into()], ..Options::default() };
    for card in ss7lab_cards::all()
        .iter()
        .filter(|card| ["q782/3.", "q782/4.", "q782/12."].iter().any(|it| card.id.starts_with(it)))
    {
        let outcome = Run::of(&ss7lab_cards::compile(card.text, &options).unwrap()).outcome;
        assert_eq!(outcome.verdict, Verdict::Pass, "{}: {outcome:?}", card.id);
    }
}

/// The ways to lose a link that leave both ends able to say what they accepted, each with its cure.
fn clean_failure() -> impl Strategy<Value = (&'static str, &'static str)> {
    select(vec![
        ("break $", "restore $"),
        ("A: deactivate $", "A: activate $"),
        ("B: deactivate $", "B: activate $"),
        ("line A -> B $: break", "restore $"),
        ("line B -> A $: corrupt 1 in 3", "line B -> A $: clean"),
    ])
}

fn any_failure() -> impl Strategy<Value = (&'static str, &'static str)> {
    let others = vec![
        ("A: fail-terminal $", "A: activate $"),
        ("B: set-lpo $", "B: clear-lpo $"),
        ("A: inhibit $", "A: uninhibit $"),
    ];
    prop_oneof![clean_failure(), select(others)]
}

fn pause() -> impl Strategy<Value = u64> {
    prop_oneof![0..20u64, 0..300u64, 0..9000u64]
}

/// Each event fails its link if that is sound, and cures it if not. All are cured at the end.
fn story(events: &[(usize, (&str, &str), u64)]) -> String {
    let (mut script, mut cures) = (String::from("set mtp2.t4n=1s; start-traffic;"), [None; 4]);
    for &(link, (failure, cure), pause) in events {
        let line = cures[link].take().unwrap_or_else(|| {
            cures[link] = Some(cure);
            failure
        });
        script += &format!("{}; wait {pause}ms;", line.replace('$', &format!("1-{}", link + 1)));
    }
    script += "wait 6s;";
    script.extend((1..).zip(cures).filter_map(|(link, cure)| Some(cure?.replace('$', &format!("1-{link}")) + ";")));
    script + "wait 40s; stop-traffic; wait 1s;"
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 48, rng_seed: RngSeed::Fixed(782), ..ProptestConfig::default() })]

    #[test]
    fn nothing_is_lost_while_one_link_is_left_for_changeover(
        events in vec((0..3usize, clean_failure(), pause()), 1..16),
    ) {
        passes(&(story(&events) + "check traffic=intact; check A held=0; check A -> B used=1-X"));
    }

    #[test]
    fn nothing_is_duplicated_or_reordered_whatever_fails(events in vec((0..4usize, any_failure(), pause()), 1..16)) {
        passes(&(story(&events) + "check traffic=intact|lossy; check A held=0; check A -> C accessible=yes; \
            check C -> A accessible=yes"));
    }

    #[test]
    fn a_meshed_network_loses_nothing_to_one_failure_at_a_time(
        links in vec(select(vec!["1-1", "1-X", "2-1", "2-X", "3-2", "3-X", "4-1", "5-1", "6-1", "7-1", "8-1"]), 1..4),
    ) {
        let story: String =
            links.iter().map(|link| format!("break {link}; wait 3s; restore {link}; wait 5s;")).collect();
        passes(&format!("config B; set mtp2.t4n=1s; start-traffic; {story} check A -> D links=1-X+2-X+3-X; \
            stop-traffic; wait 1s; check traffic=intact"));
    }

    #[test]
    fn no_message_can_wedge_a_point(
        stp: bool,
        messages in vec((0..2u8, 0..4u8, 0..8u8, 0..9u8, vec(0..5u8, 0..4)), 1..60),
    ) {
        let line = |(si, slc, h0, h1, rest): &(u8, u8, u8, u8, Vec<u8>)| {
            let octets = [&[*si, 0x01, 0x80, 0x00, slc << 4, h1 << 4 | h0], &rest[..]].concat();
            format!("B -> A raw \"{}\" within 1s; wait 2s;", hex::spaced(&octets))
        };
        let lines: String = messages.iter().map(line).collect();
        let stp = if stp { "yes" } else { "no" };
        passes(&format!("set A mtp3.stp={stp}; set mtp2.t4n=1s; {lines} wait 15min; start-traffic; wait 2s; \
            stop-traffic; wait 1s; check traffic=intact"));
    }
}

#[test]
fn a_defect_does_the_same_on_a_national_network() {
    let ending = |card: &ss7lab_cards::Entry, defect: &str, settings: Vec<String>| {
        let options = Options { defect: Some(defect.into()), settings, ..Options::default() };
        let Outcome { verdict, line, .. } = Run::of(&ss7lab_cards::compile(card.text, &options).unwrap()).outcome;
        (verdict, line)
    };
    for card in ss7lab_cards::all().iter().filter(|card| card.id.starts_with("q782/12.")) {
        for defect in ss7lab_script::heading(card.text).unwrap().catches {
            let national = ending(card, &defect, vec!["mtp3.ni=2".into()]);
            assert_eq!(national, ending(card, &defect, vec![]), "{} under {defect}", card.id);
        }
    }
}

#[test]
fn a_card_of_one_user_part_passes_with_another_beside_it() {
    let mut count = 0;
    for card in ss7lab_cards::all() {
        let text = match card.id.split('/').next() {
            Some("q783") => card.text.replace("level tup", "level tup+tcap"),
            // TUP has an `answer` and an SST as well.
            Some(own @ ("tcap" | "omap")) => card
                .text
                .replace(&format!("level {own}"), &format!("level tup+{own}"))
                .replace(": answer", &format!(": {own}.answer"))
                .replace(" SST", &format!(" {own}.SST")),
            _ => continue,
        };
        let card = ss7lab_cards::compile(&text, &Options::default()).unwrap_or_else(|it| panic!("{}: {it:?}", card.id));
        count += usize::from(card.level.name().contains('+'));
        let outcome = Run::of(&card).outcome;
        assert_eq!(outcome.verdict, Verdict::Pass, "{}: {outcome:?}", card.heading.id);
    }
    assert!(count > 250, "{count}");
}
