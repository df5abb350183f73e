//! Q.703 §2 and §11: signal units.

use std::fmt;

use crate::field::{self, Dissection, Dissector, Layout};
use crate::{Octets, hdlc};

/// In octets, with the routing label (Q.703 §2.3.8).
pub const LONGEST_SIF: usize = 272;
/// The octets of an MSU's frame other than its SIF: header, SIO and FCS.
pub const MSU_OVERHEAD: usize = HEADER_OCTETS + 1 + hdlc::FCS_OCTETS;
/// The two sequence numbers with their indicator bits, and the length indicator.
pub const HEADER_OCTETS: usize = 3;
/// The length indicator that stands for this length and every greater one.
const LONGEST_LI: usize = 63;

/// What every unit begins with (Q.703 §2.2).
pub const HEADER: [Layout; 6] = [
    Layout::new(
        "bsn",
        "BSN",
        "mtp2.bsn",
        7,
        "Backward sequence number: the FSN of the last MSU that the sender has accepted.",
    ),
    Layout::new(
        "bib",
        "BIB",
        "mtp2.bib",
        1,
        "Backward indicator bit: flips to ask for everything after the BSN again.",
    ),
    Layout::new(
        "fsn",
        "FSN",
        "mtp2.fsn",
        7,
        "Forward sequence number: this MSU's number, or in other units that of the last MSU sent.",
    ),
    Layout::new("fib", "FIB", "mtp2.fib", 1, "Forward indicator bit: flips each time a retransmission starts."),
    Layout::new(
        "li",
        "LI",
        "mtp2.li",
        6,
        "Length indicator: 0 in a FISU, 1 or 2 in a status unit, more in an MSU. 63 stands for anything longer.",
    ),
    Layout { key: "mtp2.spare", ..Layout::spare(2) },
];
/// The bits of a status field that count. The rest are spare (Q.703 §11.1).
pub const STATUS: Layout =
    Layout::new("status", "Status", "mtp2.sf", 3, "Status indication: the state of the sender's end of the link.");
const SIO: Layout =
    Layout::new("sio", "SIO", "", 8, "Service information octet: tells level 3 which user part the message is for.");
const SIF: Layout =
    Layout::new("len", "SIF", "", 0, "Signalling information field: the message itself. Level 2 does not look inside.");
const FCS: Layout = Layout::new(
    "fcs",
    "FCS",
    "mtp2.fcs_16",
    16,
    "Frame check sequence: a CRC over the unit. If it is wrong, the unit is discarded.",
);

/// A sequence number, modulo 128.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fsn(u8);

impl Fsn {
    /// Where numbering starts, so that the first MSU is 0.
    pub const INITIAL: Self = Self(127);

    /// Takes any number modulo 128.
    pub const fn new(number: u64) -> Self {
        Self((number % 128) as u8)
    }

    /// From 0 to 127.
    pub const fn get(self) -> u64 {
        self.0 as u64
    }

    /// After 127 comes 0.
    pub const fn plus(self, steps: usize) -> Self {
        Self::new(self.get() + steps as u64 % 128)
    }

    /// How many steps on from `earlier` this is.
    pub const fn since(self, earlier: Self) -> usize {
        (self.0.wrapping_sub(earlier.0) % 128) as usize
    }
}

impl fmt::Display for Fsn {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// The four fields of error correction, which every unit carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Sequence {
    pub bsn: Fsn,
    pub bib: bool,
    pub fsn: Fsn,
    pub fib: bool,
}

impl Sequence {
    pub const INITIAL: Self = Self { bsn: Fsn::INITIAL, bib: true, fsn: Fsn::INITIAL, fib: true };
}

/// What kind of unit it is, by the names that the test cards use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Sio,
    Sin,
    Sie,
    Sios,
    Sipo,
    Sib,
    /// A status unit with a code that means nothing.
    Aberrant,
    Fisu,
    Msu,
}

impl Kind {
    /// The statuses first, in the order of their codes.
    pub const ALL: [Self; 9] =
        [Self::Sio, Self::Sin, Self::Sie, Self::Sios, Self::Sipo, Self::Sib, Self::Aberrant, Self::Fisu, Self::Msu];

