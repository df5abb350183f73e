//! The explanation of one ladder row.

use crate::data;

data! {
    /// Why a row happened, and its unit if it has one.
    #[derive(Default)]
    pub struct Detail {
        pub why: Vec<Why>,
        pub decode: Option<Decode>,
    }

    /// One cause, in words for a learner.
    pub struct Why {
        pub sentence: String,
        /// As `Q.703 §5.3.2`. Empty where the script, not the protocol, is the cause.
        pub clause: String,
    }

    /// One unit at three depths: fields, octets and the bits on the line.
    pub struct Decode {
        /// As `MSU from A at 8.750 ms`.
        pub title: String,
        /// Between the flags, without the inserted zeros.
        pub octets: Vec<u8>,
        pub fields: Vec<Field>,
        /// What went on the line, first bit first.
        pub line: Vec<LineBit>,
        /// What is wrong with the unit, if anything.
        pub problem: Option<String>,
    }

    /// A node of a decoded unit's tree, with the bits that it covers.
    pub struct Field {
        /// As `FSN`.
        pub label: String,
        /// The field's bits, highest first, or hex when it is long.
        pub raw: String,
        /// As `127` or `good`.
        pub value: String,
        /// What the field is for, in a sentence.
        pub help: String,
        /// Bit 0 is the low bit of the first octet.
        pub first_bit: usize,
        pub bits: usize,
        /// The card expected another value here.
        pub differs: bool,
        /// It is a piece of its parent's own encoding, as a tag or a length is, and not a field within it.
        pub is_piece: bool,
        /// The monitor's filter for messages with this value here. May be empty.
        pub filter: String,
        pub children: Vec<Field>,
    }

    /// One bit as it was sent, after zero insertion.
    #[derive(Copy)]
    pub struct LineBit {
        pub one: bool,
        pub kind: BitKind,
    }

    /// What a bit on the line is there for.
    #[derive(Copy, Eq)]
    pub enum BitKind {
        Flag,
        /// The bit of [`Decode::octets`] with this number.
        Data(usize),
        InsertedZero,
        /// Outside any well-formed unit.
        Stray,
    }
}

impl Why {
    /// For a cause that lies in the script or the lab, and so in no Recommendation.
    pub fn uncited(sentence: impl Into<String>) -> Self {
        Self { sentence: sentence.into(), clause: String::new() }
    }

    /// The sentence, with any clause after it in brackets.
    pub fn in_full(&self) -> String {
        if self.clause.is_empty() { self.sentence.clone() } else { format!("{} ({})", self.sentence, self.clause) }
    }
}
