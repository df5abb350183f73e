//! What layer management can ask of a point's M3UA (RFC 4666 §1.6.3).

use ss7lab_stack::m3ua::{Node, Request, Status};
use ss7lab_wire::sigtran::Parcel;
use ss7lab_wire::sigtran::m3ua::{MaskedPoint, RoutingKey, TrafficMode};

use super::bench::AssociationBench;
use super::notations::{self, numbers};
use crate::bench::Bench;
use crate::level::{Param, Term};
use crate::value::{Fields, Kind, Value};

const CONNECT: &str = "connect";
const DESTINATION: &str = "destination";

const LINKS: Param = Param::new("links", Kind::Links, "The associations. By default, all of the point's.").bare();
const CONTEXTS: Param = Param::new("rc", notations::CONTEXTS, "The routing contexts. By default, all of its own.");
const MODE: Param = Param::new("mode", notations::MODE, "The traffic mode. By default, that of `m3ua.mode`.");
const KEY: [Param; 6] = [
    LINKS,
    Param::new("dpc", Kind::PointCode, "The key's destination. By default, the one that the point serves."),
    Param::new("si", notations::SERVICES, "The key's service indicators."),
    Param::new("opc", Kind::PointCode, "The key's origin."),
    MODE,
    Param::new("rc", Kind::COUNT, "The routing context, to change a key that is registered."),
];
const AUDIT: [Param; 3] = [
    LINKS,
    Param::new("apc", Kind::PointCode, "The destination.").required(),
    Param::new("mask", Kind::up_to(255), "How many low bits of it may be anything."),
];
const STATE: [Param; 3] = [
    Param::new("apc", Kind::PointCode, "The destination.").bare().required(),
    Param::new("state", Kind::Choice(&["available", "unavailable", "restricted", "congested"]), "Its state.")
        .required(),
    Param::new("level", Kind::up_to(3), "The level of its congestion. The default is 1, and 0 ends it."),
];

const COMMANDS: [(&str, &str, &[Param]); 12] = [
    (CONNECT, "Be willing to be associated, by connecting or by listening.", &[LINKS]),
    ("asp-up", "Bring the ASP up.", &[LINKS]),
    ("asp-down", "Take the ASP down.", &[LINKS]),
    ("asp-active", "Make the ASP active.", &[LINKS, CONTEXTS, MODE]),
    ("asp-inactive", "Make the ASP inactive.", &[LINKS, CONTEXTS]),
    ("register", "Register a routing key with the far end.", &KEY),
    ("deregister", "Give up routing keys that were registered.", &[LINKS, CONTEXTS]),
    ("audit", "Ask the gateway how a destination stands.", &AUDIT),
    ("heartbeat", "Send one BEAT.", &[LINKS, Param::new("data", Kind::Octets, "The heartbeat data, in hex.")]),
    ("block-asp", "Lock out the ASP at the far end, so that its ASPUP and ASPAC are refused.", &[LINKS]),
    ("unblock-asp", "End that lockout.", &[LINKS]),
    (DESTINATION, "Have a gateway hold an SS7 destination to be in a state, as if its MTP had said so.", &STATE),
];

pub(super) fn terms() -> [Term; 12] {
    COMMANDS.map(|(name, help, params)| Term::new(name, help, params.iter().copied()))
}

pub(super) fn is_own(name: &str) -> bool {
    COMMANDS.iter().any(|(own, ..)| *own == name)
}

fn request(name: &str, arguments: &Fields, node: &Node) -> Option<Request> {
    let contexts = numbers(arguments, CONTEXTS.name);
    let mode = arguments.number(MODE.name).map(|mode| TrafficMode(mode as u32));
    Some(match name {
        "asp-up" => Request::Up,
        "asp-down" => Request::Down,
        "asp-active" => Request::Active { contexts, mode },
        "asp-inactive" => Request::Inactive { contexts },
        "register" if arguments.0.iter().all(|(name, _)| *name == LINKS.name) => Request::Register(Vec::new()),
        "register" => {
            let mut route = node.config().first.key(node.code());
            route.dpc = arguments.point_code("dpc").map_or(route.dpc, Into::into);
            route.origins = arguments.point_code("opc").map_or(route.origins, |opc| vec![opc.into()]);
            if arguments.get("si").is_some() {
                route.services = numbers(arguments, "si").into_iter().map(|si| si as u8).collect();
            }
            let (context, mode) = (contexts.first().copied(), mode.or(node.config().mode));
            Request::Register(vec![RoutingKey { context, mode, routes: vec![route], ..RoutingKey::default() }])
        }
        "deregister" => Request::Deregister { contexts },
        "audit" => {
            let mask = arguments.number("mask").unwrap_or(0) as u8;
            Request::Audit(MaskedPoint { mask, ..arguments.point_code("apc")?.into() })
        }
        "heartbeat" => Request::Heartbeat(arguments.octets("data").cloned()),
        "block-asp" => Request::Block(true),
        "unblock-asp" => Request::Block(false),
        _ => return None,
    })
}

fn status(arguments: &Fields) -> Status {
    match arguments.word("state") {
        Some("unavailable") => Status::Unavailable,
        Some("restricted") => Status::Restricted,
        Some("congested") => Status::Congested(Some(arguments.number("level").unwrap_or(1) as u8)),
        _ => Status::Available,
    }
}

impl AssociationBench {
    /// Takes one of this level's own commands. A scripted point has no M3UA to give it to.
    pub(super) fn obey(&mut self, point: usize, name: &str, arguments: &Fields) -> Result<(), String> {
        let is_named = |link: &usize| arguments.set(LINKS.name).is_none_or(|links| links.contains(link));
        let links = Vec::from_iter(self.setup.links_at(point).filter(is_named).filter(|&it| self.is_association(it)));
        if name == CONNECT && !self.setup.is_scripted(point) {
            return self.inner.command(Some(point), "activate", &Fields(vec![(LINKS.name, Value::set(links))]));
        }
        if let Some(destination) = arguments.point_code("apc").filter(|_| name == DESTINATION) {
            self.inner.tell_m3ua(point, destination, status(arguments));
        }
        for link in links {
            if let Some(side) = self.setup.topology.links[link].side_of(point).filter(|_| name == CONNECT) {
                self.inner.post(link, side, Parcel::Open, None);
            } else if let Some(request) = self.inner.m3ua(point).and_then(|node| request(name, arguments, node)) {
                self.inner.request_of_m3ua(point, link, request);
            }
        }
        Ok(())
    }
}
