//! The self-test with a loop plug: numbered units of many lengths must all come back as they left.

use std::collections::VecDeque;

use ss7lab_bridge::Signal;
use ss7lab_view::hardware;
use ss7lab_wire::Octets;
use ss7lab_wire::mtp2::{Body, Fsn, Sequence, SignalUnit};
use ss7lab_wire::time::{Duration, Time};

use super::Wires;

const UNITS: usize = 48;
/// The longest of them takes a little less.
const INTERVAL: Duration = Duration::from_millis(45);
const PATIENCE: Duration = Duration::from_millis(500);
/// Patterns that need inserted zeros, look like flags, or have no edges.
const FILLERS: [u8; 4] = [0xff, 0x7e, 0x00, 0x55];

pub(super) struct LoopTest {
    /// For each link, what has yet to come back, and when it left.
    awaited: Vec<VecDeque<(Time, Octets)>>,
    began: Option<Time>,
    sent: usize,
    returned: usize,
    slowest: Duration,
    result: Option<Result<(), String>>,
}

fn frame(link: usize, number: usize) -> Octets {
    let mut message = vec![0x08, link as u8, number as u8];
    message.resize(3 + number * 270 / (UNITS - 1), FILLERS[number % FILLERS.len()]);
    let sequence = Sequence { fsn: Fsn::new(number as u64), ..Sequence::INITIAL };
    SignalUnit { sequence, body: Body::Message(message.into()) }.to_frame().into()
}

impl LoopTest {
    pub fn new(links: usize) -> Self {
        Self {
            awaited: vec![VecDeque::new(); links],
            began: None,
            sent: 0,
            returned: 0,
            slowest: Duration::ZERO,
            result: None,
        }
    }

    pub fn advance(&mut self, now: Time, wires: &mut Wires<'_>) {
        if self.began.is_none() {
            (0..self.awaited.len()).for_each(|link| wires.send(now, link, Signal::Flags));
        }
        let next = *self.began.get_or_insert(now) + INTERVAL * (self.sent as u64 + 1);
        if self.result.is_some() || now < next {
        } else if self.sent < UNITS {
            for (link, awaited) in self.awaited.iter_mut().enumerate() {
                awaited.push_back((now + wires.lead, frame(link, self.sent)));
                wires.send(now, link, Signal::Unit(frame(link, self.sent)));
            }
            self.sent += 1;
        } else if let Some(link) = self.awaited.iter().position(|awaited| !awaited.is_empty()) {
            if self.awaited[link].back().is_some_and(|(left, _)| now > *left + PATIENCE) {
                let back = UNITS - self.awaited[link].len();
                self.result = Some(Err(format!(
                    "Only {back} of {UNITS} units came back on line {link}. Check the loop plug and the clock."
                )));
            }
        } else {
            self.result = Some(Ok(()));
        }
    }

    pub fn handle_signal(&mut self, now: Time, link: usize, signal: &Signal) {
        let (Some(awaited), Signal::Unit(frame)) = (self.awaited.get_mut(link), signal) else { return };
        if let Some((left, _)) = awaited.iter().position(|(_, sent)| sent == frame).and_then(|at| awaited.remove(at)) {
            (self.returned, self.slowest) = (self.returned + 1, self.slowest.max(now - left));
        }
    }

    pub fn handle_slip(&mut self, what: &str) {
        self.result.get_or_insert_with(|| Err(format!("The test was cut short: {what}.")));
    }

    pub fn result(&self) -> hardware::LoopTest {
        match &self.result {
            None => hardware::LoopTest::Running,
            Some(Err(why)) => hardware::LoopTest::Failed(why.clone()),
            Some(Ok(())) => hardware::LoopTest::Passed(format!(
                "All {} units came back intact, the slowest after {}.",
                self.returned,
                self.slowest.reading()
            )),
        }
    }
}
