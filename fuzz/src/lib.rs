//! What the fuzz targets share.

use std::collections::BTreeMap;

use ss7lab_monitor::Session;
use ss7lab_script::card::Card;
use ss7lab_script::runner::{Progress, Runner};
use ss7lab_view::{MonitorRequest, MonitorResponse, POINT_CODES, ReadAs};
use ss7lab_wire::time::{Duration, Time};

#[path = "../../crates/monitor/tests/common/mod.rs"]
pub mod made_up;
pub mod tape;

/// Asks until the work is done.
pub fn ask(session: &mut Session, request: MonitorRequest) -> Result<MonitorResponse, String> {
    let mut response = session.handle(request)?;
    while let MonitorResponse::Progress { .. } = response {
        response = session.handle(MonitorRequest::Continue)?;
    }
    Ok(response)
}

/// Opens a file as the page does, and looks at it in every way. `choice` picks the point codes.
pub fn monitor(file: &[u8], choice: usize, start: Option<&str>) -> Result<Session, String> {
    let mut session = Session::default();
    let read_as =
        ReadAs { point_codes: Some(POINT_CODES[choice % POINT_CODES.len()].into()), start: start.map(Into::into) };
    session.handle(MonitorRequest::Feed(file.into()))?;
    ask(&mut session, MonitorRequest::Open(read_as))?;
    ask(&mut session, MonitorRequest::Filter { text: String::new(), keep: None }).expect("the empty filter is sound");
    for row in 0..session.rows(0, 50).rows.len() {
        let (message, _) = session.message(row).expect("each row has a message");
        let (tree, values) = (message.dissect(), message.values());
        assert_eq!(BTreeMap::from_iter(values.by_key()), BTreeMap::from_iter(tree.by_key()));
        assert_eq!(values.problem, tree.problem);
        for field in tree.walk() {
            assert!(
                field.first_bit + field.bits <= message.octets().len() * 8,
                "{} lies outside its message",
                field.label
            );
        }
    }
    let _ = session.handle(MonitorRequest::Card { title: String::new() });
    Ok(session)
}

/// Runs a card's first variant within limits far below the lab's own, and looks at its points.
pub fn run_briefly(card: &Card) {
    let mut runner = Runner::new(card.level, ss7lab_script::equipment::without_a_line(&card.variants[0]), 5000);
    while let Progress::Step(_) = runner.poll(Time::START + Duration::from_secs(100)) {}
    std::hint::black_box((runner.panels(), runner.map(), runner.circuit_groups()));
}
