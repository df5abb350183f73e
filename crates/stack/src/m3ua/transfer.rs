//! DATA, each way (RFC 4666 §4.1.1, §5.5).

use std::cmp::Reverse;

use ss7lab_wire::mtp3::{Message, service};
use ss7lab_wire::sigtran::m3ua::{Kind, Malformed, Parameter, Tag, TrafficMode};
use ss7lab_wire::time::Time;

use super::keys::serves;
use super::reception::Incoming;
use super::{AsState, Context, Fault, Indication, Loss, Node, Reason, Role, Server, Sharing, Status};

/// The longest payload that Protocol Data has room for.
const LONGEST_PAYLOAD: usize = Parameter::MAX_OCTETS - 12;

impl Node {
    /// MTP-TRANSFER request. A gateway goes by the routing key, whichever of its associations with ASPs is named.
    pub fn transfer(&mut self, now: Time, association: usize, message: Message) {
        if !self.begin(now, association) {
            return;
        }
        let (role, dpc) = (self.end(association).role, message.label.dpc);
        let sent = match role {
            _ if message.payload.len() > LONGEST_PAYLOAD => Err(Loss::TooLong),
            Role::Asp | Role::Sgp if message.si == service::MANAGEMENT => Err(Loss::Management),
            Role::Sgp => self.server_for(&message).ok_or(Loss::NoKey).map(|at| self.distribute(at, message)),
            _ if self.reach(association, dpc).reach == Status::Unavailable => Err(Loss::Unavailable),
            Role::Asp => self.transfer_to_gateway(association, &message),
            Role::Ipsp => self.transfer_to_peer(association, message),
        };
        if let Err(loss) = sent {
            self.explain(Reason::Discarded { dpc, loss });
        }
    }

    /// It goes under the context of the AS that it comes from, which must be active (§1.4.2.5).
    fn transfer_to_gateway(&mut self, association: usize, message: &Message) -> Result<(), Loss> {
        let own = &self.end(association).own;
        let width = |it: &Context| {
            let key = it.key.as_ref().filter(|key| key.dpc.covers(message.label.opc))?;
            serves(&key.services, message.si).then_some((key.services.is_empty(), !it.is_active))
        };
        let fitting = own.contexts.iter().filter(|it| width(it).is_some()).min_by_key(|it| width(it));
        let other = || own.contexts.iter().find(|it| it.is_active && (it.key.is_none() || fitting.is_none()));
        let context = fitting.filter(|it| it.is_active).or_else(other).map(|it| it.number);
        if context.is_none() && !own.is_active_unnamed {
            return Err(Loss::NotActive);
        }
        self.send_data(association, &self.name_own(association, Vec::from_iter(context)), message, None);
        Ok(())
    }

    fn transfer_to_peer(&mut self, association: usize, message: Message) -> Result<(), Loss> {
        let fit = |it: &Server| (it.matches(&message).then(|| it.narrowness()), it.is_active_on(association));
        let at = self.servers_of(association).into_iter().min_by_key(|&at| Reverse(fit(&self.servers[at])));
        let at = at.ok_or(Loss::NoKey)?;
        match &self.servers[at] {
            server if server.is_active_on(association) => {
                self.send_data(association, &self.name_servers(association, &[at]), &message, None);
            }
            server if server.state == AsState::Pending => self.distribute(at, message),
            _ => return Err(Loss::NotActive),
        }
        Ok(())
    }

    /// §1.4.2.4.
    fn server_for(&self, message: &Message) -> Option<usize> {
        let matching = self.servers.iter().enumerate().filter(|(_, it)| it.is_behind_gateway && it.matches(message));
        matching.min_by_key(|(_, it)| Reverse((it.narrowness(), it.state.takes_traffic()))).map(|(at, _)| at)
    }

    /// Sends it to the ASPs that the traffic mode picks, or holds it, or discards it.
    pub(super) fn distribute(&mut self, at: usize, message: Message) {
        let (server, dpc, sls) = (&mut self.servers[at], message.label.dpc, message.label.sls & 0xf);
        let mut chosen = Vec::from_iter(server.active());
        match server.state {
            AsState::Active if !chosen.is_empty() => {}
            AsState::Pending if (server.queue.len() as u64) < self.config.queue => {
                server.queue.push_back(message);
                return self.explain(Reason::Held { dpc });
            }
            AsState::Pending => return self.explain(Reason::Discarded { dpc, loss: Loss::QueueFull }),
            state => return self.explain(Reason::Discarded { dpc, loss: Loss::Server(state) }),
        }
        let mut correlation = None;
        server.sent = server.sent.wrapping_add(1);
        if server.mode == Some(TrafficMode::BROADCAST) {
            // §4.3.4.3. The messages of one SLS are a flow.
            correlation = (server.untagged >> sls & 1 == 1).then_some(server.sent);
            server.untagged &= !(1 << sls);
        } else {
            let turn = match self.config.sharing {
                Sharing::Sls => usize::from(sls),
                Sharing::HighBits => usize::from(sls) * chosen.len() / 16,
                Sharing::RoundRobin => server.sent as usize,
            };
            chosen = vec![chosen[turn % chosen.len()]];
        }
        for association in chosen {
            self.send_data(association, &self.name_servers(association, &[at]), &message, correlation);
        }
    }

