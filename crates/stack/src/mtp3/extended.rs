//! RFC 4165 §4.2.3: the reasons of a changeover by XCO and XCA, for a link that counts in 24 bits.

use ss7lab_wire::mtp2::Fsn;
use ss7lab_wire::mtp3::Kind;

use super::{LinkId, Reason};
use crate::explain::{Explanation, Names, say};

const CLAUSE: &str = "RFC 4165 §4.2.3";

/// A decision in an extended changeover. The procedure is that of Q.704 §5, with wider numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ExtendedStep {
    /// An XCO is sent.
    Ordered { link: LinkId, accepted: u32 },
    /// An XCA is sent.
    Answered { link: LinkId, accepted: u32, under_way: bool },
    /// An XCA has come that nothing was waiting for.
    Unasked { link: LinkId },
    /// The far end's number is of no message that this end still holds, nor the one before those.
    Unreasonable { link: LinkId, fsn: u32 },
    /// A COO or a COA has come, whose 7 bits are of no use.
    TooNarrow { link: LinkId, kind: Kind },
}

impl Reason {
    /// The same decision as a link with 7-bit numbers would have it, for whoever cares about neither number nor form.
    pub fn in_basic_form(self) -> Self {
        let Self::Extended(step) = self else { return self };
        let low = |number: u32| Fsn::new(u64::from(number) % 128);
        match step {
            ExtendedStep::Ordered { link, accepted } => Self::ChangeoverOrdered { link, accepted: Some(low(accepted)) },
            ExtendedStep::Answered { link, accepted, under_way } => {
                Self::ChangeoverAnswered { link, accepted: Some(low(accepted)), under_way }
            }
            ExtendedStep::Unasked { link } => Self::Unasked { kind: Kind::Coa, link },
            ExtendedStep::Unreasonable { link, fsn } => Self::UnreasonableFsn { link, fsn: low(fsn) },
            ExtendedStep::TooNarrow { .. } => self,
        }
    }
}

impl ExtendedStep {
    pub(super) fn explain(self, names: &dyn Names) -> Explanation {
        let me = names.me();
        match self {
            Self::Ordered { link, accepted } => say!(
                CLAUSE,
                "{me} holds back the traffic of link {}, and tells the far end by another link that MSU {accepted} was \
                 the last it accepted. That link counts in 24 bits, so the order is an XCO. It gives the answer T2.",
                names.link(link)
            ),
            Self::Answered { link, accepted, .. } => say!(
                CLAUSE,
                "{me} answers that MSU {accepted} was the last it accepted on link {}. That link counts in 24 bits, so \
                 the answer is an XCA.",
                names.link(link)
            ),
            Self::Unasked { link } => {
                say!("Q.704 §5.7", "{me} is waiting for no XCA about link {}, and ignores it.", names.link(link))
            }
            Self::Unreasonable { link, fsn } => say!(
                "Q.704 §5.7",
                "The far end claims to have accepted MSU {fsn} on link {}, which cannot be so. {me} resends nothing, \
                 and tells management.",
                names.link(link)
            )
            .row("unreasonable FSN"),
            Self::TooNarrow { link, kind } => say!(
                CLAUSE,
                "Link {} counts in 24 bits, and a {kind} has room for 7. {me} cannot tell which MSU is meant, and \
                 takes the message for its emergency form.",
                names.link(link)
            )
            .row(format!("{kind} in place of {}", kind.extended_format().name)),
        }
    }
}
