//! What an ASP hears of SS7 destinations, and its audits of them (RFC 4666 §4.5.2, §4.5.3).

use ss7lab_wire::mtp3::PointCode;
use ss7lab_wire::sigtran::m3ua::{Kind, MaskedPoint, Parameter, Tag};
use ss7lab_wire::time::Duration;

use super::destinations::about;
use super::keys::ranges_meet;
use super::reception::Incoming;
use super::state::{MOST_KEPT, Own};
use super::{AspState, Destination, Fault, Indication, Node, Reason, Role, Status, Timer};

/// Whether all of `inner` lies in `outer`.
fn contains(outer: MaskedPoint, inner: MaskedPoint) -> bool {
    outer.mask >= inner.mask && ranges_meet(outer, inner)
}

impl Own {
    fn standing(&self, affected: MaskedPoint) -> Destination {
        self.routes.iter().rfind(|(range, _)| contains(*range, affected)).map_or(Destination::SOUND, |(_, it)| *it)
    }

    fn note(&mut self, affected: MaskedPoint, status: Status) {
        let was = self.standing(affected);
        let standing = match status {
            Status::Unavailable => Destination::UNAVAILABLE,
            Status::Available | Status::Restricted => Destination { reach: status, ..was },
            Status::Congested(Some(congestion)) if affected.mask == 0 => Destination { congestion, ..was },
            // Points in the range that are worse off must stay so.
            Status::Congested(Some(congestion)) => {
                self.routes.retain(|(range, _)| *range != affected);
                let within = self.routes.iter_mut().filter(|(range, _)| contains(affected, *range));
                within.for_each(|(_, it)| it.congestion = congestion);
                let place = self.routes.iter().rposition(|(range, _)| contains(*range, affected));
                return self.keep(place.map_or(0, |it| it + 1), affected, Destination { congestion, ..was });
            }
            _ => return,
        };
        self.routes.retain(|(range, _)| !contains(affected, *range));
        self.keep(self.routes.len(), affected, standing);
    }

    /// When there is no room the oldest is forgotten. The gateway will say it again if DATA is sent there.
    fn keep(&mut self, place: usize, affected: MaskedPoint, standing: Destination) {
        if standing != self.standing(affected) || self.routes.iter().any(|(range, _)| ranges_meet(*range, affected)) {
            self.routes.insert(place, (affected, standing));
        }
        if self.routes.len() > MOST_KEPT {
            self.routes.remove(0);
        }
    }

    fn troubled(&self) -> Vec<MaskedPoint> {
        self.routes.iter().filter(|(_, it)| *it != Destination::SOUND).map(|(range, _)| *range).collect()
    }
}

impl Node {
    /// How a destination stands by way of that peer. It is available until the peer says otherwise.
    pub fn reach(&self, association: usize, code: PointCode) -> Destination {
        self.find(association).map_or(Destination::UNAVAILABLE, |it| it.own.standing(code.into()))
    }

    /// What the peer has said of points and ranges. Of two that cover a point, the later holds.
    pub fn routes(&self, association: usize) -> &[(MaskedPoint, Destination)] {
        self.find(association).map_or(&[], |it| &it.own.routes)
    }

    pub(super) fn receive_status(&mut self, incoming: &Incoming) -> Result<(), Fault> {
        let (association, message) = (incoming.association, &incoming.message);
        let all = message.affected_points();
        let status = match (incoming.kind, message.user_cause()) {
            (Kind::Duna, _) => Status::Unavailable,
            (Kind::Dava, _) => Status::Available,
            (Kind::Drst, _) => Status::Restricted,
            (Kind::Dupu, Some((user, cause))) if matches!(all[..], [MaskedPoint { mask: 0, .. }]) => {
                Status::UserUnavailable { user, cause }
            }
            (Kind::Dupu, _) => return Err(Fault::Range),
            _ => Status::Congested(message.congestion_level()),
        };
        let end = self.end(association);
        let is_gateway = end.role == Role::Sgp;
        let is_peers = end.role == Role::Ipsp && self.own_contexts(incoming).is_err();
        if is_gateway || is_peers {
            if self.peer_state(association) != AspState::Active {
                return Err(Fault::Inactive);
            }
            if self.addressed_servers(incoming)?.is_empty() {
                return Ok(());
            }
        } else if !end.own.is_up {
            return Err(Fault::Down);
        } else {
            self.own_contexts(incoming)?;
        }
        for affected in all {
            self.explain(Reason::Heard { association, affected, status });
            if !is_gateway {
                self.end_mut(association).own.note(affected, status);
            }
            if is_gateway || self.can_carry(association) {
                self.indicate(Indication::Destination { association, affected, status });
            }
        }
        self.watch_routes(association);
        Ok(())
    }

    /// What was heard before the ASP was active is passed on now. What it knew when it ceases to be goes stale.
    pub(super) fn settle_routes(&mut self, association: usize, can_carry: bool) {
        if !can_carry {
            self.end_mut(association).own.routes.clear();
        }
        for (affected, Destination { reach, congestion }) in self.routes(association).to_vec() {
            let congestion = (congestion > 0).then_some(Status::Congested(Some(congestion)));
            for status in congestion.into_iter().chain([reach]) {
                self.indicate(Indication::Destination { association, affected, status });
            }
        }
        self.watch_routes(association);
    }

    /// The audit timer runs while the ASP is active and a destination is in trouble.
    fn watch_routes(&mut self, association: usize) {
        let (own, timer) = (&self.end(association).own, Timer::Audit(association));
        if self.config.t_audit == Duration::ZERO || !own.is_active() || own.troubled().is_empty() {
            self.stop_timer(timer);
        } else if !self.timers.is_running(timer) {
            self.start_timer(timer, self.config.t_audit);
        }
    }

    pub(super) fn audit_routes(&mut self, association: usize) {
        let troubled = self.end(association).own.troubled();
        self.watch_routes(association);
        if self.timers.is_running(Timer::Audit(association)) {
            self.explain(Reason::Auditing { association });
            self.audit(association, &troubled);
        }
    }

    pub(super) fn audit(&mut self, association: usize, affected: &[MaskedPoint]) {
        let own = &mut self.end_mut(association).own;
        // If one is still congested, the answer will say so.
        let asked = own.routes.iter_mut().filter(|(range, _)| affected.iter().any(|&it| contains(it, *range)));
        asked.for_each(|(_, it)| it.congestion = 0);
        let contexts = own.active_numbers();
        let message = self.traffic_message(association, Kind::Daud, &self.name_own(association, contexts));
        self.send(association, message.with(Parameter::points(Tag::AFFECTED_POINTS, affected)));
    }

    /// §1.4.6.
    pub(super) fn tell_congestion(&mut self, association: usize, level: Option<u8>) {
        let contexts = self.name_own(association, self.end(association).own.active_numbers());
        let message = self.traffic_message(association, Kind::Scon, &contexts);
        self.send(association, about(message, &[self.code.into()], Status::Congested(level)));
    }
}
