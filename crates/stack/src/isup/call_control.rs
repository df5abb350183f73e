//! What call control sees of an ISUP group, and what its requests become.

use ss7lab_wire::isup::{Cause, Cic, Kind};
use ss7lab_wire::time::Time;

use super::{Group, Output, State, Timer, Why};
use crate::exchange::{CircuitGroup, Decision, Failure, GroupPlan, Indication, Request, Retry, Standing, Termination};
use crate::timer::TimerChange;

impl CircuitGroup for Group {
    fn plan(&self) -> &GroupPlan {
        &self.plan
    }

    fn standing(&self, cic: Cic) -> Standing {
        self.circuit(cic).map_or_else(Standing::default, |circuit| Standing {
            is_idle: circuit.state == State::Idle,
            is_seized: circuit.state == State::Seized,
            is_clearing: circuit.state.is_clearing(),
            is_ringing: circuit.state == State::Ringing,
            is_locally_blocked: circuit.is_locally_blocked,
            is_remotely_blocked: circuit.is_remotely_blocked,
            is_out_of_service: false,
        })
    }

    fn circuit_of(&self, telephone: usize) -> Option<Cic> {
        self.used.iter().find(|(_, circuit)| circuit.call.telephone == Some(telephone)).map(|(&cic, _)| cic)
    }

    fn terminations(&self) -> Vec<(Cic, Termination)> {
        let all = self.used.iter().map(|(&cic, circuit)| (cic, circuit.termination()));
        all.filter(|(_, it)| *it != Termination::Open).collect()
    }

    fn handle_request(&mut self, now: Time, request: Request) {
        self.now = now;
        match request {
            Request::SetUp(cic, set_up) => self.set_up(cic, &set_up),
            Request::MoreDigits(cic, signals) => {
                self.because(cic, Why::MoreDigits);
                self.send_signals(cic, &signals);
            }
            Request::Proceed(cic, destination) => self.put_through(cic, destination),
            Request::Answer(cic) => {
                self.because(cic, Why::Answered);
                self.enter(cic, State::Answered);
                self.signal(Kind::Anm, cic);
            }
            Request::HangUp(cic) if self.at(cic).state == State::Ringing => {}
            Request::HangUp(cic) => {
                self.because(cic, Why::HungUp);
                self.release(cic, Cause::NORMAL_CLEARING);
            }
            Request::PreviousCheckPassed(_) | Request::Tell(Decision::Ignored) => self.because(None, Why::OrderIgnored),
            Request::Tell(Decision::NotPlaced(cic, refusal)) => self.because(cic, Why::NotPlaced(refusal)),
            Request::Tell(Decision::RepeatInVain(cic, cause)) => self.because(cic, Why::RepeatAttempt(cause)),
        }
    }

    fn poll_indication(&mut self) -> Option<Indication> {
        self.indications.pop_front()
    }

    fn next_deadline(&self) -> Time {
        self.timers.next_deadline()
    }

    fn handle_expiry(&mut self, now: Time) {
        self.now = now;
        let Some((timer, cic)) = self.timers.poll_expired(now) else { return };
        self.outputs.push_back(Output::Timer(timer, cic, TimerChange::Expired));
        self.because(cic, Why::Expired(timer));
        match timer {
            Timer::T1 => self.send_release(cic),
            Timer::T5 => self.give_up_release(cic),
            Timer::T7 => self.release(cic, Cause::TIMER_EXPIRY),
            Timer::T9 => self.release(cic, Cause::NO_ANSWER),
            Timer::T35 => self.release(cic, Cause::ADDRESS_INCOMPLETE),
            Timer::T12 | Timer::T13 | Timer::T14 | Timer::T15 | Timer::T16 | Timer::T17 => self.repeat(cic, timer),
        }
    }
}

impl Group {
    /// Ends whatever the circuit carries, with no message.
    pub(super) fn drop_call(&mut self, cic: Cic, next: State, failure: Option<Failure>) {
        let telephone = std::mem::take(&mut self.at(cic).call).telephone;
        self.indications.extend(telephone.map(|telephone| Indication::Cleared { telephone, failure }));
        self.enter(cic, next);
    }

    /// Q.764 §2.8.1: if the circuit's call has had no backward message, takes its caller off for a repeat attempt.
    /// Call control makes that once the present input has been dealt with.
    pub(super) fn dislodge(&mut self, cic: Cic, cause: Retry) {
        let circuit = self.at(cic);
        let caller = circuit.call.telephone.take_if(|_| circuit.state == State::Seized);
        self.indications.extend(caller.map(|telephone| Indication::Dislodged { telephone, cic, cause }));
    }
}
