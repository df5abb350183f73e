//! The wrapper by which a defect is planted round a point's M3UA.

use std::collections::VecDeque;

use ss7lab_stack::m3ua::{Event, Indication, Node, Request, Status};
use ss7lab_wire::Octets;
use ss7lab_wire::mtp3::{Message, PointCode};
use ss7lab_wire::time::Time;

use crate::defect::Filter;

/// Something on its way into or out of M3UA. An association is known by the number of its link.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum M3uaTransit {
    /// From an association.
    In { link: usize, stream: u16, octets: Octets },
    /// A change in one.
    Association { link: usize, event: Event },
    /// From the operator.
    Request { link: usize, request: Request },
    /// A user's message, from level 3.
    Transfer { link: usize, message: Message },
    /// From level 3: for the ASP on one link, or else for all.
    Destination { link: Option<usize>, destination: PointCode, status: Status },
    /// To an association.
    Out { link: usize, stream: u16, octets: Octets },
    /// To level 3 and the operator.
    Up(Indication),
}

/// Passes, changes or drops an [`M3uaTransit`], as a [`Flaw::Filter`](crate::defect::Flaw::Filter). It lies dormant
/// until the starting state is reached.
#[derive(Clone, Copy, Debug)]
pub struct M3uaFilter(pub fn(&mut M3uaTap<'_>, M3uaTransit) -> Option<M3uaTransit>);

impl Filter for M3uaFilter {
    fn layer(&self) -> &'static str {
        "m3ua"
    }
}

/// What a filter can see and do.
pub struct M3uaTap<'a> {
    /// It has yet to take an input that is passing, and has already made an output.
    pub node: &'a Node,
    pub now: Time,
    /// For the filter's own use.
    pub memory: &'a mut [u64; 4],
    injected: &'a mut VecDeque<M3uaTransit>,
}

impl M3uaTap<'_> {
    /// Adds an input or an output. It follows the present one, unfiltered.
    pub fn inject(&mut self, transit: M3uaTransit) {
        self.injected.push_back(transit);
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Planted {
    pub filter: Option<M3uaFilter>,
    memory: [u64; 4],
    pub injected: VecDeque<M3uaTransit>,
}

impl Planted {
    pub(super) fn pass(&mut self, transit: M3uaTransit, node: &Node, now: Time) -> Option<M3uaTransit> {
        let Self { filter: Some(M3uaFilter(filter)), memory, injected } = self else { return Some(transit) };
        filter(&mut M3uaTap { node, now, memory, injected }, transit)
    }
}
