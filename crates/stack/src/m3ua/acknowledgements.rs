//! This point as an ASP: what the peer answers, and what it says unasked (RFC 4666 §4.3.4, §4.4).

use ss7lab_wire::sigtran::m3ua::{DeregistrationResult, DeregistrationStatus, ErrorCode, Kind, Message};
use ss7lab_wire::sigtran::m3ua::{RegistrationResult, RegistrationStatus, RoutingKey, Status, Tag, VERSION};

use super::reception::Incoming;
use super::requests::activation;
use super::state::{MOST_KEPT, Own};
use super::{AspState, Cause, Context, Fault, Indication, Node, Reason, Request, Start};

/// The requests that would bring it from inactive to where it is.
fn way_back(own: &Own) -> Vec<Request> {
    let renewed = |key: &RoutingKey| RoutingKey { id: 0, context: None, ..key.clone() };
    let keys = Vec::from_iter(own.contexts.iter().filter_map(|it| it.registered.as_ref().map(renewed)));
    // Keys that are registered again may get other contexts.
    let contexts = if keys.is_empty() { own.active_numbers() } else { Vec::new() };
    let registration = (!keys.is_empty()).then_some(Request::Register(keys));
    registration.into_iter().chain(own.is_active().then_some(activation(contexts))).collect()
}

/// Whether an ERR answers a request of this kind: by the message that it quotes, or else by its code.
fn refuses(error: &Message, code: ErrorCode, request: Kind) -> bool {
    let diagnostic = error.get(Tag::DIAGNOSTIC).map_or(&[][..], |it| &it.value);
    match (code, request) {
        // An ASPUP that is unexpected is acknowledged all the same (§4.3.4.1).
        (ErrorCode::UNEXPECTED_MESSAGE, Kind::Aspup) => false,
        _ if matches!(diagnostic, [VERSION, 0, _, _, ..]) => Message::kind_of(diagnostic) == Some(request),
        (ErrorCode::INVALID_VERSION, _)
        | (ErrorCode::MANAGEMENT_BLOCKING, Kind::Aspup | Kind::Aspac)
        | (ErrorCode::ASP_ID_REQUIRED | ErrorCode::INVALID_ASP_ID, Kind::Aspup)
        | (ErrorCode::UNSUPPORTED_TRAFFIC_MODE | ErrorCode::MISSING_PARAMETER, Kind::Aspac)
        | (ErrorCode::INVALID_ROUTING_CONTEXT | ErrorCode::NO_CONFIGURED_AS, Kind::Aspac | Kind::Aspia)
        | (ErrorCode::UNSUPPORTED_CLASS | ErrorCode::UNSUPPORTED_TYPE, Kind::RegReq | Kind::DeregReq) => true,
        _ => false,
    }
}

impl Node {
    pub(super) fn receive_up_ack(&mut self, incoming: &Incoming) -> Result<(), Fault> {
        let association = incoming.association;
        let (was, own) = (self.asp_state(association), &self.end(association).own);
        if own.awaits(Kind::Aspdn) {
            return Err(Fault::Unasked);
        }
        let back = if was == AspState::Down { vec![Request::Down] } else { way_back(own) };
        let is_asked = own.awaits(Kind::Aspup);
        if is_asked {
            self.end_request(association);
        } else if was == AspState::Inactive {
            return Err(Fault::Unasked);
        } else {
            self.refuse(incoming, Fault::UnaskedUp, &[]);
        }
        if was != AspState::Inactive {
            self.reset_own(association, true);
        }
        self.conclude(incoming, if is_asked { Vec::new() } else { back })
    }

    pub(super) fn receive_down_ack(&mut self, incoming: &Incoming) -> Result<(), Fault> {
        let (association, mut back) = (incoming.association, Vec::new());
        let own = &self.end(association).own;
        if own.awaits(Kind::Aspdn) {
            self.end_request(association);
        } else if own.is_up {
            back.push(Request::Up);
            back.extend(way_back(own));
            back.extend(self.end_request(association).map(|it| it.request).filter(|it| *it != Request::Up));
            if !self.config.recovers {
                self.drop_requests(association);
            }
        }
        self.reset_own(association, false);
        self.conclude(incoming, back)
    }

