//! Q.704 §2.3 and §4.2: which link a message should take.

use ss7lab_wire::mtp3::PointCode;

use super::state::Return;
use super::{LinkId, Point, Route, Timer};

/// Puts `choices` in an order that `key` fixes, and takes the first that is usable.
///
/// Since the order never changes, a failure moves only the traffic that it must, a recovery
/// brings just that back, and what moves is spread over all the rest. The digits of `key` that
/// are left over serve for the next choice.
fn share<T: Copy>(choices: impl Iterator<Item = T>, key: &mut usize, usable: impl Fn(T) -> bool) -> Option<T> {
    let mut choices: Vec<_> = choices.collect();
    while !choices.is_empty() {
        let at = *key % choices.len();
        *key /= choices.len();
        let choice = choices.remove(at);
        if usable(choice) {
            return Some(choice);
        }
    }
    None
}

impl Point {
    /// The link for this SLS, with no regard to any diversion under way.
    pub fn link_for(&self, destination: PointCode, sls: u8) -> Option<LinkId> {
        let routes = self.routes(destination);
        let best = routes.iter().find(|route| self.is_usable(destination, route))?.priority;
        let mut key = usize::from(sls);
        let route =
            share(routes.iter().filter(|it| it.priority == best), &mut key, |it| self.is_usable(destination, it))?;
        share(self.linksets[route.adjacent].links.iter().copied(), &mut key, |link| self.links[link].is_available())
    }

    /// Whether traffic for `destination` should now go by this adjacent point.
    pub fn routes_by(&self, destination: PointCode, adjacent: PointCode) -> bool {
        let mut usable = self.routes(destination).iter().filter(|route| self.is_usable(destination, route)).peekable();
        let best = usable.peek().map(|route| route.priority);
        usable.any(|route| route.adjacent == adjacent && Some(route.priority) == best)
    }

    pub fn is_usable(&self, destination: PointCode, route: &Route) -> bool {
        let awaits_tra = || {
            self.linksets[route.adjacent].restarting == Some(Return::Direct) || self.timers.is_running(Timer::T21(None))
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
