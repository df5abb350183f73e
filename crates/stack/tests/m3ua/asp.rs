//! An ASP, with a scripted SGP.

use ss7lab_stack::m3ua::{AspState, Config, Event, Indication, Request, Start, Status};
use ss7lab_wire::mtp3::PointCode;
use ss7lab_wire::sigtran::m3ua::Kind::{AspacAck, AspdnAck, AspiaAck, AspupAck};
use ss7lab_wire::sigtran::m3ua::{ErrorCode, Kind, MaskedPoint, Message, Parameter, Tag};
use ss7lab_wire::time::Duration;

use crate::network::{Point, about, data, traffic};

const ACTIVATE: Request = Request::Active { contexts: Vec::new(), mode: None };

fn active(change: impl FnOnce(&mut Config)) -> Point {
    let mut asp = Point::asp(change);
    asp.ask(1, ACTIVATE);
    asp.hear_all(1, &[AspupAck, AspacAck]);
    asp.told.clear();
    asp
}

fn error(code: ErrorCode) -> Message {
    Message::new(Kind::Err).with(code)
}

#[test]
fn nothing_follows_aspup_until_it_is_answered() {
    let mut asp = Point::asp(|it| it.first.context = Some(7));
    assert_eq!((asp.sent(), asp.ask(1, ACTIVATE)), (String::new(), "1 ASPUP".into()));
    assert_eq!(asp.hear_all(1, &[AspdnAck, AspacAck]), "1 ERR unexpected-message");
    assert_eq!(asp.wait(4000), "1 ASPUP, 1 ASPUP");
    assert_eq!(asp.hear_all(1, &[AspupAck]), "1 ASPAC rc=[7]");
    assert_eq!(asp.transfer(1, traffic(1, 9, 0)), "");
    asp.hear_all(1, &[AspacAck]);
    assert_eq!((asp.transfer(1, traffic(1, 9, 0)), asp.wait(60_000)), ("1 DATA sls=0 rc=[7]".into(), String::new()));
}

#[test]
fn without_resending_management_hears_of_the_failure() {
    let mut asp = Point::asp(|it| it.resends = false);
    asp.ask(1, ACTIVATE);
    assert_eq!(asp.wait(60_000), "");
    assert_eq!(asp.told, [Indication::Failed { association: 1, request: Kind::Aspup }]);
}

#[test]
fn a_refused_asp_gives_its_identifier_or_tries_later() {
    let mut asp = Point::asp(|it| it.start = Start::Active);
    assert_eq!(asp.sent(), "1 ASPUP");
    assert_eq!(asp.hear(1, error(ErrorCode::ASP_ID_REQUIRED)), "1 ASPUP id=1");
    assert_eq!(asp.hear(1, error(ErrorCode::MANAGEMENT_BLOCKING)), "");
    assert_eq!([9999, 1].map(|it| asp.wait(it)), ["", "1 ASPUP id=1"]);
    assert_eq!(asp.hear_all(1, &[AspupAck, AspacAck]), "1 ASPAC");
    assert_eq!((asp.event(1, Event::Restart), asp.node.can_carry(1)), ("1 ASPUP id=1".into(), false));
}

#[test]
fn an_acknowledgement_that_was_not_asked_for_is_believed_and_then_undone() {
    for (ack, state, answer) in [
        (AspupAck, AspState::Inactive, "1 ERR unexpected-message, 1 ASPAC rc=[7]"),
        (AspdnAck, AspState::Down, "1 ASPUP"),
        (AspiaAck, AspState::Inactive, "1 ASPAC rc=[7]"),
    ] {
        let mut asp = active(|it| it.first.context = Some(7));
        assert_eq!((asp.hear_all(1, &[ack]), asp.node.asp_state(1)), (answer.into(), state));
        asp.hear_all(1, &[AspupAck, AspacAck]);
        assert!(asp.node.can_carry(1), "{ack}");
    }
    assert_eq!(Point::asp(|_| ()).hear_all(1, &[AspupAck]), "1 ERR unexpected-message, 1 ASPDN");
}

#[test]
fn only_the_contexts_that_are_unanswered_are_asked_for_again() {
    let mut asp = Point::asp(|it| (it.first.context, it.second.context) = (Some(7), Some(8)));
    asp.ask(1, ACTIVATE);
    assert_eq!(asp.hear_all(1, &[AspupAck]), "1 ASPAC rc=[7, 8]");
    asp.hear(1, Message::new(AspacAck).with_contexts(&[8]));
    assert_eq!(asp.wait(2000), "1 ASPAC rc=[7]");
    for context in [7, 8] {
        assert_eq!(asp.hear(1, data(&traffic(9, 1, context as u8)).with_contexts(&[context])), "");
    }
    assert_eq!(asp.delivered(), [traffic(9, 1, 8)]);
}

#[test]
fn the_sls_chooses_a_stream_and_never_stream_0() {
    let mut asp = active(|it| it.streams = 4);
    (0..5).for_each(|sls| asp.node.transfer(asp.now, 1, traffic(1, 9, sls)));
    asp.drain();
    assert_eq!(Vec::from_iter(asp.posted.iter().map(|it| it.1)), [1, 2, 3, 1, 2]);
}

#[test]
fn a_range_is_unavailable_but_for_what_is_said_later_and_is_audited() {
    let mut asp = active(|it| it.t_audit = Duration::from_secs(10));
    let range =
        |kind| Message::new(kind).with(Parameter::points(Tag::AFFECTED_POINTS, &[MaskedPoint { mask: 3, code: 8 }]));
    asp.hear(1, range(Kind::Duna));
    asp.hear(1, about(Kind::Dava, 9));
    assert_eq!([9, 15, 16].map(|dpc| asp.transfer(1, traffic(1, dpc, 0))), ["1 DATA sls=0", "", "1 DATA sls=0"]);
    assert_eq!(asp.wait(10_000), "1 DAUD 8/3");
    assert_eq!(asp.hear(1, range(Kind::Dupu).with(Parameter::user_cause(5, 1))), "1 ERR invalid-parameter-value");
    asp.hear(1, range(Kind::Dava));
    assert_eq!((asp.wait(60_000), asp.node.routes(1)), (String::new(), &[][..]));
}

#[test]
fn what_is_heard_before_the_acknowledgement_is_told_after_it() {
    let mut asp = Point::asp(|_| ());
    asp.ask(1, ACTIVATE);
    asp.hear_all(1, &[AspupAck]);
    asp.told.clear();
    asp.hear(1, about(Kind::Duna, 9));
    asp.hear_all(1, &[AspacAck]);
    let pause = Indication::Destination { association: 1, affected: PointCode(9).into(), status: Status::Unavailable };
    assert_eq!(asp.told[1..], [Indication::Carrying { association: 1, can: true }, pause]);
}

#[test]
fn a_peer_is_given_up_after_twice_tbeat_of_silence() {
    let mut asp = active(|it| it.t_beat = Duration::from_secs(10));
    assert_eq!(asp.wait(13_000), "1 BEAT");
    assert_eq!(asp.hear_all(1, &[Kind::Beat]), "1 BEAT-ACK");
    assert_eq!((asp.wait(19_999), asp.aborted.len()), ("1 BEAT, 1 BEAT".into(), 0));
    asp.wait(1);
    assert_eq!((&asp.aborted[..], asp.node.asp_state(1), asp.node.timers()), (&[1][..], AspState::Down, &[][..]));
}
