//! Connectionless SCCP (Q.711, Q.714): routing, translation, return on error and management.

mod management;
mod reason;
mod routing;
mod sentences;
mod translation;

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use ss7lab_wire::Octets;
use ss7lab_wire::mtp3::PointCode;
use ss7lab_wire::sccp::{Address, ReturnCause};
use ss7lab_wire::time::{Duration, Time};

pub use reason::{Fate, Reason, Refusal};
pub use translation::{Destination, Translation};

use crate::timer::{Running, TimerChange, TimerName, Timers};

/// As [`crate::explain::Reason::layer`]. TCAP is drawn with it.
pub const LAYER: u8 = 4;
/// The default of [`Config::ssn`].
pub const DEFAULT_SSN: u8 = 241;

/// The three durations are the values of the [`Timer`]s.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Config {
    pub status_test: Duration,
    pub coordination: Duration,
    pub ignore_tests: Duration,
    /// The subsystem that the point has from the start.
    pub ssn: u64,
    /// What is added to the SLS from one message of class 0 to the next.
    pub sls_step: u64,
    /// Whether its own addresses have point codes where the routing label already gives them.
    pub point_codes: bool,
    /// Whether MTP's word that a far SCCP is unavailable stops traffic there and starts a status test.
    pub heeds_upu: bool,
}

impl Default for Config {
    fn default() -> Self {
        let seconds = Duration::from_secs;
        Self {
            status_test: seconds(30),
            coordination: seconds(60),
            ignore_tests: seconds(60),
            ssn: DEFAULT_SSN.into(),
            sls_step: 1,
            point_codes: true,
            heeds_upu: true,
        }
    }
}

/// The timers of SCCP management, each with the subsystem that it runs for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Timer {
    /// T(stat.info): the interval between tests of a prohibited subsystem.
    StatusTest(PointCode, u8),
    /// T(coord.chg): a subsystem waits for leave to go out of service.
    Coordination(u8),
    /// T(ignore SST): it has that leave, and has not yet gone.
    IgnoreTests(u8),
}

impl Timer {
    /// With the few words that the ladder shows beside it.
    pub fn name(self) -> TimerName {
        let (name, help) = match self {
            Self::StatusTest(..) => ("Tstat", "until the next subsystem status test"),
            Self::Coordination(_) => ("Tcoord", "waiting for the mate's grant"),
            Self::IgnoreTests(_) => ("Tignore", "status tests are not answered"),
        };
        TimerName { name, help, layer: LAYER }
    }

    /// Tells apart the timers of one name that run at once.
    pub fn instance(self) -> u32 {
        match self {
            Self::StatusTest(point, ssn) => u32::from(point.0) << 8 | u32::from(ssn),
            Self::Coordination(ssn) | Self::IgnoreTests(ssn) => ssn.into(),
        }
    }
}

/// N-UNITDATA, as a request or an indication.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unitdata {
    /// With a title to translate and a point code too, that point is asked to translate it.
    pub called: Address,
    pub calling: Address,
    /// For class 1: messages with the same number stay in order.
    pub sequence: Option<u8>,
    pub return_on_error: bool,
    pub data: Octets,
}

/// N-NOTICE: a message has come back. `called` is whom it did not reach.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Notice {
    pub called: Address,
    pub cause: ReturnCause,
    pub data: Octets,
}

/// What MTP has last said of a destination.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PointStatus {
    Accessible,
    Inaccessible,
    Congested,
}

/// What SCCP tells its users. `ssn` is a local subsystem, except in `State`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Indication {
    Unitdata {
        ssn: u8,
        unitdata: Unitdata,
    },
    Notice {
        ssn: u8,
        notice: Notice,
    },
    /// N-STATE.
    State {
        point: PointCode,
        ssn: u8,
        in_service: bool,
    },
    /// N-PCSTATE.
    PointState {
        point: PointCode,
        status: PointStatus,
    },
    /// N-COORD indication: the mate at `point` asks to go out of service.
    CoordinationAsked {
        ssn: u8,
        point: PointCode,
    },
    /// N-COORD confirmation.
    CoordinationGranted {
        ssn: u8,
    },
}

/// What [`Sccp::poll_output`] gives. The caller hands a transfer to MTP, with the service indicator of SCCP.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Output {
    /// MTP-TRANSFER request.
    Transfer {
        dpc: PointCode,
        sls: u8,
        payload: Octets,
    },
    Indication(Indication),
    Reason(Reason),
    Timer(Timer, TimerChange),
}

