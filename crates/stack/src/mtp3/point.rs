//! A signalling point's level 3: its state, its inputs and its outputs.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::ops::{Deref, DerefMut};

use ss7lab_wire::mtp3::{Label, Management, Message, PointCode};
use ss7lab_wire::time::{Duration, Time};

use super::changeback::Changeback;
use super::state::{Destination, Link, Linkset, Route, Table};
use super::{Command, Config, Failure, LinkId, Links, Output, Plan, Primitive, Reason, Timer};
use crate::mtp2::Indication;
use crate::timer::{Running, TimerChange, Timers};

/// The level 3 of one signalling point.
///
/// It does no I/O and has no clock. Give it each input through [`Self::at`], then take what [`Self::poll_output`]
/// has, and call [`Work::handle_timeout`] at [`Self::next_deadline`].
///
/// A link that level 2 has aligned carries no traffic until it has passed its test (Q.707 §2.2):
///
/// ```
/// use ss7lab_stack::mtp2::{Indication, Order};
/// use ss7lab_stack::mtp3::{Command, Config, LinkId, LinkState, Links, LinksetPlan, Plan, Point};
/// use ss7lab_wire::mtp3::{Kind, Label, Management, Message, PointCode};
/// use ss7lab_wire::time::Time;
///
/// struct Sent(Vec<Message>);
///
/// impl Links for Sent {
///     fn order(&mut self, _: LinkId, _: Order) {}
///     fn transmit(&mut self, _: LinkId, message: Message) { self.0.push(message) }
///     fn backlog(&self, _: LinkId) -> usize { 0 }
/// }
///
/// let (own, far, now) = (PointCode(1), PointCode(2), Time::START);
/// let linkset = LinksetPlan { adjacent: far, adjacent_is_stp: false, links: vec![(0, 0)] };
/// let mut point = Point::new(Config::default(), &Plan { code: own, linksets: vec![linkset], routes: vec![] });
/// let mut sent = Sent(Vec::new());
///
/// point.at(now, &mut sent).handle_command(Command::Activate, &[0]);
/// point.at(now, &mut sent).handle_indication(0, Indication::InService);
/// assert_eq!(point.links()[&0].state(), LinkState::Testing);
///
/// // The far end returns the pattern of the SLTM.
/// let sltm = sent.0.remove(0);
/// let slta = Management::new(Kind::Slta).with_pattern(&sltm.management().unwrap().unwrap().pattern);
/// let answer = Message { label: Label { dpc: own, opc: far, sls: 0 }, payload: slta.to_payload(), ..sltm };
/// point.at(now, &mut sent).handle_indication(0, Indication::Message(answer.to_octets()));
/// assert!(point.is_accessible(far));
/// ```
#[derive(Clone, Debug)]
pub struct Point {
    pub(super) config: Config,
    pub(super) code: PointCode,
    pub(super) links: Table<LinkId, Link>,
    /// By adjacent point.
    pub(super) linksets: Table<PointCode, Linkset>,
    pub(super) destinations: Table<PointCode, Destination>,
    /// The user parts that are equipped, and whether each is available.
    pub(super) users: BTreeMap<u8, bool>,
    pub(super) changebacks: BTreeMap<u8, Changeback>,
    pub(super) next_changeback_code: u8,
    /// No link was available at the last update.
    pub(super) isolated: bool,
    /// 1996: if a link is available again by then, the point does not restart.
    pub(super) brief_until: Time,
    pub(super) timers: Timers<Timer>,
    /// The timers that are running for a second and last attempt.
    second_attempts: Vec<Timer>,
    outputs: VecDeque<Output>,
}

