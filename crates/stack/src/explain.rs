//! Reasons, and how they read.

use crate::mtp2;

/// Why a layer did what it did.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Reason {
    Mtp2(mtp2::Reason),
}

/// How much of the ladder a reason deserves.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Prominence {
    /// It is told with the message that it causes or follows.
    Background,
    /// The same, and that message's label gains this word.
    Remark(&'static str),
    /// It has a row of its own with these few words.
    Row(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Explanation {
    pub sentence: String,
    pub clause: &'static str,
    pub prominence: Prominence,
}

impl Explanation {
    pub fn new(clause: &'static str, sentence: String) -> Self {
        Self { sentence, clause, prominence: Prominence::Background }
    }

    pub fn row(self, brief: impl Into<String>) -> Self {
        Self { prominence: Prominence::Row(brief.into()), ..self }
    }

    pub fn remark(self, word: &'static str) -> Self {
        Self { prominence: Prominence::Remark(word), ..self }
    }
}

impl Reason {
    /// `point` is the name of the point that decided.
    pub fn explain(&self, point: &str) -> Explanation {
        match self {
            Self::Mtp2(reason) => reason.explain(point),
        }
    }
}
