//! What an exchange has connected to each circuit and each telephone.

use ss7lab_wire::tup::{Cic, Kind};

/// The telephones at each exchange. A dual seizure needs two.
pub const TELEPHONES: usize = 2;

/// A tone that an exchange plays to its own subscriber.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Tone {
    Dial,
    Busy,
    Congestion,
    Unobtainable,
    SpecialInformation,
    /// A recorded voice that says what has gone wrong.
    Announcement,
}

/// What callers are played when a call fails. Each network chooses for itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TonePlan {
    pub busy: Tone,
    pub congestion: Tone,
    pub unobtainable: Tone,
}

impl Default for TonePlan {
    fn default() -> Self {
        Self { busy: Tone::Busy, congestion: Tone::Congestion, unobtainable: Tone::Unobtainable }
    }
}

impl TonePlan {
    pub fn for_signal(self, signal: Kind) -> Tone {
        match Tone::for_signal(signal) {
            Tone::Busy => self.busy,
            Tone::Congestion => self.congestion,
            Tone::Unobtainable => self.unobtainable,
            other => other,
        }
    }
}

impl Tone {
    /// What a caller hears when this signal ends the call, under the default [`TonePlan`].
    pub fn for_signal(signal: Kind) -> Self {
        match signal {
            Kind::Ssb | Kind::Eum => Self::Busy,
            Kind::Adi | Kind::Unn | Kind::Los | Kind::Acb | Kind::Dpn => Self::Unobtainable,
            Kind::Sst => Self::SpecialInformation,
            _ => Self::Congestion,
        }
    }

    pub fn words(self) -> &'static str {
        match self {
            Self::Dial => "dial tone",
            Self::Busy => "busy tone",
            Self::Congestion => "congestion tone",
            Self::Unobtainable => "number unobtainable tone",
            Self::SpecialInformation => "special information tone",
            Self::Announcement => "an announcement",
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Handset {
    pub lifted: bool,
    pub bell: bool,
    pub tone: Option<Tone>,
}

/// What is on the end of a circuit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Termination {
    #[default]
    Open,
    /// Sends the check tone, and listens for it.
    Transceiver,
    /// Sends back whatever arrives.
    Loop,
    RingingTone,
    /// A telephone, perhaps behind a half echo suppressor.
    Through {
        telephone: usize,
        suppressor: bool,
    },
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Switchboard {
    /// Circuits that are not listed are open.
    pub circuits: Vec<(Cic, Termination)>,
    pub handsets: [Handset; TELEPHONES],
}

impl Switchboard {
    pub fn termination(&self, cic: Cic) -> Termination {
        self.circuits.iter().find(|(known, _)| *known == cic).map_or(Termination::Open, |&(_, it)| it)
    }

    /// The circuit that a telephone is switched through to.
    pub fn circuit_of(&self, wanted: usize) -> Option<Cic> {
        let is_through =
            |it: &Termination| matches!(it, Termination::Through { telephone, .. } if *telephone == wanted);
        self.circuits.iter().find(|(_, termination)| is_through(termination)).map(|&(cic, _)| cic)
    }
}
