//! The exchanges as a user part: MTP's primitives, and a card's commands and messages.

use std::ops::Range;

use ss7lab_stack::exchange::{CircuitGroup, Exchange};
use ss7lab_stack::mtp3::Primitive;
use ss7lab_view::Panel;
use ss7lab_wire::mtp3::{self, PointCode};
use ss7lab_wire::time::Time;

use super::commands::{self, Command};
use super::exchanges::{Equipment, Office};
use super::{Exchanges, Handover, Signalling};
use crate::bench::{Sending, Subject, running_timer};
use crate::service::{Context, UserPart};
use crate::value::{Fields, Value};

impl<S: Signalling> Exchanges<S> {
    fn office_at(&self, point: usize) -> Result<usize, String> {
        self.mistake.clone().map_or(Ok(()), Err)?;
        self.office_of(point).ok_or_else(|| {
            let mut names = Vec::from_iter(self.offices.iter().map(|office| office.name.as_str()));
            let last = names.pop().unwrap_or_default();
            format!("only {} and {last} are telephone exchanges", names.join(", "))
        })
    }

    /// The group that a line means by naming a point.
    fn group_named(&self, cx: &Context<'_>, office: usize, far: PointCode) -> Result<usize, String> {
        let lacking = || format!("{} has no circuits to {}", self.offices[office].name, cx.setup.topology.name_of(far));
        self.group_to(office, far).ok_or_else(lacking)
    }

    fn obey(&mut self, cx: &mut Context<'_>, point: usize, command: Command<S>, given: &Fields) -> Result<(), String> {
        let office = self.office_at(point)?;
        let named = given.number(commands::TO.name).map(|far| self.group_named(cx, office, PointCode::new(far)));
        let named = named.transpose()?;
        let Office { ends, orders, reaction, .. } = &mut self.offices[office];
        match command {
            // The next `arrange` builds on this one, so it cannot wait.
            Command::Arrange => {
                let groups = named.map_or(0..ends.len(), |group| group..group + 1);
                self.arrange(cx, office, groups, given);
            }
            Command::Order(order) => {
                orders.push_back((cx.now + *reaction, named.unwrap_or(0), order));
                self.obey_due_orders(cx, office);
            }
            Command::Path(cic, broken) => self.trunks[ends[named.unwrap_or(0)].trunk].path.set_broken(cic, broken),
        }
        self.settle(cx, [office]);
        Ok(())
    }

    fn arrange(&mut self, cx: &mut Context<'_>, office: usize, groups: Range<usize>, arguments: &Fields) {
        for group in groups {
            match &mut self.offices[office].equipment {
                Equipment::Stack(stack, _) => {
                    let data = commands::arranged(stack.groups()[group].plan().data, stack.office_data(), arguments);
                    stack.arrange(data.1);
                    let order = S::arranging(&stack.groups()[group], data, arguments);
                    self.hand(cx, office, group, Handover::Staff(order));
                }
                Equipment::Script(set) => set.arrange(group, arguments),
            }
        }
    }

    fn send_scripted(&mut self, cx: &mut Context<'_>, sending: &Sending<'_>) -> Result<(), String> {
        let (office, far) = (self.office_at(sending.route.from)?, self.office_at(sending.route.to)?);
        let group = self.group_named(cx, office, self.offices[far].code)?;
        let Equipment::Script(set) = &mut self.offices[office].equipment else { return Ok(()) };
        let message = S::compose(sending.message, &sending.fields, set, group)?;
        set.handle_sent(group, S::cic(&message), S::signal(&message));
        for left in (0..sending.count.unwrap_or(1)).rev() {
            self.transfer(cx, (office, group), &message, (left == 0).then_some(sending.ticket))?;
        }
        self.settle(cx, [office]);
        Ok(())
    }

