//! What level 3 needs of a signalling link, whatever carries it.

use ss7lab_wire::mtp2::Fsn;
use ss7lab_wire::mtp3::Message;

use super::LinkId;
use crate::mtp2::{Order, Retrieved};

/// The number that a link gave a message, by which changeover finds what to send again (Q.704 §5.4).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SequenceNumber {
    /// The 7 bits of Q.703, which a COO or a COA can carry.
    Basic(Fsn),
    /// Up to 24 bits, as M2PA counts. It takes an XCO or an XCA to carry it.
    Extended(u32),
}

impl SequenceNumber {
    /// `None` for an extended number, however small: the far end would read it modulo 128.
    pub fn basic(self) -> Option<Fsn> {
        match self {
            Self::Basic(fsn) => Some(fsn),
            Self::Extended(_) => None,
        }
    }

    /// The number itself, of either width.
    pub fn get(self) -> u64 {
        match self {
            Self::Basic(fsn) => fsn.get(),
            Self::Extended(number) => number.into(),
        }
    }

    /// The number of the same width that is `count` later, or earlier if that is negative, going round.
    pub fn offset(self, count: i64) -> Self {
        let number = self.get().wrapping_add_signed(count);
        match self {
            Self::Basic(_) => Self::Basic(Fsn::new(number % 128)),
            Self::Extended(_) => Self::Extended(number as u32 & 0xff_ffff),
        }
    }
}

/// The links of one point, as its level 3 drives them. What they answer later comes back through
/// [`Work::handle_indication`](super::Work::handle_indication).
///
/// Level 3 calls only [`Self::last_accepted`] and [`Self::retrieve_after`] for changeover. Links that
/// number as Q.703 does may implement [`Self::accepted`] and [`Self::retrieve`] instead.
pub trait Links {
    /// Any order but to transmit.
    fn order(&mut self, link: LinkId, order: Order);

    /// Queues a message behind those that wait.
    fn transmit(&mut self, link: LinkId, message: Message);

    /// The messages that wait to be sent, by which congestion is judged (Q.704 §3.8).
    fn backlog(&self, link: LinkId) -> usize;

    /// The number of the last message accepted, if the terminal can tell. A link that counts in 24 bits gives such
    /// a number in every state, since that is how level 3 knows to change it over with XCO and XCA.
    fn last_accepted(&self, link: LinkId) -> Option<SequenceNumber> {
        self.accepted(link).map(SequenceNumber::Basic)
    }

    /// Empties a failed link's buffers. `accepted` is the last message that the far end says it has.
    fn retrieve_after(&mut self, link: LinkId, accepted: Option<SequenceNumber>) -> Retrieved {
        self.retrieve(link, accepted.and_then(SequenceNumber::basic))
    }

    /// [`Self::last_accepted`] in 7 bits. By default the terminal cannot tell.
    fn accepted(&self, _link: LinkId) -> Option<Fsn> {
        None
    }

    /// [`Self::retrieve_after`] in 7 bits. By default nothing can be taken back.
    fn retrieve(&mut self, _link: LinkId, _accepted: Option<Fsn>) -> Retrieved {
        Retrieved::default()
    }
}
