//! Release, by either end (Q.764 §2.3), and a release that is not answered (§2.9.6).

use ss7lab_wire::isup::{Cause, Cic, ItuMessage, Kind, field};

use super::{Alert, Group, Output, State, Timer, Why, failure_of};

/// The location of a cause that the exchange itself has found: the public network that serves the local user.
const LOCAL_NETWORK: u8 = 2;
const USER: u8 = 0;

impl Group {
    pub(super) fn release(&mut self, cic: Cic, cause: Cause) {
        self.drop_call(cic, State::Releasing(cause), failure_of(cause));
        self.start(Timer::T5, cic);
        self.send_release(cic);
    }

    pub(super) fn send_release(&mut self, cic: Cic) {
        let State::Releasing(cause) = self.at(cic).state else { return };
        let location = if cause == Cause::NORMAL_CLEARING { USER } else { LOCAL_NETWORK };
        self.send(ItuMessage::new(Kind::Rel, cic).carrying(field::LOCATION, location).carrying(field::CAUSE, cause));
        self.start(Timer::T1, cic);
    }

    /// The far end has been silent for minutes already, so the RSC is repeated only at the long interval.
    pub(super) fn give_up_release(&mut self, cic: Cic) {
        self.send_reset(cic);
        self.outputs.push_back(Output::Alert(cic, Alert::NoResponse));
    }

    pub(super) fn receive_release(&mut self, release: &ItuMessage) {
        let (cic, cause) = (release.cic, release.read(field::CAUSE).unwrap_or(Cause::NORMAL_UNSPECIFIED));
        match self.at(cic).state {
            State::Idle => self.because(cic, Why::AlreadyIdle),
            state if state.is_clearing() => self.because(cic, Why::BothClear),
            _ => {
                self.because(cic, Why::FarReleases(cause));
                self.drop_call(cic, State::Idle, failure_of(cause));
            }
        }
        self.signal(Kind::Rlc, cic);
    }

    pub(super) fn receive_release_complete(&mut self, cic: Cic) {
        match self.at(cic).state {
            State::Idle => self.because(cic, Why::Discarded(Kind::Rlc, State::Idle)),
            State::Releasing(_) => {
                self.because(cic, Why::Released);
                self.enter(cic, State::Idle);
            }
            State::Resetting => self.finish_reset(cic),
            // §2.9.5.1: the far end takes the circuit for idle, so the call cannot go on.
            _ => {
                self.because(cic, Why::ReleasedUnasked);
                self.release(cic, Cause::PROTOCOL_ERROR);
            }
        }
    }
}
