//! Q.713 §5: the messages of SCCP management, which travel as the data of a UDT.

use crate::field::{self, Layout};
use crate::mtp3::PointCode;

pub(super) const LAYOUT: [Layout; 6] = [
    Layout::new("", "Format", "sccpmg.message_type", 8, "Which message of SCCP management this is."),
    Layout::new("ssn", "Affected SSN", "sccpmg.ssn", 8, "The subsystem that the message is about."),
    Layout::new("point", "Affected PC", "sccpmg.pc", 14, "The point at which that subsystem is."),
    Layout::spare(2),
    Layout::new("", "SMI", "sccpmg.smi", 2, "Subsystem multiplicity indicator: 0 unknown, 1 solitary, 2 duplicated."),
    Layout::spare(6),
];

/// Each is its format identifier.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ManagementKind {
    Ssa = 1,
    Ssp,
    Sst,
    Sor,
    Sog,
}

impl ManagementKind {
    pub const ALL: [Self; 5] = [Self::Ssa, Self::Ssp, Self::Sst, Self::Sor, Self::Sog];

    /// `None` for any format identifier but these five.
    pub fn from_code(code: u64) -> Option<Self> {
        Self::ALL.into_iter().find(|&kind| kind as u64 == code)
    }

    /// Its abbreviation, in capitals.
    pub fn name(self) -> &'static str {
        ["SSA", "SSP", "SST", "SOR", "SOG"][self as usize - 1]
    }

    /// A sentence for someone who does not know the protocol.
    pub fn help(self) -> &'static str {
        match self {
            Self::Ssa => "Subsystem allowed: it takes messages again.",
            Self::Ssp => "Subsystem prohibited: send it nothing more.",
            Self::Sst => "Subsystem status test: is it back? Only an allowed subsystem is answered for.",
            Self::Sor => "Subsystem out-of-service request: asks its mate to take over the traffic.",
            Self::Sog => "Subsystem out-of-service grant: the mate will take over.",
        }
    }
}

/// A message about the subsystem `ssn` at `point`, which need be at neither its sender nor its receiver.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Management {
    pub kind: ManagementKind,
    pub ssn: u8,
    pub point: PointCode,
}

impl Management {
    /// `None` if there are fewer than five octets, or the format is unknown. The multiplicity indicator is ignored.
    pub fn parse(data: &[u8]) -> Option<Self> {
        let [kind, ssn, point, ..] = field::unpack(&LAYOUT, data)?;
        Some(Self { kind: ManagementKind::from_code(kind)?, ssn: ssn as u8, point: PointCode::try_new(point).ok()? })
    }

    /// Five octets, with the multiplicity given as unknown.
    pub fn to_octets(self) -> Vec<u8> {
        let mut out = Vec::with_capacity(5);
        field::pack(&LAYOUT, [self.kind as u64, self.ssn.into(), self.point.0.into(), 0, 0, 0], &mut out);
        out
    }
}
