//! The layers that carry SS7 over SCTP: M2PA (RFC 4165), M2UA (RFC 3331) and M3UA (RFC 4666).
//!
//! Unlike SS7's own, their numbers have the high octet first.

mod layouts;
pub mod m2pa;
pub mod m3ua;
mod parcel;

pub use parcel::Parcel;

use crate::field::{Content, Dissection, Dissector, Field, Layout};
use crate::mtp3::{self, Routed, Standard, WideMessage};

const HEADER_OCTETS: usize = 8;
/// M2PA's two sequence numbers follow the common header.
const PEER_HEADER_OCTETS: usize = 16;
/// What M3UA has in place of the SIO and the label.
const ROUTING_OCTETS: usize = 12;

/// Which adaptation layer an association carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Adaptation {
    M2pa,
    M2ua,
    M3ua,
}

/// By class, and then by type from 0.
const NAMES: [(u8, &[&str]); 9] = [
    (0, &["ERR", "NTFY"]),
    (1, &["", "DATA"]),
    (2, &["", "DUNA", "DAVA", "DAUD", "SCON", "DUPU", "DRST"]),
    (3, &["", "ASPUP", "ASPDN", "BEAT", "ASPUP ACK", "ASPDN ACK", "BEAT ACK"]),
    (4, &["", "ASPAC", "ASPIA", "ASPAC ACK", "ASPIA ACK"]),
    (
        6,
        &[
            "",
            "DATA",
            "Establish request",
            "Establish confirm",
            "Release request",
            "Release confirm",
            "Release indication",
            "State request",
            "State confirm",
            "State indication",
            "Retrieval request",
            "Retrieval confirm",
            "Retrieval indication",
            "Retrieval complete",
            "Congestion indication",
            "DATA ACK",
        ],
    ),
    (9, &["", "REG REQ", "REG RSP", "DEREG REQ", "DEREG RSP"]),
    (10, &["", "REG REQ", "REG RSP", "DEREG REQ", "DEREG RSP"]),
    (11, &["", "User data", "Link status"]),
];

const STATUSES: [&str; 9] = [
    "Alignment",
    "Proving normal",
    "Proving emergency",
    "Ready",
    "Processor outage",
    "Processor recovered",
    "Busy",
    "Busy ended",
    "Out of service",
];

/// The SS7 message within. M2PA and M2UA carry a whole MSU, and M3UA its fields one by one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Payload<'a> {
    None,
    /// An SIO and a SIF.
    Msu(&'a [u8]),
    Routed(Routed<'a>),
}

/// As much of an adaptation layer's message as a monitor needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Message<'a> {
    /// Of its type or, in M2PA, of its status.
    pub name: &'static str,
    /// Of M2PA's user data.
    pub fsn: Option<u32>,
    pub payload: Payload<'a>,
    pub problem: Option<&'static str>,
}

fn number(octets: &[u8]) -> u32 {
    octets.iter().fold(0, |all, &octet| all << 8 | u32::from(octet))
}

fn type_name(class: u8, kind: u8) -> Option<&'static str> {
    let (_, names) = NAMES.iter().find(|(own, _)| *own == class)?;
    names.get(usize::from(kind)).copied().filter(|name| !name.is_empty())
}

/// Each parameter's tag, offset and value. The last value may be cut short.
fn parameters(octets: &[u8]) -> impl Iterator<Item = (u16, usize, &[u8])> {
    let mut next = HEADER_OCTETS;
    std::iter::from_fn(move || {
        let (at, head) = (next, octets.get(next..next + 4)?);
        let length = Some(number(&head[2..]) as usize).filter(|&length| length >= 4)?;
        next += length.next_multiple_of(4);
        Some((number(&head[..2]) as u16, at, &octets[at + 4..octets.len().min(at + length)]))
    })
}

