//! Why level 3 discards a message, in words.

use super::Discard;
use super::sentences::{test_fault, user};
use crate::explain::{Explanation, Names};

pub(super) fn discarded(names: &dyn Names, why: Discard) -> Explanation {
    let me = names.me();
    let (clause, brief, because) = match why {
        Discard::NoLabel => ("Q.704 §2.2", "no label".into(), "it is too short to have a routing label".into()),
        Discard::OtherNetwork { theirs, ours } => {
            ("Q.704 §2.4", "other network".into(), format!("its network indicator is {theirs}, and {me}'s is {ours}"))
        }
        Discard::NotForUs { dpc } => {
            ("Q.704 §2.4", "not for us".into(), format!("it is for point code {dpc}, and {me} does not relay messages"))
        }
        Discard::NoSuchUser { si } => ("Q.704 §2.4", "no such user".into(), format!("{me} has no {}", user(si))),
        Discard::UserUnavailable { si, opc } => (
            "Q.704 §11.2",
            "user part down".into(),
            format!("{} is unavailable. A UPU tells {} so", user(si), names.point(opc)),
        ),
        Discard::NoRoute { dpc, .. } => {
            ("Q.704 §2.3", "unknown destination".into(), format!("its routing table has no point code {dpc}"))
        }
        Discard::Inaccessible { dpc } => (
            "Q.704 §5.3",
            format!("{} inaccessible", names.point(dpc)),
            format!("no route to {} is available", names.point(dpc)),
        ),
        Discard::QueueFull { dpc, .. } => {
            ("Q.704 §3.8", "queue full".into(), format!("too many are waiting to go to {}", names.point(dpc)))
        }
        Discard::Overtaken { dpc } => (
            "Q.704 §5.5",
            "too old".into(),
            format!("it was left on the failed link, and would now reach {} out of order", names.point(dpc)),
        ),
        Discard::Malformed(error) => ("Q.704 §15", "malformed".into(), error.to_string()),
        Discard::Restarting => (
            "Q.704 (1996) §9.6",
            "restarting".into(),
            "while it restarts it takes only link tests, route messages and TRAs".into(),
        ),
        Discard::UnknownOrigin { kind, opc } => {
            ("Q.704 §15", "unknown origin".into(), format!("point code {opc} is not one that may send it {kind}"))
        }
        Discard::UnknownLink { kind, opc, slc } => (
            "Q.704 §15",
            "unknown link".into(),
            format!("this {kind} is about SLC {slc}, and no link to {} has that code", names.point(opc)),
        ),
        Discard::UnknownDestination { kind, destination } => (
            "Q.704 §13",
            "unknown destination".into(),
            format!("this {kind} is about point code {destination}, which is not in its routing table"),
        ),
        Discard::SpareBits { kind } => (
            "Q.704 §15",
            "spare bits set".into(),
            format!("a {kind} must have zeros in its link code and its spare bits"),
        ),
        Discard::NationalOption { kind } => (
            "Q.704 §13",
            "national option".into(),
            format!("{kind} belongs to a national option that {me} does not have"),
        ),
        Discard::WrongTest { link, fault } => (
            "Q.707 §2.2",
            "wrong test".into(),
            format!("it tests link {}, and {}", names.link(link), test_fault(names, fault)),
        ),
    };
    Explanation::new(clause, format!("{me} discards a message: {because}.")).row(format!("discarded: {brief}"))
}
