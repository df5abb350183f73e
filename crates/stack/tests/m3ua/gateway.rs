//! An SGP, with scripted ASPs.

use ss7lab_stack::m3ua::{AsState, Audit, Briefing, Config, Event, Provisioned, Registration, Request, Status};
use ss7lab_wire::mtp3::{self, PointCode};
use ss7lab_wire::sigtran::m3ua::Kind::{Aspac, Aspdn, Aspia, Aspup};
use ss7lab_wire::sigtran::m3ua::{Kind, MaskedPoint, Message, Parameter, Route, RoutingKey, Tag, TrafficMode};

use crate::network::{Point, about, config, data, traffic};

fn one_asp(change: impl FnOnce(&mut Config)) -> Point {
    Point::gateway(config(change), &[config(|it| it.first.context = Some(7))])
}

fn active_asp(change: impl FnOnce(&mut Config)) -> Point {
    let mut gateway = one_asp(change);
    gateway.hear_all(1, &[Aspup, Aspac]);
    gateway
}

/// They are all up, and serve point 1. Each has its number for its identifier.
fn one_server(asps: usize, mode: TrafficMode, min_active: u64) -> Point {
    let asp = config(|it| (it.first.dpc, it.mode, it.min_active) = (Some(PointCode(1)), Some(mode), min_active));
    let mut gateway = Point::gateway(Config::default(), &vec![asp; asps]);
    for association in 1..=asps {
        gateway.hear(association, Message::new(Aspup).with(Parameter::number(Tag::ASP_ID, association as u32)));
    }
    gateway
}

fn key(dpc: u32, change: impl FnOnce(&mut RoutingKey)) -> Message {
    let route = Route { dpc: MaskedPoint { mask: 0, code: dpc }, services: Vec::new(), origins: Vec::new() };
    let mut key = RoutingKey { id: 1, routes: vec![route], ..RoutingKey::default() };
    change(&mut key);
    Message::new(Kind::RegReq).with(&key)
}

fn tell(gateway: &mut Point, code: u16, status: Status) -> String {
    gateway.node.handle_destination(gateway.now, PointCode(code), status);
    gateway.sent()
}

#[test]
fn each_acknowledgement_is_followed_by_the_state_of_the_as() {
    let mut gateway = one_asp(|_| ());
    assert_eq!(gateway.hear_all(1, &[Aspup]), "1 ASPUP-ACK, 1 NTFY as-inactive rc=[7]");
    assert_eq!(gateway.hear_all(1, &[Aspup, Aspia]), "1 ASPUP-ACK, 1 ASPIA-ACK rc=[7]");
    assert_eq!(gateway.hear_all(1, &[Aspac, Aspac]), "1 ASPAC-ACK rc=[7], 1 NTFY as-active rc=[7], 1 ASPAC-ACK rc=[7]");
    let again = "1 ASPUP-ACK, 1 ERR unexpected-message, 1 NTFY as-pending rc=[7]";
    assert_eq!(gateway.hear_all(1, &[Aspup]), again);
    assert_eq!((gateway.wait(1999), gateway.wait(1)), (String::new(), "1 NTFY as-inactive rc=[7]".into()));
    assert_eq!(gateway.hear_all(1, &[Aspdn, Aspdn]), "1 ASPDN-ACK, 1 ASPDN-ACK");
    assert_eq!(gateway.node.servers()[0].state, AsState::Down);
}

#[test]
fn a_pending_as_holds_what_it_has_room_for_until_tr() {
    let mut gateway = active_asp(|it| it.queue = 2);
    gateway.hear_all(1, &[Aspia]);
    assert!((0..3).all(|sls| gateway.transfer(1, traffic(9, 1, sls)).is_empty()) && gateway.node.can_carry(1));
    assert!(gateway.hear_all(1, &[Aspac]).ends_with("as-active rc=[7], 1 DATA sls=0 rc=[7], 1 DATA sls=1 rc=[7]"));

    gateway.event(1, Event::Restart);
    gateway.transfer(1, traffic(9, 1, 0));
    gateway.wait(2000);
    assert!(!gateway.node.can_carry(1) && !gateway.hear_all(1, &[Aspup, Aspac]).contains("DATA"));
}

