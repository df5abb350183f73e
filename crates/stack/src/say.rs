//! A short way to write an explanation.

/// An [`Explanation`](crate::explain::Explanation) from a clause and the arguments of `format!`.
macro_rules! say {
    ($clause:expr, $($sentence:tt)+) => { $crate::explain::Explanation::new($clause, format!($($sentence)+)) };
}
pub(crate) use say;
