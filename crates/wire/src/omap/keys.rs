//! The fields of OMAP's messages, commands and reports.

use super::Type::{self, *};
use super::values::FINDINGS;

macro_rules! keys {
    ($($key:ident $name:literal $type:expr, $help:literal;)+) => {
        /// A field. Two may have one name, if they never stand in the same form.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Key {
            $(#[doc = $help] $key,)+
        }

        impl Key {
            /// Its name in cards, its type and its help.
            pub fn describe(self) -> (&'static str, Type, &'static str) {
                match self {
                    $(Self::$key => ($name, $type, $help),)+
                }
            }
        }
    };
}

/// So many point codes still fit in one UDT.
pub const MOST_CROSSED: u64 = 32;

keys! {
    Dest "dest" Point, "The destination that is tested or asked about.";
    Initiator "initiator" Point, "The point that began the test.";
    Trace "trace" Flag, "Whether sound routes are reported too, and not only faults.";
    Threshold "threshold" Number(1, MOST_CROSSED), "The most transfer or translation points that a route may cross.";
    Crossed "crossed" Path, "The transfer or translation points crossed so far, in order, as B+C or none.";
    Result "result" Word(&["success", "partial", "failure", "refused", "no-answer"]), "How it ended.";
    Faults "faults" Type::Faults, "Every kind of fault that was found, as loop+too-long.";
    TraceSent "trace-sent" Flag, "Whether the initiator has been sent the details.";
    Found "found" Word(&FINDINGS), "What was found on one route.";
    Points "points" Path, "The route or the loop, or else the points at fault, as B+C or none.";
    From "from" Point, "The point that sent it.";

    Title "gt" Text, "The digits of the global title.";
    TitleType "tt" Number(0, 255), "The title's translation type. The default is 0.";
    Compare "compare" Flag, "Whether a mate is asked only to compare its own translation.";
    Primary "primary" Point, "Where the title leads.";
    Secondary "secondary" Point, "Where it leads when that cannot be used.";
    Subsystem "ssn" Number(0, 255), "The subsystem, once the translation is final.";
    Mate "mate" Point, "The point that makes the same translations.";

    Far "to" Point, "The exchange at the far end of the circuit.";
    Cic "cic" Number(0, 4095), "The circuit identification code.";
    Identity "id" Text, "The name that the two exchanges have agreed for the circuit.";
    Circuit "circuit" Word(&["sound", "unassigned", "no-appearance", "no-identity", "other-circuit"]),
        "What the translation data say of the circuit.";
    End "end" Word(&["near", "far"]), "The end at which the fault lies.";
    Control "control" Word(&["odd", "even", "unavailable"]),
        "The circuits on which the exchange wins a dual seizure, or that it has no data on the group.";
    Blocking "blocking" Word(&["after-call", "at-once"]), "When blocking takes a circuit that has a call.";
    Transmission "transmission" Word(&["digital", "analogue", "mixed"]),
        "What the circuits are, which decides on continuity checks.";
    Differs "differs" Text,
        "What the ends disagree on about the group: none, unavailable, or some of control+blocking+transmission.";

    At "at" Point, "The controlled point. The default is the point itself.";
    Why "why" Text, "Why it was refused.";
    Delay "delay" Time, "From the order to its answer.";
    Dests "dest" Group, "The destinations, as C or C+D.";
    Via "via" Group, "The adjacent points that share the load.";
    Alternative "alt" Group, "Those that take it when they cannot.";
    Activate "activate" Flag, "Whether the change is used at once, as by default, or waits for activate-routes.";
    After "after" Time, "How long from now.";
    Items "items" Text, "Items of Q.791, such as 3.3, 3.3+3.5 or 6.X.";
    Item "item" Text, "The item of Q.791.";
    About "about" Text, "The link, point or subsystem that it is of.";
    Period "period" Word(&["30min", "5min"]), "The length of the period. The default is 30min.";
    Scheduled "scheduled" Flag, "Whether values are sent as each period ends, as by default, or only on demand.";
    Value "value" Number(0, u64::MAX >> 1), "The count, or whole seconds.";
    Clock "time" Time, "The time by the clock of the point that gives it.";
    Every "threshold" Number(1, 1_000_000), "Only one event in so many is taken. The default is every one.";
    File "file" Text, "The name of the log.";
    Size "size" Number(1, 100), "How many events it holds before the oldest is overwritten.";
    Recovered "recovered" Flag, "Whether it comes from the log, and not as it happens.";
    Address "to" Point, "The new controlling point.";
    Action "action" Word(&["activate", "deactivate", "inhibit", "uninhibit"]), "What to do to the link.";
    Adjacent "adjacent" Point, "The far end of the link.";
    Slc "slc" Number(0, 15), "The link, or its code. The default is code 0.";
    State "state" Word(&["ready", "busy", "silent"]),
        "Busy refuses tests for local conditions. Silent answers nothing.";
}

impl Key {
    /// As a card writes it.
    pub fn name(self) -> &'static str {
        self.describe().0
    }
}