#[test]
fn an_overriding_asp_displaces_the_other_and_its_failure_is_told() {
    let mut gateway = one_server(2, TrafficMode::OVERRIDE, 1);
    gateway.hear_all(1, &[Aspac]);
    assert_eq!(gateway.hear_all(2, &[Aspac]), "2 ASPAC-ACK, 1 NTFY alternate-asp-active id=2");
    assert_eq!(gateway.transfer(1, traffic(9, 1, 0)), "2 DATA sls=0");
    assert_eq!(gateway.event(2, Event::Down), "1 NTFY asp-failure id=2, 1 NTFY as-pending");
}

#[test]
fn a_loadsharing_as_waits_for_n_asps_and_asks_for_more() {
    let mut gateway = one_server(3, TrafficMode::LOADSHARE, 2);
    assert_eq!(gateway.hear_all(1, &[Aspac]), "1 ASPAC-ACK");
    assert_eq!(gateway.transfer(1, traffic(9, 1, 0)), "");
    assert_eq!(gateway.hear_all(2, &[Aspac]), "2 ASPAC-ACK, 1 NTFY as-active, 2 NTFY as-active, 3 NTFY as-active");
    assert_eq!([0, 1].map(|sls| gateway.transfer(3, traffic(9, 1, sls))), ["1 DATA sls=0", "2 DATA sls=1"]);
    assert_eq!(gateway.hear_all(1, &[Aspia]), "1 ASPIA-ACK, 1 NTFY insufficient-asps, 3 NTFY insufficient-asps");
    assert_eq!(gateway.transfer(1, traffic(9, 1, 0)), "2 DATA sls=0");
}

#[test]
fn the_first_broadcast_of_each_flow_is_tagged_for_a_newcomer() {
    let mut gateway = one_server(2, TrafficMode::BROADCAST, 1);
    gateway.hear_all(1, &[Aspac]);
    assert_eq!([0, 0].map(|sls| gateway.transfer(1, traffic(9, 1, sls))), ["1 DATA sls=0 tag=1", "1 DATA sls=0"]);
    gateway.hear_all(2, &[Aspac]);
    assert_eq!(gateway.transfer(1, traffic(9, 1, 0)), "1 DATA sls=0 tag=3, 2 DATA sls=0 tag=3");
}

#[test]
fn an_asp_in_two_servers_is_active_in_each_apart() {
    let asp = config(|it| (it.first.context, it.second.context, it.second.services) = (Some(7), Some(8), 1 << 3));
    let mut gateway = Point::gateway(Config::default(), &[asp]);
    gateway.hear_all(1, &[Aspup]);
    let answer = "1 ERR invalid-routing-context rc=[9], 1 ASPAC-ACK rc=[7], 1 NTFY as-active rc=[7]";
    assert_eq!(gateway.hear(1, Message::new(Aspac).with_contexts(&[7, 9])), answer);
    let sccp = mtp3::Message { si: 3, ..traffic(9, 1, 0) };
    assert_eq!(gateway.transfer(1, sccp.clone()), "");
    gateway.hear(1, Message::new(Aspac).with_contexts(&[8]));
    assert_eq!(gateway.transfer(1, sccp), "1 DATA sls=0 rc=[8]");
    assert_eq!(gateway.transfer(1, traffic(9, 1, 0)), "1 DATA sls=0 rc=[7]");
    assert_eq!(gateway.hear(1, data(&traffic(1, 9, 0))), "1 ERR missing-parameter");
}

