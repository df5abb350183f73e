//! The usual carrier: signal units of Q.703, as bits on a line.

mod channel;
mod end;
mod faults;
mod link;
mod port;
mod scripted;
mod station;

use std::any::Any;

use ss7lab_wire::time::Time;

pub use end::End;
pub(super) use link::Link;
pub use port::Port;
pub use scripted::{Craft, Job, ScriptedEnd};
pub use station::{LinkFilter, Misconduct, Passage, Station, Tap};

use super::clock::Network;
use crate::setup::Setup;

const OF_BITS: &str = "only a link that carries bits has an `End`";

/// What only a link of bits can do.
impl Network {
    /// Every link carries bits. `end` makes the end that a point has, unless it is a device. `detailed` keeps
    /// in the trace what happens to every healthy MSU.
    pub fn new(setup: &Setup, detailed: bool, end: impl Fn(usize) -> End) -> Self {
        let link = |index| Box::new(Link::new(index, setup, &end)) as _;
        Self::over((0..setup.topology.links.len()).map(link).collect(), detailed)
    }

    /// # Panics
    /// If the link has another carrier, which only the setting `line.carrier` can give it.
    pub fn end(&self, link: usize, side: usize) -> &End {
        self.hdlc(link).expect(OF_BITS).end(side)
    }

    /// Does something to an end. What it answers is found by [`Self::poll_event`].
    ///
    /// # Panics
    /// As [`Self::end`].
    pub fn act<T>(&mut self, link: usize, side: usize, action: impl FnOnce(&mut End, Time) -> T) -> T {
        self.try_act(link, side, action).expect(OF_BITS)
    }

    /// `None` if the link has another carrier.
    pub(crate) fn try_act<T>(
        &mut self,
        link: usize,
        side: usize,
        action: impl FnOnce(&mut End, Time) -> T,
    ) -> Option<T> {
        self.work(link, |it, now, log| Some((it as &mut dyn Any).downcast_mut::<Link>()?.act(side, now, log, action)))
    }

    /// The ends that stand for a device.
    pub fn ports(&self) -> impl Iterator<Item = &Port> {
        let links = (0..self.links.len()).filter_map(|link| self.hdlc(link));
        links.flat_map(|link| [0, 1].map(|side| link.end(side).port())).flatten()
    }

    fn hdlc(&self, link: usize) -> Option<&Link> {
        (&*self.links[link] as &dyn Any).downcast_ref()
    }
}