impl Point {
    /// Every link starts inactive, and so every destination inaccessible. An adjacent point with
    /// no route in the plan is reached over its own linkset.
    pub fn new(config: Config, plan: &Plan) -> Self {
        let (mut links, mut linksets, mut destinations) = (BTreeMap::new(), BTreeMap::new(), BTreeMap::new());
        let route = |priority, adjacent| Route { adjacent, priority, prohibited: false };
        for linkset in &plan.linksets {
            let adjacent = linkset.adjacent;
            links.extend(linkset.links.iter().map(|&(id, slc)| (id, Link { adjacent, slc, ..Link::default() })));
            let ids = linkset.links.iter().map(|(id, _)| *id).collect();
            linksets
                .insert(adjacent, Linkset { links: ids, leads_to_stp: linkset.adjacent_is_stp, ..Linkset::default() });
            destinations.insert(adjacent, Destination { routes: vec![route(0, adjacent)], ..Destination::default() });
        }
        for (code, groups) in &plan.routes {
            let routes = groups
                .iter()
                .enumerate()
                .flat_map(|(priority, group)| group.iter().map(move |&it| route(priority, it)));
            let routes = routes.filter(|route| linksets.contains_key(&route.adjacent)).collect();
            destinations.insert(*code, Destination { routes, ..Destination::default() });
        }
        Self {
            next_changeback_code: config.changeback_code as u8,
            config,
            code: plan.code,
            links: Table(links),
            linksets: Table(linksets),
            destinations: Table(destinations),
            users: BTreeMap::new(),
            changebacks: BTreeMap::new(),
            isolated: true,
            brief_until: Time::START,
            timers: Timers::default(),
            second_attempts: Vec::new(),
            outputs: VecDeque::new(),
        }
    }

    /// As given to [`Self::new`]. It cannot be changed afterwards.
    pub fn config(&self) -> &Config {
        &self.config
    }

    /// The OPC of all that it originates.
    pub fn code(&self) -> PointCode {
        self.code
    }

    /// Every link of the plan, whatever its state.
    pub fn links(&self) -> &BTreeMap<LinkId, Link> {
        &self.links
    }

    /// Those that have a route in the table, accessible or not.
    pub fn destinations(&self) -> BTreeSet<PointCode> {
        self.destinations.keys().copied().filter(|&code| self.knows(code)).collect()
    }

    /// In order of priority, usable or not. Empty for a destination that is unknown.
    pub fn routes(&self, destination: PointCode) -> &[Route] {
        self.destinations.get(&destination).map_or(&[], |it| &it.routes)
    }

    /// What the user parts were last told, by MTP-RESUME or MTP-PAUSE. A restart can keep it false for a while after
    /// a route is usable (Q.704 §9).
    pub fn is_accessible(&self, destination: PointCode) -> bool {
        self.destinations.get(&destination).is_some_and(|it| it.accessible)
    }

    /// The messages that diversions are keeping back.
    pub fn held(&self) -> usize {
        self.destinations.values().flat_map(|it| &it.flows).map(|flow| flow.buffer.len()).sum()
    }

    /// Those that run now, for showing.
    pub fn timers(&self) -> &[Running<Timer>] {
        self.timers.running()
    }

    /// When to call [`Work::handle_timeout`], or [`Time::NEVER`]. Any input may change it.
    pub fn next_deadline(&self) -> Time {
        self.timers.next_deadline()
    }

    /// Equips a user part, as available or not.
    pub fn set_user(&mut self, si: u8, available: bool) {
        self.users.insert(si, available);
    }

    /// A message from this point, with its network indicator.
    pub fn message(&self, dpc: PointCode, sls: u8, management: &Management) -> Message {
        let label = Label { dpc, opc: self.code, sls };
        Message {
            ni: self.config.network_indicator as u8,
            si: management.kind.service(),
            label,
            payload: management.to_payload(),
        }
    }

    /// Gives the point an input, by a method of what this returns.
    pub fn at<'a>(&'a mut self, now: Time, level2: &'a mut dyn Links) -> Work<'a> {
        Work { point: self, level2, now, arrived_on: None }
    }

    /// The oldest that has not been taken. They pile up without limit, so take them all after each input.
    pub fn poll_output(&mut self) -> Option<Output> {
        self.outputs.pop_front()
    }

    pub(super) fn tell_users(&mut self, primitive: Primitive) {
        self.outputs.push_back(Output::Primitive(primitive));
    }

    /// Returns whether it was running.
    pub(super) fn stop(&mut self, timer: Timer) -> bool {
        self.second_attempts.retain(|&it| it != timer);
        let was_running = self.timers.stop(timer);
        self.outputs.extend(was_running.then_some(Output::Timer(timer, TimerChange::Stopped)));
        was_running
    }

    /// For a request that is made twice before it is given up: whether this was the first time.
    pub(super) fn may_try_again(&mut self, timer: Timer) -> bool {
        let first = !self.second_attempts.contains(&timer);
        self.second_attempts.retain(|&it| it != timer);
        self.second_attempts.extend(first.then_some(timer));
        first
    }
}

