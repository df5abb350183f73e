//! Tables 1 to 6, from what levels 2 and 3 report.

use std::collections::{BTreeMap, BTreeSet};

use ss7lab_stack::mtp2::{self, Cause, Indication, State, Timer};
use ss7lab_stack::mtp3::{self, Discard, Failure};
use ss7lab_wire::mtp2::MSU_OVERHEAD;
use ss7lab_wire::mtp3::{Message, PointCode};
use ss7lab_wire::time::Time;

use super::{Item, Ledger, Of};
use crate::setup::Setup;

#[derive(Clone, Debug, Default)]
struct Link {
    adjacent: PointCode,
    is_aligning: bool,
    /// The MSU about to leave has not been sent before.
    is_fresh: bool,
    /// The present congestion has cost an MSU.
    has_lost: bool,
    /// It has become available, and no traffic has yet been brought back to it.
    awaits_changeback: bool,
    /// The far end ordered the latest changeover.
    was_ordered: bool,
}

/// What must be remembered between one report and the next.
#[derive(Clone, Debug)]
pub(super) struct Mtp {
    code: PointCode,
    abatement: usize,
    links: BTreeMap<usize, Link>,
    /// The linkset that failed last, and when.
    failed: Option<(PointCode, Time)>,
    /// For each linkset, the destinations that its failure had prohibited.
    broadcast: BTreeMap<PointCode, BTreeSet<PointCode>>,
}

impl Mtp {
    /// Every link starts unavailable, and every destination inaccessible.
    pub(super) fn new(setup: &Setup, point: usize, ledger: &mut Ledger) -> Self {
        let (topology, mut links) = (&setup.topology, BTreeMap::new());
        for (id, link) in topology.links.iter().enumerate() {
            let Some(side) = link.side_of(point) else { continue };
            let adjacent = topology.points[link.ends[1 - side]].code;
            links.insert(id, Link { adjacent, ..Link::default() });
            ledger.hold(Item::Unavailable, Of::link(id), true);
            for item in [Item::LinksetUnavailable, Item::RouteSetUnavailable, Item::AdjacentInaccessible] {
                ledger.hold(item, Of::far(adjacent), true);
            }
        }
        for route in topology.routes.iter().filter(|route| route.from == point) {
            ledger.hold(Item::RouteSetUnavailable, Of::far(topology.points[route.to].code), true);
        }
        let abatement = setup.players[point].config.mtp3.congestion_abatement as usize;
        Self { code: topology.points[point].code, abatement, links, failed: None, broadcast: BTreeMap::new() }
    }

    fn link(&mut self, link: usize) -> &mut Link {
        self.links.entry(link).or_default()
    }

    /// Takes a decision of one link's level 2.
    pub(super) fn level2(&mut self, ledger: &mut Ledger, link: usize, reason: mtp2::Reason) {
        let of = Of::link(link);
        match reason {
            mtp2::Reason::Sent { .. } => self.link(link).is_fresh = true,
            mtp2::Reason::RetransmissionAsked { .. } => ledger.count(Item::NegativeAcknowledgements, of),
            mtp2::Reason::Busy => _ = ledger.hold(Item::Busy, of, true),
            mtp2::Reason::CongestionOver => _ = ledger.hold(Item::Busy, of, false),
            mtp2::Reason::Entered { state, cause } => {
                let is_aligning = state.is_aligning() || matches!(state, State::AlignedReady | State::AlignedNotReady);
                let was_aligning = std::mem::replace(&mut self.link(link).is_aligning, is_aligning);
                if was_aligning && state == State::OutOfService && cause != Cause::Stopped {
                    ledger.count(Item::AlignmentFailure, of);
                }
                ledger.hold(Item::InService, of, state == State::InService);
                if state != State::InService {
                    ledger.hold(Item::Busy, of, false);
                }
            }
            _ => {}
        }
    }

    /// Takes what level 2 hands up. Any indication but a message or a remote outage ends such an outage.
    pub(super) fn indication(&mut self, ledger: &mut Ledger, link: usize, indication: &Indication) {
        let of = Of::link(link);
        let Indication::Message(octets) = indication else {
            let events = [Item::RemoteOutageStart, Item::RemoteOutageStop];
            ledger.mark(Item::RemoteOutage, of, *indication == Indication::RemoteOutage, events);
            return;
        };
        ledger.count(Item::MessagesReceived, of);
        ledger.add(Item::OctetsReceived, of, octets.len() as u64);
        self.distribute(ledger, octets, true);
    }

