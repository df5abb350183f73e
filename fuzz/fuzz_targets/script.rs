//! The text of a card: checked, completed as the editor does, and run for a while.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    ss7lab_script::complete::complete(text, &ss7lab_cards::Library);
    if let Ok(card) = ss7lab_cards::compile(text, &Default::default()) {
        ss7lab_fuzz::run_briefly(&card);
    }
});
