//! The measurements of Q.791, Tables 1 to 9.

/// What an item is kept for, one value each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    Point,
    Link,
    Linkset,
    /// A destination, an origin or an adjacent point.
    Far,
    Service,
    FarAndService,
    /// An origin, a destination and an SIO.
    Relation,
    Class,
    Subsystem,
}

/// What an item counts. A [`Ledger`](super::Ledger) gives `Seconds` in nanoseconds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Seconds,
    Events,
    Octets,
    Messages,
}

impl Unit {
    /// In the plural and in lower case.
    pub fn name(self) -> &'static str {
        ["seconds", "events", "octets", "messages"][self as usize]
    }
}

/// One row of a table of Q.791.
#[derive(Debug)]
pub struct Description {
    /// As `3.10`: the table, then the row.
    pub number: &'static str,
    pub title: &'static str,
    pub scope: Scope,
    pub unit: Unit,
    flags: u8,
}

const FIVE: u8 = 1;
const THIRTY: u8 = 2;
const EACH: u8 = 4;
const MUST: u8 = 8;
/// "perm." in the column of activation.
const PERM: u8 = 16;
/// Table 7: the count is permanent, but the record of each event is activated on demand.
const ASKED: u8 = 32;

impl Description {
    /// Whether Q.791 requires every point to have it.
    pub fn is_obligatory(&self) -> bool {
        self.flags & MUST != 0
    }

    /// §3.1.2: whether its value is always kept. That is not the same as obligatory, which means that it must exist.
    pub fn is_permanent(&self) -> bool {
        self.flags & PERM != 0
    }

    /// Whether it, or at least its record of events, is activated on demand.
    pub fn can_be_switched(&self) -> bool {
        !self.is_permanent() || self.flags & ASKED != 0
    }

    /// Whether each event is recorded with its time.
    pub fn is_on_occurrence(&self) -> bool {
        self.flags & EACH != 0
    }

    /// As `5 min, 30 min, on occurrence`.
    pub fn timing(&self) -> String {
        let all = [(FIVE, "5 min"), (THIRTY, "30 min"), (EACH, "on occurrence")];
        Vec::from_iter(all.iter().filter(|(flag, _)| self.flags & flag != 0).map(|(_, name)| *name)).join(", ")
    }

    /// The title of its table, as `Link performance`.
    pub fn table(&self) -> &'static str {
        TABLES[usize::from(self.number.as_bytes()[0] - b'1')]
    }
}

const TABLES: [&str; 9] = [
    "Link performance",
    "Link availability",
    "Link utilization",
    "Linkset and route set availability",
    "Adjacent points",
    "Traffic distribution",
    "SCCP performance",
    "Subsystem availability",
    "SCCP utilization",
];

macro_rules! items {
    ($($name:ident $number:literal $scope:ident $unit:ident ($($flag:ident)+) $title:literal;)+) => {
        /// A measurement of Q.791, in the order of its tables.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Item {
            $(#[doc = $title] $name,)+
        }

        impl Item {
            /// In order of number.
            pub const ALL: &[Self] = &[$(Self::$name),+];

            /// Its row in the Recommendation's table.
            pub fn describe(self) -> &'static Description {
                match self {
                    $(Self::$name => &Description {
                        number: $number, title: $title, scope: Scope::$scope, unit: Unit::$unit, flags: $($flag)|+
                    },)+
                }
            }
        }
    };
}

