//! The state of each application server, T(r), and the notifications (RFC 4666 §4.3.2, §4.3.4.5).

use ss7lab_wire::sigtran::m3ua::{Kind, Message, Status};

use super::sending::asp_id;
use super::{AsState, Cause, Indication, Node, Reason, Server, Timer};

impl Node {
    pub(super) fn settle_servers(&mut self, cause: Cause) {
        for at in 0..self.servers.len() {
            self.settle_server(at, cause);
        }
        // §4.4.2: a key that was registered may go with its last ASP.
        let keeps_keys = self.config.keeps_keys;
        let is_spent = |it: &Server| !it.is_provisioned && it.members.is_empty() && it.state == AsState::Down;
        let spent = Vec::from_iter(self.servers.extract_if(.., |it| !keeps_keys && is_spent(it)));
        spent.iter().for_each(|server| self.forget_destination(server.dpc));
    }

    /// Figure 4.
    fn settle_server(&mut self, at: usize, cause: Cause) {
        let server = &self.servers[at];
        let (from, active, serial) = (server.state, server.active().count(), server.serial);
        // An IPSP's own request has changed its peer's state. It need not hold traffic, or tell what the peer has said.
        let is_own_doing = !server.is_behind_gateway
            && matches!(cause, Cause::Message(Kind::AspupAck | Kind::AspdnAck | Kind::AspacAck | Kind::AspiaAck));
        let to = match from {
            AsState::Active | AsState::Pending if active > 0 => AsState::Active,
            _ if active >= server.needed() => AsState::Active,
            AsState::Active if !is_own_doing => AsState::Pending,
            AsState::Pending if self.timers.is_running(Timer::Recovery(serial)) => AsState::Pending,
            _ if self.members_up(at).is_empty() => AsState::Down,
            _ => AsState::Inactive,
        };
        let (needed, context, dpc) = (server.needed(), server.context, server.dpc);
        let were_active = std::mem::replace(&mut self.servers[at].were_active, active);
        if to != from {
            self.servers[at].state = to;
            self.explain(Reason::Server { context, dpc, from, to });
            self.indicate(Indication::Server { context, state: to });
            self.enter(at, !is_own_doing);
        } else if active < needed && active < were_active && to == AsState::Active {
            self.ask_for_more(at);
        } else if active >= needed && were_active < needed && to == AsState::Active {
            // §5.2.3.
            self.notify_all(at, Status::AS_ACTIVE, None);
        } else if active < needed && active > were_active {
            self.explain(Reason::TooFew { dpc, active, needed, is_told: false });
        }
    }

    fn enter(&mut self, at: usize, notifies: bool) {
        let Server { state, serial, dpc, .. } = self.servers[at];
        if let Some(status) = state.notice().filter(|_| notifies) {
            self.notify_all(at, status, None);
        }
        match state {
            AsState::Pending => self.start_timer(Timer::Recovery(serial), self.config.t_r),
            AsState::Active => {
                self.stop_timer(Timer::Recovery(serial));
                let held = std::mem::take(&mut self.servers[at].queue);
                if !held.is_empty() {
                    self.explain(Reason::Released { dpc, count: held.len() });
                }
                held.into_iter().for_each(|message| self.distribute(at, message));
            }
            AsState::Down => self.servers[at].mode = self.servers[at].provisioned_mode,
            AsState::Inactive => {}
        }
        if self.servers[at].is_behind_gateway {
            self.announce(dpc);
        }
    }

    pub(super) fn expire_recovery(&mut self, serial: u32) {
        let Some(server) = self.servers.iter_mut().find(|it| it.serial == serial) else { return };
        let (dpc, count) = (server.dpc, std::mem::take(&mut server.queue).len());
        self.explain(Reason::NotRecovered { dpc, count });
        self.settle(Cause::Lost);
    }

    fn ask_for_more(&mut self, at: usize) {
        let (server, is_told) = (&self.servers[at], self.config.notifies_insufficient);
        let (dpc, active, needed) = (server.dpc, server.active().count(), server.needed());
        self.explain(Reason::TooFew { dpc, active, needed, is_told });
        for association in self.members_up(at) {
            if is_told && !self.servers[at].is_active_on(association) {
                self.notify(association, at, Status::INSUFFICIENT_ASPS, None);
            }
        }
    }

    /// Settles the states after an ASP has come up in these servers, and tells it those that have not changed.
    pub(super) fn welcome(&mut self, association: usize, joined: &[usize], cause: Cause) {
        let before = Vec::from_iter(joined.iter().map(|&at| (self.servers[at].serial, self.servers[at].state)));
        self.settle(cause);
        for at in 0..self.servers.len() {
            let Server { serial, state, dpc, .. } = self.servers[at];
            if let Some(status) =
                state.notice().filter(|_| self.config.notifies_up && before.contains(&(serial, state)))
            {
                self.explain(Reason::Welcomed { dpc, state });
                self.notify(association, at, status, None);
            }
        }
    }

    /// Tells the other ASPs of each of its servers that the association of one that was up has gone.
    pub(super) fn notify_failure(&mut self, association: usize) {
        let end = self.end_mut(association);
        let (was_up, id, peer) = (std::mem::take(&mut end.far.is_up), end.far.id, end.peer);
        for at in self.servers_of(association) {
            if was_up && self.config.notifies_failure && !self.members_up(at).is_empty() {
                self.explain(Reason::PeerFailed { peer });
                self.notify_all(at, Status::ASP_FAILURE, id);
            }
        }
    }

    fn members_up(&self, at: usize) -> Vec<usize> {
        self.servers[at].members.iter().map(|it| it.association).filter(|&it| self.end(it).far.is_up).collect()
    }

    fn notify_all(&mut self, at: usize, status: Status, asp: Option<u32>) {
        self.members_up(at).into_iter().for_each(|association| self.notify(association, at, status, asp));
    }

    pub(super) fn notify(&mut self, association: usize, at: usize, status: Status, asp: Option<u32>) {
        let contexts = self.name_servers(association, &[at]);
        self.send(association, Message::new(Kind::Ntfy).with(status).with_some(asp_id(asp)).with_contexts(&contexts));
    }
}