    /// As a card writes it. An aberrant status is `LSSU`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Sio => "SIO",
            Self::Sin => "SIN",
            Self::Sie => "SIE",
            Self::Sios => "SIOS",
            Self::Sipo => "SIPO",
            Self::Sib => "SIB",
            Self::Aberrant => "LSSU",
            Self::Fisu => "FISU",
            Self::Msu => "MSU",
        }
    }

    /// A sentence for someone who does not know the protocol.
    pub fn help(self) -> &'static str {
        match self {
            Self::Sio => "Status O, out of alignment: the sender has started and has not yet heard the far end.",
            Self::Sin => "Status N, normal alignment: the sender hears the far end and is ready to prove the line.",
            Self::Sie => {
                "Status E, emergency alignment: the sender hears the far end and wants the short proving period."
            }
            Self::Sios => "Status OS, out of service: the sender can neither send nor receive messages.",
            Self::Sipo => {
                "Status PO, processor outage: the line is sound, but nothing above level 2 can take messages."
            }
            Self::Sib => "Status B, busy: the sender is congested and is holding back its acknowledgements.",
            Self::Aberrant => "A link status signal unit with a status code that means nothing (6 or 7).",
            Self::Fisu => {
                "Fill-in signal unit: keeps the line busy and carries acknowledgements when there is no message."
            }
            Self::Msu => "Message signal unit: carries one numbered message for level 3.",
        }
    }

    fn of_status(code: u8) -> Self {
        Self::ALL[usize::from(code & STATUS.max() as u8).min(Self::Aberrant as usize)]
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// What follows the header, which the length indicator tells apart.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Body {
    Fill,
    /// `wide` gives the status field a second octet, which carries nothing.
    Status {
        code: u8,
        wide: bool,
    },
    /// The SIO and the SIF.
    Message(Octets),
}

impl Body {
    /// The body of a FISU or a status unit. An MSU has none without its message.
    pub fn of(kind: Kind) -> Self {
        match kind {
            Kind::Fisu | Kind::Msu => Self::Fill,
            status => Self::Status { code: status as u8, wide: false },
        }
    }

    /// A status goes by its low three bits alone.
    pub fn kind(&self) -> Kind {
        match self {
            Self::Fill => Kind::Fisu,
            Self::Status { code, .. } => Kind::of_status(*code),
            Self::Message(_) => Kind::Msu,
        }
    }

    /// Q.703 §2.3.3: the octets that follow the header, or 63 if there are more.
    pub fn length_indicator(&self) -> u64 {
        match self {
            Self::Fill => 0,
            Self::Status { wide, .. } => 1 + u64::from(*wide),
            Self::Message(message) => message.len().min(LONGEST_LI) as u64,
        }
    }
}

/// Why a receiver discards a unit, and counts it as an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
pub enum UnitError {
    #[error(transparent)]
    Frame(#[from] hdlc::FrameError),
    #[error("its length indicator is {li}, but {octets} octets follow")]
    WrongLength { li: u8, octets: u32 },
}

/// A FISU, an LSSU or an MSU. Its length indicator and its FCS follow from the rest.
///
/// ```
/// use ss7lab_wire::mtp2::{Body, Kind, Sequence, SignalUnit};
///
/// let sin = SignalUnit { sequence: Sequence::INITIAL, body: Body::of(Kind::Sin) };
/// let frame = sin.to_frame();
/// assert_eq!(frame[..4], [0xff, 0xff, 1, 1]);
/// assert_eq!(SignalUnit::parse_frame(&frame), Ok(sin));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SignalUnit {
    pub sequence: Sequence,
    pub body: Body,
}

impl SignalUnit {
    /// Reads a unit that has no FCS.
    pub fn parse(unit: &[u8]) -> Result<Self, UnitError> {
        let (sequence, rest) = split(unit)?;
        let body = match *rest {
            [] => Body::Fill,
            [code] | [code, _] => Body::Status { code, wide: rest.len() == 2 },
            _ => Body::Message(rest.into()),
        };
        Ok(Self { sequence, body })
    }

    /// Reads a frame, whether or not its FCS is good.
    pub fn parse_frame(frame: &[u8]) -> Result<Self, UnitError> {
        Self::parse(&frame[..frame.len().saturating_sub(hdlc::FCS_OCTETS)])
    }

