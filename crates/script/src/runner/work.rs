//! That ten times the card is about ten times the work, counted as looks at a step or at a message.

use std::cell::Cell;

use ss7lab_view::{Options, Verdict};

use crate::run::Run;
use crate::{Standalone, compile};

thread_local! {
    static LOOKS: Cell<usize> = const { Cell::new(0) };
}

pub(crate) fn count() {
    LOOKS.set(LOOKS.get() + 1);
}

/// `;` stands for a new line, and `#` for the size.
fn looks(body: &str, size: usize) -> usize {
    let text = format!("card work;level {body}").replace(';', "\n").replace('#', &size.to_string());
    let card = compile(&text, &Options::default(), &Standalone).unwrap();
    LOOKS.set(0);
    let outcome = Run::of(&card).outcome;
    assert_eq!(outcome.verdict, Verdict::Pass, "{body}: {outcome:?}");
    LOOKS.get()
}

#[test]
fn work_grows_in_proportion() {
    const MSUS: &str = "2; given in-service; B: auto-ack; A: send-msu x#";
    const NOISE: &str = "A: MTP-TRANSFER dpc=B si=5";
    for body in [
        format!("3; repeat # {{ {NOISE}; A: MTP-TRANSFER dpc=B si=6; A -> B DATA si=6 }}"),
        format!("3; for n in 1..# {{ {NOISE}; A: MTP-TRANSFER dpc=B si=6; A -> B DATA si=!5 as t$n }}"),
        format!("3; repeat # {{ {NOISE}; maybe {{ A -> B DATA si=6 within 9ms }} }}"),
        format!("3; repeat # {{ {NOISE} }}; wait 9s; together {{ repeat # {{ A -> B DATA si=5 }} }}"),
        format!("3; together {{ repeat # {{ {NOISE}; quiet A -> B DATA si=6..9 for 9s }} }}"),
        format!("{MSUS}; together {{ for n in 1..# {{ A -> B MSU as t$n }} }}"),
        format!("{MSUS}; repeat # {{ maybe {{ A -> B MSU }} }}"),
        "2; given in-service; together { repeat # { B -> A MSU } }".into(),
        "2; given in-service; for n in 1..# { maybe { A -> B SIOS as t$n } }".into(),
    ] {
        let [small, large] = [60, 600].map(|size| looks(&body, size));
        assert!(large <= small * 12, "{body}: {small}, then {large}");
    }
}
