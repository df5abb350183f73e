//! Two exchanges under random calls, blocking, resets and lost messages.

use std::collections::VecDeque;

use proptest::prelude::*;
use proptest::test_runner::{Config as Cases, RngAlgorithm, TestRng, TestRunner};
use ss7lab_stack::exchange::{Data, Heard, SpeechPath, TELEPHONES, number_of};
use ss7lab_stack::tup::{Blocking, Config, Order, Output, RepeatOrder, Request, Selection, State, UserPart};
use ss7lab_wire::time::{Duration, Time};
use ss7lab_wire::tup::{Cic, Message};

const CIRCUITS: u16 = 4;
const LATENCY: Duration = Duration::from_millis(20);

#[derive(Clone, Debug)]
enum Event {
    /// It may cross messages that are on their way.
    Subscriber(usize, Order),
    /// The staff are slower than the line: what is on its way arrives first.
    Staff(usize, Order),
    Path(Cic, bool),
    Wait(u64),
}

struct Pair {
    now: Time,
    ends: [UserPart; 2],
    path: SpeechPath,
    on_the_way: VecDeque<(Time, usize, Message)>,
    /// Whether each message to come is lost. When it runs out, none is.
    losses: VecDeque<bool>,
}

impl Pair {
    fn new(configs: [Config; 2], losses: Vec<bool>) -> Self {
        let mut ends = [0, 1].map(|side| UserPart::new(configs[usize::from(side)].clone(), side + 1, side == 1));
        ends.iter_mut().for_each(|end| end.handle_availability(true));
        Self { now: Time::START, ends, path: SpeechPath::default(), on_the_way: VecDeque::new(), losses: losses.into() }
    }

    fn order(&mut self, side: usize, order: Order) {
        self.ends[side].handle_order(self.now, order);
        self.flush();
    }

    fn flush(&mut self) {
        loop {
            for side in 0..2 {
                while let Some(output) = self.ends[side].poll_output() {
                    if let Output::Message(message) = output
                        && self.losses.pop_front() != Some(true)
                    {
                        self.on_the_way.push_back((self.now + LATENCY, 1 - side, message));
                    }
                }
                self.path.connect(side, self.ends[side].switchboard());
            }
            let changes = self.path.settle(self.now);
            if changes.is_empty() {
                return;
            }
            changes.into_iter().for_each(|(side, cic, tone)| self.ends[side].handle_check_tone(self.now, cic, tone));
        }
    }

    fn wait(&mut self, duration: Duration) {
        let end = self.now + duration;
        while self.now < end {
            let arrival = self.on_the_way.front().map_or(end, |(time, ..)| *time);
            self.now = self.ends.iter().map(UserPart::next_deadline).fold(arrival.min(end), Time::min);
            if self.on_the_way.front().is_some_and(|(time, ..)| *time <= self.now) {
                let (_, side, message) = self.on_the_way.pop_front().unwrap();
                self.ends[side].handle_transfer(self.now, message.cic.sls(), &message.payload());
            }
            self.ends.iter_mut().for_each(|end| end.handle_timeout(self.now));
            self.flush();
        }
    }

    fn play(&mut self, event: Event) {
        match event {
            Event::Subscriber(side, order) => self.order(side, order),
            Event::Staff(side, order) => {
                self.wait(LATENCY * 10);
                self.order(side, order);
            }
            Event::Path(cic, broken) => {
                self.path.set_broken(cic, broken);
                self.flush();
            }
            Event::Wait(millis) => self.wait(Duration::from_millis(millis)),
        }
    }

    /// Whether a call from `side` on the circuit gets as far as speech.
    fn call_works(&mut self, side: usize, cic: Cic) -> bool {
        let request = Request { digits: number_of(2 - side as u8, 0), cic: Some(cic), ..Request::default() };
        let mut works = false;
        for (at, order) in [(side, Order::Dial(0, request)), (1 - side, Order::Lift(0))] {
            self.order(at, order);
            self.wait(Duration::from_secs(1));
            works = self.path.can_converse(side, 0) && self.path.board(side).circuit_of(0) == Some(cic);
        }
        (0..2).for_each(|side| self.order(side, Order::HangUp(0)));
        self.wait(Duration::from_secs(1));
        works
    }
}

fn configs() -> impl Strategy<Value = [Config; 2]> {
    let selection =
        proptest::sample::select(&[Selection::OwnFirst, Selection::Lowest, Selection::Highest, Selection::InTurn][..]);
    let order = proptest::sample::select(&[RepeatOrder::AtOnce, RepeatOrder::First, RepeatOrder::AfterRelease][..]);
    proptest::array::uniform2((selection, order, any::<bool>()).prop_map(
        |(selection, repeat_order, blocks_after_call)| Config {
            circuits: CIRCUITS.into(),
            selection,
            repeat_order,
            blocks_after_call,
            ..Config::default()
        },
    ))
}

