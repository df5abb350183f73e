//! More than two exchanges, more than one system's circuits, and both user parts at one exchange.

use ss7lab_stack::exchange::{CircuitGroup, Dialling, Heard, Selection, Tone};
use ss7lab_stack::{isup, tup};

use crate::network::{A, B, C, Network, isup_group, tup_group};

#[test]
fn each_of_three_exchanges_calls_the_next_on_the_group_that_its_digits_choose() {
    let mut net = Network::of(3);
    [[A, B], [A, C], [B, C]].into_iter().for_each(|ends| net.join(ends, isup_group(&isup::Config::default())));
    let calls = [
        (A, B, "2001", "A:IAM 1 (2001F), B:ACM 1"),
        (B, C, "3001", "B:IAM 1 (3001F), C:ACM 1"),
        (C, A, "1001", "C:IAM 2 (1001F), A:ACM 2"),
    ];
    for (from, to, number, messages) in calls {
        assert_eq!(net.dial(from, number, None).talk(), messages);
        net.lift(to).talk();
        assert!(net.can_converse(from) && net.can_converse(to));
        net.hang_up(from).hang_up(to).talk();
    }
    assert!(net.is_at_rest());
}

#[test]
fn a_subscriber_in_a_tup_call_is_busy_to_isup_and_the_other_way_round() {
    let mut net = Network::of(3);
    net.join([A, B], tup_group(&tup::Config::default()));
    net.join([A, C], isup_group(&isup::Config::default()));
    assert_eq!(net.dial(B, "1001", None).talk(), "B:IAM 2, A:ACM 2");
    assert_eq!(net.dial(C, "1001", None).talk(), "C:IAM 2 (1001F), A:REL 2 (17), C:RLC 2");
    assert_eq!(net.hang_up(B).hang_up(C).talk(), "B:CLF 2, A:RLG 2");
    assert_eq!(net.dial(C, "1001", None).talk(), "C:IAM 2 (1001F), A:ACM 2");
    assert_eq!(net.dial(B, "1001", None).talk(), "B:IAM 2, A:SSB 2, B:CLF 2, A:RLG 2");
    assert_eq!(net.lift(A).talk(), "A:ANM 2");
    assert!(net.can_converse(C));
}

#[test]
fn a_group_of_either_system_has_up_to_4096_circuits() {
    let mut isup = isup::Config::default();
    (isup.first_cic, isup.circuits, isup.hunting.selection) = (0, 5000, Selection::Highest);
    let tup = tup::Config { first_cic: 0, circuits: 5000, selection: Selection::Highest, ..tup::Config::default() };
    let mut net = Network::of(3);
    net.join([A, B], isup_group(&isup));
    net.join([A, C], tup_group(&tup));
    assert!(net.exchanges[A].groups().iter().all(|group| group.plan().cics().count() == 4096));
    for (to, number, messages) in [(B, "2001", "A:IAM 4095 (2001F), B:ACM 4095"), (C, "3001", "A:IAM 4095, C:ACM 4095")]
    {
        assert_eq!(net.dial(A, number, None).talk(), messages);
        net.lift(to).talk();
        assert!(net.can_converse(A));
        net.hang_up(A).talk();
    }
}

#[test]
fn the_longest_prefix_wins_and_a_call_waits_for_the_digits_that_decide() {
    let mut net = Network::of(3);
    net.join_routing([A, B], ["", "1"], isup_group(&isup::Config::default()));
    net.join_routing([A, C], ["300", "1"], isup_group(&isup::Config::default()));
    assert_eq!(net.dial(A, "3", None).dial(A, "0", None).talk(), "");
    assert_eq!(net.dial(A, "01", None).talk(), "A:IAM 1 (3001F), C:ACM 1");
    net.hang_up(A).talk();
    assert_eq!(net.dial(A, "3101", None).talk(), "A:IAM 1 (3101F), B:REL 1 (1), A:RLC 1");
}

#[test]
fn a_number_with_no_route_is_unobtainable_and_a_telephone_that_is_not_there_is_ignored() {
    let mut net = Network::pair(&isup::Config::default());
    assert_eq!(net.dial(A, "7001", None).talk(), "");
    assert_eq!(net.heard(A), Heard::Tone(Tone::Unobtainable));
    let dialling = Dialling { digits: "2001".into(), ..Dialling::default() };
    assert_eq!(net.at(A, |it, now| it.dial(now, 2, dialling)).talk(), "");
}

#[test]
fn office_codes_grow_when_there_are_more_than_nine_exchanges() {
    let mut net = Network::of(12);
    (1..12).for_each(|far| net.join([A, far], isup_group(&isup::Config::default())));
    assert_eq!(net.dial(A, "12001", None).talk(), "A:IAM 1 (12001F), L:ACM 1");
    assert_eq!(net.dial(B, "01002", None).talk(), "B:IAM 2 (01002F), A:ACM 2");
}
