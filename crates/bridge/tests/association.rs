//! The line of associations, its addresses, and messages over TCP.

use proptest::prelude::*;
use ss7lab_bridge::association::{Address, Associations, BadLength, Framer, LONGEST_MESSAGE, Task};
use ss7lab_bridge::{Event, Line, MOST_WAITING, Request, Signal};
use ss7lab_wire::sigtran::Parcel;
use ss7lab_wire::time::{Duration, Time};

const ASPUP: [u8; 8] = [1, 0, 3, 1, 0, 0, 0, 8];
const DATA: [u8; 12] = [1, 0, 1, 1, 0, 0, 0, 12, 1, 2, 3, 4];
const MESSAGE: Parcel<'static> = Parcel::Message { stream: 0, octets: &ASPUP };

fn at(milliseconds: u64) -> Time {
    Time::START + Duration::from_millis(milliseconds)
}

fn ask(line: &mut Associations, due: u64, parcel: Parcel<'_>) {
    line.request(at(due), Request::Signal { link: 0, signal: Signal::Unit(parcel.to_frame()) });
}

fn established() -> Associations {
    let mut line = Associations::new("m3ua:gateway:2905".parse().unwrap());
    ask(&mut line, 0, Parcel::Open);
    assert_eq!(line.poll_task(0), Some(Task::Open));
    line.handle_parcel(0, Parcel::Up);
    assert_eq!(news(&mut line), ["Up"]);
    line
}

fn news(line: &mut Associations) -> Vec<String> {
    let words = |(_, event)| match event {
        Event::Signal { signal: Signal::Unit(frame), .. } => Some(format!("{:?}", Parcel::read(&frame).unwrap())),
        Event::Slip(why) => Some(why),
        _ => None,
    };
    std::iter::from_fn(|| line.poll_event()).filter_map(words).collect()
}

#[test]
fn an_address_prints_in_one_form_and_listens_on_loopback_unless_told() {
    let read = |text: &str| text.parse::<Address>().unwrap();
    for text in ["m3ua:10.0.0.5:2905@3001,10.0.0.5:2905@10.0.0.9:3002", "m2pa:listen:0.0.0.0:3565", "m3ua-tcp:[::1]:1"]
    {
        assert_eq!(read(text).to_string(), text);
    }
    assert_eq!(read("m3ua:STP.lab:02905, Listen:127.0.0.1:2906"), read("m3ua:stp.lab:2905,listen:2906"));
    assert_eq!(read("m3ua:listen:2905@3002").ends[0].describe(), "listening at 127.0.0.1:2905, only from port 3002");
}

#[test]
fn a_bad_address_names_its_fault() {
    for (text, fault) in [
        ("m2pa-tcp:a:1", "must begin with"),
        ("m3ua:", "`` is not HOST:PORT"),
        ("m3ua:2905", "`2905` is not HOST:PORT"),
        ("m3ua:a:65536", "`65536` is not a port"),
        ("m3ua:listen:0", "`0` is not a port"),
        ("m3ua:a:1@x", "`x` is not a port"),
        ("m3ua:::1:2905", "goes in brackets"),
        ("m3ua:a;b $(c):1", "is not a host"),
        (&format!("m3ua:{}a:1", "a:1,".repeat(32)), "at most 32"),
    ] {
        let why = text.parse::<Address>().unwrap_err().to_string();
        assert!(why.contains(fault), "{text}: {why}");
    }
}

#[test]
fn a_message_waits_for_its_time() {
    let mut line = established();
    ask(&mut line, 2, MESSAGE);
    line.advance(at(1));
    assert_eq!(line.poll_task(0), None);
    line.advance(at(2));
    assert_eq!(line.poll_task(0), Some(Task::Send { stream: 0, message: ASPUP.into() }));
}

#[test]
fn after_an_ending_nothing_passes_until_the_lab_opens_again() {
    let mut line = established();
    line.handle_parcel(0, Parcel::Lost("why"));
    [MESSAGE, Parcel::Up].into_iter().for_each(|parcel| line.handle_parcel(0, parcel));
    assert_eq!(news(&mut line), ["Lost(\"why\")"]);
    [MESSAGE, Parcel::Abort, Parcel::Open].into_iter().for_each(|parcel| ask(&mut line, 0, parcel));
    assert_eq!([line.poll_task(0), line.poll_task(0)], [Some(Task::Open), None]);
}

#[test]
fn a_drop_overtakes_a_full_queue_and_hides_what_follows() {
    let mut line = established();
    (0..=MOST_WAITING).for_each(|_| ask(&mut line, 3_600_000, MESSAGE));
    assert!(matches!(&news(&mut line)[..], [why] if why.contains("limit is 10000")));
    line.request(at(0), Request::Signal { link: 0, signal: Signal::Ones });
    assert_eq!(line.poll_task(0), Some(Task::Shutdown));
    line.handle_parcel(0, Parcel::Abort);
    assert_eq!(news(&mut line), [""; 0]);
}

#[test]
fn what_an_association_cannot_carry_is_a_slip() {
    let (mut line, long) = (established(), vec![0; LONGEST_MESSAGE + 1]);
    for parcel in [Parcel::Restart, Parcel::Up, Parcel::Message { stream: 1, octets: &long }] {
        ask(&mut line, 0, parcel);
    }
    line.request(at(0), Request::Signal { link: 0, signal: Signal::Flags });
    assert_eq!((news(&mut line).len(), line.poll_task(0)), (4, None));
}

#[test]
fn a_length_that_no_message_has_ends_the_stream_before_its_body_comes() {
    for length in [0, 7, LONGEST_MESSAGE as u32 + 1, u32::MAX] {
        let (header, mut delivered) = ([&ASPUP[..], &[1, 0, 1, 1], &length.to_be_bytes()].concat(), 0);
        assert_eq!(Framer::default().receive(&header, |_, _| delivered += 1), Err(BadLength(length)));
        assert_eq!(delivered, 1);
    }
}

proptest! {
    #[test]
    fn a_stream_gives_the_same_messages_however_it_is_cut(kinds: Vec<bool>, piece in 1..40usize) {
        let message = |is_data: bool| if is_data { (1, DATA.to_vec()) } else { (0, ASPUP.to_vec()) };
        let sent = Vec::from_iter(kinds.into_iter().map(message));
        let (mut framer, mut found) = (Framer::default(), Vec::new());
        for octets in Vec::from_iter(sent.iter().flat_map(|(_, message)| message.clone())).chunks(piece) {
            framer.receive(octets, |stream, message| found.push((stream, message.to_vec()))).unwrap();
        }
        prop_assert_eq!((found, framer.held()), (sent, 0));
    }
}
