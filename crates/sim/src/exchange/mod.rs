//! Telephone exchanges on the bench: their subscribers, their speech paths and their picture, for any call signalling.
//!
//! A protocol implements [`Signalling`], and [`Exchanges`] of it is then its user part. Nothing here knows TUP or ISUP.

pub(crate) mod bearing;
pub(crate) mod commands;
mod exchanges;
mod layout;
mod picture;
pub(crate) mod readings;
mod scripted;
pub(crate) mod settings;
mod signalling;
mod user_part;

pub(crate) use exchanges::Exchanges;
pub(crate) use layout::check_setting;
pub(crate) use scripted::{ScriptedExchange, Signal};
pub(crate) use signalling::{CircuitState, Handover, Output, Signalling, Subscriber};
