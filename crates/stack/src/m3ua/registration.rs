//! The keys that a peer registers and gives up (RFC 4666 §4.4).

use ss7lab_wire::sigtran::m3ua::{DeregistrationResult, DeregistrationStatus, Kind, Message, Parameter};
use ss7lab_wire::sigtran::m3ua::{RegistrationResult, RegistrationStatus as Status, RoutingKey};

use super::reception::Incoming;
use super::{Cause, Fault, Member, Node, Reason, Registration, Role, Server};

/// The most origins in a key that this point will route by.
const MOST_ORIGINS: usize = 64;

impl Node {
    pub(super) fn receive_registration(&mut self, incoming: &Incoming) -> Result<(), Fault> {
        let association = incoming.association;
        if !self.end(association).far.is_up {
            return Err(Fault::Down);
        }
        let (mut results, before) = (Vec::new(), self.servers_of(association));
        for key in incoming.message.routing_keys()? {
            let (status, context) = match self.register(association, &key) {
                Ok((status, at)) => {
                    self.servers[at].is_named = true;
                    (status, self.servers[at].context)
                }
                Err(status) => (status, 0),
            };
            self.explain(Reason::Registering { association, status, context });
            results.push(RegistrationResult { id: key.id, status, context }.into());
        }
        self.send_results(association, Kind::RegRsp, &results);
        let mut joined = self.servers_of(association);
        joined.retain(|at| !before.contains(at));
        self.welcome(association, &joined, Cause::Message(Kind::RegReq));
        Ok(())
    }

    /// If the peer is then in an AS with that key, its place comes with the status.
    fn register(&mut self, association: usize, key: &RoutingKey) -> Result<(Status, usize), Status> {
        let wanted = self.read_key(association, key)?;
        if let Some(context) = key.context {
            return self.change_key(association, context, wanted).map(|at| (Status::REGISTERED, at));
        }
        let at = match self.servers.iter().position(|it| it.has_key_of(&wanted)) {
            Some(at) => at,
            None => self.create_server(wanted)?,
        };
        let server = &mut self.servers[at];
        if key.mode.zip(server.mode).is_some_and(|(asked, mode)| asked != mode) {
            return Err(Status::INVALID_TRAFFIC_MODE);
        }
        if server.member(association).is_some() {
            return Ok((Status::ALREADY_REGISTERED, at));
        }
        server.mode = server.mode.or(key.mode);
        server.members.push(Member { association, is_active: false, is_registered: true });
        Ok((Status::REGISTERED, at))
    }

    /// The server that a key describes, if the key is one that may be asked for.
    fn read_key(&self, association: usize, key: &RoutingKey) -> Result<Server, Status> {
        let (end, route) = (self.end(association), key.routes.first().ok_or(Status::INVALID_KEY)?);
        let dpc = route.dpc.single().ok_or(Status::INVALID_DPC)?;
        let (mut services, mut origins) = (route.services.clone(), route.origins.clone());
        services.sort();
        services.dedup();
        origins.sort();
        origins.dedup();
        let is_gateways_own = dpc == self.code && services.is_empty();
        let checks = [
            (key.appearance.is_some_and(|it| Some(it) != end.appearance), Status::INVALID_NETWORK_APPEARANCE),
            (services.iter().any(|&si| si > 15), Status::INVALID_KEY),
            (key.mode.is_some_and(|mode| mode.name().is_none()), Status::INVALID_TRAFFIC_MODE),
            (key.routes.len() > 1 || !key.unsupported.is_empty(), Status::UNSUPPORTED_FIELD),
            (end.far.is_blocked || is_gateways_own || Some(dpc) == self.config.forbidden, Status::PERMISSION_DENIED),
            (origins.len() > MOST_ORIGINS, Status::INSUFFICIENT_RESOURCES),
        ];
        if let Some((_, status)) = checks.into_iter().find(|(fails, _)| *fails) {
            return Err(status);
        }
        Ok(Server {
            dpc,
            services,
            origins,
            mode: key.mode,
            is_behind_gateway: end.role == Role::Sgp,
            ..Server::default()
        })
    }