fn event() -> impl Strategy<Value = Event> {
    let cic = || (1..=CIRCUITS).prop_map(Cic);
    let group = || (1..CIRCUITS).prop_flat_map(|first| (Just(Cic(first)), 1..=(CIRCUITS - first) as u8));
    let digits = proptest::sample::select(&["001", "001", "002", "002", "0", "999", "500"][..]);
    let dial =
        (0..2usize, 0..TELEPHONES, digits, proptest::option::of(cic())).prop_map(|(side, telephone, rest, cic)| {
            let request = Request { digits: format!("{}{rest}", 2 - side), cic, ..Request::default() };
            Event::Subscriber(side, Order::Dial(telephone, request))
        });
    let handset = (0..TELEPHONES)
        .prop_flat_map(|it| prop_oneof![Just(Order::Lift(it)), Just(Order::HangUp(it)), Just(Order::HangUp(it))]);
    let staff = prop_oneof![
        (cic(), any::<bool>()).prop_map(|(cic, on)| Order::Block(cic, on)),
        (group(), proptest::sample::select(&Blocking::ALL[..]), any::<bool>())
            .prop_map(|((first, range), blocking, on)| Order::BlockGroup { first, range, blocking, on }),
        cic().prop_map(Order::Reset),
        group().prop_map(|(first, range)| Order::ResetGroup { first, range }),
        cic().prop_map(Order::TestContinuity),
        cic().prop_map(Order::Jam),
        (cic(), any::<bool>()).prop_map(|(cic, present)| Order::Pilot(cic, present)),
        any::<bool>().prop_map(|continuity_check| Order::Arrange(Data { continuity_check, ..Data::default() })),
    ];
    prop_oneof![
        6 => dial,
        8 => (0..2usize, handset).prop_map(|(side, order)| Event::Subscriber(side, order)),
        3 => (0..2usize, staff).prop_map(|(side, order)| Event::Staff(side, order)),
        1 => (cic(), any::<bool>()).prop_map(|(cic, broken)| Event::Path(cic, broken)),
        6 => prop_oneof![1..100u64, 1..3_000u64, 1..70_000u64].prop_map(Event::Wait),
    ]
}

#[test]
fn both_ends_agree_on_every_circuit_and_none_is_stuck() {
    let cases = Cases { cases: 2000, failure_persistence: None, ..Cases::default() };
    let mut runner = TestRunner::new_with_rng(cases, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let losses = proptest::collection::vec(proptest::bool::weighted(0.2), 0..300);
    let outcome =
        runner.run(&(configs(), proptest::collection::vec(event(), 0..120), losses), |(configs, events, losses)| {
            let mut pair = Pair::new(configs, losses);
            events.into_iter().for_each(|event| pair.play(event));

            pair.losses.clear();
            (1..=CIRCUITS).for_each(|cic| pair.play(Event::Path(Cic(cic), false)));
            (0..2 * TELEPHONES).for_each(|it| pair.order(it % 2, Order::HangUp(it / 2)));
            pair.wait(Duration::from_secs(15 * 60));

            for side in 0..2 {
                prop_assert_eq!(pair.ends[side].next_deadline(), Time::NEVER);
                prop_assert!((0..TELEPHONES).all(|telephone| pair.path.heard(side, telephone) == Heard::Nothing));
                for ((cic, near), (_, far)) in pair.ends[side].circuits().zip(pair.ends[1 - side].circuits()) {
                    prop_assert_eq!(
                        (near.state, near.local),
                        (State::Idle, far.remote),
                        "circuit {} of side {}",
                        cic,
                        side
                    );
                }
            }

            // Once the staff have lifted all their blocking, every circuit carries a call each way.
            for side in 0..2 {
                for blocking in Blocking::ALL {
                    let range = CIRCUITS as u8 - 1;
                    pair.play(Event::Staff(side, Order::BlockGroup { first: Cic(1), range, blocking, on: false }));
                }
            }
            pair.wait(Duration::from_secs(1));
            for (side, cic) in (1..=CIRCUITS).flat_map(|cic| [(0, Cic(cic)), (1, Cic(cic))]) {
                prop_assert!(pair.call_works(side, cic), "no call from side {} on circuit {}", side, cic);
            }
            Ok(())
        });
    outcome.unwrap();
}

proptest! {
    #[test]
    fn no_message_in_any_state_causes_a_panic(
        configs in configs(),
        steps in proptest::collection::vec(
            (event(), 0..6u8, 0..=255u8, proptest::collection::vec(0..40u8, 0..12)),
            0..60,
        ),
    ) {
        let mut pair = Pair::new(configs, Vec::new());
        for (event, cic, heading, body) in steps {
            pair.play(event);
            pair.ends[0].handle_transfer(pair.now, cic, &[&[0, heading], &body[..]].concat());
            pair.flush();
        }
        (0..2 * TELEPHONES).for_each(|it| pair.order(it % 2, Order::HangUp(it / 2)));
        pair.wait(Duration::from_secs(15 * 60));
        prop_assert!(pair.ends.iter().all(|end| (0..TELEPHONES).all(|telephone| end.call_of(telephone).is_none())));
    }
}
