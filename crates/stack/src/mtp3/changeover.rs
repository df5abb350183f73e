//! Q.704 §5: moving traffic off a link that has become unavailable.

use ss7lab_wire::Octets;
use ss7lab_wire::mtp2::Fsn;
use ss7lab_wire::mtp3::{FSN, Kind, Management, Message, service};

use super::state::{Changeover, Hold};
use super::{Failure, LinkId, Reason, SELECTIONS, SequenceNumber, Timer, Work};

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
        if self.links[link].is_in_service() || !self.destinations[self.links[link].adjacent].reachable {
            self.because(Reason::ChangeoverTimed { link, failed: !self.links[link].is_in_service() });
            return self.start(Timer::T1(link));
        }
        let accepted = self.links[link].accepted.and_then(SequenceNumber::basic);
        self.links[link].changeover = Some(Changeover::Ordered);
        self.because(Reason::ChangeoverOrdered { link, accepted });
        self.send_about(link, &numbered(accepted, Kind::Coo, Kind::Eco), None);
        self.start(Timer::T2(link));
    }

    /// §3.2.2: an order fails a link that has traffic to move. §5.7.5: for any other it only draws an ECA.
    pub(super) fn handle_changeover_order(&mut self, link: LinkId, order: &Management) {
        let ordered = &self.links[link];
        let withholds = order.kind == Kind::Eco && self.config.eca_for_eco && ordered.is_in_service();
        if ordered.is_available() || ordered.is_in_service() && ordered.is_changing_over() {
            self.take_down(&[link], Failure::Ordered);
        }
        let under_way = self.links[link].is_changing_over();
        let accepted = self.links[link].accepted.and_then(SequenceNumber::basic).filter(|_| !withholds);
        self.because(Reason::ChangeoverAnswered { link, accepted, under_way });
        self.send_about(link, &numbered(accepted, Kind::Coa, Kind::Eca), None);
        if under_way {
            self.complete_changeover(link, order.get(FSN).map(Fsn::new));
        }
    }

    pub(super) fn handle_changeover_acknowledgement(&mut self, link: LinkId, acknowledgement: &Management) {
        if self.links[link].changeover == Some(Changeover::Ordered) {
            self.complete_changeover(link, acknowledgement.get(FSN).map(Fsn::new));
        } else {
            self.because(Reason::Unasked { kind: acknowledgement.kind, link });
        }
    }

    pub(super) fn handle_changeover_expiry(&mut self, link: LinkId) {
        if self.links[link].changeover == Some(Changeover::Ordered) {
            self.because(Reason::ChangeoverUnanswered { link });
        }
        self.complete_changeover(link, None);
    }

    /// §5.5: takes back what the far end did not get, and sends it ahead of what has been kept back.
    pub(super) fn complete_changeover(&mut self, link: LinkId, far_end_accepted: Option<Fsn>) {
        self.stop(Timer::T1(link));
        self.stop(Timer::T2(link));
        (self.links[link].changeover, self.links[link].accepted) = (None, None);

        // A link that still works delivers what it has by itself.
        let works = self.links[link].works();
        let after = far_end_accepted.map(SequenceNumber::Basic);
        let retrieved = if works { Default::default() } else { self.level2.retrieve_after(link, after) };
        if let (Some(fsn), None) = (far_end_accepted, &retrieved.unaccepted) {
            self.because(Reason::UnreasonableFsn { link, fsn });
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
fn numbered(accepted: Option<Fsn>, normal: Kind, emergency: Kind) -> Management {
    accepted.map_or(Management::new(emergency), |fsn| Management::new(normal).with(FSN, fsn.get()))
}