    pub(super) fn receive_active_ack(&mut self, incoming: &Incoming) -> Result<(), Fault> {
        let association = incoming.association;
        let own = &self.end(association).own;
        if !own.awaits(Kind::Aspac) {
            // A request that was repeated may be answered twice.
            return if own.is_active() { Ok(()) } else { Err(Fault::Unasked) };
        }
        let granted = self.answered_contexts(incoming)?;
        let own = &mut self.end_mut(association).own;
        for &number in &granted {
            if own.contexts.len() < MOST_KEPT && own.contexts.iter().all(|it| it.number != number) {
                own.contexts.push(Context { number, key: None, is_active: false, registered: None });
            }
        }
        self.set_own_active(association, &granted, true);
        self.conclude(incoming, Vec::new())
    }

    pub(super) fn receive_inactive_ack(&mut self, incoming: &Incoming) -> Result<(), Fault> {
        let association = incoming.association;
        let own = &self.end(association).own;
        if !own.is_up {
            return Err(Fault::Unasked);
        }
        if own.awaits(Kind::Aspia) {
            let contexts = self.answered_contexts(incoming)?;
            self.set_own_active(association, &contexts, false);
            return self.conclude(incoming, Vec::new());
        }
        let contexts = self.own_contexts(incoming)?;
        let mut lost = own.active_numbers();
        lost.retain(|it| contexts.is_empty() || contexts.contains(it));
        let was_active = (!lost.is_empty() || own.is_active_unnamed) && !own.awaits(Kind::Aspdn);
        self.set_own_active(association, &contexts, false);
        self.conclude(incoming, Vec::from_iter(was_active.then_some(activation(lost))))
    }

    /// The contexts of the request under way that an acknowledgement answers. The request ends with the last.
    fn answered_contexts(&mut self, incoming: &Incoming) -> Result<Vec<u32>, Fault> {
        let named = incoming.message.routing_contexts();
        let own = &self.end(incoming.association).own;
        let mut answered = own.pending.as_ref().map(|it| it.awaited.clone()).unwrap_or_default();
        if !named.is_empty() && !answered.is_empty() {
            answered.retain(|it| named.contains(it));
            if answered.is_empty() {
                return Err(named.into_iter().find(|&it| !own.accepts(it)).map_or(Fault::Unasked, Fault::Context));
            }
        }
        if self.strike_off(incoming.association, &answered) {
            self.end_request(incoming.association);
        }
        Ok(answered)
    }

    /// Returns whether nothing of the request under way is left to be answered.
    fn strike_off(&mut self, association: usize, answered: &[u32]) -> bool {
        let Some(pending) = &mut self.end_mut(association).own.pending else { return false };
        pending.awaited.retain(|it| !answered.contains(it));
        pending.awaited.is_empty()
    }

    /// The contexts in a message, which must be this point's own.
    pub(super) fn own_contexts(&self, incoming: &Incoming) -> Result<Vec<u32>, Fault> {
        let (own, contexts) = (&self.end(incoming.association).own, incoming.message.routing_contexts());
        match contexts[..] {
            [first, ..] if !contexts.iter().any(|&it| own.accepts(it)) => Err(Fault::Context(first)),
            _ => Ok(contexts),
        }
    }

    /// Ends the handling of a message. `back` undoes it, if it was not asked for.
    fn conclude(&mut self, &Incoming { association, kind, .. }: &Incoming, back: Vec<Request>) -> Result<(), Fault> {
        self.settle(Cause::Message(kind));
        if !back.is_empty() && self.config.recovers {
            self.explain(Reason::Recovering { association, after: kind });
            let waiting = &mut self.end_mut(association).own.waiting;
            back.into_iter().rev().for_each(|request| waiting.push_front(request));
            waiting.truncate(MOST_KEPT);
        }
        self.send_next(association);
        Ok(())
    }

    /// With a single exchange, an acknowledgement speaks for the peer's state too (§4.3.4.1.2).
    fn reset_own(&mut self, association: usize, is_up: bool) {
        self.end_mut(association).own.reset(is_up);
        if self.end(association).shares_state() {
            self.reset_peer(association, is_up);
        }
    }

    fn set_own_active(&mut self, association: usize, contexts: &[u32], is_active: bool) {
        self.end_mut(association).own.set_active(contexts, is_active);
        if self.end(association).shares_traffic() {
            let all = self.servers_of(association);
            let is_named = all.iter().any(|&at| contexts.contains(&self.servers[at].context));
            for at in all {
                if !is_named || contexts.contains(&self.servers[at].context) {
                    self.servers[at].set_active(association, is_active);
                }
            }
        }
    }

