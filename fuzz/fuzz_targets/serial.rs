//! Both ends of the serial protocol, with a stack behind the bridge.
#![no_main]

use ss7lab_bridge::Line;
use ss7lab_bridge::serial::{Client, Server};
use ss7lab_engine::live::FarStack;
use ss7lab_wire::hdlc;
use ss7lab_wire::time::{Duration, Time};

// The input is cut into messages at each ff ff, and each is framed well, so that it gets past the checksum.
libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (mut client, mut server, mut now) = (Client::new(1), Server::default(), Time::START);
    let mut stack = FarStack::new(None, Vec::new()).expect("no defect is named");
    let mut last = 0;
    let is_cut = move |&octet: &u8| std::mem::replace(&mut last, octet) & octet == 0xff;
    for (number, message) in (0..=u8::MAX).zip(input.split(is_cut)) {
        now += Duration::from_millis(20);
        server.handle_octets(&client.poll_octets(now), &mut stack);
        stack.advance(now);
        let _ = client.handle_octets(&server.poll_octets(&mut stack));

        let mut frame = [&[number], message.strip_suffix(&[0xff]).unwrap_or(message)].concat();
        hdlc::append_fcs(&mut frame);
        let octets = [cobs::encode_vec(&frame), vec![0]].concat();
        server.handle_octets(&octets, &mut stack);
        let _ = client.handle_octets(&octets);
        while client.poll_event().is_some() {}
    }
    server.handle_octets(input, &mut stack);
    let _ = client.handle_octets(input);
});
