//! The state of call control, and the way in for whatever happens to a circuit group.

use ss7lab_wire::circuit::Cic;
use ss7lab_wire::time::Time;

use super::subscribers::Subscriber;
use super::{
    CircuitGroup, Destination, Failure, Indication, Numbering, OfficeData, Request, Switchboard, TELEPHONES, Tone,
};

/// An exchange's call control, with its subscribers, its routes and its circuit groups.
///
/// Groups are counted from 0, in the order in which they were added. Each keeps its own outputs to be polled.
#[derive(Clone, Debug)]
pub struct Exchange<G> {
    pub(super) numbering: Numbering,
    pub(super) data: OfficeData,
    pub(super) subscribers: [Subscriber; TELEPHONES],
    pub(super) groups: Vec<G>,
    /// Of each group.
    pub(super) last_seized: Vec<Option<Cic>>,
    /// The digits that a number begins with, and the group that it leaves on.
    pub(super) routes: Vec<(String, usize)>,
    pub(super) now: Time,
}

impl<G: CircuitGroup> Exchange<G> {
    /// An exchange with no circuits yet.
    pub fn numbered(numbering: Numbering) -> Self {
        let (data, subscribers, groups, last_seized, routes) = Default::default();
        Self { numbering, data, subscribers, groups, last_seized, routes, now: Time::START }
    }

    /// Adds a group, on which numbers that begin with any of `prefixes` leave, and returns its place.
    ///
    /// The longest prefix that fits a number wins, and of equal ones the earlier. An empty one fits every number.
    pub fn add_group(&mut self, group: G, prefixes: &[&str]) -> usize {
        let place = self.groups.len();
        self.groups.push(group);
        self.last_seized.push(None);
        self.routes.extend(prefixes.iter().map(|&prefix| (prefix.to_owned(), place)));
        place
    }

    /// The numbers of its telephones.
    pub fn numbering(&self) -> &Numbering {
        &self.numbering
    }

    /// As it was last arranged.
    pub fn office_data(&self) -> OfficeData {
        self.data
    }

    /// It holds for digits that are analysed from now on. Calls in progress go on.
    pub fn arrange(&mut self, data: OfficeData) {
        self.data = data;
    }

    /// In the order in which they were added.
    pub fn groups(&self) -> &[G] {
        &self.groups
    }

    /// A group, for polling its outputs. An input must go by [`Self::handle_at`], or call control will hear of it late.
    pub fn group_mut(&mut self, group: usize) -> Option<&mut G> {
        self.groups.get_mut(group)
    }

    /// Gives a group an input, such as a message, and does all that follows. Nothing happens if there is no such group.
    pub fn handle_at(&mut self, now: Time, group: usize, input: impl FnOnce(&mut G)) {
        self.now = now;
        self.groups.get_mut(group).map(input);
        self.settle();
    }

    /// The earliest of any group, or [`Time::NEVER`].
    pub fn next_deadline(&self) -> Time {
        self.groups.iter().map(G::next_deadline).min().unwrap_or(Time::NEVER)
    }

    /// Handles every timer that is due, in every group.
    pub fn handle_timeout(&mut self, now: Time) {
        let is_due = |group: &G| group.next_deadline() <= now && group.next_deadline() != Time::NEVER;
        while let Some(group) = self.groups.iter().position(is_due) {
            self.handle_at(now, group, |group| group.handle_expiry(now));
        }
    }

    /// The group and the circuit that carry a telephone's call.
    pub fn connection_of(&self, telephone: usize) -> Option<(usize, Cic)> {
        self.groups.iter().enumerate().find_map(|(place, group)| Some((place, group.circuit_of(telephone)?)))
    }

    /// The telephones, and what is on the circuits of one group.
    pub fn switchboard_of(&self, group: usize) -> Switchboard {
        Switchboard {
            circuits: self.groups.get(group).map(G::terminations).unwrap_or_default(),
            handsets: std::array::from_fn(|telephone| self.handset(telephone)),
        }
    }

    pub(super) fn request(&mut self, group: usize, request: Request) {
        if let Some(group) = self.groups.get_mut(group) {
            group.handle_request(self.now, request);
        }
    }

    /// Acts on all that the groups have to tell, and then on what was waiting for a circuit to become idle.
    pub(super) fn settle(&mut self) {
        let poll = |(place, group): (usize, &mut G)| Some((place, group.poll_indication()?));
        while let Some((group, indication)) = self.groups.iter_mut().enumerate().find_map(poll) {
            self.indicated(group, indication);
        }
        if self.make_postponed_attempt() {
            self.settle();
        }
    }

    fn indicated(&mut self, group: usize, indication: Indication) {
        match indication {
            Indication::Address(cic, offer) => {
                let destination = match self.data.analyse(&self.numbering, &offer) {
                    Destination::Telephone(telephone) if self.is_busy(telephone) => Destination::Refused(Failure::Busy),
                    destination => destination,
                };
                self.request(group, Request::Proceed(cic, destination));
            }
            Indication::Cleared { telephone, failure } => {
                let tones = self.groups[group].plan().tones;
                self.play(telephone, failure.map_or(Tone::Busy, |failure| tones.for_failure(failure)));
            }
            Indication::Dislodged { telephone, cic, cause } => self.repeat_attempt(telephone, group, cic, cause),
        }
    }
}
