//! M3UA's messages out of a TCP stream, however it is cut, and the text of a line's address.
#![no_main]

use ss7lab_bridge::association::{Address, Framer, LONGEST_MESSAGE};

/// The messages, and whether the stream then went wrong.
fn messages(stream: &[u8], piece: usize) -> (Vec<Vec<u8>>, bool) {
    let (mut framer, mut found) = (Framer::default(), Vec::new());
    let is_broken = stream.chunks(piece).any(|octets| {
        let result = framer.receive(octets, |_, message| found.push(message.to_vec()));
        assert!(framer.held() < LONGEST_MESSAGE);
        result.is_err()
    });
    (found, is_broken)
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&piece, stream)) = input.split_first() else { return };
    let whole = messages(stream, usize::MAX);
    assert!(stream.starts_with(&whole.0.concat()));
    assert_eq!(messages(stream, usize::from(piece) + 1), whole);
    if let Ok(address) = format!("m3ua:{}", String::from_utf8_lossy(stream)).parse::<Address>() {
        let text = address.to_string();
        assert!(text.chars().all(|it| it.is_ascii_alphanumeric() || ".:,@-_[]".contains(it)), "{text}");
        assert_eq!(text.parse(), Ok(address));
    }
});
