//! Any settings, and any inputs.

use fastrand::Rng;
use ss7lab_stack::m3ua::{Briefing, Config, Event, Exchange, Provisioned, Request, Role, Start, Status};
use ss7lab_wire::mtp3::PointCode;
use ss7lab_wire::sigtran::m3ua::{
    self as wire, DeregistrationResult, ErrorCode, Kind, MaskedPoint, Message, Parameter,
};
use ss7lab_wire::sigtran::m3ua::{Presence, RegistrationResult, Route, RoutingKey, Tag, TrafficMode};
use ss7lab_wire::time::Duration;

use crate::network::{Point, config, converse, star, traffic};

fn pick<T: Clone>(random: &mut Rng, all: &[T]) -> T {
    all[random.usize(..all.len())].clone()
}

fn any_config(random: &mut Rng) -> Config {
    config(|it| {
        it.exchange = pick(random, &[Exchange::Single, Exchange::Single, Exchange::Mixed, Exchange::Double]);
        it.start = pick(random, &[Start::Active, Start::Active, Start::Standby, Start::Manual]);
        it.provisioned = pick(random, &[Provisioned::Member, Provisioned::Member, Provisioned::Nothing]);
        it.briefing = pick(random, &[Briefing::After, Briefing::Before]);
        it.mode = pick(random, &[None, Some(TrafficMode::OVERRIDE), Some(TrafficMode::BROADCAST)]);
        it.first.context = pick(random, &[None, Some(7)]);
        it.first.dpc = pick(random, &[None, Some(PointCode(1))]);
        it.second.context = pick(random, &[None, None, Some(8)]);
        (it.min_active, it.most_keys, it.queue) = (random.u64(1..3), 3, 4);
        [it.t_beat, it.t_audit, it.t_r] = [(); 3].map(|()| Duration::from_secs(pick(random, &[0, 0, 3])));
        [it.registers, it.resends, it.splits_answers, it.names_context, it.keeps_keys] =
            [(); 5].map(|()| random.bool());
    })
}

fn any_contexts(random: &mut Rng) -> Vec<u32> {
    (0..random.usize(..3)).map(|_| pick(random, &[1, 7, 8, 1000, 1001])).collect()
}

fn any_point(random: &mut Rng) -> MaskedPoint {
    MaskedPoint { mask: pick(random, &[0, 0, 0, 1, 14, 255]), code: random.u32(..6) }
}

fn any_key(random: &mut Rng) -> RoutingKey {
    let route = Route { dpc: any_point(random), services: vec![3; random.usize(..2)], origins: Vec::new() };
    RoutingKey { routes: vec![route], context: pick(random, &[None, None, Some(1000)]), ..RoutingKey::default() }
}

/// Most are sound, so that they reach the procedures.
fn any_octets(random: &mut Rng) -> Vec<u8> {
    let kind = pick(random, Kind::ALL);
    let mut message = Message::new(kind);
    for &(tag, presence) in kind.format() {
        let (small, context) = (random.u32(..4), pick(random, &[7, 1000]));
        let parameter = match tag {
            _ if presence == Presence::Optional && random.u8(..4) > 0 => continue,
            Tag::ROUTING_CONTEXT => Parameter::routing_contexts(&any_contexts(random)),
            Tag::AFFECTED_POINTS => Parameter::points(tag, &[any_point(random)]),
            Tag::PROTOCOL_DATA => (&traffic(1, random.u16(..4), 0)).into(),
            Tag::ROUTING_KEY => (&any_key(random)).into(),
            Tag::STATUS => wire::Status(pick(random, wire::Status::ALL).value).into(),
            Tag::ERROR_CODE => ErrorCode(pick(random, ErrorCode::ALL).value).into(),
            Tag::REGISTRATION_RESULT => {
                RegistrationResult { id: small, status: wire::RegistrationStatus(small / 3), context }.into()
            }
            Tag::DEREGISTRATION_RESULT => {
                DeregistrationResult { context, status: wire::DeregistrationStatus(small / 3) }.into()
            }
            _ => Parameter::number(tag, small),
        };
        message.push(parameter);
    }
    let mut octets = message.to_octets();
    match (random.u8(..12), random.usize(..octets.len())) {
        (0, at) => octets[at] = random.u8(..),
        (1, at) => octets.truncate(at),
        _ => {}
    }
    octets
}

fn any_request(random: &mut Rng) -> Request {
    let contexts = any_contexts(random);
    match random.u8(..10) {
        0 => Request::Up,
        1 => Request::Down,
        2 => Request::Inactive { contexts },
        3 => Request::Register((0..random.usize(..3)).map(|_| any_key(random)).collect()),
        4 => Request::Deregister { contexts },
        5 => Request::Audit(any_point(random)),
        6 => Request::Block(random.u8(..4) == 0),
        7 => Request::Congested(Some(1)),
        _ => Request::Active { contexts, mode: None },
    }
}

fn disturb(point: &mut Point, association: usize, random: &mut Rng) {
    let (node, now) = (&mut point.node, point.now);
    match random.u8(..16) {
        0 => node.handle_association(now, association, pick(random, &[Event::Up, Event::Down, Event::Restart])),
        1 => {
            let all = [Status::Available, Status::Unavailable, Status::Restricted, Status::Congested(Some(1))];
            node.handle_destination(now, PointCode(random.u16(..6)), pick(random, &all));
        }
        2..5 => node.transfer(now, association, traffic(1, random.u16(..4), random.u8(..16))),
        5..8 => node.handle_request(now, association, any_request(random)),
        _ => {
            let octets = any_octets(random);
            node.handle_message(now, association, (Message::kind_of(&octets) == Some(Kind::Data)).into(), &octets);
        }
    }
}

/// `converse` also sees to it that the nodes never answer one another for ever.
#[test]
fn nothing_makes_a_node_panic_or_grow() {
    let mut carried = 0;
    for seed in 0..300 {
        let random = &mut Rng::with_seed(seed);
        let [first, others @ ..] = [(); 3].map(|()| any_config(random));
        let mut points = star(pick(random, &[Role::Sgp, Role::Ipsp]), &first, &others);
        for _ in 0..200 {
            let (at, pause) = (random.usize(..3), pick(random, &[0, 0, 0, 1500]));
            disturb(&mut points[at], if at == 0 { random.usize(1..4) } else { at }, random);
            points.iter_mut().for_each(|it| it.pass(pause));
            converse(&mut points);
            for Point { node, .. } in &points {
                let is_small = node.servers().len() <= 7 && node.timers().len() <= 17;
                assert!(is_small && node.servers().iter().all(|it| it.queue.len() <= 4), "seed {seed}");
            }
        }
        carried += points.iter_mut().map(|it| it.delivered().len()).sum::<usize>();
    }
    assert!(carried > 300, "the nodes were seldom in service: {carried}");
}
