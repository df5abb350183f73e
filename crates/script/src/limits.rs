//! Bounds far above real use, so that no card can hang or exhaust the lab.

use ss7lab_wire::time::Duration;

/// The text of one card, in UTF-8.
pub const SCRIPT_BYTES: usize = ss7lab_view::LARGEST_CARD;
/// The words that `for` loops copy, over all their rounds.
pub const UNROLLED_BYTES: usize = SCRIPT_BYTES * 8;
/// Blocks within blocks.
pub const NESTING: usize = 16;
/// A card's own, over all variants, once loops are unrolled. Those that reach its starting state do not count.
pub const STEPS: usize = 100_000;
/// Of one card, with those inside others multiplied out.
pub const VARIANTS: usize = 256;
/// The `N` of `xN`.
pub const COPIES: u64 = 100_000;
/// For each variant.
pub const VIRTUAL_TIME: Duration = Duration::from_secs(24 * 3600);
/// Over all variants.
pub const TRACE_ENTRIES: usize = 3_000_000;
/// Scripted messages that have yet to leave.
pub const UNSENT: u64 = 100_000;
/// Messages and reports that have come, and that no line has looked at.
pub const UNREAD: usize = 250_000;
