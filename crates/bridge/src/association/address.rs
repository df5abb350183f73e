//! Where a line's associations lead, as it is typed. Nothing here looks a name up.

use std::fmt;
use std::str::FromStr;

use ss7lab_wire::framing::Framing;

/// Each with what its frames are, and what carries them.
const KINDS: [(&str, Framing, Transport); 3] = [
    ("m3ua", Framing::M3ua, Transport::Sctp),
    ("m3ua-tcp", Framing::M3ua, Transport::Tcp),
    ("m2pa", Framing::M2pa, Transport::Sctp),
];
const LISTEN: &str = "listen:";
/// As many as a linkset has links, twice over.
const MOST_ENDS: usize = 32;
const LOOPBACK: &str = "127.0.0.1";

/// A whole line. It prints in one form however it was typed, and has no character that a shell would obey but the
/// brackets round an IPv6 address.
///
/// ```
/// use ss7lab_bridge::association::Address;
///
/// let address: Address = "m3ua:stp.lab:2905@3001,listen:127.0.0.1:2906".parse().unwrap();
/// assert_eq!(address.to_string(), "m3ua:stp.lab:2905@3001,listen:2906");
/// assert_eq!(address.ends[1].server.host(), "127.0.0.1");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Address {
    pub framing: Framing,
    pub transport: Transport,
    /// One for each link of the line.
    pub ends: Vec<End>,
}

/// What lies under the adaptation layer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Transport {
    Sctp,
    /// It has no streams, and no restart.
    Tcp,
}

/// The lab's end of one association.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct End {
    /// Whether the lab is the server.
    pub listens: bool,
    pub server: Place,
    /// Where the call must come from, whoever makes it. Port 0 is any.
    pub caller: Option<Place>,
}

/// A port, and perhaps a host.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// A name or an address, with no brackets.
    pub host: Option<String>,
    pub port: u16,
}

/// Why some text is not an [`Address`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BadAddress {
    #[error("it must begin with m3ua:, m3ua-tcp: or m2pa:")]
    Kind,
    #[error("`{0}` is not HOST:PORT, or listen:PORT")]
    End(String),
    #[error("`{0}` is not a port from 1 to 65535")]
    Port(String),
    #[error("`{0}` is not a host's name or address. An IPv6 address goes in brackets")]
    Host(String),
    #[error("a line has at most {MOST_ENDS} associations")]
    TooMany,
    #[error("two associations cannot both be {0}")]
    Twice(String),
}

impl Address {
    /// As `M3UA over SCTP`.
    pub fn protocols(&self) -> String {
        let layer = if self.framing == Framing::M2pa { "M2PA" } else { "M3UA" };
        format!("{layer} over {}", if self.transport == Transport::Tcp { "TCP" } else { "SCTP" })
    }
}

impl FromStr for Address {
    type Err = BadAddress;

    fn from_str(text: &str) -> Result<Self, BadAddress> {
        let (kind, ends) = text.split_once(':').ok_or(BadAddress::Kind)?;
        let &(_, framing, transport) = KINDS.iter().find(|(name, ..)| *name == kind).ok_or(BadAddress::Kind)?;
        let ends = ends.split(',').map(|end| End::read(end.trim())).collect::<Result<Vec<_>, _>>()?;
        if ends.len() > MOST_ENDS {
            return Err(BadAddress::TooMany);
        }
        let has_both_ports = |end: &End| end.caller.as_ref().is_some_and(|caller| caller.port != 0);
        match ends.iter().enumerate().find(|&(at, end)| has_both_ports(end) && ends[..at].contains(end)) {
            Some((_, end)) => Err(BadAddress::Twice(end.describe())),
            None => Ok(Self { framing, transport, ends }),
        }
    }
}

impl End {
    fn read(text: &str) -> Result<Self, BadAddress> {
        let lowered = text.to_ascii_lowercase();
        let (listens, rest) = lowered.strip_prefix(LISTEN).map_or((false, &*lowered), |rest| (true, rest));
        let (server, caller) = rest.split_once('@').map_or((rest, None), |(server, caller)| (server, Some(caller)));
        if !listens && !server.contains(':') {
            return Err(BadAddress::End(text.into()));
        }
        let mut server = Place::read(server)?;
        if server.port == 0 {
            return Err(BadAddress::Port("0".into()));
        }
        server.host.take_if(|host| listens && host == LOOPBACK);
        Ok(Self { listens, server, caller: caller.map(Place::read).transpose()? })
    }

    /// As `to 10.0.0.5:2905 from port 3001`.
    pub fn describe(&self) -> String {
        let server = Place { host: Some(self.server.host().into()), port: self.server.port };
        let caller = self.caller.as_ref().map_or(String::new(), |caller| {
            let (only, port) = (if self.listens { ", only" } else { "" }, caller.host.as_ref().map_or("port ", |_| ""));
            format!("{only} from {port}{caller}")
        });
        format!("{} {server}{caller}", if self.listens { "listening at" } else { "to" })
    }
}

impl Place {
    fn read(text: &str) -> Result<Self, BadAddress> {
        let (host, port) = text.rsplit_once(':').map_or((None, text), |(host, port)| (Some(host), port));
        let read_host = |host: &str| {
            let (name, signs) = match host.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
                Some(inside) if inside.contains(':') => (inside, ".:"),
                _ => (host, ".-_"),
            };
            let is_sound = !name.is_empty() && name.chars().all(|it| it.is_ascii_alphanumeric() || signs.contains(it));
            is_sound.then(|| name.to_owned()).ok_or(BadAddress::Host(host.into()))
        };
        let host = host.map(read_host).transpose()?;
        Ok(Self { host, port: port.parse().map_err(|_| BadAddress::Port(port.into()))? })
    }

    /// The loopback address, if none was given.
    pub fn host(&self) -> &str {
        self.host.as_deref().unwrap_or(LOOPBACK)
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind =
            KINDS.iter().find(|(_, framing, transport)| (*framing, *transport) == (self.framing, self.transport));
        f.write_str(kind.map_or("", |(name, ..)| name))?;
        for (at, End { listens, server, caller }) in self.ends.iter().enumerate() {
            write!(f, "{}{}{server}", if at == 0 { ":" } else { "," }, if *listens { LISTEN } else { "" })?;
            caller.iter().try_for_each(|caller| write!(f, "@{caller}"))?;
        }
        Ok(())
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.host {
            Some(host) if host.contains(':') => write!(f, "[{host}]:{}", self.port),
            Some(host) => write!(f, "{host}:{}", self.port),
            None => write!(f, "{}", self.port),
        }
    }
}
