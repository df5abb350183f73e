//! Cards that once got the wrong verdict, each in the folder of the right one.

use std::path::Path;

use ss7lab_script::run::Run;
use ss7lab_view::{Options, Verdict};

/// The name and the text of each card in a folder of `cases`.
fn cases(folder: &str) -> Vec<(String, String)> {
    let files = std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases").join(folder)).unwrap();
    let read = |file: std::fs::DirEntry| {
        (file.file_name().into_string().unwrap(), std::fs::read_to_string(file.path()).unwrap())
    };
    let cases: Vec<_> = files.map(Result::unwrap).map(read).collect();
    assert!(!cases.is_empty(), "{folder} is empty");
    cases
}

#[test]
fn those_that_must_pass_do_so_with_something_judged() {
    for (name, text) in cases("must-pass") {
        let card =
            ss7lab_cards::compile(&text, &Options::default()).unwrap_or_else(|errors| panic!("{name}: {errors:?}"));
        let outcome = Run::of(&card).outcome;
        assert!(outcome.verdict == Verdict::Pass && outcome.judged > 0, "{name}: {outcome:?}");
    }
}

#[test]
fn those_that_must_not_pass_are_script_errors() {
    for (name, text) in cases("must-not-pass") {
        let errors = ss7lab_cards::compile(&text, &Options::default()).err().unwrap_or_default();
        assert!(matches!(&errors[..], [error] if error.line > 2 && error.suggestion.is_some()), "{name}: {errors:?}");
    }
}