    /// The SLS chooses the stream, so that what must stay in order does (§1.4.7).
    fn send_data(&mut self, association: usize, contexts: &[u32], message: &Message, correlation: Option<u32>) {
        let correlation = correlation.map(|it| Parameter::number(Tag::CORRELATION_ID, it));
        let mut data = self.traffic_message(association, Kind::Data, contexts).with(message).with_some(correlation);
        if self.config.context_last && !contexts.is_empty() {
            data.remove(Tag::ROUTING_CONTEXT);
            data.push(Parameter::routing_contexts(contexts));
        }
        let stream = 1 + u16::from(message.label.sls) % (self.end(association).streams - 1);
        self.send_on(association, stream, &data);
    }

    pub(super) fn receive_data(&mut self, incoming: &Incoming) -> Result<(), Fault> {
        let (association, role) = (incoming.association, self.end(incoming.association).role);
        let context = match incoming.message.routing_contexts()[..] {
            [] => None,
            [context] => Some(context),
            _ => return Err(Malformed::ParameterLength(Tag::ROUTING_CONTEXT).into()),
        };
        match role {
            Role::Sgp => self.admit_from_asp(association, context)?,
            Role::Ipsp
                if self.end(association).shares_traffic() && self.admit_from_asp(association, context).is_ok() => {}
            _ => self.admit_as_asp(association, context)?,
        }
        let message = incoming.message.mtp3_message()?;
        let dpc = message.label.dpc;
        if role != Role::Ipsp && message.si == service::MANAGEMENT {
            self.explain(Reason::Discarded { dpc, loss: Loss::Management });
        } else if role == Role::Sgp {
            self.pass_on(association, message);
        } else {
            self.indicate(Indication::Transfer { association, message });
        }
        Ok(())
    }

    fn admit_from_asp(&self, association: usize, context: Option<u32>) -> Result<(), Fault> {
        let own = || self.servers.iter().filter(|it| it.member(association).is_some());
        let named = || own().filter(|it| context.is_none_or(|context| context == it.context));
        match context {
            _ if !self.end(association).far.is_up => Err(Fault::PeerIdle),
            Some(context) if named().next().is_none() => Err(Fault::Context(context)),
            _ if !named().any(|it| it.is_active_on(association)) => Err(Fault::PeerIdle),
            None if own().filter(|it| it.is_active_on(association)).count() > 1 => Err(Fault::ContextNeeded),
            _ => Ok(()),
        }
    }

    fn admit_as_asp(&self, association: usize, context: Option<u32>) -> Result<(), Fault> {
        let own = &self.end(association).own;
        match context {
            _ if !own.is_active() => Err(Fault::Idle),
            Some(context) if !own.accepts(context) => Err(Fault::Context(context)),
            Some(context) if own.contexts.iter().any(|it| it.number == context && !it.is_active) => Err(Fault::Idle),
            None if own.contexts.iter().filter(|it| it.is_active).count() > 1 => Err(Fault::ContextNeeded),
            _ => Ok(()),
        }
    }

    /// At a gateway: to another AS, or to MTP3, unless it is known that there is no way (§3.4.1).
    fn pass_on(&mut self, association: usize, message: Message) {
        let dpc = message.label.dpc;
        match self.server_for(&message).filter(|&at| self.config.relays && self.servers[at].state.takes_traffic()) {
            Some(at) => {
                self.explain(Reason::Relayed { dpc, context: self.servers[at].context });
                self.distribute(at, message);
            }
            None if self.destination(dpc).is_some_and(|it| it.reach == Status::Unavailable) => {
                self.explain(Reason::Discarded { dpc, loss: Loss::Unavailable });
                self.answer_data(association, dpc);
            }
            None => self.indicate(Indication::Transfer { association, message }),
        }
    }
}
