//! A DAHDI clear channel: the octets of one timeslot, a block at a time.
//!
//! A channel can be chosen only by `ioctl`. Every crate that offers that call makes it `unsafe`
//! for a request that the crate does not know, as it cannot tell what the kernel will write. So
//! this crate exists to hold the workspace's one `unsafe` block.
#![cfg(target_os = "linux")]

use std::fs::File;
use std::io::{self, ErrorKind, Read, Write};
use std::os::fd::AsRawFd;
use std::os::unix::fs::OpenOptionsExt;

/// 8 ms.
pub const BLOCK: usize = 64;

const NODE: &str = "/dev/dahdi/channel";
const SET_BLOCKSIZE: u32 = 0x4004_da01;
const FLUSH: u32 = 0x4004_da03;
const GET_PARAMS: u32 = 0xc088_da05;
const GETEVENT: u32 = 0x8004_da08;
const SET_BUFINFO: u32 = 0x4018_da1b;
const SPECIFY: u32 = 0x4004_da26;
const BUFFER_EVENTS: u32 = 0x4004_da69;

const CLEAR: i32 = 0x80;
const BUFFERS: i32 = 32;
/// The error of a read or a write while an event waits.
const EVENT_WAITING: i32 = 500;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    Alarm(bool),
    Removed,
    Overrun,
    Underrun,
}

pub struct Channel {
    file: File,
    events: Vec<Event>,
}

impl Channel {
    pub fn open(number: u16) -> io::Result<Self> {
        let file = File::options().read(true).write(true).custom_flags(libc::O_NONBLOCK).open(NODE)?;
        let mut channel = Self { file, events: Vec::new() };
        channel.control(SPECIFY, [number.into()])?;
        let parameters = channel.control(GET_PARAMS, [0; 34])?;
        if parameters[3] != CLEAR {
            return Err(io::Error::other("it is not a clear channel: list it under `clear=` in DAHDI's system.conf"));
        }
        channel.events.push(Event::Alarm(parameters[33] != 0));
        channel.control(SET_BLOCKSIZE, [BLOCK as i32])?;
        channel.control(SET_BUFINFO, [0, 0, BUFFERS, BLOCK as i32, 0, 0])?;
        channel.control(BUFFER_EVENTS, [1])?;
        Ok(channel)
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

    /// Every argument that we use is made of `int`s.
    #[allow(unsafe_code)]
    fn control<const N: usize>(&self, request: u32, mut argument: [i32; N]) -> io::Result<[i32; N]> {
        assert_eq!((request >> 16 & 0x3fff) as usize, size_of_val(&argument));
        // SAFETY: the request encodes how many bytes the kernel reads or writes, and `argument` has
        // just that many. None of them is a pointer, and any value is a valid `i32`.
        let result = unsafe { libc::ioctl(self.file.as_raw_fd(), request as _, argument.as_mut_ptr()) };
        if result < 0 { Err(io::Error::last_os_error()) } else { Ok(argument) }
    }
}
