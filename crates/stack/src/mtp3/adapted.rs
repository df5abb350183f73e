//! Linksets whose far end runs no level 3, as over M3UA (RFC 4666 §1.3.2 and §1.4.3).
//!
//! Such a link is available for as long as its adaptation layer can carry traffic. It has no test, no changeover or
//! changeback messages, no inhibiting and no part in a restart. That layer says for itself which destinations are in
//! reach, and whoever joins it to level 3 translates the few messages that remain.

use ss7lab_wire::mtp3::{LONGEST_PAYLOAD, Message, PointCode};

use super::{Failure, Link, LinkId, Point, Reason};
use crate::explain::{Decision, Explanation, Names, say};

/// A decision of level 3 about an adapted link, in M3UA's terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AdaptedReason {
    Opening {
        link: LinkId,
    },
    Usable {
        link: LinkId,
    },
    Unusable {
        link: LinkId,
        deactivated: bool,
    },
    Diverted {
        link: LinkId,
    },
    /// By a DUNA or a DAVA.
    Told {
        gateway: PointCode,
        destination: PointCode,
        unavailable: bool,
    },
    Announcing {
        peer: PointCode,
        destination: PointCode,
        unavailable: bool,
    },
    Auditing {
        gateway: PointCode,
        destination: PointCode,
    },
    Unreachable {
        asker: PointCode,
        destination: PointCode,
    },
    TooLong {
        link: LinkId,
        octets: usize,
    },
}

impl Point {
    /// Makes the linkset to `adjacent` an adapted one. It is for a point that has had no input yet.
    ///
    /// No gateway stands between peers. So an STP tells one that `is_peer` of routes by TFP and TFA, and asks it
    /// nothing.
    pub fn adapt(&mut self, adjacent: PointCode, is_peer: bool) {
        let Some(linkset) = self.linksets.get_mut(&adjacent) else { return };
        (linkset.adapted, linkset.is_peer, linkset.leads_to_stp) = (true, is_peer, false);
        for &link in &linkset.links {
            self.links[link].adapted = true;
        }
    }

    /// Whether an adapted linkset leads there.
    pub fn is_adapted(&self, adjacent: PointCode) -> bool {
        self.linksets.get(&adjacent).is_some_and(|linkset| linkset.adapted)
    }

    /// What to tell in place of a reason whose own sentence speaks of procedures that an adapted link does not have.
    pub fn adapted_reason(&self, reason: Reason) -> Option<AdaptedReason> {
        let of = |link: LinkId| self.links.get(&link).map(|link| link.adjacent);
        let (adjacent, adapted) = match reason {
            Reason::Aligning { link, .. } => (of(link)?, AdaptedReason::Opening { link }),
            Reason::LinkAvailable { link } => (of(link)?, AdaptedReason::Usable { link }),
            Reason::LinkDown { link, failure } => {
                (of(link)?, AdaptedReason::Unusable { link, deactivated: !matches!(failure, Failure::Level2(_)) })
            }
            Reason::ChangeoverDone { link, .. } => (of(link)?, AdaptedReason::Diverted { link }),
            Reason::RouteStatus { adjacent, destination, prohibited, .. } => {
                (adjacent, AdaptedReason::Told { gateway: adjacent, destination, unavailable: prohibited })
            }
            Reason::TestingRoute { adjacent, destination } => {
                (adjacent, AdaptedReason::Auditing { gateway: adjacent, destination })
            }
            Reason::ProhibitedInAnswer { adjacent, destination } => {
                (adjacent, AdaptedReason::Unreachable { asker: adjacent, destination })
            }
            Reason::Announced { adjacent, destination, prohibited, .. } => {
                (adjacent, AdaptedReason::Announcing { peer: adjacent, destination, unavailable: prohibited })
            }
            _ => return None,
        };
        self.is_adapted(adjacent).then_some(adapted)
    }

    /// M3UA carries longer messages than a signalling link does (RFC 4666 §1.3.2.1). One that would go on by such a
    /// link must be discarded, and not given to level 3.
    pub fn why_too_long(&self, message: &Message) -> Option<AdaptedReason> {
        let octets = Some(message.payload.len()).filter(|&octets| octets > LONGEST_PAYLOAD)?;
        let link = self.link_for(message.label.dpc, message.label.sls).filter(|&link| !self.links[link].adapted)?;
        Some(AdaptedReason::TooLong { link, octets })
    }

    /// The adjacent points that run level 3 with this one.
    pub(super) fn mtp_neighbours(&self) -> Vec<PointCode> {
        self.linksets.iter().filter(|(_, linkset)| !linkset.adapted).map(|(&adjacent, _)| adjacent).collect()
    }

    /// The links to them.
    pub(super) fn mtp_links(&self) -> impl Iterator<Item = &Link> {
        self.links.values().filter(|link| !link.adapted)
    }
}

impl Decision for AdaptedReason {
    fn layer(&self) -> u8 {
        3
    }

    fn explain(&self, names: &dyn Names) -> Explanation {
        let me = names.me();
        match *self {
            Self::Opening { link } => {
                say!("RFC 4666 §4.3.1", "{me} waits for M3UA to make link {} ready for traffic.", names.link(link))
            }
            Self::Usable { link } => say!(
                "RFC 4666 §4.3.4.3",
                "An ASP is active for link {}, so {me} may give it traffic. M3UA has no link test and no restart.",
                names.link(link)
            )
            .row(format!("{} available", names.link(link))),
            Self::Unusable { link, deactivated } => say!(
                "RFC 4666 §4.3.1",
                "{me} can give link {} no more traffic: {}.",
                names.link(link),
                if deactivated { "an operator has deactivated it" } else { "no ASP is active for it" }
            )
            .row(format!("{} unavailable", names.link(link))),
            Self::Diverted { link } => say!(
                "RFC 4666 §1.3.2.5",
                "M3UA has no changeover messages, so {me} at once moves the traffic of link {} to any other way \
                 that it has. What was in flight may be lost.",
                names.link(link)
            ),
            Self::Told { gateway, destination, unavailable } => say!(
                "RFC 4666 §4.5.2",
                "{} has said that it {} reach {}, and {me} marks that route as level 3 would after a {}.",
                names.point(gateway),
                if unavailable { "cannot" } else { "can" },
                names.point(destination),
                if unavailable { "TFP" } else { "TFA" }
            ),
            Self::Announcing { peer, destination, unavailable } => say!(
                "RFC 4666 §1.4.3.2",
                "{me} tells {} that it {} send this way for {}, by {}.",
                names.point(peer),
                if unavailable { "must not" } else { "may" },
                names.point(destination),
                if unavailable { "DUNA in place of a TFP" } else { "DAVA in place of a TFA" }
            ),
            Self::Auditing { gateway, destination } => say!(
                "RFC 4666 §4.5.3",
                "{me} asks {} about {} again, as level 3 would by a route set test.",
                names.point(gateway),
                names.point(destination)
            ),
            Self::Unreachable { asker, destination } => say!(
                "RFC 4666 §3.4.1",
                "{me} cannot reach {}, so it must tell {}, which has sent a message there.",
                names.point(destination),
                names.point(asker)
            ),
            Self::TooLong { link, octets } => say!(
                "RFC 4666 §1.3.2.1",
                "{me} discards a message with {octets} octets of data, since link {} has room for {LONGEST_PAYLOAD}.",
                names.link(link)
            )
            .row("too long, discarded"),
        }
    }
}
