//! All that is settled before a run begins.

use ss7lab_stack::site::Carrier;
use ss7lab_stack::{Config, mtp2};
use ss7lab_wire::framing::{Frame, Framing};
use ss7lab_wire::time::Duration;

use crate::defect::{Defect, Flaw};
use crate::difference::LegalDifference;
use crate::topology::Topology;
use crate::trace::Units;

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

    /// As a card's `role` line gives it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Script => "script",
            Self::Stack => "stack",
            Self::Device => "device",
        }
    }
}

/// The speed of every line in a run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Rate {
    #[default]
    K64,
    K56,
    K4_8,
}

impl Rate {
    pub const ALL: [Self; 3] = [Self::K64, Self::K56, Self::K4_8];

    /// In kbit/s, as `4.8`.
    pub fn name(self) -> &'static str {
        match self {
            Self::K64 => "64",
            Self::K56 => "56",
            Self::K4_8 => "4.8",
        }
    }

    /// Reads `56`, `56k`, `56kbit/s` or `56000`.
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.to_lowercase();
        let number = text.trim_end_matches("bit/s").trim_end_matches('k');
        Self::ALL.into_iter().find(|rate| number == rate.name() || number == rate.bits_per_second().to_string())
    }

    /// That of a point's lines.
    pub fn of(config: &Config) -> Self {
        Self::ALL.into_iter().find(|rate| config.site.rate == Some(rate.bits_per_second())).unwrap_or_default()
    }

    /// At 56 kbit/s, this counts only the seven bits of each octet that carry signalling.
    pub fn bits_per_second(self) -> u64 {
        match self {
            Self::K64 => 64_000,
            Self::K56 => 56_000,
            Self::K4_8 => 4_800,
        }
    }

    /// In kbit/s, for showing.
    pub fn kilobits(self) -> f64 {
        self.bits_per_second() as f64 / 1000.0
    }

    /// Exact at every rate, since the tick is chosen to make it so.
    pub fn bit(self) -> Duration {
        Duration::from_secs(1) / self.bits_per_second()
    }

    /// Whether the timers have their other ranges.
    pub fn is_slow(self) -> bool {
        self == Self::K4_8
    }

    /// The lab's own settings, with the level 2 timers that Q.703 §12.3 gives for this rate.
    pub fn default_config(self) -> Config {
        let mut config = Config::default();
        config.site.rate = Some(self.bits_per_second());
        if self.is_slow() {
            config.mtp2 = mtp2::Config::for_slow_line();
        }
        config
    }
}

/// A point's role and settings in one run.
#[derive(Clone, Debug)]
pub struct Player {
    pub role: Role,
    /// A learner must make each of the role's moves before the page shows it. The run is the same.
    pub by_hand: bool,
    pub config: Config,
    /// The settings as the card is told them: with no defect, and no difference that is not declared.
    pub told: Config,
    /// Those that the point has before a card or a user sets any: the defaults, or its profile's.
    pub standing: Config,
    pub defect: Option<&'static Defect>,
    pub differences: Vec<LegalDifference>,
}

impl Player {
    /// What is wrong with the point, if a defect is planted in it.
    pub fn flaw(&self) -> Option<&'static Flaw> {
        self.defect.map(|defect| &defect.flaw)
    }
}