impl Adaptation {
    /// In capitals.
    pub fn name(self) -> &'static str {
        ["M2PA", "M2UA", "M3UA"][self as usize]
    }

    /// SCTP's payload protocol identifier for it.
    pub fn protocol(self) -> u32 {
        [5, 2, 3][self as usize]
    }

    /// The port that is registered for it.
    pub fn port(self) -> u16 {
        [3565, 2904, 2905][self as usize]
    }

    /// By SCTP's payload protocol identifier or, where that is not given, by the usual port.
    pub fn of_sctp(protocol: u32, ports: [u16; 2]) -> Option<Self> {
        // Some stacks send the identifier with its octets reversed.
        let fits =
            |own: u32, port| own == protocol || own == protocol.swap_bytes() || protocol == 0 && ports.contains(&port);
        [Self::M2pa, Self::M2ua, Self::M3ua].into_iter().find(|it| fits(it.protocol(), it.port()))
    }

    /// By a header that is sound, and of a class that only one of them has.
    pub fn of_message(octets: &[u8]) -> Option<Self> {
        let &[1, 0, class, _, ref length @ ..] = octets.get(..HEADER_OCTETS)? else { return None };
        let adaptation = match class {
            11 => Self::M2pa,
            6 | 10 => Self::M2ua,
            1 | 2 | 9 => Self::M3ua,
            _ => return None,
        };
        (number(length) as usize == octets.len()).then_some(adaptation)
    }

    /// How many octets of this parameter's value go before the SS7 message, if it holds one.
    fn lead(self, tag: u16) -> Option<usize> {
        match (self, tag) {
            (Self::M2ua, 0x0300) => Some(0),
            (Self::M2ua, 0x0301) => Some(1),
            (Self::M3ua, 0x0210) => Some(ROUTING_OCTETS),
            _ => None,
        }
    }

    /// Reads the data of one SCTP chunk. It never fails: what is wrong is in [`Message::problem`], beside whatever
    /// could be read.
    pub fn parse(self, octets: &[u8]) -> Message<'_> {
        let mut message = Message { name: "unknown", fsn: None, payload: Payload::None, problem: None };
        let least = if self == Self::M2pa { PEER_HEADER_OCTETS } else { HEADER_OCTETS };
        let Some(&[1, _, class, kind, ..]) = octets.get(..least) else {
            return Message { problem: Some("it has no whole header of version 1"), ..message };
        };
        let length = number(&octets[4..HEADER_OCTETS]) as usize;
        if length < least || length > octets.len().next_multiple_of(4) || length.next_multiple_of(4) < octets.len() {
            message.problem = Some("its length is not that of its header");
        }
        message.name = type_name(class, kind).unwrap_or(message.name);
        match (self, class, kind) {
            (Self::M2pa, 11, 1) => {
                message.fsn = Some(number(&octets[13..PEER_HEADER_OCTETS]));
                message.payload = octets.get(PEER_HEADER_OCTETS + 1..).map_or(Payload::None, Payload::Msu);
            }
            (Self::M2pa, 11, 2) => {
                let status = octets.get(PEER_HEADER_OCTETS..PEER_HEADER_OCTETS + 4).map_or(0, number) as usize;
                message.name = STATUSES.get(status.wrapping_sub(1)).unwrap_or(&message.name);
            }
            (Self::M2ua, 6, 1 | 12 | 13) | (Self::M3ua, 1, 1) => {
                let found = parameters(octets).find_map(|(tag, _, value)| value.split_at_checked(self.lead(tag)?));
                match found {
                    Some((head @ &[.., si, ni, _, sls], payload)) => {
                        let (opc, dpc) = (number(&head[..4]), number(&head[4..8]));
                        message.payload = Payload::Routed(Routed { ni, si, opc, dpc, sls, payload });
                    }
                    Some((_, msu)) => message.payload = Payload::Msu(msu),
                    None if kind == 1 => message.problem = Some("it has no protocol data"),
                    None => {}
                }
            }
            _ => {}
        }
        message
    }

    /// `user` decodes what follows the routing label, or what stands for it.
    pub fn dissect(self, standard: Standard, octets: &[u8], user: impl FnOnce(Routed<'_>) -> Dissection) -> Dissection {
        Dissector::new(octets).run(|walk| self.walk(walk, standard, |walk, it| walk.adopt(user(it.into()))))
    }

    pub(crate) fn walk<'a>(
        self,
        walk: &mut Dissector<'a>,
        standard: Standard,
        user: impl FnOnce(&mut Dissector<'a>, WideMessage<'a>),
    ) {
        let octets = walk.rest();
        let message = self.parse(octets);
        if let Some(problem) = message.problem {
            walk.problem(format!("The {} message is damaged: {problem}.", self.name()));
        }
        for layout in &layouts::HEADERS[self as usize] {
            if high_first(walk, layout).is_some() && layout.label == "Type" {
                let name = if let [1, _, class, kind, ..] = *octets { type_name(class, kind) } else { None };
                walk.describe(|field| _ = field.means(name.unwrap_or(message.name)));
            }
        }
        if self == Self::M3ua {
            let routed = if let Payload::Routed(routed) = message.payload { Some(routed) } else { None };
            let mut user = Some(user);
            m3ua::walk_parameters(walk, standard, routed, &mut |walk, routed| {
                user.take().into_iter().for_each(|user| user(walk, routed.into()));
            });
            return walk_rest(walk);
        }
        let carried = |walk: &mut Dissector<'a>| {
            if let Payload::Msu(msu) = message.payload {
                walk.within(msu.len(), |walk| mtp3::walk_msu(walk, standard, user));
            }
        };
        if self == Self::M2pa {
            layouts::SEQUENCE.iter().all(|layout| high_first(walk, layout).is_some());
            if message.payload != Payload::None {
                layouts::PRIORITY_BITS.iter().all(|layout| walk.number(layout).is_some());
                carried(walk);
            } else if matches!(octets, [_, _, 11, 2, ..]) && walk.rest().len() >= 4 {
                high_first(walk, &layouts::STATUS).map(|field| field.means(message.name));
            }
        } else {
            let mut carried = Some(carried).filter(|_| message.payload != Payload::None);
            for (tag, at, value) in parameters(octets) {
                // Passes the padding of the parameter before.
                walk.seek(at);
                match self.lead(tag).filter(|&lead| lead <= value.len()).and_then(|lead| Some((lead, carried.take()?)))
                {
                    Some((lead, carried)) => {
                        walk.octets(&layouts::DATA_HEADER, 4 + lead);
                        carried(walk);
                    }
                    None => m2ua_parameter(walk, tag, value),
                }
            }
        }
        walk_rest(walk);
    }
}

