//! The test messages that stand in for level 3's, on a bench of one link.

use std::collections::BTreeMap;

use ss7lab_wire::Octets;
use ss7lab_wire::mtp3::{Label, Message, TestMessage, service};
use ss7lab_wire::time::{Duration, Time};

use crate::level::Param;
use crate::setup::Setup;
use crate::value::Fields;

/// Room for a routing label, a serial number and a filler length.
pub(crate) const DEFAULT_SIF: u64 = 10;
/// The most MSUs that `send-msu` may have waiting at one point.
const MOST_QUEUED: u64 = 100_000;

/// What is left of a `send-msu` command.
#[derive(Clone, Debug)]
struct Batch {
    point: usize,
    left: u64,
    sif: u64,
    every: Duration,
}

/// All that the two points have been told to send.
#[derive(Clone, Debug)]
pub(crate) struct Feed {
    /// By when each next sends, and then in the order in which they were given.
    batches: BTreeMap<(Time, usize), Batch>,
    batches_given: usize,
    /// For each point: the MSUs that its batches have yet to hand over.
    promised: [u64; 2],
    sources: [Source; 2],
}

impl Feed {
    pub(crate) fn new(setup: &Setup) -> Self {
        let code = |point: usize| setup.topology.points[point].code;
        let source = |point: usize| Source {
            ni: setup.players[point].config.mtp3.network_indicator as u8,
            label: Label { opc: code(point), dpc: code(1 - point), sls: 0 },
            serial: 0,
        };
        Self { batches: BTreeMap::new(), batches_given: 0, promised: [0; 2], sources: [0, 1].map(source) }
    }

    pub(crate) fn source(&mut self, point: usize) -> &mut Source {
        &mut self.sources[point]
    }

    /// Takes a `send-msu` for a point whose link has `waiting` messages unsent.
    pub(crate) fn add(&mut self, point: usize, arguments: &Fields, waiting: usize, now: Time) -> Result<(), String> {
        let left = arguments.number(Param::COUNT).unwrap_or(1);
        if waiting as u64 + self.promised[point] + left > MOST_QUEUED {
            return Err(format!("the MSUs waiting to be sent would pass the limit of {MOST_QUEUED}"));
        }
        self.promised[point] += left;
        self.batches_given += 1;
        let (sif, every) = (arguments.number("len").unwrap_or(DEFAULT_SIF), arguments.duration("every"));
        self.batches.insert((now, self.batches_given), Batch { point, left, sif, every: every.unwrap_or_default() });
        Ok(())
    }

    pub(crate) fn next_due(&self) -> Time {
        self.batches.keys().next().map_or(Time::NEVER, |&(next, _)| next)
    }

    /// The next message that is due, with its sender.
    pub(crate) fn poll(&mut self, now: Time) -> Option<(usize, Octets)> {
        let ((next, number), batch) = self.batches.first_entry().filter(|first| first.key().0 <= now)?.remove_entry();
        let (point, message) = (batch.point, self.sources[batch.point].next(batch.sif));
        self.promised[point] -= 1;
        if batch.left > 1 {
            self.batches.insert((next + batch.every, number), Batch { left: batch.left - 1, ..batch });
        }
        Some((point, message))
    }
}

/// One point's messages of the MTP testing user part.
#[derive(Clone, Debug)]
pub(crate) struct Source {
    ni: u8,
    label: Label,
    serial: u32,
}

impl Source {
    /// The next, cut or filled to length.
    pub(crate) fn next(&mut self, sif: u64) -> Octets {
        let filler = &vec![0; sif.saturating_sub(DEFAULT_SIF) as usize];
        let payload = TestMessage { number: self.serial, filler }.to_payload();
        let mut message =
            Message { ni: self.ni, si: service::TESTING, label: self.label, payload }.to_octets().to_vec();
        message.resize(sif as usize + 1, 0);
        self.serial += 1;
        message.into()
    }
}
