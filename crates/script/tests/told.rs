//! What a card is told of the equipment, and how the runner allows for it.

use ss7lab_script::card::Card;
use ss7lab_script::profile::{Profile, text};
use ss7lab_script::run::Run;
use ss7lab_script::{Catalogue, compile};
use ss7lab_sim::defect::{Defect, Flaw};
use ss7lab_sim::difference::LegalDifference;
use ss7lab_view::{Diagnostic, Options, Outcome, Verdict};

struct Few;

impl Catalogue for Few {
    fn defects(&self) -> Vec<&'static Defect> {
        vec![&Defect { name: "slow-t3", description: "", flaw: Flaw::Settings("mtp2.t3=3s") }]
    }

    fn differences(&self) -> &'static [LegalDifference] {
        &[
            LegalDifference { name: "unseen", description: "", settings: "mtp2.t3=max", declared: false, mixes: true },
            LegalDifference { name: "declared", description: "", settings: "mtp2.t3=max", declared: true, mixes: true },
        ]
    }

    fn card(&self, _: &str) -> Option<&'static str> {
        None
    }
}

/// `;` stands for a new line. The text begins with the level, at line 2.
fn compiled(text: &str, options: &Options) -> Result<Card, Vec<Diagnostic>> {
    compile(&format!("card test/1\nlevel {}", text.replace(';', "\n")), options, &Few)
}

fn set(settings: &str) -> Options {
    Options { settings: settings.split_whitespace().map(Into::into).collect(), ..Options::default() }
}

fn profile(lines: &str) -> Options {
    Options::default().with_profile(Some(&format!("profile 1 \"Test\"\n{}", lines.replace(';', "\n"))))
}

fn run(text: &str, options: &Options) -> Outcome {
    Run::of(&compiled(text, options).unwrap()).outcome
}

fn verdict(text: &str, settings: &str) -> Verdict {
    run(text, &set(settings)).verdict
}

/// The words of a note, once its sums are worked out.
fn noted(level: &str, words: &str, options: &Options) -> String {
    let run = Run::of(&compiled(&format!("{level}; given out-of-service; note \"{words}\""), options).unwrap());
    run.variants[0].records.last().unwrap().step.text.clone()
}

const T3: &str = "2; A: start; A -> B SIO; B -> A SIO; mark aligned; A -> B SIN;";

#[test]
fn sums_take_numbers_durations_and_settings() {
    let words =
        "$(mtp2.n1+1) $((1+2)*3%4) $(1-2) $(1024*line.octet) $(1s/line.octet) $(mtp2.t4n.min) $(B.mtp2.t7/3) $x $(no)";
    assert_eq!(noted("2", words, &set("A.mtp2.n1=9")), "10 1 0 128ms 8000 7.5s 500ms $x $(no)");
    assert_eq!(noted("2", "$(mtp2.t4n.range) $(line.octet*6)", &set("line.rate=4.8")), "100s..2min 10ms");
    assert_eq!(
        noted("3", "$(unused.pc) $(unused.slc) $(other.ni)", &set("A.mtp3.pc=99 mtp3.slc=15 mtp3.ni=2")),
        "100 14 0"
    );
}

#[test]
fn a_card_is_not_told_of_a_defect_or_of_an_unseen_difference() {
    let told = |options| noted("2", "$(mtp2.t3)", &options);
    let differing = |name: &str| Options::default().with_differences([name]);
    assert_eq!(told(Options { defect: Some("slow-t3".into()), ..Options::default() }), "1.25s");
    assert_eq!(
        [told(differing("unseen")), told(differing("declared")), told(profile("mtp2.t3=min"))],
        ["1.25s", "1.5s", "1s"]
    );
    let outcome = run(&format!("{T3} A -> B SIOS after $mtp2.t3.range as T3"), &differing("unseen"));
    assert_eq!((outcome.verdict, (outcome.measured[0].value * 10.0).round()), (Verdict::Pass, 15.0));
}