    /// Whether a key that is not there yet can be routed by, beside all but the server at `replaced`.
    fn admit_key(&self, wanted: &Server, replaced: Option<usize>) -> Result<(), Status> {
        if !self.config.key_fields && wanted.narrowness() > 0 {
            return Err(Status::UNSUPPORTED_FIELD);
        }
        let collides = self.servers.iter().enumerate().any(|(at, it)| Some(at) != replaced && it.overlaps(wanted));
        if collides { Err(Status::NOT_UNIQUE) } else { Ok(()) }
    }

    fn create_server(&mut self, wanted: Server) -> Result<usize, Status> {
        self.admit_key(&wanted, None)?;
        if self.config.registration != Registration::Dynamic {
            return Err(Status::NOT_PROVISIONED);
        }
        if self.servers.iter().filter(|it| !it.is_provisioned).count() as u64 >= self.config.most_keys {
            return Err(Status::INSUFFICIENT_RESOURCES);
        }
        let is_free = |context: &u32| self.servers.iter().all(|it| it.context != *context);
        let context = (self.config.first_context as u32..=u32::MAX).find(is_free);
        Ok(self.add_server(Server { context: context.ok_or(Status::INSUFFICIENT_RESOURCES)?, ..wanted }))
    }

    /// Only a registered key can be changed, and not to another destination.
    fn change_key(&mut self, association: usize, context: u32, wanted: Server) -> Result<usize, Status> {
        let is_named = |it: &Server| it.context == context && it.member(association).is_some();
        let at = self.servers.iter().position(is_named).ok_or(Status::CHANGE_REFUSED)?;
        let server = &self.servers[at];
        if wanted.mode.zip(server.mode).is_some_and(|(asked, mode)| asked != mode) {
            return Err(Status::INVALID_TRAFFIC_MODE);
        }
        if !server.has_key_of(&wanted) {
            if !self.config.key_change || server.is_provisioned || server.dpc != wanted.dpc {
                return Err(Status::CHANGE_REFUSED);
            }
            self.admit_key(&wanted, Some(at))?;
            (self.servers[at].services, self.servers[at].origins) = (wanted.services, wanted.origins);
        }
        Ok(at)
    }

    pub(super) fn receive_deregistration(&mut self, incoming: &Incoming) -> Result<(), Fault> {
        let (association, mut results) = (incoming.association, Vec::new());
        if !self.end(association).far.is_up {
            return Err(Fault::Down);
        }
        for context in incoming.message.routing_contexts() {
            let status = self.deregister(association, context);
            self.explain(Reason::Deregistering { association, status, context });
            results.push(DeregistrationResult { context, status }.into());
        }
        self.send_results(association, Kind::DeregRsp, &results);
        self.settle(Cause::Message(Kind::DeregReq));
        Ok(())
    }

    fn deregister(&mut self, association: usize, context: u32) -> DeregistrationStatus {
        let mut status = DeregistrationStatus::INVALID_ROUTING_CONTEXT;
        for server in self.servers.iter_mut().filter(|it| it.context == context) {
            match server.member(association) {
                None => status = DeregistrationStatus::NOT_REGISTERED,
                Some(Member { is_active: true, .. }) => return DeregistrationStatus::ASP_ACTIVE,
                Some(Member { is_registered: false, .. }) => return DeregistrationStatus::PERMISSION_DENIED,
                Some(_) => {
                    server.members.retain(|it| it.association != association);
                    return DeregistrationStatus::DEREGISTERED;
                }
            }
        }
        status
    }

    /// A result is longer than what it answers, so a great many go in several messages.
    fn send_results(&mut self, association: usize, kind: Kind, results: &[Parameter]) {
        for some in results.chunks(if self.config.splits_answers { 1 } else { 256 }) {
            self.send(association, some.iter().cloned().fold(Message::new(kind), Message::with));
        }
    }
}
