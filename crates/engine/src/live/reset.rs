//! The order that puts the equipment in its first state, set up for a card.
//!
//! Its first line is `set-up point=A links=1-1+1-2`. The rest are lines of the card language: the
//! level, the network, and the settings that the card needs.

use std::collections::BTreeSet;
use std::sync::Arc;

use ss7lab_script::card::{Action, Card, Op, Step, Variant};
use ss7lab_script::equipment::Wiring;
use ss7lab_sim::level::Level;
use ss7lab_sim::setup::Setup;
use ss7lab_sim::{plain, site, words};
use ss7lab_view::Options;
use ss7lab_view::hardware::Prompt;
use ss7lab_wire::framing::Framing;
use ss7lab_wire::time::Duration;

use crate::describe::asked_settings;
pub use crate::describe::changed_settings as settings;

/// No level has a command of this name, as TUP has `reset`.
pub const NAME: &str = "set-up";

const MANUAL: &str = "m3ua.start=manual";
/// The settings of an ASP that say what its gateway must hold for it.
const PROVISIONED: [&str; 11] = [
    "m3ua.rc",
    "m3ua.mode",
    "m3ua.serves",
    "m3ua.si",
    "m3ua.opc",
    "m3ua.rc2",
    "m3ua.serves2",
    "m3ua.si2",
    "m3ua.provisioned",
    "m3ua.min-active",
    "m3ua.na",
];

/// Whether an operator must be told it even if no card changes it.
fn is_address(setting: &str) -> bool {
    ss7lab_sim::PROTOCOLS.iter().any(|protocol| protocol.address_settings().contains(&setting))
}

/// For equipment that takes orders: its point and links, then the card's level, declarations and settings as lines.
pub(super) fn order(level: &dyn Level, Variant { setup, declarations, .. }: &Variant, wiring: &Wiring) -> String {
    let links: Vec<_> = wiring.links.iter().map(|(link, _)| setup.topology.links[*link].name.as_str()).collect();
    let points = &setup.topology.points;
    let mut lines = vec![
        format!("{NAME} point={} links={}", points[wiring.point].name, links.join("+")),
        format!("level {}", level.name()),
    ];
    lines.extend(declarations.iter().cloned());
    let all = points.iter().enumerate().map(|(at, point)| (&point.name, settings(level, setup, at)));
    lines.extend(
        all.filter(|(_, settings)| !settings.is_empty()).map(|(name, settings)| format!("set {name} {settings}")),
    );
    lines.join("\n")
}

/// The same for an operator, in sentences. Above level 2 it gives the point codes, links and routes too.
pub(super) fn prompt(level: &dyn Level, variant: &Variant, wiring: &Wiring, ticket: u16) -> Prompt {
    let setup = &variant.setup;
    let (topology, point) = (&setup.topology, &setup.topology.points[wiring.point]);
    let state = match wiring.links.iter().all(|&(link, _)| setup.framing(link) == Framing::M3ua) {
        true => "as its profile describes it, with nothing blocked and no order left in force",
        false => "its links stopped, with no emergency, outage or congestion set",
    };
    let mut sentence = format!("Reset {}: {state}.", point.name);
    let is_switch = |step: &Arc<Step>| matches!(step.action, Action::Command { name, .. } if level.switches_on(name));
    if variant
        .ops
        .iter()
        .skip(variant.preamble_ops)
        .any(|op| matches!(op, Op::Do(steps) if steps.iter().any(is_switch)))
    {
        sentence += " Then switch its signalling terminal off.";
    }
    if level.layer() > 2 {
        sentence += &format!("\nIt is point code {}{}.", point.code, if point.stp { ", and an STP" } else { "" });
        for (channel, &(link, side)) in wiring.links.iter().enumerate() {
            let (link, far) = (&topology.links[link], &topology.points[topology.links[link].ends[1 - side]]);
            sentence += &format!(
                "\nLine {channel} is link {}, with SLC {}, to {} at code {}.",
                link.name, link.slc, far.name, far.code
            );
        }
        for route in topology.routes.iter().filter(|route| route.from == wiring.point) {
            let (to, via) =
                (&topology.points[route.to], route.via.iter().map(|&via| topology.points[via].name.as_str()));
            sentence += &format!(
                "\nIt has a route to {} at code {} by {}.",
                to.name,
                to.code,
                via.collect::<Vec<_>>().join(" and ")
            );
        }
    }
    let config = &setup.players[wiring.point].config;
    for setting in level.vocabulary().settings.iter().filter(|it| is_address(it.name)) {
        sentence += &plain::setting(setting, &setting.kind.show(&(setting.get)(config), topology));
    }
    let changes = changes(level, setup, wiring.point);
    for (name, value) in changes.split(' ').filter_map(|change| change.split_once('=')) {
        let settings = level.vocabulary().settings.iter();
        let name = match name.split_once('.').filter(|(_, rest)| PROVISIONED.contains(rest)) {
            Some((peer, name)) => {
                sentence += &format!("\nProvision it for this at {peer}:");
                name
            }
            None => name,
        };
        sentence.extend(settings.filter(|it| it.name == name && !is_address(name)).map(|it| plain::setting(it, value)));
    }
    let words = format!("{NAME} {changes}").trim_end().into();
    Prompt { ticket, sentence, words, answers: ["Done".into(), "It cannot be done".into()] }
}

