//! The reasons of OMAP in words.

use ss7lab_wire::mtp3::PointCode;
use ss7lab_wire::omap::{Fault, Kind};

use super::Reason;
use crate::explain::{Explanation, Names, say};

impl Reason {
    /// Builds the sentence, with `names` for this point and the others.
    pub fn explain(&self, names: &dyn Names) -> Explanation {
        let (me, name) = (names.me(), |code: &PointCode| names.point(*code));
        let list = |points: &[PointCode]| Vec::from_iter(points.iter().map(name)).join(", ");
        match self {
            // The routing verification tests.
            Self::Begun { kind, subject } => {
                let clause = if *kind == Kind::Mrvt { "Q.795 §2.3.3" } else { "Q.795 §B.2.3" };
                say!(clause, "{me} begins to test every route to {}.", subject.show(&|code| names.point(code)))
            }
            Self::Following { kind: Kind::Mrvt, to, guard } => say!(
                "Q.795 §2.3.4",
                "The routing table of {me} sends such traffic on by {}, whether or not it does so now. {me} asks each \
                 to test the rest of the way, and waits up to {guard} (T1).",
                list(to)
            ),
            Self::Following { to, guard, .. } => say!(
                "Q.795 §B.2.4",
                "{me} has translated the title. It asks {} to check their part, and waits up to {guard} (T2).",
                list(to)
            ),
            Self::Adjacent { destination } => say!(
                "Q.795 §2.3.4.1.1",
                "{me} has a linkset of its own to {}. No other table has a say in that route, so nothing is sent on \
                 it.",
                name(destination)
            )
            .row("direct route"),
            Self::Reached { traced } => say!(
                "Q.795 §2.3.4.3",
                "The test has reached {me}, its destination, which also knows the way back. {}",
                if *traced {
                    "A trace was asked for, so the initiator is told which way it came."
                } else {
                    "No trace was asked for, so it only acknowledges."
                }
            ),
            Self::Found { fault, points } => {
                let clause = if *fault as u8 > Fault::TimerExpired as u8 { "Q.795 §B.2.4" } else { "Q.795 §2.3.4.2" };
                Explanation::new(clause, found(*fault, me, &list(points))).row(fault.name().replace('-', " "))
            }
            Self::NotTransferPoint => say!(
                "Q.795 §2.3.4.2",
                "{me} is being used as a transfer point, but is not one. The Recommendation has no fault of that name."
            )
            .row("not an STP"),
            Self::Agreed { mate } => {
                say!("Q.795 §B.2.4.2.3", "{me} translates the title just as its mate {} does.", name(mate))
            }
            Self::TracingFor { point } => say!(
                "Q.795 §2.3.4.2.2",
                "{} found a fault and did not tell the initiator, so {me} does it.",
                name(point)
            ),
            Self::Summed { result, faults, to } => {
                let clause = if to.is_some() { "Q.795 §2.3.2.2" } else { "Q.795 §2.3.4.1.2.1" };
                let verdict = match *result {
                    "success" => "Every route from here is sound.".into(),
                    "partial" => format!("Some routes from here are sound, and others are not ({faults})."),
                    _ => format!("No route from here is sound ({faults})."),
                };
                let told = to.as_ref().map_or("its staff".into(), name);
                say!(clause, "{me} awaits nothing more. {verdict} It tells {told}.")
            }
            Self::AlreadyTesting => say!(
                "Q.795 §2.3.4.1.1",
                "{me} is still running this test, and may not begin it again: the results could not be told apart."
            )
            .row("already testing"),
            Self::ReportingUnknown { origin, destination } => say!(
                "Q.795 §2.4",
                "{me} was given a message for {}, which is not in its routing table. It tells {}, where the message \
                 came from.",
                name(destination),
                name(origin)
            )
            .row(format!("{} unknown", name(destination))),
            Self::UnexpectedResult { from, destination } => say!(
                "Q.795 §2.4",
                "{me} was testing nothing, yet {} says that it does not know {}. So {me} tests its routes there.",
                name(from),
                name(destination)
            )
            .row("unexpected MRVR"),

            // Circuit validation.
            Self::CircuitChecked { far, cic, state: "sound", asked } => say!(
                "Q.795 §2.2.2",
                "{me} can find circuit {cic} to {} in its data. It {}.",
                name(far),
                if *asked {
                    "answers with its own name for it, and what it knows of the group"
                } else {
                    "asks what the far end takes that circuit to be"
                }
            ),
            Self::CircuitChecked { far, cic, state, .. } => say!(
                "Q.795 §2.2.2",
                "The data of {me} on circuit {cic} to {} are not enough to place a call: {state}.",
                name(far)
            )
            .row(format!("CIC {cic}: {state}")),

            // Orders and reports.
            Self::Ordered { kind, from, refusal: None } => {
                say!(clause(*kind), "{me} carries out {} for {}.", kind.form().name, name(from))
            }
            Self::Ordered { kind, refusal: Some(why), .. } => {
                say!(clause(*kind), "{me} refuses {}: {why}.", kind.form().name).row("order refused")
            }
            Self::NotSent { kind, to } => say!(
                clause(*kind),
                "{me} cannot reach the OMAP of {}, so this {} is not sent.",
                name(to),
                kind.form().name
            )
            .row(format!("{} not sent", kind.form().name)),
        }
    }
}