items! {
    InService "1.1" Link Seconds (THIRTY MUST PERM) "Time in service";
    Failure "1.2" Link Events (EACH MUST PERM) "Link failure, for any reason";
    FailureAbnormal "1.3" Link Events (EACH) "Link failure: abnormal BSN or FIB";
    FailureDelay "1.4" Link Events (EACH) "Link failure: acknowledgement too late";
    FailureErrors "1.5" Link Events (EACH) "Link failure: too many errors";
    FailureCongestion "1.6" Link Events (EACH) "Link failure: congested too long";
    AlignmentFailure "1.7" Link Events (THIRTY) "Failed alignments";
    UnitsInError "1.8" Link Events (THIRTY MUST PERM) "Signal units in error";
    NegativeAcknowledgements "1.9" Link Events (THIRTY) "Negative acknowledgements received";
    Changeover "1.10" Link Events (THIRTY EACH) "Changeover begun here";
    Changeback "1.11" Link Events (EACH) "Changeback";
    Restoration "1.12" Link Events (EACH) "Link restored";

    Unavailable "2.1" Link Seconds (THIRTY MUST PERM) "Time unavailable, for any reason";
    InhibitedLocally "2.5" Link Seconds (THIRTY) "Time inhibited by this end";
    InhibitedRemotely "2.6" Link Seconds (THIRTY) "Time inhibited by the far end";
    Failed "2.7" Link Seconds (THIRTY) "Time unavailable through failure";
    RemoteOutage "2.9" Link Seconds (THIRTY) "Time in remote processor outage";
    RemoteOutageStart "2.10" Link Events (EACH) "Remote processor outage begins";
    RemoteOutageStop "2.11" Link Events (EACH) "Remote processor outage ends";
    Inhibit "2.13" Link Events (FIVE THIRTY) "Inhibitions by this end";
    Uninhibit "2.14" Link Events (FIVE THIRTY) "Uninhibitions by this end";
    Busy "2.15" Link Seconds (THIRTY) "Time spent sending SIB";

    OctetsSent "3.1" Link Octets (THIRTY MUST) "SIO and SIF octets sent";
    OctetsResent "3.2" Link Octets (THIRTY) "Octets retransmitted";
    MessagesSent "3.3" Link Messages (THIRTY) "MSUs sent";
    OctetsReceived "3.4" Link Octets (THIRTY MUST) "SIO and SIF octets received";
    MessagesReceived "3.5" Link Messages (THIRTY) "MSUs received";
    CongestionStart "3.6" Link Events (FIVE THIRTY EACH) "Congestion begins";
    Congested "3.7" Link Seconds (THIRTY) "Time congested";
    CongestionStop "3.9" Link Events (EACH) "Congestion ends";
    CongestionDiscards "3.10" Link Messages (THIRTY MUST PERM) "MSUs discarded in congestion";
    CongestionWithLoss "3.11" Link Events (THIRTY EACH) "Congestion that loses MSUs";

    LinksetUnavailable "4.2" Linkset Seconds (THIRTY) "Time a linkset is unavailable";
    LinksetFailure "4.3" Linkset Events (EACH) "Linkset fails";
    LinksetRecovery "4.4" Linkset Events (EACH) "Linkset recovers";
    TfpBroadcast "4.5" Linkset Events (EACH) "TFP broadcast for a failed linkset";
    TfaBroadcast "4.6" Linkset Events (EACH) "TFA broadcast for a recovered linkset";
    RouteSetLosses "4.9" Far Events (THIRTY MUST PERM) "Losses of a route set";
    RouteSetUnavailable "4.10" Far Seconds (THIRTY MUST PERM) "Time a route set is unavailable";
    RouteSetLost "4.11" Far Events (EACH) "Route set lost";
    RouteSetBack "4.12" Far Events (EACH) "Route set back";

    AdjacentLost "5.1" Far Events (FIVE THIRTY EACH MUST PERM) "Adjacent point inaccessible";
    AdjacentInaccessible "5.2" Far Seconds (FIVE THIRTY MUST PERM) "Time an adjacent point is inaccessible";
    AdjacentBack "5.4" Far Events (EACH) "Adjacent point accessible again";
    RoutingDiscards "5.5" Point Messages (FIVE THIRTY MUST PERM) "MSUs discarded for wrong routing data";

    FromOrigin "6.1" Far Octets (THIRTY) "Octets received, by OPC";
    ToDestination "6.2" Far Octets (THIRTY) "Octets sent, by DPC";
    OfService "6.3" Service Octets (THIRTY) "Octets handled, by SIO";
    FromOriginOfService "6.4" FarAndService Octets (THIRTY) "Octets received, by OPC and SIO";
    ToDestinationOfService "6.5" FarAndService Octets (THIRTY) "Octets sent, by DPC and SIO";
    OfRelation "6.6" Relation Octets (THIRTY) "Octets handled, by OPC, DPC and SIO";

    NoTranslationForNature "7.1" Point Messages (THIRTY EACH MUST PERM ASKED) "No translation for such an address";
    NoTranslationForAddress "7.2" Point Messages (THIRTY EACH MUST PERM ASKED) "No translation for this address";
    NetworkFailure "7.3" Point Messages (THIRTY EACH MUST PERM ASKED) "Not routed: point inaccessible";
    NetworkCongestion "7.4" Point Messages (THIRTY EACH MUST PERM ASKED) "Not routed: network congested";
    SubsystemFailure "7.5" Point Messages (THIRTY EACH MUST PERM ASKED) "Not routed: subsystem prohibited";
    SubsystemCongestion "7.6" Point Messages (THIRTY EACH MUST PERM ASKED) "Not routed: subsystem congested";
    UnequippedUser "7.7" Point Messages (THIRTY EACH MUST PERM ASKED) "Not routed: no such subsystem";
    SyntaxError "7.8" Point Messages (THIRTY EACH MUST PERM ASKED) "Syntax error";
    UnknownFailure "7.9" Point Messages (THIRTY EACH MUST PERM ASKED) "Not routed: reason unknown";

    SccpFailed "8.1" Point Events (EACH PERM) "SCCP fails";
    SccpMadeBusy "8.2" Point Events (EACH PERM) "SCCP stopped for maintenance";
    SccpCongested "8.3" Point Events (EACH PERM) "SCCP stopped by congestion";
    SccpBack "8.4" Point Events (EACH PERM) "SCCP available again";
    SccpUnavailable "8.5" Point Seconds (THIRTY PERM) "Time SCCP is unavailable";
    OutOfServiceGranted "8.6" Subsystem Events (EACH MUST PERM) "Request to leave service granted";
    OutOfServiceDenied "8.7" Subsystem Events (EACH MUST PERM) "Request to leave service denied";

    UdtsSent "9.1" Point Messages (THIRTY PERM) "UDTS sent";
    UdtsReceived "9.2" Point Messages (THIRTY PERM) "UDTS received";
    Handled "9.3" Point Messages (THIRTY PERM) "Messages handled";
    ForLocalSubsystems "9.4" Point Messages (THIRTY PERM) "Messages for local subsystems";
    Translations "9.5" Point Messages (THIRTY PERM) "Messages that need translation";
    SentOfClass "9.6" Class Messages (THIRTY MUST PERM) "UDT sent, by class";
    ReceivedOfClass "9.7" Class Messages (THIRTY MUST PERM) "UDT received, by class";
    ToBackup "9.8" Subsystem Messages (THIRTY MUST PERM) "Messages sent to a backup subsystem";
}

impl Item {
    /// The item with a number such as `3.10`. `None` for one that the lab does not have.
    pub fn numbered(number: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|item| item.describe().number == number)
    }

    /// Reads `3.3`, `3.3+3.5` or `6.X`, which is a whole table.
    pub fn list(text: &str) -> Result<Vec<Self>, String> {
        let named = |name: &str| {
            let table = name.strip_suffix(['x', 'X']).filter(|table| table.ends_with('.'));
            let in_table = |item: &Self| table.is_some_and(|table| item.describe().number.starts_with(table));
            let items = Vec::from_iter(Self::ALL.iter().copied().filter(in_table).chain(Self::numbered(name)));
            if items.is_empty() { Err(format!("Q.791 has no item {name}")) } else { Ok(items) }
        };
        Ok(text.split('+').map(named).collect::<Result<Vec<_>, _>>()?.concat())
    }
}
