//! More than two exchanges, large circuit groups, and their picture.

use ss7lab_engine::Session;
use ss7lab_view::{CircuitGroup, Verdict};

use crate::finished;

/// Three exchanges round an STP, with circuits from A to each of the others.
const STAR: &str = "point A; point S stp=yes; point B; point C; linkset 1 A S; linkset 2 B S; linkset 3 C S
    route A to=B+C via=1; route B to=A+C via=2; route C to=A+B via=3; set A exchange.circuits-to=B+C;";

#[track_caller]
fn passes(level: &str, lines: &str) -> Session {
    let session = finished(level, lines);
    let outcome = &session.run().outcome;
    assert!(outcome.verdict == Verdict::Pass && outcome.skipped.is_empty(), "{level}: {outcome:?}");
    session
}

#[track_caller]
fn is_refused(level: &str, lines: &str, why: &str) {
    let outcome = finished(level, lines).run().outcome.clone();
    let says_why = outcome.reason.as_ref().is_some_and(|it| it.contains(why));
    assert!(outcome.verdict == Verdict::Inconclusive && says_why, "{level}: {outcome:?}");
}

#[test]
fn calls_go_between_any_two_exchanges_that_have_circuits() {
    for (level, answer) in [("tup", "ANC"), ("isup", "ANM")] {
        let lines = format!(
            "{STAR} role B stack; role C stack; set {level}.circuits=500
            A: dial 3001 cic=401; A -> C IAM cic=401 digits=3001F; C -> A ACM; C: answer; C -> A {answer}
            B: dial 1002 cic=401; B -> A IAM cic=401; A -> B ACM; A: answer phone=2; A -> B {answer}
            check A speech=yes speech2=yes busy=2; check B speech=yes; check C speech=yes
            A: block 7 to=C; A -> C BLO cic=7; C -> A BLA; check A circuit=locally-blocked; check B cic7=idle"
        );
        passes(level, &lines);
    }
}

#[test]
fn a_number_with_no_route_gets_a_tone_and_sends_nothing() {
    for level in ["tup", "isup"] {
        passes(level, &format!("{STAR} A: dial 7001; quiet A -> B for 1s; check A hears=unobtainable-tone busy=0"));
    }
}

#[test]
fn a_script_has_a_test_set_on_each_of_its_groups() {
    for (level, answer) in [("tup", "ANC"), ("isup", "ANM")] {
        let lines = format!(
            "{STAR} role A script; role B stack; role C stack
            A -> C IAM; C -> A ACM cic=1; wait 1s; check A hears=ringing-tone; check C hears=bell; check B hears=nothing
            B: dial 1002; B -> A IAM; wait 1s; A -> B ACM; A -> B {answer}; wait 1s; check B speech=yes"
        );
        passes(level, &lines);
    }
}

#[test]
fn what_the_circuits_do_not_allow_says_why() {
    for level in ["tup", "isup"] {
        is_refused(level, &format!("{STAR} B -> C IAM"), "B has no circuits to C");
        is_refused(level, &format!("{STAR} A: block 1 to=S"), "A has no circuits to S");
        is_refused(level, &format!("{STAR} S: dial 1001"), "only A, B and C are telephone exchanges");
        let card = |line: &str| format!("card x\nlevel {level}\n{line}\nA: dial 2001");
        let errors = ss7lab_cards::compile(&card("set A exchange.circuits-to=B+X"), &Default::default()).err().unwrap();
        assert_eq!((errors[0].line, errors[0].message.as_str()), (3, "unknown point `X`"));
        let options = ss7lab_view::Options { settings: vec!["A.exchange.circuits-to=X".into()], ..Default::default() };
        let outcome = Session::new(ss7lab_cards::compile(&card(""), &options).unwrap()).into_run().outcome;
        assert!(outcome.reason.unwrap().contains("circuits-to=X, but the points are A, B"));
    }
    is_refused("isup", "B -> A ANM optional=\"f4 05 00\"", "`optional` ends within its parameter 244");
    is_refused("isup", &format!("B -> A REL diagnostic=\"{}\"", "00".repeat(254)), "too long");
}

