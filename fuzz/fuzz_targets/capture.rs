//! Any file: pcap, pcapng, gzip, a timeslot, and the link layers within them.
#![no_main]

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    let _ = ss7lab_fuzz::monitor(file, file.len(), None);
});
