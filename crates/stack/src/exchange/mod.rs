//! What lies beneath the Telephone User Part: subscribers, the exchange's data, and the circuits' speech paths.
//!
//! [`crate::tup`] decides what is connected to what, and shows it as a [`Switchboard`]. A
//! [`SpeechPath`] joins two of those, and works out what each telephone and tone receiver hears.

mod data;
mod speech;
mod switchboard;

pub use data::{Analysis, Control, Data, LineState, NUMBER_LENGTH, Onward, number_of};
pub use speech::{Heard, Sound, SpeechPath};
pub use switchboard::{Handset, Switchboard, TELEPHONES, Termination, Tone, TonePlan};
