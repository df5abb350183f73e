//! Why M2PA does what it does.

use ss7lab_wire::mtp2::{self as unit};
use ss7lab_wire::sigtran::m2pa::{Fsn, Kind, Malformed};
use ss7lab_wire::time::Duration;

use super::Recovery;
use crate::mtp2::{self, State, Timer};

/// What has become of an association.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Ending {
    Shutdown,
    Aborted,
    Lost,
    Refused,
    /// The far end has lost all its state. The association itself stays.
    Restarted,
}

/// What brought about a change of state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cause {
    PoweredOn,
    Started,
    Stopped,
    /// A local processor outage was set or cleared.
    LocalOutage(bool),
    Received(Kind),
    Expired(Timer),
    Association(Ending),
    /// The second in three messages. Only `first` to `last` were possible.
    AbnormalBsn {
        bsn: Fsn,
        first: Fsn,
        last: Fsn,
    },
}

impl Cause {
    /// The nearest cause of Q.703, which is all that level 3 knows. A lost association is a broken line, which level 2
    /// finds by its error rate.
    pub fn as_level2(self) -> mtp2::Cause {
        match self {
            Self::PoweredOn => mtp2::Cause::PoweredOn,
            Self::Started => mtp2::Cause::Started,
            Self::Stopped => mtp2::Cause::Stopped,
            Self::LocalOutage(outage) => mtp2::Cause::LocalOutage(outage),
            Self::Expired(timer) => mtp2::Cause::Expired(timer),
            Self::Association(_) => mtp2::Cause::ErrorRate,
            Self::AbnormalBsn { bsn, first, last } => {
                let [bsn, first, last] = [bsn, first, last].map(|it| unit::Fsn::new(it.get().into()));
                mtp2::Cause::AbnormalBsn { bsn, first, last }
            }
            Self::Received(kind) => mtp2::Cause::Received(match kind {
                Kind::Alignment => unit::Kind::Sio,
                Kind::ProvingNormal => unit::Kind::Sin,
                Kind::ProvingEmergency => unit::Kind::Sie,
                Kind::OutOfService => unit::Kind::Sios,
                Kind::ProcessorOutage => unit::Kind::Sipo,
                Kind::Busy => unit::Kind::Sib,
                Kind::Data => unit::Kind::Msu,
                Kind::Ready | Kind::ProcessorRecovered | Kind::BusyEnded | Kind::Acknowledgement => unit::Kind::Fisu,
            }),
        }
    }
}

/// Why a message that has come is neither delivered nor acknowledged yet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Hold {
    Outage,
    /// It was sent before the far end heard that the outage was over.
    Resynchronizing,
    Congestion,
}

/// One decision of M2PA. As a [`Decision`](crate::explain::Decision), it has a sentence and a clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reason {
    Entered {
        state: State,
        cause: Cause,
    },
    OrderIgnored {
        state: State,
    },
    MessageIgnored {
        kind: Kind,
        state: State,
    },
    Malformed(Malformed),
    Associating,
    Associated,
    AssociationEnded(Ending),
    /// A status that has come too soon, and is kept until it counts.
    Remembered(Kind),
    Emergency(bool),
    ProvingBegun {
        emergency: bool,
        period: Duration,
        again: bool,
    },
    /// Set or cleared, where no status can be sent about it.
    LocalOutage(bool),
    /// PO or PR is sent.
    OutageAnnounced(bool),
    /// PO or PR has come.
    RemoteOutage(bool),
    /// Level 3 has ordered it, or the length of the outage has decided. `messages` are dropped by that.
    Recovering {
        recovery: Recovery,
        messages: u64,
    },
    /// `messages` had been sent that the far end has not kept. They are dropped, or sent anew.
    Resynchronized {
        next: Fsn,
        messages: u64,
        dropped: bool,
    },
    Sent {
        fsn: Fsn,
    },
    /// By an empty User Data.
    Acknowledging {
        bsn: Fsn,
    },
    Accepted {
        fsn: Fsn,
    },
    /// Its acknowledgement is withheld.
    AcceptedWhileBusy {
        fsn: Fsn,
    },
    Held {
        fsn: Fsn,
        why: Hold,
    },
    OutOfOrder {
        fsn: Fsn,
        expected: Fsn,
    },
    Acknowledged {
        bsn: Fsn,
        left: u64,
    },
    AbnormalBsn {
        bsn: Fsn,
        first: Fsn,
        last: Fsn,
        discarded: bool,
    },
    /// Congestion begins or ends at this end.
    Busy(bool),
    FarEndBusy {
        awaited: bool,
    },
    FarEndFree,
}

impl Reason {
    /// Whether this happens to every message on a healthy link.
    pub fn is_routine(&self) -> bool {
        matches!(
            self,
            Self::Sent { .. } | Self::Acknowledging { .. } | Self::Accepted { .. } | Self::Acknowledged { .. }
        )
    }

    /// The decision of Q.703 that it stands for, where Q.791 measures by it.
    pub fn as_level2(self) -> Option<mtp2::Reason> {
        Some(match self {
            Self::Entered { state, cause } => mtp2::Reason::Entered { state, cause: cause.as_level2() },
            Self::Sent { fsn } => mtp2::Reason::Sent { fsn: unit::Fsn::new(fsn.get().into()) },
            Self::Busy(true) => mtp2::Reason::Busy,
            Self::Busy(false) => mtp2::Reason::CongestionOver,
            _ => return None,
        })
    }
}
