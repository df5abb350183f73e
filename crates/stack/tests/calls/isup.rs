//! ISUP's procedures between two exchanges. A controls the odd circuits.

use ss7lab_stack::exchange::{CircuitGroup, Dialling, Heard, LineState, OfficeData, Onward, RepeatOrder, Sound, Tone};
use ss7lab_stack::isup::{Config, Order, Timer};
use ss7lab_wire::isup::{Cic, ItuMessage, Kind, field};
use ss7lab_wire::time::Duration;

use crate::network::{A, B, Network};

fn pair() -> Network {
    Network::pair(&Config::default())
}

fn on(cic: u16, kind: Kind) -> ItuMessage {
    ItuMessage::new(kind, Cic(cic))
}

/// A has called B on circuit 1, and B has answered.
fn in_a_call() -> Network {
    let mut net = pair();
    net.dial(A, "2001", None).talk();
    net.lift(B).talk();
    net
}

/// A has called on circuit 1, and B has heard nothing of it and hears nothing more.
fn seized() -> Network {
    let mut net = pair();
    net.muted = vec![A];
    net.dial(A, "2001", None).talk();
    net
}

#[test]
fn a_call_rings_is_answered_and_is_released_by_either_party() {
    for (first, last, messages) in [(A, B, "A:REL 1 (16), B:RLC 1"), (B, A, "B:REL 1 (16), A:RLC 1")] {
        let mut net = pair();
        assert_eq!(net.dial(A, "2001", None).talk(), "A:IAM 1 (2001F), B:ACM 1");
        assert_eq!((net.heard(A), net.heard(B)), (Heard::Sound(Sound::RingingTone), Heard::Bell));
        assert_eq!(net.lift(B).talk(), "B:ANM 1");
        assert!(net.can_converse(A));
        assert_eq!(net.wait(3600), "");
        assert_eq!(net.hang_up(first).talk(), messages);
        assert_eq!(net.heard(last), Heard::Tone(Tone::Busy));
        assert!(net.is_at_rest());
    }
}

#[test]
fn later_digits_go_in_sams_and_each_starts_both_ends_timers_afresh() {
    let mut net = pair();
    assert_eq!(net.dial(A, "20", None).wait(15), "A:IAM 1 (20)");
    assert_eq!(net.dial(A, "0", None).wait(15), "A:SAM 1 (0)");
    assert_eq!(net.dial(A, "1", None).talk(), "A:SAM 1 (1F), B:ACM 1");
}

#[test]
fn a_number_that_stays_short_is_released_after_t35() {
    let mut net = pair();
    assert_eq!(net.dial(A, "20", None).wait(16), "A:IAM 1 (20)");
    assert_eq!(net.wait(1), "B:REL 1 (28), A:RLC 1");
}