    /// That of its body.
    pub fn kind(&self) -> Kind {
        self.body.kind()
    }

    /// The values of [`HEADER`].
    pub fn header(&self) -> [u64; 6] {
        let Sequence { bsn, bib, fsn, fib } = self.sequence;
        [bsn.get(), bib.into(), fsn.get(), fib.into(), self.body.length_indicator(), 0]
    }

    /// The unit and its FCS.
    pub fn to_frame(&self) -> Vec<u8> {
        self.to_frame_with(self.header())
    }

    /// The frame with any header, true or not.
    pub fn to_frame_with(&self, header: [u64; 6]) -> Vec<u8> {
        let mut frame = Vec::with_capacity(32);
        field::pack(&HEADER, header, &mut frame);
        match &self.body {
            Body::Fill => {}
            Body::Status { code, wide } => frame.extend(&[*code, 0][..1 + usize::from(*wide)]),
            Body::Message(message) => frame.extend_from_slice(message),
        }
        hdlc::append_fcs(&mut frame);
        frame
    }
}

/// A unit's sequence fields, and what follows its header if the length indicator is true.
#[inline]
fn split(unit: &[u8]) -> Result<(Sequence, &[u8]), UnitError> {
    let [bsn, bib, fsn, fib, li, _] = field::unpack(&HEADER, unit).ok_or(hdlc::FrameError::TooShort)?;
    let rest = &unit[HEADER_OCTETS..];
    if li as usize != rest.len().min(LONGEST_LI) {
        return Err(UnitError::WrongLength { li: li as u8, octets: rest.len() as u32 });
    }
    Ok((Sequence { bsn: Fsn::new(bsn), bib: bib == 1, fsn: Fsn::new(fsn), fib: fib == 1 }, rest))
}

/// An MSU's SIO and SIF as level 2 sees them.
pub fn dissect_opaque(message: &[u8]) -> Dissection {
    let mut walk = Dissector::new(message);
    walk.number(&SIO);
    walk.octets(&SIF, message.len().saturating_sub(1));
    walk.finish()
}

/// The fields of a frame. `message` decodes an MSU's SIO and SIF.
pub fn dissect(frame: &[u8], message: impl FnOnce(&[u8]) -> Dissection) -> Dissection {
    Dissector::new(frame).run(|walk| walk_unit(walk, true, |walk| walk.adopt(message(walk.rest()))))
}

/// The same, of a unit that has no FCS.
pub fn dissect_unit(unit: &[u8], message: impl FnOnce(&[u8]) -> Dissection) -> Dissection {
    Dissector::new(unit).run(|walk| walk_unit(walk, false, |walk| walk.adopt(message(walk.rest()))))
}

pub(crate) fn walk_unit<'a>(walk: &mut Dissector<'a>, has_fcs: bool, message: impl FnOnce(&mut Dissector<'a>)) {
    let frame = walk.rest();
    let good = has_fcs.then(|| hdlc::check_fcs(frame).is_some());
    let unit = &frame[..frame.len().saturating_sub(if has_fcs { hdlc::FCS_OCTETS } else { 0 })];
    let error = split(unit).err();
    if let Some(error) = error.or((good == Some(false)).then_some(hdlc::FrameError::BadFcs.into())) {
        walk.problem(format!("A receiver discards this unit: {error}."));
    } else if unit.len() + hdlc::FCS_OCTETS > LONGEST_SIF + MSU_OVERHEAD {
        walk.problem(format!("A receiver discards this unit: its SIF is over {LONGEST_SIF} octets."));
    }
    for layout in &HEADER {
        walk.number(layout);
    }
    match unit.len().saturating_sub(HEADER_OCTETS) {
        0 => {}
        octets @ (1 | 2) => {
            if let Some(status) = walk.number(&STATUS) {
                let kind = Kind::of_status(frame[HEADER_OCTETS]);
                status.means(if kind == Kind::Aberrant { "unknown" } else { kind.name() }).help = kind.help();
            }
            walk.number(&Layout::spare(octets * 8 - STATUS.bits));
        }
        octets => walk.within(octets, message),
    }
    if let Some(good) = good {
        walk.explained(&FCS, |_| Some(if good { "good" } else { "bad" }));
    }
}
