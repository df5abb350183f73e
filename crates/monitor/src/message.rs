//! A quick reading of a message: enough to index it and to name it, with no tree of fields.

use ss7lab_view::Tone;
use ss7lab_wire::field::Dissector;
use ss7lab_wire::mtp2::{self, SignalUnit};
use ss7lab_wire::mtp3::{Management, Standard, WideMessage, service};
use ss7lab_wire::sigtran::{Adaptation, Payload};
use ss7lab_wire::{hdlc, isup, sccp, tcap, tup};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Fcs {
    Present,
    Absent,
    /// Two octets stand in its place, as some drivers leave them.
    Unfilled,
}

/// What the octets of a channel's messages begin with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Layer {
    Mtp2(Fcs),
    Mtp3,
    Sccp,
    Tcap,
    Sigtran(Adaptation),
    /// Bits of a timeslot that made no unit. The octets are a sentence that says why.
    LineFault,
    /// A part of a message that SCTP has split.
    Fragment,
}

/// What messages are counted by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Kind {
    pub protocol: &'static str,
    pub name: &'static str,
    pub tone: Tone,
}

pub(crate) struct Message<'a> {
    pub kind: Kind,
    pub unit: Option<SignalUnit>,
    pub routed: Option<WideMessage<'a>>,
    pub body: Body<'a>,
    is_damaged: bool,
    /// Of a sound transaction portion. The portions within are checked only when [`Self::is_damaged`] is asked.
    tcap_octets: Option<&'a [u8]>,
}

pub(crate) enum Body<'a> {
    None,
    Management(Management),
    Isup(isup::Message<'a>),
    Tup(tup::Message),
    Sccp(sccp::WideUnitdata<'a>, Option<tcap::Message>),
    Tcap(tcap::Message),
}

impl Layer {
    pub(crate) fn description(self) -> Option<&'static str> {
        Some(match self {
            Self::Mtp2(Fcs::Present) => "MTP2 with FCS",
            Self::Mtp2(Fcs::Absent) => "MTP2 without FCS",
            Self::Mtp2(Fcs::Unfilled) => "MTP2 with its FCS not filled in",
            Self::Mtp3 => "MTP3",
            Self::Sccp => "SCCP",
            Self::Tcap => "TCAP",
            Self::Sigtran(adaptation) => adaptation.name(),
            Self::LineFault | Self::Fragment => return None,
        })
    }

    pub(crate) fn read(self, standard: Standard, octets: &[u8]) -> Message<'_> {
        let kind = Kind { protocol: "MTP2", name: "unit", tone: Tone::Control };
        let mut message =
            Message { kind, unit: None, routed: None, body: Body::None, is_damaged: false, tcap_octets: None };
        match self {
            Self::Mtp2(fcs) => message.read_unit(standard, octets, fcs),
            Self::Mtp3 => message.read_msu(standard, octets),
            Self::Sccp => message.read_sccp(standard, octets),
            Self::Tcap => message.body = message.read_tcap(octets).map_or(Body::None, Body::Tcap),
            Self::Sigtran(adaptation) => {
                let read = adaptation.parse(octets);
                let tone = if read.fsn.is_some() { Tone::Fill } else { Tone::Control };
                message.kind = Kind { protocol: adaptation.name(), name: read.name, tone };
                message.is_damaged = read.problem.is_some();
                match read.payload {
                    Payload::None => {}
                    Payload::Msu(msu) => message.read_msu(standard, msu),
                    Payload::Routed(routed) => message.read_routed(standard, routed.into()),
                }
            }
            Self::LineFault => message.is_damaged = true,
            Self::Fragment => message.name("SCTP", Some("fragment"), Tone::Control),
        }
        message
    }

    pub(crate) fn walk(self, standard: Standard, walk: &mut Dissector<'_>) {
        let octets = walk.rest();
        match self {
            Self::Mtp2(Fcs::Present) => walk.unit(standard, true),
            Self::Mtp2(fcs) => walk.within(fcs.strip(octets).len(), |walk| walk.unit(standard, false)),
            Self::Mtp3 => walk.msu(standard),
            Self::Sccp => walk.sccp(standard),
            Self::Tcap => walk.tcap(),
            Self::Sigtran(adaptation) => walk.sigtran(standard, adaptation),
            Self::LineFault => walk.problem(String::from_utf8_lossy(octets)),
            Self::Fragment => walk.undecoded("Part of a message that SCTP has split"),
        }
    }
}

impl Fcs {
    pub(crate) fn strip(self, frame: &[u8]) -> &[u8] {
        &frame[..frame.len().saturating_sub(if self == Self::Absent { 0 } else { hdlc::FCS_OCTETS })]
    }
}

impl<'a> Message<'a> {
    /// A message with no name is damaged.
    fn name(&mut self, protocol: &'static str, name: Option<&'static str>, tone: Tone) {
        self.kind = Kind { protocol, name: name.unwrap_or("message"), tone };
        self.is_damaged |= name.is_none();
    }

