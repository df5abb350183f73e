//! The serial protocol against its document, and against noise.

use proptest::prelude::*;
use ss7lab_bridge::association::{Associations, Task};
use ss7lab_bridge::packet::Packets;
use ss7lab_bridge::serial::{Client, Server};
use ss7lab_bridge::{Event, Line, MOST_WAITING, Request, Signal};
use ss7lab_wire::framing::Framing;
use ss7lab_wire::sigtran::Parcel;
use ss7lab_wire::time::{Duration, Time};
use ss7lab_wire::{hdlc, hex};

const SIOS: [u8; 6] = [0xff, 0xff, 0x01, 0x03, 0xbc, 0xd4];

fn at(milliseconds: u64) -> Time {
    Time::START + Duration::from_millis(milliseconds)
}

fn framed(content: &[u8]) -> Vec<u8> {
    let mut frame = content.to_vec();
    hdlc::append_fcs(&mut frame);
    [cobs::encode_vec(&frame), vec![0]].concat()
}

/// The example in the document: the lines that begin with this word, as octets on the wire.
fn example(direction: &str) -> Vec<u8> {
    let lines =
        include_str!("../../../docs/serial-protocol.md").lines().filter_map(|line| line.strip_prefix(direction));
    lines.flat_map(|line| hex::parse(line.split('#').next().unwrap()).unwrap()).collect()
}

#[test]
fn the_lab_speaks_and_understands_the_documents_example() {
    let mut client = Client::new(0x1234_5678);
    let mut written = client.poll_octets(Time::START);
    client.handle_octets(&example("far> ")).unwrap();
    let capabilities = client.capabilities().unwrap();
    assert_eq!((&*capabilities.name, capabilities.links, capabilities.rate), ("Box", 1, 64_000));
    assert_eq!(
        (capabilities.resolution, &capabilities.orders[..]),
        (Duration::from_millis(1), &["start".to_owned()][..])
    );
    assert!(capabilities.abilities.breaks && capabilities.abilities.bad_fcs && !capabilities.abilities.bits);
    let sios = Signal::Fill(SIOS.into());
    assert!(hdlc::check_fcs(&SIOS).is_some());
    assert_eq!(client.poll_event(), Some((at(1000), Event::Signal { link: 0, signal: sios.clone() })));
    assert_eq!((client.poll_event(), client.horizon()), (None, at(1004)));

    client.request(at(1084), Request::Signal { link: 0, signal: sios });
    client.request(at(1084), Request::Order { ticket: 7, text: "start".into() });
    written.extend(client.poll_octets(Time::START));
    assert_eq!(hex::spaced(&written), hex::spaced(&example("lab> ")));
}

#[test]
fn requests_beyond_the_limit_are_dropped_in_a_slip_that_names_it() {
    let mut line = Packets::new("x".into(), 1);
    for sent in 0..=MOST_WAITING {
        assert_eq!(line.poll_event(), None, "after {sent}");
        line.request(at(3_600_000), Request::Signal { link: 0, signal: Signal::Unit(SIOS.into()) });
    }
    assert!(matches!(line.poll_event(), Some((_, Event::Slip(why))) if why.contains("limit is 10000")));
}

#[test]
fn another_version_is_refused_by_name_and_a_stale_welcome_is_ignored() {
    let mut client = Client::new(1);
    assert_eq!(client.handle_octets(&framed(&[0, 0x81, 2, 9, 0, 0, 0])), Ok(()));
    assert!(client.handle_octets(&framed(&[1, 0x81, 2, 1, 0, 0, 0])).unwrap_err().contains("version 2"));
}

fn gateway() -> Associations {
    let mut line = Associations::new("m3ua-tcp:gateway:2905@3001".parse().unwrap());
    line.advance(at(5));
    line
}

/// The type and the first octet of each frame.
fn heads(octets: &[u8]) -> Vec<[u8; 2]> {
    let frames = octets.split(|&it| it == 0).filter(|it| !it.is_empty()).map(|it| cobs::decode_vec(it).unwrap());
    frames.map(|frame| [frame[1], frame[2]]).collect()
}

#[test]
fn a_lab_of_version_1_is_served_on_mtp2_as_ever() {
    let (mut server, mut line) = (Server::default(), Packets::new("x".into(), 1));
    server.handle_octets(&example("lab> "), &mut line);
    assert_eq!(heads(&server.poll_octets(&mut line)), [[0x81, 1], [0x84, 0]]);
    line.advance(at(1084));
    assert_eq!(line.poll_datagram(0).as_deref(), Some(&SIOS[..]));
}

#[test]
fn a_lab_of_version_1_gets_only_the_version_from_a_line_of_associations() {
    let (mut server, mut line) = (Server::default(), gateway());
    let open = [&[3, 0x02, 9, 0, 0, 0, 0, 0, 0, 3][..], &Parcel::Open.to_frame()].concat();
    server.handle_octets(&[example("lab> "), framed(&open)].concat(), &mut line);
    assert_eq!(heads(&server.poll_octets(&mut line)), [[0x81, 2]]);
    assert_eq!(line.poll_task(0), None);
}

#[test]
fn the_lab_learns_what_a_line_of_associations_carries_and_where_it_leads() {
    let (mut client, mut server, mut line) = (Client::new(1), Server::default(), gateway());
    for version in [1, 2] {
        assert_eq!(client.capabilities(), None);
        let hello = client.poll_octets(Time::START);
        assert_eq!(heads(&hello), [[0x01, version]]);
        server.handle_octets(&hello, &mut line);
        client.handle_octets(&server.poll_octets(&mut line)).unwrap();
    }
    assert_eq!((client.capabilities(), client.address()), (line.capabilities(), line.address()));
    assert!(client.carries(Framing::M3ua) && !client.carries(Framing::Mtp2));
    client.request(at(5), Request::Signal { link: 0, signal: Signal::Unit(Parcel::Open.to_frame()) });
    server.handle_octets(&client.poll_octets(Time::START), &mut line);
    assert_eq!(line.poll_task(0), Some(Task::Open));
}

proptest! {
    #[test]
    fn no_frame_makes_either_end_panic(
        frames in prop::collection::vec((0u8..10, any::<bool>(), prop::collection::vec(any::<u8>(), 0..40)), 0..20),
    ) {
        let (mut client, mut server, mut line) = (Client::new(1), Server::default(), Packets::new("x".into(), 1));
        line.advance(at(5));
        server.handle_octets(&client.poll_octets(Time::START), &mut line);
        client.handle_octets(&server.poll_octets(&mut line)).unwrap();
        prop_assert!(client.capabilities().is_some());
        for (kind, from_far_end, body) in frames {
            let frame = framed(&[&[0, kind | u8::from(from_far_end) << 7][..], &body].concat());
            for octets in [frame, body] {
                let _ = client.handle_octets(&octets);
                server.handle_octets(&octets, &mut line);
                line.poll_datagram(0);
                server.poll_octets(&mut line);
            }
        }
    }
}
