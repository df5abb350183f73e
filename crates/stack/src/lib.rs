//! SS7 state machines, a folder a protocol.
//!
//! None of them does I/O or reads a clock. Each takes an input and the time (`handle_*`), and
//! leaves its outputs and its next deadline to be polled (`poll_*`). Every decision leaves a
//! typed reason, which [`explain`] turns into a sentence. Each is `Clone`, so a run can be saved and taken up again.
//!
//! | Start at | For |
//! |---|---|
//! | [`mtp2::Terminal`] | One end of a signalling link (Q.703) |
//! | [`m2pa::Terminal`] | The same over SCTP (RFC 4165) |
//! | [`mtp3::Point`] | Routing and network management (Q.704, Q.707) |
//! | [`m3ua::Node`] | MTP's service over IP, as ASP, SGP or IPSP (RFC 4666) |
//! | [`sccp::Sccp`] | Connectionless SCCP (Q.714) |
//! | [`tcap::Tcap`], [`tcap::Node`] | Dialogues and operations (Q.774), alone or joined to SCCP |
//! | [`tup`], [`exchange`] | Telephone calls |
//! | [`omap::Omap`] | Routing tests, measurements and remote management (Q.795) |
//!
//! The caller is the line and the clock. Here it brings a link into service, with a unit each way every millisecond:
//!
//! ```
//! use ss7lab_stack::mtp2::{Config, Order, Reception, State, Terminal};
//! use ss7lab_wire::time::{Duration, Time};
//!
//! let mut now = Time::START;
//! let mut ends = [Terminal::new(Config::default()), Terminal::new(Config::default())];
//! for end in &mut ends {
//!     end.handle_order(now, Order::PowerOn);
//!     end.handle_order(now, Order::Start);
//! }
//! while ends.iter().any(|end| end.state() != State::InService) {
//!     now += Duration::from_millis(1);
//!     for (from, to) in [(0, 1), (1, 0)] {
//!         ends[from].handle_timeout(now);
//!         let unit = ends[from].poll_transmit(now).expect("it has power");
//!         ends[to].handle_reception(now, Reception::Unit(unit));
//!     }
//! #   assert!(now < Time::START + Duration::from_secs(10));
//! }
//! // Nearly all of that was the proving period.
//! assert!(now - Time::START > Duration::from_millis(8200));
//! ```

pub mod exchange;
pub mod explain;
pub mod isup;
pub mod m2pa;
pub mod m3ua;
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
    pub exchange: exchange::Config,
    pub isup: isup::Config,
    pub m2pa: m2pa::Config,
    pub m3ua: m3ua::Config,
}
