//! §3.1 and §4.1.7: keeping an association, and losing one.

use ss7lab_wire::sigtran::Parcel;
use ss7lab_wire::sigtran::m2pa::{Kind, Message};
use ss7lab_wire::time::Time;

use super::terminal::{Pause, Phase};
use super::{AssociationState, Cause, Ending, Output, Reason, Terminal};

impl Terminal {
    /// It is associating from power-on until SCTP says that it is up, and again after any ending.
    pub fn association(&self) -> AssociationState {
        self.association
    }

    /// Takes all that SCTP gives. A message that is not M2PA's is discarded (§4.1.9, §4.2.1).
    pub fn handle_parcel(&mut self, now: Time, parcel: Parcel<'_>) {
        self.now = now;
        match parcel {
            _ if self.phase == Phase::PowerOff => {}
            Parcel::Message { stream, octets } => match Message::parse(octets) {
                Ok(message) => self.handle_message(now, stream, message),
                Err(fault) => self.because(Reason::Malformed(fault)),
            },
            Parcel::Up => self.handle_establishment(),
            Parcel::Restart => {
                self.lose_association(Ending::Restarted);
                self.handle_establishment();
            }
            Parcel::Shutdown => self.lose_association(Ending::Shutdown),
            Parcel::Abort => self.lose_association(Ending::Aborted),
            Parcel::Lost(_) => self.lose_association(Ending::Lost),
            Parcel::Refused(_) => self.lose_association(Ending::Refused),
            _ => {}
        }
    }

    pub(super) fn associate(&mut self) {
        self.association = AssociationState::Associating;
        self.because(Reason::Associating);
        self.outputs.push_back(Output::Associate);
    }

    /// §4.1.3: Out of Service comes first, even if level 3 has already ordered a start.
    fn handle_establishment(&mut self) {
        if self.association == AssociationState::Established {
            self.lose_association(Ending::Restarted);
        }
        self.association = AssociationState::Established;
        self.pauses.stop(Pause::Associate);
        self.because(Reason::Associated);
        self.send_status(Kind::OutOfService);
        if self.phase == Phase::NotAligned {
            self.send_status(Kind::Alignment);
        }
    }

    fn lose_association(&mut self, ending: Ending) {
        self.association = AssociationState::Associating;
        self.alignment.forget_far_end();
        self.because(Reason::AssociationEnded(ending));
        if self.phase > Phase::OutOfService {
            self.fail(Cause::Association(ending));
        }
        self.pauses.start(Pause::Associate, self.now, self.config.reassociate_after);
    }
}