#[test]
fn a_point_has_no_circuits_to_itself() {
    for level in ["tup", "isup"] {
        let card = |line: &str| format!("card x\nlevel {level}\n{line}\nA: dial 2001");
        for fars in ["A", "B+a"] {
            let text = card(&format!("set A exchange.circuits-to={fars}"));
            let errors = ss7lab_cards::compile(&text, &Default::default()).err().unwrap();
            assert_eq!((errors[0].line, errors[0].message.as_str()), (3, "A's `exchange.circuits-to` names A itself"));
        }
        let options = ss7lab_view::Options { settings: vec!["A.exchange.circuits-to=A".into()], ..Default::default() };
        let outcome = Session::new(ss7lab_cards::compile(&card(""), &options).unwrap()).into_run().outcome;
        assert!(outcome.reason.unwrap().contains("no circuits to itself"));
        for set in ["exchange.circuits-to=all", "A exchange.circuits-to=all", "exchange.circuits-to=B"] {
            passes(level, &format!("set {set}; A: dial 2001; A -> B IAM"));
        }
    }
}

#[test]
fn an_unknown_parameter_or_message_leaves_a_call_alone() {
    let lines = "B -> A IAM cic=2 calling=2001 optional=\"f4 02 aa bb\"; A -> B ACM cic=2
        B -> A DATA si=5 data=\"02 00 0d 00 00\"; B -> A DATA si=5 data=\"02 00 0c 09\"; quiet A -> B for 1s
        check A hears=bell; B -> A REL cause=99; A -> B RLC";
    passes("isup", lines);
}

#[test]
fn with_both_user_parts_each_has_exchanges_of_its_own() {
    let lines = "role B stack; A: dial 2001; A -> B IAM; B -> A ACM
        A: isup.dial 2001; A -> B isup.IAM; B -> A isup.ACM; B: isup.answer; B -> A ANM
        check A hears=ringing-tone isup.speech=yes";
    let mut session = passes("tup+isup", lines);
    assert_eq!(session.frame().circuit_groups.len(), 2);
    let label =
        |row: ss7lab_view::Row| if let ss7lab_view::RowKind::Arrow(it) = row.kind { Some(it.label) } else { None };
    let labels = Vec::from_iter(session.rows(0, usize::MAX).rows.into_iter().filter_map(label));
    assert_eq!(labels, ["IAM", "ACM", "isup.IAM", "isup.ACM", "ANM"]);
}

#[test]
fn the_picture_has_each_group_and_each_telephone_once() {
    let frame = passes("isup", &format!("{STAR} wait 1s")).frame();
    let shown = |group: &CircuitGroup| group.offices.each_ref().map(|it| format!("{}{}", it.name, it.telephones.len()));
    assert_eq!(Vec::from_iter(frame.circuit_groups.iter().map(shown)), [["A2", "B2"], ["A0", "C2"]]);
    let calls = &frame.circuit_groups[0].offices[0].telephones[0].controls;
    assert_eq!(Vec::from_iter(calls.iter().map(|it| &it.line)), ["A: dial 2001", "A: dial 3001"]);
    assert_eq!(frame.circuit_groups[1].circuits[0].ends[0].controls[0].line, "A: block cic=1 to=C");
    assert_eq!(frame.plant.as_ref(), frame.circuit_groups.first());
}

#[test]
fn a_large_group_has_one_row_for_circuits_that_look_alike() {
    let lines = "set tup.circuits=4095; A: dial 2001 cic=1000; A -> B IAM; B -> A ACM
        A: block-group 2000 range=31; A -> B MGB x2; B -> A MBA";
    let frame = passes("tup", lines).frame();
    let rows = Vec::from_iter(frame.circuit_groups[0].circuits.iter().map(|row| row.name.as_str()));
    assert_eq!(rows, ["1", "2", "3–999", "1000", "1001–1999", "2000–2031", "2032–4095"]);
}
