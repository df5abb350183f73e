//! Why OMAP does what it does.

use ss7lab_wire::mtp3::PointCode;
use ss7lab_wire::omap::{Datum, Fault, Faults, Kind};
use ss7lab_wire::time::Duration;

/// One decision of OMAP. [`Self::explain`] gives its sentence and its clause.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Reason {
    /// A routing test of this destination or title.
    Begun {
        kind: Kind,
        subject: Datum,
    },
    Following {
        kind: Kind,
        to: Vec<PointCode>,
        guard: Duration,
    },
    Adjacent {
        destination: PointCode,
    },
    Reached {
        traced: bool,
    },
    Found {
        fault: Fault,
        points: Vec<PointCode>,
    },
    NotTransferPoint,
    Agreed {
        mate: PointCode,
    },
    /// For a point that did not report its fault to the initiator.
    TracingFor {
        point: PointCode,
    },
    /// `to` is `None` at the initiator.
    Summed {
        result: &'static str,
        faults: Faults,
        to: Option<PointCode>,
    },
    AlreadyTesting,
    ReportingUnknown {
        origin: PointCode,
        destination: PointCode,
    },
    UnexpectedResult {
        from: PointCode,
        destination: PointCode,
    },
    CircuitChecked {
        far: PointCode,
        cic: u64,
        state: &'static str,
        asked: bool,
    },
    Ordered {
        kind: Kind,
        from: PointCode,
        refusal: Option<String>,
    },
    NotSent {
        kind: Kind,
        to: PointCode,
    },
}

impl Reason {
    /// Whether a point that gave this reason went on to send such a message there.
    pub fn accounts_for(&self, sent: Kind, dpc: PointCode) -> bool {
        match self {
            Self::Following { kind, to, .. } => *kind == sent && to.contains(&dpc),
            Self::Reached { .. } | Self::Found { .. } | Self::TracingFor { .. } | Self::ReportingUnknown { .. } => {
                matches!(sent, Kind::Mrvr | Kind::Srvr)
            }
            Self::Summed { to, .. } => matches!(sent, Kind::Mrva | Kind::Srva) && *to == Some(dpc),
            Self::CircuitChecked { far, asked, .. } => {
                sent == if *asked { Kind::Cvr } else { Kind::Cvt } && *far == dpc
            }
            Self::Ordered { from, .. } => sent == Kind::Answer && *from == dpc,
            _ => false,
        }
    }
}
