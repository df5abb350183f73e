//! Associations as a line. Every place that it calls or listens at is fixed when it opens, from the command line.

mod socket;

use std::io::{self, ErrorKind};
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, ToSocketAddrs, UdpSocket};

use socket2::Socket;
use ss7lab_bridge::Line;
use ss7lab_bridge::association::{Address, Associations, End, Place, Task};
use ss7lab_wire::sigtran::Parcel;
use ss7lab_wire::time::{Duration, Time};

use super::Backend;
use socket::{Channel, Ending};

/// How long a call may go unanswered.
const CALLING: Duration = Duration::from_secs(10);
/// How long a shutdown may take before it is an abort, and a full socket before it is a slip.
const PATIENCE: Duration = Duration::from_secs(1);
/// Equipment that writes or calls as fast as it can must not keep us from the rest.
const READS_A_LOOK: usize = 4096;
const CALLERS_A_LOOK: usize = 16;

pub(super) struct Sockets {
    address: Address,
    line: Associations,
    links: Vec<Link>,
    listeners: Vec<(SocketAddr, Socket)>,
}

struct Link {
    end: End,
    server: SocketAddr,
    /// Each part only if the command line gives it.
    caller: (Option<IpAddr>, Option<u16>),
    state: State,
    /// The association before, and when its shutdown must be over. The next waits for it, as it may need its port.
    closing: Option<(Channel, Time)>,
    /// Since when the socket has taken nothing.
    full_since: Option<Time>,
}

enum State {
    Closed,
    Wanted,
    /// With the time by which it must be up.
    Open(Channel, Time),
}

/// An IPv4 address if the name has one, since that is what most equipment listens at.
fn resolve(place: &Place) -> Result<SocketAddr, String> {
    let found = (place.host(), place.port).to_socket_addrs().map_err(|error| format!("{}: {error}", place.host()))?;
    found.min_by_key(SocketAddr::is_ipv6).ok_or(format!("{} has no address", place.host()))
}

impl Sockets {
    /// Looks names up and takes its ports, but calls nobody until the lab opens a link.
    pub(super) fn open(address: Address) -> Result<Self, String> {
        let (mut links, mut listeners) = (Vec::new(), Vec::<(SocketAddr, Socket)>::new());
        for end in &address.ends {
            let (server, caller) = (resolve(&end.server)?, end.caller.as_ref());
            let host = caller.filter(|it| it.host.is_some()).map(resolve).transpose()?.map(|it| it.ip());
            let caller = (host, caller.map(|it| it.port).filter(|&port| port != 0));
            let link = Link { end: end.clone(), server, caller, state: State::Closed, closing: None, full_since: None };
            let socket = socket::new(address.transport, server).map_err(|error| error.to_string())?;
            if !end.listens {
                link.bind(&socket).map_err(|error| format!("cannot call {}: {error}", end.describe()))?;
            } else if listeners.iter().all(|(other, _)| *other != server) {
                let listening = socket.bind(&server.into()).and_then(|()| socket.listen(CALLERS_A_LOOK as i32));
                listening.map_err(|error| format!("cannot listen at {server}: {error}"))?;
                listeners.push((server, socket));
            }
            links.push(link);
        }
        Ok(Self { line: Associations::new(address.clone()), address, links, listeners })
    }

    /// A caller that no link is waiting for is aborted, so that each variant has an association that is new.
    fn take_callers(&mut self, now: Time) {
        for (server, listener) in &self.listeners {
            for (socket, from) in (0..CALLERS_A_LOOK).map_while(|_| listener.accept().ok()) {
                let links = self.links.iter_mut().filter(|link| link.server == *server);
                let fitting = links.filter(|link| from.as_socket().is_some_and(|from| link.awaits(from)));
                match fitting.min_by_key(|link| link.end.caller.is_none()) {
                    Some(link) => {
                        let channel = Channel::new(socket, &self.address);
                        link.state = channel.map_or(State::Wanted, |channel| State::Open(channel, now + CALLING));
                    }
                    None => socket::abort(socket),
                }
            }
        }
    }
}

impl Link {
    fn awaits(&self, from: SocketAddr) -> bool {
        let (host, port) = self.caller;
        (self.end.listens && matches!(self.state, State::Wanted))
            && host.is_none_or(|host| host == from.ip().to_canonical())
            && port.is_none_or(|port| port == from.port())
    }

    /// To one address, since SCTP would otherwise offer the equipment all that this computer has.
    fn bind(&self, socket: &Socket) -> io::Result<()> {
        let by_route = || {
            let any: IpAddr =
                if self.server.is_ipv4() { Ipv4Addr::UNSPECIFIED.into() } else { Ipv6Addr::UNSPECIFIED.into() };
            // This sends nothing.
            let probe = UdpSocket::bind((any, 0))?;
            probe.connect(self.server).and_then(|()| probe.local_addr()).map(|own| own.ip())
        };
        let own = SocketAddr::new(self.caller.0.map_or_else(by_route, Ok)?, self.caller.1.unwrap_or(0));
        socket.bind(&own.into())
    }

