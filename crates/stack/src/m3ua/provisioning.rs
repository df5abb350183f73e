//! What a node knows of a peer and its application servers before any message (RFC 4666 §1.4.2.3).

use ss7lab_wire::mtp3::PointCode;
use ss7lab_wire::time::Time;

use super::state::{Association, Far, Own};
use super::{Config, Context, Member, Node, Peer, Provisioned, Role, Served, Server};

/// What a point serves. With two application servers both need a context, and the first's DPC will do for one.
fn served(config: &Config, code: PointCode) -> Vec<Served> {
    let mut all = Vec::from_iter(config.served());
    if let [first, _] = &mut all[..] {
        first.context.get_or_insert(first.dpc.unwrap_or(code).0.into());
    }
    all
}

impl Node {
    pub(super) fn provision(&mut self, peer: &Peer) {
        let (mut ours, mut theirs) = (served(&self.config, self.code), served(&peer.config, peer.code));
        let mut end = Association {
            id: peer.association,
            role: peer.role,
            peer: peer.code,
            exchange: std::cmp::max_by_key(self.config.exchange, peer.config.exchange, |&it| it as u8),
            appearance: self.config.appearance.or(peer.config.appearance),
            streams: self.config.streams.min(peer.config.streams).clamp(2, u16::MAX.into()) as u16,
            is_established: false,
            last_heard: Time::START,
            told: Default::default(),
            own: Own::default(),
            far: Far::default(),
        };
        if end.shares_traffic() {
            // §5.6.1: one context serves both directions.
            ours[0].context = ours[0].context.or(theirs[0].context);
            theirs[0].context = theirs[0].context.or(ours[0].context);
        }
        let context = |it: &Served| {
            Some(Context { number: it.context?, key: Some(it.key(self.code)), is_active: false, registered: None })
        };
        if peer.role != Role::Sgp {
            end.own.provisioned = ours.iter().filter_map(context).collect();
        }
        end.own.names_context = self.config.names_context || peer.config.needs_context;
        end.own.id = self.config.asp_id;
        end.own.reset(false);
        self.associations.push(end);
        if peer.role != Role::Asp && peer.config.provisioned != Provisioned::Nothing {
            theirs.into_iter().for_each(|served| self.provision_server(peer, served));
        }
    }

    fn provision_server(&mut self, peer: &Peer, served: Served) {
        let (key, dpc) = (served.key(peer.code), served.dpc.unwrap_or(peer.code));
        let new = Server {
            context: dpc.0.into(),
            dpc,
            services: key.services,
            origins: key.origins,
            is_behind_gateway: peer.role == Role::Sgp,
            is_provisioned: true,
            ..Server::default()
        };
        // Two contexts of one ASP are two application servers, even with one key.
        let is_same = |it: &Server| it.has_key_of(&new) && it.member(peer.association).is_none();
        let at = self.servers.iter().position(is_same).unwrap_or_else(|| self.add_server(new));
        let server = &mut self.servers[at];
        if let Some(context) = served.context.filter(|_| !server.is_named) {
            (server.context, server.is_named) = (context, true);
        }
        server.provisioned_mode = peer.config.mode.or(server.provisioned_mode).or(self.config.mode);
        server.mode = server.provisioned_mode;
        server.min_active = server.min_active.max(peer.config.min_active as usize);
        if peer.config.provisioned == Provisioned::Member {
            server.members.push(Member { association: peer.association, is_active: false, is_registered: false });
        }
    }

    /// Returns its place.
    pub(super) fn add_server(&mut self, server: Server) -> usize {
        self.last_serial = self.last_serial.wrapping_add(1);
        if server.is_behind_gateway {
            self.note_destination(server.dpc);
        }
        self.servers.push(Server { serial: self.last_serial, min_active: self.config.min_active as usize, ..server });
        self.servers.len() - 1
    }
}
