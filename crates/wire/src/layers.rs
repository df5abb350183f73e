//! Decodes a message from any layer up, handing each payload to the layer above.

use crate::field::{Content, Dissection, Dissector, Layout};
use crate::mtp2::SignalUnit;
use crate::mtp3::{Message, Routed, Standard, WideMessage, service};
use crate::sigtran::Adaptation;
use crate::{hdlc, isup, mtp2, mtp3, omap, sccp, tcap, tup};

/// Where some octets begin.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layer {
    /// A signal unit, with or without its FCS.
    Mtp2,
    /// An SIO and a SIF.
    Mtp3,
    Sccp,
    Tcap,
}

impl Layer {
    pub const ALL: [Self; 4] = [Self::Mtp2, Self::Mtp3, Self::Sccp, Self::Tcap];

    /// Decodes this layer and all above it, under ITU's standard.
    pub fn dissect(self, octets: &[u8]) -> Dissection {
        Dissector::new(octets).run(|walk| match self {
            Self::Mtp2 => walk.unit(Standard::Itu, has_fcs(octets)),
            Self::Mtp3 => walk.msu(Standard::Itu),
            Self::Sccp => walk.sccp(Standard::Itu),
            Self::Tcap => walk.tcap(),
        })
    }
}

/// Each of these takes all the octets for one message, and goes on up through the layers within it.
impl Dissector<'_> {
    /// A signal unit, whose last two octets are its FCS if `has_fcs`.
    pub fn unit(&mut self, standard: Standard, has_fcs: bool) {
        mtp2::walk_unit(self, has_fcs, |walk| walk.msu(standard));
    }

    /// The data of one SCTP chunk. `standard` is that of the label and the addresses within.
    pub fn sigtran(&mut self, standard: Standard, adaptation: Adaptation) {
        adaptation.walk(self, standard, |walk, message| walk.user_part(standard, message));
    }

    /// An SIO and a SIF.
    pub fn msu(&mut self, standard: Standard) {
        mtp3::walk_msu(self, standard, |walk, message| walk.user_part(standard, message));
    }

    fn user_part(&mut self, standard: Standard, message: WideMessage<'_>) {
        match (message.si, standard) {
            (service::SCCP, _) => self.sccp(standard),
            (service::ISUP, _) => isup::walk_message(self, standard),
            (service::TUP, Standard::Itu) => tup::walk_message(self, message.label.sls),
            (si, Standard::Itu) | (si @ service::TESTING, _) => mtp3::walk_own(self, si),
            (si, _) => {
                let management = standard.foreign_management(message).map(|kind| kind.format().name);
                self.undecoded(management.or(service::name(si)).unwrap_or("Data"));
            }
        }
    }

    /// What follows the routing label. The data is decoded if it begins as TCAP does.
    pub fn sccp(&mut self, standard: Standard) {
        sccp::walk_message(self, standard, |walk| tcap::is_tcap(walk.rest()).then(|| walk.tcap()).is_some());
    }

    /// With the names of OMAP's fields where they fit, unless the walk is terse. ANSI's TCAP is only named.
    pub fn tcap(&mut self) {
        let octets = self.rest();
        if tcap::is_ansi(octets) {
            self.undecoded("ANSI TCAP");
        } else if self.is_terse() {
            tcap::walk_keyed(self);
        } else {
            let mut found = tcap::dissect(octets);
            omap::annotate(octets, &mut found.fields);
            self.adopt(found);
        }
    }

    /// Octets that are named, and no more.
    pub fn undecoded(&mut self, label: &'static str) {
        let layout = Layout::new("", label, "", 0, "The lab does not decode this, and shows its octets.");
        self.octets(&layout, self.rest().len());
    }
}

/// What follows a routing label.
pub fn payload(message: &Message) -> Dissection {
    Dissector::new(&message.payload).run(|walk| walk.user_part(Standard::Itu, message.into()))
}

/// What follows a routing label of any standard.
pub fn user_part(standard: Standard, routed: Routed<'_>) -> Dissection {
    Dissector::new(routed.payload).run(|walk| walk.user_part(standard, routed.into()))
}

/// As [`Standard::foreign_management`].
#[doc(hidden)]
pub fn foreign_management(standard: Standard, routed: Routed<'_>) -> Option<mtp3::Kind> {
    standard.foreign_management(routed.into())
}

/// What follows the routing label of an SCCP message, with any TCAP within it.
pub fn sccp_message(standard: Standard, octets: &[u8]) -> Dissection {
    Dissector::new(octets).run(|walk| walk.sccp(standard))
}

/// The data of a unitdata message, as [`Dissector::tcap`] finds it.
pub fn tcap_message(octets: &[u8]) -> Dissection {
    Layer::Tcap.dissect(octets)
}

/// Octets that are named, and no more.
pub fn undecoded(label: &'static str, octets: &[u8]) -> Dissection {
    Dissector::new(octets).run(|walk| walk.undecoded(label))
}

/// A unit has an FCS if its last two octets check, or if the length indicator leaves just two over.
pub fn has_fcs(octets: &[u8]) -> bool {
    let fits = |unit: &[u8]| SignalUnit::parse(unit).is_ok();
    let without = octets.len().checked_sub(hdlc::FCS_OCTETS).map(|length| &octets[..length]);
    without.is_some_and(|unit| match (fits(unit), fits(octets)) {
        (true, false) => true,
        (false, true) => false,
        _ => hdlc::check_fcs(octets).is_some(),
    })
}

impl Dissection {
    /// What each key holds, with a key that comes again given all its values in order.
    pub fn by_key(&self) -> Vec<(&'static str, Vec<&Content>)> {
        let mut all: Vec<(_, Vec<_>)> = Vec::new();
        for field in self.walk().into_iter().filter(|field| !field.key.is_empty()) {
            match all.iter_mut().find(|(key, _)| *key == field.key) {
                Some((_, values)) => values.push(&field.content),
                None => all.push((field.key, vec![&field.content])),
            }
        }
        all
    }
}