    fn read_unit(&mut self, standard: Standard, frame: &'a [u8], fcs: Fcs) {
        let (octets, is_corrupt) = (fcs.strip(frame), fcs == Fcs::Present && hdlc::check_fcs(frame).is_none());
        let unit = SignalUnit::parse(octets).ok();
        if let Some(kind) = unit.as_ref().map(SignalUnit::kind) {
            self.name("MTP2", Some(kind.name()), if kind == mtp2::Kind::Fisu { Tone::Fill } else { Tone::Control });
            // Nothing in a corrupt unit can be believed, and its point codes would only add columns.
            if kind == mtp2::Kind::Msu && !is_corrupt {
                self.read_msu(standard, &octets[mtp2::HEADER_OCTETS..]);
            }
        }
        self.unit = unit.filter(|_| !is_corrupt);
        self.is_damaged |= self.unit.is_none() || octets.len() > mtp2::HEADER_OCTETS + 1 + mtp2::LONGEST_SIF;
    }

    fn read_msu(&mut self, standard: Standard, msu: &'a [u8]) {
        match standard.parse(msu) {
            Some(routed) => self.read_routed(standard, routed),
            None => self.name("MTP3", None, Tone::Message),
        }
    }

    fn read_routed(&mut self, standard: Standard, routed: WideMessage<'a>) {
        self.routed = Some(routed);
        match (routed.si, standard) {
            (service::MANAGEMENT | service::LINK_TEST, Standard::Itu) => {
                let management = Management::parse(routed.si, routed.payload).ok();
                self.name("MTP3", management.as_ref().map(|it| it.format().name), Tone::Control);
                self.body = management.map_or(Body::None, Body::Management);
            }
            (..service::SCCP, Standard::Ansi | Standard::Japan) => {
                let name = standard.foreign_management(routed).map_or("management", |kind| kind.format().name);
                self.name("MTP3", Some(name), Tone::Control);
            }
            (service::SCCP, _) => self.read_sccp(standard, routed.payload),
            (service::TUP, Standard::Itu) => {
                let message = tup::Message::parse(routed.label.sls, routed.payload).ok();
                self.name("TUP", message.as_ref().map(|it| it.kind.name()), Tone::Message);
                self.body = message.map_or(Body::None, Body::Tup);
            }
            (service::ISUP, _) => {
                let message = isup::Message::parse(standard, routed.payload);
                self.name("ISUP", message.as_ref().map(|it| it.name().unwrap_or("unknown")), Tone::Message);
                self.is_damaged |= message.as_ref().is_some_and(|it| !it.is_sound);
                self.body = message.map_or(Body::None, Body::Isup);
            }
            (si, _) => self.name(service::name(si).unwrap_or("MTP3"), Some("message"), Tone::Message),
        }
    }

    fn read_sccp(&mut self, standard: Standard, octets: &'a [u8]) {
        self.name("SCCP", octets.first().and_then(|&code| sccp::type_name(code)), Tone::Message);
        let unitdata = match sccp::WideUnitdata::parse(standard, octets) {
            Some(Ok(unitdata)) => unitdata,
            Some(Err(_)) => return self.is_damaged = true,
            None => return,
        };
        let mut transaction = None;
        if let Some(kind) = unitdata.management() {
            self.name("SCCP", Some(kind.name()), Tone::Control);
        } else if !unitdata.is_segment && unitdata.returned.is_none() && tcap::is_tcap(unitdata.data) {
            transaction = self.read_tcap(unitdata.data);
        }
        self.body = Body::Sccp(unitdata, transaction);
    }

    fn read_tcap(&mut self, octets: &'a [u8]) -> Option<tcap::Message> {
        if tcap::is_ansi(octets) {
            self.name("ANSI TCAP", Some("message"), Tone::Message);
            return None;
        }
        let read = tcap::Message::parse(octets);
        self.is_damaged |= read.is_err();
        self.tcap_octets = read.is_ok().then_some(octets);
        let message = read.map(Some).unwrap_or_else(|damaged| {
            Some(tcap::Message { otid: damaged.otid, dtid: damaged.dtid, ..tcap::Message::new(damaged.kind?) })
        });
        self.name("TCAP", message.as_ref().map(|it| it.kind.name()), Tone::Message);
        message
    }

    pub(crate) fn is_damaged(&self) -> bool {
        self.is_damaged || self.tcap_octets.is_some_and(|octets| !tcap::is_sound(octets))
    }

    pub(crate) fn transaction(&self) -> Option<&tcap::Message> {
        match &self.body {
            Body::Sccp(_, Some(message)) | Body::Tcap(message) => Some(message),
            _ => None,
        }
    }

    /// Whether its user part is one that we read, and makes sense. That tells a right guess at a layer
    /// or at a standard from a wrong one.
    pub(crate) fn is_convincing(&self) -> bool {
        !self.is_damaged()
            && match &self.body {
                Body::None => {
                    self.kind.protocol == "ANSI TCAP"
                        || self.kind.tone == Tone::Control && self.kind.name != "management"
                }
                Body::Isup(message) => message.name().is_some(),
                _ => true,
            }
    }
}
