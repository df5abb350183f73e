//! Reasons, and how they read.

use std::any::Any;
use std::fmt::Debug;
use std::hash::{Hash, Hasher};
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use ss7lab_wire::mtp3::PointCode;

use crate::{mtp2, mtp3, omap, sccp, tcap, tup};

/// What things are called where a reason is told.
pub trait Names {
    /// The point that decided.
    fn me(&self) -> &str;
    fn point(&self, code: PointCode) -> String;
    fn link(&self, link: usize) -> &str;
}

/// Why a layer did what it did.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reason {
    Mtp2(mtp2::Reason),
    Mtp3(mtp3::Reason),
    Tup(tup::Reason),
    Omap(omap::Reason),
    Sccp(sccp::Reason),
    /// With the subsystem that the TC-user is at.
    Tcap(u8, tcap::Reason),
    /// Of any other protocol. [`Reason::of`] makes one, and [`Reason::downcast`] reads it.
    Other(AnyDecision),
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

/// A reason in words, with the clause that lies behind it, as `Q.703 §7.3`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Explanation {
    pub sentence: String,
    pub clause: &'static str,
    pub prominence: Prominence,
}

/// An [`Explanation`] from its clause, and then its sentence as `format!` takes it.
macro_rules! say {
    ($clause:expr, $($sentence:tt)+) => {
        $crate::explain::Explanation::new($clause, format!($($sentence)+))
    };
}
pub(crate) use say;

impl Explanation {
    /// It stays in the [`Prominence::Background`] unless [`Self::row`] or [`Self::remark`] follows.
    pub fn new(clause: &'static str, sentence: String) -> Self {
        Self { sentence, clause, prominence: Prominence::Background }
    }

    /// Gives it a row of the ladder, with `brief` as the row's text.
    pub fn row(self, brief: impl Into<String>) -> Self {
        Self { prominence: Prominence::Row(brief.into()), ..self }
    }

    /// Adds `word` to the label of the message that it goes with.
    pub fn remark(self, word: &'static str) -> Self {
        Self { prominence: Prominence::Remark(word), ..self }
    }
}

impl Reason {
    /// The reason of a protocol that has no variant of its own.
    pub fn of(decision: impl Decision + Eq + Hash) -> Self {
        Self::Other(AnyDecision(Arc::new(decision)))
    }

    /// What [`Self::of`] was given, if that was a `D`.
    pub fn downcast<D: Decision>(&self) -> Option<&D> {
        let Self::Other(decision) = self else { return None };
        (&*decision.0 as &dyn Any).downcast_ref()
    }

    /// 2 and 3 for the levels of MTP, and more for what lies above.
    pub fn layer(&self) -> u8 {
        match self {
            Self::Mtp2(_) => 2,
            Self::Mtp3(_) => 3,
            Self::Tup(_) => 4,
            Self::Omap(_) => omap::LAYER,
            Self::Sccp(_) | Self::Tcap(..) => sccp::LAYER,
            Self::Other(decision) => decision.0.layer(),
        }
    }

    /// Builds the sentence. A trace keeps only reasons, so this is for when someone looks.
    pub fn explain(&self, names: &dyn Names) -> Explanation {
        match self {
            Self::Mtp2(reason) => reason.explain(names.me()),
            Self::Mtp3(reason) => reason.explain(names),
            Self::Tup(reason) => reason.explain(names.me()),
            Self::Omap(reason) => reason.explain(names),
            Self::Sccp(reason) => reason.explain(names),
            Self::Tcap(_, reason) => reason.explain(names.me()),
            Self::Other(decision) => decision.0.explain(names),
        }
    }
}

/// A protocol's own type of reason. The trace holds it, and the ladder tells it, without knowing the protocol.
pub trait Decision: Any + Debug + Send + Sync + RefUnwindSafe {
    /// As [`Reason::layer`]: 4 for a user part of MTP.
    fn layer(&self) -> u8;

    /// Called only when someone looks, so it may take its time over the sentence.
    fn explain(&self, names: &dyn Names) -> Explanation;
}

/// A [`Decision`] of any type. It compares and hashes as that type does.
#[derive(Clone, Debug)]
pub struct AnyDecision(Arc<dyn Comparable>);

trait Comparable: Decision {
    fn equals(&self, other: &dyn Any) -> bool;
    fn feed(&self, hasher: &mut dyn Hasher);
}

impl<D: Decision + Eq + Hash> Comparable for D {
    fn equals(&self, other: &dyn Any) -> bool {
        other.downcast_ref() == Some(self)
    }

    fn feed(&self, mut hasher: &mut dyn Hasher) {
        self.hash(&mut hasher);
    }
}

impl PartialEq for AnyDecision {
    fn eq(&self, other: &Self) -> bool {
        self.0.equals(&*other.0)
    }
}

impl Eq for AnyDecision {}

impl Hash for AnyDecision {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.0.feed(hasher);
    }
}
