//! Filters round a point's OMAP.

use ss7lab_sim::defect::{Defect, Flaw};
use ss7lab_sim::omap::{Filter, Passage};
use ss7lab_stack::omap::{Output, Report};
use ss7lab_wire::omap::{Key, Kind, Message, Values};
use ss7lab_wire::time::Duration;

use crate::defects::settings;

const TESTS: &[Kind] = &[Kind::Mrvt, Kind::Srvt];
const ACKNOWLEDGEMENTS: &[Kind] = &[Kind::Mrva, Kind::Srva];
const RESULTS: &[Kind] = &[Kind::Mrvr, Kind::Srvr];

const fn omap(name: &'static str, description: &'static str, filter: Filter) -> Defect {
    Defect { name, description, flaw: Flaw::Omap(filter) }
}

/// Changes the values of such a message, or with `None` drops it.
type Change = fn(Values) -> Option<Values>;

fn edit(Message { kind, values }: Message, kinds: &[Kind], change: Change) -> Option<Message> {
    Some(Message { kind, values: if kinds.contains(&kind) { change(values)? } else { values } })
}

fn coming(passage: Passage, kinds: &[Kind], change: Change) -> Option<Passage> {
    if let Passage::In(message) = passage { edit(message, kinds, change).map(Passage::In) } else { Some(passage) }
}

fn going(passage: Passage, kinds: &[Kind], change: Change) -> Option<Passage> {
    Some(Passage::Out(match passage {
        Passage::Out(Output::Send { to, message, query }) => {
            Output::Send { to, message: edit(message, kinds, change)?, query }
        }
        Passage::Out(Output::Reply(call, message)) => Output::Reply(call, edit(message, kinds, change)?),
        other => return Some(other),
    }))
}

fn reporting(passage: Passage, report: Report, change: Change) -> Option<Passage> {
    match passage {
        Passage::Out(Output::Report(own, values)) if own == report => {
            Some(Passage::Out(Output::Report(own, change(values)?)))
        }
        other => Some(other),
    }
}

fn unless(passage: Passage, is_lost: fn(&Output) -> bool) -> Option<Passage> {
    Some(passage).filter(|passage| !matches!(passage, Passage::Out(output) if is_lost(output)))
}

fn without(values: Values, key: Key) -> Option<Values> {
    Some(values.with_any(key, None::<bool>))
}

fn unless_expired(values: Values) -> Option<Values> {
    Some(values).filter(|values| values.word(Key::Found) != Some("timer-expired"))
}

fn as_sound(values: Values) -> Option<Values> {
    Some(values.with(Key::Circuit, "sound"))
}

