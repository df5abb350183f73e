//! Why level 3 does what it does.

use ss7lab_wire::mtp2::Fsn;
use ss7lab_wire::mtp3::{Kind, ManagementError, PointCode};

use super::{Edition, ExtendedStep, LinkId, Timer};
use crate::mtp2;

/// Why a link left service.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Failure {
    Level2(mtp2::Cause),
    Deactivated,
    Terminal,
    LinkTest,
    /// The far end ordered a changeover.
    Ordered,
}

/// Why a link test fails (Q.707 §2.2). `theirs` is what came, and `ours` what should have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TestFault {
    NoAnswer,
    Origin {
        theirs: PointCode,
        ours: PointCode,
    },
    LinkCode {
        theirs: u8,
        ours: u8,
    },
    Pattern,
    Network {
        theirs: u8,
        ours: u8,
    },
    /// The far end takes this point for another.
    Destination {
        theirs: PointCode,
        ours: PointCode,
    },
}

/// Why a link was not inhibited or uninhibited.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Refusal {
    Already,
    /// The far end cannot be asked.
    NoPath,
    /// A destination would be lost.
    Needed,
    /// By the far end.
    Denied,
    NotOurs,
}

/// What only the restart of 1996 does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RestartStep {
    Begun {
        stp: bool,
    },
    /// The point's own restart ends, by the TRAs that it has or by a timer.
    HeardEnough,
    Expired(Timer),
    Awaiting {
        adjacent: PointCode,
    },
    /// An adjacent point is back too soon to have lost its routes.
    BriefLoss {
        adjacent: PointCode,
    },
}

/// Why a message was neither delivered nor sent on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Discard {
    NoLabel,
    OtherNetwork {
        theirs: u8,
        ours: u8,
    },
    NotForUs {
        dpc: PointCode,
    },
    NoSuchUser {
        si: u8,
    },
    UserUnavailable {
        si: u8,
        opc: PointCode,
    },
    /// The routing table has no such destination.
    NoRoute {
        opc: PointCode,
        dpc: PointCode,
    },
    Inaccessible {
        dpc: PointCode,
    },
    /// With no link, it is the buffer of a diversion.
    QueueFull {
        link: Option<LinkId>,
        dpc: PointCode,
    },
    /// It was retrieved after later messages had gone another way.
    Overtaken {
        dpc: PointCode,
    },
    Malformed(ManagementError),
    /// The point is in the restart of 1996.
    Restarting,
    UnknownOrigin {
        kind: Kind,
        opc: PointCode,
    },
    UnknownLink {
        kind: Kind,
        opc: PointCode,
        slc: u8,
    },
    UnknownDestination {
        kind: Kind,
        destination: PointCode,
    },
    SpareBits {
        kind: Kind,
    },
    NationalOption {
        kind: Kind,
    },
    WrongTest {
        link: LinkId,
        fault: TestFault,
    },
}

