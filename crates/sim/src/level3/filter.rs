//! The wrapper by which a defect is planted round a point's level 3.

use std::collections::VecDeque;

use ss7lab_stack::mtp2::{Indication, Order, Retrieved};
use ss7lab_stack::mtp3::{Command, Primitive, Reason, RouteSet};
use ss7lab_stack::site::Carrier;
use ss7lab_wire::mtp2::Fsn;
use ss7lab_wire::mtp3::{Message, PointCode};
use ss7lab_wire::time::Time;

use crate::defect::place::{self, Place};
use crate::setup::Setup;
use crate::topology::Topology;

/// Something on its way into or out of level 3. Links are numbered as in the topology.
#[derive(Clone, Debug)]
pub enum Transit {
    /// From level 2.
    In {
        link: usize,
        message: Message,
    },
    /// From level 2, other than a message.
    Indication {
        link: usize,
        indication: Indication,
    },
    /// From the operator.
    Command {
        command: Command,
        links: Vec<usize>,
    },
    /// New routing data, from the operator.
    Routes {
        destination: PointCode,
        routes: RouteSet,
    },
    /// From a user part.
    Transfer(Message),
    /// To level 2.
    Out {
        link: usize,
        message: Message,
    },
    /// To level 2, other than a message.
    Order {
        link: usize,
        order: Order,
    },
    /// To the user parts.
    Up(Primitive),
    /// To the operator, and the trace.
    Reason(Reason),
    /// Level 3 asks for the MSUs after `fsn`. Level 2 still has those after `acknowledged`.
    /// Of a wider number, these are the low 7 bits.
    Retrieve {
        link: usize,
        fsn: Option<Fsn>,
        acknowledged: Fsn,
    },
    Retrieved {
        link: usize,
        messages: Retrieved,
    },
}

/// Passes, changes or drops a [`Transit`]. What it returns must be of the same variant.
pub type PointFilter = fn(&mut PointTap<'_>, Transit) -> Option<Transit>;

impl Place for place::Point {
    type Filter = PointFilter;
}

/// What a filter can see and do.
pub struct PointTap<'a> {
    pub topology: &'a Topology,
    pub point: usize,
    pub network_indicator: u8,
    pub now: Time,
    /// For the filter's own use.
    pub memory: &'a mut [u64; 4],
    pub(super) injected: &'a mut VecDeque<Transit>,
    extended: &'a [PointCode],
}

impl PointTap<'_> {
    /// Whether the links to this point change over by XCO and XCA.
    pub fn is_extended(&self, adjacent: PointCode) -> bool {
        self.extended.contains(&adjacent)
    }

    /// Adds an input, or an `Out`, an `Order` or an `Up`. It follows the present one, unfiltered.
    pub fn inject(&mut self, transit: Transit) {
        self.injected.push_back(transit);
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Planted {
    pub filter: Option<PointFilter>,
    network_indicator: u8,
    /// The adjacent points whose linksets count in 24 bits.
    extended: Vec<PointCode>,
    memory: [u64; 4],
    pub injected: VecDeque<Transit>,
}

impl Planted {
    pub(super) fn new(setup: &Setup, point: usize) -> Self {
        let Setup { topology, players, .. } = setup;
        let links = setup.links_at(point).filter(|&link| setup.carrier(link) == Carrier::M2pa);
        let far_ends = links.flat_map(|link| topology.links[link].ends).filter(|&end| end != point);
        let extended = far_ends.map(|end| topology.points[end].code).collect();
        Self { network_indicator: players[point].config.mtp3.network_indicator as u8, extended, ..Self::default() }
    }

    pub(super) fn pass(&mut self, transit: Transit, topology: &Topology, point: usize, now: Time) -> Option<Transit> {
        let Some(filter) = self.filter else { return Some(transit) };
        let Self { network_indicator, memory, injected, extended, .. } = self;
        filter(
            &mut PointTap { topology, point, network_indicator: *network_indicator, now, memory, injected, extended },
            transit,
        )
    }
}
