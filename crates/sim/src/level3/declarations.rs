//! From a card's `config`, `point`, `linkset` and `route` lines to a network.

use std::collections::BTreeSet;

use ss7lab_stack::site::Carrier;
use ss7lab_wire::mtp3::PointCode;

use super::configurations::{CONFIGURATIONS, Configuration};
use crate::level::{Declaration, Misdeclared, Param, Term};
use crate::topology::{Link, Point, Route, Topology};
use crate::value::{Fields, Kind};

const MOST_POINTS: usize = 64;
const MOST_LINKS: usize = 256;

pub(super) fn terms() -> Vec<Term> {
    let name = |name, help| Param::new(name, Kind::Text, help);
    vec![
        Term::new(
            "config",
            "Start from one of the test configurations of Q.782.",
            [Param::new("name", Kind::Choice(&["A", "B", "C", "D"]), "A, B, C or D.").bare().required()],
        ),
        Term::new(
            "point",
            "Add a signalling point, or change one.",
            [
                name("name", "Its name, such as A.").bare().required(),
                name("pc", "Its point code, in decimal or as 3-8-3."),
                Param::new("stp", Kind::FLAG, "Whether it relays messages."),
            ],
        ),
        Term::new(
            "linkset",
            "Join two points, or change a linkset.",
            [
                Param::new("number", Kind::Number { min: 0, max: 999 }, "Its number.").bare().required(),
                name("from", "The point at one end.").bare(),
                name("to", "The point at the other end.").bare(),
                Param::new("links", Kind::Number { min: 1, max: 16 }, "How many links it has."),
                Param::new("slc", Kind::up_to(15), "The code of its first link. The others count on from there."),
                Param::new("carrier", Kind::Choice(&Carrier::NAMES), "What carries it, in place of `line.carrier`."),
            ],
        ),
        Term::new(
            "route",
            "Add a line to a point's routing table. A second line for a destination is its alternative.",
            [
                name("at", "The point whose table it is.").bare().required(),
                name("to", "The destinations, such as C or C+D.").required(),
                name("via", "The linksets that share the load, such as 1 or 1+2.").required(),
            ],
        ),
    ]
}

