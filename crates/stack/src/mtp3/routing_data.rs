//! Changing the routing table of a point that is running (Q.795 §2.1).

use ss7lab_wire::mtp3::PointCode;

use super::traffic_management::Way;
use super::{Point, Reason, Route, Timer, Work};

/// The adjacent points to send by: the normal ones first, then each group of alternatives. With
/// none, the destination is unknown.
pub type RouteSet = Vec<Vec<PointCode>>;

impl Point {
    /// In the form that [`Work::handle_routes`] takes, so that a change can be undone.
    pub fn route_set(&self, destination: PointCode) -> RouteSet {
        let groups = self.routes(destination).chunk_by(|one, other| one.priority == other.priority);
        groups.map(|group| group.iter().map(|route| route.adjacent).collect()).collect()
    }

    /// Whether the routing table has it, accessible or not.
    pub fn knows(&self, destination: PointCode) -> bool {
        destination == self.code || !self.routes(destination).is_empty()
    }

    /// Whether a linkset leads to it, working or not.
    pub fn is_adjacent(&self, point: PointCode) -> bool {
        self.linksets.contains_key(&point)
    }
}

impl Work<'_> {
    /// Points that are not adjacent are passed over. A route that stays keeps its status, and
    /// traffic moves as in controlled or forced rerouting.
    pub fn handle_routes(&mut self, destination: PointCode, groups: &RouteSet) {
        if destination == self.code {
            return;
        }
        let (old, mut routes) = (self.routes(destination).to_vec(), Vec::<Route>::new());
        for (priority, group) in groups.iter().enumerate() {
            for &adjacent in group {
                if self.is_adjacent(adjacent) && routes.iter().all(|route| route.adjacent != adjacent) {
                    let prohibited = old.iter().any(|route| route.adjacent == adjacent && route.prohibited);
                    routes.push(Route { adjacent, priority, prohibited });
                }
            }
        }
        for gone in old.iter().filter(|old| routes.iter().all(|route| route.adjacent != old.adjacent)) {
            self.stop(Timer::T10(destination, gone.adjacent));
        }
        self.because(Reason::RoutesChanged { destination, routes: routes.len() });
        self.destinations.entry(destination).or_default().routes = routes;
        self.update(Way::Rerouting);
    }
}
