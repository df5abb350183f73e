//! One point's SCCP and TCAP, with what the bench remembers of their use.

use std::collections::BTreeMap;

use ss7lab_stack::sccp::Sccp;
use ss7lab_stack::tcap::{DialogueId, Node};
use ss7lab_wire::mtp3::PointCode;
use ss7lab_wire::sccp::Address;

use super::composer::{MessageComposer, RecentInvocations};
use super::filter::Filter;
use super::mishap::Mishaps;
use crate::setup::Setup;

/// The layers of one point, and what the bench keeps about it.
#[derive(Clone, Debug)]
pub(super) struct PointLayers {
    /// A scripted point has SCCP alone.
    pub node: Node,
    /// The subsystem that it has from the start.
    pub home: u8,
    /// What a line means when it names no subsystem, dialogue, invocation or destination.
    pub ssn: u8,
    pub dialogue: DialogueId,
    pub recent: RecentInvocations,
    pub heard_from: Option<Address>,
    /// For a scripted point: by the point at the other end.
    pub composers: BTreeMap<PointCode, MessageComposer>,
    /// The card scripts this point's SCCP too, so that must not answer by itself.
    pub is_deaf: bool,
    /// The subsystem that a [`TcUser`](super::TcUser) has to itself.
    pub claimed: Option<u8>,
    pub filter: Option<Filter>,
    pub mishaps: Mishaps,
}

impl PointLayers {
    pub(super) fn new(setup: &Setup, point: usize) -> Self {
        let config = &setup.players[point].config;
        let mut node = Node::new(Sccp::new(config.sccp.clone(), setup.topology.points[point].code));
        let home = config.sccp.ssn as u8;
        node.sccp.equip(home);
        if !setup.is_scripted(point) {
            node.add_tcap(home, config.tcap.clone());
        }
        let (recent, heard_from, composers, filter, mishaps) = Default::default();
        Self {
            node,
            home,
            ssn: home,
            dialogue: DialogueId(1),
            recent,
            heard_from,
            composers,
            is_deaf: false,
            claimed: None,
            filter,
            mishaps,
        }
    }
}

/// The subsystem that the point with this code has from the start.
pub(super) fn home_of(points: &[PointLayers], code: PointCode) -> Option<u8> {
    points.iter().find(|layers| layers.node.sccp.code() == code).map(|layers| layers.home)
}
