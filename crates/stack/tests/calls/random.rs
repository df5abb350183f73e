//! Two ISUP exchanges under random calls, blocking and resets, with messages that cross.

use ss7lab_stack::exchange::{CircuitGroup, Dialling, RepeatOrder, TELEPHONES};
use ss7lab_stack::isup::{Config, Order};
use ss7lab_wire::isup::{Cic, ItuMessage, Kind};

use crate::network::{A, B, Network};

const CIRCUITS: u16 = 3;

fn step(net: &mut Network, random: &mut fastrand::Rng) {
    let (at, telephone, cic) = (random.usize(..2), random.usize(..TELEPHONES), Cic(random.u16(1..=CIRCUITS)));
    match random.u8(..20) {
        0..4 => {
            let digits = format!("{}{}", 2 - at, random.choice(["001", "002", "0", "999", "500"]).unwrap());
            let dialling = Dialling { digits, cic: random.bool().then_some(cic), ..Dialling::default() };
            net.at(at, |it, now| it.dial(now, telephone, dialling));
        }
        4..6 => _ = net.at(at, |it, now| it.lift(now, telephone)),
        6..10 => _ = net.at(at, |it, now| it.hang_up(now, telephone)),
        10 => _ = net.order(at, Order::Block(cic, random.bool())),
        11 => _ = net.order(at, Order::Reset(cic)),
        12 => _ = net.wait(random.u64(..40)),
        _ => _ = net.deliver_one(),
    }
}

fn network(random: &mut fastrand::Rng) -> Network {
    let mut config = Config::default();
    config.circuits = CIRCUITS.into();
    config.hunting.repeat_order =
        random.choice([RepeatOrder::AtOnce, RepeatOrder::First, RepeatOrder::AfterRelease]).unwrap();
    Network::pair(&config)
}

fn hang_up_and_wait(net: &mut Network) {
    (0..2 * TELEPHONES).for_each(|it| _ = net.at(it % 2, |exchange, now| exchange.hang_up(now, it / 2)));
    net.wait(20 * 60);
}

#[test]
fn both_ends_agree_on_every_circuit_and_none_is_stuck() {
    for seed in 0..2000 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut net = network(&mut random);
        (0..150).for_each(|_| step(&mut net, &mut random));
        hang_up_and_wait(&mut net);
        assert!(net.is_at_rest(), "seed {seed}");
        for cic in (1..=CIRCUITS).map(Cic) {
            let [a, b] = [A, B].map(|at| net.exchanges[at].groups()[0].standing(cic));
            let (near, far) =
                ([a.is_locally_blocked, a.is_remotely_blocked], [b.is_remotely_blocked, b.is_locally_blocked]);
            assert_eq!(near, far, "seed {seed}, circuit {cic}");
        }
    }
}

#[test]
fn no_message_in_any_state_causes_a_panic_or_keeps_a_subscriber_who_has_hung_up() {
    for seed in 0..500 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut net = network(&mut random);
        for _ in 0..100 {
            step(&mut net, &mut random);
            let kind = *random.choice(Kind::ALL).unwrap();
            net.give(A, ItuMessage::new(kind, Cic(random.u16(..=CIRCUITS))));
        }
        net.wait(20 * 60);
        net.lift(A).lift(B);
        [A, B].into_iter().for_each(|at| _ = net.at(at, |exchange, now| exchange.lift(now, 1)));
        hang_up_and_wait(&mut net);
        let mut telephones = net.exchanges.iter().flat_map(|it| (0..TELEPHONES).map(|at| it.connection_of(at)));
        assert!(telephones.all(|connection| connection.is_none()), "seed {seed}");
    }
}
