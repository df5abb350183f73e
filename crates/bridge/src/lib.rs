//! Real signalling lines, with no I/O: each back end takes octets and the time, and leaves octets
//! to be polled.
//!
//! Every back end is a [`Line`]. [`serial`] carries one over a serial port or a WebSocket;
//! [`synccom`] and [`ice1usb`] make one of a USB device; [`timeslot`] makes one of a stream of
//! octets, and [`packet`] of a stream of units. Nothing here panics on what a device sends.

pub mod ice1usb;
mod line;
pub mod packet;
mod receiver;
pub mod serial;
pub mod synccom;
pub mod timeslot;
mod transmitter;
pub mod usb;

pub use line::{Abilities, Alarm, Capabilities, Event, Events, Line, MOST_WAITING, Request, Signal, Status};
pub use receiver::Receiver;
pub use transmitter::Transmitter;
