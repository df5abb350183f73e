//! Two stacks on bad lines.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use ss7lab_sim::level::Level;
use ss7lab_sim::level2::Level2;
use ss7lab_sim::network::{End, Fault, Job, LinkEventKind, Network, Station};
use ss7lab_sim::setup::{Rate, Setup};
use ss7lab_sim::trace;
use ss7lab_stack::mtp2::{Correction, Indication, Order, State};
use ss7lab_wire::time::Duration;
use ss7lab_wire::{Octets, hdlc};

struct Pair {
    network: Network,
    delivered: [Vec<Octets>; 2],
}

impl Pair {
    fn aligned(setup: &Setup) -> Self {
        let network = Network::new(setup, true, |point| End::Station(Box::new(Station::new(&setup.players[point]))));
        let mut pair = Self { network, delivered: Default::default() };
        for order in [Order::PowerOn, Order::SetEmergency, Order::Start] {
            (0..2).for_each(|side| pair.order(side, order.clone()));
        }
        pair.wait(Duration::from_secs(if setup.rate.is_slow() { 8 } else { 1 }));
        assert!(pair.is_in_service());
        pair
    }

    fn order(&mut self, side: usize, order: Order) {
        self.network.act(0, side, |end, now| end.station_mut().unwrap().handle_order(now, order));
    }

    fn wait(&mut self, duration: Duration) {
        let end = self.network.now() + duration;
        while self.network.now() < end {
            self.network.advance(end);
            while let Some(event) = self.network.poll_event() {
                if let LinkEventKind::Indication(Indication::Message(message)) = event.kind {
                    self.delivered[event.side].push(message);
                }
            }
        }
        self.network.catch_up();
    }

    fn is_in_service(&self) -> bool {
        (0..2).all(|side| self.network.end(0, side).station().unwrap().terminal().state() == State::InService)
    }
}

fn setup(rate: Rate, pcr: bool, seed: u64) -> Setup {
    let mut setup = Setup { seed, ..Setup::new(Level2.topology(&[]).unwrap(), rate) };
    for player in &mut setup.players {
        player.config.mtp2.correction = if pcr { Correction::Pcr } else { Correction::Basic };
    }
    setup
}

/// Sends messages of these lengths both ways, and returns them.
fn exchange(pair: &mut Pair, lengths: &[usize], ratio: f64, delay: Duration) -> Vec<Octets> {
    for side in 0..2 {
        pair.network.apply(0, side, Fault::BitErrors(ratio));
        pair.network.apply(0, side, Fault::Delay(delay));
    }
    let message =
        |(serial, &len): (usize, &usize)| (serial as u16).to_le_bytes().into_iter().cycle().take(len).collect();
    let messages: Vec<Octets> = lengths.iter().enumerate().map(message).collect();
    for message in &messages {
        (0..2).for_each(|side| pair.order(side, Order::Transmit(message.clone())));
        pair.wait(Duration::from_millis(message.len() as u64 % 7));
    }
    pair.wait(Duration::from_secs(120));
    messages
}

#[test]
fn a_noisy_line_is_repaired_under_both_methods() {
    for pcr in [false, true] {
        let mut pair = Pair::aligned(&setup(Rate::K64, pcr, 1));
        let sent = exchange(&mut pair, &[200; 300], 3e-5, Duration::from_millis(5));
        assert!(pair.network.corrupted(0, 0) > 100 && pair.is_in_service());
        assert_eq!(pair.delivered, [sent.clone(), sent]);
    }
}

#[test]
fn the_seed_decides_the_errors() {
    let digest = |seed| {
        let mut pair = Pair::aligned(&setup(Rate::K56, false, seed));
        exchange(&mut pair, &[20; 10], 1e-5, Duration::ZERO);
        trace::digest([pair.network.trace()])
    };
    assert_eq!(digest(1), digest(1));
    assert_ne!(digest(1), digest(2));
}

