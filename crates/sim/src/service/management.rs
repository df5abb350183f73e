//! The layer management interface, which is no part of the service that MTP gives its users.

use std::panic::RefUnwindSafe;

use ss7lab_stack::mtp3::{self, Command, RouteSet};
use ss7lab_wire::mtp3::PointCode;

use super::{Context, Request};

/// Whatever provides MTP, as its manager sees it.
pub(crate) trait Managed: Sync + RefUnwindSafe {
    fn level3(&self, point: usize) -> &mtp3::Point;
}

/// What a manager can have a point's level 3 do.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Operation {
    /// Links are numbered as in the topology.
    Command { command: Command, links: Vec<usize> },
    /// Replaces the routing data for one destination.
    Routes { destination: PointCode, routes: RouteSet },
}

/// Reads and changes level 3 from above. Only OMAP has a use for it.
pub trait Management<'a> {
    /// A point's links and routes as they are now.
    fn level3(&self, point: usize) -> &'a mtp3::Point;

    /// It takes effect in this instant, in turn with the transfers that have been requested.
    fn manage(&mut self, point: usize, operation: Operation);
}

impl<'a> Management<'a> for Context<'a> {
    fn level3(&self, point: usize) -> &'a mtp3::Point {
        self.managed.level3(point)
    }

    fn manage(&mut self, point: usize, operation: Operation) {
        self.outbox.requests.push_back((point, Request::Operation(operation)));
    }
}
