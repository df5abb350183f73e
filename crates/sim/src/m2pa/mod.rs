//! M2PA (RFC 4165): its settings, and the filter that its defects use.

mod settings;

pub use settings::SETTINGS;

pub use crate::network::m2pa::{Filter, Passage, Tap};