    fn receive(&mut self, cx: &mut Context<'_>, office: usize, carrier: &mtp3::Message) {
        let (now, label, group) = (cx.now, carrier.label, self.group_to(office, carrier.label.opc));
        match (group, S::parse(carrier), &mut self.offices[office].equipment) {
            (None, _, Equipment::Stack(stack, _)) => stack.handle_at(now, 0, |it| S::handle_stranger(it, label.opc)),
            (Some(group), Some(message), _) => self.hand(cx, office, group, Handover::In(message)),
            (Some(group), None, Equipment::Stack(stack, _)) => {
                stack.handle_at(now, group, |it| S::handle_transfer(it, now, label.sls, &carrier.payload))
            }
            (_, _, Equipment::Script(_)) => {}
        }
    }
}

impl<S: Signalling> UserPart for Exchanges<S> {
    fn services(&self) -> &'static [u8] {
        S::SERVICES
    }

    fn handle_primitive(&mut self, cx: &mut Context<'_>, point: usize, primitive: &Primitive) {
        let Some(office) = self.office_of(point) else { return };
        match primitive {
            Primitive::Transfer(carrier) => self.receive(cx, office, carrier),
            Primitive::Pause(far) | Primitive::Resume(far) => {
                let (group, available) = (self.group_to(office, *far), matches!(primitive, Primitive::Resume(_)));
                let (Some(group), Equipment::Stack(stack, _)) = (group, &mut self.offices[office].equipment) else {
                    return;
                };
                stack.handle_at(cx.now, group, |it| S::handle_availability(it, available));
            }
            Primitive::Status(..) => return,
        }
        self.settle(cx, [office]);
    }

    fn next_deadline(&self) -> Time {
        let stacks = self.offices.iter().filter_map(Office::stack).map(Exchange::next_deadline);
        let orders = self.offices.iter().filter_map(|office| office.orders.front()).map(|&(due, ..)| due);
        let sounds = self.trunks.iter().map(|trunk| trunk.path.next_deadline());
        stacks.chain(orders).chain(sounds).fold(Time::NEVER, Time::min)
    }

    fn handle_timeout(&mut self, cx: &mut Context<'_>) {
        for office in &mut self.offices {
            if let Equipment::Stack(stack, _) = &mut office.equipment {
                stack.handle_timeout(cx.now);
            }
        }
        self.settle(cx, 0..self.offices.len());
        (0..self.offices.len()).for_each(|office| self.obey_due_orders(cx, office));
    }

    fn command(
        &mut self,
        cx: &mut Context<'_>,
        point: Option<usize>,
        name: &str,
        arguments: &Fields,
    ) -> Option<Result<(), String>> {
        Some(self.obey(cx, point?, commands::read(name, arguments)?, arguments))
    }

    fn send(&mut self, cx: &mut Context<'_>, sending: &Sending<'_>) -> Option<Result<(), String>> {
        S::has_message(sending.message).then(|| self.send_scripted(cx, sending))
    }

    fn describe(&self, carrier: &mtp3::Message) -> (&'static str, Fields) {
        S::parse(carrier).map_or(("INVALID", Fields::default()), |message| S::describe(&message))
    }

    fn read(&self, subject: Subject, name: &str) -> Option<Option<Value>> {
        let Subject::Point(point) = subject else { return None };
        S::has_reading(name).then(|| self.reading(self.office_of(point)?, name))
    }

    fn panel(&self, point: usize, now: Time, panel: &mut Panel) {
        let Some(office) = self.office_of(point).map(|office| &self.offices[office]) else { return };
        for (group, end) in office.stack().iter().flat_map(|stack| stack.groups()).zip(&office.ends) {
            for running in S::timers(group) {
                let (timer, cic) = running.timer;
                let mut shown = running_timer(&running, timer, now);
                shown.help += &format!(", CIC {cic}");
                if office.ends.len() > 1 {
                    shown.help += &format!(" to {}", self.offices[end.far].name);
                }
                panel.timers.push(shown);
            }
        }
    }

    fn circuit_groups(&self) -> Vec<ss7lab_view::CircuitGroup> {
        self.draw()
    }

    fn boxed_clone(&self) -> Box<dyn UserPart> {
        Box::new(self.clone())
    }
}
