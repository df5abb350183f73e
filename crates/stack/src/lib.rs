//! SS7 state machines, a folder a protocol.
//!
//! None of them does I/O or reads a clock. Each takes an input and the time (`handle_*`), and
//! leaves its outputs and its next deadline to be polled (`poll_*`). Every decision leaves a
//! typed reason, which [`explain`] turns into a sentence.

pub mod exchange;
pub mod explain;
pub mod mtp2;
pub mod mtp3;
pub mod omap;
pub mod sccp;
pub mod site;
pub mod tcap;
pub mod timer;
pub mod tup;

/// The settings of a signalling point, layer by layer.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Config {
    pub mtp2: mtp2::Config,
    pub mtp3: mtp3::Config,
    pub tup: tup::Config,
    pub omap: omap::Config,
    pub sccp: sccp::Config,
    pub tcap: tcap::Config,
    pub site: site::Config,
}
