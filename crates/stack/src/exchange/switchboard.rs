//! What an exchange has connected to each circuit and each telephone.

use ss7lab_wire::circuit::Cic;

use super::Failure;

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
    /// What a caller hears when the call fails so.
    pub fn for_failure(self, failure: Failure) -> Tone {
        use Failure::*;
        match failure {
            Busy => self.busy,
            SwitchCongestion | NoCircuit | NetworkCongestion | Fault => self.congestion,
            AddressIncomplete | Unallocated | LineOutOfService | Barred | NoDigitalPath => self.unobtainable,
            Moved => Tone::SpecialInformation,
        }
    }
}

impl Tone {
    /// Its name, to follow the word "hears".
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

/// A telephone, as the exchange sees it. A tone is heard in place of any circuit.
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

/// The telephones of an exchange, and what it has put on the circuits of one group.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Switchboard {
    /// Circuits that are not listed are open.
    pub circuits: Vec<(Cic, Termination)>,
    pub handsets: [Handset; TELEPHONES],
}

impl Switchboard {
    /// Open for a circuit that is not listed, whether or not it exists.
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
