//! One point of the network: its level 3, and how that reaches its links.

use ss7lab_stack::mtp2::{Order, Retrieved};
use ss7lab_stack::mtp3::{self, Links, LinksetPlan, Plan, SequenceNumber, Work};
use ss7lab_wire::mtp2::Fsn;
use ss7lab_wire::mtp3::{Message, service};
use ss7lab_wire::time::Time;

use super::adaptation::{Adaptation, Descent, Given};
use super::filter::{Planted, Transit};
use super::gate::Gate;
use super::measuring::Selection;
use crate::network::{LinkStatus, Network};
use crate::service::Managed;
use crate::setup::Setup;
use crate::topology::Topology;

#[derive(Clone, Debug)]
pub(super) struct Node {
    pub mtp3: mtp3::Point,
    pub gate: Gate,
    pub planted: Planted,
    pub discarded: u64,
    pub selection: Selection,
    pub descent: Descent,
    pub adaptation: Option<Box<Adaptation>>,
}

impl Node {
    pub(super) fn new(setup: &Setup, point: usize) -> Self {
        let mut mtp3 = mtp3::Point::new(setup.players[point].config.mtp3.clone(), &plan(setup, point));
        mtp3.set_user(service::TESTING, true);
        let planted = Planted::new(setup, point);
        let descent = Descent::new(setup, point);
        let adaptation = Adaptation::new(setup, point, descent.links(), &mut mtp3);
        Self {
            mtp3,
            gate: Gate::default(),
            planted,
            discarded: 0,
            selection: Selection::default(),
            descent,
            adaptation,
        }
    }

    /// Of its level 3, or of the M3UA beneath.
    pub(super) fn next_deadline(&self) -> Time {
        self.mtp3.next_deadline().min(self.adaptation.as_ref().map_or(Time::NEVER, |it| it.next_deadline()))
    }

    /// Gives level 3 an input. `ticket` is for the first message that this makes it transmit.
    pub(super) fn work(
        &mut self,
        point: usize,
        topology: &Topology,
        network: &mut Network,
        ticket: Option<usize>,
        input: impl FnOnce(&mut Work<'_>),
    ) {
        let now = network.now();
        let Self { mtp3, gate, planted, descent, .. } = self;
        input(&mut mtp3.at(now, &mut Ports { point, topology, network, gate, planted, descent, ticket }));
    }
}

impl Managed for Vec<Node> {
    fn level3(&self, point: usize) -> &mtp3::Point {
        &self[point].mtp3
    }
}

fn plan(Setup { topology, players, .. }: &Setup, point: usize) -> Plan {
    let code = |point: usize| topology.points[point].code;
    let mut plan = Plan { code: code(point), ..Plan::default() };
    for (other, player) in players.iter().enumerate() {
        let links: Vec<_> =
            topology.links_between(point, other).into_iter().map(|link| (link, topology.links[link].slc)).collect();
        if !links.is_empty() {
            plan.linksets.push(LinksetPlan { adjacent: code(other), adjacent_is_stp: player.config.mtp3.stp, links });
        }
        let routes = topology.routes.iter().filter(|route| (route.from, route.to) == (point, other));
        let groups: Vec<_> = routes.map(|route| route.via.iter().copied().map(code).collect()).collect();
        if !groups.is_empty() {
            plan.routes.push((code(other), groups));
        }
    }
    plan
}

/// The state of a point's end of a link, if the point has that link and the lab plays that end.
pub(super) fn status(network: &Network, topology: &Topology, point: usize, link: usize) -> Option<LinkStatus> {
    network.status(link, topology.links.get(link)?.side_of(point)?)
}

/// Does nothing if the point has no such link.
pub(super) fn give(
    network: &mut Network,
    topology: &Topology,
    descent: &mut Descent,
    (point, link): (usize, usize),
    given: Given,
) {
    let Some(side) = topology.links.get(link).and_then(|it| it.side_of(point)) else { return };
    match descent.offer(link, given) {
        Some(Given::Order(order)) => network.order(link, side, order),
        Some(Given::Message(message, ticket)) => network.send(link, side, message, ticket),
        None => {}
    }
}

/// A point's links, as its level 3 has them: by way of any defect, and of a script's gate.
struct Ports<'a> {
    point: usize,
    topology: &'a Topology,
    network: &'a mut Network,
    gate: &'a mut Gate,
    planted: &'a mut Planted,
    descent: &'a mut Descent,
    ticket: Option<usize>,
}

impl Ports<'_> {
    fn filtered(&mut self, transit: Transit) -> Option<Transit> {
        self.planted.pass(transit, self.topology, self.point, self.network.now())
    }
}

impl Links for Ports<'_> {
    fn order(&mut self, link: usize, given: Order) {
        if let Some(Transit::Order { link, order: passed }) = self.filtered(Transit::Order { link, order: given }) {
            give(self.network, self.topology, self.descent, (self.point, link), Given::Order(passed));
        }
    }

    fn transmit(&mut self, link: usize, message: Message) {
        let Some(Transit::Out { link, message }) = self.filtered(Transit::Out { link, message }) else { return };
        let is_own = message.label.opc == self.topology.points[self.point].code;
        let Some(message) = (if is_own { self.gate.pass(link, message) } else { Some(message) }) else { return };
        let given = Given::Message(message.to_octets(), self.ticket.take());
        give(self.network, self.topology, self.descent, (self.point, link), given);
    }

    fn backlog(&self, link: usize) -> usize {
        status(self.network, self.topology, self.point, link).map_or(0, |status| status.backlog)
    }

    fn last_accepted(&self, link: usize) -> Option<SequenceNumber> {
        status(self.network, self.topology, self.point, link).map(|status| status.accepted)
    }

    fn retrieve_after(&mut self, link: usize, accepted: Option<SequenceNumber>) -> Retrieved {
        let own = status(self.network, self.topology, self.point, link).map(|it| it.acknowledged);
        let own = own.unwrap_or(SequenceNumber::Basic(Fsn::INITIAL));
        let low = |number: SequenceNumber| Fsn::new(number.get() % 128);
        let (asked, acknowledged) = (accepted.map(low), low(own));
        let request = self.filtered(Transit::Retrieve { link, fsn: asked, acknowledged });
        let Some(Transit::Retrieve { link, fsn, .. }) = request else { return Retrieved::default() };
        // A filter knows only the low 7 bits. A number that it has changed is the next with those bits.
        let widened = |fsn: Fsn| own.offset((fsn.get() + 128 - acknowledged.get()) as i64 % 128);
        let accepted = if fsn == asked { accepted } else { fsn.map(widened) };
        let side = self.topology.links.get(link).and_then(|it| it.side_of(self.point));
        let messages = side.map(|side| self.network.retrieve(link, side, accepted)).unwrap_or_default();
        match self.filtered(Transit::Retrieved { link, messages }) {
            Some(Transit::Retrieved { messages, .. }) => messages,
            _ => Retrieved::default(),
        }
    }
}
