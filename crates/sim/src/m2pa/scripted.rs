//! A scripted end of an association. It shares no state machine with the M2PA that it tests.

use std::collections::VecDeque;

use ss7lab_wire::Octets;
use ss7lab_wire::field::Layout;
use ss7lab_wire::sigtran::Parcel;
use ss7lab_wire::sigtran::m2pa::{Body, DATA_STREAM, Fsn, Kind, Message, STATUS};
use ss7lab_wire::time::{Duration, Time};

use super::vocabulary::CHANGES;
use crate::level2::feed::{DEFAULT_SIF, Source};
use crate::value::Fields;

/// RFC 4165 §4.1.3 has a proving status repeated, and no other.
const PROVING_INTERVAL: Duration = Duration::from_secs(1);
/// The first that RFC 4165 §2.3.2 does not define.
const UNKNOWN_STATUS: u64 = 10;

/// What one script line asks for.
#[derive(Clone, Debug)]
pub(super) struct Job {
    pub message: &'static str,
    pub fields: Fields,
    /// From `once` or `xN`: nothing that the job sets outlasts it.
    pub count: Option<u64>,
    pub ticket: usize,
}

/// Sends what it is told, once it has an association.
#[derive(Clone, Debug)]
pub(super) struct ScriptedEnd {
    is_up: bool,
    /// Each with the copies sent so far.
    queue: VecDeque<(Job, u64)>,
    pub fsn: Fsn,
    pub bsn: Fsn,
    /// The FSN of the last data that has come.
    received: Fsn,
    /// The last message that it sent with no count.
    pub last: Option<Kind>,
    /// A PR has passed, either way, and it has not sent RDY since.
    owes_ready: bool,
    /// The proving status that it repeats, and when it next does.
    proving: Option<(Time, Octets)>,
    pub auto_ack: bool,
}

impl Default for ScriptedEnd {
    fn default() -> Self {
        Self {
            is_up: false,
            queue: VecDeque::new(),
            fsn: Fsn::INITIAL,
            bsn: Fsn::INITIAL,
            received: Fsn::INITIAL,
            last: None,
            owes_ready: false,
            proving: None,
            auto_ack: false,
        }
    }
}

impl ScriptedEnd {
    pub(super) fn push(&mut self, job: Job) {
        self.queue.push_back((job, 0));
    }

    /// When [`Self::poll_transmit`] will have something, if no line or parcel comes first.
    pub(super) fn next_due(&self) -> Time {
        self.proving.as_ref().map_or(Time::NEVER, |(time, _)| *time)
    }

    pub(super) fn handle_parcel(&mut self, parcel: Parcel<'_>) {
        match parcel {
            Parcel::Message { octets, .. } => match Message::parse(octets).map(|it| (it.kind(), it.fsn)) {
                Ok((Kind::Data, fsn)) => self.received = fsn,
                Ok((Kind::ProcessorRecovered, _)) => self.owes_ready = true,
                _ => {}
            },
            _ => (self.is_up, self.proving) = (!parcel.is_ending(), None),
        }
    }

    /// The frame of the next parcel to post. The last copy of a job has its ticket.
    pub(super) fn poll_transmit(&mut self, now: Time, source: &mut Source) -> Option<(Octets, Option<usize>)> {
        if !self.is_up {
            return None;
        }
        if let Some((job, sent)) = self.queue.pop_front() {
            let (frame, is_last) = (self.frame_of(&job, now, source), sent + 1 >= job.count.unwrap_or(1));
            let ticket = is_last.then_some(job.ticket);
            if !is_last {
                self.queue.push_front((job, sent + 1));
            }
            return Some((frame, ticket));
        }
        if self.auto_ack && self.bsn != self.received {
            self.bsn = self.received;
            let message = Message { bsn: self.bsn, fsn: self.fsn, body: Body::of(Kind::Acknowledgement) };
            return Some((Parcel::Message { stream: DATA_STREAM, octets: &message.to_octets() }.to_frame(), None));
        }
        let (time, frame) = self.proving.as_mut().filter(|(time, _)| *time <= now)?;
        *time = now + PROVING_INTERVAL;
        Some((frame.clone(), None))
    }

    fn frame_of(&mut self, job: &Job, now: Time, source: &mut Source) -> Octets {
        let (fields, is_lasting) = (&job.fields, job.count.is_none());
        let parcel = |usual: u16, octets: &[u8]| {
            Parcel::Message { stream: fields.number("stream").map_or(usual, |it| it as u16), octets }.to_frame()
        };
        if let Some((_, change, _)) = CHANGES.iter().find(|(name, ..)| *name == job.message) {
            (self.is_up, self.proving) = (false, None);
            return change.to_frame();
        }
        if let Some(octets) = fields.octets("octets") {
            return parcel(DATA_STREAM, octets);
        }
        let Some(kind) = Kind::all().find(|kind| kind.name() == job.message) else {
            let given = |it: &Layout| fields.number(it.name).or((*it == STATUS).then_some(UNKNOWN_STATUS));
            let message = self.number(Body::of(Kind::OutOfService), fields, false, false);
            return parcel(Kind::OutOfService.stream(), &message.to_octets_with(given));
        };
        let ends_outage = kind == Kind::Ready && self.owes_ready;
        let octets = match kind {
            Kind::Data => source.next(fields.number("len").unwrap_or(DEFAULT_SIF)),
            _ => (0..fields.number("filler").unwrap_or(0)).map(|at| at as u8).collect(),
        };
        let acknowledges = ends_outage || matches!(kind, Kind::Acknowledgement | Kind::ProcessorRecovered);
        let message = self.number(Body { kind, octets }, fields, acknowledges, is_lasting);
        let stream = if ends_outage { DATA_STREAM } else { kind.stream() };
        let frame = parcel(stream, &message.to_octets_with(|it| fields.number(it.name)));
        if is_lasting {
            self.owes_ready = kind == Kind::ProcessorRecovered || self.owes_ready && !ends_outage;
            self.proving = kind.is_proving().then(|| (now + PROVING_INTERVAL, frame.clone()));
            self.last = Some(kind);
        }
        frame
    }

    fn number(&mut self, body: Body, fields: &Fields, acknowledges: bool, is_lasting: bool) -> Message {
        let is_aligning = body.kind == Kind::Alignment || body.kind.is_proving();
        if is_lasting && is_aligning && self.last == Some(Kind::OutOfService) {
            (self.fsn, self.bsn, self.received, self.owes_ready) = (Fsn::INITIAL, Fsn::INITIAL, Fsn::INITIAL, false);
        }
        let ([bsn, fsn], is_data) = (["bsn", "fsn"].map(|it| fields.number(it).map(Fsn::new)), body.kind == Kind::Data);
        let message = Message {
            bsn: bsn.unwrap_or(if acknowledges { self.received } else { self.bsn }),
            fsn: fsn.unwrap_or(self.fsn.plus(is_data.into())),
            body,
        };
        // A stray message during alignment belongs to no sequence, and uses up no number.
        let is_stray = |last: Kind| matches!(last, Kind::OutOfService | Kind::Alignment) || last.is_proving();
        if is_lasting {
            (self.bsn, self.fsn) = (message.bsn, message.fsn);
        } else if is_data && fsn.is_none() && !self.last.is_none_or(is_stray) {
            self.fsn = message.fsn;
        }
        // What an outage has made it refuse, the far end will number anew.
        if is_lasting && acknowledges && message.kind() != Kind::Acknowledgement {
            self.received = message.bsn;
        }
        message
    }
}
