//! The self-test with a loop plug: numbered units of many lengths must all come back as they left, and
//! short ones after them time the line.

use std::collections::VecDeque;

use ss7lab_bridge::{Alarm, Signal};
use ss7lab_view::hardware;
use ss7lab_wire::Octets;
use ss7lab_wire::mtp2::{Body, Fsn, Sequence, SignalUnit};
use ss7lab_wire::time::{Duration, Time};

use super::Wires;

const UNITS: usize = 48;
const PROBES: usize = 9;
/// What a probe itself takes on the line, with its flag.
const PROBE_TIME: Duration = Duration::from_micros(1125);
/// The longest of them takes a little less.
const INTERVAL: Duration = Duration::from_millis(45);
const PATIENCE: Duration = Duration::from_secs(1);
/// Patterns that need inserted zeros, look like flags, or have no edges.
const FILLERS: [u8; 4] = [0xff, 0x7e, 0x00, 0x55];

#[derive(Clone)]
struct Awaited {
    left: Time,
    frame: Octets,
    is_probe: bool,
}

pub(super) struct LoopTest {
    /// For each link, what has yet to come back.
    awaited: Vec<VecDeque<Awaited>>,
    began: Option<Time>,
    sent: usize,
    returned: usize,
    slowest: Duration,
    round_trips: Vec<Duration>,
    result: Option<Result<(), String>>,
}

fn frame(link: usize, number: usize) -> Octets {
    let mut message = vec![0x08, link as u8, number as u8];
    if number < UNITS {
        message.resize(3 + number * 270 / (UNITS - 1), FILLERS[number % FILLERS.len()]);
    }
    let sequence = Sequence { fsn: Fsn::new(number as u64), ..Sequence::INITIAL };
    SignalUnit { sequence, body: Body::Message(message.into()) }.to_frame().into()
}

impl LoopTest {
    /// All the links are tested at once, from the first [`Self::advance`].
    pub(super) fn new(links: usize) -> Self {
        Self {
            awaited: vec![VecDeque::new(); links],
            began: None,
            sent: 0,
            returned: 0,
            slowest: Duration::ZERO,
            round_trips: Vec::new(),
            result: None,
        }
    }

    /// Sends at most one unit on each link. Once all are sent, it judges what has come back.
    pub(super) fn advance(&mut self, now: Time, wires: &mut Wires<'_>) {
        if self.began.is_none() {
            (0..self.awaited.len()).for_each(|link| wires.send(now, link, Signal::Flags));
        }
        let next = *self.began.get_or_insert(now) + INTERVAL * (self.sent as u64 + 1);
        if self.result.is_some() || now < next {
        } else if self.sent < UNITS + PROBES {
            for (link, awaited) in self.awaited.iter_mut().enumerate() {
                let frame = frame(link, self.sent);
                wires.send(now, link, Signal::Unit(frame.clone()));
                awaited.push_back(Awaited { left: now + wires.lead, frame, is_probe: self.sent >= UNITS });
            }
            self.sent += 1;
        } else if let Some(link) = self.awaited.iter().position(|awaited| !awaited.is_empty()) {
            if self.awaited[link].back().is_some_and(|last| now > last.left + PATIENCE) {
                let what = match UNITS - self.awaited[link].iter().filter(|it| !it.is_probe).count() {
                    UNITS => "Not all of the units that time the line".into(),
                    back => format!("Only {back} of {UNITS} units"),
                };
                let alarms = Some(wires.monitor.alarms(link)).filter(|&raised| raised != 0).map(Alarm::names);
                let alarms = alarms.map_or(String::new(), |names| format!(", which is in alarm ({names})"));
                let advice = match wires.monitor.receiving(link) {
                    Signal::Fill(_) => "Other units are arriving, so it has equipment on it and not a loop plug.",
                    _ => "Check the loop plug and the clock.",
                };
                self.result = Some(Err(format!("{what} came back on line {link}{alarms}. {advice}")));
            }
        } else if let Some(link) = (0..self.awaited.len()).find(|&link| wires.monitor.alarms(link) != 0) {
            let names = Alarm::names(wires.monitor.alarms(link));
            let advice = "Check its framing and clock, give it a few seconds, and try again.";
            self.result = Some(Err(format!("The units came back, but line {link} is in alarm ({names}). {advice}")));
        } else {
            self.result = Some(Ok(()));
        }
    }

    /// Ignores whatever is not, octet for octet, a unit still awaited on that link.
    pub(super) fn handle_signal(&mut self, now: Time, link: usize, signal: &Signal) {
        let (Some(awaited), Signal::Unit(frame)) = (self.awaited.get_mut(link), signal) else { return };
        match awaited.iter().position(|sent| sent.frame == *frame).and_then(|at| awaited.remove(at)) {
            Some(Awaited { left, is_probe: true, .. }) => self.round_trips.push(now - left - PROBE_TIME),
            Some(Awaited { left, .. }) => {
                (self.returned, self.slowest) = (self.returned + 1, self.slowest.max(now - left))
            }
            None => {}
        }
    }

    /// One way, to the millisecond. It is the median's, so that one late probe does not count.
    pub(super) fn delay(&self) -> Option<Duration> {
        let mut round_trips = self.round_trips.clone();
        round_trips.sort_unstable();
        let median = *round_trips.get(round_trips.len() / 2).filter(|_| self.result == Some(Ok(())))?;
        let millisecond = Duration::from_millis(1);
        Some(millisecond * (median + millisecond).periods(millisecond * 2))
    }

    /// Fails the test, unless it already has a result.
    pub(super) fn handle_slip(&mut self, what: &str) {
        self.result.get_or_insert_with(|| Err(format!("The test was cut short: {what}.")));
    }

    pub(super) fn result(&self) -> hardware::LoopTest {
        match &self.result {
            None => hardware::LoopTest::Running,
            Some(Err(why)) => hardware::LoopTest::Failed(why.clone()),
            Some(Ok(())) => hardware::LoopTest::Passed(format!(
                "All {} units came back intact, the slowest after {}. The line's delay is {} each way.",
                self.returned,
                self.slowest.reading(),
                self.delay().unwrap_or_default()
            )),
        }
    }
}
