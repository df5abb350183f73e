//! A telephone exchange, apart from any signalling system: subscribers, numbers, routes, tones and speech paths.
//!
//! An [`Exchange`] is call control. It has any number of circuit groups, each to one far exchange and each run by a
//! user part that implements [`CircuitGroup`]. Call control gives a group [`Request`]s and takes its
//! [`Indication`]s, and neither sees the other's state. What is connected to what shows as a [`Switchboard`]. A
//! [`SpeechPath`] joins those at the two ends of a group, and works out what each telephone and tone receiver hears.
//!
//! Every call that a subscriber dials goes out on a circuit, and every call that comes in ends here: there is no
//! transit from one group to another.

mod call_control;
mod group;
mod hunting;
mod office_data;
mod primitives;
mod speech;
mod subscribers;
mod switchboard;

pub use call_control::Exchange;
pub use group::{CircuitGroup, Control, GroupData, GroupPlan, Mixed, Standing};
pub use hunting::{Hunting, Refusal, RepeatOrder, Retry, Selection};
pub use office_data::{Destination, Failure, LineState, NUMBER_LENGTH, Numbering, OfficeData, Onward, number_of};
pub use primitives::{Decision, Dialling, Indication, Offer, Request, SetUp};
pub use speech::{Heard, Sound, SpeechPath};
pub use switchboard::{Handset, Switchboard, TELEPHONES, Termination, Tone, TonePlan};

// Older paths of two types that are in TUP's terms. Nothing in this folder uses them.
#[doc(hidden)]
pub use crate::tup::{Analysis, Data};

/// An exchange's place in its network. Call control does not read it: it is for whoever adds the groups.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Config {
    /// The names of the points to which it has a circuit group, joined by `+`. Empty leaves that to the network.
    pub circuits_to: String,
}
