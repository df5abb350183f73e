//! Q.704 §11 and §13.6: congestion, and user parts that are unavailable.

use ss7lab_wire::mtp3::{Kind, Management, Message, PointCode, USER, service};

use super::{Discard, LinkId, Point, Primitive, Reason, Status, Work};

impl Point {
    /// Q.704 §3.8: congestion begins at one threshold and ends at a lower one, so that it does not come and go with
    /// each message. `backlog` is what the link has waiting now.
    pub fn is_congested(&self, link: LinkId, backlog: usize) -> bool {
        let was = self.links.get(&link).is_some_and(|link| link.congested.is_some());
        backlog as u64 >= self.config.congestion_onset || was && backlog as u64 > self.config.congestion_abatement
    }
}

impl Work<'_> {
    /// Hands a routed message to level 2, and warns its sender if the link is congested.
    pub(super) fn transmit(&mut self, link: LinkId, message: Message) {
        let (backlog, label) = (self.level2.backlog(link), message.label);
        let congested = self.is_congested(link, backlog);
        if congested != self.links[link].congested.is_some() {
            self.links[link].congested = congested.then_some(0);
            self.because(Reason::Congestion { link, congested });
        }
        if let Some(count) = self.links[link].congested.filter(|_| message.si > service::LINK_TEST) {
            self.links[link].congested = Some(count + 1);
            if count.is_multiple_of(self.config.congestion_warning.max(1)) {
                self.warn(label.opc, label.dpc);
            }
        }
        if backlog as u64 >= self.config.queue_limit {
            self.discard(Discard::QueueFull { link: Some(link), dpc: label.dpc });
        } else {
            self.level2.transmit(link, message);
        }
    }

    fn warn(&mut self, origin: PointCode, destination: PointCode) {
        if origin == self.code {
            self.tell_users(Primitive::Status(destination, Status::Congested));
        } else {
            self.because(Reason::Controlling { origin, destination });
            self.send(origin, 0, &Management::about(Kind::Tfc, destination));
        }
    }

    pub(super) fn handle_transfer_controlled(&mut self, destination: PointCode) {
        self.because(Reason::Controlled { destination });
        self.tell_users(Primitive::Status(destination, Status::Congested));
    }

    /// §11.2.7
    pub(super) fn refuse_for_user(&mut self, message: &Message) {
        self.discard(Discard::UserUnavailable { si: message.si, opc: message.label.opc });
        if message.label.opc != self.code {
            self.send(message.label.opc, 0, &Management::about(Kind::Upu, self.code).with(USER, message.si.into()));
        }
    }

    pub(super) fn handle_user_unavailable(
        &mut self,
        destination: PointCode,
        message: &Management,
    ) -> Result<(), Discard> {
        let si = message.get(USER).unwrap_or_default() as u8;
        if !self.users.contains_key(&si) {
            return Err(Discard::NoSuchUser { si });
        }
        self.because(Reason::FarUserUnavailable { destination, si });
        self.tell_users(Primitive::Status(destination, Status::UserUnavailable(si)));
        Ok(())
    }
}
