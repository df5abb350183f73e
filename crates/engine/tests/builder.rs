use ss7lab_engine::Engine;
use ss7lab_sim::LEVELS;
use ss7lab_view::{Draft, Options, Request, Response};

const IN_SERVICE: &str = "card t \"T\"\nlevel 2\ngiven in-service\n";

fn draft(text: &str, answers: &[(&str, &str)]) -> Draft {
    let answers = answers.iter().map(|&(key, value)| (key.into(), value.into())).collect();
    match Engine::default().handle(Request::Draft { text: text.into(), options: Options::default(), answers }) {
        Response::Draft(draft) => *draft,
        other => panic!("{other:?}"),
    }
}

fn octets(draft: Draft) -> Vec<u8> {
    draft.detail.and_then(|detail| detail.decode).expect("the step has a unit").octets
}

fn menu(draft: &Draft, key: &str) -> Vec<String> {
    let menus = draft.inputs.iter().filter(|input| input.key == key);
    menus.flat_map(|input| &input.choices).map(|choice| choice.text.clone()).collect()
}

#[test]
fn the_octets_follow_the_fields() {
    let built = draft(IN_SERVICE, &[("from", "B"), ("term", "FISU"), ("field.bsn", "5"), ("field.bib", "0")]);
    assert_eq!(built.text, format!("{IN_SERVICE}{}\n", built.line));
    assert!(built.line.starts_with("B -> A FISU") && built.line.contains("bsn=5"), "{}", built.line);
    assert_eq!(octets(built)[..3], [0x05, 0xff, 0x00]);
}

#[test]
fn a_unit_that_the_stack_does_not_send_is_still_shown() {
    let built = draft(IN_SERVICE, &[("term", "SIE"), ("time", "20 ms")]);
    assert_eq!(built.line, "A -> B SIE within 20ms");
    assert!(built.remark.as_ref().unwrap().contains("would stop"));
    assert_eq!(octets(built)[..4], [0xff, 0xff, 0x01, 0x02]);

    let built = draft(&format!("{IN_SERVICE}A -> B SIO within 20ms\n"), &[("from", "B"), ("term", "SIN")]);
    assert!(built.remark.as_ref().unwrap().contains("ends before"));
    assert_eq!(octets(built)[2..4], [0x01, 0x01]);
}

#[test]
fn a_wrong_value_is_explained_and_cannot_leak_into_the_line() {
    for value in ["128", "1 # no", "1 fib=0", "1 }"] {
        let problem = draft(IN_SERVICE, &[("term", "FISU"), ("field.fsn", value)]).problem;
        assert!(problem.unwrap().contains("0 to 127"), "{value}");
    }
}

#[test]
fn a_step_goes_where_it_is_asked_and_a_starting_state_replaces_the_old() {
    let text = format!("{IN_SERVICE}repeat 2 {{\n}}\n");
    let built = draft(&text, &[("kind", "Wait"), ("place", "4")]);
    assert_eq!(built.text, format!("{IN_SERVICE}repeat 2 {{\n  wait 100ms\n}}\n"));
    let built = draft(&text, &[("kind", "Starting state"), ("term", "power-off")]);
    assert_eq!(built.text, text.replace("in-service", "power-off"));
}

/// A level that is added later is covered too.
#[test]
fn every_term_of_every_level_is_offered_and_written_as_the_language_has_it() {
    for level in LEVELS {
        let text = format!("card t \"T\"\nlevel {}\n", level.name());
        let build = |kind: &str, term: &str| {
            ss7lab_script::build::draft(&text, &vec![("kind".into(), kind.into()), ("term".into(), term.into())])
        };
        let words = level.vocabulary();
        for (kind, terms) in [("Message", &words.messages), ("Command", &words.commands), ("Report", &words.reports)] {
            for term in terms {
                let built = build(kind, term.name);
                assert_eq!(menu(&built, "term").len(), terms.len());
                assert_eq!(built.inputs.iter().filter(|it| it.key.starts_with("field.")).count(), term.params.len());
                assert_eq!(built.problem.is_some(), term.params.iter().any(|param| param.required));
                let errors = ss7lab_cards::compile(&built.text, &Options::default()).err();
                assert!(built.problem.is_some() || errors.is_none(), "{}: {errors:?}", built.line);
            }
        }
        for kind in menu(&build("", ""), "kind") {
            let built = draft(&text, &[("kind", &kind)]);
            assert!(built.problem.as_ref().is_none_or(|it| it.starts_with("Fill in")), "{built:?}");
        }
    }
}
