//! The signalling link monitor (Q.780 §7).
//!
//! A [`Loader`] turns a file into a [`Capture`]: the file's own bytes, and a small entry for each
//! message. Fields are decoded again whenever someone looks, so they take no memory.
//!
//! ```
//! use ss7lab_monitor::Loader;
//!
//! // The bytes of a pcap file would do as well as this hex.
//! let file = b"85 02 40 00 00 0e 00 10 00".to_vec();
//! let capture = Loader::new(file, &Default::default())?.finish()?;
//!
//! let message = capture.messages().next().unwrap();
//! assert_eq!(message.summary(), "RLC CIC 14");
//! assert_eq!(message.ends(), ["1", "2"]);
//! # Ok::<(), ss7lab_monitor::Error>(())
//! ```

mod capture;
mod card;
mod filter;
mod findings;
mod load;
mod message;
mod selection;
mod session;
mod survey;
mod wording;

pub use capture::{Capture, Shown};
pub use filter::{Filter, term_for};
pub use load::{Error, LARGEST_FILE, Loader, MOST_MESSAGES, check_size};
pub use session::Session;
