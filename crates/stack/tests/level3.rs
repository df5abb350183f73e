//! One point's level 3 over a mock of level 2, with a scripted neighbour. The clauses are those of Q.704.
//!
//! The point is A. It has two links to the transfer point B, and reaches C through it.

use std::collections::BTreeSet;

use ss7lab_stack::mtp2::{Cause, Indication, Order, Retrieved};
use ss7lab_stack::mtp3::{
    Command, Config, LinkId, Links, LinksetPlan, Output, Plan, Point, Primitive, SequenceNumber, Status,
};
use ss7lab_wire::mtp2::Fsn;
use ss7lab_wire::mtp3::{CODE, FSN, Kind, Label, Management, Message, PointCode, USER, service};
use ss7lab_wire::time::{Duration, Time};

const A: PointCode = PointCode(1);
const B: PointCode = PointCode(2);
const C: PointCode = PointCode(3);
/// The last MSU that each link has accepted from B.
const ACCEPTED: u64 = 41;
/// What a link that counts in 24 bits adds to each number.
const WIDE: u64 = 0xab_cd00;

/// Each link's number is its code.
#[derive(Default)]
struct Level2 {
    orders: Vec<(LinkId, Order)>,
    /// What the test has not yet looked at.
    sent: Vec<(LinkId, Message)>,
    /// All that each link has sent, so that a message's place is its FSN.
    numbered: [Vec<Message>; 2],
    /// The links count in 24 bits.
    is_extended: bool,
}

impl Links for Level2 {
    fn order(&mut self, link: LinkId, order: Order) {
        self.orders.push((link, order));
    }

    fn transmit(&mut self, link: LinkId, message: Message) {
        self.numbered[link].push(message.clone());
        self.sent.push((link, message));
    }

    fn backlog(&self, _: LinkId) -> usize {
        0
    }

    fn last_accepted(&self, _: LinkId) -> Option<SequenceNumber> {
        Some(match self.is_extended {
            true => SequenceNumber::Extended((WIDE + ACCEPTED) as u32),
            false => SequenceNumber::Basic(Fsn::new(ACCEPTED)),
        })
    }

    fn retrieve_after(&mut self, link: LinkId, accepted: Option<SequenceNumber>) -> Retrieved {
        let place = |fsn: SequenceNumber| (fsn.get() - if self.is_extended { WIDE } else { 0 }) as usize;
        let after = |fsn| self.numbered[link][place(fsn) + 1..].iter().map(Message::to_octets).collect();
        Retrieved { unaccepted: accepted.map(after), never_sent: Vec::new() }
    }
}

struct Network {
    point: Point,
    level2: Level2,
    now: Time,
}

fn user_message(si: u8, opc: PointCode, dpc: PointCode, sls: u8, mark: u8) -> Message {
    Message { ni: 0, si, label: Label { dpc, opc, sls }, payload: [mark].into() }
}

impl Network {
    fn new() -> Self {
        let linkset = LinksetPlan { adjacent: B, adjacent_is_stp: true, links: vec![(0, 0), (1, 1)] };
        let plan = Plan { code: A, linksets: vec![linkset], routes: vec![(C, vec![vec![B]])] };
        let mut point = Point::new(Config::default(), &plan);
        point.set_user(service::TUP, true);
        Self { point, level2: Level2::default(), now: Time::START }
    }

    /// With these links in use, the restart over, and nothing left to look at.
    fn running(links: &[LinkId]) -> Self {
        let mut network = Self::new();
        for &link in links {
            network.bring_up(link);
        }
        network.receive_management(links[0], 0, &Management::new(Kind::Tra));
        assert_eq!(network.primitives(), [Primitive::Resume(B), Primitive::Resume(C)]);
        network.level2.sent.clear();
        network.level2.orders.clear();
        network
    }

    /// Returns the test message that the link sends.
    fn align(&mut self, link: LinkId) -> Management {
        self.point.at(self.now, &mut self.level2).handle_command(Command::Activate, &[link]);
        self.indicate(link, Indication::InService);
        self.expect(link, link as u8, Kind::Sltm)
    }

    fn bring_up(&mut self, link: LinkId) {
        let test = self.align(link);
        self.receive_management(link, link as u8, &Management::new(Kind::Slta).with_pattern(&test.pattern));
    }

