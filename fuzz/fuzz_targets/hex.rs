//! Pasted text, with and without a layer to start at.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &[u8]| {
    let _ = ss7lab_fuzz::monitor(text, 0, ss7lab_view::HEX_STARTS.get(text.len() % 12).copied());
});
