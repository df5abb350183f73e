//! What a gateway knows of SS7 destinations, and tells its ASPs (RFC 4666 §4.5.1, §4.5.3).

use ss7lab_wire::mtp3::PointCode;
use ss7lab_wire::sigtran::m3ua::{MaskedPoint, Message, Parameter, Tag};
use ss7lab_wire::time::Time;

use super::reception::Incoming;
use super::{AspState, Audit, AuditCongestion, Destination, Fault, Node, Reason, Role, Status};

#[derive(Clone, Copy, Debug)]
pub(super) struct Known {
    /// What MTP3 last said. An AS that takes traffic can be reached whatever that was.
    told: Option<Status>,
    /// What the ASPs are told.
    standing: Destination,
}

/// Adds to an SSNM message what it says of these points.
pub(super) fn about(message: Message, affected: &[MaskedPoint], status: Status) -> Message {
    message.with(Parameter::points(Tag::AFFECTED_POINTS, affected)).with_some(match status {
        Status::Congested(level) => level.map(|level| Parameter::number(Tag::CONGESTION, level.into())),
        Status::UserUnavailable { user, cause } => Some(Parameter::user_cause(user, cause)),
        _ => None,
    })
}

impl Node {
    /// How each stands that MTP3 has spoken of, or that an AS has for its DPC.
    pub fn destinations(&self) -> impl Iterator<Item = (PointCode, Destination)> {
        self.destinations.iter().map(|(&code, known)| (code, known.standing))
    }

    /// One of [`Self::destinations`], or this point itself.
    pub fn destination(&self, code: PointCode) -> Option<Destination> {
        (code == self.code).then_some(Destination::SOUND).or(self.destinations.get(&code).map(|it| it.standing))
    }

    /// MTP3's word of a destination. A change in its reach goes to every active ASP, and so does any word of congestion
    /// or of a user part. Congestion is kept only if it has a level, since nothing ends one that has none.
    pub fn handle_destination(&mut self, now: Time, code: PointCode, status: Status) {
        self.now = now;
        match status {
            Status::Available | Status::Unavailable | Status::Restricted if code == self.code => {}
            Status::Available | Status::Unavailable | Status::Restricted => {
                // An ASP takes a destination for available until it hears otherwise, or may have been told DUNA of it.
                let opposite =
                    if status == Status::Unavailable { Destination::SOUND } else { Destination::UNAVAILABLE };
                self.destinations.entry(code).or_insert(Known { told: None, standing: opposite }).told = Some(status);
                self.announce(code);
            }
            Status::Congested(Some(level)) => {
                let new = Known { told: Some(Status::Available), standing: Destination::SOUND };
                self.destinations.entry(code).or_insert(new).standing.congestion = level;
                self.broadcast(code, status);
            }
            _ => self.broadcast(code, status),
        }
    }

    /// MTP3 no longer has the destination in its routing table. DATA for it is passed on, as for any unknown one.
    pub fn forget(&mut self, code: PointCode) {
        self.destinations.get_mut(&code).into_iter().for_each(|known| known.told = None);
        self.forget_destination(code);
    }

    /// Says it to one peer alone, if that is active, and keeps nothing.
    pub fn tell(&mut self, now: Time, association: usize, code: PointCode, status: Status) {
        if self.begin(now, association) && self.peer_state(association) == AspState::Active {
            self.explain(Reason::Announcing { code, status });
            self.send_status(association, code.into(), status);
        }
    }

    /// Whether an AS behind this gateway takes traffic for that point.
    pub(super) fn is_served(&self, code: PointCode) -> bool {
        self.servers.iter().any(|it| it.is_behind_gateway && it.dpc == code && it.state.takes_traffic())
    }

    pub(super) fn note_destination(&mut self, code: PointCode) {
        if code != self.code {
            self.destinations.entry(code).or_insert(Known { told: None, standing: Destination::UNAVAILABLE });
        }
    }

    pub(super) fn forget_destination(&mut self, code: PointCode) {
        let is_told = self.destinations.get(&code).is_some_and(|it| it.told.is_some());
        if !is_told && self.servers.iter().all(|it| it.dpc != code) {
            self.destinations.remove(&code);
        }
    }

    /// Tells the ASPs how it can be reached, if that has changed.
    pub(super) fn announce(&mut self, code: PointCode) {
        let served = self.is_served(code).then_some(Status::Available);
        let Some(known) = self.destinations.get_mut(&code) else { return };
        let reach =
            served.filter(|_| known.told != Some(Status::Restricted)).or(known.told).unwrap_or(Status::Unavailable);
        if std::mem::replace(&mut known.standing.reach, reach) != reach {
            if reach == Status::Unavailable {
                known.standing.congestion = 0;
            }
            self.broadcast(code, reach);
        }
    }

