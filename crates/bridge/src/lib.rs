//! Real signalling lines, with no I/O: each back end takes octets and the time, and leaves octets
//! to be polled.
//!
//! Every back end is a [`Line`]. [`serial`] carries one over a serial port or a WebSocket;
//! [`synccom`] and [`ice1usb`] make one of a USB device; [`timeslot`] makes one of a stream of
//! octets, [`packet`] of a stream of units, and [`association`] of SIGTRAN's sockets. Nothing here
//! panics on what a device sends.
//!
//! Here a timeslot is looped back on itself. It is asked once to fill the line with a FISU, and of all
//! the copies that come back it reports one:
//!
//! ```
//! use ss7lab_bridge::timeslot::{OCTET, Timeslots};
//! use ss7lab_bridge::{Event, Line, Request, Signal};
//! use ss7lab_wire::hdlc;
//!
//! let mut frame = vec![0xff, 0xff, 0x00];
//! hdlc::append_fcs(&mut frame);
//! let fisu = Signal::Fill(frame.into());
//!
//! let mut line = Timeslots::new("A loop plug".into(), 1, OCTET);
//! line.request(line.horizon(), Request::Signal { link: 0, signal: fisu.clone() });
//! for _ in 0..800 {
//!     let mut sent = 0;
//!     line.transmit(|_link, octet| sent = octet);
//!     line.receive(|_link| sent);
//! }
//!
//! let heard: Vec<_> = std::iter::from_fn(|| line.poll_event())
//!     .filter_map(|(_, event)| if let Event::Signal { signal, .. } = event { Some(signal) } else { None })
//!     .collect();
//! assert_eq!(heard, [fisu]);
//! ```

pub mod association;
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
