//! Why a channel cannot be used, in words that say what to do.

use std::io;

const CONFIGURATION: &str = "list it under `bchan=` in DAHDI's system.conf, and run dahdi_cfg";

pub(crate) fn of_node(error: io::Error) -> io::Error {
    let why = match error.raw_os_error() {
        Some(libc::ENOENT | libc::ENODEV | libc::ENXIO) => {
            "DAHDI is not loaded, as /dev/dahdi/channel is missing or dead. Install DAHDI, load the card's module and \
             run dahdi_cfg. The module for the icE1usb is only in Osmocom's fork of dahdi-linux"
        }
        Some(libc::EACCES | libc::EPERM) => "you may not open /dev/dahdi/channel. Join its group, usually `dialout`",
        _ => return error,
    };
    io::Error::new(error.kind(), why)
}

pub(crate) fn of_channel(error: io::Error) -> io::Error {
    let why = match error.raw_os_error() {
        Some(libc::ENXIO | libc::ENODEV | libc::EINVAL) => "DAHDI has no such channel. lsdahdi lists those that it has",
        Some(libc::EBUSY) => "it is in use. Stop Asterisk, or whatever else holds it",
        _ => return error,
    };
    io::Error::new(error.kind(), why)
}

pub(crate) fn not_clear() -> io::Error {
    io::Error::other(format!("it is not a clear channel: {CONFIGURATION}"))
}

pub(crate) fn bundled(other: u16) -> io::Error {
    io::Error::other(format!(
        "it is in a bundle with channel {other}, as `clear=` makes of all that it lists, and a link needs a timeslot \
         to itself: {CONFIGURATION}"
    ))
}
