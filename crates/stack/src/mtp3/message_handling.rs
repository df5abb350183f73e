//! Q.704 §2: discrimination, distribution and routing.

use ss7lab_wire::mtp3::{EXTENDED_FORMATS, Format, Kind, Label, Management, ManagementError, Message, PointCode};
use ss7lab_wire::mtp3::{SPARE, service};

use super::{Discard, Edition, LinkId, ManagementLink, Primitive, Reason, SELECTIONS, TestFault, Work};

impl Work<'_> {
    /// §2.4: is the message for this point?
    pub(super) fn discriminate(&mut self, link: LinkId, octets: &[u8]) {
        let Some(message) = Message::parse(octets) else { return self.discard(Discard::NoLabel) };
        let (dpc, ours) = (message.label.dpc, self.config.network_indicator as u8);
        if message.si == service::LINK_TEST && (message.ni != ours || dpc != self.code) {
            let fault = if message.ni != ours {
                TestFault::Network { theirs: message.ni, ours }
            } else {
                TestFault::Destination { theirs: dpc, ours: self.code }
            };
            self.links[link].mismatch = Some(fault);
            self.discard(Discard::WrongTest { link, fault });
        } else if message.ni != ours {
            self.discard(Discard::OtherNetwork { theirs: message.ni, ours });
        } else if self.is_refused_in_restart(&message) {
            self.discard(Discard::Restarting);
        } else if dpc == self.code {
            self.distribute(link, message);
        } else if !self.config.stp {
            self.discard(Discard::NotForUs { dpc });
        } else {
            if !self.is_accessible(dpc) {
                self.answer_with_prohibition(link, dpc);
            }
            self.route(message);
        }
    }

    fn distribute(&mut self, link: LinkId, message: Message) {
        if let Some(heading) = self.misplaced_extended_heading(&message) {
            return self.discard(Discard::Malformed(ManagementError::UnknownHeading(heading)));
        }
        let handled = match message.management() {
            None => return self.deliver(message),
            Some(Err(error)) => Err(Discard::Malformed(error)),
            Some(Ok(management)) => self.handle_management(link, message.label, &management),
        };
        if let Err(why) = handled {
            self.discard(why);
        }
    }

    /// The headings of XCO and XCA mean something only from a point whose linkset counts in 24 bits.
    fn misplaced_extended_heading(&self, message: &Message) -> Option<u8> {
        let is_of_message =
            |it: &&Format| (message.si, message.payload.first()) == (service::MANAGEMENT, Some(&it.heading));
        let format = EXTENDED_FORMATS.iter().find(is_of_message)?;
        let mut links = self.linksets.get(&message.label.opc).into_iter().flat_map(|linkset| &linkset.links);
        (!links.any(|&link| self.is_extended(link))).then_some(format.heading)
    }

    pub(super) fn deliver(&mut self, message: Message) {
        match self.users.get(&message.si) {
            Some(true) => self.tell_users(Primitive::Transfer(message)),
            Some(false) => self.refuse_for_user(&message),
            None => self.discard(Discard::NoSuchUser { si: message.si }),
        }
    }

    fn handle_management(&mut self, arrived_on: LinkId, label: Label, message: &Management) -> Result<(), Discard> {
        let (kind, Label { opc, sls, .. }) = (message.kind, label);
        if matches!(kind, Kind::Sltm | Kind::Slta) {
            return self.handle_link_test(arrived_on, label, message);
        }
        self.arrived_on = Some(arrived_on);
        let from_afar = matches!(kind, Kind::Tfc | Kind::Upu);
        if !(if from_afar { self.destinations.contains_key(&opc) } else { self.linksets.contains_key(&opc) }) {
            return Err(Discard::UnknownOrigin { kind, opc });
        }
        let link = || {
            let mut links = self.linksets[opc].links.iter().copied();
            links.find(|&link| self.links[link].slc == sls).ok_or(Discard::UnknownLink { kind, opc, slc: sls })
        };
        let destination = || match message.destination().unwrap_or_default() {
            _ if self.config.strict && kind != Kind::Upu && (sls != 0 || message.get(SPARE) != Some(0)) => {
                Err(Discard::SpareBits { kind })
            }
            known if self.destinations.contains_key(&known) => Ok(known),
            destination => Err(Discard::UnknownDestination { kind, destination }),
        };
        match kind {
            Kind::Coo | Kind::Eco => self.handle_changeover_order(link()?, message),
            Kind::Coa | Kind::Eca => self.handle_changeover_acknowledgement(link()?, message),
            Kind::Cbd => self.handle_changeback_declaration(link()?, arrived_on, message),
            Kind::Cba => self.handle_changeback_acknowledgement(link()?, message),
            Kind::Lin | Kind::Lun | Kind::Lia | Kind::Lua | Kind::Lid | Kind::Lfu | Kind::Llt | Kind::Lrt => {
                self.handle_inhibition(link()?, kind);
            }
            Kind::Tfp | Kind::Tfa => self.handle_route_status(opc, destination()?, kind == Kind::Tfp),
            Kind::Rst => self.handle_route_test(opc, destination()?),
            Kind::Tfc => self.handle_transfer_controlled(destination()?),
            Kind::Upu => return self.handle_user_unavailable(destination()?, message),
            Kind::Tra if self.config.edition == Edition::Y1996 => self.handle_mtp_restart_allowed(opc),
            Kind::Tra => self.handle_restart_allowed(opc),
            Kind::Rct | Kind::Tfr | Kind::Rsr | Kind::Sltm | Kind::Slta => {
                return Err(Discard::NationalOption { kind });
            }
        }
        Ok(())
    }

    /// §2.3: sends a user's message, or one in transit, in its turn among those with its SLS.
    pub(super) fn route(&mut self, message: Message) {
        let (dpc, limit) = (message.label.dpc, self.config.queue_limit as usize);
        let Some(destination) = self.destinations.get_mut(&dpc).filter(|it| !it.routes.is_empty()) else {
            return self.discard(Discard::NoRoute { opc: message.label.opc, dpc });
        };
        let flow = &mut destination.flows[usize::from(message.label.sls) % SELECTIONS];
        match (flow.link, flow.hold) {
            (None, _) => self.discard(Discard::Inaccessible { dpc }),
            (Some(link), None) => self.transmit(link, message),
            (Some(_), Some(_)) if flow.buffer.len() >= limit => self.discard(Discard::QueueFull { link: None, dpc }),
            (Some(_), Some(_)) => flow.buffer.push_back(message),
        }
    }

    /// Sends one of level 3's own messages. No diversion holds these back, since they are what ends it.
    pub(super) fn send(&mut self, dpc: PointCode, sls: u8, management: &Management) {
        match self.management_link(dpc, sls) {
            Some(link) => self.send_on(link, dpc, sls, management),
            None => self.discard(Discard::Inaccessible { dpc }),
        }
    }

    pub(super) fn send_on(&mut self, link: LinkId, dpc: PointCode, sls: u8, management: &Management) {
        let message = self.message(dpc, sls, management);
        self.level2.transmit(link, message);
    }

    /// Sends a message about a link to that link's far end. With no route there, `fallback` serves.
    pub(super) fn send_about(&mut self, link: LinkId, management: &Management, fallback: Option<LinkId>) {
        let (adjacent, slc) = (self.links[link].adjacent, self.links[link].slc);
        let by_return = self.config.management_link == ManagementLink::Arrival;
        let back = self.arrived_on.filter(|&link| by_return && self.links[link].is_available());
        match back.or_else(|| self.management_link(adjacent, slc)).or(fallback) {
            Some(carrier) => self.send_on(carrier, adjacent, slc, management),
            None => self.discard(Discard::Inaccessible { dpc: adjacent }),
        }
    }

    pub(super) fn discard(&mut self, why: Discard) {
        self.because(Reason::Discarded(why));
    }
}
