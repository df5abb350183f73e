//! The fields that a learner cares about first. A form folds the rest away, and a recorded line leaves them out.

use crate::level::Param;

#[rustfmt::skip]
const COMMON: [&str; 26] = [
    "fsn", "fib", "bsn", "bib", "len", "count", "status",
    "slc", "dest", "links", "from", "to",
    "cic", "digits", "range", "phone",
    "otid", "dtid", "cause", "components", "id", "op", "param", "error", "problem", "found",
];

pub fn is_common(param: &Param) -> bool {
    param.required || param.bare || COMMON.contains(&param.name)
}
