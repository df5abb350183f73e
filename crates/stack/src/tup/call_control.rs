//! What call control sees of a TUP group, and what its requests become.

use ss7lab_wire::time::Time;
use ss7lab_wire::tup::{Cic, Kind};

use super::group::NO_CIRCUIT;
use super::{Group, Output, Retry, State, Timer, Why};
use crate::exchange::{CircuitGroup, Decision, Failure, GroupPlan, Indication, Request, Standing, Termination};
use crate::timer::TimerChange;

impl CircuitGroup for Group {
    fn plan(&self) -> &GroupPlan {
        &self.plan
    }

    fn standing(&self, cic: Cic) -> Standing {
        self.circuit(cic).map_or_else(Standing::default, |circuit| Standing {
            is_idle: circuit.state == State::Idle && !self.is_being_cleared_by_group(cic),
            is_seized: circuit.state == State::Seized,
            is_clearing: matches!(circuit.state, State::Releasing | State::Resetting),
            is_ringing: circuit.state == State::Ringing,
            is_locally_blocked: circuit.is_locally_blocked(),
            is_remotely_blocked: circuit.is_remotely_blocked(),
            is_out_of_service: circuit.fault.is_some(),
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
            Request::SetUp(cic, set_up) => self.set_up(cic, set_up),
            Request::MoreDigits(cic, signals) => {
                self.because(cic, Why::MoreDigits);
                self.send_signals(cic, &signals);
            }
            Request::PreviousCheckPassed(cic) => self.previous_check_passed(cic),
            Request::Proceed(cic, destination) => self.put_through(cic, destination),
            Request::Answer(cic) => self.answer(cic),
            Request::HangUp(cic) => self.hang_up(cic),
            Request::Tell(Decision::Ignored) => self.because(NO_CIRCUIT, Why::OrderIgnored),
            Request::Tell(Decision::NotPlaced(cic, why)) => {
                self.because(cic.unwrap_or(NO_CIRCUIT), Why::NotPlaced(why))
            }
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
        match timer {
            Timer::T8 => self.check_failed(cic),
            Timer::Recognition => self.check_passed(cic),
            Timer::T9 | Timer::T10 => self.retest(cic, timer),
            Timer::Pilot => self.pilot_settled(cic),
            _ if timer.is_of_call() => self.call_timer_expired(cic, timer),
            _ => self.supervision_timer_expired(cic, timer),
        }
    }
}

impl Group {
    fn answer(&mut self, cic: Cic) {
        let again = self.at(cic).state == State::ClearedBack;
        self.because(cic, Why::Answered { again });
        self.enter(cic, State::Answered);
        self.signal(if again { Kind::Ran } else { self.config.data.answer }, cic);
    }

    fn hang_up(&mut self, cic: Cic) {
        let state = self.at(cic).state;
        if state.has_caller() {
            self.because(cic, Why::CallerHungUp);
            self.clear_forward(cic);
        } else if state == State::Answered {
            self.because(cic, Why::CalledHungUp);
            self.enter(cic, State::ClearedBack);
            self.signal(Kind::Cbk, cic);
            self.start(Timer::Guard, cic);
        }
    }

    /// Parts a circuit from its subscriber, if it has one.
    pub(super) fn disconnect(&mut self, cic: Cic, failure: Option<Failure>) {
        if let Some(telephone) = self.at(cic).call.telephone.take() {
            self.indications.push_back(Indication::Cleared { telephone, failure });
        }
    }

    /// Takes the caller off a circuit on which no backward signal has come, for a repeat attempt.
    pub(super) fn take_unanswered_caller(&mut self, cic: Cic) -> Option<usize> {
        let circuit = self.at(cic);
        circuit.call.telephone.take_if(|_| circuit.state == State::Seized)
    }

    /// Q.724 §3: asks call control to try another circuit, once the present input has been dealt with.
    pub(super) fn repeat_attempt(&mut self, caller: Option<usize>, cic: Cic, cause: Retry) {
        self.indications.extend(caller.map(|telephone| Indication::Dislodged { telephone, cic, cause }));
    }
}
