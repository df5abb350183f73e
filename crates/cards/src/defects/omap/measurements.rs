//! A point that works, but measures wrongly.

use ss7lab_sim::defect::{Defect, Flaw};
use ss7lab_sim::measure::{Fact, MeterFilter, Outage};
use ss7lab_stack::explain::Reason::{Mtp3, Sccp};
use ss7lab_stack::{mtp3, sccp};
use ss7lab_wire::sccp::{Kind, ReturnCause};

const fn meter(name: &'static str, description: &'static str, filter: MeterFilter) -> Defect {
    Defect { name, description, flaw: Flaw::Meter(filter) }
}

fn changed(mut fact: Fact, change: fn(&mut Fact)) -> Option<Fact> {
    change(&mut fact);
    Some(fact)
}

pub(super) const DEFECTS: &[Defect] = &[
    meter("every-failure-is-a-link-test", "Records link failures without their cause.", every_failure_is_a_link_test),
    meter("inhibition-always-local", "Counts the far end's inhibitions as its own.", inhibition_always_local),
    meter(
        "counts-no-sio",
        "Counts one octet too few in each MSU that it sends, as if the SIO were not there.",
        counts_no_sio,
    ),
    meter("misses-broadcasts", "Does not record that it broadcasts TFP or TFA.", |fact| {
        Some(fact).filter(|fact| !matches!(fact, Fact::Reason(Mtp3(mtp3::Reason::Announced { .. }))))
    }),
    meter("misses-discards", "Discards messages without counting them.", |fact| {
        Some(fact).filter(|fact| !matches!(fact, Fact::Reason(Mtp3(mtp3::Reason::Discarded(_)))))
    }),
    meter("every-cause-unknown", "Counts every SCCP routing failure under reason unknown.", |fact| {
        changed(fact, |fact| {
            if let Fact::Reason(Sccp(sccp::Reason::RoutingFailed { cause, .. })) = fact {
                *cause = ReturnCause::UNQUALIFIED;
            }
        })
    }),
    meter("every-outage-a-failure", "Records maintenance of its SCCP as a failure.", |fact| {
        changed(fact, |fact| {
            if let Fact::User { outage: Some(outage), .. } = fact {
                *outage = Outage::Failure;
            }
        })
    }),
    meter("all-class-0", "Counts every UDT that it sends as class 0.", |fact| {
        changed(fact, |fact| {
            if let Fact::Reason(Sccp(sccp::Reason::Sent { kind: Kind::Udt { class, .. }, .. })) = fact {
                *class = 0;
            }
        })
    }),
];

fn every_failure_is_a_link_test(fact: Fact) -> Option<Fact> {
    changed(fact, |fact| {
        if let Fact::Reason(Mtp3(mtp3::Reason::LinkDown { failure: failure @ mtp3::Failure::Level2(_), .. })) = fact {
            *failure = mtp3::Failure::LinkTest;
        }
    })
}

fn inhibition_always_local(fact: Fact) -> Option<Fact> {
    changed(fact, |fact| {
        if let Fact::Reason(Mtp3(mtp3::Reason::Inhibited { locally, .. } | mtp3::Reason::Uninhibited { locally, .. })) =
            fact
        {
            *locally = true;
        }
    })
}

fn counts_no_sio(fact: Fact) -> Option<Fact> {
    changed(fact, |fact| {
        if let Fact::Transmitted { octets, .. } = fact {
            *octets = octets.split_last().map_or(&[][..], |(_, rest)| rest).into();
        }
    })
}
