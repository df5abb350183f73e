//! An input read as a series of choices.

use ss7lab_stack::explain::{Decision, Names};
use ss7lab_wire::mtp3::PointCode;
use ss7lab_wire::time::Duration;

/// Past its end it gives zeros.
pub struct Tape<'a>(pub &'a [u8]);

impl<'a> Tape<'a> {
    pub fn octet(&mut self) -> u8 {
        self.0.split_off_first().copied().unwrap_or_default()
    }

    pub fn choose<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[usize::from(self.octet()) % choices.len()].clone()
    }

    /// A length, and that many octets.
    pub fn piece(&mut self) -> &'a [u8] {
        let length = usize::from(self.octet()).min(self.0.len());
        self.0.split_off(..length).unwrap_or_default()
    }

    /// From 4 ms to over two minutes.
    pub fn pause(&mut self) -> Duration {
        Duration::from_millis(4 << (self.octet() & 15))
    }
}

/// With a common header that is sound but perhaps for its type, so that the body is looked at.
pub fn with_header(class: u8, code: u8, body: &[u8]) -> Vec<u8> {
    [&[1, 0, class, code][..], &(body.len() as u32 + 8).to_be_bytes(), body].concat()
}

/// Makes its sentence, as the ladder would.
pub fn explain(decision: &dyn Decision) {
    std::hint::black_box(decision.explain(&Nameless));
}

struct Nameless;

impl Names for Nameless {
    fn me(&self) -> &str {
        "A"
    }

    fn point(&self, code: PointCode) -> String {
        code.0.to_string()
    }

    fn link(&self, _: usize) -> &str {
        "1-1"
    }
}
