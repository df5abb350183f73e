//! MTP level 2 (Q.703): one end of a signalling link.
//!
//! [`Terminal`] is link state control, which drives the other blocks of the Recommendation's
//! diagrams: initial alignment, transmission, reception and the two error rate monitors. Flags
//! and the FCS are in [`ss7lab_wire::hdlc`].

mod config;
mod context;
mod error_rate_monitors;
mod initial_alignment;
mod link_state_control;
mod reason;
mod reception_control;
mod sentences;
mod transmission_control;

use ss7lab_wire::Octets;
use ss7lab_wire::hdlc::LossOfAlignment;
use ss7lab_wire::mtp2::{SignalUnit, UnitError};

pub use config::{Config, Correction, Timer};
pub use link_state_control::Terminal;
pub use reason::{Cause, Discard, Reason};
pub use transmission_control::Retrieved;

use crate::timer::TimerChange;

/// The states of link state control, with those of initial alignment in their place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum State {
    PowerOff,
    OutOfService,
    NotAligned,
    Aligned,
    Proving,
    AlignedReady,
    AlignedNotReady,
    InService,
    ProcessorOutage,
}

impl State {
    /// In the order of the variants.
    pub const NAMES: [&str; 9] = [
        "power-off",
        "out-of-service",
        "not-aligned",
        "aligned",
        "proving",
        "aligned-ready",
        "aligned-not-ready",
        "in-service",
        "processor-outage",
    ];

    /// As a card writes it.
    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }

    /// Whether initial alignment control has the link: from the start order to the end of proving.
    pub fn is_aligning(self) -> bool {
        matches!(self, Self::NotAligned | Self::Aligned | Self::Proving)
    }

    /// Whether proving is over and the link has not failed since.
    pub fn is_proved(self) -> bool {
        matches!(self, Self::AlignedReady | Self::AlignedNotReady | Self::InService | Self::ProcessorOutage)
    }
}

/// What level 3, or management, tells level 2.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Order {
    PowerOn,
    Start,
    Stop,
    SetEmergency,
    ClearEmergency,
    SetLocalOutage,
    ClearLocalOutage,
    Congest,
    Decongest,
    /// An SIO and a SIF.
    Transmit(Octets),
}

/// What comes off the line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reception {
    Unit(SignalUnit),
    Error(UnitError),
    CountingStarted(LossOfAlignment),
    SixteenOctets,
    /// A flag straight after a flag, which only fills time.
    IdleFlag,
}

/// What level 2 tells level 3.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Indication {
    InService,
    OutOfService(Cause),
    RemoteOutage,
    RemoteRecovered,
    Message(Octets),
}

/// What [`Terminal::poll_output`] gives. Only an indication asks anything of its caller.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Output {
    Indication(Indication),
    Reason(Reason),
    Timer(Timer, TimerChange),
}
