//! What each link carries now, and the latest changes.

use std::collections::VecDeque;

use ss7lab_bridge::{Alarm, Signal, Status};
use ss7lab_sim::level::Level;
use ss7lab_sim::level3::Level3;
use ss7lab_sim::topology::Topology;
use ss7lab_view::Tone;
use ss7lab_view::hardware::{Change, Link};
use ss7lab_wire::hex;
use ss7lab_wire::time::Time;

const CHANGES_KEPT: usize = 100;

#[derive(Clone, Default)]
struct Watched {
    /// Received, and sent.
    lasting: [Signal; 2],
    last: [Signal; 2],
    status: Option<Status>,
}

#[derive(Default)]
pub(super) struct Monitor {
    opened: Time,
    links: Vec<Watched>,
    changes: VecDeque<(Time, usize, bool, Signal)>,
}

impl Monitor {
    pub fn open(&mut self, links: usize, now: Time) {
        if self.links.is_empty() {
            (self.opened, self.links) = (now, vec![Watched::default(); links]);
        }
    }

    pub fn set_status(&mut self, link: usize, status: Status) {
        self.links.get_mut(link).into_iter().for_each(|link| link.status = Some(status));
    }

    /// Returns whether it is a change.
    pub fn note(&mut self, time: Time, link: usize, is_sent: bool, signal: &Signal) -> bool {
        let (Some(watched), way) = (self.links.get_mut(link), usize::from(is_sent)) else { return false };
        if std::mem::replace(&mut watched.lasting[way], signal.sequel()) == *signal {
            return false;
        }
        // Fill that only goes on with the unit before it is not worth a row.
        if signal.frame().is_none() || !matches!(signal, Signal::Fill(_)) || watched.last[way].frame() != signal.frame()
        {
            let at = self.changes.partition_point(|(other, ..)| *other > time);
            self.changes.insert(at, (time, link, is_sent, signal.clone()));
            self.changes.truncate(CHANGES_KEPT);
        }
        watched.last[way] = signal.clone();
        true
    }

    pub fn receiving(&self, link: usize) -> Signal {
        self.links.get(link).map(|link| link.lasting[0].clone()).unwrap_or_default()
    }

    /// Up to the last that the line reports on.
    pub fn links(&self) -> Vec<Link> {
        let link = |Watched { last: [received, sent], status, .. }: &Watched| {
            let status = status.unwrap_or_default();
            Link {
                sending: describe(sent).0,
                receiving: describe(received).0,
                alarms: Alarm::ALL
                    .iter()
                    .filter(|it| status.alarms & it.bit(true) != 0)
                    .map(|it| it.name().into())
                    .collect(),
                sent: status.sent,
                received: status.received,
                damaged: status.damaged,
                line_errors: status.line_errors,
            }
        };
        self.links
            .iter()
            .take(self.links.iter().rposition(|link| link.status.is_some()).unwrap_or(0) + 1)
            .map(link)
            .collect()
    }

    pub fn changes(&self) -> Vec<Change> {
        let change = |(time, link, is_sent, signal): &(Time, usize, bool, Signal)| {
            let ((label, detail, tone), seconds) = (describe(signal), time.seconds_since(self.opened));
            let octets = signal.frame().map(|frame| hex::spaced(frame)).unwrap_or_default();
            Change { seconds, link: *link, is_sent: *is_sent, label, detail, tone, octets }
        };
        self.changes.iter().map(change).collect()
    }
}

fn describe(signal: &Signal) -> (String, String, Tone) {
    match signal {
        Signal::Ones => ("ones".into(), String::new(), Tone::Warning),
        Signal::Flags => ("flags".into(), String::new(), Tone::Fill),
        Signal::Bits(_) => ("stray bits".into(), String::new(), Tone::Damaged),
        Signal::Fill(frame) | Signal::Unit(frame) => {
            // With itself as the unit before, nothing in it is remarked on as a change.
            let sketch = Level3.sketch(frame, Some(frame), &Topology::default());
            (sketch.label, sketch.detail, sketch.tone)
        }
    }
}
