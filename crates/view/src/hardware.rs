//! A real line, and the cards that run on it. The worker keeps all of it going by itself, and the
//! page only looks.

use crate::{Outcome, Tone, data};

data! {
    /// What the page asks of the worker's line. Each is answered by the [`State`] unless it says otherwise.
    pub enum Command {
        Look,
        /// Looks again for the devices that the user has allowed.
        List,
        /// `device` is a place in [`State::devices`], or `None` for the bridge at `settings.address`.
        Open { device: Option<usize>, settings: LineSettings },
        Close,
        TestLoop,
        /// Says that [`State::measured_delay`] is in the profile now.
        DelayKept,
        /// The text of the profile for the runs that follow, if they are to have one.
        UseProfile(Option<String>),
        /// With no line open, they run on virtual links.
        Run { cards: Vec<Chosen>, casting: Casting, date: String },
        Stop,
        Answer { ticket: u16, yes: bool },
        /// Of the card with this id, or of all. Answered by [`crate::Response::Report`].
        Report { only: Option<String> },
        /// Answered by [`crate::Response::Capture`].
        Capture,
    }

    /// A card to run.
    pub struct Chosen {
        pub id: String,
        /// The user's text, if it is not the library's.
        pub text: Option<String>,
    }

    /// The form for opening a line, as the user filled it in. Each kind of device reads only its own fields.
    #[serde(default)]
    pub struct LineSettings {
        pub lead_ms: u32,
        pub baud: u32,
        pub address: String,
        /// The Sync Com's: `external`, `two-external` or `internal`.
        pub clock: String,
        /// The rest are the icE1usb's.
        pub port: usize,
        /// As `16` or `1, 16`.
        pub timeslots: String,
        pub crc4: bool,
        pub follows_line: bool,
    }

    /// How the equipment and its links stand for those of a card.
    pub struct Casting {
        /// The point that the equipment plays.
        pub point: String,
        /// The card's link for each link of the line, with commas between. May be empty.
        pub links: String,
        /// Whether there is an operator to prompt.
        pub attended: bool,
        /// What is under test, in the user's words, for the report.
        pub equipment: String,
    }

    /// The line and the run on it, at one look.
    #[derive(Default)]
    pub struct State {
        pub devices: Vec<Device>,
        pub is_opening: bool,
        pub line: Option<Line>,
        /// Why the line has closed, or the last command was not carried out.
        pub trouble: Option<String>,
        pub loop_test: Option<LoopTest>,
        /// What the self-test has found for the profile's `line.delay`, until it is kept there.
        pub measured_delay: Option<String>,
        pub progress: Option<Progress>,
        pub prompt: Option<Prompt>,
        pub results: Vec<CardResult>,
        /// The latest changes on the line, the newest first.
        pub monitor: Vec<Change>,
    }

    /// One that the user has allowed the browser to reach.
    pub struct Device {
        pub kind: DeviceKind,
        pub name: String,
    }

    /// Which driver a device needs. `Serial` is anything that speaks the serial protocol.
    #[derive(Copy, Eq)]
    pub enum DeviceKind {
        SyncCom,
        IcE1usb,
        Serial,
    }

    /// The line that is open.
    pub struct Line {
        pub name: String,
        /// What it can do, and how it is set up.
        pub facts: Vec<(String, String)>,
        pub links: Vec<Link>,
        /// One for each link, if they are real associations. `name` is then their address, as the command takes it.
        pub associations: Vec<Association>,
        /// The ids of the library's suites that can run on it, the most fitting first.
        pub suites: Vec<String>,
    }

    /// Where a link of a SIGTRAN line leads, and how it stands.
    pub struct Association {
        /// As `to 10.0.0.5:2905 from port 3001`.
        pub place: String,
        /// As `up`, `closed` or `refused`.
        pub state: String,
        /// Why it was refused or lost, or nothing.
        pub cause: String,
        pub tone: Tone,
    }

    /// One link of the open line. The counts run from its opening, and wrap.
    pub struct Link {
        /// As `SIOS`, or `ones`.
        pub sending: String,
        pub receiving: String,
        pub alarms: Vec<String>,
        pub sent: u32,
        pub received: u32,
        pub damaged: u32,
        pub line_errors: u32,
    }

    /// The self-test through a loop plug, and what it found in words.
    pub enum LoopTest {
        Running,
        Passed(String),
        Failed(String),
    }

    /// The card that is running, and its place among those chosen.
    pub struct Progress {
        pub id: String,
        pub done: usize,
        pub total: usize,
        /// What the card is doing now.
        pub step: String,
        pub seconds: f64,
    }

    /// Something for the operator to answer.
    #[derive(Eq)]
    pub struct Prompt {
        pub ticket: u16,
        pub sentence: String,
        /// The order, state or report, as a card has it.
        pub words: String,
        /// For yes and for no.
        pub answers: [String; 2],
    }

    /// A card that has ended.
    pub struct CardResult {
        pub id: String,
        pub title: String,
        pub outcome: Outcome,
    }

    /// A moment at which one direction of a link began to carry something else.
    pub struct Change {
        /// From the opening of the line.
        pub seconds: f64,
        pub link: usize,
        pub is_sent: bool,
        pub label: String,
        pub detail: String,
        pub tone: Tone,
        /// The frame, in hex.
        pub octets: String,
    }
}

impl Default for LineSettings {
    fn default() -> Self {
        Self {
            lead_ms: DEFAULT_LEAD_MS,
            baud: DEFAULT_BAUD,
            address: String::new(),
            clock: "external".into(),
            port: 0,
            timeslots: "16".into(),
            crc4: true,
            follows_line: true,
        }
    }
}

/// Ample for one link that is full in both directions.
pub const DEFAULT_BAUD: u32 = 921_600;
pub const DEFAULT_LEAD_MS: u32 = 80;
/// Beyond this, the lab would answer too late for an emergency proving period or the shortest T7.
pub const LEADS_MS: std::ops::RangeInclusive<u32> = 10..=300;
/// Vendor and product, for the browser's chooser.
pub const USB_IDS: [(DeviceKind, u16, u16); 2] =
    [(DeviceKind::SyncCom, 0x2eb0, 0x0030), (DeviceKind::IcE1usb, 0x1d50, 0x6145)];
