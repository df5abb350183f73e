//! M3UA beneath level 3.
//!
//! To level 3, an association is an [adapted](ss7lab_stack::mtp3::Point::adapt) link. A point's [`m3ua::Node`] lies
//! between the two, so user parts, routing and measurements are the same whatever carries a link.

mod filter;
mod hooks;
mod interworking;
mod links;
mod panel;
mod passage;

use std::collections::{BTreeMap, VecDeque};

use ss7lab_stack::m3ua::{self, Peer, Role, Status};
use ss7lab_stack::mtp2::Order;
use ss7lab_stack::mtp3;
use ss7lab_stack::site::Carrier;
use ss7lab_wire::Octets;
use ss7lab_wire::mtp3::PointCode;
use ss7lab_wire::time::Time;

use filter::Planted;
pub use filter::{M3uaFilter, M3uaTap, M3uaTransit};
pub(crate) use hooks::Sight;

use crate::setup::Setup;

/// What level 3 has given its M3UA links, which they take once it has returned.
#[derive(Clone, Debug, Default)]
pub(super) struct Descent {
    links: Vec<usize>,
    waiting: VecDeque<(usize, Given)>,
}

#[derive(Clone, Debug)]
pub(super) enum Given {
    Order(Order),
    /// An SIO and a SIF, with a ticket.
    Message(Octets, Option<usize>),
}

impl Descent {
    pub(super) fn new(setup: &Setup, point: usize) -> Self {
        let links = setup.links_at(point).filter(|&link| setup.carrier(link) == Carrier::M3ua).collect();
        Self { links, waiting: VecDeque::new() }
    }

    pub(super) fn links(&self) -> &[usize] {
        &self.links
    }

    /// Gives it back if the link is of another kind.
    pub(super) fn offer(&mut self, link: usize, given: Given) -> Option<Given> {
        if !self.links.contains(&link) {
            return Some(given);
        }
        self.waiting.push_back((link, given));
        None
    }
}

/// A point's end of an association.
#[derive(Clone, Debug)]
struct End {
    side: usize,
    role: Role,
    /// Level 3 has started the link, and has not stopped it since.
    is_wanted: bool,
    /// When to open again, after an association has ended.
    reopens_at: Time,
}

/// A point's M3UA, with all that joins it to the bench.
#[derive(Clone, Debug)]
pub(super) struct Adaptation {
    node: m3ua::Node,
    ends: BTreeMap<usize, End>,
    /// Inputs with the time at which each is due, in that order, and the trace entry that brought it.
    inputs: VecDeque<(Time, M3uaTransit, Option<usize>)>,
    /// For the DATA that the transfer in hand makes.
    ticket: Option<usize>,
    planted: Planted,
}

impl Adaptation {
    /// Adapts `links` at level 3. `None` with no links, and at a device.
    pub(super) fn new(setup: &Setup, point: usize, links: &[usize], mtp3: &mut mtp3::Point) -> Option<Box<Self>> {
        let (own, mut ends, mut peers) = (&setup.players[point].config, BTreeMap::new(), Vec::new());
        for &link in links {
            let side = setup.topology.links[link].side_of(point)?;
            let far = setup.topology.links[link].ends[1 - side];
            let (code, theirs) = (setup.topology.points[far].code, &setup.players[far].told);
            let role = Role::between(&own.m3ua, own.mtp3.stp, &theirs.m3ua, theirs.mtp3.stp);
            mtp3.adapt(code, role == Role::Ipsp);
            ends.insert(link, End { side, role, is_wanted: false, reopens_at: Time::NEVER });
            peers.push(Peer::new(link, role, code, theirs.m3ua.clone()));
        }
        if links.is_empty() || setup.is_device(point) {
            return None;
        }
        let node = m3ua::Node::new(mtp3.code(), own.m3ua.clone(), peers);
        let mut adaptation = Self { node, ends, inputs: VecDeque::new(), ticket: None, planted: Planted::default() };
        for destination in mtp3.destinations() {
            adaptation.learn(mtp3, Time::START, (destination, Status::Unavailable));
        }
        Some(adaptation.into())
    }

    pub(super) fn next_deadline(&self) -> Time {
        let input = self.inputs.front().map_or(Time::NEVER, |(due, ..)| *due);
        self.ends.values().map(|end| end.reopens_at).fold(self.node.next_deadline().min(input), Time::min)
    }

    pub(super) fn plant(&mut self, filter: M3uaFilter) {
        self.planted.filter = Some(filter);
    }

    /// At a gateway, passes on what level 3 has told the user parts.
    pub(super) fn handle_primitive(&mut self, mtp3: &mtp3::Point, now: Time, primitive: &mtp3::Primitive) {
        interworking::news(primitive).into_iter().for_each(|news| self.learn(mtp3, now, news));
    }

    /// Of its own application servers, M3UA knows best.
    fn learn(&mut self, mtp3: &mtp3::Point, now: Time, (destination, status): (PointCode, Status)) {
        let mut served = self.ends.iter().filter(|(_, end)| end.role == Role::Sgp).peekable();
        if served.peek().is_some() && served.all(|(link, _)| mtp3.links()[link].adjacent != destination) {
            self.queue(now, M3uaTransit::Destination { link: None, destination, status }, None);
        }
    }

    fn queue(&mut self, due: Time, transit: M3uaTransit, cause: Option<usize>) {
        let at = self.inputs.partition_point(|(earlier, ..)| *earlier <= due);
        self.inputs.insert(at, (due, transit, cause));
    }
}
