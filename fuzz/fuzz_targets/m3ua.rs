//! An M3UA node in each role, with three associations, given any parcels between its user's requests.
#![no_main]

use ss7lab_fuzz::tape::{Tape, explain, with_header};
use ss7lab_stack::m3ua::{Config, Event, Node, Output, Peer, Request, Role, Status};
use ss7lab_wire::mtp3::{self, PointCode};
use ss7lab_wire::sigtran::m3ua::{Kind, Message};
use ss7lab_wire::time::{Duration, Time};

const CLASSES: [u8; 6] = [0, 1, 2, 3, 4, 9];

/// Well framed, with tags near to those that are defined, and mostly with small numbers for values.
fn parameters(tape: &mut Tape<'_>, depth: u8) -> Vec<u8> {
    let mut octets = Vec::new();
    for _ in 0..tape.octet() % 5 {
        let tag = [tape.choose(&[0, 2]), tape.octet() % 0x15];
        let value = match tape.octet() % 4 {
            0 => tape.piece().to_vec(),
            1 if depth < 2 => parameters(tape, depth + 1),
            _ => vec![0, tape.octet() / 64, 0, tape.octet() % 8],
        };
        octets.extend([&tag[..], &(value.len() as u16 + 4).to_be_bytes(), &value].concat());
        octets.resize(octets.len().next_multiple_of(4), 0);
    }
    octets
}

fn request(tape: &mut Tape<'_>) -> Request {
    let contexts = Vec::from_iter(tape.choose(&[None, Some(2), Some(3)]));
    tape.choose(&[
        Request::Up,
        Request::Down,
        Request::Active { contexts: contexts.clone(), mode: None },
        Request::Inactive { contexts: contexts.clone() },
        Request::Register(Vec::new()),
        Request::Deregister { contexts },
        Request::Audit(PointCode(5).into()),
        Request::Heartbeat(None),
        Request::Congested(Some(1)),
        Request::Block(true),
        Request::Block(false),
    ])
}

fn config(code: u16, choices: u8) -> Config {
    let (mut config, has) = (Config::default(), |bit: u8| choices >> bit & 1 == 1);
    config.first.context = has(0).then_some(code.into());
    (config.registers, config.needs_id, config.splits_answers, config.rejects_idle_data) =
        (has(1), has(2), has(3), has(4));
    [config.t_beat, config.t_audit] = [5, 6].map(|bit| Duration::from_secs(has(bit).into()));
    config
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (mut tape, mut now) = (Tape(input), Time::START);
    let (role, choices) = (tape.choose(&[Role::Sgp, Role::Asp, Role::Ipsp]), tape.octet());
    let peers = (0..3).map(|at| Peer::new(at.into(), role, PointCode(at + 2), config(at + 2, choices)));
    let mut node = Node::new(PointCode(1), config(1, choices), peers);
    (0..3).for_each(|association| node.handle_association(now, association, Event::Up));
    while !tape.0.is_empty() {
        let (kind, association) = (tape.octet(), tape.choose(&[0, 1, 2]));
        match kind % 12 {
            0 => node.handle_association(now, association, tape.choose(&[Event::Up, Event::Down, Event::Restart])),
            1 => node.handle_message(now, association, tape.octet().into(), tape.piece()),
            2 => node.handle_request(now, association, request(&mut tape)),
            3 => mtp3::Message::parse(tape.piece()).into_iter().for_each(|it| node.transfer(now, association, it)),
            4 => {
                let all = [Status::Available, Status::Unavailable, Status::Restricted, Status::Congested(Some(2))];
                node.handle_destination(now, PointCode(tape.choose(&[2, 5, 6])), tape.choose(&all));
            }
            5 => {
                now += tape.pause();
                node.handle_timeout(now);
                assert!(node.next_deadline() > now);
            }
            _ => {
                let (class, code) = (tape.choose(&CLASSES), tape.octet() % 7);
                let octets = with_header(class, code, &parameters(&mut tape, 0));
                node.handle_message(now, association, (class == 1).into(), &octets);
            }
        }
        while let Some(output) = node.poll_output() {
            match output {
                Output::Send { stream, octets, .. } => {
                    let (kind, _) = Message::read(&octets).unwrap_or_else(|why| panic!("it sent {octets:02x?}: {why}"));
                    assert!(kind != Kind::Data || stream != 0);
                }
                Output::Reason(reason) => explain(&reason),
                _ => {}
            }
        }
    }
});
