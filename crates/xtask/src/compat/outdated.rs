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

pub(super) const TESTS: &[Outdated] = &[
    Outdated {
        place: "cards/library",
        name: "every_card_passes_with_nothing_skipped",
        why: "a `quiet` of a scripted point tests nothing, and is now reported as skipped where it passed in silence",
    },
    Outdated {
        place: "cards/library",
        name: "the_tables_of_failures_are_true_and_no_defect_is_a_blanket",
        why: "it compares today's cards and defects with that commit's tables of them",
    },
    Outdated {
        place: "engine/course",
        name: "the_stack_makes_every_transition_of_the_tcap_diagrams",
        why: "it takes every diagram but the link's for one of TCAP's, and the list now has M3UA's too",
    },
    Outdated {
        place: "engine/libss7",
        name: "the_level_2_rows_are_true",
        why: "it compares today's cards with that commit's table of verdicts, which took a line's delay to be none",
    },
    Outdated {
        place: "engine/libss7",
        name: "the_level_3_rows_are_true",
        why: "it compares today's cards with that commit's table of verdicts, in which fewer of them applied",
    },
    Outdated {
        place: "engine/live",
        name: "what_a_line_cannot_do_is_not_applicable_with_the_reason",
        why: "it relies on a time of 15 ms in q781/8.3, which the print does not set and the card no longer has",
    },
];
