//! The peer as an ASP: its requests, and their acknowledgements (RFC 4666 §4.3.4.1 to §4.3.4.4).

use ss7lab_wire::sigtran::m3ua::{Kind, Message, Status, TrafficMode};

use super::reception::Incoming;
use super::sending::asp_id;
use super::{AspState, Briefing, Cause, Fault, Node, Reason, Role};

impl Node {
    pub(super) fn receive_up(&mut self, incoming: &Incoming) -> Result<(), Fault> {
        let (association, id) = (incoming.association, incoming.message.asp_id());
        let (end, was) = (self.end(association), self.peer_state(association));
        let is_taken = |id| self.associations.iter().any(|it| it.peer != end.peer && it.far.id == Some(id));
        match id {
            _ if end.far.is_blocked => return Err(Fault::Blocked),
            None if self.config.needs_id => return Err(Fault::IdRequired),
            Some(id) if end.role == Role::Sgp && is_taken(id) => return Err(Fault::IdTaken(id)),
            _ => {}
        }
        let ack = Message::new(Kind::AspupAck).with_some(asp_id(end.own.id.filter(|_| end.role == Role::Ipsp)));
        if was == AspState::Active && self.config.error_first {
            self.refuse(incoming, Fault::UpWhenActive, &[]);
        }
        if was == AspState::Inactive {
            self.explain(Reason::Unchanged { association, request: Kind::Aspup });
        } else {
            self.reset_both(association, true);
        }
        self.send(association, ack);
        if was == AspState::Active && !self.config.error_first {
            self.refuse(incoming, Fault::UpWhenActive, &[]);
        }
        self.end_mut(association).far.id = id;
        let joined = if was == AspState::Down { self.servers_of(association) } else { Vec::new() };
        self.welcome(association, &joined, Cause::Message(Kind::Aspup));
        Ok(())
    }

    pub(super) fn receive_down(&mut self, &Incoming { association, .. }: &Incoming) -> Result<(), Fault> {
        if !self.end(association).far.is_up {
            self.explain(Reason::Unchanged { association, request: Kind::Aspdn });
        }
        let end = self.end(association);
        if end.shares_state() && !end.own.awaits(Kind::Aspdn) {
            self.drop_requests(association);
        }
        self.reset_both(association, false);
        self.send(association, Message::new(Kind::AspdnAck));
        self.settle(Cause::Message(Kind::Aspdn));
        Ok(())
    }

    pub(super) fn receive_active(&mut self, incoming: &Incoming) -> Result<(), Fault> {
        let (association, mode) = (incoming.association, incoming.message.traffic_mode());
        let (far, was) = (&self.end(association).far, self.peer_state(association));
        let is_named = !incoming.message.routing_contexts().is_empty();
        match mode {
            _ if !far.is_up => return Err(Fault::Down),
            _ if far.is_blocked && was != AspState::Active => return Err(Fault::Blocked),
            Some(mode) if mode.name().is_none() => return Err(Fault::Mode(mode)),
            _ if self.config.needs_context && !is_named && was != AspState::Active => return Err(Fault::ContextNeeded),
            _ => {}
        }
        let mut chosen = self.addressed_servers(incoming)?;
        if let Some(mode) = mode {
            let clashing: Vec<_>;
            (clashing, chosen) = chosen.into_iter().partition(|&at| self.servers[at].mode.is_some_and(|it| it != mode));
            if !clashing.is_empty() {
                self.refuse(incoming, Fault::Mode(mode), &self.acknowledged(incoming, &clashing));
            }
        }
        if chosen.is_empty() {
            return Ok(());
        }
        let displaced = self.activate(association, &chosen, mode);
        let briefing = if was == AspState::Active { Briefing::Never } else { self.config.briefing };
        if briefing == Briefing::Before {
            self.brief(association);
        }
        self.acknowledge(incoming, Message::new(Kind::AspacAck).with_some(mode), &chosen);
        for (server, other) in displaced {
            self.explain(Reason::Overridden { association: other, by: self.end(association).peer });
            self.notify(other, server, Status::ALTERNATE_ASP_ACTIVE, self.end(association).far.id);
        }
        self.settle(Cause::Message(Kind::Aspac));
        if briefing == Briefing::After {
            self.brief(association);
        }
        Ok(())
    }

    /// Returns each server in override mode, with the association of the ASP that has lost it.
    fn activate(&mut self, association: usize, chosen: &[usize], mode: Option<TrafficMode>) -> Vec<(usize, usize)> {
        let mut displaced = Vec::new();
        if chosen.iter().all(|&at| self.servers[at].is_active_on(association)) {
            self.explain(Reason::Unchanged { association, request: Kind::Aspac });
        }
        for &at in chosen {
            let server = &mut self.servers[at];
            server.mode = server.mode.or(mode);
            if !server.is_active_on(association) {
                server.untagged = u16::MAX;
            }
            if server.mode == Some(TrafficMode::OVERRIDE) {
                displaced.extend(server.active().filter(|&it| it != association).map(|other| (at, other)));
                server.members.iter_mut().for_each(|it| it.is_active = false);
            }
        }
        displaced.iter().for_each(|&(at, other)| self.set_peer_active(other, &[at], false));
        self.set_peer_active(association, chosen, true);
        displaced
    }

