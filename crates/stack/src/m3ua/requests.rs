//! This point as an ASP: what it is asked, and its requests to the peer under T(ack) (RFC 4666 §4.2, §4.3.4).

use ss7lab_wire::sigtran::m3ua::{Kind, Message, RoutingKey};
use ss7lab_wire::time::Time;

use super::sending::asp_id;
use super::state::{MOST_KEPT, Pending};
use super::{Indication, Node, Reason, Request, Role, Start, Timer};

pub(super) fn activation(contexts: Vec<u32>) -> Request {
    Request::Active { contexts, mode: None }
}

/// The message that a request sends. Blocking sends none, and refuses this one.
fn kind_of(request: &Request) -> Kind {
    match request {
        Request::Up | Request::Block(_) => Kind::Aspup,
        Request::Down => Kind::Aspdn,
        Request::Active { .. } => Kind::Aspac,
        Request::Inactive { .. } => Kind::Aspia,
        Request::Register(_) => Kind::RegReq,
        Request::Deregister { .. } => Kind::DeregReq,
        Request::Audit(_) => Kind::Daud,
        Request::Heartbeat(_) => Kind::Beat,
        Request::Congested(_) => Kind::Scon,
    }
}

impl Node {
    /// One that cannot be carried out gives [`Indication::Failed`].
    pub fn handle_request(&mut self, now: Time, association: usize, request: Request) {
        if !self.begin(now, association) {
            return;
        }
        let end = self.end(association);
        let (kind, is_gateway, is_active) = (kind_of(&request), end.role == Role::Sgp, end.own.is_active());
        match request {
            Request::Block(is_blocked) => {
                self.end_mut(association).far.is_blocked = is_blocked;
                self.explain(Reason::Blocked { association, is_blocked });
            }
            Request::Heartbeat(data) if end.is_established => self.send_beat(association, data.as_deref()),
            Request::Audit(affected) if is_active => self.audit(association, &[affected]),
            Request::Congested(level) if is_active => self.tell_congestion(association, level),
            Request::Down if is_gateway && end.far.is_up => self.put_down(association),
            Request::Inactive { contexts } if is_gateway && end.far.is_up => self.put_inactive(association, &contexts),
            Request::Heartbeat(_) | Request::Audit(_) | Request::Congested(_) => self.decline(association, kind),
            _ if is_gateway || end.own.waiting.len() >= MOST_KEPT => self.decline(association, kind),
            _ => self.queue_request(association, request),
        }
    }

    fn decline(&mut self, association: usize, request: Kind) {
        self.explain(Reason::Declined { association, request });
        self.indicate(Indication::Failed { association, request });
    }

    fn queue_request(&mut self, association: usize, request: Request) {
        match request {
            Request::Down => self.drop_requests(association),
            Request::Inactive { ref contexts } if contexts.is_empty() => {
                self.stop_timer(Timer::Retry(association));
                let own = &mut self.end_mut(association).own;
                own.stands_by = false;
                own.waiting.retain(|it| kind_of(it) != Kind::Aspac);
                if own.awaits(Kind::Aspac) {
                    self.end_request(association);
                }
            }
            Request::Inactive { .. } => self.end_mut(association).own.stands_by = false,
            _ => {}
        }
        self.end_mut(association).own.waiting.push_back(request);
        self.send_next(association);
    }

    /// Asks for whatever it lacks of the state in which it is set to start.
    pub(super) fn start(&mut self, association: usize) {
        let (start, registers) = (self.config.start, self.config.registers);
        let end = self.end_mut(association);
        if end.role == Role::Sgp || start == Start::Manual {
            return;
        }
        let own = &mut end.own;
        let registers = registers && own.contexts.iter().all(|it| it.registered.is_none());
        own.stands_by = start == Start::Standby;
        own.waiting.extend((!own.is_up).then_some(Request::Up));
        own.waiting.extend(registers.then_some(Request::Register(Vec::new())));
        own.waiting.extend((start == Start::Active).then_some(activation(Vec::new())));
        self.explain(Reason::Starting { association, start });
    }

