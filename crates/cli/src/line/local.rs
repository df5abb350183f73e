//! Lines on this computer: DAHDI channels and packet sockets.

use std::collections::VecDeque;
use std::io::{self, ErrorKind, Read};

use socket2::{Domain, SockAddr, Socket, Type};
use ss7lab_bridge::packet::Packets;
use ss7lab_bridge::timeslot::{OCTET, Timeslots};
use ss7lab_bridge::{Alarm, Line};
use ss7lab_dahdi::{BLOCK, Channel, Event};
use ss7lab_wire::time::Time;

use super::Backend;

/// The blocks kept waiting for the line. The lead must be longer than they take.
const BLOCKS_AHEAD: u64 = 4;

pub struct Dahdi {
    /// Each with what it has received beyond the others, and whether it is in alarm.
    channels: Vec<(Channel, VecDeque<u8>, bool)>,
    line: Timeslots,
    has_started: bool,
}

impl Dahdi {
    pub fn open(numbers: &str) -> Result<Self, String> {
        let open = |word: &str| {
            let number = word.parse().map_err(|_| format!("`{word}` is not a channel number"))?;
            Ok((Channel::open(number).map_err(|error| format!("channel {number}: {error}"))?, VecDeque::new(), false))
        };
        let channels: Vec<_> = numbers.split(',').map(open).collect::<Result<_, String>>()?;
        let line = Timeslots::new(format!("DAHDI channel {numbers}"), channels.len(), OCTET * BLOCK as u64);
        Ok(Self { channels, line, has_started: false })
    }

    /// Brings the two directions into step.
    fn start(&mut self) -> io::Result<()> {
        for (channel, unread, _) in &mut self.channels {
            channel.flush()?;
            unread.clear();
        }
        self.line.resume(Default::default());
        self.has_started = true;
        Ok(())
    }

    fn exchange(&mut self) -> io::Result<()> {
        for (channel, unread, is_in_alarm) in &mut self.channels {
            channel.read(unread)?;
            for event in channel.take_events() {
                match event {
                    Event::Alarm(is_raised) => *is_in_alarm = is_raised,
                    Event::Removed => return Err(io::Error::other("the card has been removed")),
                    Event::Overrun | Event::Underrun if std::mem::take(&mut self.has_started) => {
                        self.line.slip("the DAHDI channel ran dry (an underrun)")
                    }
                    Event::Overrun | Event::Underrun => {}
                }
            }
        }
        self.line.set_condition(Alarm::NoFraming.bit(self.channels.iter().any(|(.., is_in_alarm)| *is_in_alarm)), 0);
        let whole = self.channels.iter().map(|(_, unread, _)| unread.len()).min().unwrap_or(0);
        (0..whole).for_each(|at| self.line.receive(|link| self.channels[link].1[at]));
        self.channels.iter_mut().for_each(|(_, unread, _)| drop(unread.drain(..whole)));
        if !self.has_started {
            self.start()?;
        }
        while self.line.ahead() < OCTET * BLOCK as u64 * BLOCKS_AHEAD {
            let mut blocks = vec![[0; BLOCK]; self.channels.len()];
            (0..BLOCK).for_each(|at| self.line.transmit(|link, octet| blocks[link][at] = octet));
            for ((channel, ..), block) in self.channels.iter_mut().zip(&blocks) {
                if !channel.write(block)? {
                    self.line.slip("the DAHDI channel had no room for what we sent");
                    self.has_started = false;
                }
            }
        }
        Ok(())
    }
}

impl Backend for Dahdi {
    fn line(&mut self) -> &mut dyn Line {
        &mut self.line
    }

    fn pump(&mut self, _: Time) -> Result<(), String> {
        self.exchange().map_err(|error| format!("the DAHDI channel has failed: {error}"))
    }
}

pub struct Sockets {
    sockets: Vec<Socket>,
    line: Packets,
}

impl Sockets {
    /// Each is a Unix socket of type SOCK_SEQPACKET, on which the equipment listens.
    pub fn open(paths: &str) -> Result<Self, String> {
        let connect = |path| {
            let socket = Socket::new(Domain::UNIX, Type::SEQPACKET, None)?;
            socket.connect(&SockAddr::unix(path)?)?;
            socket.set_nonblocking(true).map(|()| socket)
        };
        let sockets: Vec<_> =
            paths.split(',').map(connect).collect::<io::Result<_>>().map_err(|error| error.to_string())?;
        Ok(Self { line: Packets::new(format!("Packet socket {paths}"), sockets.len()), sockets })
    }
}

impl Backend for Sockets {
    fn line(&mut self) -> &mut dyn Line {
        &mut self.line
    }

    fn pump(&mut self, now: Time) -> Result<(), String> {
        const CLOSED: &str = "the equipment has closed its socket";
        self.line.advance(now);
        let mut datagram = [0; 4200];
        for (link, socket) in self.sockets.iter_mut().enumerate() {
            // Equipment that writes as fast as it can must not keep us here.
            for _ in 0..1000 {
                match socket.read(&mut datagram) {
                    Ok(length @ 1..) => self.line.handle_datagram(link, &datagram[..length]),
                    Err(error) if error.kind() == ErrorKind::WouldBlock => break,
                    _ => return Err(CLOSED.into()),
                }
            }
            while let Some(frame) = self.line.poll_datagram(link) {
                match socket.send(&frame) {
                    Ok(_) => {}
                    Err(error) if error.kind() == ErrorKind::WouldBlock => {
                        self.line.slip("the equipment is not reading its socket")
                    }
                    Err(_) => return Err(CLOSED.into()),
                }
            }
        }
        Ok(())
    }
}