    pub(super) fn receive_inactive(&mut self, incoming: &Incoming) -> Result<(), Fault> {
        let association = incoming.association;
        if !self.end(association).far.is_up {
            return Err(Fault::Down);
        }
        let chosen = self.addressed_servers(incoming)?;
        if chosen.is_empty() {
            return Ok(());
        }
        if !chosen.iter().any(|&at| self.servers[at].is_active_on(association)) {
            self.explain(Reason::Unchanged { association, request: Kind::Aspia });
        }
        self.set_peer_active(association, &chosen, false);
        self.acknowledge(incoming, Message::new(Kind::AspiaAck), &chosen);
        self.settle(Cause::Message(Kind::Aspia));
        Ok(())
    }

    /// The servers that a message is about: those of its contexts, or else all the peer's. Contexts that are not the
    /// peer's are refused here.
    pub(super) fn addressed_servers(&mut self, incoming: &Incoming) -> Result<Vec<usize>, Fault> {
        let (mut contexts, mut servers) = (incoming.message.routing_contexts(), self.servers_of(incoming.association));
        if contexts.is_empty() {
            return if servers.is_empty() { Err(Fault::NoServer) } else { Ok(servers) };
        }
        servers.retain(|&at| contexts.contains(&self.servers[at].context));
        contexts.retain(|&context| servers.iter().all(|&at| self.servers[at].context != context));
        if let Some(&first) = contexts.first() {
            self.refuse(incoming, Fault::Context(first), &contexts);
        }
        Ok(servers)
    }

    /// The contexts in an answer about these servers. Those of an ASPAC must come back (§4.3.4.3).
    fn acknowledged(&self, incoming: &Incoming, servers: &[usize]) -> Vec<u32> {
        let is_named = !incoming.message.routing_contexts().is_empty();
        if is_named && (incoming.kind == Kind::Aspac || self.config.names_context) {
            return servers.iter().map(|&at| self.servers[at].context).collect();
        }
        self.name_servers(incoming.association, servers)
    }

    fn acknowledge(&mut self, incoming: &Incoming, ack: Message, servers: &[usize]) {
        for some in servers.chunks(if self.config.splits_answers { 1 } else { usize::MAX }) {
            self.send(incoming.association, ack.clone().with_contexts(&self.acknowledged(incoming, some)));
        }
    }

    /// §4.7: the gateway can serve the ASP no longer.
    pub(super) fn put_down(&mut self, association: usize) {
        self.reset_peer(association, false);
        self.send(association, Message::new(Kind::AspdnAck));
        self.settle(Cause::Management);
    }

    /// §4.7: the same, for these of its application servers, or all.
    pub(super) fn put_inactive(&mut self, association: usize, contexts: &[u32]) {
        let mut servers = self.servers_of(association);
        servers.retain(|&at| contexts.is_empty() || contexts.contains(&self.servers[at].context));
        if servers.is_empty() {
            return self.explain(Reason::Declined { association, request: Kind::AspiaAck });
        }
        self.set_peer_active(association, &servers, false);
        self.send(association, Message::new(Kind::AspiaAck).with_contexts(&self.name_servers(association, &servers)));
        self.settle(Cause::Management);
    }

    /// With a single exchange, the peer's request changes this point's state too (§4.3).
    fn set_peer_active(&mut self, association: usize, servers: &[usize], is_active: bool) {
        servers.iter().for_each(|&at| self.servers[at].set_active(association, is_active));
        if self.end(association).shares_traffic() {
            let stays_active = self.peer_state(association) == AspState::Active;
            let contexts = servers.iter().filter(|_| stays_active).map(|&at| self.servers[at].context);
            let contexts = Vec::from_iter(contexts);
            self.end_mut(association).own.set_active(&contexts, is_active);
        }
    }

    fn reset_both(&mut self, association: usize, is_up: bool) {
        self.reset_peer(association, is_up);
        if self.end(association).shares_state() {
            self.end_mut(association).own.reset(is_up);
        }
    }

    /// Inactive or down in every AS, and no longer in those that it registered for.
    pub(super) fn reset_peer(&mut self, association: usize, is_up: bool) {
        let far = &mut self.end_mut(association).far;
        (far.is_up, far.id) = (is_up, None);
        far.answered.clear();
        for server in &mut self.servers {
            server.set_active(association, false);
            server.members.retain(|it| it.association != association || !it.is_registered);
        }
    }
}
