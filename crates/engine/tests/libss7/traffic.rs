//! The test messages that libss7 is given to send.

use ss7lab_sim::topology::Topology;
use ss7lab_sim::value::Fields;
use ss7lab_wire::Octets;
use ss7lab_wire::mtp3::TestMessage;
use ss7lab_wire::time::{Duration, Time};

struct Flow {
    to: usize,
    next: Time,
    every: Duration,
    number: u32,
    left: u64,
    filler: usize,
}

#[derive(Default)]
pub(crate) struct Traffic(Vec<Flow>);

impl Traffic {
    /// For `send-msu`, `start-traffic` and `stop-traffic`.
    pub(crate) fn obey(&mut self, now: Time, order: &str, fields: &Fields, own: usize, topology: &Topology) {
        let (from, to) = (fields.set("from"), fields.set("to"));
        let is_usual =
            |point: usize| topology.flows.contains(&(own, point)) || order != "start-traffic" || from.and(to).is_some();
        let is_chosen = |&point: &usize| {
            point != own && from.is_none_or(|it| it.contains(&own)) && to.is_none_or(|it| it.contains(&point))
        };
        let (left, every) = match order {
            "send-msu" => (fields.number("count").unwrap_or(1), fields.duration("every").unwrap_or_default()),
            "start-traffic" => (u64::MAX, Duration::from_secs(1) / fields.number("rate").unwrap_or(32)),
            _ => (0, Duration::ZERO),
        };
        let filler = fields.number("len").unwrap_or(10).saturating_sub(10) as usize;
        for to in (0..topology.points.len()).filter(is_chosen).filter(|&point| is_usual(point)) {
            let old = self.0.iter().position(|flow| flow.to == to).map(|at| self.0.remove(at));
            // One `send-msu` adds to another.
            let owed = old.as_ref().filter(|_| order == "send-msu").map_or(0, |flow| flow.left);
            let number = old.map_or(0, |flow| flow.number);
            self.0.push(Flow { to, next: now, every, number, left: left + owed, filler });
        }
    }

    pub(crate) fn next_due(&self) -> Time {
        self.0.iter().filter(|flow| flow.left > 0).map(|flow| flow.next).fold(Time::NEVER, Time::min)
    }

    /// The destination, the SLS and the payload of a message that is due.
    pub(crate) fn poll(&mut self, now: Time) -> Option<(usize, u8, Octets)> {
        let flow = self.0.iter_mut().find(|flow| flow.left > 0 && flow.next <= now)?;
        let number = flow.number;
        (flow.left, flow.number, flow.next) = (flow.left - 1, number + 1, flow.next + flow.every);
        Some((flow.to, number as u8 % 16, TestMessage { number, filler: &vec![0; flow.filler] }.to_payload()))
    }
}
