//! Q.795: the messages of OMAP, which TCAP components carry.
//!
//! The Recommendation encodes only MRVT, MRVA and MRVR, which are in `standard`. Every other
//! message is encoded by `own`, in a way that is this project's alone.

mod dissect;
mod element;
mod keys;
mod own;
mod standard;
mod values;

pub use dissect::annotate;
pub use keys::{Key, MOST_CROSSED};
pub use values::{Datum, FINDINGS, Fault, Faults, Type, Values};

use crate::tcap::{self, Component, InvokeId};

/// The operations of Figure 6.
const EVENT_REPORT: i64 = 0;
const CONFIRMED_ACTION: i64 = 7;

/// What a message, a command or a report is called, and what it holds.
#[derive(Clone, Copy, Debug)]
pub struct Form {
    pub name: &'static str,
    pub help: &'static str,
    pub required: &'static [Key],
    pub optional: &'static [Key],
}

impl Form {
    /// The required ones, and then the optional.
    pub fn keys(self) -> impl Iterator<Item = Key> {
        self.required.iter().chain(self.optional).copied()
    }
}

/// An enum, and the [`Form`] of each variant.
#[macro_export]
macro_rules! omap_forms {
    (
        $(#[$doc:meta])*
        $type:ident { $($kind:ident $name:literal [$($must:ident)*] [$($may:ident)*] $help:literal;)+ }
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $type {
            $(#[doc = $help] $kind,)+
        }

        impl $type {
            pub const ALL: &[Self] = &[$(Self::$kind),+];

            /// Its name, its help and the keys that it may have.
            pub fn form(self) -> $crate::omap::Form {
                use $crate::omap::{Form, Key};
                match self {
                    $(Self::$kind => Form {
                        name: $name, help: $help, required: &[$(Key::$must),*], optional: &[$(Key::$may),*]
                    },)+
                }
            }

            /// By the name in its form, in the same letter case.
            pub fn named(name: &str) -> Option<Self> {
                Self::ALL.iter().copied().find(|it| it.form().name == name)
            }
        }
    };
}

omap_forms! {
    /// In our own encoding a kind's place here is its code, and a key's place its tag. So add only at the ends.
    Kind {
        Mrvt "MRVT" [Dest Initiator Trace Threshold Crossed] []
            "MTP routing verification test: asks an adjacent point to try each of its routes to the destination.";
        Mrva "MRVA" [Result] [Faults TraceSent]
            "MTP routing verification acknowledgement: sums up what was found beyond its sender.";
        Mrvr "MRVR" [Dest Found] [Points]
            "MTP routing verification result: tells the initiator what was found on one route.";
        Srvt "SRVT" [Title TitleType Initiator Trace Threshold Crossed Compare Primary] [Secondary Subsystem]
            "SCCP routing verification test: asks a point to translate a title, to compare a translation, or to \
             confirm that it is the destination.";
        Srva "SRVA" [Result] [Faults TraceSent]
            "SCCP routing verification acknowledgement: sums up what was found beyond its sender.";
        Srvr "SRVR" [Title Found] [Points]
            "SCCP routing verification result: tells the initiator what was found on one route.";
        Cvt "CVT" [Cic] []
            "Circuit validation test: asks the far exchange what it knows of a circuit.";
        Cvr "CVR" [Circuit] [Identity Control Blocking Transmission]
            "Circuit validation response: the far exchange's data on the circuit and its group.";
        Answer "ANSWER" [Result] [Why Via Alternative Clock]
            "Says whether an order was carried out, with whatever it asked for.";
        Measurement "MEASUREMENT" [Item About Period Clock Value] []
            "One value of Q.791, for the period that began at this time.";
        Event "EVENT" [Item About Clock Recovered] []
            "An event indicator: something that Q.791 records on occurrence.";

        CreateRoute "create-route" [Dests Via] [Activate]
            "Add routes, as an alternative to any that the destination has.";
        ModifyRoute "modify-route" [Dests Via] [Alternative Activate]
            "Replace the routes to a destination.";
        DeleteRoute "delete-route" [Dests] [Via Activate]
            "Remove routes or, with no via, the destination itself.";
        ActivateRoutes "activate-routes" [] [After]
            "Begin to use the changes that wait, now or later.";
        DeactivateRoutes "deactivate-routes" [] []
            "Go back to the routes as they were before the last activation.";
        Interrogate "interrogate" [Dest] []
            "Ask for the routes to a destination.";
        AllowCollection "allow-collection" [Items] [Period Scheduled]
            "Have measurements collected for this controlling point.";
        InhibitCollection "inhibit-collection" [Items] []
            "Have optional measurements no longer collected for it.";
        Collect "collect" [] []
            "Ask now for the last whole period of each measurement that is collected.";
        CreateLog "create-log" [File Size] []
            "Make an empty log of events for this controlling point.";
        ChangeAddress "change-address" [Address] []
            "Hand this controlling point's reports and log to another.";
        AllowLogging "allow-logging" [Items] [Every]
            "Have events written in the log.";
        InhibitLogging "inhibit-logging" [Items] []
            "Have events no longer logged.";
        LoggingThreshold "logging-threshold" [Items Every] []
            "Change how many events it takes to log one.";
        AllowReporting "allow-reporting" [Items] [Every]
            "Have events reported as they happen.";
        InhibitReporting "inhibit-reporting" [Items] []
            "Have events no longer reported.";
        ReportingThreshold "reporting-threshold" [Items Every] []
            "Change how many events it takes to report one.";
        RecoverLog "recover-log" [File] []
            "Ask for the events in the log.";
        MeasureDelay "measure-delay" [] []
            "Time the round trip to a point, and read its clock.";
        SetClock "set-clock" [] [Clock]
            "Set a point's clock, by default to that of the point that gives the order.";
        Operate "operate" [Action Adjacent] [Slc]
            "Act on one of a point's links.";
    }
}

/// How a message travels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Carriage {
    /// A class 1 operation, in a Begin.
    Action,
    /// Its outcome, in the End.
    Reply,
    /// A class 4 operation, in a Begin with a prearranged end.
    Event,
}

impl Kind {
    /// Which decides the class of the operation, and whether a dialogue stays open for a reply.
    pub fn carriage(self) -> Carriage {
        match self {
            Self::Mrva | Self::Srva | Self::Cvr | Self::Answer => Carriage::Reply,
            Self::Mrvr | Self::Srvr | Self::Measurement | Self::Event => Carriage::Event,
            _ => Carriage::Action,
        }
    }

    /// Whether Q.795 gives its encoding.
    pub fn is_standard(self) -> bool {
        matches!(self, Self::Mrvt | Self::Mrva | Self::Mrvr)
    }

    /// Whether it is an order to a controlled point, which [`Self::Answer`] answers.
    pub fn is_order(self) -> bool {
        self as usize >= Self::CreateRoute as usize
    }
}

/// A message of OMAP, apart from its encoding. Its values are those that its kind's [`Form`] lists.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Message {
    pub kind: Kind,
    pub values: Values,
}

