//! Q.714 §5: the status of points and subsystems.

use ss7lab_wire::mtp3::{PointCode, service};
use ss7lab_wire::sccp::{Address, Management, ManagementKind, subsystem};
use ss7lab_wire::time::Time;

use super::{Indication, Output, PointStatus, Reason, Refusal, Sccp, Timer, Unitdata};
use crate::mtp3::{Primitive, Status};
use crate::timer::TimerChange;

impl Sccp {
    /// Takes what MTP tells its users: a message for SCCP, or news of a point (§5.2). Nothing is sent to a point until
    /// MTP-RESUME has come for it.
    pub fn handle_primitive(&mut self, now: Time, primitive: &Primitive) {
        self.now = now;
        let (point, status) = match *primitive {
            Primitive::Transfer(ref message) => return self.receive(message),
            Primitive::Pause(point) => (point, PointStatus::Inaccessible),
            Primitive::Resume(point) => (point, PointStatus::Accessible),
            Primitive::Status(point, Status::Congested) => (point, PointStatus::Congested),
            Primitive::Status(point, Status::UserUnavailable(service::SCCP)) if self.config.heeds_upu => {
                return self.mark(point, Management { kind: ManagementKind::Ssp, ssn: subsystem::MANAGEMENT, point });
            }
            Primitive::Status(_, Status::UserUnavailable(_)) => return,
        };
        self.because(Reason::PointStatus { point, status });
        match status {
            PointStatus::Accessible => _ = self.accessible.insert(point),
            PointStatus::Inaccessible => {
                // When the point is back its subsystems are taken to be too, until it says otherwise.
                self.accessible.remove(&point);
                for (_, ssn) in Vec::from_iter(self.prohibited().filter(|(at, _)| *at == point)) {
                    self.prohibited.remove(&(point, ssn));
                    self.stop(Timer::StatusTest(point, ssn));
                }
            }
            PointStatus::Congested => {}
        }
        self.indicate(Indication::PointState { point, status });
    }

    /// Acts on every timer that is due by `now`. A status test repeats until the subsystem is allowed, or its point is
    /// lost.
    pub fn handle_timeout(&mut self, now: Time) {
        self.now = now;
        while let Some(timer) = self.timers.poll_expired(now) {
            self.outputs.push_back(Output::Timer(timer, TimerChange::Expired));
            match timer {
                Timer::StatusTest(point, ssn) => {
                    self.start(timer, self.config.status_test);
                    self.tell(point, Management { kind: ManagementKind::Sst, ssn, point }, false);
                }
                Timer::Coordination(ssn) => self.because(Reason::Coordinated { ssn, granted: false }),
                Timer::IgnoreTests(_) => {}
            }
        }
    }

    /// N-STATE request.
    pub fn handle_state(&mut self, now: Time, ssn: u8, in_service: bool) -> Result<(), Refusal> {
        self.now = now;
        let subsystem = self.subsystems.get_mut(&ssn).ok_or(Refusal::Unequipped(ssn))?;
        let has_changed = std::mem::replace(&mut subsystem.prohibited, !in_service) == in_service;
        subsystem.asked_by = None;
        self.stop(Timer::Coordination(ssn));
        let was_announced = self.stop(Timer::IgnoreTests(ssn));
        if has_changed {
            self.because(Reason::LocalStatus { ssn, in_service });
        }
        if has_changed && !was_announced || in_service && was_announced {
            self.broadcast(
                self.own(if in_service { ManagementKind::Ssa } else { ManagementKind::Ssp }, ssn),
                self.code,
            );
        }
        Ok(())
    }

    /// N-COORD request: asks the mate to take over.
    pub fn handle_coordination(&mut self, now: Time, ssn: u8) -> Result<(), Refusal> {
        self.now = now;
        let mate = self.subsystems.get(&ssn).ok_or(Refusal::Unequipped(ssn))?.mate.ok_or(Refusal::NoMate(ssn))?;
        self.start(Timer::Coordination(ssn), self.config.coordination);
        self.tell(mate, self.own(ManagementKind::Sor, ssn), false);
        Ok(())
    }