    /// Sends the next request, unless one is under way. Nothing else may go before ASPUP is answered (§4.3.4.1).
    pub(super) fn send_next(&mut self, association: usize) {
        loop {
            let end = self.end_mut(association);
            let Some(next) = end.own.waiting.front().filter(|_| end.is_established && end.own.pending.is_none()) else {
                return;
            };
            let must_come_up = !end.own.is_up && !matches!(next, Request::Up | Request::Down);
            let next = if must_come_up { None } else { end.own.waiting.pop_front() };
            let pending = self.prepare(association, next.unwrap_or(Request::Up));
            if pending.kind == Kind::DeregReq && pending.awaited.is_empty() {
                self.decline(association, pending.kind);
            } else {
                self.end_mut(association).own.pending = Some(pending);
                self.send_pending(association);
            }
        }
    }

    fn prepare(&mut self, association: usize, request: Request) -> Pending {
        let own = &self.end(association).own;
        let awaited = match &request {
            Request::Active { contexts, .. } | Request::Inactive { contexts } | Request::Deregister { contexts }
                if !contexts.is_empty() =>
            {
                contexts.clone()
            }
            Request::Active { .. } | Request::Inactive { .. } => self.name_own(association, own.numbers()),
            Request::Deregister { .. } => {
                own.contexts.iter().filter(|it| it.registered.is_some()).map(|it| it.number).collect()
            }
            Request::Register(keys) => self.number_keys(association, keys.clone()),
            _ => Vec::new(),
        };
        Pending { kind: kind_of(&request), request, awaited }
    }

    /// Keeps the keys until they are answered, and returns their identifiers.
    fn number_keys(&mut self, association: usize, mut keys: Vec<RoutingKey>) -> Vec<u32> {
        if keys.is_empty() {
            let (mode, code) = (self.config.mode, self.code);
            let key = |it: super::Served| RoutingKey { mode, routes: vec![it.key(code)], ..RoutingKey::default() };
            keys.extend(self.config.served().map(key));
        }
        let end = self.end_mut(association);
        for key in &mut keys {
            end.own.last_key_id = end.own.last_key_id.wrapping_add(1);
            key.id = if key.id == 0 { end.own.last_key_id } else { key.id };
            key.appearance = key.appearance.or(end.appearance);
        }
        end.own.registering = keys;
        end.own.registering.iter().map(|key| key.id).collect()
    }

    pub(super) fn send_pending(&mut self, association: usize) {
        let own = &self.end(association).own;
        let Some(Pending { request, kind, awaited }) = &own.pending else { return };
        let message = Message::new(*kind);
        let message = match request {
            Request::Up => message.with_some(asp_id(own.id)),
            Request::Active { mode, .. } => {
                message.with_some(mode.or(self.config.mode.filter(|_| self.config.names_mode))).with_contexts(awaited)
            }
            Request::Register(_) => own.registering.iter().fold(message, Message::with),
            _ => message.with_contexts(awaited),
        };
        self.send(association, message);
        self.start_timer(Timer::Ack(association), self.config.t_ack);
    }

    pub(super) fn expire_ack(&mut self, association: usize) {
        let end = self.end(association);
        let Some(request) = end.own.pending.as_ref().map(|it| it.kind) else { return };
        if request == Kind::Aspup && end.shares_state() && end.own.is_up {
            // The peer's own ASPUP has done the job, and another from here would undo any ASPAC since.
            self.end_request(association);
            return self.send_next(association);
        }
        // The RFC repeats no registration.
        let is_repeated = self.config.resends && !matches!(request, Kind::RegReq | Kind::DeregReq);
        self.explain(Reason::Unanswered { association, request, is_repeated });
        if is_repeated { self.send_pending(association) } else { self.fail_request(association) }
    }

    pub(super) fn end_request(&mut self, association: usize) -> Option<Pending> {
        self.stop_timer(Timer::Ack(association));
        self.end_mut(association).own.pending.take()
    }

    /// What was waiting on it is dropped too (§5.1.1.2).
    pub(super) fn fail_request(&mut self, association: usize) {
        let Some(Pending { kind: request, .. }) = self.end_request(association) else { return };
        self.indicate(Indication::Failed { association, request });
        if matches!(request, Kind::Aspup | Kind::RegReq) {
            self.end_mut(association).own.waiting.clear();
        }
        if matches!(request, Kind::Aspup | Kind::RegReq | Kind::Aspac) && self.config.start != Start::Manual {
            self.start_timer(Timer::Retry(association), self.config.t_retry);
        }
        self.send_next(association);
    }

    pub(super) fn drop_requests(&mut self, association: usize) {
        self.end_request(association);
        self.stop_timer(Timer::Retry(association));
        let own = &mut self.end_mut(association).own;
        own.waiting.clear();
        own.stands_by = false;
    }
}
