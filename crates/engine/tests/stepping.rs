//! Moving through a card, as the page does.

use ss7lab_engine::Session;
use ss7lab_view::{BarEnd, BitKind, Frame, Move, Options, RowKind, RowWindow, Shown, Verdict};

const FINISH: Move = Move::Finish { breakpoints: Vec::new() };

fn open(id: &str, defect: Option<&str>) -> Session {
    let options = Options { defect: defect.map(Into::into), ..Options::default() };
    Session::new(ss7lab_cards::compile(ss7lab_cards::find(id).unwrap(), &options).unwrap())
}

fn sight(session: &mut Session) -> (Frame, RowWindow) {
    (session.frame(), session.rows(0, usize::MAX))
}

fn row_labelled(session: &Session, label: &str) -> usize {
    let rows = session.rows(0, usize::MAX).rows;
    rows.iter().position(|row| matches!(&row.kind, RowKind::Arrow(arrow) if arrow.label == label)).unwrap()
}

#[test]
fn going_back_shows_exactly_what_going_forward_did() {
    for card in ss7lab_cards::all() {
        let mut session = open(&card.id, None);
        let mut sights = vec![sight(&mut session)];
        while sights[sights.len() - 1].0.outcome.is_none() {
            session.go(&Move::Step);
            sights.push(sight(&mut session));
        }
        for row in 0..sights[sights.len() - 1].1.rows.len() {
            assert!(!session.detail(row).why.is_empty(), "{}: row {row} has no reason", card.id);
        }
        for expected in sights.iter().rev().take(12) {
            assert_eq!(&sight(&mut session), expected, "{}", card.id);
            session.go(&Move::Back);
        }
        session.go(&Move::Restart);
        assert_eq!(sight(&mut session), sights[0], "{}", card.id);
    }
}

#[test]
fn playing_in_small_slices_ends_where_finishing_does() {
    let (mut played, mut finished) = (open("q781/1.23", None), open("q781/1.23", None));
    finished.go(&FINISH);
    while played.frame().outcome.is_none() {
        played.go(&Move::Play { seconds: 0.0137, breakpoints: Vec::new() });
    }
    assert_eq!(sight(&mut played), sight(&mut finished));
}

#[test]
fn a_run_stops_before_a_breakpoint_with_the_timer_running() {
    let mut session = open("q781/8.12", None);
    let line =
        ss7lab_cards::find("q781/8.12").unwrap().lines().position(|line| line.contains("as T7")).unwrap() as u32 + 1;
    session.go(&Move::Finish { breakpoints: vec![line] });
    session.go(&Move::Play { seconds: 1.0, breakpoints: vec![line] });
    let (frame, rows) = sight(&mut session);
    assert_eq!((frame.next_line, frame.panels[1].timers[0].name.as_str()), (Some(line), "T7"));
    assert!((frame.panels[1].timers[0].remaining - 0.5).abs() < 0.01);
    assert_eq!(rows.bars.iter().map(|bar| bar.end).collect::<Vec<_>>(), [BarEnd::Running]);
    session.go(&FINISH);
    assert_eq!(sight(&mut session).1.bars[0].end, BarEnd::Expired);
}

#[test]
fn a_retransmission_is_explained_down_to_its_bits() {
    let mut session = open("q781/8.2", None);
    session.go(&FINISH);
    let detail = session.detail(row_labelled(&session, "MSU, resent"));
    assert!(detail.why[0].sentence.contains("negative acknowledgement") && detail.why[0].clause.starts_with("Q.703"));
    let decode = detail.decode.unwrap();
    assert_eq!(decode.octets[..3], [0xff, 0x00, 11]);
    assert_eq!(decode.line[13].kind, BitKind::InsertedZero);
}

#[test]
fn a_failure_marks_the_field_that_differs() {
    let mut session = open("q781/1.1", Some("powers-up-at-zero"));
    session.go(&FINISH);
    let (frame, rows) = sight(&mut session);
    assert_eq!(frame.outcome.unwrap().verdict, Verdict::Fail);
    assert!(matches!(rows.rows[frame.focus.unwrap()].kind, RowKind::Failure(_)));
    let fields = session.detail(frame.focus.unwrap()).decode.unwrap().fields;
    assert_eq!(fields.iter().filter(|it| it.differs).map(|it| it.label.as_str()).collect::<Vec<_>>(), ["BSN", "FSN"]);
}

#[test]
fn eight_thousand_bad_units_fold_into_one_row() {
    let mut session = open("q781/6.2", None);
    session.go(&FINISH);
    let rows = sight(&mut session).1.rows;
    let RowKind::Arrow(arrow) = &rows[row_labelled(&session, "FISU, bad FCS")].kind else { panic!("not an arrow") };
    assert!(rows.len() < 20 && (7900..8200).contains(&arrow.count));
}

#[test]
fn the_preamble_is_folded_until_asked_for() {
    let mut session = open("q781/8.2", None);
    let folded = session.frame().rows;
    session.show(Shown { preamble: true, lower: false });
    assert!(session.frame().rows > folded && row_labelled(&session, "SIN") > 0);
}
