//! Carrying inputs and outputs between associations, M3UA and level 3.

use ss7lab_stack::explain::Reason;
use ss7lab_stack::m3ua::{Event, Indication, Output, Role, Status};
use ss7lab_stack::mtp2::{self, Order};
use ss7lab_wire::Octets;
use ss7lab_wire::framing::{Frame, Framing};
use ss7lab_wire::mtp3::{Message, service};
use ss7lab_wire::sigtran::Parcel;
use ss7lab_wire::time::Time;

use super::{Given, M3uaTransit, Sight, interworking};
use crate::level3::NetworkBench;
use crate::level3::filter::Transit;
use crate::level3::node::Node;
use crate::level3::traffic::is_traffic_message;
use crate::measure::Fact;

impl NetworkBench {
    /// Takes what has arrived at `side` of an M3UA link.
    pub(in crate::level3) fn take_parcel(&mut self, link: usize, side: usize, entry: usize, frame: Octets) {
        let message = Frame { framing: Framing::M3ua, octets: &frame }.message();
        let point = self.setup.topology.links[link].ends[side];
        if let Some(message) = message {
            self.measure(point, Fact::Indication { link, indication: mtp2::Indication::Message(message.to_octets()) });
            if self.sights.is_none() || is_traffic_message(&message) {
                self.watch(link, side, entry, &message);
            }
        }
        let transit = match Parcel::read(&frame) {
            Some(Parcel::Message { stream, octets }) => M3uaTransit::In { link, stream, octets: octets.into() },
            Some(Parcel::Up) => M3uaTransit::Association { link, event: Event::Up },
            Some(Parcel::Restart) => M3uaTransit::Association { link, event: Event::Restart },
            _ => M3uaTransit::Association { link, event: Event::Down },
        };
        self.show(|| Sight::Arrived { link, side, entry, frame });
        self.adapt_in_turn(point, transit);
    }

    /// Gives a point's M3UA an input, once its reaction time has passed.
    pub(super) fn adapt_in_turn(&mut self, point: usize, transit: M3uaTransit) {
        let due = self.network.now() + self.setup.simulated_reaction(point);
        if let Some(adaptation) = &mut self.nodes[point].adaptation {
            adaptation.queue(due, transit, self.cause);
            self.take_outputs(point);
        }
    }

    pub(in crate::level3) fn show(&mut self, sight: impl FnOnce() -> Sight) {
        if let Some(sights) = &mut self.sights {
            sights.push_back(sight());
        }
    }

    /// Does one piece of what a point's M3UA has to do now, and returns whether there was any. All that an input
    /// leads to comes before the next.
    pub(in crate::level3) fn step_adaptation(&mut self, point: usize) -> bool {
        let (now, node) = (self.network.now(), &mut self.nodes[point]);
        let Some(adaptation) = &mut node.adaptation else {
            node.descent.waiting.clear();
            return false;
        };
        if let Some(output) = adaptation.node.poll_output() {
            self.take_m3ua_output(point, output);
        } else if let Some(transit) = adaptation.planted.injected.pop_front() {
            self.carry(point, transit);
        } else if let Some((link, given)) = node.descent.waiting.pop_front() {
            self.descend(point, link, given);
        } else if adaptation.inputs.front().is_some_and(|(due, ..)| *due <= now)
            && let Some((_, transit, cause)) = adaptation.inputs.pop_front()
        {
            (adaptation.ticket, self.cause) = (None, cause.or(self.cause));
            self.filter_and_carry(point, transit);
        } else if adaptation.node.next_deadline() <= now {
            adaptation.ticket = None;
            adaptation.node.handle_timeout(now);
        } else if let Some((&link, end)) = adaptation.ends.iter_mut().find(|(_, end)| end.reopens_at <= now) {
            end.reopens_at = Time::NEVER;
            self.network.send(link, end.side, Parcel::Open.to_frame(), None);
        } else {
            return false;
        }
        true
    }

    fn descend(&mut self, point: usize, link: usize, given: Given) {
        let Some(adaptation) = &mut self.nodes[point].adaptation else { return };
        let Some(end) = adaptation.ends.get_mut(&link) else { return };
        match given {
            Given::Order(Order::Start) => {
                if !std::mem::replace(&mut end.is_wanted, true) {
                    end.reopens_at = self.network.now();
                }
                self.update_links(point);
            }
            Given::Order(Order::Stop) => {
                (end.is_wanted, end.reopens_at) = (false, Time::NEVER);
                self.measure_state(point, link, false);
                self.end_association(point, link, Parcel::Shutdown);
            }
            Given::Order(_) => {}
            Given::Message(octets, ticket) => {
                adaptation.ticket = ticket;
                let transit = Message::parse(&octets).and_then(|it| interworking::downwards(link, end.role, it));
                transit.into_iter().for_each(|transit| self.filter_and_carry(point, transit));
            }
        }
    }