    /// N-COORD response: agrees to take over from the mate.
    pub fn handle_grant(&mut self, now: Time, ssn: u8) -> Result<(), Refusal> {
        self.now = now;
        let subsystem = self.subsystems.get_mut(&ssn).ok_or(Refusal::Unequipped(ssn))?;
        let point = subsystem.asked_by.take().ok_or(Refusal::NotAsked(ssn))?;
        self.tell(point, Management { kind: ManagementKind::Sog, ssn, point }, true);
        Ok(())
    }

    /// The response method: the sender of a message for a prohibited subsystem is told.
    pub(super) fn answer_prohibited(&mut self, to: PointCode, ssn: u8) {
        self.tell(to, self.own(ManagementKind::Ssp, ssn), true);
    }

    pub(super) fn manage(&mut self, from: PointCode, message: Management) {
        let Management { kind, ssn, point } = message;
        let is_own = point == self.code;
        let is_serving =
            self.obstacle(self.code, Some(ssn)).is_none() && !self.timers.is_running(Timer::IgnoreTests(ssn));
        let is_waiting = self.timers.is_running(Timer::Coordination(ssn));
        let is_mate = self.subsystems.get(&ssn).is_some_and(|subsystem| subsystem.mate == Some(from));
        match kind {
            ManagementKind::Ssp | ManagementKind::Ssa if !is_own => self.mark(from, message),
            ManagementKind::Sst if is_own && is_serving => self.tell(from, self.own(ManagementKind::Ssa, ssn), true),
            ManagementKind::Sor if is_mate && is_serving && !is_waiting => {
                self.equip(ssn).asked_by = Some(from);
                self.because(Reason::CoordinationAsked { from, ssn });
                self.indicate(Indication::CoordinationAsked { ssn, point: from });
            }
            ManagementKind::Sog if is_mate && is_waiting => {
                self.stop(Timer::Coordination(ssn));
                self.start(Timer::IgnoreTests(ssn), self.config.ignore_tests);
                self.because(Reason::Coordinated { ssn, granted: true });
                self.indicate(Indication::CoordinationGranted { ssn });
                self.broadcast(self.own(ManagementKind::Ssp, ssn), self.code);
            }
            _ => self.because(Reason::ManagementIgnored(message)),
        }
    }

    /// Takes note of an SSP or an SSA.
    fn mark(&mut self, from: PointCode, message: Management) {
        let (Management { ssn, point, .. }, in_service) = (message, message.kind == ManagementKind::Ssa);
        let is_news = match in_service {
            true => self.prohibited.remove(&(point, ssn)),
            false => self.accessible.contains(&point) && self.prohibited.insert((point, ssn)),
        };
        if !is_news {
            return self.because(Reason::ManagementIgnored(message));
        } else if in_service {
            self.stop(Timer::StatusTest(point, ssn));
        } else {
            self.start(Timer::StatusTest(point, ssn), self.config.status_test);
        }
        self.because(Reason::RemoteStatus { point, ssn, in_service });
        self.indicate(Indication::State { point, ssn, in_service });
        // Only news at first hand is passed on, or it could go round for ever.
        if from == point {
            self.broadcast(message, from);
        }
    }

    fn own(&self, kind: ManagementKind, ssn: u8) -> Management {
        Management { kind, ssn, point: self.code }
    }

    fn broadcast(&mut self, message: Management, except: PointCode) {
        let concerned =
            self.concerned.iter().filter(|(ssn, point)| *ssn == message.ssn && ![except, self.code].contains(point));
        for (_, point) in Vec::from_iter(concerned.copied()) {
            self.tell(point, message, false);
        }
    }

    fn tell(&mut self, to: PointCode, message: Management, in_answer: bool) {
        self.because(Reason::Telling { to, message, in_answer });
        let [called, calling] = [to, self.code].map(|point| Address::of_subsystem(point, subsystem::MANAGEMENT));
        let data = message.to_octets().into();
        self.handle_unitdata(self.now, Unitdata { called, calling, sequence: None, return_on_error: false, data });
    }
}