    /// `waiting` MSUs are still behind this one.
    pub(super) fn transmitted(&mut self, ledger: &mut Ledger, link: usize, octets: &[u8], waiting: usize) {
        let of = Of::link(link);
        if !std::mem::take(&mut self.link(link).is_fresh) {
            // The whole frame and its opening flag. Both terms have the SIO, so one octet stands for the flag.
            return ledger.add(Item::OctetsResent, of, (MSU_OVERHEAD + octets.len()) as u64);
        }
        ledger.count(Item::MessagesSent, of);
        ledger.add(Item::OctetsSent, of, octets.len() as u64);
        self.distribute(ledger, octets, false);
        // Level 3 looks at the queue only when it next has a message for it.
        if waiting <= self.abatement {
            self.congestion(ledger, link, false);
        }
    }

    /// Table 6. A message in transit is handled once, when it comes in.
    fn distribute(&self, ledger: &mut Ledger, octets: &[u8], is_received: bool) {
        let Some(Message { label, .. }) = Message::parse(octets) else { return };
        let (code, amount) = (octets.first().copied(), octets.len() as u64);
        let (far, alone, with_service) = match is_received {
            true => (label.opc, Item::FromOrigin, Item::FromOriginOfService),
            false => (label.dpc, Item::ToDestination, Item::ToDestinationOfService),
        };
        ledger.add(alone, Of::far(far), amount);
        ledger.add(with_service, Of { code, ..Of::far(far) }, amount);
        if is_received || label.opc == self.code {
            ledger.add(Item::OfService, Of { code, ..Of::POINT }, amount);
            ledger.add(Item::OfRelation, Of { code, origin: Some(label.opc), ..Of::far(label.dpc) }, amount);
        }
    }

    /// Takes a decision of the point's level 3.
    pub(super) fn level3(&mut self, ledger: &mut Ledger, reason: mtp3::Reason) {
        use mtp3::Reason::*;
        match reason.in_basic_form() {
            LinkAvailable { link } => {
                // An M3UA link has no test to end its failure.
                restoration(ledger, link);
                self.availability(ledger, link, true);
            }
            LinkSetAside { link } => self.availability(ledger, link, false),
            LinkDown { link, failure } => self.failure(ledger, link, failure),
            TestPassed { link } => restoration(ledger, link),
            ChangeoverOrdered { link, .. } | ChangeoverTimed { link, .. } if !self.link(link).was_ordered => {
                ledger.count(Item::Changeover, Of::link(link));
            }
            ChangebackDeclared { link, .. } => self.changeback(ledger, link),
            HeldForTimer(mtp3::Timer::T3(_)) => {
                Vec::from_iter(self.links.keys().copied()).into_iter().for_each(|link| self.changeback(ledger, link));
            }
            Inhibited { link, locally } => inhibition(ledger, link, locally, true),
            Uninhibited { link, locally, .. } => inhibition(ledger, link, locally, false),
            Congestion { link, congested } => self.congestion(ledger, link, congested),
            Discarded(Discard::QueueFull { link: Some(link), .. }) => {
                ledger.count(Item::CongestionDiscards, Of::link(link));
                if !std::mem::replace(&mut self.link(link).has_lost, true) {
                    ledger.count(Item::CongestionWithLoss, Of::link(link));
                }
            }
            Discarded(Discard::NoRoute { .. } | Discard::NotForUs { .. }) => {
                ledger.count(Item::RoutingDiscards, Of::POINT);
            }
            Accessibility { destination, accessible } => self.accessibility(ledger, destination, accessible),
            Announced { destination, prohibited, looping: false, .. } => {
                self.announcement(ledger, destination, prohibited);
            }
            _ => {}
        }
    }

