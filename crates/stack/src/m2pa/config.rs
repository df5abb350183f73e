//! The timers of M2PA, and the choices that RFC 4165 leaves open.

use ss7lab_wire::time::Duration;

use crate::mtp2;

/// Each `t` is the value of that [`mtp2::Timer`]: §4 gives M2PA the timers of Q.703. Nothing checks their ranges, so
/// that a faulty point can be modelled.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Config {
    pub t1: Duration,
    pub t2: Duration,
    pub t3: Duration,
    pub t4n: Duration,
    pub t4e: Duration,
    pub t6: Duration,
    pub t7: Duration,
    /// Whether there is a proving period (§4.1.3). Both ends must agree.
    pub proving: bool,
    /// Between the proving statuses.
    pub proving_interval: Duration,
    /// The octets of filler in each of them (§2.3.2.1).
    pub filler: u64,
    /// Between the copies of a status that may be repeated. Zero sends each once.
    pub repeat: Duration,
    /// An Alignment that came before the start order still counts after it.
    pub remember_alignment: bool,
    /// The most messages that may await acknowledgement.
    pub n1: u64,
    /// How long an acknowledgement waits for data to carry it (§4.2.1).
    pub ack_delay: Duration,
    /// Two abnormal BSNs in three messages fail the link, as in Q.703.
    pub abnormal_bsn_fails: bool,
    /// The data that comes with an abnormal BSN is discarded, as in Q.703.
    pub abnormal_bsn_discards: bool,
    /// While congested, messages are delivered and only their acknowledgement is withheld.
    pub accept_when_busy: bool,
    /// Data goes on leaving during a local processor outage (§4.1.4).
    pub send_in_outage: bool,
    /// A local processor outage takes a proved link out of service (§4.1.4).
    pub outage_stops_link: bool,
    /// An outage this long ends in a flush, unless level 3 has said which it wants.
    pub flush_after: Duration,
    /// The pause before it asks for a new association.
    pub reassociate_after: Duration,
}

impl Default for Config {
    fn default() -> Self {
        let mtp2::Config { t1, t2, t3, t4n, t4e, t6, t7, n1, flush_after, .. } = mtp2::Config::default();
        Self {
            t1,
            t2,
            t3,
            t4n,
            t4e,
            t6,
            t7,
            proving: true,
            proving_interval: Duration::from_secs(1),
            filler: 0,
            repeat: Duration::ZERO,
            remember_alignment: true,
            n1,
            ack_delay: Duration::ZERO,
            abnormal_bsn_fails: true,
            abnormal_bsn_discards: false,
            accept_when_busy: false,
            send_in_outage: true,
            outage_stops_link: false,
            flush_after,
            reassociate_after: Duration::from_millis(500),
        }
    }
}