/// The field at fault, what is wrong, and what to do.
type Fault = (&'static str, String, String);

/// Adds one declaration to the network.
type Take = fn(&mut Builder, &Fields) -> Result<(), Fault>;

#[derive(Clone)]
struct Linkset {
    number: u64,
    ends: [usize; 2],
    links: u64,
    first_slc: u64,
}

#[derive(Default)]
struct Builder {
    topology: Topology,
    linksets: Vec<Linkset>,
    /// The pairs whose routes the card has begun to give, in place of the configuration's.
    rerouted: BTreeSet<(usize, usize)>,
}

/// With no declarations, it is configuration A.
pub(super) fn topology(declarations: &[Declaration]) -> Result<Topology, Misdeclared> {
    let mut builder = Builder::default();
    if declarations.is_empty() {
        builder.configure(&CONFIGURATIONS[0]);
    }
    let misdeclared =
        |index| move |(field, message, suggestion)| Misdeclared { at: (index, field), message, suggestion };
    // What a line refers to may be declared after it.
    let passes: [(&str, Take); 4] = [
        ("config", Builder::take_config),
        ("point", Builder::take_point),
        ("linkset", Builder::take_linkset),
        ("route", Builder::take_route),
    ];
    for (kind, take) in passes {
        for (index, Declaration { fields, .. }) in declarations.iter().enumerate().filter(|(_, it)| it.name == kind) {
            take(&mut builder, fields).map_err(misdeclared(index))?;
        }
    }
    if builder.linksets.is_empty() {
        return Err(misdeclared(0)(("", "the network has no linkset".into(), "add one, as in `linkset 1 A B`".into())));
    }
    Ok(builder.finish())
}

impl Builder {
    fn take_config(&mut self, fields: &Fields) -> Result<(), Fault> {
        let chosen = CONFIGURATIONS.iter().find(|it| Some(it.name) == fields.word("name"));
        *self = Self::default();
        self.configure(chosen.unwrap_or(&CONFIGURATIONS[0]));
        Ok(())
    }

    fn configure(&mut self, configuration: &Configuration) {
        let at = |letter| configuration.points.find(letter).unwrap_or_default();
        let pair = |text: &str| [0, 1].map(|place| at(char::from(text.as_bytes()[place])));
        let point = |(code, letter): (u16, char)| Point {
            name: letter.into(),
            code: PointCode(code),
            stp: configuration.stps.contains(letter),
        };
        self.topology.points = (1..).zip(configuration.points.chars()).map(point).collect();
        self.topology.order = configuration.order.chars().map(at).collect();
        self.topology.flows = configuration.flows.split(' ').map(|flow| pair(flow).into()).collect();
        let linkset = |(number, &(ends, links))| Linkset { number, ends: pair(ends), links, first_slc: 0 };
        self.linksets = (1..).zip(configuration.linksets).map(linkset).collect();
        for line in configuration.routes {
            let [from, to] = pair(line);
            for group in line.split(' ').skip(1) {
                let via = self.adjacent_points(from, group).unwrap_or_default();
                self.topology.routes.push(Route { from, to, via });
            }
        }
    }

    fn take_point(&mut self, fields: &Fields) -> Result<(), Fault> {
        let name = fields.text("name").unwrap_or_default();
        let is_name = name.starts_with(char::is_alphabetic)
            && name.chars().all(char::is_alphanumeric)
            && name.chars().count() <= 12;
        if !is_name || ["all", "none"].iter().any(|word| name.eq_ignore_ascii_case(word)) {
            return Err((
                "name",
                format!("`{name}` cannot name a point"),
                "use up to 12 letters and digits, a letter first".into(),
            ));
        }
        let Topology { points, order, .. } = &mut self.topology;
        let index = points.iter().position(|point| point.name.eq_ignore_ascii_case(name)).unwrap_or(points.len());
        if index == MOST_POINTS {
            return Err((
                "name",
                format!("the network has more points than the limit of {MOST_POINTS}"),
                "remove some".into(),
            ));
        } else if index == points.len() {
            let code =
                (1..).map(PointCode).find(|&code| points.iter().all(|point| point.code != code)).unwrap_or_default();
            points.push(Point { name: name.into(), code, stp: false });
            order.push(index);
        }
        if let Some(text) = fields.text("pc") {
            let not_a_code =
                || ("pc", format!("`{text}` is not a point code"), "give 0 to 16383, or 3-8-3 such as 2-100-3".into());
            let code = PointCode::parse(text).ok_or_else(not_a_code)?;
            if let Some((_, holder)) =
                points.iter().enumerate().find(|(other, point)| *other != index && point.code == code)
            {
                return Err((
                    "pc",
                    format!("point code {code} is {}'s already", holder.name),
                    "give each point its own".into(),
                ));
            }
            points[index].code = code;
        }
        points[index].stp = fields.flag("stp").unwrap_or(points[index].stp);
        Ok(())
    }

    fn take_linkset(&mut self, fields: &Fields) -> Result<(), Fault> {
        let number = fields.number("number").unwrap_or_default();
        let index = self.linksets.iter().position(|it| it.number == number).unwrap_or(self.linksets.len());
        let known = self.linksets.get(index).cloned();
        let ends = match (fields.text("from"), fields.text("to"), &known) {
            (None, None, Some(known)) => known.ends,
            (_, _, Some(_)) => {
                return Err(("number", format!("there is a linkset {number} already"), "use another number".into()));
            }
            (Some(from), Some(to), None) => [self.point("from", from)?, self.point("to", to)?],
            _ => {
                return Err((
                    "number",
                    "a new linkset needs its two points".into(),
                    format!("write it like `linkset {number} A B`"),
                ));
            }
        };
        let joins_them = |it: &&Linkset| it.number != number && (it.ends == ends || it.ends == [ends[1], ends[0]]);
        if ends[0] == ends[1] {
            return Err(("to", "a linkset cannot join a point to itself".into(), "name two different points".into()));
        } else if let Some(other) = self.linksets.iter().find(joins_them) {
            return Err((
                "to",
                format!("linkset {} joins these points already", other.number),
                "give it more links instead".into(),
            ));
        }
        let (links, first_slc) = known.map_or((1, 0), |it| (it.links, it.first_slc));
        let linkset = Linkset {
            number,
            ends,
            links: fields.number("links").unwrap_or(links),
            first_slc: fields.number("slc").unwrap_or(first_slc),
        };
        self.linksets.splice(index..(index + 1).min(self.linksets.len()), [linkset]);
        if self.linksets.iter().map(|it| it.links as usize).sum::<usize>() > MOST_LINKS {
            return Err((
                "number",
                format!("the network has more links than the limit of {MOST_LINKS}"),
                "remove some".into(),
            ));
        }
        Ok(())
    }

    fn take_route(&mut self, fields: &Fields) -> Result<(), Fault> {
        let from = self.point("at", fields.text("at").unwrap_or_default())?;
        let via = self.adjacent_points(from, fields.text("via").unwrap_or_default())?;
        for name in fields.text("to").unwrap_or_default().split('+') {
            let to = self.point("to", name)?;
            if to == from {
                return Err(("to", "a point needs no route to itself".into(), format!("remove `{name}`")));
            }
            if self.rerouted.insert((from, to)) {
                self.topology.routes.retain(|route| (route.from, route.to) != (from, to));
            }
            let earlier = self
                .topology
                .routes
                .iter()
                .filter(|route| (route.from, route.to) == (from, to))
                .flat_map(|route| &route.via);
            let all: Vec<_> = earlier.chain(&via).collect();
            if BTreeSet::from_iter(&all).len() < all.len() {
                return Err(("via", format!("a linkset is given twice for {name}"), "name each once".into()));
            }
            self.topology.routes.push(Route { from, to, via: via.clone() });
        }
        Ok(())
    }

    fn point(&self, field: &'static str, name: &str) -> Result<usize, Fault> {
        let unknown = || (field, format!("unknown point `{name}`"), format!("declare it with `point {name}`"));
        self.topology.point(name).ok_or_else(unknown)
    }

    /// The far ends of linksets written as `1+2`.
    fn adjacent_points(&self, from: usize, linksets: &str) -> Result<Vec<usize>, Fault> {
        let own = || self.linksets.iter().filter(|linkset| linkset.ends.contains(&from));
        let far_end = |number: &str| {
            let linkset = own().find(|linkset| linkset.number.to_string() == number).ok_or_else(|| {
                let numbers: Vec<_> = own().map(|linkset| linkset.number.to_string()).collect();
                let cure = if numbers.is_empty() {
                    "give it one first".into()
                } else {
                    format!("try one of {}", numbers.join(", "))
                };
                ("via", format!("{} has no linkset {number}", self.topology.points[from].name), cure)
            })?;
            Ok(linkset.ends[usize::from(linkset.ends[0] == from)])
        };
        linksets.split('+').map(far_end).collect()
    }

    fn finish(mut self) -> Topology {
        for Linkset { number, ends, links, first_slc } in self.linksets {
            let link = |at| Link { name: format!("{number}-{}", at + 1), ends, slc: ((first_slc + at) % 16) as u8 };
            self.topology.links.extend((0..links).map(link));
        }
        let Topology { points, routes, links, flows, .. } = &mut self.topology;
        if flows.is_empty() {
            // Between the points that have users of their own, as far as they have routes.
            let direct = links.iter().flat_map(|link| [link.ends.into(), (link.ends[1], link.ends[0])]);
            let pairs: BTreeSet<(usize, usize)> =
                direct.chain(routes.iter().map(|route| (route.from, route.to))).collect();
            flows.extend(pairs.iter().filter(|(from, to)| !points[*from].stp && !points[*to].stp));
            if flows.is_empty() {
                flows.extend(pairs);
            }
        }
        self.topology
    }
}
