//! Virtual time, the links, and the test bench of each level.
//!
//! A [`level::Level`] says which words a card of that level may use, and builds the [`bench::Bench`] that obeys
//! them. The card runner sees nothing but those two traits. Beneath a bench, [`network`] keeps the clock and
//! writes the [`trace`]. Above level 3, each [`protocol::Protocol`] reaches MTP through [`service`] alone.
//!
//! ```
//! use ss7lab_sim::bench::Subject;
//! use ss7lab_sim::setup::{Rate, Setup};
//! use ss7lab_sim::value::{Fields, Value};
//! use ss7lab_wire::time::{Duration, Time};
//!
//! let level = ss7lab_sim::level_named("tup")?;
//! let two_points = level.topology(&[]).expect("a level's own network is sound");
//! let mut bench = level.bench(&Setup::new(two_points, Rate::K64));
//!
//! let the_link = Fields(vec![("links", Value::set([0]))]);
//! bench.command(Some(0), "activate", &the_link)?;
//! bench.command(Some(1), "activate", &the_link)?;
//! let end = Time::START + Duration::from_secs(10);
//! while bench.network().now() < end {
//!     bench.advance(end);
//! }
//! assert_eq!(bench.read(Subject::Link(0, 0), "level2"), Some(Value::Word("in-service")));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod agenda;
pub mod bearing;
pub mod bench;
pub mod cause;
pub mod common;
pub mod defect;
pub mod difference;
mod exchange;
pub mod isup;
pub mod level;
pub mod level2;
pub mod level3;
pub mod m2pa;
pub mod m3ua;
pub mod measure;
pub mod network;
pub mod omap;
mod parcel;
pub mod plain;
pub mod protocol;
mod registry;
pub mod service;
pub mod setting;
pub mod setup;
pub mod site;
pub mod tcap;
pub mod topology;
pub mod trace;
pub mod tup;
pub mod value;
pub mod words;

pub use registry::{LEVELS, NoSuchLevel, PROTOCOLS, UnknownOffer, check_offered, level_named};
