//! What a scripted point's M2PA can be made to do wrong, so that the far end fails the link.

use std::any::Any;

use ss7lab_wire::sigtran::m2pa::{Body, Fsn, Kind, Message};
use ss7lab_wire::time::Time;

use super::M2paLink;
use crate::network::Network;
use crate::network::carrier::Log;

/// Half of all the numbers, so that the BSN is of no message that is outstanding.
const FAR_AHEAD: usize = 1 << 23;

/// It lasts until the link fails.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Misconduct {
    /// Sends this status, once.
    Status(Kind),
    AbnormalBsn,
    /// Goes on sending the BSN that it has when this begins.
    NoAcknowledgement,
}

impl Misconduct {
    /// The BSN that it sends, where `own` is the true one and `first` was when the misconduct began.
    fn bsn(self, own: Fsn, first: Fsn) -> Fsn {
        match self {
            Self::Status(_) => own,
            Self::AbnormalBsn => own.plus(FAR_AHEAD),
            Self::NoAcknowledgement => first,
        }
    }
}

impl Network {
    /// `None` ends the misconduct. It does nothing to a link of another kind.
    pub(crate) fn misbehave_in_m2pa(&mut self, link: usize, side: usize, misconduct: Option<Misconduct>) {
        self.work(link, |it, now, log| {
            (it as &mut dyn Any).downcast_mut::<M2paLink>()?.misbehave(side, misconduct, now, log)
        });
    }
}

impl M2paLink {
    /// An idle link sends nothing, so what a line of bits would repeat is sent at once.
    fn misbehave(&mut self, side: usize, misconduct: Option<Misconduct>, now: Time, log: &mut Log) -> Option<()> {
        let terminal = self.sides[side].station.as_ref()?.terminal();
        let (bsn, fsn) = (terminal.bsn(), terminal.fsn());
        self.sides[side].misconduct = misconduct.filter(|_| terminal.state().is_proved()).map(|it| (it, bsn));
        let kinds = match self.sides[side].misconduct?.0 {
            Misconduct::Status(kind) => vec![kind],
            // One alone is forgiven.
            Misconduct::AbnormalBsn => vec![Kind::Acknowledgement; 2],
            Misconduct::NoAcknowledgement => Vec::new(),
        };
        for kind in kinds {
            self.post(side, kind.stream(), &Message { bsn, fsn, body: Body::of(kind) }, None, now, log);
        }
        Some(())
    }

    /// The message as the end at `side` sends it.
    pub(super) fn spoilt(&mut self, side: usize, message: &Message) -> Message {
        let near = &mut self.sides[side];
        near.misconduct.take_if(|_| near.station.as_ref().is_none_or(|it| !it.terminal().state().is_proved()));
        let bsn = near.misconduct.map_or(message.bsn, |(misconduct, first)| misconduct.bsn(message.bsn, first));
        Message { bsn, ..message.clone() }
    }
}