pub(super) const DEFECTS: &[Defect] = &[
    // Routing verification.
    omap("forgets-to-sign", "Does not add itself to the points that a routing test has crossed.", |it| {
        going(it, TESTS, |values| {
            let mut crossed = values.points(Key::Crossed)?;
            crossed.pop();
            Some(values.with(Key::Crossed, crossed))
        })
    }),
    omap("never-asks-for-trace", "Sends every routing test with no trace.", |it| {
        going(it, TESTS, |values| Some(values.with(Key::Trace, false)))
    }),
    omap("ignores-crossed-list", "Does not read the points that a routing test has crossed.", |it| {
        coming(it, TESTS, |values| Some(values.with(Key::Crossed, Vec::new())))
    }),
    omap("threshold-off-by-one", "Allows a route one point more than the threshold.", |it| {
        coming(it, TESTS, |values| {
            values.number(Key::Threshold).map(|threshold| values.with(Key::Threshold, threshold + 1))
        })
    }),
    omap("keeps-results-to-itself", "Never sends an MRVR or an SRVR.", |it| going(it, RESULTS, |_| None)),
    omap("results-name-no-point", "Leaves the point codes out of its MRVR and SRVR.", |it| {
        going(it, RESULTS, |values| without(values, Key::Points))
    }),
    omap("ignores-results", "Drops each MRVR and SRVR that comes.", |it| coming(it, RESULTS, |_| None)),
    omap("always-acknowledges-success", "Acknowledges every routing test as a success.", |it| {
        going(it, ACKNOWLEDGEMENTS, |_| Some(Values::default().with(Key::Result, "success")))
    }),
    omap("partial-success-is-failure", "Acknowledges a partial success as a failure.", |it| {
        going(it, ACKNOWLEDGEMENTS, |values| {
            Some(if values.word(Key::Result) == Some("partial") { values.with(Key::Result, "failure") } else { values })
        })
    }),
    omap("believes-trace-was-sent", "Takes it that whoever found a fault has told the initiator.", |it| {
        coming(it, ACKNOWLEDGEMENTS, |values| Some(values.with(Key::TraceSent, true)))
    }),
    omap("hides-timer-expiry", "Does not say which point failed to acknowledge a routing test.", |it| {
        reporting(going(it, RESULTS, unless_expired)?, Report::MrvtTrace, unless_expired)
    }),
    settings("waits-for-ever-for-mrva", "Never ends a routing test that is not acknowledged.", "omap.d=48h"),
    omap(
        "never-begins-tests",
        "As a transfer or translation point, passes on the tests of others but sends none of its own.",
        never_begins_tests,
    ),
    // Circuit validation.
    omap("cvt-wrong-cic", "Counts circuits from 0 in a CVT, where everyone else counts from 1.", |it| {
        going(it, &[Kind::Cvt], |values| {
            values.number(Key::Cic).map(|cic| values.with(Key::Cic, cic.saturating_sub(1)))
        })
    }),
    omap("cvt-assumes-sound", "Calls every circuit sound without looking.", |it| {
        reporting(going(it, &[Kind::Cvr], as_sound)?, Report::CvtDone, as_sound)
    }),
    omap("cvt-omits-group", "Says nothing of the circuit group's transmission or control.", |it| {
        going(it, &[Kind::Cvr], |values| without(without(values, Key::Control)?, Key::Transmission))
    }),
    // Routing data, reporting and remote control.
    omap("never-uses-new-routes", "Accepts new routing data, and never gives it to level 3.", |it| {
        unless(it, |output| matches!(output, Output::Routes(..)))
    }),
    omap("activates-at-once", "Uses new routing data at once, whenever it was meant for.", |it| {
        coming(it, &[Kind::ActivateRoutes], |values| without(values, Key::After))
    }),
    omap("events-have-no-time", "Stamps every event with the time 0.", |it| {
        going(it, &[Kind::Event], |values| Some(values.with(Key::Clock, Duration::ZERO)))
    }),
    omap("ignores-thresholds", "Reports every event, whatever its threshold.", |it| {
        coming(it, &[Kind::AllowReporting, Kind::ReportingThreshold], |values| without(values, Key::Every))
    }),
    omap("log-holds-one-event", "Keeps only the latest event, whatever the size of the log.", |it| {
        coming(it, &[Kind::CreateLog], |values| Some(values.with(Key::Size, 1)))
    }),
    omap("keeps-measurements-to-itself", "Agrees to send measurements, and sends none.", |it| {
        going(it, &[Kind::Measurement], |_| None)
    }),
    omap("agrees-to-everything", "Answers that an order was carried out when it was not.", |it| {
        going(it, &[Kind::Answer], |values| Some(values.with(Key::Result, "success")))
    }),
    omap("ignores-set-clock", "Keeps its own time when told to set its clock.", |it| {
        coming(it, &[Kind::SetClock], |values| without(values, Key::Clock))
    }),
    omap("ignores-link-operations", "Accepts orders about links, and never gives them to level 3.", |it| {
        unless(it, |output| matches!(output, Output::Operate(..)))
    }),
];

fn never_begins_tests(it: Passage) -> Option<Passage> {
    going(it, TESTS, |values| {
        Some(values)
            .filter(|values| values.points(Key::Crossed) != values.point(Key::Initiator).map(|point| vec![point]))
    })
}