    fn end_association(&mut self, point: usize, link: usize, how: Parcel<'_>) {
        if let Some(side) = self.setup.topology.links[link].side_of(point) {
            self.network.send(link, side, how.to_frame(), None);
        }
        self.carry(point, M3uaTransit::Association { link, event: Event::Down });
    }

    fn take_m3ua_output(&mut self, point: usize, output: Output) {
        match output {
            Output::Send { association: link, stream, octets } => {
                self.filter_and_carry(point, M3uaTransit::Out { link, stream, octets });
            }
            Output::Abort { association } => self.end_association(point, association, Parcel::Abort),
            Output::Indication(indication) => self.filter_and_carry(point, M3uaTransit::Up(indication)),
            Output::Reason(reason) => self.context().1.because(point, Reason::of(reason)),
            Output::Timer(timer, change) => self.context().1.timer(point, timer.instance(), timer.name(), change),
        }
    }

    fn filter_and_carry(&mut self, point: usize, transit: M3uaTransit) {
        let Some(adaptation) = &mut self.nodes[point].adaptation else { return };
        if let Some(transit) = adaptation.planted.pass(transit, &adaptation.node, self.network.now()) {
            self.carry(point, transit);
        }
    }

    fn carry(&mut self, point: usize, transit: M3uaTransit) {
        let Node { mtp3, adaptation: Some(adaptation), .. } = &mut self.nodes[point] else { return };
        let (now, node) = (self.network.now(), &mut adaptation.node);
        match transit {
            M3uaTransit::In { link, stream, octets } => node.handle_message(now, link, stream, &octets),
            M3uaTransit::Association { link, event } => {
                if let Some(end) = adaptation.ends.get_mut(&link).filter(|end| end.is_wanted && event == Event::Down) {
                    // A gateway only listens. Whoever calls pauses first, as for any link that has failed.
                    let pause = self.setup.players[point].config.mtp3.t17 * (end.role != Role::Sgp).into();
                    end.reopens_at = now + pause;
                }
                node.handle_association(now, link, event);
            }
            M3uaTransit::Request { link, request } => node.handle_request(now, link, request),
            M3uaTransit::Transfer { link, message } => node.transfer(now, link, message),
            M3uaTransit::Destination { link: Some(link), destination, status } => {
                node.tell(now, link, destination, status);
            }
            M3uaTransit::Destination { link: None, destination, status } => {
                node.handle_destination(now, destination, status);
                // DATA for it must reach level 3, which counts and reports what it cannot route.
                if status == Status::Unavailable && !mtp3.knows(destination) {
                    node.forget(destination);
                }
            }
            M3uaTransit::Out { link, stream, octets } => {
                let Some(end) = adaptation.ends.get(&link) else { return };
                let frame = Parcel::Message { stream, octets: &octets }.to_frame();
                let message = Frame { framing: Framing::M3ua, octets: &frame }.message();
                self.network.send(link, end.side, frame, adaptation.ticket.take());
                message.into_iter().for_each(|message| self.measure_departure(point, link, &message));
            }
            M3uaTransit::Up(indication) => self.ascend(point, indication),
        }
    }

    fn ascend(&mut self, point: usize, indication: Indication) {
        self.show(|| Sight::Indication { point, indication: indication.clone() });
        let mtp3 = &self.nodes[point].mtp3;
        let (link, messages) = match indication {
            Indication::Carrying { .. } | Indication::Peer { .. } => return self.update_links(point),
            // Level 3's own messages have no place in DATA, and would act on procedures that the link does not have.
            Indication::Transfer { association, message } if message.si > service::LINK_TEST => {
                if let Some(reason) = mtp3.why_too_long(&message) {
                    return self.context().1.because(point, Reason::of(reason));
                }
                (association, vec![message])
            }
            Indication::Destination { association, affected, status } => {
                let Some(link) = mtp3.links().get(&association) else { return };
                let messages = interworking::upwards(mtp3, link.adjacent, affected, status);
                let side = self.setup.topology.links[association].side_of(point).filter(|_| self.sights.is_none());
                if let Some((side, entry)) = side.zip(self.cause) {
                    messages.iter().for_each(|message| self.watch(association, side, entry, message));
                }
                (association, messages)
            }
            _ => return,
        };
        for message in messages {
            if !self.nodes[point].gate.ignores(&message) {
                self.give(point, Transit::In { link, message }, None);
            }
        }
    }
}
