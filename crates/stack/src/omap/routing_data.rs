//! Q.795 §2.1: management of routing data.

use std::collections::BTreeMap;

use ss7lab_wire::mtp3::PointCode;
use ss7lab_wire::omap::{Key, Kind, Values};

use super::controlled_point::Outcome;
use super::{Omap, Output, Timer, Work};
use crate::mtp3::RouteSet;

/// The parts of the routing table that are not in use.
#[derive(Clone, Debug, Default)]
pub(super) struct Versions {
    /// Changes that await activation.
    waiting: BTreeMap<PointCode, RouteSet>,
    /// What the last activation replaced.
    previous: BTreeMap<PointCode, RouteSet>,
    /// The destinations that level 3 was last given together, in order.
    latest: Vec<PointCode>,
}

impl Versions {
    /// Level 3 has taken this destination's routes. Once it has taken the last of several, they
    /// are all ready to be tested.
    pub(super) fn changed_together(&mut self, destination: PointCode) -> Vec<PointCode> {
        if self.latest.last() == Some(&destination) { std::mem::take(&mut self.latest) } else { Vec::new() }
    }
}

impl Omap {
    /// The destinations whose new routes await activation.
    pub fn waiting_routes(&self) -> usize {
        self.routes.waiting.len()
    }
}

impl Work<'_> {
    /// §2.1.1.1 to §2.1.1.3. Nothing is changed unless all can be.
    pub(super) fn change_routes(&mut self, kind: Kind, values: &Values) -> Outcome {
        let [via, alternative] = [Key::Via, Key::Alternative].map(|key| values.points(key).unwrap_or_default());
        if let Some(point) = via.iter().chain(&alternative).find(|&&point| !self.mtp3.is_adjacent(point)) {
            return Err(format!("point code {point} is not adjacent"));
        } else if via.is_empty() && kind != Kind::DeleteRoute {
            return Err("a route needs an adjacent point".into());
        }
        let (is_later, mut changes) = (values.flag(Key::Activate) == Some(false), BTreeMap::new());
        for destination in values.points(Key::Dests).unwrap_or_default() {
            let waiting = self.routes.waiting.get(&destination).filter(|_| is_later).cloned();
            let mut routes = waiting.unwrap_or(self.mtp3.route_set(destination));
            let has = |point: &PointCode| routes.iter().any(|group| group.contains(point));
            match kind {
                _ if destination == self.code => return Err("a point has no route to itself".into()),
                Kind::CreateRoute if via.iter().any(has) => return Err("the route exists already".into()),
                Kind::CreateRoute => routes.push(via.clone()),
                _ if routes.is_empty() => return Err(format!("point code {destination} is not in the table")),
                Kind::ModifyRoute => routes = vec![via.clone(), alternative.clone()],
                _ if !via.iter().all(has) => return Err("there is no such route".into()),
                _ => routes.iter_mut().for_each(|group| group.retain(|it| !via.is_empty() && !via.contains(it))),
            }
            routes.retain(|group| !group.is_empty());
            changes.insert(destination, routes);
        }
        if is_later {
            self.routes.waiting.extend(changes);
        } else {
            self.put_in_use(changes);
        }
        Ok(Values::default())
    }

    /// §2.1.1.4
    pub(super) fn interrogate(&mut self, values: &Values) -> Outcome {
        let routes = self.mtp3.route_set(values.point(Key::Dest).unwrap_or_default());
        let (normal, others) = routes.split_at(routes.len().min(1));
        Ok(Values::default().with(Key::Via, normal.concat()).with(Key::Alternative, others.concat()))
    }

    /// §2.1.1.5
    pub(super) fn schedule_routes(&mut self, values: &Values) -> Outcome {
        match values.time(Key::After) {
            _ if self.routes.waiting.is_empty() => return Err("no change awaits activation".into()),
            Some(delay) => self.start(Timer::Activation, delay),
            None => self.activate_routes(),
        }
        Ok(Values::default())
    }

    pub(super) fn activate_routes(&mut self) {
        self.stop(Timer::Activation);
        let changes = std::mem::take(&mut self.routes.waiting);
        self.put_in_use(changes);
    }

    /// §2.1.1.6
    pub(super) fn deactivate_routes(&mut self) -> Outcome {
        let previous = std::mem::take(&mut self.routes.previous);
        if previous.is_empty() {
            return Err("no earlier version is kept".into());
        }
        self.put_in_use(previous);
        self.routes.previous.clear();
        Ok(Values::default())
    }

    fn put_in_use(&mut self, changes: BTreeMap<PointCode, RouteSet>) {
        self.routes.previous = changes.keys().map(|&it| (it, self.mtp3.route_set(it))).collect();
        self.routes.latest = changes.keys().copied().collect();
        self.outputs.extend(changes.into_iter().map(|(destination, routes)| Output::Routes(destination, routes)));
    }
}
