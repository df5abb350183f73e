//! Which points are exchanges, and which of them have circuits between them.

use std::collections::BTreeSet;

use super::settings::CIRCUITS_TO;
use crate::protocol::UnknownPoint;
use crate::setup::Setup;
use crate::topology::Topology;
use crate::value::{Kind, Value};

/// As [`Protocol::check_setting`](crate::protocol::Protocol::check_setting).
pub(crate) fn check_setting(name: &str, value: &Value, topology: &Topology) -> Result<(), UnknownPoint> {
    let text = if name == CIRCUITS_TO.name { value.to_string() } else { return Ok(()) };
    let unknown = text.split('+').find(|point| Kind::Points.parse(point, topology).is_err());
    unknown.map_or(Ok(()), |point| Err(UnknownPoint(point.into())))
}

pub(super) struct Layout {
    /// The points that are exchanges, in the order of their office codes.
    pub(super) points: Vec<usize>,
    /// The two ends of each circuit group, as places in `points`, the lower first.
    pub(super) groups: Vec<[usize; 2]>,
    /// A sentence, if a profile or a user has given a point circuits only to itself, or to one that this card lacks.
    pub(super) mistake: Option<String>,
}

impl Layout {
    /// Points that are not STPs come first. Where no setting joins any, the first two have circuits.
    pub(super) fn of(setup: &Setup) -> Self {
        let topology = &setup.topology;
        let mut order: Vec<_> = (0..topology.points.len()).collect();
        order.sort_by_key(|&point| topology.points[point].stp);
        let (mut pairs, mut mistake) = (BTreeSet::new(), None);
        for (near, &point) in order.iter().enumerate() {
            let (name, listed) = (&topology.points[point].name, &setup.players[point].config.exchange.circuits_to);
            match Kind::Points.parse(listed, topology) {
                Ok(Value::Set(points)) => {
                    let fars = (0..order.len()).filter(|&far| far != near && points.contains(&order[far]));
                    pairs.extend(fars.map(|far| [near.min(far), near.max(far)]));
                }
                _ if listed.is_empty() => {}
                _ => {
                    let known = Vec::from_iter(topology.point_names()).join(", ");
                    mistake = Some(format!("{name} has {}={listed}, but the points are {known}", CIRCUITS_TO.name));
                }
            }
        }
        let names_itself = |point: usize| {
            setup.players[point].config.exchange.circuits_to.eq_ignore_ascii_case(&topology.points[point].name)
        };
        let is_joined = |near| pairs.iter().any(|pair| pair.contains(&near));
        if let Some(near) = (0..order.len()).find(|&near| names_itself(order[near]) && !is_joined(near)) {
            let name = &topology.points[order[near]].name;
            mistake = Some(format!("{name} has {}={name}, but can have no circuits to itself", CIRCUITS_TO.name));
        }
        if pairs.is_empty() {
            pairs.insert([0, 1]);
        }
        let ends = Vec::from_iter(BTreeSet::from_iter(pairs.iter().flatten().copied()));
        let place = |end| ends.partition_point(|&other| other < end);
        let groups = pairs.iter().map(|pair| pair.map(place)).collect();
        Self { points: ends.iter().map(|&end| order[end]).collect(), groups, mistake }
    }
}
