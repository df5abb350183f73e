//! What the sandbox needs to know of a network: its buttons, its declarations, and what a card
//! made from its run should expect and check.

use ss7lab_view::Shortcut;
use ss7lab_wire::mtp3;

use crate::bench::Observation;
use crate::level::{About, Param, Term};
use crate::setup::Setup;
use crate::topology::{Link, Topology};
use crate::value::{Kind, Value};

/// The declaration that chooses a ready-made network.
pub const CONFIG: &str = "config";

/// The starting state in which a network carries traffic, at a level whose default stops short of that.
pub const RUNNING: &str = "active";

/// The readings that sum up a state. A level that lacks one goes without.
pub const SUMMARY: [(About, &[&str]); 4] = [
    (About::Point, &["hears", "hears2", "busy"]),
    (About::Link, &["state"]),
    (About::Pair, &["accessible", "via"]),
    (About::Network, &["traffic", "received", "lost", "duplicated", "missequenced"]),
];

/// Fields that the line's points imply, or that hang on the exact instant of an action.
const INCIDENTAL: [&str; 10] = ["ni", "si", "spare", "opc", "dpc", "h0", "h1", "fsn", "code", "pattern"];

/// Of an adaptation layer's message: what its name implies, and what hangs on the messages round it.
const INCIDENTAL_TO_SIGTRAN: [&str; 9] =
    ["stream", "version", "class", "type", "length", "follows", "bsn", "info", "high"];

/// Whether a message also recurs by itself, with no action to cause it.
pub fn is_routine(message: &str) -> bool {
    matches!(mtp3::Kind::named(message), Some(mtp3::Kind::Sltm | mtp3::Kind::Slta))
}

/// Where the sandbox offers a command. `None` for one that has no button.
pub fn shortcut(command: &str) -> Option<Shortcut> {
    match command {
        "start-traffic" | "stop-traffic" => Some(Shortcut::Network),
        "break" | "restore" | "activate" | "deactivate" | "inhibit" | "uninhibit" => Some(Shortcut::Link),
        "modify-route" | "delete-route" | "deactivate-routes" | "mrvt" => Some(Shortcut::Form),
        _ => None,
    }
}

/// The declarations that would make this network, each with its values in the order of its term.
pub fn declarations(topology: &Topology) -> Vec<(&'static str, Vec<String>)> {
    let name = |point: usize| topology.points[point].name.clone();
    let points = topology.order.iter().map(|&index| {
        let point = &topology.points[index];
        ("point", vec![name(index), point.code.to_string(), Value::flag(point.stp).to_string()])
    });
    let linksets = topology.links.chunk_by(|one, other| one.linkset() == other.linkset()).map(|links| {
        let Link { ends, slc, .. } = links[0];
        (
            "linkset",
            vec![links[0].linkset().into(), name(ends[0]), name(ends[1]), links.len().to_string(), slc.to_string()],
        )
    });
    let routes = topology.routes.iter().map(|route| {
        let firsts = route.via.iter().filter_map(|&via| topology.links_between(route.from, via).first().copied());
        let via: Vec<_> = firsts.map(|link| topology.links[link].linkset()).collect();
        ("route", vec![name(route.from), name(route.to), via.join("+")])
    });
    points.chain(linksets).chain(routes).collect()
}

/// [`declarations`], with the carrier of each linkset that names one.
pub fn declarations_with_carriers(setup: &Setup) -> Vec<(&'static str, Vec<String>)> {
    let mut all = declarations(&setup.topology);
    for (_, values) in all.iter_mut().filter(|(name, _)| *name == "linkset") {
        let first = setup.topology.links_named(&format!("{}-1", values[0])).pop();
        values.extend(first.and_then(|link| setup.declared_carrier(link)).map(|carrier| carrier.name().into()));
    }
    all
}

/// The declarations of the routes that a network lacks.
pub fn missing_routes(topology: &Topology) -> Vec<(&'static str, Vec<String>)> {
    let mut all = declarations(&Topology { routes: super::shortest::missing_routes(topology), ..topology.clone() });
    all.retain(|(name, _)| *name == "route");
    all
}

/// The fields of a message or a report that are worth expecting, as ` slc=1-1`.
pub fn telling_fields(term: &Term, seen: &Observation, topology: &Topology) -> String {
    let is_sigtran = seen.fields.get("stream").is_some();
    let is_telling = |name, value: &Value| {
        !(INCIDENTAL.contains(&name)
            || is_sigtran && (INCIDENTAL_TO_SIGTRAN.contains(&name) || value.word() == Some("none")))
    };
    let field = |param: &Param| {
        let value = seen.fields.get(param.name).filter(|value| is_telling(param.name, value))?;
        let text = match (param.kind, value) {
            (Kind::LinkCode, _) => link_meant(seen, value.number()?, topology)?.name.clone(),
            (Kind::Text, Value::Text(text)) => ss7lab_view::quoted(text),
            (kind, _) => Some(kind.show(value, topology))
                .filter(|text| kind.parse(text.trim_matches('"'), topology).is_ok_and(|read| read == *value))?,
        };
        Some(format!(" {}={text}", param.name))
    };
    term.params.iter().filter_map(field).collect()
}

fn link_meant<'a>(seen: &Observation, slc: u64, topology: &'a Topology) -> Option<&'a Link> {
    mtp3::Format::named(seen.message).filter(|format| format.kind.is_about_a_link())?;
    let origin = topology.point_with(seen.fields.point_code("opc")?)?;
    let mut links = topology.links_between(origin, seen.to).into_iter().map(|link| &topology.links[link]);
    links.find(|link| u64::from(link.slc) == slc)
}
