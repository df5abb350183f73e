//! All that is settled before a run begins.

use ss7lab_stack::{Config, mtp2};
use ss7lab_wire::time::Duration;

use crate::defect::Defect;
use crate::topology::Topology;

/// Who plays a signalling point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The card's lines are sent as they stand.
    Script,
    /// The lab's own implementation, which must do what the card's lines say.
    Stack,
    /// Equipment on a real line, which must do the same.
    Device,
}

impl Role {
    pub const ALL: [Self; 3] = [Self::Script, Self::Stack, Self::Device];

    pub fn name(self) -> &'static str {
        match self {
            Self::Script => "script",
            Self::Stack => "stack",
            Self::Device => "device",
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Rate {
    #[default]
    K64,
    K56,
    K4_8,
}

impl Rate {
    pub const ALL: [Self; 3] = [Self::K64, Self::K56, Self::K4_8];

    pub fn bits_per_second(self) -> u64 {
        match self {
            Self::K64 => 64_000,
            Self::K56 => 56_000,
            Self::K4_8 => 4_800,
        }
    }

    pub fn kilobits(self) -> f64 {
        self.bits_per_second() as f64 / 1000.0
    }

    pub fn bit(self) -> Duration {
        Duration::from_secs(1) / self.bits_per_second()
    }

    /// Whether the timers have their other ranges.
    pub fn is_slow(self) -> bool {
        self == Self::K4_8
    }

    pub fn default_config(self) -> Config {
        let mut config = Config::default();
        if self.is_slow() {
            config.mtp2 = mtp2::Config::for_slow_line();
        }
        config
    }
}

#[derive(Clone, Debug)]
pub struct Player {
    pub role: Role,
    /// A learner must make each of the role's moves before the page shows it. The run is the same.
    pub by_hand: bool,
    pub config: Config,
    pub defect: Option<&'static Defect>,
}

#[derive(Clone, Debug)]
pub struct Setup {
    pub topology: Topology,
    /// One for each point.
    pub players: Vec<Player>,
    pub rate: Rate,
    pub seed: u64,
    /// Sends every bit of steady fill, rather than jumping over it. The trace is the same.
    pub bit_by_bit: bool,
    /// How long after its time in the lab a signal reaches a device.
    pub lead: Duration,
}

impl Setup {
    /// The first point is the stack under test, and the others are scripted.
    pub fn new(topology: Topology, rate: Rate) -> Self {
        let player = |point: usize| {
            let mut config = rate.default_config();
            config.mtp3.stp = topology.points[point].stp;
            let role = if point == 0 { Role::Stack } else { Role::Script };
            Player { role, by_hand: false, config, defect: None }
        };
        Self {
            players: (0..topology.points.len()).map(player).collect(),
            topology,
            rate,
            seed: 0,
            bit_by_bit: false,
            lead: Duration::ZERO,
        }
    }

    pub fn is_device(&self, point: usize) -> bool {
        self.players[point].role == Role::Device
    }

    pub fn is_scripted(&self, point: usize) -> bool {
        self.players[point].role == Role::Script
    }
}