/// Where a message, or the procedure that it serves, is defined.
fn clause(kind: Kind) -> &'static str {
    match kind {
        Kind::Mrvt | Kind::Mrva | Kind::Mrvr => "Q.795 §2.3.2",
        Kind::Srvt | Kind::Srva | Kind::Srvr => "Q.795 §B.2.2",
        Kind::Cvt | Kind::Cvr => "Q.795 §2.2",
        Kind::Answer => "Q.795 §2",
        Kind::CreateRoute
        | Kind::ModifyRoute
        | Kind::DeleteRoute
        | Kind::ActivateRoutes
        | Kind::DeactivateRoutes
        | Kind::Interrogate => "Q.795 §2.1.1",
        Kind::Measurement | Kind::AllowCollection | Kind::InhibitCollection | Kind::Collect => "Q.795 §2.6",
        Kind::CreateLog
        | Kind::ChangeAddress
        | Kind::AllowLogging
        | Kind::InhibitLogging
        | Kind::LoggingThreshold
        | Kind::AllowReporting
        | Kind::InhibitReporting
        | Kind::ReportingThreshold => "Q.795 §2.7.1.2",
        Kind::Event => "Q.795 §2.7.1.3",
        Kind::RecoverLog => "Q.795 §2.7.1.4",
        Kind::MeasureDelay => "Q.795 §2.8",
        Kind::SetClock => "Q.795 §2.9",
        Kind::Operate => "Q.795 §2.11",
    }
}

fn found(fault: Fault, me: &str, points: &str) -> String {
    match fault {
        Fault::Loop => format!(
            "{me} would send such a message to a point that it has passed already. It could go round {points} for ever."
        ),
        Fault::TooLong => format!("The route has crossed {points}, and the threshold does not allow {me} as well."),
        Fault::UnknownDestination => {
            format!("The routing table of {me} has no entry for where the message must go, so the route ends here.")
        }
        Fault::Inaccessible => format!("{me} should pass the test to {points}, but cannot reach it now."),
        Fault::LocalConditions => format!("{me} cannot run the test, for reasons of its own."),
        Fault::UnknownInitiator => {
            format!("{me} has no route back to {points}, the initiator, so it can answer only the point before it.")
        }
        Fault::TimerExpired => format!("The guard timer of {me} has run out with no acknowledgement from {points}."),
        Fault::NoTranslation => format!("{me} has no translation for this title."),
        Fault::WrongPrimary => {
            format!("{me} and its mate {points} translate the title to different primary destinations.")
        }
        Fault::WrongSecondary => {
            format!("{me} and its mate {points} translate the title to different secondary destinations.")
        }
        Fault::WrongIntermediate => format!("{me} and its mate {points} disagree on who translates the title next."),
        Fault::WrongPoint => {
            format!("{points} asks {me} to compare translations, but {me} does not know it as its mate.")
        }
        Fault::NotPrimary => {
            format!("The translation makes {me} the primary destination, but {me} does not serve the title as that.")
        }
        Fault::NotSecondary => {
            format!("The translation makes {me} the secondary destination, but {me} does not serve the title as that.")
        }
        Fault::SecondaryUnknown => format!(
            "{me} is the primary destination, but has another secondary in its data than the translation gives."
        ),
        Fault::PrimaryUnknown => format!(
            "{me} is the secondary destination, but has another primary in its data than the translation gives."
        ),
    }
}
