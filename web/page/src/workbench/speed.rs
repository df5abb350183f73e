//! How fast Run goes.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Speed {
    Slow,
    Steady,
    Fast,
    RealTime,
    #[default]
    Instant,
}

impl Speed {
    pub(crate) const ALL: [Self; 5] = [Self::Slow, Self::Steady, Self::Fast, Self::RealTime, Self::Instant];

    /// As the menu has it.
    pub(crate) fn label(self) -> &'static str {
        match self {
            Self::Slow => "Slow motion",
            Self::Steady => "Steady",
            Self::Fast => "Fast",
            Self::RealTime => "Real time",
            Self::Instant => "Instant",
        }
    }

    /// The pause between moves. The first three speeds take a step at each, however long that
    /// step lasts on the line, which is what compresses long waits.
    pub(crate) fn pause_ms(self) -> u32 {
        match self {
            Self::Slow => 1400,
            Self::Steady => 500,
            Self::Fast => 80,
            Self::RealTime => 50,
            Self::Instant => 0,
        }
    }
}