    fn call(&self, address: &Address) -> io::Result<Channel> {
        let socket = socket::new(address.transport, self.server)?;
        self.bind(&socket)?;
        match socket.connect(&self.server.into()) {
            Err(error) if !is_in_progress(&error) => Err(error),
            _ => Channel::new(socket, address),
        }
    }

    fn finish_closing(&mut self, now: Time) {
        let Some((mut channel, until)) = self.closing.take() else { return };
        let read = (0..READS_A_LOOK).map(|_| channel.receive(&mut |_| {})).find(|more| !matches!(more, Ok(true)));
        match read {
            Some(Err(_)) => {}
            _ if now >= until => channel.abort(),
            _ => self.closing = Some((channel, until)),
        }
    }

    fn receive(&mut self, number: usize, line: &mut Associations, now: Time) -> Result<(), Ending> {
        let State::Open(channel, until) = &mut self.state else { return Ok(()) };
        for _ in 0..READS_A_LOOK {
            if !channel.receive(&mut |parcel| line.handle_parcel(number, parcel))? {
                break;
            }
        }
        if channel.is_up || now < *until { Ok(()) } else { Err(Ending::Lost(format!("no answer in {CALLING}"))) }
    }

    fn work(&mut self, number: usize, line: &mut Associations, now: Time) -> Result<(), Ending> {
        loop {
            if let State::Open(channel, _) = &mut self.state
                && !channel.flush()?
            {
                let is_stuck = now - *self.full_since.get_or_insert(now) > PATIENCE;
                let stuck = || Ending::Lost(format!("the equipment has read nothing for {PATIENCE}"));
                return if is_stuck { Err(stuck()) } else { Ok(()) };
            }
            self.full_since = None;
            match (line.poll_task(number), &mut self.state) {
                (None, _) => return Ok(()),
                (Some(Task::Open), state) => *state = State::Wanted,
                (Some(Task::Send { stream, message }), State::Open(channel, _)) => {
                    channel.send(stream, &message).unwrap_or_else(|why| line.slip(why));
                }
                (Some(Task::Send { .. }), _) => {}
                (Some(task), _) => self.close(task == Task::Shutdown, now),
            }
        }
    }

    fn close(&mut self, is_graceful: bool, now: Time) {
        match std::mem::replace(&mut self.state, State::Closed) {
            State::Open(channel, _) if is_graceful && channel.is_up => {
                channel.shut_down();
                self.closing = Some((channel, now + PATIENCE));
            }
            State::Open(channel, _) => channel.abort(),
            State::Closed | State::Wanted => {}
        }
    }

    fn pump(&mut self, number: usize, address: &Address, line: &mut Associations, now: Time) -> Result<(), Ending> {
        self.finish_closing(now);
        self.receive(number, line, now)?;
        self.work(number, line, now)?;
        if matches!(self.state, State::Wanted) && !self.end.listens && self.closing.is_none() {
            self.state = State::Open(self.call(address)?, now + CALLING);
        }
        Ok(())
    }
}

fn is_in_progress(error: &io::Error) -> bool {
    // `ErrorKind::InProgress` is not yet stable. These are EINPROGRESS on Linux, and on macOS and the BSDs.
    let code = if cfg!(target_os = "linux") { 115 } else { 36 };
    error.kind() == ErrorKind::WouldBlock || cfg!(unix) && error.raw_os_error() == Some(code)
}

impl Backend for Sockets {
    fn line(&mut self) -> &mut dyn Line {
        &mut self.line
    }

    fn pump(&mut self, now: Time) -> Result<(), String> {
        self.line.advance(now);
        self.take_callers(now);
        for (number, link) in self.links.iter_mut().enumerate() {
            let Err(ending) = link.pump(number, &self.address, &mut self.line, now) else { continue };
            let was_up = matches!(&link.state, State::Open(channel, _) if channel.is_up);
            link.close(matches!(ending, Ending::Shutdown), now);
            let parcel = match &ending {
                Ending::Shutdown if was_up => Parcel::Shutdown,
                Ending::Abort if was_up => Parcel::Abort,
                Ending::Lost(why) if was_up => Parcel::Lost(why),
                Ending::Lost(why) => Parcel::Refused(why),
                Ending::Shutdown | Ending::Abort => Parcel::Refused("the equipment ended it at once"),
            };
            self.line.handle_parcel(number, parcel);
        }
        Ok(())
    }
}
