//! Q.704 §2.3 and §4.2: which link a message should take.

use ss7lab_wire::mtp3::PointCode;

use super::load_sharing::Key;
use super::state::Return;
use super::{LinkId, ManagementLink, Point, Route, SELECTIONS, Timer};

impl Point {
    /// The link for this SLS, with no regard to any diversion under way. `None` if no route is usable.
    pub fn link_for(&self, destination: PointCode, sls: u8) -> Option<LinkId> {
        let mut key = Key::new(self.config.sharing, sls);
        let links = &self.linksets[self.route_for(destination, &mut key)?].links;
        let is_available = |link: LinkId| self.links[link].is_available();
        let dealt = self.destinations[destination].dealt[usize::from(sls) % SELECTIONS];
        dealt
            .filter(|&link| links.contains(&link) && is_available(link))
            .or_else(|| key.choose(links.clone(), is_available))
    }

    /// The adjacent point to send by.
    pub(super) fn route_for(&self, destination: PointCode, key: &mut Key) -> Option<PointCode> {
        let routes = self.routes(destination);
        let best = routes.iter().find(|route| self.is_usable(destination, route))?;
        let routes = routes.iter().filter(|it| self.shares_with(best, it)).collect();
        key.choose_route(routes, |it| self.is_usable(destination, it)).map(|route| route.adjacent)
    }

    /// The link for one of level 3's own messages, with this code in its label.
    pub(super) fn management_link(&self, destination: PointCode, slc: u8) -> Option<LinkId> {
        let routes = self.routes(destination).iter().filter(|route| self.routes_by(destination, route.adjacent));
        let links = routes.flat_map(|route| &self.linksets[route.adjacent].links).copied();
        let mut links = links.filter(|&link| self.links[link].is_available());
        match self.config.management_link {
            ManagementLink::ByCode | ManagementLink::Arrival => self.link_for(destination, slc),
            ManagementLink::First => links.next(),
            ManagementLink::Last => links.next_back(),
        }
    }

    /// Whether traffic for `destination` should now go by this adjacent point.
    pub fn routes_by(&self, destination: PointCode, adjacent: PointCode) -> bool {
        let mut usable = self.routes(destination).iter().filter(|route| self.is_usable(destination, route)).peekable();
        let Some(&best) = usable.peek() else { return false };
        usable.any(|route| route.adjacent == adjacent && self.shares_with(best, route))
    }

    /// Whether `route` has a share of the traffic while `best` is the first that is usable.
    fn shares_with(&self, best: &Route, route: &Route) -> bool {
        if self.config.linkset_sharing { route.priority == best.priority } else { route.adjacent == best.adjacent }
    }

    /// Whether a route could carry traffic now: it has an available link and is not prohibited (Q.704 §13.2), and it
    /// does not relay through a point whose TRA is awaited (§9).
    ///
    /// # Panics
    ///
    /// It may, if the route's point is not adjacent. That of one from [`Self::routes`] always is.
    pub fn is_usable(&self, destination: PointCode, route: &Route) -> bool {
        let linkset = &self.linksets[route.adjacent];
        let awaits_tra = || {
            linkset.restarting == Some(Return::Direct) || self.timers.is_running(Timer::T21(None)) && !linkset.adapted
        };
        !route.prohibited && self.has_available_link(route.adjacent) && (destination == route.adjacent || !awaits_tra())
    }

    pub(super) fn has_usable_route(&self, destination: PointCode, adjacent: Option<PointCode>) -> bool {
        let by = |route: &&Route| adjacent.is_none_or(|adjacent| route.adjacent == adjacent);
        self.routes(destination).iter().filter(by).any(|route| self.is_usable(destination, route))
    }

    pub(super) fn has_available_link(&self, adjacent: PointCode) -> bool {
        self.linksets[adjacent].links.iter().any(|&link| self.links[link].is_available())
    }
}