/// A point at one instant, with its links in reach.
pub struct Work<'a> {
    point: &'a mut Point,
    pub(super) level2: &'a mut dyn Links,
    pub(super) now: Time,
    /// The link that brought the management message being handled.
    pub(super) arrived_on: Option<LinkId>,
}

impl Deref for Work<'_> {
    type Target = Point;
    fn deref(&self) -> &Point {
        self.point
    }
}

impl DerefMut for Work<'_> {
    fn deref_mut(&mut self) -> &mut Point {
        self.point
    }
}

impl Work<'_> {
    /// Links that the point does not have are passed over.
    pub fn handle_command(&mut self, command: Command, links: &[LinkId]) {
        let links: Vec<_> = links.iter().copied().filter(|link| self.links.contains_key(link)).collect();
        match command {
            Command::Deactivate => self.take_down(&links, Failure::Deactivated),
            Command::FailTerminal => self.take_down(&links, Failure::Terminal),
            Command::Activate => links.into_iter().for_each(|link| self.activate(link)),
            Command::Inhibit => links.into_iter().for_each(|link| self.inhibit(link)),
            Command::Uninhibit => links.into_iter().for_each(|link| self.uninhibit(link)),
            Command::Block(blocked) => links.into_iter().for_each(|link| self.block_locally(link, blocked)),
        }
    }

    /// Takes what a link's level 2 reports. It does nothing for a link that the point does not have.
    pub fn handle_indication(&mut self, link: LinkId, indication: Indication) {
        match indication {
            _ if !self.links.contains_key(&link) => {}
            Indication::Message(octets) => self.discriminate(link, &octets),
            Indication::InService => self.handle_in_service(link),
            Indication::OutOfService(cause) => self.take_down(&[link], Failure::Level2(cause)),
            Indication::RemoteOutage => self.block_remotely(link, true),
            Indication::RemoteRecovered => self.block_remotely(link, false),
        }
    }

    /// MTP-TRANSFER request. Messages with one DPC and one SLS stay in order (Q.704 §2.3), and one for the point
    /// itself comes back as an indication. One that cannot be routed is discarded, with a [`Reason`].
    pub fn handle_transfer(&mut self, message: Message) {
        if message.label.dpc == self.code { self.deliver(message) } else { self.route(message) }
    }

    /// Acts on every timer that is due. It does no harm to call it early.
    pub fn handle_timeout(&mut self) {
        while let Some(timer) = self.point.timers.poll_expired(self.now) {
            self.outputs.push_back(Output::Timer(timer, TimerChange::Expired));
            match timer {
                Timer::T1(link) | Timer::T2(link) => self.handle_changeover_expiry(link),
                Timer::T3(destination) | Timer::T6(destination) => self.handle_diversion_expiry(timer, destination),
                Timer::T4(_, code) | Timer::T5(_, code) => self.handle_changeback_expiry(timer, code),
                Timer::T10(destination, adjacent) => self.test_route(destination, adjacent),
                Timer::T12(link) | Timer::T13(link) | Timer::T14(link) => self.handle_request_expiry(timer, link),
                Timer::T17(link) => self.align(link),
                Timer::T18 if self.is_in_mtp_restart() => self.handle_mtp_restart_expiry(timer),
                Timer::T20Overall => self.handle_mtp_restart_expiry(timer),
                Timer::T18 | Timer::T19 | Timer::T20 | Timer::T21(_) => self.handle_restart_expiry(timer),
                Timer::T22(link) | Timer::T23(link) => self.test_inhibition(timer, link),
                Timer::TestAnswer(link) => self.handle_test_expiry(link),
                Timer::TestInterval(link) => self.test_link(link),
                Timer::T8(_) | Timer::T19After(_) | Timer::TraGuard(_) => {}
            }
        }
    }

    pub(super) fn because(&mut self, reason: Reason) {
        self.outputs.push_back(Output::Reason(reason));
    }

    pub(super) fn start(&mut self, timer: Timer) {
        self.start_for(timer, self.config.duration(timer));
    }

    pub(super) fn start_for(&mut self, timer: Timer, duration: Duration) {
        self.point.timers.start(timer, self.now, duration);
        self.outputs.push_back(Output::Timer(timer, TimerChange::Started));
    }
}
