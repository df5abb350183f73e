//! The released commit's tests that are right to fail today.
//!
//! A test belongs here only if it pins something that has since been corrected, or if it merely counts or copies what
//! the library of cards held. One that fails because an export broke does not: mend the library.

use std::fmt;

/// A test that must fail.
pub(super) struct Outdated {
    /// Its crate and program, as `cards/library`.
    pub(super) place: &'static str,
    /// In full, with any modules.
    pub(super) name: &'static str,
    pub(super) why: &'static str,
}

impl fmt::Display for Outdated {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "outdated: {} {}: {}", self.place, self.name, self.why)
    }
}

pub(super) const TESTS: &[Outdated] = &[];
