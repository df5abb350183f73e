//! Steps that cannot be had on the kind of link that they concern.

use ss7lab_sim::bench::Subject;
use ss7lab_sim::level::Demand;
use ss7lab_sim::network::Fault;
use ss7lab_sim::value::{Kind, Value};

use super::blocks::Compiler;
use super::sight::head;
use crate::card::{Action, Message, Op, Step};
use crate::pattern::Test;

impl Compiler<'_> {
    /// Notes that the variant does not apply, if this step is the first to show so.
    pub(super) fn vet_carriers(&mut self, step: &Step) {
        if self.unfit.is_none() {
            self.unfit = self.why_impossible(&step.action).map(|why| (why, step.line));
        }
    }

    /// Whether a block of a choice waits for what cannot come, and so is merely never chosen.
    pub(super) fn is_never_chosen(&self, block: &[Op]) -> bool {
        let is_awaited = |it: &&Step| matches!(it.action, Action::Message(Message { expected: true, .. }));
        head(block).filter(is_awaited).is_some_and(|step| self.why_impossible(&step.action).is_some())
    }

    fn why_impossible(&self, action: &Action) -> Option<String> {
        let setup = self.setup;
        let all = || Vec::from_iter(0..setup.topology.links.len());
        let at = |point: Option<usize>| point.map_or_else(all, |point| setup.links_at(point).collect());
        let named_at = |point: Option<usize>| {
            Vec::from_iter(at(point).into_iter().filter(|link| named_links(action).any(|it| it == link)))
        };
        match action {
            Action::Fault { lines, fault: Fault::Corrupt { .. } | Fault::BitErrors(_) } => {
                let &(link, _) = lines.iter().find(|(link, _)| !setup.framing(*link).is_hdlc())?;
                Some(self.in_words(link, "carries whole messages, and has no bits to damage"))
            }
            Action::Command { point, name, .. } => {
                let words = values(action).filter_map(|(_, value)| value.word().map(Demand::Word));
                let named = named_at(*point);
                [Demand::Command(name)].into_iter().chain(words).find_map(|demand| match named.is_empty() {
                    true => self.none_has(&at(*point), demand),
                    false => named.iter().find_map(|&link| self.none_has(&[link], demand)),
                })
            }
            Action::Check { subject, conditions, .. } => {
                let links = if let Subject::Link(_, link) = *subject { vec![link] } else { at(subject.point()) };
                conditions.iter().find_map(|it| self.none_has(&links, Demand::Reading(it.param.name)))
            }
            Action::Message(Message { route, pattern, .. }) => {
                let (from, is_report) = (Some(route.from), route.from == route.to);
                let given = if is_report { named_at(from) } else { route.links.clone() };
                let choices = [given, setup.topology.links_between(route.from, route.to), at(from)];
                let links = choices.into_iter().find(|links| !links.is_empty())?;
                let demand = if is_report { Demand::Report } else { Demand::Message };
                let lack = |name: &&'static str| {
                    let mut octets = values(action).filter_map(|(_, value)| match value {
                        Value::Octets(octets) => Some(Demand::Octets(name, octets)),
                        _ => None,
                    });
                    self.none_has(&links, demand(name)).or_else(|| octets.find_map(|it| self.none_has(&links, it)))
                };
                pattern.names.iter().map(lack).reduce(|one, other| other.and(one))?
            }
            _ => None,
        }
    }

    /// Why the first of these links cannot meet the demand, unless any can.
    fn none_has(&self, links: &[usize], demand: Demand<'_>) -> Option<String> {
        let lack = |&link: &usize| self.level.lack_of(self.setup.carrier(link), demand);
        let why = links.iter().map(lack).reduce(|one, other| other.and(one))??;
        Some(self.in_words(links[0], why))
    }

    fn in_words(&self, link: usize, why: &str) -> String {
        let (name, carrier) = (&self.setup.topology.links[link].name, self.setup.carrier(link).title());
        format!("link {name} is {carrier}, which {why}")
    }
}

/// All that a step gives outright, each with the kind of its field.
fn values(action: &Action) -> impl Iterator<Item = (Kind, &Value)> {
    action.conditions().iter().flat_map(|it| {
        let values = if let Test::OneOf(values) = &it.test { &values[..] } else { &[] };
        values.iter().map(|value| (it.param.kind, value))
    })
}

fn named_links(action: &Action) -> impl Iterator<Item = &usize> {
    values(action).flat_map(|value| if let (Kind::Links, Value::Set(links)) = value { &links[..] } else { &[] })
}
