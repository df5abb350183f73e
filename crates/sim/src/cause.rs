//! Looks back through a trace for what gave a reading its value.

use ss7lab_stack::explain::Reason;
use ss7lab_stack::mtp3::Reason::{TestAnswered, TestPassed, Testing};
use ss7lab_stack::timer::TimerChange;
use ss7lab_view::Why;
use ss7lab_wire::time::{self, Time};

use crate::bearing::{Bearing, Inquiry};
use crate::bench::Subject;
use crate::registry::PROTOCOLS;
use crate::topology::Topology;
use crate::trace::{Entry, Event};
use crate::{level2, level3, m2pa};

/// A run so far, to be searched.
pub struct History<'a> {
    pub entries: &'a [Entry],
    pub topology: &'a Topology,
    /// Where the ladder's clock starts.
    pub origin: Time,
}

/// Other readings that help to account for this one.
pub fn companions(subject: Subject, reading: &str, topology: &Topology) -> Vec<(Subject, &'static str)> {
    let inquiry = Inquiry { subject, reading, topology };
    let above = PROTOCOLS.iter().map(|protocol| protocol.companions(inquiry));
    above.chain([level3::companions(inquiry)]).find(|readings| !readings.is_empty()).unwrap_or_default()
}

fn bearing(inquiry: Inquiry<'_>, event: &Event) -> Option<Bearing> {
    match event {
        Event::Timer { point, link, timer, instance, .. } if inquiry.is_at(*point) && inquiry.is_on(*link) => {
            level3::timer_bearing(inquiry, timer, *instance)
        }
        Event::Reason { point, link, reason, .. } => match reason {
            Reason::Mtp2(reason) => {
                level2::bearing(inquiry, reason).filter(|_| inquiry.is_at(*point) && inquiry.is_on(*link))
            }
            Reason::Mtp3(reason) => level3::bearing(inquiry, *point, reason),
            _ => match reason.downcast() {
                Some(reason) => {
                    m2pa::bearing(inquiry, reason).filter(|_| inquiry.is_at(*point) && inquiry.is_on(*link))
                }
                None => PROTOCOLS.iter().find_map(|protocol| protocol.bearing(inquiry, *point, reason)),
            },
        },
        _ => None,
    }
}

impl History<'_> {
    /// The entries of the latest decision that set the reading, and of the latest mishap that bears on it.
    pub fn leading_to(&self, subject: Subject, reading: &str) -> Vec<usize> {
        let inquiry = Inquiry { subject, reading, topology: self.topology };
        let latest = |wanted| self.entries.iter().rposition(|it| bearing(inquiry, &it.event) == Some(wanted));
        let set = latest(Bearing::Sets);
        let hindered = latest(Bearing::Hinders).filter(|&entry| set.is_none_or(|set| entry > set));
        let harmed = latest(Bearing::Harms).filter(|&entry| self.entries[entry].time >= self.origin);
        [set, hindered, harmed, latest(Bearing::SetsAfar)].into_iter().flatten().collect()
    }

    /// What a point last decided at the highest layer that has decided anything.
    pub fn last_decision(&self, point: usize) -> Option<Why> {
        let decisions = self.entries.iter().enumerate().filter_map(|(at, entry)| match &entry.event {
            // Link tests go on whatever else happens.
            Event::Reason {
                reason: Reason::Mtp3(Testing { periodic: true, .. } | TestAnswered { .. } | TestPassed { .. }),
                ..
            } => None,
            Event::Reason { point: own, reason, .. } if *own == point => Some((reason.layer(), at)),
            _ => None,
        });
        let why = self.tell(decisions.max()?.1)?;
        let name = &self.topology.points[point].name;
        Some(Why { sentence: format!("{name}'s last decision. {}", why.sentence), ..why })
    }

    /// A decision or a timer's change in words, with its time.
    pub fn tell(&self, entry: usize) -> Option<Why> {
        let Entry { time, event } = self.entries.get(entry)?;
        let explain = |point: usize, reason: &Reason| reason.explain(&self.topology.names_at(point));
        let (sentence, clause) = match event {
            Event::Reason { point, reason, .. } => {
                let explanation = explain(*point, reason);
                (explanation.sentence, explanation.clause)
            }
            Event::Timer { point, timer, change, .. } => {
                let (me, name) = (&self.topology.points[*point].name, timer.name);
                let what = match change {
                    TimerChange::Started => format!("{me} starts {name}."),
                    TimerChange::Stopped => format!("{me} stops {name}."),
                    TimerChange::Expired => format!("{name} expires at {me}."),
                };
                match self.reason_beside(entry, *point, timer.layer).map(|reason| explain(*point, reason)) {
                    Some(explanation) => (format!("{what} {}", explanation.sentence), explanation.clause),
                    None => (what, ""),
                }
            }
            _ => return None,
        };
        let when = match *time < self.origin {
            true => "On the way to the starting state".into(),
            false => format!("At {}", time::reading(time.seconds_since(self.origin))),
        };
        Some(Why { sentence: format!("{when}: {sentence}"), clause: clause.into() })
    }

    /// The nearest decision that the point's layer made in the same instant.
    fn reason_beside(&self, entry: usize, point: usize, layer: u8) -> Option<&Reason> {
        const REACH: usize = 16;
        let near = (1..=REACH).flat_map(|away| [entry.checked_sub(away), Some(entry + away)]).flatten();
        near.filter_map(|at| self.entries.get(at)).find_map(|it| match &it.event {
            Event::Reason { point: own, reason, .. }
                if (it.time, *own, reason.layer()) == (self.entries[entry].time, point, layer) =>
            {
                Some(reason)
            }
            _ => None,
        })
    }
}
