//! One end of an M2PA link, given any parcels between level 3's orders.
#![no_main]

use ss7lab_fuzz::tape::{Tape, explain, with_header};
use ss7lab_stack::m2pa::{Config, Output, Recovery, Terminal};
use ss7lab_stack::mtp2::Order;
use ss7lab_wire::sigtran::Parcel;
use ss7lab_wire::sigtran::m2pa::{Fsn, Message};
use ss7lab_wire::time::Time;

const EVENTS: [Parcel<'static>; 7] =
    [Parcel::Up, Parcel::Open, Parcel::Restart, Parcel::Shutdown, Parcel::Abort, Parcel::Lost(""), Parcel::Refused("")];

/// Its sequence numbers are near to those that the terminal expects.
fn plausible(terminal: &Terminal, tape: &mut Tape<'_>, is_status: bool) -> Vec<u8> {
    let numbers = [terminal.acknowledged(), terminal.accepted()].map(|it| it.plus(tape.choose(&[0, 1, 2, 200])));
    let body = if is_status { vec![0, 0, 0, tape.octet() % 11] } else { tape.piece().to_vec() };
    with_header(11, 1 + u8::from(is_status), &[numbers.map(|it| it.get().to_be_bytes()).concat(), body].concat())
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    use Order::*;
    let orders = [Start, Stop, SetEmergency, ClearEmergency, SetLocalOutage, ClearLocalOutage, Congest, Decongest];
    let (mut terminal, mut tape, mut now) = (Terminal::new(Config::default()), Tape(input), Time::START);
    terminal.handle_order(now, PowerOn);
    terminal.handle_parcel(now, Parcel::Up);
    while !tape.0.is_empty() {
        match tape.octet() % 12 {
            0 => terminal.handle_parcel(now, tape.choose(&EVENTS)),
            1 => terminal.handle_parcel(now, Parcel::Message { stream: tape.octet().into(), octets: tape.piece() }),
            2 | 3 => terminal.handle_order(now, tape.choose(&orders)),
            4 => terminal.handle_order(now, Transmit(tape.piece().into())),
            5 => terminal.handle_recovery(now, tape.choose(&[Recovery::Flush, Recovery::Continue])),
            6 => drop(terminal.retrieve(tape.octet().checked_sub(1).map(|it| Fsn::new(it.into())))),
            7 => {
                now += tape.pause();
                terminal.handle_timeout(now);
                assert!(terminal.next_deadline() > now);
            }
            kind => {
                let octets = &plausible(&terminal, &mut tape, kind > 8);
                terminal.handle_parcel(now, Parcel::Message { stream: tape.choose(&[0, 1]), octets });
            }
        }
        let mut sent = Vec::from_iter(std::iter::from_fn(|| terminal.poll_transmit(now)));
        while let Some(output) = terminal.poll_output() {
            match output {
                Output::Status(_, message) => sent.push(message),
                Output::Reason(reason) => explain(&reason),
                _ => {}
            }
        }
        sent.iter().for_each(|it| assert!(Message::parse(&it.to_octets()).is_ok(), "it sent {it:?}"));
    }
});
