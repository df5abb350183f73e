//! Q.703 §5.2, §5.3 and §6.2: which FISUs and MSUs to believe, and what to acknowledge.

use ss7lab_wire::mtp2::{Body, Fsn, SignalUnit};

use super::context::Context;
use super::transmission_control::TransmissionControl;
use super::{Cause, Correction, Discard, Indication, Reason};

/// The two-in-three rule, for either BSNs or FIBs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Suspicion {
    #[default]
    None,
    /// The last unit was abnormal.
    Last,
    /// The unit before last was.
    BeforeLast,
}

impl Suspicion {
    /// Returns whether this is the second abnormal unit in three.
    fn handle_abnormal(&mut self) -> bool {
        std::mem::replace(self, Self::Last) != Self::None
    }

    /// Returns whether this unit, though normal, comes too soon after an abnormal one to be used.
    fn handle_normal(&mut self) -> bool {
        *self = if *self == Self::Last { Self::BeforeLast } else { Self::None };
        *self == Self::BeforeLast
    }
}

/// What screening makes of a FISU or an MSU.
pub(super) enum Screened {
    Valid,
    /// Its acknowledgement holds, but it was sent before our request to retransmit arrived.
    Stale,
    Discarded(Discard),
    LinkFailure(Cause),
}

#[derive(Clone, Debug)]
pub(super) struct ReceptionControl {
    accepted: Fsn,
    bib: bool,
    retransmission_asked: bool,
    bsn_suspicion: Suspicion,
    fib_suspicion: Suspicion,
}

impl Default for ReceptionControl {
    fn default() -> Self {
        Self {
            accepted: Fsn::INITIAL,
            bib: true,
            retransmission_asked: false,
            bsn_suspicion: Suspicion::None,
            fib_suspicion: Suspicion::None,
        }
    }
}

impl ReceptionControl {
    /// The number of the last MSU accepted, which is the BSN to send.
    pub(super) fn accepted(&self) -> Fsn {
        self.accepted
    }

    pub(super) fn bib(&self) -> bool {
        self.bib
    }

    /// Q.703 §5.3 and §6.3: checks the BSN and the FIB.
    pub(super) fn screen(&mut self, unit: &SignalUnit, transmission: &TransmissionControl, cx: &Context) -> Screened {
        let bsn = unit.sequence.bsn;
        if !transmission.is_reasonable(bsn) {
            let (first, last) = (transmission.acknowledged(), transmission.last_fsn());
            return match self.bsn_suspicion.handle_abnormal() {
                true => Screened::LinkFailure(Cause::AbnormalBsn { bsn, first, last }),
                false => Screened::Discarded(Discard::AbnormalBsn { bsn, first, last }),
            };
        }
        if self.bsn_suspicion.handle_normal() {
            return Screened::Discarded(Discard::AfterAbnormal);
        }
        if cx.config.correction == Correction::Pcr {
            return Screened::Valid;
        }
        if unit.sequence.fib == self.bib {
            if self.fib_suspicion.handle_normal() {
                return Screened::Discarded(Discard::AfterAbnormal);
            }
            self.retransmission_asked = false;
            Screened::Valid
        } else if self.retransmission_asked {
            Screened::Stale
        } else if self.fib_suspicion.handle_abnormal() {
            Screened::LinkFailure(Cause::AbnormalFib)
        } else {
            Screened::Discarded(Discard::AbnormalFib)
        }
    }

    /// Whether `unit` is the MSU whose turn it is.
    pub(super) fn is_next(&self, unit: &SignalUnit) -> bool {
        matches!(unit.body, Body::Message(_)) && unit.sequence.fsn == self.accepted.plus(1)
    }

    /// Q.703 §5.2.2: checks the FSN of a valid unit, and hands up an MSU that is next in turn.
    pub(super) fn handle_sequence(&mut self, unit: &SignalUnit, busy: bool, cx: &mut Context) -> Result<(), Discard> {
        let (fsn, expected) = (unit.sequence.fsn, self.accepted.plus(1));
        match &unit.body {
            Body::Message(message) if fsn == expected => {
                self.accepted = fsn;
                cx.because(if busy { Reason::AcceptedWhileBusy { fsn } } else { Reason::Accepted { fsn } });
                cx.indicate(Indication::Message(message.clone()));
                Ok(())
            }
            Body::Message(_) if fsn == self.accepted => Err(Discard::Duplicate { fsn }),
            _ if fsn == self.accepted => Ok(()),
            _ if cx.config.correction == Correction::Pcr => Err(Discard::OutOfTurn { fsn, expected }),
            _ => {
                self.bib = !self.bib;
                self.retransmission_asked = true;
                cx.because(Reason::GapSeen { kind: unit.kind(), fsn, accepted: self.accepted });
                Ok(())
            }
        }
    }
}
