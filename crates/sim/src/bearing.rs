//! How a decision bears on a reading. Each protocol says so of its own, and [`crate::cause`] asks them.

use ss7lab_wire::mtp3::PointCode;

use crate::bench::Subject;
use crate::topology::Topology;

/// What a decision did to a reading.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Bearing {
    /// It gives the reading its value.
    Sets,
    /// The same at the far end, for a reading that takes two.
    SetsAfar,
    /// It leaves the value as it was, where it might have changed.
    Hinders,
    /// It spoils a total, whatever happens afterwards.
    Harms,
}

/// The reading whose value is to be accounted for.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Inquiry<'a> {
    pub subject: Subject,
    pub reading: &'a str,
    pub topology: &'a Topology,
}

impl Inquiry<'_> {
    /// Whether the reading is of this point, or of one of its links or destinations.
    pub fn is_at(self, point: usize) -> bool {
        self.subject.point() == Some(point)
    }

    /// False only where the reading is of one link, and `link` is another.
    pub fn is_on(self, link: Option<usize>) -> bool {
        !matches!(self.subject, Subject::Link(_, own) if link.is_some_and(|it| it != own))
    }

    /// The destination, for a reading of a pair of points.
    pub fn far(self) -> Option<PointCode> {
        if let Subject::Pair(_, to) = self.subject { Some(self.topology.points[to].code) } else { None }
    }

    /// These other readings of the same subject.
    pub fn beside(self, readings: &[&'static str]) -> Vec<(Subject, &'static str)> {
        readings.iter().map(|&reading| (self.subject, reading)).collect()
    }

    /// This reading of every point.
    pub fn everywhere(self, reading: &'static str) -> Vec<(Subject, &'static str)> {
        (0..self.topology.points.len()).map(|point| (Subject::Point(point), reading)).collect()
    }
}

/// Whether the reading is a measurement in one of these tables of Q.791.
pub(crate) fn is_in_table(reading: &str, tables: &[&str]) -> bool {
    reading.split_once('.').is_some_and(|(table, _)| tables.contains(&table))
}
