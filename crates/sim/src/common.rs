//! The fields that a learner cares about first. A form folds the rest away, and a recorded line leaves them out.

use crate::registry::PROTOCOLS;
use crate::value::Param;

const OF_MTP: [&str; 12] = ["fsn", "fib", "bsn", "bib", "len", "count", "status", "slc", "dest", "links", "from", "to"];

/// It goes by the name alone, so a field that is common in one protocol is so in all.
pub fn is_common(param: &Param) -> bool {
    let lists = PROTOCOLS.iter().map(|protocol| protocol.common_fields()).chain([&OF_MTP[..]]);
    param.required || param.bare || lists.flatten().any(|&name| name == param.name)
}