/// A value, and the offset of its element within the component's parameter.
type Located = (Key, Datum, usize);

impl Message {
    /// An Invoke or, for a [`Carriage::Reply`], the outcome of invocation `id`.
    pub fn to_component(&self, id: InvokeId) -> Component {
        if self.kind.is_standard() { standard::encode(self, id) } else { own::encode(self, id) }
    }

    /// `None` unless it is a message of OMAP with all that it must have. Anything extra is ignored.
    pub fn from_component(component: &Component) -> Option<Self> {
        let (kind, located) = locate(component)?;
        Some(Self { kind, values: Values(located.into_iter().map(|(key, datum, _)| (key, datum)).collect()) })
    }

    /// From the first component of a TCAP message.
    pub fn from_tcap(octets: &[u8]) -> Option<Self> {
        Self::from_component(&first_component(octets)?)
    }
}

fn first_component(octets: &[u8]) -> Option<Component> {
    tcap::components(&tcap::Message::parse(octets).ok()?.components?).next()?.ok()
}

fn locate(component: &Component) -> Option<(Kind, Vec<Located>)> {
    let (kind, located) = own::decode(component).or_else(|| standard::decode(component))?;
    kind.form().required.iter().all(|key| located.iter().any(|it| it.0 == *key)).then_some((kind, located))
}
