//! A bad card gets its line, its column and a suggestion.

mod common;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use ss7lab_script::complete::complete;
use ss7lab_script::run::Run;
use ss7lab_view::{Diagnostic, Options};

fn errors(body: &str) -> Vec<Diagnostic> {
    common::compile(body, &Options::default()).err().unwrap_or_default()
}

#[test]
fn each_mistake_is_placed_and_has_a_cure() {
    let mistakes = [
        ("A -> B FISO", 8, "unknown message `FISO`", "`FISU`"),
        ("A -> C SIO", 6, "unknown point `C`", "A, B"),
        ("A -> A SIO", 6, "cannot send to itself", "A -> B"),
        ("A <- B SIO", 3, "expected `->` or `:`", "A -> B SIO"),
        ("A -> B", 7, "expected a message", "A -> B FISU"),
        ("A -> B MSU fns=1", 12, "unknown field of MSU `fns`", "`fsn`"),
        ("A -> B MSU fsn=128", 16, "`128` is not a value", "0 to 127"),
        ("A -> B MSU fsn=1 fsn=2", 18, "given twice", "remove"),
        ("A -> B MSU fsn=$f", 16, "has no value", "?f"),
        ("A -> B MSU x0", 12, "a count from 1", "x3"),
        ("A -> B SIO afer 1s..2s", 12, "unknown word `afer`", "`after`"),
        ("A -> B SIO after 2s..1s", 18, "earliest first", "7.5s..9.5s"),
        ("B -> A raw \"fg\"", 12, "not a value", "`g` is not a hex digit"),
        ("B -> A raw", 11, "`octets` is missing", "hex"),
        ("A: strat", 4, "unknown command", "`start`"),
        ("wait 5", 6, "a duration with its unit", "500ms"),
        ("wiat 5s", 1, "unknown statement", "`wait`"),
        ("check A state=in-servce", 15, "not a value", "`in-service`"),
        ("check A", 8, "something to check", "state="),
        ("set A mtp2.t9=1s", 7, "unknown setting", "mtp2.t"),
        ("given up", 7, "unknown starting state", "in-service"),
        ("role A umpire", 8, "unknown role", "script, stack"),
        ("line A -> B: ber 2", 18, "a ratio from 0 to 1", "1e-5"),
        ("note \"é no end", 6, "no closing quote", "same line"),
        ("note \"é\" more", 10, "does not belong", "#"),
        ("repeat 2 {", 1, "never closed", "}"),
        ("}", 1, "closes nothing", "remove"),
        ("repeat 2 { variant a { } }", 12, "a variant cannot be inside", "move"),
        ("repeat 2 { given in-service }", 12, "cannot be inside", "top"),
        ("repeat 1000 { repeat 1000 { wait 1s } }", 1, "limit of 100000", "repeat less"),
        ("for a in 0..999 { for b in 0..999 { wait 1s } }", 37, "limit of 100000", "repeat less"),
    ];
    for (line, column, message, suggestion) in mistakes {
        let found = errors(line);
        assert_eq!(found.iter().map(|it| (it.line, it.column)).collect::<Vec<_>>(), [(3, column)], "{line}: {found:?}");
        assert!(found[0].message.contains(message), "{line}: {found:?}");
        assert!(found[0].suggestion.as_ref().unwrap().contains(suggestion), "{line}: {found:?}");
    }
}

#[test]
fn every_bad_line_is_reported_once() {
    let lines: Vec<_> =
        errors("wait\nvariant a { }\nvariant b { A: strat }\nA -> B X").iter().map(|it| it.line).collect();
    assert_eq!(lines, [3, 5, 6]);
}

#[test]
fn an_empty_file_is_told_what_it_lacks() {
    let found = ss7lab_script::compile("", &Options::default(), &ss7lab_script::Standalone).err().unwrap();
    assert_eq!(
        found.iter().map(|it| &it.message).collect::<Vec<_>>(),
        ["the card has no `card` line", "the card has no `level` line"]
    );
}

#[test]
fn a_bad_option_is_named() {
    let options = Options { settings: vec!["A.mtp2.t2=soon".into()], ..Options::default() };
    let found = common::compile("", &options).err().unwrap();
    assert_eq!((found[0].line, found[0].message.starts_with("in `A.mtp2.t2=soon`")), (0, true));
}

#[test]
fn completion_follows_the_grammar() {
    for (before, replace, wanted) in [
        ("che", 3, "check"),
        ("A -> ", 0, "B"),
        ("A -> B FI", 2, "FISU"),
        ("A -> B MSU fsn=1 ", 0, "len="),
        ("repeat 2 { A: set-", 4, "set-lpo"),
        ("check A state=in", 2, "in-service"),
        ("set A mtp2.", 5, "mtp2.t7="),
    ] {
        let found = complete(&format!("level 2\n{before}"), &ss7lab_script::Standalone);
        assert_eq!(found.replace, replace, "{before}");
        assert!(found.choices.iter().any(|choice| choice.text == wanted), "{before}: {found:?}");
    }
    assert_eq!(complete("note \"A -> ", &ss7lab_script::Standalone).choices, []);
}

const WORDS: &str = "A B -> : = , { } \n \n \n \" SIO MSU FISU raw bits fsn li x3 x0 once after within as \
    1s..2s 5ms 0 7 $v ?v !! \
    wait quiet for in v check state line break delay corrupt repeat either or maybe together variant start \
    send-msu set given é #";

proptest! {
    #![proptest_config(ProptestConfig { cases: 4000, rng_seed: RngSeed::Fixed(781), ..ProptestConfig::default() })]

    #[test]
    fn any_words_give_a_verdict_or_an_error_with_a_place(
        words in prop::collection::vec(prop::sample::select(WORDS.split(' ').collect::<Vec<_>>()), 0..9),
        start in prop::sample::select(vec!["", "A -> B ", "B -> A MSU ", "A: ", "for v in ", "maybe { "]),
    ) {
        let body = format!("{start}{}", words.join(" "));
        prop_assert!(complete(&body, &ss7lab_script::Standalone).replace as usize <= body.chars().count());
        match common::compile(&body, &Options::default()) {
            Ok(card) => prop_assert!(Run::of(&card).outcome.virtual_seconds > 0.0),
            Err(errors) => {
                prop_assert!(errors.iter().all(|it| it.line > 0 && it.column > 0 && it.suggestion.is_some()))
            }
        }
    }
}

#[test]
fn a_mistake_in_a_part_is_placed_on_its_own_line() {
    for (part, column, message, cure) in [
        ("+ invok id=1", 3, "unknown part `invok`", "`invoke`"),
        ("+ reject op=1", 10, "unknown field of `reject`", "problem"),
        ("+ invoke param=\"SET { NULL\"", 16, "not a value", "is needed at character 11"),
    ] {
        let text = format!("card test/1 \"Test\"\nlevel tcap\nB -> A BEGIN\n{part}");
        let error = &ss7lab_script::compile(&text, &Options::default(), &ss7lab_script::Standalone).err().unwrap()[0];
        assert_eq!((error.line, error.column), (4, column), "{part}");
        assert!(error.message.contains(message) && error.suggestion.as_ref().unwrap().contains(cure), "{error:?}");
    }
}
