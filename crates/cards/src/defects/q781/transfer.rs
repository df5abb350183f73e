//! Level 2 with error detection or correction wrong.

use ss7lab_sim::defect::Defect;
use ss7lab_sim::network::{Passage, Tap};
use ss7lab_stack::mtp2::Reception;
use ss7lab_wire::hdlc::{FrameError, LossOfAlignment};
use ss7lab_wire::mtp2::{Body, Fsn, Kind, SignalUnit, UnitError};

use super::filters::*;
use crate::defects::link;

fn is_numbered(tap: &Tap, unit: &SignalUnit) -> bool {
    tap.terminal.state().is_proved() && matches!(unit.kind(), Kind::Fisu | Kind::Msu)
}

fn has_wrong_fib(tap: &Tap, unit: &SignalUnit) -> bool {
    is_numbered(tap, unit) && unit.sequence.fib != tap.terminal.sequence().bib
}

fn has_abnormal_bsn(tap: &Tap, unit: &SignalUnit) -> bool {
    is_numbered(tap, unit) && unit.sequence.bsn.since(tap.terminal.acknowledged()) > tap.terminal.outstanding()
}

fn expected(tap: &Tap) -> Fsn {
    tap.terminal.sequence().bsn.plus(1)
}

/// Seeing one abnormal unit twice is as good as having no two-in-three rule.
fn count_twice(tap: &mut Tap, passage: Passage, is_abnormal: fn(&Tap, &SignalUnit) -> bool) -> Option<Passage> {
    misread(tap, passage, |tap, unit| {
        if is_abnormal(tap, unit) {
            tap.receive(Reception::Unit(unit.clone()));
        }
    })
}

pub(super) const DEFECTS: &[Defect] = &[
    link("no-octet-counting", "Counts nothing while the line is dead, and so never notices a break.", |_, it| {
        (!matches!(it, Passage::In(Reception::SixteenOctets))).then_some(it)
    }),
    link("abort-fails-link", "Fails the link at the first seven ones.", |tap, it| {
        fail_if(tap, it, |tap, it| {
            tap.terminal.state().is_proved()
                && matches!(it, Passage::In(Reception::CountingStarted(LossOfAlignment::SevenOnes)))
        })
    }),
    link("short-unit-fails-link", "Fails the link at a unit that is too short.", |tap, it| {
        fail_if(tap, it, |_, it| matches!(it, Passage::In(Reception::Error(UnitError::Frame(FrameError::TooShort)))))
    }),
    link("counts-idle-flags", "Takes two flags in a row for an empty unit, and counts an error.", |_, it| match it {
        Passage::In(Reception::IdleFlag) => Some(Passage::In(Reception::Error(FrameError::TooShort.into()))),
        other => Some(other),
    }),
    link("loses-close-msu", "Loses an MSU that shares its flag with the MSU before.", loses_close_msu),
    link("never-acknowledges", "Accepts MSUs, but never moves its BSN.", |tap, it| {
        outgoing(tap, it, |_, unit| unit.sequence.bsn = Fsn::INITIAL)
    }),
    link("ignores-negative-ack", "Does not look at the BIB, and so never retransmits.", |tap, it| {
        misread(tap, it, |tap, unit| unit.sequence.bib = tap.terminal.sequence().fib)
    }),
    link("ignores-abnormal-fib", "Discards units with a wrong FIB, but never fails the link for them.", |tap, it| {
        incoming(tap, it, |tap, unit| !has_wrong_fib(tap, unit))
    }),
    link("accepts-wrong-fib", "Accepts an MSU whatever its FIB.", |tap, it| {
        misread(tap, it, |tap, unit| {
            if unit.kind() == Kind::Msu {
                unit.sequence.fib = tap.terminal.sequence().bib;
            }
        })
    }),
    link("one-abnormal-fib-fails-link", "Fails the link at the first abnormal FIB.", |tap, it| {
        count_twice(tap, it, has_wrong_fib)
    }),
    link("ignores-abnormal-bsn", "Takes an impossible BSN for the last good one.", |tap, it| {
        misread(tap, it, |tap, unit| {
            if has_abnormal_bsn(tap, unit) {
                unit.sequence.bsn = tap.terminal.acknowledged();
            }
        })
    }),
    link("one-abnormal-bsn-fails-link", "Fails the link at the first abnormal BSN.", |tap, it| {
        count_twice(tap, it, has_abnormal_bsn)
    }),
    link(
        "accepts-any-fsn",
        "Takes every MSU for the next in order, so that duplicates are delivered and gaps are missed.",
        accepts_any_fsn,
    ),
    link("acknowledges-fisu", "Acknowledges the next FSN even when a FISU carries it.", |tap, it| {
        misread(tap, it, |tap, unit| {
            if unit.kind() == Kind::Fisu && unit.sequence.fsn == expected(tap) {
                unit.body = Body::Message([].into());
            }
        })
    }),
    link("never-retransmits", "Sends each MSU once, and a FISU where it should send it again.", never_retransmits),
    link("deaf-when-full", "Misses acknowledgements while its retransmission buffer is full.", |tap, it| {
        misread(tap, it, |tap, unit| {
            if tap.terminal.outstanding() as u64 >= tap.terminal.config().n1.min(127) {
                unit.sequence.bsn = tap.terminal.acknowledged();
            }
        })
    }),
];

fn loses_close_msu(tap: &mut Tap, it: Passage) -> Option<Passage> {
    if matches!(it, Passage::In(Reception::IdleFlag)) {
        tap.memory = 0;
    }
    incoming(tap, it, |tap, unit| {
        let lost = unit.kind() == Kind::Msu && tap.memory == 1;
        tap.memory = u64::from(unit.kind() == Kind::Msu && !lost);
        !lost
    })
}

fn accepts_any_fsn(tap: &mut Tap, it: Passage) -> Option<Passage> {
    misread(tap, it, |tap, unit| {
        if unit.kind() == Kind::Msu {
            unit.sequence.fsn = expected(tap);
        }
    })
}

fn never_retransmits(tap: &mut Tap, it: Passage) -> Option<Passage> {
    outgoing(tap, it, |tap, unit| {
        if unit.kind() == Kind::Msu
            && unit.sequence.fsn == Fsn::new(tap.memory)
            && unit.sequence.fsn == tap.terminal.sequence().fsn
        {
            tap.memory += 1;
        } else if unit.kind() == Kind::Msu {
            *unit = SignalUnit { sequence: tap.terminal.sequence(), body: Body::Fill };
        }
    })
}
