//! The network bench, as the card runner drives it.

use ss7lab_view::{CircuitGroup, Map, Panel};
use ss7lab_wire::time::Time;

use super::bench::NetworkBench;
use super::gate::Gate;
use super::traffic::Traffic;
use crate::bench::{Bench, Mention, News, Route, Sending, Subject};
use crate::defect::Flaw;
use crate::network::Network;
use crate::service::UserPart;
use crate::value::{Fields, Value};

/// The rounds after which `advance` returns, so that its caller can check limits.
const ROUNDS_PER_CALL: usize = 1024;

impl Bench for NetworkBench {
    fn network(&self) -> &Network {
        &self.network
    }

    fn network_mut(&mut self) -> &mut Network {
        &mut self.network
    }

    fn advance(&mut self, limit: Time) {
        for _ in 0..ROUNDS_PER_CALL {
            let own = limit.min(self.deadlines.earliest()).min(self.traffic.next_deadline());
            let own = own.min(self.backlog.next_deadline()).min(self.user_parts.next_deadline());
            self.network.advance(self.outgoing.iter().map(|it| it.deadline).fold(own, Time::min));
            self.settle();
            let has_news = !self.outbox.news.is_empty() || self.sights.as_ref().is_some_and(|it| !it.is_empty());
            if has_news || self.network.now() >= limit || self.network.is_out_of_room() {
                return;
            }
        }
    }

    fn send(&mut self, sending: Sending<'_>) -> Result<(), String> {
        let (parts, mut cx) = self.context();
        let result = parts.iter_mut().find_map(|part| part.send(&mut cx, &sending));
        let result = result.unwrap_or_else(|| self.queue_sending(sending));
        self.settle();
        result
    }

    fn command(&mut self, point: Option<usize>, name: &str, arguments: &Fields) -> Result<(), String> {
        let (parts, mut cx) = self.context();
        let result = parts.iter_mut().find_map(|part| part.command(&mut cx, point, name, arguments));
        let result = result.unwrap_or_else(|| match point {
            Some(point) => self.obey(point, name, arguments),
            None => self.act(name, arguments),
        });
        self.settle();
        result
    }

    fn read(&self, subject: Subject, name: &str) -> Option<Value> {
        if let Some(seen) = self.read_past_device(subject, name) {
            return seen;
        }
        self.user_parts.iter().find_map(|part| part.read(subject, name)).unwrap_or_else(|| self.reading(subject, name))
    }

    fn prepare(&mut self, mentions: &[Mention], own: bool) {
        self.traffic = Traffic::default();
        let now = self.network.now();
        self.network.meter_mut().restart(now);
        for (point, node) in self.nodes.iter_mut().enumerate() {
            node.discarded = 0;
            if self.setup.is_scripted(point) {
                node.gate = Gate::for_script(point, mentions, &self.setup.topology);
            }
            let flaw = self.setup.players[point].flaw().filter(|_| own);
            if let Some(Flaw::Point(filter)) = flaw {
                node.planted.filter = Some(*filter);
            } else if let (Some(filter), Some(adaptation)) = (flaw.and_then(Flaw::filter), &mut node.adaptation) {
                adaptation.plant(*filter);
            }
        }
        let (parts, mut cx) = self.context();
        parts.iter_mut().for_each(|part| part.prepare(&mut cx, mentions, own));
        self.settle();
    }

    fn involves_device(&self, action: &str, arguments: &Fields) -> bool {
        self.is_at_device(action, arguments)
    }

    fn lacks_a_start(&self, subject: Subject, name: &str, actions: &[(&str, Fields)]) -> Option<(String, String)> {
        self.lacks_traffic(subject, name, actions)
    }

    fn obstacle(&self, route: &Route) -> Option<String> {
        let (mtp3, [from, to]) =
            (&self.nodes[route.from].mtp3, [route.from, route.to].map(|it| &self.setup.topology.points[it]));
        match mtp3.routes(to.code) {
            [] => Some(format!("{} has no route to {}", from.name, to.name)),
            _ => (!mtp3.is_accessible(to.code)).then(|| format!("{} is inaccessible from {}", to.name, from.name)),
        }
    }

    fn map(&self) -> Option<Map> {
        let mut map = self.draw_map();
        self.user_parts.iter().for_each(|part| part.mark_map(&mut map));
        Some(map)
    }

    fn circuit_groups(&self) -> Vec<CircuitGroup> {
        self.user_parts.iter().flat_map(UserPart::circuit_groups).collect()
    }

    fn plant(&self) -> Option<CircuitGroup> {
        self.circuit_groups().into_iter().next()
    }

    fn panel(&self, point: usize) -> Panel {
        let mut panel = Panel::default();
        self.user_parts.iter().for_each(|part| part.panel(point, self.network.now(), &mut panel));
        self.fill_panel(point, &mut panel);
        panel
    }

    fn poll_news(&mut self) -> Option<News> {
        self.outbox.news.pop_front()
    }

    fn boxed_clone(&self) -> Box<dyn Bench> {
        Box::new(self.clone())
    }
}