    fn indicate(&mut self, link: LinkId, indication: Indication) {
        self.point.at(self.now, &mut self.level2).handle_indication(link, indication);
    }

    fn receive(&mut self, link: LinkId, message: &Message) {
        self.indicate(link, Indication::Message(message.to_octets()));
    }

    fn receive_management(&mut self, link: LinkId, sls: u8, management: &Management) {
        let (si, payload) = (management.kind.service(), management.to_payload());
        self.receive(link, &Message { ni: 0, si, label: Label { dpc: A, opc: B, sls }, payload });
    }

    fn transfer(&mut self, sls: u8, mark: u8) {
        self.point.at(self.now, &mut self.level2).handle_transfer(user_message(service::TUP, A, C, sls, mark));
    }

    /// The link and the mark of each message that has gone since the test last looked, which must all be a user's.
    fn traffic(&mut self) -> Vec<(LinkId, u8)> {
        let sent = self.level2.sent.drain(..).inspect(|(_, message)| assert_eq!(message.si, service::TUP));
        sent.map(|(link, message)| (link, message.payload[0])).collect()
    }

    /// An SLS whose traffic goes by `link`.
    fn selection_on(&mut self, link: LinkId) -> u8 {
        (0..16).for_each(|sls| self.transfer(sls, sls));
        self.traffic().into_iter().find(|(on, _)| *on == link).expect("the link has no traffic").1
    }

    /// The oldest message that the test has not looked at must be this one, for B.
    #[track_caller]
    fn expect(&mut self, link: LinkId, sls: u8, kind: Kind) -> Management {
        assert!(!self.level2.sent.is_empty(), "no {kind} was sent");
        let (on, message) = self.level2.sent.remove(0);
        let management = message.management().expect("it is a user's message").unwrap();
        assert_eq!((on, message.label, management.kind), (link, Label { dpc: B, opc: A, sls }, kind));
        management
    }

    /// Lets timers run out until a message is sent or level 2 gets an order, and returns the milliseconds that took.
    fn wait(&mut self) -> u64 {
        let (start, orders) = (self.now, self.level2.orders.len());
        while self.level2.sent.is_empty() && self.level2.orders.len() == orders {
            self.now = self.point.next_deadline();
            assert_ne!(self.now, Time::NEVER, "nothing more will happen");
            self.point.at(self.now, &mut self.level2).handle_timeout();
        }
        (self.now - start).periods(Duration::from_millis(1))
    }

    fn primitives(&mut self) -> Vec<Primitive> {
        let outputs = std::iter::from_fn(|| self.point.poll_output());
        outputs.filter_map(|output| if let Output::Primitive(it) = output { Some(it) } else { None }).collect()
    }

    fn is_available(&self, link: LinkId) -> bool {
        self.point.links()[&link].is_available()
    }
}

/// Q.707 §2.2.
#[test]
fn a_link_is_used_only_when_its_test_comes_back_right() {
    let mut network = Network::new();
    let test = network.align(0);
    assert!(!network.is_available(0));
    network.receive_management(0, 0, &Management::new(Kind::Slta).with_pattern(b"wrong"));
    assert!(!network.is_available(0));
    network.expect(0, 0, Kind::Sltm);
    network.receive_management(0, 0, &Management::new(Kind::Slta).with_pattern(&test.pattern));
    assert!(network.is_available(0));
}

/// Q.707 §2.2 and §5.5, with T17 of §16.8.
#[test]
fn a_test_that_fails_twice_restarts_the_link() {
    let mut network = Network::new();
    network.align(0);
    network.level2.orders.clear();
    assert!((4000..=12_000).contains(&network.wait()));
    network.expect(0, 0, Kind::Sltm);
    assert!((4000..=12_000).contains(&network.wait()));
    assert_eq!(network.level2.orders, [(0, Order::Stop)]);
    assert!((800..=1500).contains(&network.wait()));
    assert_eq!(network.level2.orders.last(), Some(&(0, Order::Start)));
}

/// Q.707 §2.2.
#[test]
fn a_test_is_answered_on_its_own_link_with_its_own_pattern() {
    let mut network = Network::running(&[0, 1]);
    network.receive_management(1, 1, &Management::new(Kind::Sltm).with_pattern(b"ping"));
    assert_eq!(*network.expect(1, 1, Kind::Slta).pattern, *b"ping");
}