#[test]
fn each_failure_has_its_cause_and_its_tone() {
    type Case = (&'static str, fn(&mut OfficeData), u8, Tone);
    let cases: [Case; 8] = [
        ("2001", |_| {}, 17, Tone::Busy),
        ("2999", |_| {}, 1, Tone::Unobtainable),
        ("20F", |_| {}, 28, Tone::Unobtainable),
        ("2002", |it| it.lines = LineState::OutOfService, 27, Tone::Unobtainable),
        ("2002", |it| it.lines = LineState::Moved, 4, Tone::SpecialInformation),
        ("2002", |it| it.switch_congested = true, 42, Tone::Congestion),
        ("2500", |it| it.onward = Onward::Full, 34, Tone::Congestion),
        ("2500", |it| it.onward = Onward::Broken, 41, Tone::Congestion),
    ];
    for (digits, arrange, cause, tone) in cases {
        let (mut net, mut data) = (pair(), OfficeData::default());
        arrange(&mut data);
        net.at(B, |it, _| it.arrange(data)).lift(B);
        let said = net.dial(A, digits, None).talk();
        assert!(said.ends_with(&format!("B:REL 1 ({cause}), A:RLC 1")), "{said}");
        assert_eq!(net.heard(A), Heard::Tone(tone), "cause {cause}");
        assert!(net.is_at_rest());
    }
}

#[test]
fn con_answers_a_call_and_cpg_leaves_it_waiting() {
    assert_eq!(seized().give(A, on(1, Kind::Con)).wait(3600), "");
    let mut config = Config::default();
    config.says_free = false;
    let mut net = Network::pair(&config);
    assert_eq!(net.dial(A, "2001", None).wait(149), "A:IAM 1 (2001F), B:ACM 1, B:CPG 1");
    assert_eq!(net.wait(1), "A:REL 1 (19), B:RLC 1");
    assert_eq!(net.heard(B), Heard::Nothing);
}

#[test]
fn t7_is_a_setting() {
    let mut config = Config::default();
    config[Timer::T7] = Duration::from_secs(21);
    let mut net = Network::pair(&config);
    net.muted = vec![B];
    assert_eq!(net.dial(A, "2001", None).wait(20), "A:IAM 1 (2001F), B:ACM 1");
    assert_eq!(net.wait(1), "A:REL 1 (102), B:RLC 1");
    assert_eq!(net.heard(A), Heard::Tone(Tone::Congestion));
}

#[test]
fn an_unanswered_rel_is_repeated_until_t5_and_then_the_circuit_is_reset_slowly() {
    let mut net = in_a_call();
    net.muted = vec![A];
    assert_eq!(net.hang_up(A).wait(329), ["A:REL 1 (16)"; 17].join(", "));
    assert_eq!(net.wait(1), "A:RSC 1, A:no-response 1");
    net.muted.clear();
    assert_eq!(net.wait(329), "");
    assert_eq!(net.wait(1), "A:RSC 1, B:RLC 1");
    assert!(net.is_at_rest());
}

#[test]
fn unanswered_supervision_is_repeated_and_the_staff_are_told_once() {
    for (order, sent) in [
        (Order::Block(Cic(1), true), "A:BLO 1"),
        (Order::Block(Cic(1), false), "A:UBL 1"),
        (Order::Reset(Cic(1)), "A:RSC 1"),
    ] {
        let mut net = pair();
        net.muted = vec![A];
        assert_eq!(net.order(A, order).wait(329), [sent; 17].join(", "));
        assert_eq!(net.wait(331), format!("{sent}, A:no-response 1, {sent}"));
    }
}

#[test]
fn releases_that_cross_are_both_answered() {
    let mut net = in_a_call();
    assert_eq!(net.hang_up(A).hang_up(B).talk(), "A:REL 1 (16), B:REL 1 (16), B:RLC 1, A:RLC 1");
    assert!(net.is_at_rest());
}

#[test]
fn in_a_dual_seizure_the_end_that_does_not_control_the_circuit_backs_off_and_tries_again() {
    let mut net = pair();
    net.dial(A, "2002", Some(2)).dial(B, "1002", Some(2));
    assert_eq!(net.talk(), "A:IAM 2 (2002F), B:IAM 2 (1002F), A:ACM 2, A:IAM 1 (2002F), B:ACM 1");
    let mut net = pair();
    net.dial(A, "2002", Some(1)).dial(B, "10", Some(1)).dial(B, "02", None);
    assert_eq!(net.talk(), "A:IAM 1 (2002F), B:IAM 1 (10), B:SAM 1 (02F), B:ACM 1, B:IAM 2 (1002F), A:ACM 2");
}

#[test]
fn a_call_with_no_backward_message_moves_to_another_circuit() {
    assert_eq!(seized().give(A, on(1, Kind::Blo)).talk(), "A:BLA 1, A:REL 1 (31), A:IAM 3 (2001F)");
    assert_eq!(seized().give(A, on(1, Kind::Anm)).talk(), "A:RSC 1, A:IAM 3 (2001F)");
    assert_eq!(seized().give(A, on(1, Kind::Rsc)).talk(), "A:RLC 1, A:IAM 3 (2001F)");
}

#[test]
fn a_repeat_attempt_can_wait_for_the_release() {
    let mut config = Config::default();
    config.hunting.repeat_order = RepeatOrder::AfterRelease;
    let mut net = Network::pair(&config);
    net.muted = vec![A];
    net.dial(A, "2001", None).talk();
    assert_eq!(net.give(A, on(1, Kind::Blo)).talk(), "A:BLA 1, A:REL 1 (31)");
    assert_eq!(net.give(A, on(1, Kind::Rlc)).talk(), "A:IAM 3 (2001F)");
}

#[test]
fn blocking_keeps_off_all_but_test_calls_until_it_is_lifted() {
    let mut net = pair();
    assert_eq!(net.order(B, Order::Block(Cic(1), true)).talk(), "B:BLO 1, A:BLA 1");
    assert_eq!(net.dial(A, "2001", Some(1)).talk(), "");
    assert_eq!(net.heard(A), Heard::Tone(Tone::Congestion));
    let test = Dialling { digits: "2001".into(), cic: Some(Cic(1)), test: true, ..Dialling::default() };
    assert_eq!(net.hang_up(A).at(A, |it, now| it.dial(now, 0, test)).talk(), "A:IAM 1 (2001F), B:ACM 1");
    net.hang_up(A).talk();
    assert_eq!(net.give(B, on(1, Kind::Iam)).talk(), "B:BLO 1, A:BLA 1");
    assert_eq!(net.order(B, Order::Block(Cic(1), false)).talk(), "B:UBL 1, A:UBA 1");
    assert_eq!(net.dial(A, "2001", None).talk(), "A:IAM 1 (2001F), B:ACM 1");
}

#[test]
fn an_ordinary_call_from_the_end_that_blocked_lifts_the_blocking_at_both() {
    let mut net = pair();
    net.order(B, Order::Block(Cic(1), true)).talk();
    net.dial(B, "1001", Some(1)).talk();
    assert!(!net.exchanges[A].groups()[0].standing(Cic(1)).is_remotely_blocked);
    assert!(!net.exchanges[B].groups()[0].standing(Cic(1)).is_locally_blocked);
}

#[test]
fn a_reset_ends_the_call_and_blocking_is_stated_again() {
    let mut net = in_a_call();
    net.order(A, Order::Block(Cic(1), true)).talk();
    assert!(net.can_converse(A));
    assert_eq!(net.order(B, Order::Reset(Cic(1))).talk(), "B:RSC 1, A:BLO 1, A:RLC 1, B:BLA 1");
    assert_eq!((net.heard(A), net.is_at_rest()), (Heard::Tone(Tone::Busy), true));
    assert_eq!(net.order(A, Order::Reset(Cic(1))).talk(), "A:RSC 1, B:RLC 1, A:BLO 1, B:BLA 1");
}

#[test]
fn what_a_stray_message_draws_depends_on_the_state() {
    assert_eq!(pair().give(A, on(1, Kind::Rel)).talk(), "A:RLC 1");
    assert_eq!(pair().give(A, on(1, Kind::Rlc)).talk(), "");
    assert_eq!(pair().give(A, on(1, Kind::Acm)).talk(), "A:RSC 1, B:RLC 1");
    assert_eq!(pair().give(A, on(1, Kind::Bla)).talk(), "A:UBL 1, B:UBA 1");
    assert_eq!(pair().give(A, on(9, Kind::Iam)).talk(), "A:unknown-circuit 9");
    assert_eq!(pair().give_octets(A, &[1, 0, 0xfd]).talk(), "");
    assert_eq!(in_a_call().give(A, on(1, Kind::Acm)).talk(), "");
    assert_eq!(in_a_call().give(A, on(1, Kind::Rlc)).talk(), "A:REL 1 (111), B:RLC 1");
}

#[test]
fn a_call_that_announces_a_continuity_check_is_not_rung() {
    let iam = on(1, Kind::Iam).carrying(field::CALLED, "1001").carrying(field::CONTINUITY, 1u8);
    assert_eq!(pair().give(A, iam).talk(), "A:REL 1 (79), B:RLC 1");
}

#[test]
fn only_a_medium_that_the_exchange_has_is_rung() {
    for (digital, media) in [(true, &[0, 2, 3][..]), (false, &[0, 3])] {
        for medium in 0..=u8::MAX {
            let (mut net, mut data) = (pair(), OfficeData::default());
            data.digital = digital;
            net.muted = vec![A];
            let iam = on(1, Kind::Iam).carrying(field::CALLED, "1001").carrying(field::MEDIUM, medium);
            let expected = if media.contains(&medium) { "A:ACM 1" } else { "A:REL 1 (65)" };
            assert_eq!(net.at(A, |it, _| it.arrange(data)).give(A, iam).talk(), expected, "medium {medium}");
        }
    }
}

#[test]
fn an_exchange_that_sends_en_bloc_waits_for_the_last_digit_or_st() {
    let mut config = Config::default();
    config.hunting.overlap = false;
    let mut net = Network::pair(&config);
    assert_eq!(net.dial(A, "200", None).talk(), "");
    assert_eq!(net.dial(A, "1", None).talk(), "A:IAM 1 (2001F), B:ACM 1");
    assert_eq!(Network::pair(&config).dial(A, "20F", None).talk(), "A:IAM 1 (20F), B:REL 1 (28), A:RLC 1");
}
