//! The called end of a call (Q.764 §2.1, §2.2).

use ss7lab_wire::isup::{Cause, Cic, ItuMessage, Kind, field};

use super::causes::cause_for;
use super::outgoing::{AUDIO, UNRESTRICTED};
use super::{Group, State, Timer, Why};
use crate::exchange::{Destination, Indication};

const CHARGE: u8 = 2;
const ORDINARY_SUBSCRIBER: u8 = 1;
const ALERTING: u8 = 1;
const SPEECH: u64 = 0;

impl Group {
    pub(super) fn accept(&mut self, initial: &ItuMessage) {
        let cic = initial.cic;
        // §2.8.2.3: an exchange that makes an ordinary call on a circuit is no longer blocking it.
        if initial.read(field::CATEGORY) != Some(field::TEST_CALL) {
            if std::mem::take(&mut self.at(cic).is_remotely_blocked) {
                self.because(cic, Why::CallUnblocks { outgoing: false });
            }
            if self.at(cic).is_locally_blocked {
                self.because(cic, Why::SeizedWhileBlocked);
                return self.block(cic, true);
            }
        }
        if matches!(initial.read(field::CONTINUITY), Some(1 | 2)) {
            self.because(cic, Why::NoContinuityCheck);
            return self.release(cic, Cause::SERVICE_NOT_IMPLEMENTED);
        }
        // Whether there is a digital path for an unrestricted call is for call control to say.
        if !matches!(initial.read(field::MEDIUM), Some(SPEECH | AUDIO | UNRESTRICTED)) {
            self.because(cic, Why::Refused(Cause::BEARER_NOT_IMPLEMENTED));
            return self.release(cic, Cause::BEARER_NOT_IMPLEMENTED);
        }
        self.enter(cic, State::Collecting);
        let call = &mut self.at(cic).call;
        call.suppressor = initial.read(field::OUTGOING_ECHO) == Some(true);
        call.offer.digital = initial.read(field::MEDIUM) == Some(UNRESTRICTED);
        self.analyse(cic, initial.read(field::CALLED));
    }

    pub(super) fn receive_digits(&mut self, subsequent: &ItuMessage) {
        self.analyse(subsequent.cic, subsequent.read(field::SUBSEQUENT));
    }

    /// Asks call control where the digits so far lead, with these added.
    fn analyse(&mut self, cic: Cic, signals: Option<String>) {
        let offer = &mut self.at(cic).call.offer;
        offer.signals.extend(signals);
        let indication = Indication::Address(cic, offer.clone());
        self.indications.push_back(indication);
    }

    pub(super) fn put_through(&mut self, cic: Cic, destination: Destination) {
        match destination {
            Destination::Incomplete => {
                self.because(cic, Why::AwaitingDigits);
                self.start(Timer::T35, cic);
            }
            // The calling end's T7 limits this wait.
            Destination::Pending => self.stop(Timer::T35, cic),
            Destination::Refused(failure) => {
                self.because(cic, Why::Refused(cause_for(failure)));
                self.release(cic, cause_for(failure));
            }
            Destination::Telephone(telephone) => self.ring(cic, Some(telephone)),
            Destination::Onward => self.ring(cic, None),
        }
    }

    fn ring(&mut self, cic: Cic, telephone: Option<usize>) {
        self.because(cic, Why::Ringing { onward: telephone.is_none() });
        self.enter(cic, State::Ringing);
        self.at(cic).call.telephone = telephone;
        let says_free = telephone.is_some() && self.config.says_free;
        let complete = ItuMessage::new(Kind::Acm, cic)
            .carrying(field::CHARGE, CHARGE)
            .carrying(field::STATUS, says_free)
            .carrying(field::CALLED_CATEGORY, ORDINARY_SUBSCRIBER)
            .carrying(field::BACKWARD_ALL_ISUP, true)
            .carrying(field::INCOMING_ECHO, self.at(cic).call.suppressor);
        self.send(complete);
        if telephone.is_some() && !says_free {
            self.because(cic, Why::Alerting);
            self.send(ItuMessage::new(Kind::Cpg, cic).carrying(field::EVENT, ALERTING));
        }
    }
}