    fn failure(&mut self, ledger: &mut Ledger, link: usize, failure: Failure) {
        let of = Of::link(link);
        if failure != Failure::Deactivated {
            ledger.count(Item::Failure, of);
            ledger.hold(Item::Failed, of, true);
        }
        match failure {
            Failure::Level2(Cause::AbnormalBsn { .. } | Cause::AbnormalFib) => ledger.count(Item::FailureAbnormal, of),
            Failure::Level2(Cause::Expired(Timer::T7)) => ledger.count(Item::FailureDelay, of),
            Failure::Level2(Cause::ErrorRate) => ledger.count(Item::FailureErrors, of),
            Failure::Level2(Cause::Expired(Timer::T6)) => ledger.count(Item::FailureCongestion, of),
            _ => {}
        }
        ledger.mark(Item::RemoteOutage, of, false, [Item::RemoteOutageStart, Item::RemoteOutageStop]);
        self.congestion(ledger, link, false);
        self.availability(ledger, link, false);
        self.link(link).was_ordered = failure == Failure::Ordered;
    }

    fn availability(&mut self, ledger: &mut Ledger, id: usize, available: bool) {
        ledger.hold(Item::Unavailable, Of::link(id), !available);
        let link = self.link(id);
        (link.awaits_changeback, link.was_ordered) = (available, false);
        let adjacent = link.adjacent;
        let mut linkset = self.links.iter().filter(|(_, link)| link.adjacent == adjacent);
        let is_down = linkset.all(|(&id, _)| ledger.holds(Item::Unavailable, Of::link(id)));
        let events = [Item::LinksetFailure, Item::LinksetRecovery];
        if ledger.mark(Item::LinksetUnavailable, Of::far(adjacent), is_down, events) && is_down {
            self.failed = Some((adjacent, ledger.now));
            self.broadcast.remove(&adjacent);
        }
        // What was available before this link is not what traffic now moves back to.
        self.links.iter_mut().filter(|(other, _)| **other != id).for_each(|(_, it)| it.awaits_changeback = false);
    }

    /// A changeback counts once, however many links its traffic comes from.
    fn changeback(&mut self, ledger: &mut Ledger, link: usize) {
        if std::mem::take(&mut self.link(link).awaits_changeback) {
            ledger.count(Item::Changeback, Of::link(link));
        }
    }

    fn congestion(&mut self, ledger: &mut Ledger, link: usize, congested: bool) {
        ledger.mark(Item::Congested, Of::link(link), congested, [Item::CongestionStart, Item::CongestionStop]);
        self.link(link).has_lost &= congested;
    }

    fn accessibility(&mut self, ledger: &mut Ledger, destination: PointCode, accessible: bool) {
        let of = Of::far(destination);
        if ledger.mark(Item::RouteSetUnavailable, of, !accessible, [Item::RouteSetLost, Item::RouteSetBack])
            && !accessible
        {
            ledger.count(Item::RouteSetLosses, of);
        }
        if self.links.values().any(|link| link.adjacent == destination) {
            ledger.mark(Item::AdjacentInaccessible, of, !accessible, [Item::AdjacentLost, Item::AdjacentBack]);
        }
    }

    /// A broadcast counts once, however many points and destinations it takes in.
    fn announcement(&mut self, ledger: &mut Ledger, destination: PointCode, prohibited: bool) {
        if !prohibited {
            self.broadcast.retain(|&adjacent, destinations| {
                let is_over =
                    destinations.contains(&destination) && !ledger.holds(Item::LinksetUnavailable, Of::far(adjacent));
                if is_over {
                    ledger.count(Item::TfaBroadcast, Of::far(adjacent));
                }
                !is_over
            });
        } else if let Some((adjacent, _)) = self.failed.filter(|&(_, time)| time == ledger.now) {
            if !self.broadcast.contains_key(&adjacent) {
                ledger.count(Item::TfpBroadcast, Of::far(adjacent));
            }
            self.broadcast.entry(adjacent).or_default().insert(destination);
        }
    }
}

fn restoration(ledger: &mut Ledger, link: usize) {
    if ledger.hold(Item::Failed, Of::link(link), false) {
        ledger.count(Item::Restoration, Of::link(link));
    }
}

fn inhibition(ledger: &mut Ledger, link: usize, locally: bool, inhibited: bool) {
    _ = match locally {
        true => ledger.mark(Item::InhibitedLocally, Of::link(link), inhibited, [Item::Inhibit, Item::Uninhibit]),
        false => ledger.hold(Item::InhibitedRemotely, Of::link(link), inhibited),
    };
}