#[test]
fn if_and_needs_go_by_the_settings() {
    let card = "2; if mtp2.n1=1..9 { check A state=in-service } else { check A state=out-of-service }";
    assert_eq!([verdict(card, "mtp2.n1=9"), verdict(card, "mtp2.n1=10")], [Verdict::Fail, Verdict::Pass]);
    let card = "2; needs A equipment.commands=start \"be started\"";
    let verdicts = ["", "equipment.commands=start+stop", "equipment.commands=!start"].map(|it| verdict(card, it));
    assert_eq!(verdicts, [Verdict::Pass, Verdict::Pass, Verdict::NotApplicable]);
    let card = "2; needs A mtp2.n1=2..127 \"hold two MSUs\"; B -> A SIO x$(mtp2.n1-1)";
    assert_eq!(verdict(card, ""), Verdict::Pass);
    let outcome = run(card, &set("mtp2.n1=1"));
    assert_eq!((outcome.verdict, outcome.line), (Verdict::NotApplicable, Some(3)));
    assert_eq!(outcome.reason.unwrap(), "A must hold two MSUs: that needs mtp2.n1=2..127, not 1");
}

#[test]
fn a_window_may_be_measured_since_a_mark() {
    assert_eq!(verdict(&format!("{T3} wait 600ms; A -> B SIOS after 1.2s..1.3s since aligned"), ""), Verdict::Pass);
    assert_eq!(verdict(&format!("{T3} wait 600ms; A -> B SIOS after 1.2s..1.3s"), ""), Verdict::Fail);
}

#[test]
fn a_timer_measures_the_same_on_a_long_line() {
    let card = format!("{T3} A -> B SIOS after $mtp2.t3.range since aligned as T3");
    for (t3, expected) in
        [("900ms", Verdict::Fail), ("1s", Verdict::Pass), ("1.5s", Verdict::Pass), ("1.6s", Verdict::Fail)]
    {
        let [near, far] = ["0s", "270ms"].map(|delay| run(&card, &set(&format!("mtp2.t3={t3} line.delay={delay}"))));
        assert_eq!((near.verdict, far.verdict), (expected, expected), "{t3}");
        assert!((near.measured[0].value - far.measured[0].value).abs() < 0.002, "{t3}");
        assert!(far.virtual_seconds > near.virtual_seconds + 0.5);
    }
}

#[test]
fn a_quiet_time_and_a_check_wait_for_a_long_line() {
    for settings in ["line.delay=270ms", "A.equipment.reaction=300ms"] {
        assert_eq!(
            verdict("2; given in-service; B -> A SIOS; quiet A -> B for 100ms", settings),
            Verdict::Fail,
            "{settings}"
        );
        assert_eq!(verdict("2; given in-service; B -> A SIOS; check A state=in-service", settings), Verdict::Fail);
        assert_eq!(verdict("2; given in-service; B -> A SIOS; A -> B SIOS within 10ms", settings), Verdict::Pass);
    }
}

#[test]
fn a_slow_point_is_slow_and_is_allowed_for() {
    let outcome = run("3; B -> A 1-1 SLTM; A -> B 1-1 SLTA within 20ms as answer", &set("equipment.reaction=200ms"));
    assert_eq!((outcome.verdict, (outcome.measured[0].value * 10.0).round()), (Verdict::Pass, 2.0));
}

#[test]
fn a_bare_quiet_bears_the_periodic_link_test() {
    assert_eq!(verdict("3; quiet A -> B for 100s", ""), Verdict::Pass);
    assert_eq!(verdict("3; quiet A -> B SLTM for 100s", ""), Verdict::Fail);
    assert_eq!(verdict("3; B -> A 1-1 SLTM; quiet A -> B for 1s", ""), Verdict::Fail);
}

#[test]
fn codes_come_from_the_profile_and_others_make_way() {
    let card = "3; A: deactivate 1-2; A -> B COO opc=2 dpc=77 slc=3; A: MTP-TRANSFER dpc=C; A -> C DATA dpc=3 ni=2";
    assert_eq!(verdict(card, ""), Verdict::Fail);
    let options = profile("mtp3.pc=2 mtp3.ni=2; mtp3.slc=9+3; B.mtp3.pc=77; Z.mtp3.pc=5");
    assert_eq!(run(card, &options).verdict, Verdict::Pass);
    assert_eq!(noted("3", "$(mtp3.pc) $(B.mtp3.pc) $(C.mtp3.pc)", &set("mtp3.pc=3")), "3 2 1");
    let errors = compiled("3", &set("A.mtp3.pc=7 C.mtp3.pc=7")).err().unwrap();
    assert_eq!(errors[0].message, "A and C both have point code 7");
}

