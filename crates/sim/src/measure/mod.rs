//! The measurements of Q.791.
//!
//! No protocol code counts anything. The [`Meter`] is told the [`Fact`]s that the stacks report,
//! as they happen, and keeps a [`Ledger`] for each point. It does not read the trace, so it works
//! as well in a replay that keeps none.

mod items;
mod ledger;
mod listening;
mod mtp;
mod sccp;
mod series;

use ss7lab_stack::explain::Reason;
use ss7lab_stack::mtp2::{self, Indication};
use ss7lab_wire::Octets;
use ss7lab_wire::mtp3::service;
use ss7lab_wire::time::Time;

pub use items::{Description, Item, Scope, Unit};
pub use ledger::{Ledger, Occurrence, Of};
pub use series::Period;

use crate::defect::Flaw;
use crate::defect::place::{self, Place};
use crate::setup::Setup;

/// Why a user part has stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outage {
    Failure,
    Maintenance,
    Congestion,
}

impl Outage {
    pub const ALL: [Self; 3] = [Self::Failure, Self::Maintenance, Self::Congestion];
    /// In the order of the variants.
    pub const NAMES: [&str; 3] = ["failure", "maintenance", "congestion"];
}

/// Something that a point reports.
#[derive(Clone, Debug)]
pub enum Fact {
    Level2 {
        link: usize,
        reason: mtp2::Reason,
    },
    Indication {
        link: usize,
        indication: Indication,
    },
    /// A bad unit, or 16 octets with no flag, while an error rate monitor runs.
    BadUnit {
        link: usize,
    },
    /// An MSU with this SIO and SIF leaves, for the first time or not, with `waiting` more behind it.
    Transmitted {
        link: usize,
        octets: Octets,
        waiting: usize,
    },
    /// From level 3 or above.
    Reason(Reason),
    /// A user part stops or, with no outage, starts.
    User {
        si: u8,
        outage: Option<Outage>,
    },
}

/// Passes, changes or drops a [`Fact`] on its way to a point's measurements.
pub type MeterFilter = fn(Fact) -> Option<Fact>;

impl Place for place::Meter {
    type Filter = MeterFilter;
}

#[derive(Clone, Debug)]
struct Gauge {
    ledger: Ledger,
    mtp: mtp::Mtp,
    filter: Option<MeterFilter>,
}

/// The measurements of every point. The default has no points, and measures nothing.
#[derive(Clone, Debug, Default)]
pub struct Meter {
    gauges: Vec<Gauge>,
    /// Some ledger may have an occurrence to be polled.
    has_news: bool,
}

impl Meter {
    /// Every measurement is on, unless the point's `measure.on-demand` leaves it to be switched on.
    pub fn new(setup: &Setup) -> Self {
        let gauge = |point: usize| {
            let mut ledger = Ledger::new();
            if setup.players[point].config.omap.measures_on_demand {
                Item::ALL.iter().for_each(|&item| _ = ledger.switch(item, false, Time::START));
            }
            let flaw = setup.players[point].flaw();
            let filter = if let Some(Flaw::Meter(filter)) = flaw { Some(*filter) } else { None };
            Gauge { mtp: mtp::Mtp::new(setup, point, &mut ledger), ledger, filter }
        };
        Self { gauges: (0..setup.players.len()).map(gauge).collect(), has_news: false }
    }

    /// `None` where nothing is measured, as at level 2.
    pub fn ledger(&self, point: usize) -> Option<&Ledger> {
        self.gauges.get(point).map(|gauge| &gauge.ledger)
    }

    /// For switching measurements on and off.
    pub fn ledger_mut(&mut self, point: usize) -> Option<&mut Ledger> {
        self.gauges.get_mut(point).map(|gauge| &mut gauge.ledger)
    }

    /// Forgets all values, and counts periods from `now`.
    pub fn restart(&mut self, now: Time) {
        self.gauges.iter_mut().for_each(|gauge| gauge.ledger.restart(now));
    }

    /// Counts a fact, after any defect in the point has had its way. Facts must come in order of time.
    pub fn observe(&mut self, point: usize, now: Time, fact: Fact) {
        let Some(Gauge { ledger, mtp, filter }) = self.gauges.get_mut(point) else { return };
        let Some(fact) = filter.unwrap_or(Some)(fact) else { return };
        ledger.now = now;
        match fact {
            Fact::Level2 { link, reason } => mtp.level2(ledger, link, reason),
            Fact::Indication { link, indication } => mtp.indication(ledger, link, &indication),
            Fact::BadUnit { link } => ledger.count(Item::UnitsInError, Of::link(link)),
            Fact::Transmitted { link, octets, waiting } => mtp.transmitted(ledger, link, &octets, waiting),
            Fact::Reason(Reason::Mtp3(reason)) => mtp.level3(ledger, reason),
            Fact::Reason(Reason::Sccp(reason)) => sccp::observe(ledger, &reason),
            Fact::User { si: service::SCCP, outage } => {
                let start = outage.map(|it| [Item::SccpFailed, Item::SccpMadeBusy, Item::SccpCongested][it as usize]);
                let events = [start.unwrap_or(Item::SccpFailed), Item::SccpBack];
                ledger.mark(Item::SccpUnavailable, Of::POINT, outage.is_some(), events);
            }
            Fact::Reason(_) | Fact::User { .. } => {}
        }
        self.has_news |= ledger.unpolled > 0;
    }

    /// Each on-occurrence event once, with its point.
    pub fn poll_occurrence(&mut self) -> Option<(usize, Occurrence)> {
        let point = self.has_news.then(|| self.gauges.iter().position(|gauge| gauge.ledger.unpolled > 0)).flatten();
        self.has_news = point.is_some();
        let ledger = &mut self.gauges[point?].ledger;
        ledger.unpolled -= 1;
        point.zip(ledger.occurrences().iter().rev().nth(ledger.unpolled).copied())
    }
}