/// §2.3.
#[test]
fn the_links_share_the_load_and_each_sls_keeps_to_one() {
    let mut network = Network::running(&[0, 1]);
    (0..32).for_each(|turn| network.transfer(turn % 16, turn % 16));
    let paths = BTreeSet::from_iter(network.traffic());
    assert_eq!([0, 1].map(|link| paths.iter().filter(|(on, _)| *on == link).count()), [8, 8]);
}

/// §5.3 to §5.5.
#[test]
fn changeover_sends_on_what_the_far_end_missed_in_order() {
    let mut network = Network::running(&[0, 1]);
    let sls = network.selection_on(0);
    let first_fsn = network.level2.numbered[0].len() as u64;
    (1..=3).for_each(|mark| network.transfer(sls, mark));
    assert_eq!(network.traffic(), [(0, 1), (0, 2), (0, 3)]);

    network.indicate(0, Indication::OutOfService(Cause::ErrorRate));
    assert_eq!(network.expect(1, 0, Kind::Coo).get(FSN), Some(ACCEPTED));
    network.transfer(sls, 4);
    assert_eq!(network.traffic(), []);

    network.receive_management(1, 0, &Management::new(Kind::Coa).with(FSN, first_fsn));
    assert_eq!(network.traffic(), [(1, 2), (1, 3), (1, 4)]);
    assert_eq!(network.primitives(), []);
}

fn extended(kind: Kind, fsn: u64) -> Management {
    Management::of_format(kind.extended_format()).with(FSN, fsn)
}

/// RFC 4165 §4.2.3.
#[test]
fn a_link_with_wider_numbers_changes_over_by_xco_and_xca() {
    let mut network = Network::running(&[0, 1]);
    network.level2.is_extended = true;
    let sls = network.selection_on(0);
    let first_fsn = WIDE + network.level2.numbered[0].len() as u64;
    (1..=3).for_each(|mark| network.transfer(sls, mark));
    network.traffic();
    network.indicate(0, Indication::OutOfService(Cause::ErrorRate));
    assert_eq!(network.expect(1, 0, Kind::Coo), extended(Kind::Coo, WIDE + ACCEPTED));
    network.receive_management(1, 0, &extended(Kind::Coa, first_fsn));
    assert_eq!(network.traffic(), [(1, 2), (1, 3)]);
}

/// The 7 bits might be those of any of several messages.
#[test]
fn a_coo_about_such_a_link_is_an_emergency_order() {
    let mut network = Network::running(&[0, 1]);
    network.level2.is_extended = true;
    network.receive_management(1, 0, &Management::new(Kind::Coo).with(FSN, 0));
    network.expect(1, 0, Kind::Eca);
    assert_eq!((&network.level2.orders[..], &network.level2.sent[..]), (&[(0, Order::Stop)][..], &[][..]));
}

#[test]
fn an_xco_about_a_link_of_q703_names_no_message() {
    let mut network = Network::running(&[0, 1]);
    network.receive_management(1, 0, &extended(Kind::Coo, 0));
    assert_eq!((&network.level2.orders[..], &network.level2.sent[..]), (&[][..], &[][..]));
}

/// §5.7.2, with T2 of §16.8.
#[test]
fn an_unanswered_changeover_sends_only_new_traffic() {
    let mut network = Network::running(&[0, 1]);
    let sls = network.selection_on(0);
    network.indicate(0, Indication::OutOfService(Cause::ErrorRate));
    network.expect(1, 0, Kind::Coo);
    network.transfer(sls, 99);
    assert!((700..=2000).contains(&network.wait()));
    assert_eq!(network.traffic(), [(1, 99)]);
}

/// §3.2.2 and §5.4.
#[test]
fn a_changeover_order_fails_the_link_and_is_acknowledged() {
    let mut network = Network::running(&[0, 1]);
    let last_fsn = network.level2.numbered[0].len() as u64 - 1;
    network.receive_management(1, 0, &Management::new(Kind::Coo).with(FSN, last_fsn));
    assert_eq!(network.expect(1, 0, Kind::Coa).get(FSN), Some(ACCEPTED));
    assert_eq!(network.level2.orders, [(0, Order::Stop)]);
    assert_eq!(network.selection_on(1), 0);
}

