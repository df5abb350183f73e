//! Two ends of an M2PA link, given orders at random while their messages cross.

use std::collections::VecDeque;

use ss7lab_stack::m2pa::{Config, Output, Recovery, Terminal};
use ss7lab_stack::mtp2::{Indication, Order, State};
use ss7lab_wire::Octets;
use ss7lab_wire::sigtran::Parcel;
use ss7lab_wire::sigtran::m2pa::{DATA_STREAM, Message};
use ss7lab_wire::time::{Duration, Time};

const TICK: Duration = Duration::from_millis(5);
const SEEDS: u64 = 200;

struct End {
    terminal: Terminal,
    /// What is on its way from this end, stream by stream, each with when it arrives.
    streams: [VecDeque<(Time, Message)>; 2],
    given: u32,
    delivered: Vec<u32>,
}

struct Link {
    ends: [End; 2],
    now: Time,
    random: fastrand::Rng,
}

fn serial(octets: &Octets) -> u32 {
    u32::from_be_bytes(octets[..].try_into().unwrap())
}

impl Link {
    /// Each end makes its own choices, and starts in its own time.
    fn aligned(seed: u64, flush_after: Duration) -> Self {
        let mut random = fastrand::Rng::with_seed(seed);
        let proving = random.bool();
        let end = |_| {
            let mut config = Config::default();
            (config.proving, config.flush_after, config.t6) = (proving, flush_after, Duration::from_secs(60));
            (config.t4n, config.n1) = (Duration::from_millis(random.u64(200..400)), random.u64(4..40));
            (config.repeat, config.ack_delay) = (TICK * 7 * random.u64(..2), TICK * random.u64(..3));
            (config.remember_alignment, config.accept_when_busy) = (random.bool(), random.bool());
            config.send_in_outage = random.bool();
            let mut terminal = Terminal::new(config);
            terminal.handle_order(Time::START, Order::PowerOn);
            terminal.handle_parcel(Time::START, Parcel::Up);
            End { terminal, streams: Default::default(), given: 0, delivered: Vec::new() }
        };
        let mut link = Self { ends: [0, 1].map(end), now: Time::START, random };
        for side in 0..2 {
            link.order(side, Order::Start);
            (0..link.random.u8(..20)).for_each(|_| link.tick());
        }
        link.run(Duration::from_secs(1));
        assert_eq!(link.states(), [State::InService; 2], "seed {seed}");
        link
    }

    fn states(&self) -> [State; 2] {
        [0, 1].map(|side| self.ends[side].terminal.state())
    }

    fn order(&mut self, side: usize, order: Order) {
        self.ends[side].terminal.handle_order(self.now, order);
    }

    fn give(&mut self, side: usize) {
        self.order(side, Order::Transmit(self.ends[side].given.to_be_bytes().into()));
        self.ends[side].given += 1;
    }

    /// Each stream keeps its own order, as in SCTP, and may overtake the other.
    fn tick(&mut self) {
        self.now += TICK;
        let now = self.now;
        for side in 0..2 {
            let [near, far] = self.ends.get_disjoint_mut([side, 1 - side]).unwrap();
            near.terminal.handle_timeout(now);
            let data = near.terminal.poll_transmit(now).map(|message| Output::Status(DATA_STREAM, message));
            for output in std::iter::from_fn(|| near.terminal.poll_output()).chain(data) {
                match output {
                    Output::Status(stream, message) => {
                        near.streams[usize::from(stream)].push_back((now + TICK * self.random.u64(..8), message));
                    }
                    Output::Indication(Indication::Message(octets)) => near.delivered.push(serial(&octets)),
                    _ => {}
                }
            }
            for (stream, queue) in (0..).zip(&mut near.streams) {
                for (_, message) in queue.drain(..queue.iter().take_while(|(due, _)| *due <= now).count()) {
                    far.terminal.handle_parcel(now, Parcel::Message { stream, octets: &message.to_octets() });
                }
            }
        }
    }

    fn run(&mut self, time: Duration) {
        (0..time.periods(TICK)).for_each(|_| self.tick());
    }

    /// Outages and congestion come and go at both ends, often within one round trip.
    fn disturb(&mut self, may_flush: bool) {
        for _ in 0..400 {
            let side = self.random.usize(..2);
            match self.random.u8(..40) {
                0 => self.order(side, Order::SetLocalOutage),
                1..=4 => self.order(side, Order::ClearLocalOutage),
                5 => self.order(side, Order::Congest),
                6..=9 => self.order(side, Order::Decongest),
                10 if may_flush => self.ends[side].terminal.handle_recovery(self.now, Recovery::Flush),
                11..=30 => self.give(side),
                _ => {}
            }
            self.tick();
        }
    }

    fn calm(&mut self) {
        for side in 0..2 {
            self.order(side, Order::ClearLocalOutage);
            self.order(side, Order::Decongest);
        }
        self.run(Duration::from_secs(4));
    }
}

const NEVER: Duration = Duration::from_secs(3600);

#[test]
fn with_no_flush_every_message_arrives_once_and_in_order() {
    for seed in 0..SEEDS {
        let mut link = Link::aligned(seed, NEVER);
        link.disturb(false);
        link.calm();
        assert_eq!(link.states(), [State::InService; 2], "seed {seed}");
        for side in 0..2 {
            assert_eq!(link.ends[1 - side].delivered, Vec::from_iter(0..link.ends[side].given), "seed {seed}");
        }
    }
}

#[test]
fn a_flush_loses_only_old_messages_and_the_numbering_recovers() {
    let mut lost = 0;
    for seed in 0..SEEDS {
        let mut link = Link::aligned(seed, TICK * 30);
        link.disturb(true);
        link.calm();
        (0..2).for_each(|side| link.give(side));
        link.run(Duration::from_secs(3));
        assert_eq!(link.states(), [State::InService; 2], "seed {seed}");
        for (side, End { delivered, .. }) in link.ends.iter().enumerate() {
            let given = link.ends[1 - side].given;
            assert!(delivered.is_sorted_by(|one, next| one < next), "seed {seed}: {delivered:?}");
            assert_eq!(delivered.last(), Some(&(given - 1)), "seed {seed}");
            lost += given as usize - delivered.len();
        }
    }
    assert!(lost > 0, "nothing was flushed");
}

#[test]
fn retrieval_gives_back_just_what_the_far_end_has_not_delivered() {
    for seed in 0..SEEDS {
        let mut link = Link::aligned(seed, NEVER);
        link.disturb(false);
        for end in &mut link.ends {
            end.streams = Default::default();
            end.terminal.handle_parcel(link.now, Parcel::Lost("the path is broken"));
            while let Some(output) = end.terminal.poll_output() {
                if let Output::Indication(Indication::Message(octets)) = output {
                    end.delivered.push(serial(&octets));
                }
            }
        }
        assert_eq!(link.states(), [State::OutOfService; 2]);
        for side in 0..2 {
            let [near, far] = link.ends.get_disjoint_mut([side, 1 - side]).unwrap();
            assert_eq!(near.terminal.clone().retrieve(Some(near.terminal.fsn().plus(1))).unaccepted, None);
            let retrieved = near.terminal.retrieve(Some(far.terminal.accepted()));
            let again = retrieved.unaccepted.unwrap().into_iter().chain(retrieved.never_sent);
            far.delivered.extend(again.map(|octets| serial(&octets)));
            assert_eq!(far.delivered, Vec::from_iter(0..near.given), "seed {seed}");
        }
    }
}
