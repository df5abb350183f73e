//! The node: its associations coming and going, its timers, and what can be read of it.

use std::collections::{BTreeMap, VecDeque};

use ss7lab_wire::mtp3::PointCode;
use ss7lab_wire::time::{Duration, Time};

use super::destinations::Known;
use super::state::Association;
use super::{AspState, Cause, Config, Context, Event, Indication, Output, Peer, Reason, Role, Server, Timer};
use crate::timer::{Running, TimerChange, Timers};

/// The M3UA of one signalling point. An input for an association that it was not given has no effect.
#[derive(Clone, Debug)]
pub struct Node {
    pub(super) code: PointCode,
    pub(super) config: Config,
    pub(super) associations: Vec<Association>,
    pub(super) servers: Vec<Server>,
    pub(super) last_serial: u32,
    pub(super) destinations: BTreeMap<PointCode, Known>,
    pub(super) timers: Timers<Timer>,
    pub(super) now: Time,
    pub(super) outputs: VecDeque<Output>,
}

impl Node {
    /// With every association down.
    pub fn new(code: PointCode, config: Config, peers: impl IntoIterator<Item = Peer>) -> Self {
        let mut node = Self {
            code,
            config,
            associations: Vec::new(),
            servers: Vec::new(),
            last_serial: 0,
            destinations: BTreeMap::new(),
            timers: Timers::default(),
            now: Time::START,
            outputs: VecDeque::new(),
        };
        peers.into_iter().for_each(|peer| node.provision(&peer));
        node
    }

    pub fn code(&self) -> PointCode {
        self.code
    }

    pub fn config(&self) -> &Config {
        &self.config
    }

    /// The number of each, with this point's role on it and the peer's code.
    pub fn associations(&self) -> impl Iterator<Item = (usize, Role, PointCode)> {
        self.associations.iter().map(|it| (it.id, it.role, it.peer))
    }

    /// This point's role on it.
    pub fn role(&self, association: usize) -> Option<Role> {
        self.find(association).map(|it| it.role)
    }

    /// Whether SCTP has it up.
    pub fn is_established(&self, association: usize) -> bool {
        self.find(association).is_some_and(|it| it.is_established)
    }

    /// This point's state as an ASP or IPSP. At an SGP it is always down.
    pub fn asp_state(&self, association: usize) -> AspState {
        self.find(association).map_or(AspState::Down, |it| AspState::of(it.own.is_up, it.own.is_active()))
    }

    /// The peer's state as an ASP or IPSP. At an ASP it is always down.
    pub fn peer_state(&self, association: usize) -> AspState {
        let is_up = self.find(association).is_some_and(|it| it.far.is_up);
        AspState::of(is_up, self.servers.iter().any(|it| it.is_active_on(association)))
    }

    /// Whether the peer's ASPUP and ASPAC are refused.
    pub fn is_blocked(&self, association: usize) -> bool {
        self.find(association).is_some_and(|it| it.far.is_blocked)
    }

    /// For an ASP, whether it is active; for an IPSP, whether both are. For an SGP, whether an AS for the peer's point
    /// code is active or pending, on whichever association.
    pub fn can_carry(&self, association: usize) -> bool {
        self.find(association).is_some_and(|end| match end.role {
            Role::Asp => end.own.is_active(),
            Role::Ipsp => end.own.is_active() && self.peer_state(association) == AspState::Active,
            Role::Sgp => self.is_served(end.peer),
        })
    }

    /// The application servers in which this point is an ASP, as far as it knows their contexts.
    pub fn contexts(&self, association: usize) -> &[Context] {
        self.find(association).map_or(&[], |it| &it.own.contexts)
    }

    /// Those that its peers serve.
    pub fn servers(&self) -> &[Server] {
        &self.servers
    }

    pub fn timers(&self) -> &[Running<Timer>] {
        self.timers.running()
    }

    /// [`Time::NEVER`] if no timer is running.
    pub fn next_deadline(&self) -> Time {
        self.timers.next_deadline()
    }

    pub fn poll_output(&mut self) -> Option<Output> {
        self.outputs.pop_front()
    }