/// The network once link 1 has come up beside link 0, with the code of its CBD and one message for each SLS sent.
fn changing_back() -> (Network, u64) {
    let mut network = Network::running(&[0]);
    network.bring_up(1);
    let code = network.expect(0, 1, Kind::Cbd).get(CODE).unwrap();
    (0..16).for_each(|sls| network.transfer(sls, sls));
    assert_eq!(Vec::from_iter(network.traffic().into_iter().map(|(link, _)| link)), [0; 8]);
    (network, code)
}

/// §6.3.
#[test]
fn changeback_holds_traffic_until_its_own_code_comes_back() {
    let (mut network, code) = changing_back();
    network.receive_management(0, 1, &Management::new(Kind::Cba).with(CODE, code + 1));
    assert_eq!(network.traffic(), []);
    network.receive_management(0, 1, &Management::new(Kind::Cba).with(CODE, code));
    assert_eq!(Vec::from_iter(network.traffic().into_iter().map(|(link, _)| link)), [1; 8]);
}

/// §6.5.3, with T4 and T5 of §16.8.
#[test]
fn an_unanswered_changeback_is_declared_once_more_and_then_goes_ahead() {
    let (mut network, code) = changing_back();
    assert!((500..=1200).contains(&network.wait()));
    assert_eq!(network.expect(0, 1, Kind::Cbd).get(CODE), Some(code));
    assert!((500..=1200).contains(&network.wait()));
    assert_eq!(Vec::from_iter(network.traffic().into_iter().map(|(link, _)| link)), [1; 8]);
}

/// §13.2, §13.3 and §13.5, with T10 of §16.8.
#[test]
fn a_prohibited_route_pauses_its_destination_until_it_is_allowed() {
    let mut network = Network::running(&[0]);
    network.receive_management(0, 0, &Management::about(Kind::Tfp, C));
    assert_eq!(network.primitives(), [Primitive::Pause(C)]);
    network.transfer(0, 1);
    assert_eq!(network.traffic(), []);

    assert!((30_000..=60_000).contains(&network.wait()));
    assert_eq!(network.expect(0, 0, Kind::Rst).destination(), Some(C));
    network.receive_management(0, 0, &Management::about(Kind::Tfa, C));
    assert_eq!(network.primitives(), [Primitive::Resume(C)]);
    network.transfer(0, 2);
    assert_eq!(network.traffic(), [(0, 2)]);
}

/// §11.2.1.
#[test]
fn losing_the_last_link_pauses_every_destination() {
    let mut network = Network::running(&[0]);
    network.indicate(0, Indication::OutOfService(Cause::ErrorRate));
    assert_eq!(network.primitives(), [Primitive::Pause(B), Primitive::Pause(C)]);
}

/// §2.4.
#[test]
fn only_a_message_for_an_equipped_user_here_is_delivered() {
    let mut network = Network::running(&[0]);
    network.point.set_user(service::SCCP, true);
    let good = [service::TUP, service::SCCP].map(|si| user_message(si, C, A, 5, si));
    let unequipped = user_message(service::ISUP, C, A, 5, 0);
    let in_transit = user_message(service::TUP, B, C, 5, 0);
    let of_another_network = Message { ni: 2, ..good[0].clone() };
    for message in [unequipped, in_transit, of_another_network].iter().chain(&good) {
        network.receive(0, message);
    }
    assert_eq!(network.primitives(), good.map(Primitive::Transfer));
    assert_eq!(network.traffic(), []);
}

/// §11.2.7.
#[test]
fn an_unavailable_user_part_is_reported_in_both_directions() {
    let mut network = Network::running(&[0]);
    network.point.set_user(service::SCCP, false);
    network.receive(0, &user_message(service::SCCP, B, A, 5, 0));
    let report = network.expect(0, 0, Kind::Upu);
    assert_eq!((report.destination(), report.get(USER)), (Some(A), Some(service::SCCP.into())));
    assert_eq!(network.primitives(), []);

    network.receive_management(0, 0, &Management::about(Kind::Upu, B).with(USER, service::TUP.into()));
    assert_eq!(network.primitives(), [Primitive::Status(B, Status::UserUnavailable(service::TUP))]);
}
