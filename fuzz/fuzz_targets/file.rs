//! A card, a set or a workspace as a file, and a share link.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let _ = ss7lab_keep::read_file(input);
    let _ = ss7lab_keep::read_link(&String::from_utf8_lossy(input));
});
