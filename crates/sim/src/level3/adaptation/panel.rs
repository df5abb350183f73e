//! M3UA's part of a point's panel, and the readings that its state diagrams follow.

use ss7lab_stack::m3ua::{AsState, AspState, Destination, Role, Server, Timer};
use ss7lab_view::{Panel, Table};
use ss7lab_wire::sigtran::m3ua::MaskedPoint;
use ss7lab_wire::time::Time;

use super::Adaptation;
use crate::bench::running_timer;
use crate::level::{About, Param};
use crate::topology::Topology;
use crate::value::{Kind, Value};

const FIRST_ASP: &str = "first-asp";
const FIRST_AS: &str = "first-as";

impl Adaptation {
    /// The readings of a point.
    pub(crate) fn params() -> [(About, Param); 2] {
        let asp = "M3UA: its state as an ASP on its first association, or at a gateway that of the ASP there.";
        let server = "M3UA: the state of the first application server that it keeps.";
        [
            (About::Point, Param::new(FIRST_ASP, Kind::Choice(&AspState::NAMES), asp)),
            (About::Point, Param::new(FIRST_AS, Kind::Choice(&AsState::NAMES), server)),
        ]
    }

    /// One of [`Self::params`]. `None` if the point has no such state.
    pub(crate) fn read(&self, name: &str) -> Option<Value> {
        let node = &self.node;
        let (association, role, _) = node.associations().next()?;
        Some(Value::Word(match name {
            FIRST_ASP if role == Role::Sgp => node.peer_state(association).name(),
            FIRST_ASP => node.asp_state(association).name(),
            FIRST_AS => node.servers().first()?.state.name(),
            _ => return None,
        }))
    }

    /// Adds the node's timers, and those of its tables that have rows.
    pub(crate) fn fill_panel(&self, topology: &Topology, now: Time, panel: &mut Panel) {
        let node = &self.node;
        let link = |association: usize| topology.links[association].name.clone();
        for running in node.timers() {
            let mut timer = running_timer(running, running.timer.name(), now);
            let server = node.servers().iter().find(|it| running.timer == Timer::Recovery(it.serial));
            let subject = running.timer.association().map(link).or(server.map(|it| topology.name_of(it.dpc)));
            timer.name += &format!(" {}", subject.unwrap_or_default());
            panel.timers.push(timer);
        }

        let (mut associations, mut contexts, mut destinations) = (Vec::new(), Vec::new(), Vec::new());
        for (code, it) in node.destinations() {
            destinations.push(vec![topology.name_of(code), "this gateway".into(), standing(it)]);
        }
        for (association, role, peer) in node.associations() {
            let (own, far) = (node.asp_state(association).name(), node.peer_state(association).name());
            let state = match role {
                _ if !node.is_established(association) => "no association".into(),
                Role::Ipsp if own != far => format!("{own}, and the peer {far}"),
                Role::Sgp => far.into(),
                _ => own.to_owned(),
            };
            let state = state + if node.is_blocked(association) { " (blocked)" } else { "" };
            associations.push(vec![link(association), topology.name_of(peer), role.name().into(), state]);
            for context in node.contexts(association) {
                let origin = if context.registered.is_some() { "registered" } else { "provisioned" };
                let state = if context.is_active { "active" } else { "inactive" };
                contexts.push(vec![link(association), context.number.to_string(), origin.into(), state.into()]);
            }
            for &(affected, it) in node.routes(association) {
                destinations.push(vec![points(affected, topology), link(association), standing(it)]);
            }
        }
        let servers = node.servers().iter().map(|server| server_row(server, topology));
        let tables = [
            Table::new("Associations", &["Link", "To", "Role", "ASP state"], associations),
            Table::new("Application servers", &["Context", "Key", "Mode", "State", "Active on"], servers),
            Table::new("Routing contexts", &["Link", "Context", "Origin", "State"], contexts),
            Table::new("SS7 destinations", &["Point", "Known from", "Status"], destinations),
        ];
        panel.tables.extend(tables.into_iter().filter(|table| !table.rows.is_empty()));
    }
}

fn server_row(server: &Server, topology: &Topology) -> Vec<String> {
    let mut key = format!("to {}", topology.name_of(server.dpc));
    let services = Vec::from_iter(server.services.iter().map(u8::to_string));
    let origins = Vec::from_iter(server.origins.iter().map(|&it| points(it, topology)));
    for (word, list) in [("SI", services), ("from", origins)].iter().filter(|(_, list)| !list.is_empty()) {
        key += &format!(", {word} {}", list.join("+"));
    }
    let held = if server.queue.is_empty() { String::new() } else { format!(", {} held", server.queue.len()) };
    vec![
        if server.is_named { server.context.to_string() } else { "none".into() },
        key,
        server.mode.map_or("any".into(), |mode| mode.to_string()),
        format!("{}{held}", server.state.name()),
        Vec::from_iter(server.active().map(|link| topology.links[link].name.as_str())).join("+"),
    ]
}

fn points(affected: MaskedPoint, topology: &Topology) -> String {
    affected.single().map_or_else(|| format!("{}, mask {}", affected.code, affected.mask), |it| topology.name_of(it))
}

fn standing(destination: Destination) -> String {
    match destination.congestion {
        0 => destination.reach.name().into(),
        level => format!("{}, congestion {level}", destination.reach.name()),
    }
}