fn m2ua_parameter(walk: &mut Dissector<'_>, tag: u16, value: &[u8]) {
    let is_interface = (tag, value.len()) == (0x0001, 4);
    match walk.octets(if is_interface { &layouts::INTERFACE } else { &layouts::PARAMETER }, 4 + value.len()) {
        Some(field) if is_interface => (field.content, field.meaning) = (Content::Integer(number(value).into()), None),
        Some(field) => field.meaning = Some(format!("tag {tag:#06x}, {} octets", value.len())),
        None => {}
    }
}

fn walk_rest(walk: &mut Dissector<'_>) {
    if !walk.rest().is_empty() {
        walk.octets(&layouts::REST, walk.rest().len());
    }
}

fn high_first<'a>(walk: &'a mut Dissector<'_>, layout: &Layout) -> Option<&'a mut Field> {
    let value = walk.rest().get(..layout.bits / 8).map_or(0, number);
    let field = walk.number(layout)?;
    field.content = Content::Number(value.into());
    Some(field)
}

/// The point codes and the SLS also get level 3's keys, so that one filter serves every kind of link.
fn routing(walk: &mut Dissector<'_>, standard: Standard) {
    for layout in &layouts::ROUTING {
        let Some(field) = high_first(walk, layout) else { return };
        let value = field.number().unwrap_or_default() as u32;
        if let Some(own) = mtp3::HEADER[3..].iter().find(|own| own.name == layout.name) {
            field.children = vec![Field { key: own.key, label: "As in MTP3".into(), ..field.clone() }];
        }
        walk.describe(|field| {
            field.meaning = match layout.name {
                "opc" | "dpc" => Some(standard.point_name(value)),
                "si" => mtp3::service::name(value as u8).map(Into::into),
                _ => None,
            };
            field.children.iter_mut().for_each(|alias| alias.meaning.clone_from(&field.meaning));
        });
    }
}