#[test]
fn what_a_card_assumes_gives_way_to_a_profile() {
    let card = "2; assume mtp2.n1=5; needs mtp2.n1=5 \"keep it\"; wait 1s";
    assert_eq!(run(card, &Options::default()).verdict, Verdict::Pass);
    assert_eq!(run(card, &profile("mtp2.n1=7")).verdict, Verdict::NotApplicable);
    assert_eq!(run(&card.replace("needs mtp2.n1=5", "needs mtp2.n1=7"), &profile("mtp2.n1=7")).verdict, Verdict::Pass);
}

#[test]
fn what_a_profile_denies_is_not_applicable() {
    let cases = [
        (
            "2; set mtp2.correction=pcr",
            "mtp2.correction=basic",
            "it needs mtp2.correction=pcr, and the profile has basic",
        ),
        ("2; rate 4.8kbit/s", "line.rate=56", "it needs line.rate=4.8, and the profile has 56"),
        ("3; config C", "mtp3.stp=no", "it needs mtp3.stp=yes, and the profile has no"),
        ("3; wait 1s", "line.rate=4.8", "meant for 56 or 64 kbit/s"),
        ("2; A: set-lpo", "equipment.commands=!set-lpo", "A must take the order `set-lpo`"),
        ("3; start-traffic", "equipment.commands=activate", "A must take the order `start-traffic`"),
        ("3; A reports MTP-PAUSE", "equipment.indications=none", "A must report MTP-PAUSE"),
    ];
    for (card, lines, reason) in cases {
        let outcome = run(card, &profile(lines));
        assert_eq!(outcome.verdict, Verdict::NotApplicable, "{card}");
        assert!(outcome.reason.as_ref().unwrap().contains(reason), "{outcome:?}");
    }
}

#[test]
fn what_the_equipment_does_not_show_is_skipped() {
    let card = "3; A reports MTP-PAUSE optional within 1s; check A 1-1 state=failed; check B 1-1 state=available";
    assert_eq!(run(card, &set("")).line, Some(3));
    assert_eq!(run(card, &set("equipment.indications=none")).line, Some(4));
    let outcome = run(card, &set("equipment.indications=none equipment.readings=none"));
    assert_eq!((outcome.verdict, outcome.skipped, outcome.judged), (Verdict::Pass, vec![3, 4], 1));
}

#[test]
fn a_bad_profile_is_refused_with_the_place() {
    let cases = [
        ("card x", (1, 1), "this is not a profile"),
        ("profile 2", (1, 9), "this profile is of version 2"),
        ("profile 1\nmtp3.cp=1", (2, 1), "unknown setting `mtp3.cp`"),
        ("profile 1\nmtp3.pc=16384", (2, 9), "`16384` is not a value"),
        ("profile 1\nmtp3.slc=1+1", (2, 10), "`1+1` is not a value"),
        ("profile 1\nline.delay=2min", (2, 12), "too long"),
        ("profile 1\nequipment.commands=strat", (2, 20), "`strat` is not a value"),
        ("profile 1\nmtp3.ni=2\nmtp3.ni=0", (3, 9), "given twice"),
    ];
    for (text, place, message) in cases {
        let error = Profile::read(text).err().unwrap().remove(0);
        assert!((error.line, error.column) == place && error.message.contains(message), "{text}: {error:?}");
    }
}

#[test]
fn changing_a_value_keeps_the_rest_of_a_profile() {
    let text = "# Rack 4\nprofile 1 \"Old\"\nmtp3.pc=1 mtp3.ni=2 # national\nline.delay=5ms\n";
    let text = text::with_value(&text::with_value(text, "mtp3.pc", "2-100-3"), "line.delay", "");
    let text = text::with_name(&text::with_value(&text, "equipment.reaction", "a \"b"), "New \"one\"");
    let expected = "# Rack 4\nprofile 1 \"New \\\"one\\\"\"\nmtp3.pc=2-100-3 mtp3.ni=2 # national\n\
        equipment.reaction=\"a \\\"b\"\n";
    assert_eq!((&*text, &*text::name(&text)), (expected, "New \"one\""));
    assert_eq!(text::with_value("", "mtp3.ni", "2"), "profile 1 \"\"\nmtp3.ni=2\n");
}
