//! Routes for a network that lacks them.

use crate::topology::{Route, Topology};

/// For each point and each destination that it has no route to: the neighbours that are nearest to
/// it share the load, and those a hop further are the alternative. Only transfer points relay.
pub(super) fn missing_routes(topology: &Topology) -> Vec<Route> {
    let points = 0..topology.points.len();
    let neighbours = |point: usize| {
        points.clone().filter(|&other| !topology.links_between(point, other).is_empty()).collect::<Vec<_>>()
    };
    let neighbours: Vec<_> = points.clone().map(neighbours).collect();
    let mut routes = Vec::new();
    for (from, to) in points.clone().flat_map(|from| points.clone().map(move |to| (from, to))) {
        if from == to || topology.routes.iter().any(|route| (route.from, route.to) == (from, to)) {
            continue;
        }
        // Outwards from the destination, and never through the origin.
        let (mut ring, mut reached, mut choices) = (vec![to], vec![to, from], 0);
        while !ring.is_empty() && choices < 2 {
            let via: Vec<_> = ring.iter().copied().filter(|point| neighbours[from].contains(point)).collect();
            choices += usize::from(choices > 0 || !via.is_empty());
            routes.extend((!via.is_empty()).then_some(Route { from, to, via }));
            let is_next = |point: &usize| neighbours[*point].iter().any(|it| ring.contains(it));
            ring =
                points.clone().filter(|it| topology.points[*it].stp && !reached.contains(it) && is_next(it)).collect();
            reached.extend(&ring);
        }
    }
    routes
}