/// A local user.
#[derive(Clone, Debug, Default)]
pub struct Subsystem {
    pub prohibited: bool,
    /// The point that has its duplicate.
    pub mate: Option<PointCode>,
    /// The mate that has asked to go out of service, and has had no answer.
    asked_by: Option<PointCode>,
}

/// The SCCP of one signalling point.
///
/// ```
/// use ss7lab_stack::mtp3::Primitive;
/// use ss7lab_stack::sccp::{Config, Output, Sccp, Unitdata};
/// use ss7lab_wire::{mtp3::PointCode, sccp::Address, time::Time};
///
/// let (here, there) = (PointCode(1), PointCode(2));
/// let mut sccp = Sccp::new(Config::default(), here);
/// sccp.handle_primitive(Time::START, &Primitive::Resume(there));
///
/// let (called, calling) = (Address::of_subsystem(there, 6), Address::of_subsystem(here, 8));
/// let request = Unitdata { called, calling, sequence: None, return_on_error: true, data: [1, 2, 3].into() };
/// sccp.handle_unitdata(Time::START, request);
///
/// let mut outputs = std::iter::from_fn(|| sccp.poll_output());
/// assert!(outputs.any(|output| matches!(output, Output::Transfer { dpc, .. } if dpc == there)));
/// ```
#[derive(Clone, Debug)]
pub struct Sccp {
    config: Config,
    code: PointCode,
    now: Time,
    subsystems: BTreeMap<u8, Subsystem>,
    translations: Vec<Translation>,
    /// For a subsystem number, the points that are told when its status changes.
    concerned: BTreeSet<(u8, PointCode)>,
    /// No point is until MTP says so.
    accessible: BTreeSet<PointCode>,
    /// Remote subsystems. Number 1 stands for the whole of a point's SCCP.
    prohibited: BTreeSet<(PointCode, u8)>,
    /// For class 0, which spreads its messages over the links.
    next_sls: u8,
    timers: Timers<Timer>,
    outputs: VecDeque<Output>,
}

impl Sccp {
    /// It starts with no subsystem, not even [`Config::ssn`], no translation, and no other point accessible.
    pub fn new(config: Config, code: PointCode) -> Self {
        let (subsystems, translations, concerned, accessible, prohibited, timers, outputs) = Default::default();
        let now = Time::START;
        Self {
            config,
            code,
            now,
            subsystems,
            translations,
            concerned,
            accessible,
            prohibited,
            next_sls: 0,
            timers,
            outputs,
        }
    }

    /// Its own point's.
    pub fn code(&self) -> PointCode {
        self.code
    }

    /// The local ones, by number. SCCP management is not among them.
    pub fn subsystems(&self) -> &BTreeMap<u8, Subsystem> {
        &self.subsystems
    }

    /// In the order in which they were added, which has no bearing on which applies.
    pub fn translations(&self) -> &[Translation] {
        &self.translations
    }

    /// Those that are running, in the order in which they were started.
    pub fn timers(&self) -> &[Running<Timer>] {
        self.timers.running()
    }

    /// The remote subsystems that are known to be prohibited.
    pub fn prohibited(&self) -> impl Iterator<Item = (PointCode, u8)> {
        self.prohibited.iter().copied()
    }

    /// Adds a local subsystem, in service, if it is not there already.
    pub fn equip(&mut self, ssn: u8) -> &mut Subsystem {
        self.subsystems.entry(ssn).or_default()
    }

    /// Q.714 §5.3.7: `point` gets SSP and SSA when a subsystem of this number changes, here or at a point that says so
    /// itself.
    pub fn add_concerned(&mut self, ssn: u8, point: PointCode) {
        self.concerned.insert((ssn, point));
    }

    /// When to call [`Self::handle_timeout`], or [`Time::NEVER`].
    pub fn next_deadline(&self) -> Time {
        self.timers.next_deadline()
    }

    /// The oldest first. Outputs pile up until they are polled.
    pub fn poll_output(&mut self) -> Option<Output> {
        self.outputs.pop_front()
    }

    fn because(&mut self, reason: Reason) {
        self.outputs.push_back(Output::Reason(reason));
    }

    fn indicate(&mut self, indication: Indication) {
        self.outputs.push_back(Output::Indication(indication));
    }

    fn start(&mut self, timer: Timer, duration: Duration) {
        self.timers.start(timer, self.now, duration);
        self.outputs.push_back(Output::Timer(timer, TimerChange::Started));
    }

    /// Returns whether it was running.
    fn stop(&mut self, timer: Timer) -> bool {
        let was_running = self.timers.stop(timer);
        self.outputs.extend(was_running.then_some(Output::Timer(timer, TimerChange::Stopped)));
        was_running
    }
}