    fn broadcast(&mut self, code: PointCode, status: Status) {
        let all = self.associations.iter().map(|it| it.id);
        let concerned = Vec::from_iter(all.filter(|&association| self.is_concerned(association, code)));
        if !concerned.is_empty() {
            self.explain(Reason::Announcing { code, status });
        }
        concerned.into_iter().for_each(|association| self.send_status(association, code.into(), status));
    }

    /// An active ASP hears of every point but those that it stands for.
    fn is_concerned(&self, association: usize, code: PointCode) -> bool {
        self.end(association).role == Role::Sgp
            && self.peer_state(association) == AspState::Active
            && !self.servers.iter().any(|it| it.dpc == code && it.member(association).is_some())
    }

    /// Tells a newly active ASP of each destination that is not as it would suppose.
    pub(super) fn brief(&mut self, association: usize) {
        let mut news = Vec::new();
        for (code, Destination { reach, congestion }) in self.destinations() {
            let congestion = (congestion > 0).then_some(Status::Congested(Some(congestion)));
            let statuses = congestion.into_iter().chain(Some(reach).filter(|&it| it != Status::Available));
            news.extend(statuses.filter(|_| self.is_concerned(association, code)).map(|status| (code, status)));
        }
        for (code, status) in news {
            self.explain(Reason::Briefing { code, status });
            self.send_status(association, code.into(), status);
        }
    }

    /// Answers DATA for a point that cannot be reached, unless it has just done so.
    pub(super) fn answer_data(&mut self, association: usize, code: PointCode) {
        let (now, quiet, answers) = (self.now, self.config.t_duna, self.config.answers_data);
        let answered = &mut self.end_mut(association).far.answered;
        if answers && answered.get(&code).is_none_or(|&until| until <= now) {
            answered.insert(code, now + quiet);
            self.send_status(association, code.into(), Status::Unavailable);
        }
    }

    fn send_status(&mut self, association: usize, affected: MaskedPoint, status: Status) {
        let status = if status == Status::Restricted && !self.config.restricts { Status::Available } else { status };
        let message = self.traffic_message(association, status.kind(), &self.name_active_servers(association));
        self.send(association, about(message, &[affected], status));
    }

    fn name_active_servers(&self, association: usize) -> Vec<u32> {
        let mut servers = self.servers_of(association);
        servers.retain(|&at| self.servers[at].is_active_on(association));
        self.name_servers(association, &servers)
    }

    pub(super) fn receive_audit(&mut self, incoming: &Incoming) -> Result<(), Fault> {
        let association = incoming.association;
        if self.peer_state(association) != AspState::Active {
            return Err(Fault::Inactive);
        }
        if self.addressed_servers(incoming)?.is_empty() {
            return Ok(());
        }
        let mut unknown = incoming.message.affected_points();
        let mut asked = Vec::new();
        if self.config.audit != Audit::Refuse {
            let known = self.destinations.keys().copied().filter(|&code| code != self.code).chain([self.code]);
            // A range is answered point by point, for those in it that are known.
            asked.extend(known.filter(|&code| unknown.iter().any(|it| it.covers(code))));
            unknown.retain(|it| !asked.iter().any(|&code| it.covers(code)));
        }
        asked.into_iter().for_each(|code| self.answer_audit(association, code));
        if unknown.is_empty() {
            return Ok(());
        }
        let contexts = self.name_active_servers(association);
        let answer = self.traffic_message(association, Status::Unavailable.kind(), &contexts);
        let answer = about(answer, &unknown, Status::Unavailable);
        if self.config.audit == Audit::Answer {
            self.explain(Reason::AuditedUnknown { affected: unknown[0] });
            self.send(association, answer);
        } else {
            self.answer_fault(association, incoming.octets, Fault::Withheld, answer.parameters.0);
        }
        Ok(())
    }

    /// §5.4.
    fn answer_audit(&mut self, association: usize, code: PointCode) {
        let Some(Destination { reach, congestion }) = self.destination(code) else { return };
        let tells_congestion = match self.config.audit_congestion {
            AuditCongestion::Congested => congestion > 0,
            AuditCongestion::Always => true,
            AuditCongestion::Never => false,
        };
        self.explain(Reason::Audited { code, reach, congestion });
        if tells_congestion && reach != Status::Unavailable {
            self.send_status(association, code.into(), Status::Congested(Some(congestion)));
        }
        self.send_status(association, code.into(), reach);
    }
}