/// A network, and who plays each of its points. With the same card, the same setup gives the same trace.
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
            let (told, standing) = (config.clone(), config.clone());
            Player { role, by_hand: false, config, told, standing, defect: None, differences: Vec::new() }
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

    /// If so, the lab runs nothing of this point, and its links lead to a real line.
    pub fn is_device(&self, point: usize) -> bool {
        self.players[point].role == Role::Device
    }

    /// If so, it sends what the card's lines say, and is not judged.
    pub fn is_scripted(&self, point: usize) -> bool {
        self.players[point].role == Role::Script
    }

    /// The points under test.
    pub fn tested(&self) -> impl Iterator<Item = usize> {
        (0..self.players.len()).filter(|&point| !self.is_scripted(point))
    }

    /// The point that a profile describes: the device, or else the first stack, or else the first.
    pub fn equipment(&self) -> usize {
        self.tested().find(|&point| self.is_device(point)).or(self.tested().next()).unwrap_or(0)
    }

    /// What carries a link. Unless its linkset says, either of its ends can ask for something other than MTP2.
    pub fn carrier(&self, link: usize) -> Carrier {
        let [one, other] = self.topology.links[link].ends.map(|point| self.players[point].config.site.carrier);
        self.declared_carrier(link).unwrap_or(one.max(other))
    }

    /// The carrier that a link's `linkset` line gives it, if that gives one.
    pub fn declared_carrier(&self, link: usize) -> Option<Carrier> {
        let declared = &self.players[self.topology.links[link].ends[0]].config.site.declared_carriers;
        declared.iter().rfind(|(it, _)| *it == link).map(|&(_, carrier)| carrier)
    }

    /// The carrier of each link that ends at a point.
    pub fn carriers_at(&self, point: usize) -> impl Iterator<Item = Carrier> {
        self.links_at(point).map(|link| self.carrier(link))
    }

    /// The links that end at a point.
    pub fn links_at(&self, point: usize) -> impl Iterator<Item = usize> {
        (0..self.topology.links.len()).filter(move |&link| self.topology.links[link].side_of(point).is_some())
    }

    /// Overrides the points' `line.carrier`: everywhere with a level's `own`, and then for each link in `declared`.
    /// Where all of a point's links then have one carrier, that is what a card is told of it.
    pub fn fix_carriers(&mut self, own: Option<Carrier>, declared: &[(usize, Carrier)]) {
        for (point, Player { config, told, standing, .. }) in self.players.iter_mut().enumerate() {
            let ends_here = |(link, _): &(usize, Carrier)| self.topology.links[*link].side_of(point).is_some();
            for Config { site, .. } in [config, told, standing] {
                site.carrier = own.unwrap_or(site.carrier);
                site.declared_carriers = declared.iter().copied().filter(ends_here).collect();
            }
        }
        for point in 0..self.players.len() {
            let first = self.carriers_at(point).next();
            if let Some(only) = first.filter(|&first| self.carriers_at(point).all(|it| it == first)) {
                self.players[point].told.site.carrier = only;
            }
        }
    }

    /// The format of a link's frames, in the trace, in a capture and on a real line.
    pub fn framing(&self, link: usize) -> Framing {
        self.carrier(link).framing()
    }

    /// The frame of a run of units in this setup's trace.
    pub fn frame<'a>(&self, units: &'a Units) -> Frame<'a> {
        Frame { framing: self.framing(units.link), octets: &units.frame }
    }

    /// How long bits take on a link, one way.
    pub fn delay(&self, link: usize) -> Duration {
        let [one, other] = self.topology.links[link].ends.map(|point| self.players[point].config.site.delay);
        one.max(other)
    }

    /// The part of that which the lab must add. A device's delay is its real line's.
    pub fn simulated_delay(&self, link: usize) -> Duration {
        let is_real = |point: usize| self.is_device(point) && self.players[point].config.site.delay > Duration::ZERO;
        if self.topology.links[link].ends.into_iter().any(is_real) { Duration::ZERO } else { self.delay(link) }
    }

    /// Over all links, real and virtual.
    pub fn longest_delay(&self) -> Duration {
        (0..self.topology.links.len()).map(|link| self.delay(link)).max().unwrap_or_default()
    }

    /// How long a point may take to react. A scripted one takes no time.
    pub fn reaction(&self, point: usize) -> Duration {
        self.players[point].told.site.reaction * (!self.is_scripted(point)).into()
    }

    /// How long it does take, where the lab plays it.
    pub fn simulated_reaction(&self, point: usize) -> Duration {
        self.players[point].config.site.reaction * (self.players[point].role == Role::Stack).into()
    }

    /// Over the points under test, as the card is told it.
    pub fn longest_reaction(&self) -> Duration {
        self.tested().map(|point| self.reaction(point)).max().unwrap_or_default()
    }
}
