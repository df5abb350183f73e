//! What `level m3ua` needs of the bench, whose subject is the adaptation layer itself.

use ss7lab_stack::m3ua::{self, Indication, Request};
use ss7lab_wire::Octets;
use ss7lab_wire::mtp3::PointCode;
use ss7lab_wire::sigtran::Parcel;

use super::M3uaTransit;
use crate::level3::NetworkBench;
use crate::setup::Setup;

/// What has happened on an M3UA link, or in a point's M3UA. Each frame is a [`Parcel`], and `entry` its place in
/// the trace.
#[derive(Clone, Debug)]
pub(crate) enum Sight {
    /// At any end, whoever plays it.
    Arrived {
        link: usize,
        side: usize,
        entry: usize,
        frame: Octets,
    },
    /// It was posted with this ticket.
    Departed {
        ticket: usize,
        entry: usize,
        frame: Octets,
    },
    Indication {
        point: usize,
        indication: Indication,
    },
}

impl NetworkBench {
    /// A network whose scripted points run no M3UA, and in which what crosses an M3UA link is a [`Sight`] and not
    /// news. `advance` returns whenever there is one.
    pub(crate) fn with_bare_scripts(setup: &Setup) -> Self {
        let mut bench = Self::with_user_parts(setup, Vec::new());
        for point in (0..setup.players.len()).filter(|&point| setup.is_scripted(point)) {
            bench.nodes[point].adaptation = None;
        }
        Self { sights: Some(Default::default()), ..bench }
    }

    /// The oldest that has not been taken.
    pub(crate) fn poll_sight(&mut self) -> Option<Sight> {
        self.sights.as_mut()?.pop_front()
    }

    /// Sends from a bare end, which must post [`Parcel::Open`] before each association. A message is dropped while
    /// there is none.
    pub(crate) fn post(&mut self, link: usize, side: usize, parcel: Parcel<'_>, ticket: Option<usize>) {
        self.network.send(link, side, parcel.to_frame(), ticket);
    }

    /// `None` for a device, for a bare point, and for one with no M3UA link.
    pub(crate) fn m3ua(&self, point: usize) -> Option<&m3ua::Node> {
        self.nodes[point].adaptation.as_ref().map(|adaptation| &adaptation.node)
    }

    /// Gives a point's M3UA an operator's request, once its reaction time has passed. Level 3's `activate` is what
    /// opens its association.
    pub(crate) fn request_of_m3ua(&mut self, point: usize, link: usize, request: Request) {
        self.adapt_in_turn(point, M3uaTransit::Request { link, request });
        self.settle();
    }

    /// Has a gateway's M3UA hold a destination to be in this state, whatever its level 3 knows.
    pub(crate) fn tell_m3ua(&mut self, point: usize, destination: PointCode, status: m3ua::Status) {
        self.adapt_in_turn(point, M3uaTransit::Destination { link: None, destination, status });
        self.settle();
    }
}