#[test]
fn each_fault_draws_its_error() {
    let payload = || data(&traffic(1, 9, 0));
    let number = Parameter::number;
    for (message, error) in [
        (Message { version: 2, ..Message::new(Aspup) }, "invalid-version"),
        (Message { class: 10, ..payload() }, "unsupported-class"),
        (Message { code: 2, ..payload() }, "unsupported-type"),
        (Message::new(Aspac).with(TrafficMode(4)), "unsupported-traffic-mode"),
        (Message::new(Aspac).with(TrafficMode::BROADCAST), "unsupported-traffic-mode rc=[7]"),
        (about(Kind::Duna, 9).with_contexts(&[7]), "unexpected-message rc=[7]"),
        (Message::new(Aspac).with(Parameter::new(Tag::TRAFFIC_MODE, [1])), "parameter-field-error"),
        (Message::new(Aspdn).with(number(Tag::ASP_ID, 1)), "unexpected-parameter"),
        (payload().with(number(Tag::NETWORK_APPEARANCE, 3)), "invalid-network-appearance na=3"),
        (Message::new(Kind::Data), "missing-parameter"),
        (payload().with_contexts(&[9]), "invalid-routing-context rc=[9]"),
        (Message::new(Aspia).with_contexts(&[9]), "invalid-routing-context rc=[9]"),
        (about(Kind::Daud, 9), "destination-status-unknown 9/0 rc=[7]"),
    ] {
        let mut gateway = active_asp(|it| (it.mode, it.audit) = (Some(TrafficMode::OVERRIDE), Audit::Known));
        assert_eq!(gateway.hear(1, message), format!("1 ERR {error}"));
        assert!(gateway.delivered().is_empty() && gateway.node.can_carry(1), "{error}");
    }
    let mut gateway = active_asp(|_| ());
    assert_eq!(gateway.hear_octets(1, 0, &payload().to_octets()), "1 ERR invalid-stream");
    assert_eq!(gateway.hear_octets(1, 1, &Message::new(Aspdn).to_octets()), "1 ERR invalid-stream");
    assert_eq!(gateway.hear(1, Message { version: 2, ..Message::new(Kind::Err) }), "");
    assert_eq!(gateway.hear(1, payload().with(number(Tag(0x4000), 1))), "");
    assert_eq!(gateway.delivered(), [traffic(1, 9, 0)]);
}

#[test]
fn an_asp_comes_up_only_if_it_is_welcome() {
    let unknown = config(|it| it.provisioned = Provisioned::Nothing);
    let mut gateway = Point::gateway(config(|it| it.needs_id = true), &[unknown.clone(), unknown]);
    let up = |id| Message::new(Aspup).with(Parameter::number(Tag::ASP_ID, id));
    assert_eq!(gateway.hear_all(1, &[Aspac, Aspup]), "1 ERR unexpected-message, 1 ERR asp-id-required");
    assert_eq!([1, 2].map(|it| gateway.hear(it, up(5))), ["1 ASPUP-ACK", "2 ERR invalid-asp-id"]);
    assert_eq!(gateway.hear_all(1, &[Aspia]), "1 ERR no-configured-as");
    gateway.ask(2, Request::Block(true));
    assert_eq!(gateway.hear(2, up(6)), "2 ERR management-blocking");
}

#[test]
fn a_key_is_refused_for_each_cause() {
    let routed = |change: fn(&mut Route)| key(5, |it| change(&mut it.routes[0]));
    type Change = fn(&mut Config);
    let cases: [(Change, Message, &str); 12] = [
        (|_| (), key(1 << 20, |_| ()), "invalid DPC:0"),
        (|_| (), key(5, |it| it.appearance = Some(3)), "invalid network appearance:0"),
        (|_| (), key(5, |it| it.routes.clear()), "invalid key:0"),
        (|it| it.forbidden = Some(PointCode(5)), key(5, |_| ()), "permission denied:0"),
        (|_| (), key(1, |it| it.routes[0].services.push(3)), "not unique:0"),
        (|it| it.registration = Registration::Provisioned, key(5, |_| ()), "not provisioned:0"),
        (|it| it.most_keys = 0, key(5, |_| ()), "insufficient resources:0"),
        (|it| it.key_fields = false, routed(|it| it.services.push(3)), "unsupported field:0"),
        (|_| (), key(5, |it| it.unsupported.push(Parameter::number(Tag(0x20f), 1))), "unsupported field:0"),
        (|_| (), key(5, |it| it.mode = Some(TrafficMode(4))), "invalid traffic mode:0"),
        (|_| (), key(5, |it| it.context = Some(9)), "change refused:0"),
        (|_| (), key(1, |_| ()), "already registered:7"),
    ];
    for (change, request, status) in cases {
        assert_eq!(active_asp(change).hear(1, request), format!("1 REG-RSP {status}"));
    }
    let mut without = active_asp(|it| it.registration = Registration::Unsupported);
    assert_eq!(without.hear(1, key(5, |_| ())), "1 ERR unsupported-class");
}

