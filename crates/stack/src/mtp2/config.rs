//! The timers and thresholds of level 2.

use ss7lab_wire::mtp2::LONGEST_SIF;
use ss7lab_wire::time::Duration;

use crate::timer::TimerName;

/// Q.703 §12.3.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Timer {
    /// Aligned ready: the far end must finish proving too.
    T1,
    /// Not aligned: the far end must answer.
    T2,
    /// Aligned: the far end must show that it hears us.
    T3,
    /// The proving period, normal or emergency.
    T4,
    /// The interval between SIBs.
    T5,
    /// Remote congestion: how long the far end may stay busy.
    T6,
    /// Excessive delay of acknowledgement.
    T7,
}

impl Timer {
    pub const ALL: [Self; 7] = [Self::T1, Self::T2, Self::T3, Self::T4, Self::T5, Self::T6, Self::T7];

    /// With the few words that the ladder shows beside it.
    pub fn name(self) -> TimerName {
        let (name, help) = match self {
            Self::T1 => ("T1", "far end ready"),
            Self::T2 => ("T2", "far end starts"),
            Self::T3 => ("T3", "far end aligned"),
            Self::T4 => ("T4", "proving period"),
            Self::T5 => ("T5", "next SIB"),
            Self::T6 => ("T6", "far end busy"),
            Self::T7 => ("T7", "acknowledgement"),
        };
        TimerName { name, help, layer: 2 }
    }
}

/// The method of error correction. Both ends of a link must use the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Correction {
    /// Q.703 §5: retransmit when asked.
    Basic,
    /// Q.703 §6: preventive cyclic retransmission, for long delays.
    Pcr,
}

/// Each `t` is the value of that [`Timer`], and T4 has a normal and an emergency one. Nothing checks them against the
/// ranges of Q.703 §12.3, so that a faulty point can be modelled.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Config {
    pub t1: Duration,
    pub t2: Duration,
    pub t3: Duration,
    pub t4n: Duration,
    pub t4e: Duration,
    pub t5: Duration,
    pub t6: Duration,
    pub t7: Duration,
    pub correction: Correction,
    /// The most MSUs that may await acknowledgement.
    pub n1: u64,
    /// PCR: the octets awaiting acknowledgement that force a retransmission.
    pub n2: u64,
    pub suerm_threshold: u64,
    /// The units after which the SUERM forgets one error.
    pub suerm_leak: u64,
    /// The errors that abort normal proving.
    pub tin: u64,
    /// The errors that abort emergency proving.
    pub tie: u64,
    pub proving_attempts: u64,
    pub longest_sif: u64,
    /// A processor outage this long makes the buffered messages too old to send.
    pub flush_after: Duration,
    /// The length of the status field sent: 1 or 2.
    pub status_octets: u64,
    /// At least one SIO is sent after the start, even if the far end's SIO is arriving already.
    pub always_sio: bool,
    /// While congested, MSUs are accepted and only their acknowledgement is withheld.
    pub accept_when_busy: bool,
    /// Any SIB from the start of proving on starts T6, even with no MSU to acknowledge.
    pub t6_on_any_sib: bool,
}

/// For 64 and 56 kbit/s.
impl Default for Config {
    fn default() -> Self {
        Self {
            t1: Duration::from_secs(45),
            t2: Duration::from_secs(20),
            t3: Duration::from_millis(1250),
            t4n: Duration::from_millis(8200),
            t4e: Duration::from_millis(500),
            t5: Duration::from_millis(100),
            t6: Duration::from_millis(4500),
            t7: Duration::from_millis(1500),
            correction: Correction::Basic,
            n1: 127,
            n2: 4800,
            suerm_threshold: 64,
            suerm_leak: 256,
            tin: 4,
            tie: 1,
            proving_attempts: 5,
            longest_sif: LONGEST_SIF as u64,
            flush_after: Duration::from_secs(1),
            status_octets: 1,
            always_sio: true,
            accept_when_busy: false,
            t6_on_any_sib: false,
        }
    }
}

impl Config {
    /// For 4.8 kbit/s.
    pub fn for_slow_line() -> Self {
        Self {
            t1: Duration::from_secs(550),
            t4n: Duration::from_secs(110),
            t4e: Duration::from_secs(7),
            t6: Duration::from_secs(10),
            t7: Duration::from_secs(5),
            suerm_threshold: 32,
            ..Self::default()
        }
    }
}