#[derive(Clone, Debug)]
enum Happening {
    Fault(Fault),
    Order(Order),
}

fn happening() -> impl Strategy<Value = Happening> {
    let orders = [
        Order::Start,
        Order::Stop,
        Order::SetEmergency,
        Order::SetLocalOutage,
        Order::ClearLocalOutage,
        Order::Congest,
        Order::Decongest,
        Order::Transmit([1, 2, 3].into()),
    ];
    prop_oneof![
        prop::sample::select(vec![Fault::Break, Fault::Restore, Fault::Clean, Fault::BitErrors(2e-5)])
            .prop_map(Happening::Fault),
        (1..400u64).prop_map(|one_in| Happening::Fault(Fault::Corrupt { one_in })),
        (0..300u64).prop_map(|delay| Happening::Fault(Fault::Delay(Duration::from_millis(delay)))),
        prop::sample::select(orders.to_vec()).prop_map(Happening::Order),
        prop::sample::select(orders.to_vec()).prop_map(Happening::Order),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 128, rng_seed: RngSeed::Fixed(703), ..ProptestConfig::default() })]

    #[test]
    fn every_msu_arrives_once_and_in_order_or_the_link_fails(
        pcr: bool,
        seed: u64,
        lengths in vec(3..274usize, 1..300),
        exponent in -6.0..-3.3f64,
        delay in 0..280u64,
    ) {
        let mut pair = Pair::aligned(&setup(Rate::K64, pcr, seed));
        let sent = exchange(&mut pair, &lengths, 10f64.powf(exponent), Duration::from_millis(delay));
        for delivered in &pair.delivered {
            prop_assert!(sent.starts_with(delivered));
            prop_assert!(delivered.len() == sent.len() || !pair.is_in_service());
        }
    }

    #[test]
    fn skipping_fill_changes_nothing_whatever_happens(
        rate in prop::sample::select(Rate::ALL.to_vec()),
        pcr: bool,
        story in vec((happening(), 0..2usize, 0..900_000u64), 1..25),
    ) {
        let digest = |bit_by_bit| {
            let mut pair = Pair::aligned(&Setup { bit_by_bit, ..setup(rate, pcr, 7) });
            for (happening, side, pause) in story.clone() {
                match happening {
                    Happening::Fault(fault) => pair.network.apply(0, side, fault),
                    Happening::Order(order) => pair.order(side, order),
                }
                pair.wait(Duration::from_micros(pause));
            }
            trace::digest([pair.network.trace()])
        };
        prop_assert_eq!(digest(false), digest(true));
    }

    #[test]
    fn nothing_on_the_line_can_wedge_a_stack(
        pcr: bool,
        units in vec((vec(any::<u8>(), 0..12), any::<bool>()), 1..200),
    ) {
        let setup = setup(Rate::K64, pcr, 0);
        let mut pair = Pair::aligned(&setup);
        let station = pair.network.end(0, 0).clone();
        let end = |point| if point == 0 { station.clone() } else { End::Tester(Box::default()) };
        pair.network = Network::new(&setup, true, end);
        (0..100).for_each(|_| pair.order(0, Order::Transmit([1, 2, 3].into())));
        for (mut octets, framed) in units {
            let job = if framed {
                if let Some(length) = octets.len().checked_sub(3) {
                    octets[2] = length as u8;
                }
                hdlc::append_fcs(&mut octets);
                Job::Frame(octets.into())
            } else {
                let mut bits = ss7lab_wire::bits::Bits::ones(1);
                octets.into_iter().for_each(|octet| bits.push_octet(octet));
                Job::Bits(bits.into())
            };
            pair.network.act(0, 1, |end, _| if let End::Tester(tester) = end { tester.push(job, None, 0) });
        }
        pair.wait(Duration::from_secs(5));
        prop_assert_eq!(pair.network.end(0, 0).station().unwrap().terminal().state(), State::OutOfService);
    }
}
