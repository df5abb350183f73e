//! Packet sockets as a line.

use std::io::{self, ErrorKind, Read};

use socket2::{Domain, SockAddr, Socket, Type};
use ss7lab_bridge::Line;
use ss7lab_bridge::packet::Packets;
use ss7lab_wire::time::Time;

use super::Backend;

pub(super) struct Sockets {
    sockets: Vec<Socket>,
    line: Packets,
}

impl Sockets {
    /// Each is a Unix socket of type SOCK_SEQPACKET, on which the equipment listens.
    pub(super) fn open(paths: &str) -> Result<Self, String> {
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
