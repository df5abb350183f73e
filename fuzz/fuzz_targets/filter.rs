//! The text of a filter.
#![no_main]

use std::sync::LazyLock;

use ss7lab_fuzz::made_up::{load, pcap, units};
use ss7lab_monitor::{Capture, Filter};

static CAPTURE: LazyLock<Capture> = LazyLock::new(|| load(&pcap(140, units().skip(3).take(3).map(|(_, it)| it))));

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(filter) = Filter::parse(text, &CAPTURE) {
        std::hint::black_box((CAPTURE.messages().filter(|&it| filter.matches(it)).count(), filter.remark()));
    }
});
