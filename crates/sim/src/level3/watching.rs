//! What a monitor on every link would tell the card.

use ss7lab_stack::mtp3::Timer;
use ss7lab_wire::mtp3::{CODE, Kind, Message, service};

use super::bench::NetworkBench;
use super::messages;
use super::traffic::{Declaration, is_traffic_message};
use crate::bench::{News, Observation, Weight};
use crate::value::{Fields, Value};

impl NetworkBench {
    /// Notes a message that has crossed a link to `side`. `entry` is its place in the trace.
    pub(super) fn watch(&mut self, link: usize, side: usize, entry: usize, message: &Message) {
        let (topology, time) = (&self.setup.topology, self.network.now());
        let (from, adjacent) = (topology.links[link].ends[1 - side], topology.links[link].ends[side]);
        let to = topology.point_with(message.label.dpc).filter(|&to| to != from).unwrap_or(adjacent);
        let seen = |(message, fields)| Observation {
            time,
            from,
            to,
            link: Some(link),
            message,
            fields,
            entry,
            weight: Weight::Aside,
            lasting: false,
        };
        self.note_declaration((from, to), link, message);
        let is_scripted = self.setup.is_scripted(from);
        let spontaneous = || self.user_parts.iter().find_map(|part| Some((part.spontaneous(message)?, part)));
        if is_traffic_message(message) {
            if let Some(before) = self.traffic.handle_crossing((from, to), message.label.sls, link, time) {
                let sls = Value::Number(message.label.sls.into());
                let fields = Fields(vec![("from", Value::set(before)), ("sls", sls)]);
                self.outbox.news.push_back(News::Seen(seen((messages::TRAFFIC, fields))));
            }
        } else if let Some((described, part)) = spontaneous() {
            let carrier = part.carrier(message).filter(|_| !is_scripted);
            self.outbox.news.extend([described].into_iter().chain(carrier).map(|it| News::Seen(seen(it))));
        } else if !is_scripted {
            let (parts, mut cx) = self.context();
            if let Some(part) = parts.serving_mut(message) {
                return part.observe(&mut cx, seen((messages::DATA, Fields::default())), message);
            }
            let seen = seen(messages::describe(message));
            let weight = self.weight_of(message, seen.message, adjacent, link);
            self.outbox.news.push_back(News::Seen(Observation { weight, ..seen }));
        }
    }

    /// The account of test traffic checks that a CBD goes behind each SLS that changes back (Q.704 §6.3).
    fn note_declaration(&mut self, (from, to): (usize, usize), over: usize, message: &Message) {
        let topology = &self.setup.topology;
        if let Some(Ok(management)) = message.management()
            && management.kind == Kind::Cbd
            && message.label.opc == topology.points[from].code
            && let Some(restored) =
                topology.links_between(from, to).into_iter().find(|&it| topology.links[it].slc == message.label.sls)
        {
            let (code, time) = (management.get(CODE).unwrap_or_default(), self.network.now());
            self.traffic.handle_declaration(from, restored, Declaration { over, code, time });
        }
    }

    /// For a message that no user part serves, which `receiver` has had by `link`.
    fn weight_of(&self, message: &Message, name: &str, receiver: usize, link: usize) -> Weight {
        let awaits_answer = || self.nodes[receiver].mtp3.timers().iter().any(|it| it.timer == Timer::TestAnswer(link));
        match Kind::named(name) {
            // To a higher level the periodic link test is nothing new.
            _ if !self.user_parts.is_empty() && message.si == service::LINK_TEST => Weight::Echo,
            Some(Kind::Sltm) => Weight::Routine,
            Some(Kind::Slta) if awaits_answer() => Weight::Routine,
            _ => Weight::Aside,
        }
    }
}