/// A decision of level 3. [`Reason::explain`] gives its sentence and its clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Reason {
    Discarded(Discard),
    /// An answer to nothing that is outstanding.
    Unasked {
        kind: Kind,
        link: LinkId,
    },
    Repeated {
        kind: Kind,
        link: LinkId,
        timer: Timer,
    },

    Aligning {
        link: LinkId,
        emergency: bool,
    },
    LinkAvailable {
        link: LinkId,
    },
    LinkDown {
        link: LinkId,
        failure: Failure,
    },
    /// Unavailable, though still in service: blocked or inhibited.
    LinkSetAside {
        link: LinkId,
    },
    Blocking {
        link: LinkId,
        blocked: bool,
    },
    Accessibility {
        destination: PointCode,
        accessible: bool,
    },
    /// The operator has given a destination this many routes.
    RoutesChanged {
        destination: PointCode,
        routes: usize,
    },

    Testing {
        link: LinkId,
        periodic: bool,
    },
    TestAnswered {
        link: LinkId,
    },
    TestPassed {
        link: LinkId,
    },
    TestFailed {
        link: LinkId,
        fault: TestFault,
        again: bool,
    },

    ChangeoverOrdered {
        link: LinkId,
        accepted: Option<Fsn>,
    },
    ChangeoverTimed {
        link: LinkId,
        failed: bool,
    },
    ChangeoverAnswered {
        link: LinkId,
        accepted: Option<Fsn>,
        under_way: bool,
    },
    ChangeoverUnanswered {
        link: LinkId,
    },
    UnreasonableFsn {
        link: LinkId,
        fsn: Fsn,
    },
    /// `resent` counts the unaccepted MSUs, where those are known.
    ChangeoverDone {
        link: LinkId,
        resent: Option<u64>,
        has_traffic: bool,
    },

    ChangebackDeclared {
        link: LinkId,
        over: LinkId,
        code: u8,
    },
    ChangebackAnswered {
        link: LinkId,
        code: u8,
    },
    ChangebackDone {
        link: LinkId,
        code: u8,
    },
    ChangebackUnanswered {
        link: LinkId,
    },

    ForcedRerouting {
        destination: PointCode,
        from: PointCode,
    },
    /// T3 or T6.
    HeldForTimer(Timer),
    ReleasedByTimer(Timer),

    /// LIN or LUN at an operator's command, or an inhibit test.
    Requested {
        kind: Kind,
        link: LinkId,
    },
    NeededBack {
        kind: Kind,
        link: LinkId,
    },
    ForcedToUninhibit {
        link: LinkId,
    },
    /// An LFU for a link that this end has not inhibited.
    NothingToUninhibit {
        link: LinkId,
    },
    RequestAbandoned {
        kind: Kind,
        link: LinkId,
    },
    InhibitRefused {
        link: LinkId,
        refusal: Refusal,
    },
    UninhibitRefused {
        link: LinkId,
        refusal: Refusal,
    },
    InhibitDenied {
        link: LinkId,
    },
    Inhibited {
        link: LinkId,
        locally: bool,
    },
    /// A LIN for a link that the far end has inhibited before.
    InhibitedAlready {
        link: LinkId,
    },
    Uninhibited {
        link: LinkId,
        locally: bool,
        was: bool,
    },
    InhibitTestPassed {
        kind: Kind,
        link: LinkId,
    },
    InhibitTestFailed {
        kind: Kind,
        link: LinkId,
    },

    /// `looping` says that the destination is reached through `adjacent`.
    Announced {
        adjacent: PointCode,
        destination: PointCode,
        prohibited: bool,
        looping: bool,
    },
    ProhibitedInAnswer {
        adjacent: PointCode,
        destination: PointCode,
    },
    /// `changed` is `None` if there is no such route.
    RouteStatus {
        adjacent: PointCode,
        destination: PointCode,
        prohibited: bool,
        changed: Option<bool>,
    },
    TestingRoute {
        adjacent: PointCode,
        destination: PointCode,
    },
    RouteTested {
        adjacent: PointCode,
        destination: PointCode,
        allowed: bool,
    },

    Restarting {
        stp: bool,
    },
    AdjacentRestarting {
        adjacent: PointCode,
        direct: bool,
    },
    RestartAllowed {
        adjacent: PointCode,
        awaited: bool,
        answers: bool,
        edition: Edition,
    },
    AllowingRestart {
        adjacent: PointCode,
    },
    RestartExpiry(Timer),
    /// T20 begins.
    Telling,
    MtpRestart(RestartStep),

    Congestion {
        link: LinkId,
        congested: bool,
    },
    Controlling {
        origin: PointCode,
        destination: PointCode,
    },
    Controlled {
        destination: PointCode,
    },
    FarUserUnavailable {
        destination: PointCode,
        si: u8,
    },

    /// In the changeover of a link with 24-bit numbers.
    Extended(ExtendedStep),
}