/// The settings that somebody must change in the equipment. Those that only describe it are left out.
pub(super) fn changes(level: &dyn Level, setup: &Setup, point: usize) -> String {
    let is_of_site = |word: &str| site::SETTINGS.iter().any(|it| word.split('=').next() == Some(it.name));
    // Its orders are carried out already, so nobody need hold it back for them.
    let is_moot = |word: &str| word == MANUAL && !setup.players[point].told.site.automatic.is_empty();
    let own = asked_settings(level, setup, point);
    let own = own.split(' ').filter(|word| !is_of_site(word) && !is_moot(word) && !word.is_empty());
    Vec::from_iter(own.map(String::from).chain(provisioning(level, setup, point))).join(" ")
}

/// What the card changes of the equipment's M3UA peers that it must be provisioned with, as `B.m3ua.rc=7`.
fn provisioning(level: &dyn Level, setup: &Setup, point: usize) -> Vec<String> {
    let links = setup.links_at(point).filter(|&link| setup.framing(link) == Framing::M3ua);
    let peers = BTreeSet::from_iter(links.flat_map(|link| setup.topology.links[link].ends).filter(|&end| end != point));
    let of_peer = |peer: usize| {
        let (name, asked) = (&setup.topology.points[peer].name, asked_settings(level, setup, peer));
        let is_provisioned = |word: &&str| word.split('=').next().is_some_and(|it| PROVISIONED.contains(&it));
        Vec::from_iter(asked.split(' ').filter(is_provisioned).map(|word| format!("{name}.{word}")))
    };
    peers.into_iter().flat_map(of_peer).collect()
}

/// How long equipment must have had no association before a variant begins. RFC 4666 §4.3.2: until T(r) has run out,
/// the last variant's AS is pending, and has traffic queued for it.
pub(super) fn rest(variant: &Variant, wiring: &Wiring) -> Duration {
    const MARGIN: Duration = Duration::from_millis(250);
    let is_m3ua = wiring.links.iter().any(|&(link, _)| variant.setup.framing(link) == Framing::M3ua);
    variant.setup.players[wiring.point].told.m3ua.t_r * is_m3ua.into() + MARGIN
}

/// The order as a bridge reads it.
pub struct Reset {
    /// It has no steps.
    pub card: Card,
    pub point: usize,
    /// For each link of the line: the card's link, and the equipment's side of it.
    pub links: Vec<(usize, usize)>,
}

impl Reset {
    /// With nothing but the order's name and some settings, it is for point A at level 2.
    pub fn read(order: &str, defect: Option<&str>, settings: &[String]) -> Result<Self, String> {
        let (first, rest) = order.split_once('\n').unwrap_or((order, "level 2"));
        let (_, fields) = words::split(first);
        let field = |wanted: &str| fields.iter().find(|(name, _)| name == wanted).map(|(_, value)| value.as_str());
        let name = field("point").unwrap_or("A");
        let given = fields.iter().filter(|(name, _)| name.contains('.')).map(|(name, value)| format!("{name}={value}"));
        let settings = given.chain(settings.iter().cloned()).collect();
        let options =
            Options { defect: defect.map(|defect| format!("{name}={defect}")), settings, ..Options::default() };
        let card = ss7lab_cards::compile(&format!("card reset \"Reset\"\n{rest}\n"), &options).map_err(|errors| {
            errors
                .iter()
                .take(1)
                .map(|it| {
                    [Some(&*it.message), it.suggestion.as_deref()].into_iter().flatten().collect::<Vec<_>>().join("; ")
                })
                .collect::<String>()
        })?;
        let topology = &card.variants[0].setup.topology;
        let point = topology.point(name).ok_or(format!("the network has no point {name}"))?;
        let own = |link: usize| Some((link, topology.links[link].side_of(point)?));
        let links = match field("links") {
            Some(names) => names.split('+').map(|name| own(*topology.links_named(name).first()?)).collect(),
            None => Some((0..topology.links.len()).filter_map(own).collect()),
        };
        Ok(Self { links: links.ok_or(format!("not all of those links end at {name}"))?, card, point })
    }

    /// The network that the far end is to take its place in.
    pub fn setup(&self) -> &Setup {
        &self.card.variants[0].setup
    }
}
