//! Q.704 §5: moving traffic off a link that has become unavailable.

use ss7lab_wire::Octets;
use ss7lab_wire::mtp2::Fsn;
use ss7lab_wire::mtp3::{FSN, Kind, Management, Message, service};

use super::SequenceNumber::{self, Basic, Extended};
use super::state::{Changeover, Hold};
use super::{ExtendedStep, Failure, LinkId, Reason, SELECTIONS, Timer, Work};

impl Work<'_> {
    /// Stops the traffic on a link. `Work::update` must follow, and then [`Self::order_changeover`].
    pub(super) fn stop_traffic(&mut self, link: LinkId) {
        for flow in self.flows(|on, _| on == Some(link)) {
            self.hold(flow, Some(Hold::Changeover));
        }
        self.cancel_changebacks_over(link);
        self.stop(Timer::T1(link));
        self.links[link].changeover = Some(Changeover::Timed);
    }

    /// §5.4 where the link has failed and its far end can be asked what arrived; §5.6.2 where not.
    pub(super) fn order_changeover(&mut self, link: LinkId) {
        if self.links[link].adapted {
            return self.complete_changeover(link, None);
        }
        if self.links[link].is_in_service() || !self.destinations[self.links[link].adjacent].reachable {
            self.because(Reason::ChangeoverTimed { link, failed: !self.links[link].is_in_service() });
            return self.start(Timer::T1(link));
        }
        let accepted = self.links[link].accepted;
        self.links[link].changeover = Some(Changeover::Ordered);
        self.because(match accepted {
            Some(Extended(accepted)) => Reason::Extended(ExtendedStep::Ordered { link, accepted }),
            _ => Reason::ChangeoverOrdered { link, accepted: accepted.and_then(SequenceNumber::basic) },
        });
        self.send_about(link, &numbered(accepted, Kind::Coo, Kind::Eco), None);
        self.start(Timer::T2(link));
    }

    /// §3.2.2: an order fails a link that has traffic to move. §5.7.5: for any other it only draws an ECA.
    pub(super) fn handle_changeover_order(&mut self, link: LinkId, order: &Management) {
        let far_end_accepted = self.number_in(order, link);
        let ordered = &self.links[link];
        let withholds = match order.kind {
            Kind::Eco => self.config.eca_for_eco && ordered.is_in_service(),
            // A point that sends a COO about such a link may know nothing of XCA.
            _ => far_end_accepted.is_none(),
        };
        if ordered.is_available() || ordered.is_in_service() && ordered.is_changing_over() {
            self.take_down(&[link], Failure::Ordered);
        }
        let under_way = self.links[link].is_changing_over();
        let accepted = self.links[link].accepted.filter(|_| !withholds);
        self.because(match accepted {
            Some(Extended(accepted)) => Reason::Extended(ExtendedStep::Answered { link, accepted, under_way }),
            _ => Reason::ChangeoverAnswered { link, accepted: accepted.and_then(SequenceNumber::basic), under_way },
        });
        self.send_about(link, &numbered(accepted, Kind::Coa, Kind::Eca), None);
        if under_way {
            self.complete_changeover(link, far_end_accepted);
        }
    }

    pub(super) fn handle_changeover_acknowledgement(&mut self, link: LinkId, acknowledgement: &Management) {
        if self.links[link].changeover == Some(Changeover::Ordered) {
            let far_end_accepted = self.number_in(acknowledgement, link);
            self.complete_changeover(link, far_end_accepted);
        } else if acknowledgement.format().is_extended() {
            self.because(Reason::Extended(ExtendedStep::Unasked { link }));
        } else {
            self.because(Reason::Unasked { kind: acknowledgement.kind, link });
        }
    }

    /// Whether a link counts in 24 bits, and so changes over by XCO and XCA.
    pub(super) fn is_extended(&self, link: LinkId) -> bool {
        matches!(self.level2.last_accepted(link), Some(Extended(_)))
    }

    /// What a changeover message says was last accepted, if that is a number of the link's own width.
    fn number_in(&mut self, message: &Management, link: LinkId) -> Option<SequenceNumber> {
        let number = message.get(FSN)?;
        if message.format().is_extended() {
            Some(Extended(number as u32))
        } else if self.is_extended(link) {
            self.because(Reason::Extended(ExtendedStep::TooNarrow { link, kind: message.kind }));
            None
        } else {
            Some(Basic(Fsn::new(number)))
        }
    }

    pub(super) fn handle_changeover_expiry(&mut self, link: LinkId) {
        if self.links[link].changeover == Some(Changeover::Ordered) {
            self.because(Reason::ChangeoverUnanswered { link });
        }
        self.complete_changeover(link, None);
    }

    /// §5.5: takes back what the far end did not get, and sends it ahead of what has been kept back.
    pub(super) fn complete_changeover(&mut self, link: LinkId, far_end_accepted: Option<SequenceNumber>) {
        self.stop(Timer::T1(link));
        self.stop(Timer::T2(link));
        (self.links[link].changeover, self.links[link].accepted) = (None, None);

        // A link that still works delivers what it has by itself.
        let works = self.links[link].works();
        let retrieved = if works { Default::default() } else { self.level2.retrieve_after(link, far_end_accepted) };
        match far_end_accepted.filter(|_| retrieved.unaccepted.is_none()) {
            Some(Basic(fsn)) => self.because(Reason::UnreasonableFsn { link, fsn }),
            Some(Extended(fsn)) => self.because(Reason::Extended(ExtendedStep::Unreasonable { link, fsn })),
            None => {}
        }
        let resent = retrieved.unaccepted.as_ref().map(|messages| messages.len() as u64);
        let messages: Vec<_> = retrieved.unaccepted.into_iter().flatten().chain(retrieved.never_sent).collect();
        let flows = self.flows(|on, hold| on == Some(link) && hold == Some(Hold::Changeover));
        self.because(Reason::ChangeoverDone { link, resent, has_traffic: !flows.is_empty() });
        self.put_back(link, &messages);
        flows.into_iter().for_each(|flow| self.release(flow));
        self.restore_later(link);
    }

    fn put_back(&mut self, link: LinkId, messages: &[Octets]) {
        let messages = messages.iter().filter_map(|octets| Message::parse(octets));
        let (own, others): (Vec<_>, Vec<_>) =
            messages.partition(|it| it.label.opc == self.code && it.si <= service::LINK_TEST);
        for message in own {
            // A link test and a changeback declaration mean something on this link only.
            if let Some(Ok(management)) = message.management()
                && !matches!(management.kind, Kind::Sltm | Kind::Slta | Kind::Cbd)
            {
                self.send(message.label.dpc, message.label.sls, &management);
            }
        }
        for message in others.into_iter().rev() {
            let destination = self.destinations.get_mut(&message.label.dpc);
            let flow = destination.map(|it| &mut it.flows[usize::from(message.label.sls) % SELECTIONS]);
            // Where later messages have gone another way already, these would arrive out of order.
            match flow.filter(|flow| flow.link == Some(link) && flow.hold == Some(Hold::Changeover)) {
                Some(flow) => flow.buffer.push_front(message),
                None => self.discard(super::Discard::Overtaken { dpc: message.label.dpc }),
            }
        }
    }
}

/// The message that gives an FSN or, when there is none to give, its emergency form.
fn numbered(accepted: Option<SequenceNumber>, normal: Kind, emergency: Kind) -> Management {
    match accepted {
        Some(Basic(fsn)) => Management::new(normal).with(FSN, fsn.get()),
        Some(Extended(number)) => Management::of_format(normal.extended_format()).with(FSN, number.into()),
        None => Management::new(emergency),
    }
}
