//! The lines by which a network reaches its `given` state.

use ss7lab_stack::site::Carrier;
use ss7lab_wire::time::Duration;

use crate::setup::Setup;
use crate::topology::{Link, Topology};
use crate::value::Fields;

/// Longer than the slowest restart. In 1988 that is T18, T19 and T20 at an STP, then T21 at its neighbour.
/// In 1996 it is a link's normal proving period, and then T20 or T21.
const SETTLING: Duration = Duration::from_secs(75);
/// Longer than T3, for which traffic is held as it spreads over a linkset's associations.
const SETTLING_OF_M3UA: Duration = Duration::from_millis(1500);

/// M3UA has no restart to wait out, which on a real line would be over a minute for each card.
pub(super) fn of(given: &str, fields: &Fields, setup: &Setup) -> String {
    let topology = &setup.topology;
    let is_all_m3ua = (0..topology.links.len()).all(|link| setup.carrier(link) == Carrier::M3ua);
    if given == "out-of-service" || !is_all_m3ua {
        return after_restart(given, fields, topology);
    }
    let has_reports = |&&point: &&usize| {
        let is_offered = setup.players[point].told.site.indications.has("link-available");
        setup.is_scripted(point) || is_offered && !setup.is_device(point)
    };
    let awaited = working(fields, topology).flat_map(|link| {
        let ends = link.ends.iter().filter(has_reports);
        ends.map(|&point| format!("{} reports link-available {}\n", topology.points[point].name, link.name))
    });
    let (awaited, pause) = (String::from_iter(awaited), SETTLING_OF_M3UA + setup.longest_reaction() * 4);
    let settling = format!("together {{\n{awaited}}}\nwait {}", fields.duration("settle").unwrap_or(pause));
    around(if awaited.is_empty() { "wait 100ms" } else { &settling }, fields, topology)
}

/// For links of any kind.
pub(super) fn after_restart(given: &str, fields: &Fields, topology: &Topology) -> String {
    if given == "out-of-service" {
        return "wait 100ms".into();
    }
    around(&format!("wait {}", fields.duration("settle").unwrap_or(SETTLING)), fields, topology)
}

/// A link that is down is inactive at its first end only, so that one command brings it up.
fn around(settling: &str, fields: &Fields, topology: &Topology) -> String {
    let (mut commands, mut checks) = (String::new(), String::new());
    for (index, link) in topology.links.iter().enumerate() {
        let is_down = is_down(fields, index);
        for point in &link.ends[usize::from(is_down)..] {
            let (point, link) = (&topology.points[*point].name, &link.name);
            commands += &format!("{point}: activate {link}\n");
            checks += &if is_down { String::new() } else { format!("check {point} {link} state=available\n") };
        }
    }
    format!("{commands}{settling}\n{checks}")
}

fn is_down(fields: &Fields, link: usize) -> bool {
    fields.set("down").is_some_and(|down| down.contains(&link))
}

fn working<'a>(fields: &Fields, topology: &'a Topology) -> impl Iterator<Item = &'a Link> {
    topology.links.iter().enumerate().filter(|(index, _)| !is_down(fields, *index)).map(|(_, link)| link)
}