    /// RFC 4666 §4.3.3. An `Up` for one that is up is taken for a restart.
    pub fn handle_association(&mut self, now: Time, association: usize, event: Event) {
        if !self.begin(now, association) {
            return;
        }
        if self.end(association).is_established {
            self.lose(association, if event == Event::Down { Cause::Lost } else { Cause::Restart });
        }
        if event != Event::Down {
            let end = self.end_mut(association);
            (end.is_established, end.last_heard) = (true, now);
            if end.own.waiting.is_empty() {
                self.start(association);
            }
            self.send_next(association);
        }
    }

    pub fn handle_timeout(&mut self, now: Time) {
        self.now = now;
        while let Some(timer) = self.timers.poll_expired(now) {
            self.outputs.push_back(Output::Timer(timer, TimerChange::Expired));
            match timer {
                Timer::Ack(association) => self.expire_ack(association),
                Timer::Recovery(serial) => self.expire_recovery(serial),
                Timer::Beat(association) | Timer::Silence(association) => self.expire_beat(association),
                Timer::Audit(association) => self.audit_routes(association),
                Timer::Retry(association) => {
                    self.start(association);
                    self.send_next(association);
                }
            }
        }
    }

    /// Takes the time, and says whether the association exists.
    pub(super) fn begin(&mut self, now: Time, association: usize) -> bool {
        self.now = now;
        self.find(association).is_some()
    }

    /// Both halves go down, and nothing is sent on it.
    pub(super) fn lose(&mut self, association: usize, cause: Cause) {
        self.end_mut(association).is_established = false;
        self.drop_requests(association);
        self.end_mut(association).own.reset(false);
        self.notify_failure(association);
        self.reset_peer(association, false);
        self.settle(cause);
    }

    /// Draws the consequences of whatever has changed. It follows the acknowledgements, as a NTFY must (§4.3.4.5).
    pub(super) fn settle(&mut self, cause: Cause) {
        for at in 0..self.associations.len() {
            self.tell_states(self.associations[at].id, cause);
        }
        self.settle_servers(cause);
        for at in 0..self.associations.len() {
            let association = self.associations[at].id;
            let can = self.can_carry(association);
            if std::mem::replace(&mut self.associations[at].told.2, can) != can {
                self.indicate(Indication::Carrying { association, can });
                self.settle_routes(association, can);
            }
            self.settle_heartbeat(association);
        }
    }

    fn tell_states(&mut self, association: usize, cause: Cause) {
        let (own, peer) = (self.asp_state(association), self.peer_state(association));
        let end = self.end_mut(association);
        let (own_was, peer_was) = (std::mem::replace(&mut end.told.0, own), std::mem::replace(&mut end.told.1, peer));
        let (code, is_shared) = (end.peer, end.shares_traffic());
        if own != own_was {
            self.explain(Reason::Asp { association, from: own_was, to: own, cause });
            self.indicate(Indication::Asp { association, state: own });
        }
        if peer != peer_was {
            if !is_shared {
                self.explain(Reason::Peer { association, peer: code, from: peer_was, to: peer, cause });
            }
            self.indicate(Indication::Peer { association, state: peer });
        }
    }

    pub(super) fn find(&self, association: usize) -> Option<&Association> {
        self.associations.iter().find(|it| it.id == association)
    }

    pub(super) fn end(&self, association: usize) -> &Association {
        self.find(association).expect("every input is checked by `begin`")
    }

    pub(super) fn end_mut(&mut self, association: usize) -> &mut Association {
        self.associations.iter_mut().find(|it| it.id == association).expect("every input is checked by `begin`")
    }

    pub(super) fn explain(&mut self, reason: Reason) {
        self.outputs.push_back(Output::Reason(reason));
    }

    pub(super) fn indicate(&mut self, indication: Indication) {
        self.outputs.push_back(Output::Indication(indication));
    }

    pub(super) fn start_timer(&mut self, timer: Timer, duration: Duration) {
        self.timers.start(timer, self.now, duration);
        self.outputs.push_back(Output::Timer(timer, TimerChange::Started));
    }

    pub(super) fn stop_timer(&mut self, timer: Timer) {
        if self.timers.stop(timer) {
            self.outputs.push_back(Output::Timer(timer, TimerChange::Stopped));
        }
    }
}
