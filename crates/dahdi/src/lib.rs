//! A DAHDI clear channel: the octets of one timeslot, a block at a time.
//!
//! A channel can be chosen only by `ioctl`. Every crate that offers that call makes it `unsafe`
//! for a request that the crate does not know, as it cannot tell what the kernel will write. So
//! this crate exists to hold that one `unsafe` block.
#![cfg(target_os = "linux")]

mod refusal;

use std::fs::File;
use std::io::{self, ErrorKind, Read, Write};
use std::os::fd::AsRawFd;
use std::os::unix::fs::OpenOptionsExt;

/// 8 ms.
pub const BLOCK: usize = 64;
/// The blocks that DAHDI keeps for each direction.
pub const MOST_BLOCKS: usize = 32;

const NODE: &str = "/dev/dahdi/channel";
const CONTROL_NODE: &str = "/dev/dahdi/ctl";
const SET_BLOCKSIZE: u32 = 0x4004_da01;
const FLUSH: u32 = 0x4004_da03;
const GET_PARAMS: u32 = 0xc088_da05;
const GETEVENT: u32 = 0x8004_da08;
const SET_BUFINFO: u32 = 0x4018_da1b;
const SPECIFY: u32 = 0x4004_da26;
const BUFFER_EVENTS: u32 = 0x4004_da69;

const CLEAR: i32 = 0x80;
/// With a channel's number, it asks for the first channel of its bundle, which comes in the top half.
const WITH_MASTER: i32 = 0x4000_0000;
/// A bundle lies within one span.
const SPAN: u16 = 32;
/// The error of a read or a write while an event waits.
const EVENT_WAITING: i32 = 500;

/// What DAHDI tells of a channel. `Alarm` says only whether there is any: [`Channel::alarms`] says which.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    Alarm(bool),
    Removed,
    Overrun,
    Underrun,
}

/// Those of the span that the channel is on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Alarms {
    pub no_signal: bool,
    pub all_ones: bool,
    pub remote: bool,
    /// Such as lost frame alignment, or the wait after an alarm.
    pub other: bool,
}

/// An open channel. Nothing blocks, so the caller must come back before [`MOST_BLOCKS`] have gone by.
pub struct Channel {
    file: File,
    events: Vec<Event>,
}

impl Channel {
    /// `number` is DAHDI's own, counted over all spans. A channel that is busy, bundled or not clear is refused in
    /// words that say what to do. The first event tells whether there is an alarm.
    pub fn open(number: u16) -> io::Result<Self> {
        let file = File::options().read(true).write(true).custom_flags(libc::O_NONBLOCK).open(NODE);
        let mut channel = Self { file: file.map_err(refusal::of_node)?, events: Vec::new() };
        if let Some(other) = bundled_with(number) {
            return Err(refusal::bundled(other));
        }
        channel.control(SPECIFY, [number.into()]).map_err(refusal::of_channel)?;
        let parameters = channel.control(GET_PARAMS, [0; 34])?;
        if parameters[3] != CLEAR {
            return Err(refusal::not_clear());
        }
        channel.events.push(Event::Alarm(parameters[33] != 0));
        channel.control(SET_BLOCKSIZE, [BLOCK as i32])?;
        channel.control(SET_BUFINFO, [0, 0, MOST_BLOCKS as i32, BLOCK as i32, 0, 0])?;
        channel.control(BUFFER_EVENTS, [1])?;
        Ok(channel)
    }

    /// Asks the kernel afresh at each call.
    pub fn alarms(&self) -> io::Result<Alarms> {
        const YELLOW: i32 = 0x4;
        const BLUE: i32 = 0x10;
        const LOS: i32 = 0x100;
        let bits = self.control(GET_PARAMS, [0; 34])?[33];
        let has = |bit: i32| bits & bit != 0;
        Ok(Alarms { no_signal: has(LOS), all_ones: has(BLUE), remote: has(YELLOW), other: has(!(YELLOW | BLUE | LOS)) })
    }

    /// Empties both directions, and the events.
    pub fn flush(&self) -> io::Result<()> {
        self.control(FLUSH, [7]).map(drop)
    }

    /// Appends the blocks that have come.
    pub fn read(&mut self, octets: &mut impl Extend<u8>) -> io::Result<()> {
        let mut block = [0; BLOCK];
        while let Some(length @ 1..) = self.attempt(|mut file| file.read(&mut block))? {
            octets.extend(block[..length].iter().copied());
        }
        Ok(())
    }

    /// Returns whether there was room.
    pub fn write(&mut self, block: &[u8; BLOCK]) -> io::Result<bool> {
        Ok(self.attempt(|mut file| file.write(block))? == Some(BLOCK))
    }

    /// Those met since the last call. DAHDI gives them only in place of a read or a write, so do one of those first.
    pub fn take_events(&mut self) -> Vec<Event> {
        std::mem::take(&mut self.events)
    }

    fn attempt(&mut self, mut transfer: impl FnMut(&File) -> io::Result<usize>) -> io::Result<Option<usize>> {
        loop {
            match transfer(&self.file) {
                Err(error) if error.kind() == ErrorKind::WouldBlock => return Ok(None),
                Err(error) if error.raw_os_error() == Some(EVENT_WAITING) => {
                    self.events.extend(match self.control(GETEVENT, [0])? {
                        [4] => Some(Event::Alarm(true)),
                        [5] => Some(Event::Alarm(false)),
                        [20] => Some(Event::Removed),
                        [29] => Some(Event::Overrun),
                        [30] => Some(Event::Underrun),
                        _ => None,
                    })
                }
                result => return result.map(Some),
            }
        }
    }

    fn control<const N: usize>(&self, request: u32, argument: [i32; N]) -> io::Result<[i32; N]> {
        control(&self.file, request, argument)
    }
}

/// Another channel whose octets DAHDI would mix with this one's. An open channel tells only of itself, so this asks
/// the control node, and finds none if that cannot be opened.
fn bundled_with(number: u16) -> Option<u16> {
    let file = File::options().read(true).write(true).open(CONTROL_NODE).ok()?;
    let master_of = |number: u16| {
        let mut question = [0; 34];
        question[0] = i32::from(number) | WITH_MASTER;
        let answer = control(&file, GET_PARAMS, question).ok()?[0];
        (answer & WITH_MASTER == 0).then_some((answer >> 16) as u16).filter(|&master| master != 0)
    };
    let mut later = (1..SPAN).filter_map(|step| number.checked_add(step));
    master_of(number).filter(|&master| master != number).or_else(|| later.find(|&it| master_of(it) == Some(number)))
}

/// Every argument that we use is made of `int`s.
#[allow(unsafe_code)]
fn control<const N: usize>(file: &File, request: u32, mut argument: [i32; N]) -> io::Result<[i32; N]> {
    assert_eq!((request >> 16 & 0x3fff) as usize, size_of_val(&argument));
    // SAFETY: the request encodes how many bytes the kernel reads or writes, and `argument` has
    // just that many. None of them is a pointer, and any value is a valid `i32`.
    let result = unsafe { libc::ioctl(file.as_raw_fd(), request as _, argument.as_mut_ptr()) };
    if result < 0 { Err(io::Error::last_os_error()) } else { Ok(argument) }
}
