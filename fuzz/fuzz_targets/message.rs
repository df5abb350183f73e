//! One message, through the decoders of every layer and standard.
#![no_main]

use ss7lab_fuzz::made_up::{Format, sctp};

libfuzzer_sys::fuzz_target!(|message: &[u8]| {
    let carried = sctp(1, &[2, 3, 5].map(|protocol| (protocol, message.to_vec())));
    let packets = [message, message, message, &carried].into_iter().zip(0..).map(|(it, at)| (at, 0, it.to_vec()));
    let file = Format::default().pcapng(&[140, 141, 142, 248], packets);
    for standard in 0..3 {
        ss7lab_fuzz::monitor(&file, standard, None).expect("a damaged message stops nothing");
    }
});
