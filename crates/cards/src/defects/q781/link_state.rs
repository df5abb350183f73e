//! Level 2 with a transition of link state control or initial alignment wrong.

use ss7lab_sim::defect::Defect;
use ss7lab_sim::network::Passage;
use ss7lab_stack::mtp2::{Order, Reception, State};
use ss7lab_wire::mtp2::{Body, Fsn, Kind};

use super::filters::*;
use crate::defects::link;

const IN_SERVICE: &[State] = &[State::InService];
const PROVING: &[State] = &[State::Proving];

pub(super) const DEFECTS: &[Defect] = &[
    link("powers-up-at-zero", "Sends FSN and BSN 0, not 127, until it is started.", |tap, it| {
        outgoing(tap, it, |tap, unit| {
            if tap.terminal.state() == State::OutOfService && unit.sequence.fsn == Fsn::INITIAL {
                (unit.sequence.fsn, unit.sequence.bsn) = (Fsn::new(0), Fsn::new(0));
            }
        })
    }),
    link("ignores-wide-status", "Ignores status units with a two-octet status field.", |tap, it| {
        incoming(tap, it, |_, unit| !matches!(unit.body, Body::Status { wide: true, .. }))
    }),
    link("needs-fisu-first", "Loses an MSU that is the far end's first unit after proving.", |tap, it| {
        ignore_units(tap, it, WAITING, &[Kind::Msu])
    }),
    link("needs-sio-first", "Will not align unless it hears SIO before SIN or SIE.", |tap, it| {
        ignore_units(tap, it, &[State::NotAligned], &[Kind::Sin, Kind::Sie])
    }),
    link("ignores-sio-while-proving", "Goes on proving when the far end starts again.", |tap, it| {
        ignore_units(tap, it, PROVING, &[Kind::Sio])
    }),
    link("ignores-sios-while-proving", "Goes on proving when the far end stops.", |tap, it| {
        ignore_units(tap, it, PROVING, &[Kind::Sios])
    }),
    link("ignores-sio-after-proving", "Goes on waiting, after proving, when the far end starts again.", |tap, it| {
        ignore_units(tap, it, WAITING, &[Kind::Sio])
    }),
    link("ignores-sios-after-proving", "Goes on waiting, after proving, when the far end stops.", |tap, it| {
        ignore_units(tap, it, WAITING, &[Kind::Sios])
    }),
    link("ignores-sio-in-service", "Stays in service when the far end starts again.", |tap, it| {
        ignore_units(tap, it, IN_SERVICE, &[Kind::Sio])
    }),
    link("ignores-sios-in-service", "Stays in service when the far end stops.", |tap, it| {
        ignore_units(tap, it, IN_SERVICE, &[Kind::Sios])
    }),
    link("ignores-sipo", "Does not notice the far end's processor outage.", |tap, it| {
        ignore_units(tap, it, ALWAYS, &[Kind::Sipo])
    }),
    link("ignores-sib", "Does not notice that the far end is busy.", |tap, it| {
        ignore_units(tap, it, ALWAYS, &[Kind::Sib])
    }),
    link("ignores-far-emergency", "Takes SIE for SIN, and so proves for the normal period.", |tap, it| {
        misread(tap, it, |_, unit| {
            if unit.kind() == Kind::Sie {
                unit.body = Body::of(Kind::Sin);
            }
        })
    }),
    link("ignores-emergency", "Aligns normally though level 3 has declared an emergency.", |tap, it| {
        ignore_order(tap, it, ALWAYS, &Order::SetEmergency)
    }),
    link("ignores-late-emergency", "Heeds an emergency only if it is declared before the start.", |tap, it| {
        ignore_order(tap, it, ALIGNING, &Order::SetEmergency)
    }),
    link("emergency-never-cleared", "Remembers an emergency that has been called off.", |tap, it| {
        ignore_order(tap, it, ALWAYS, &Order::ClearEmergency)
    }),
    link("forgets-early-outage", "Forgets a processor outage that began before the start.", |tap, it| {
        ignore_order(tap, it, &[State::OutOfService], &Order::SetLocalOutage)
    }),
    link("ignores-outage-when-ready", "Misses a processor outage that begins just after proving.", |tap, it| {
        ignore_order(tap, it, WAITING, &Order::SetLocalOutage)
    }),
    link("outage-never-cleared", "Goes on sending SIPO when its processor is back.", |tap, it| {
        ignore_order(tap, it, ALWAYS, &Order::ClearLocalOutage)
    }),
    link("outage-stops-alignment", "Abandons alignment at a processor outage.", |tap, it| {
        fail_if(tap, it, |tap, it| is_in(tap, ALIGNING) && matches!(it, Passage::Order(Order::SetLocalOutage)))
    }),
    link("one-outage-flag", "Keeps one flag for both outages, so the far end's recovery ends its own.", |tap, it| {
        misread(tap, it, |tap, unit| {
            if unit.kind() == Kind::Fisu && tap.terminal.has_remote_outage() && tap.terminal.has_local_outage() {
                tap.order(Order::ClearLocalOutage);
            }
        })
    }),
    link("ignores-stop-while-aligning", "Cannot be stopped during alignment.", |tap, it| {
        ignore_order(tap, it, ALIGNING, &Order::Stop)
    }),
    link("ignores-stop-in-outage", "Cannot be stopped during a processor outage.", |tap, it| {
        ignore_order(tap, it, &[State::AlignedNotReady, State::ProcessorOutage], &Order::Stop)
    }),
    link("ignores-stop-in-service", "Cannot be stopped once in service.", |tap, it| {
        ignore_order(tap, it, IN_SERVICE, &Order::Stop)
    }),
    link("hides-congestion", "Sends no SIB when it is congested.", |tap, it| {
        outgoing(tap, it, |_, unit| {
            if unit.kind() == Kind::Sib {
                unit.body = Body::Fill;
            }
        })
    }),
    link("starts-by-itself", "Begins to align on hearing SIO, with no order from level 3.", |tap, it| {
        misread(tap, it, |tap, unit| {
            if unit.kind() == Kind::Sio && tap.terminal.state() == State::OutOfService {
                tap.order(Order::Start);
            }
        })
    }),
    link("restarts-on-second-start", "Aligns afresh when told to start a link that is started already.", |tap, it| {
        fail_if(tap, it, |_, it| matches!(it, Passage::Order(Order::Start)))
    }),
    link("fails-on-unknown-status", "Takes a status code that does not exist for SIOS.", |tap, it| {
        fail_if(tap, it, |_, it| matches!(it, Passage::In(Reception::Unit(unit)) if unit.kind() == Kind::Aberrant))
    }),
];
