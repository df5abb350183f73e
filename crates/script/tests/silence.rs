//! No card passes in silence.

mod common;

use ss7lab_script::card::Card;
use ss7lab_script::run::Run;
use ss7lab_view::{Diagnostic, Options, Outcome, Verdict};

/// `;` stands for a new line. A second `level` line wins, and the text begins at line 3.
fn compile(body: &str, options: &Options) -> Result<Card, Vec<Diagnostic>> {
    common::compile(&body.replace(';', "\n"), options)
}

fn run(body: &str, roles: &[&str]) -> Outcome {
    let options = Options { roles: roles.iter().map(|&role| role.into()).collect(), ..Options::default() };
    Run::of(&compile(body, &options).unwrap()).outcome
}

#[test]
fn a_mistake_that_could_make_a_verdict_false_is_an_error() {
    let mistakes = [
        ("A: start|stop", "cannot be a choice"),
        ("A: send-msu len=3..9", "one value for `len`"),
        ("A: send-msu len=!3", "one value for `len`"),
        ("A: send-msu len=?n", "one value for `len`"),
        ("A -> B SIO within 1s after 2s..3s", "a time limit already"),
        ("A -> B MSU once x3", "a count already"),
        ("A -> B SIO within 1s since start", "no line above has the mark"),
        ("A -> B SIO within $mtp2.t9", "unknown setting `mtp2.t9`"),
        ("wait $(1s+1)", "1s+1 has no value"),
        ("for n in 0..$(1+2) { check A rtb=$n }", "cannot come from settings"),
        ("A -> B SIO optional", "only a report"),
        ("level 3; quiet A -> B TRAFFIC for 1s", "no line above starts test traffic"),
        ("wait $(1s/0)", "has no value"),
        ("either { check B state=power-off } or { A -> B SIO }", "would always be chosen"),
        ("level 3; A: deactivate 1-1|1-2", "one value for `links`"),
        ("level 3; A: deactivate 1-1+2-1", "A has no such link"),
        ("level 3; A: deactivate none", "A has no such link"),
        ("level 3; A -> B 1-1|2-1 COO", "unknown link of A `2-1`"),
        ("level 3; line A -> B 1-1|1-9: break", "unknown link of A `1-9`"),
        ("level 3; quiet A reports inhibited 2-1 for 1s", "A has no such link"),
        ("level 3; quiet A -> B TFP|TRA dest=C for 1s", "TRA has no `dest`"),
        ("level omap; quiet A -> B MRVT crossed=Z for 1s", "`Z` is not a value"),
        ("level omap; A reports mrvt-done B faults=!too-lng", "`too-lng` is not a value"),
        ("level 3; check A -> A t8=stopped", "no way to itself"),
        ("level 3; check lost=0", "no line above starts test traffic"),
        ("level 3; check A -> B lost=0; start-traffic", "no line above starts test traffic from A to B"),
        ("level 3; start-traffic from=A to=B; check A -> C moves=0", "no line above starts test traffic to C"),
    ];
    for (body, message) in mistakes {
        let errors = compile(body, &Options::default()).err().unwrap_or_default();
        assert!(matches!(&errors[..], [it] if it.message.contains(message) && it.line > 2), "{body}: {errors:?}");
    }
}

#[test]
fn a_harmless_mistake_is_a_warning() {
    let mistakes = [
        ("level 2", "a second `level`"),
        ("given in-service; given power-off", "a second `given`"),
        ("catches nothing-known", "unknown defect `nothing-known`"),
        ("for n in 5..1 { wait 1s }", "this range is empty"),
        ("quiet A -> B for $(1s-2s)", "in no time"),
        ("repeat 0 { wait 1s }", "never run"),
        ("either { wait 1s } or { A -> B SIOS }", "always chosen"),
    ];
    for (body, message) in mistakes {
        let warnings = compile(body, &Options::default()).unwrap().warnings;
        assert!(matches!(&warnings[..], [it] if it.message.contains(message) && it.line > 2), "{body}: {warnings:?}");
    }
    assert_eq!(compile("level 3; check traffic=intact", &Options::default()).unwrap().warnings[1].line, 4);
    assert_eq!(compile("given in-service; variant a { given power-off }", &Options::default()).unwrap().warnings, []);
}

#[test]
fn an_option_with_nothing_to_act_on_is_named() {
    let settings = ["mtp2.t7=1s", "B.mtp2.t7=1s", "mtp3.t1=1s", "B.equipment.reaction=1s", "line.delay=1ms"];
    let card = compile("", &Options { settings: settings.map(Into::into).into(), ..Options::default() }).unwrap();
    assert_eq!(Vec::from_iter(card.idle.iter().map(|it| &it.option)), settings[1..4].iter().collect::<Vec<_>>());
}

#[test]
fn only_what_could_have_failed_counts_as_judged() {
    let card = "A: start; A -> B SIO; B -> A SIO; check A state=aligned; check B state=aligned; quiet B -> A for 1ms";
    let outcome = run(card, &[]);
    assert_eq!((outcome.judged, outcome.tested_nothing(), outcome.skipped), (2, false, vec![7, 8]));
    for outcome in [
        run("", &[]),
        run("A: start; wait 1s", &[]),
        run(card, &["A=script"]),
        run("level 3; check A held=0", &["A=script"]),
    ] {
        assert_eq!((outcome.verdict, outcome.label()), (Verdict::Pass, "Pass, but nothing was tested".into()));
    }
}

#[test]
fn a_choice_that_the_chosen_roles_cannot_see_is_not_applicable() {
    let card = "either { check A state=power-off } or { check B state=power-off }";
    assert_eq!(run(card, &["A=script", "B=stack"]).verdict, Verdict::NotApplicable);
}

#[test]
fn a_value_or_a_mark_that_was_never_kept_is_inconclusive() {
    for line in ["quiet A -> B SIO fsn=$n for 1s", "A -> B SIOS fsn=!$n", "A -> B SIOS within 1s since seen"] {
        let outcome = run(&format!("maybe {{ A -> B SIN fsn=?n; mark seen }}; wait 1ms; {line}"), &[]);
        assert_eq!(outcome.verdict, Verdict::Inconclusive, "{line}");
    }
}