    /// §4.3.4.3, §4.3.4.5.
    pub(super) fn receive_notify(&mut self, incoming: &Incoming) -> Result<(), Fault> {
        let (association, message) = (incoming.association, &incoming.message);
        let status = message.status().unwrap_or(Status(0));
        if status.name().is_none() {
            return Err(ss7lab_wire::sigtran::m3ua::Malformed::Value(Tag::STATUS).into());
        }
        // It may have overtaken the acknowledgement on another stream, so no state or context is held against it.
        self.indicate(Indication::Notify { association, status, asp: message.asp_id() });
        let Ok(mut contexts) = self.own_contexts(incoming) else { return Ok(()) };
        let is_automatic = self.config.start != Start::Manual;
        let own = &mut self.end_mut(association).own;
        if status == Status::ALTERNATE_ASP_ACTIVE && own.is_active() {
            own.stands_by = is_automatic;
            self.set_own_active(association, &contexts, false);
        } else if matches!(status, Status::AS_PENDING | Status::INSUFFICIENT_ASPS) && own.stands_by && own.is_up {
            contexts.retain(|&number| own.contexts.iter().any(|it| it.number == number && !it.is_active));
            if own.pending.is_none() && (!contexts.is_empty() || !own.is_active()) {
                own.waiting.push_back(activation(contexts));
                self.explain(Reason::SteppingIn { association, status });
            }
        }
        self.conclude(incoming, Vec::new())
    }

    pub(super) fn receive_error(&mut self, &Incoming { association, ref message, .. }: &Incoming) -> Result<(), Fault> {
        let code = message.error_code().unwrap_or(ErrorCode(0));
        let own = &self.end(association).own;
        let request = own.pending.as_ref().map(|it| it.kind).filter(|&request| refuses(message, code, request));
        let lacks_id = code == ErrorCode::ASP_ID_REQUIRED && own.id.is_none();
        self.explain(Reason::ErrorReceived { association, code, request });
        self.indicate(Indication::Error { association, code });
        let named = message.routing_contexts();
        match request {
            None => {}
            Some(Kind::Aspup) if lacks_id => {
                self.end_mut(association).own.id = Some(self.code.0.into());
                self.send_pending(association);
            }
            // Its other contexts may yet be acknowledged.
            Some(Kind::Aspac | Kind::Aspia) if !named.is_empty() && !self.strike_off(association, &named) => {}
            Some(_) => self.fail_request(association),
        }
        Ok(())
    }

    /// §4.4.1. A key that was registered already is as good as one that is now.
    pub(super) fn receive_registered(&mut self, incoming: &Incoming) -> Result<(), Fault> {
        let (association, mut is_asked, mut has_failed) = (incoming.association, false, false);
        for RegistrationResult { id, status, context } in incoming.message.registration_results()? {
            let own = &mut self.end_mut(association).own;
            let Some(at) = own.registering.iter().position(|key| key.id == id) else { continue };
            let request = own.registering.remove(at);
            let is_granted = matches!(status, RegistrationStatus::REGISTERED | RegistrationStatus::ALREADY_REGISTERED);
            if is_granted && own.contexts.len() < MOST_KEPT {
                let key = request.routes.first().cloned();
                let is_active = own.active_numbers().contains(&context);
                own.contexts.retain(|it| it.number != context && (it.key != key || it.is_active));
                own.contexts.push(Context { number: context, key, is_active, registered: Some(request) });
            }
            (is_asked, has_failed) = (true, has_failed || !is_granted);
            self.explain(Reason::Registered { association, status, context });
            self.indicate(Indication::Registration { association, status, context });
        }
        let own = &self.end(association).own;
        match own.awaits(Kind::RegReq) {
            _ if !is_asked => return Err(Fault::Unasked),
            true if has_failed => self.fail_request(association),
            true if own.registering.is_empty() => drop(self.end_request(association)),
            _ => {}
        }
        self.conclude(incoming, Vec::new())
    }

    /// §4.4.2.
    pub(super) fn receive_deregistered(&mut self, incoming: &Incoming) -> Result<(), Fault> {
        let (association, results) = (incoming.association, incoming.message.deregistration_results()?);
        let own = &self.end(association).own;
        let is_awaited = own.awaits(Kind::DeregReq);
        if !is_awaited && own.contexts.iter().all(|it| it.registered.is_none()) {
            return Err(Fault::Unasked);
        }
        for DeregistrationResult { context, status } in results {
            if status == DeregistrationStatus::DEREGISTERED {
                self.end_mut(association).own.contexts.retain(|it| it.number != context);
            }
            self.indicate(Indication::Deregistration { association, status, context });
            if is_awaited && self.strike_off(association, &[context]) {
                self.end_request(association);
            }
        }
        self.conclude(incoming, Vec::new())
    }
}
