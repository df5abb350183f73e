//! The codecs of M3UA and M2PA, and the frames that carry them. What is read must be written and read back the same.
#![no_main]

use ss7lab_fuzz::tape::with_header;
use ss7lab_wire::field::Dissection;
use ss7lab_wire::framing::{Frame, Framing};
use ss7lab_wire::sigtran::{Parcel, m2pa, m3ua};

fn try_codecs(octets: &[u8]) {
    if let Ok(message) = m2pa::Message::parse(octets) {
        assert_eq!(m2pa::Message::parse(&message.to_octets()).as_ref(), Ok(&message));
    }
    if let Ok(message) = m3ua::Message::parse(octets) {
        assert_eq!(m3ua::Message::parse(&message.to_octets()).as_ref(), Ok(&message));
        let it = &message.parameters;
        let _ = (it.routing_keys(), it.registration_results(), it.deregistration_results(), it.mtp3_message());
        let _ = (it.routing_contexts(), it.affected_points(), it.user_cause(), it.congestion_level());
    }
    std::hint::black_box(m3ua::Message::read(octets).map_err(|fault| fault.to_string())).ok();
    try_frame(&Parcel::Message { stream: 1, octets }.to_frame());
}

fn try_frame(octets: &[u8]) {
    for frame in [Framing::M2pa, Framing::M3ua].map(|framing| Frame { framing, octets }) {
        std::hint::black_box(frame.message());
        for field in frame.dissect(|_| Dissection::default()).walk() {
            assert!(field.first_bit + field.bits <= octets.len() * 8, "{} lies outside its frame", field.label);
        }
    }
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    try_frame(input);
    try_codecs(input);
    if let [class, code, body @ ..] = input {
        try_codecs(&with_header(*class, *code, body));
    }
});
