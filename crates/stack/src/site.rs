//! What no protocol decides: a point's place in the network, its lines, and what its equipment offers.

use ss7lab_wire::framing::Framing;
use ss7lab_wire::mtp3::PointCode;
use ss7lab_wire::time::Duration;

/// No state machine reads these. They are for whoever builds a network round the point, or tests it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Config {
    /// With none, the point has the code that its network gives it.
    pub code: Option<PointCode>,
    /// For the links of each of its linksets, in order. Empty leaves them to the network.
    pub link_codes: Vec<u8>,
    /// In bits a second. With none, it is 64 kbit/s.
    pub rate: Option<u64>,
    /// For each of its links.
    pub carrier: Carrier,
    /// Those of its links whose carrier the network declares, whatever `carrier` says. A link is its index there.
    pub declared_carriers: Vec<(usize, Carrier)>,
    /// One way, on each of its links.
    pub delay: Duration,
    /// Whether somebody has stated it. Otherwise a real line may have any.
    pub is_delay_known: bool,
    /// The longest that it takes to act on a message or an order.
    pub reaction: Duration,
    pub commands: Offered,
    pub indications: Offered,
    pub readings: Offered,
    /// The commands that it carries out by itself, with nobody to give them.
    pub automatic: Vec<String>,
    /// The line that leads to it, as the command takes it. It is only ever shown.
    pub address: Option<String>,
    /// How long its associations bear a broken path. With none, it is [`DETECTION`].
    pub detection: Option<Duration>,
}

/// As soon as level 2's error rate monitor notices a break. RFC 9260's own timers would take minutes, so a signalling
/// network always shortens them.
pub const DETECTION: Duration = Duration::from_millis(128);

/// What gives level 3 its signalling links. Where the two ends differ, the later variant holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Carrier {
    /// Level 2 of Q.703, on a line of bits.
    #[default]
    Mtp2,
    /// Whole messages, with no alignment and no errors.
    Ideal,
    /// M2PA (RFC 4165) on an association, in place of level 2.
    M2pa,
    /// M3UA (RFC 4666) on an association, in place of level 2 and of level 3's own messages.
    M3ua,
}

impl Carrier {
    pub const ALL: [Self; 4] = [Self::Mtp2, Self::Ideal, Self::M2pa, Self::M3ua];
    /// In the order of the variants.
    pub const NAMES: [&str; 4] = ["mtp2", "ideal", "m2pa", "m3ua"];

    /// As a card writes it.
    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }

    /// As a sentence has it: `M2PA`, or `ideal`.
    pub fn title(self) -> String {
        if self == Self::Ideal { self.name().into() } else { self.name().to_uppercase() }
    }

    /// The inverse of [`Self::name`].
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|carrier| carrier.name() == name)
    }

    /// The format of what it carries.
    pub fn framing(self) -> Framing {
        match self {
            Self::Mtp2 => Framing::Mtp2,
            Self::Ideal => Framing::Mtp3,
            Self::M2pa => Framing::M2pa,
            Self::M3ua => Framing::M3ua,
        }
    }
}

/// Which of the lab's commands, indications or readings a piece of equipment has.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Offered {
    #[default]
    All,
    Only(Vec<String>),
    AllBut(Vec<String>),
}

impl Offered {
    /// Letter case is ignored.
    pub fn has(&self, name: &str) -> bool {
        match self {
            Self::All => true,
            Self::Only(_) => self.promises(name),
            Self::AllBut(names) => !names.iter().any(|it| it.eq_ignore_ascii_case(name)),
        }
    }

    /// Whether it is listed by name, and not merely taken for granted.
    pub fn promises(&self, name: &str) -> bool {
        matches!(self, Self::Only(names) if names.iter().any(|it| it.eq_ignore_ascii_case(name)))
    }

    /// Reads `all`, `none`, `a+b` or `!a+b`.
    pub fn parse(text: &str) -> Self {
        let names = |text: &str| text.split('+').map(String::from).collect();
        match text.strip_prefix('!') {
            _ if text.eq_ignore_ascii_case("all") => Self::All,
            _ if text.eq_ignore_ascii_case("none") => Self::Only(Vec::new()),
            Some(lacking) => Self::AllBut(names(lacking)),
            None => Self::Only(names(text)),
        }
    }

    /// Those that are listed, whether as offered or as lacking.
    pub fn names(&self) -> &[String] {
        match self {
            Self::All => &[],
            Self::Only(names) | Self::AllBut(names) => names,
        }
    }
}

/// As it would be typed.
impl std::fmt::Display for Offered {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::All => f.write_str("all"),
            Self::Only(names) if names.is_empty() => f.write_str("none"),
            Self::Only(names) => f.write_str(&names.join("+")),
            Self::AllBut(names) => write!(f, "!{}", names.join("+")),
        }
    }
}