#[test]
fn a_registered_key_lasts_until_it_is_given_up_or_its_asp_goes_down() {
    let mut gateway = one_asp(|_| ());
    let deregister = |context| Message::new(Kind::DeregReq).with_contexts(&[context]);
    let in_mode = |mode| key(5, |it| it.mode = Some(mode));
    gateway.hear_all(1, &[Aspup]);
    let registered = "1 REG-RSP registered:1000, 1 NTFY as-inactive rc=[1000]";
    assert_eq!(gateway.hear(1, in_mode(TrafficMode::OVERRIDE)), registered);
    assert_eq!(gateway.hear(1, in_mode(TrafficMode::LOADSHARE)), "1 REG-RSP invalid traffic mode:0");
    gateway.hear(1, Message::new(Aspac).with_contexts(&[1000]));
    assert_eq!(gateway.transfer(1, traffic(9, 5, 0)), "1 DATA sls=0 rc=[1000]");
    assert_eq!(gateway.hear(1, deregister(1000)), "1 DEREG-RSP ASP active");
    assert_eq!(gateway.hear(1, deregister(7)), "1 DEREG-RSP permission denied");
    gateway.hear_all(1, &[Aspia]);
    assert_eq!(gateway.hear(1, deregister(1000)), "1 DEREG-RSP deregistered");
    assert_eq!(gateway.hear(1, deregister(1000)), "1 DEREG-RSP not registered");
    gateway.wait(2000);
    assert_eq!(gateway.hear(1, deregister(1000)), "1 DEREG-RSP invalid routing context");

    assert_eq!(gateway.hear(1, key(5, |_| ())), registered);
    gateway.hear_all(1, &[Aspdn]);
    assert_eq!((gateway.node.servers().len(), gateway.node.destinations().count()), (1, 1));
}

#[test]
fn news_of_destinations_is_told_once_kept_and_audited() {
    let mut gateway = active_asp(|it| it.briefing = Briefing::Before);
    assert_eq!(tell(&mut gateway, 8, Status::Unavailable), "1 DUNA 8/0 rc=[7]");
    assert_eq!(tell(&mut gateway, 8, Status::Unavailable), "");
    assert_eq!(tell(&mut gateway, 9, Status::Restricted), "1 DRST 9/0 rc=[7]");
    assert_eq!(tell(&mut gateway, 9, Status::Congested(Some(2))), "1 SCON 9/0 rc=[7] level=2");
    let all = "1 DUNA 8/0 rc=[7], 1 SCON 9/0 rc=[7] level=2, 1 DRST 9/0 rc=[7]";
    let range = Parameter::points(Tag::AFFECTED_POINTS, &[MaskedPoint { mask: 3, code: 15 }]);
    assert_eq!(gateway.hear(1, Message::new(Kind::Daud).with(range)), all);
    assert_eq!(gateway.hear(1, about(Kind::Daud, 20)), "1 DUNA 20/0 rc=[7]");

    assert_eq!([(); 2].map(|()| gateway.hear(1, data(&traffic(1, 8, 0)))), ["1 DUNA 8/0 rc=[7]", ""]);
    gateway.wait(1000);
    assert_eq!(gateway.hear(1, data(&traffic(1, 8, 0))), "1 DUNA 8/0 rc=[7]");

    gateway.hear_all(1, &[Aspia]);
    assert_eq!(tell(&mut gateway, 9, Status::UserUnavailable { user: 5, cause: 1 }), "");
    assert_eq!(gateway.hear_all(1, &[Aspac]), format!("{all}, 1 ASPAC-ACK rc=[7], 1 NTFY as-active rc=[7]"));
}

#[test]
fn an_active_as_is_never_unavailable_but_may_be_restricted() {
    let mut gateway = Point::gateway(Config::default(), &[Config::default(), Config::default()]);
    assert!(gateway.hear_all(1, &[Aspup, Aspac]).ends_with("1 DUNA 2/0"));
    assert!(gateway.hear_all(2, &[Aspup, Aspac]).ends_with("1 DAVA 2/0"));
    assert_eq!([Status::Unavailable, Status::Restricted].map(|it| tell(&mut gateway, 2, it)), ["", "1 DRST 2/0"]);
}
