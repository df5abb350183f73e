//! Faults in resetting, blocking and checking circuits.

use ss7lab_sim::defect::Defect;
use ss7lab_sim::tup::{ExchangeTap, Handover};
use ss7lab_stack::exchange::Termination;
use ss7lab_stack::tup::{Alert, Order, State};
use ss7lab_wire::tup::{Cic, Kind::*, Message, field};

use super::filters::*;

pub(super) const DEFECTS: &[Defect] = &[
    // Circuit codes and reset.
    exchange("silent-on-unknown-circuit", "Tells nobody of a message for a circuit that it does not have.", |_, it| {
        (!matches!(it, Handover::Alert(_, Alert::UnknownCircuit))).then_some(it)
    }),
    exchange("wraps-circuit-codes", "Reads only the low three bits of a circuit's code.", |_, it| {
        misread(it, &[Iam], |message| Message { cic: Cic(message.cic.0 & 7), ..message })
    }),
    exchange("ignores-rsc-when-idle", "Sees no need to answer the reset of an idle circuit.", |tap, it| {
        ignore(tap, it, &[Rsc], &[State::Idle])
    }),
    exchange("reset-sent-as-clf", "Sends CLF in place of RSC.", |_, it| send_as(it, &[Rsc], Clf)),
    exchange("reset-never-ends", "Does not take RLG for the answer to RSC.", |tap, it| {
        ignore(tap, it, &[Rlg], &[State::Resetting])
    }),
    exchange("ignores-clf-when-idle", "Does not answer a CLF for an idle circuit.", |tap, it| {
        ignore(tap, it, &[Clf], &[State::Idle])
    }),
    exchange("resets-on-stray-rlg", "Resets an idle circuit on which RLG comes.", |tap, it| {
        reset_on(tap, it, &[Rlg], &[State::Idle])
    }),
    // Group messages.
    exchange("acts-on-one-group-message", "Does not wait for the second of two group messages.", |tap, it| {
        if arriving(tap, &it, &[Grs, Mgb, Mgu, Hgb, Hgu], ALWAYS).is_some() {
            tap.inject(it.clone());
        }
        Some(it)
    }),
    exchange("sends-group-messages-once", "Sends one group message where two are due.", |tap, it| {
        let is_paired = matches!(&it, Handover::Out(message) if [Grs, Mgb, Mgu, Hgb, Hgu].contains(&message.kind));
        *tap.memory += u64::from(is_paired);
        (!is_paired || *tap.memory % 2 == 1).then_some(it)
    }),
    exchange("gra-range-one-short", "Acknowledges a group reset with a range that is one too small.", |_, it| {
        miswrite(it, &[Gra], |message| {
            let range = message.read(field::RANGE).saturating_sub(1);
            message.carrying(field::RANGE, range)
        })
    }),
    exchange(
        "blocks-only-first-of-group",
        "Acknowledges a whole group, and blocks only the circuit in the label.",
        blocks_only_first_of_group,
    ),
    exchange("hardware-blocking-sent-as-maintenance", "Sends MGB for a hardware failure.", |_, it| {
        send_as(it, &[Hgb], Mgb)
    }),
    // Blocking.
    exchange("acknowledges-without-blocking", "Answers BLO, and goes on using the circuit.", |tap, it| {
        only_answer(tap, it, Blo, ALWAYS, Bla)
    }),
    exchange("stays-blocked-after-ubl", "Answers UBL, and still makes no calls on the circuit.", |tap, it| {
        only_answer(tap, it, Ubl, ALWAYS, Uba)
    }),
    exchange("ignores-ubl-when-unblocked", "Does not answer UBL for a circuit that is not blocked.", |tap, it| {
        let circuit = arriving(tap, &it, &[Ubl], ALWAYS).and_then(|cic| tap.exchange.circuit(cic));
        circuit.is_none_or(|circuit| circuit.is_remotely_blocked()).then_some(it)
    }),
    exchange("never-sends-ubl", "Unblocks a circuit without telling the far end.", |_, it| never_send(it, Ubl)),
    exchange(
        "blocks-its-own-calls",
        "Will not call on a circuit that it has itself blocked, even when told to.",
        |tap, it| {
            refuse_circuit(it, |cic| tap.exchange.circuit(cic).is_some_and(|circuit| circuit.is_locally_blocked()))
        },
    ),
    exchange(
        "unblocking-lifts-both-ends",
        "Keeps one blocking flag for both ends, so that its own unblocking lifts the far end's too.",
        unblocking_lifts_both_ends,
    ),
    exchange(
        "blocking-cuts-own-call",
        "Cuts the speech path of a circuit as soon as its staff block it.",
        blocking_cuts_own_call,
    ),
    exchange("blo-cuts-call", "Cuts the speech path of a circuit as soon as the far end blocks it.", |tap, it| {
        misconnect(it, |cic, due| {
            if tap.exchange.circuit(cic).is_some_and(|it| it.is_remotely_blocked()) { Termination::Open } else { due }
        })
    }),
    exchange("ignores-pilot", "Does not watch the pilot of its carrier system.", |_, it| {
        (!matches!(it, Handover::Order(Order::Pilot(..)))).then_some(it)
    }),
    exchange("reuses-jammed-circuit", "Does not notice that a circuit has failed to release.", |_, it| {
        (!matches!(it, Handover::Order(Order::Jam(_)))).then_some(it)
    }),
    exchange("does-not-wait-for-bla", "Takes its BLO as acknowledged as soon as it is sent.", |tap, it| {
        if let Handover::Out(Message { kind: Blo, cic, .. }) = it {
            tap.inject(Handover::In(Message::new(Bla, cic)));
        }
        Some(it)
    }),
    // The continuity check.
    exchange("no-loop-for-test-call", "Connects no loop on CCR.", |tap, it| {
        never_connect(tap, it, Termination::Loop, &[State::Looped])
    }),
    exchange("no-loop-for-call", "Connects no loop when an IAM asks for one.", |tap, it| {
        never_connect(tap, it, Termination::Loop, &[State::Collecting])
    }),
    exchange("sends-no-check-tone", "Has a dead check tone generator.", |tap, it| {
        never_connect(tap, it, Termination::Transceiver, ALWAYS)
    }),
    exchange("passes-check-without-tone", "Has a tone receiver that hears its own sender.", passes_check_without_tone),
    exchange(
        "test-call-ends-with-cot",
        "Sends COT in place of CLF when a test call succeeds.",
        test_call_ends_with_cot,
    ),
    exchange(
        "ccf-resets-circuit",
        "Resets a circuit whose check has failed, where it should wait for the retest.",
        |tap, it| reset_on(tap, it, &[Ccf], ALWAYS),
    ),
    exchange("no-continuity-alert", "Tells nobody that a circuit keeps failing its check.", |_, it| {
        (!matches!(it, Handover::Alert(_, Alert::Continuity))).then_some(it)
    }),
    exchange("continuity-not-indicated", "Leaves the IAM's continuity check indicator at 0.", |_, it| {
        miswrite(it, &[Iam], |message| message.carrying(field::CONTINUITY, 0u8))
    }),
    exchange("rings-before-cot", "Rings the called party without waiting for COT.", |_, it| {
        misread(it, &[Iam], |message| message.carrying(field::CONTINUITY, 0u8))
    }),
    exchange(
        "no-clear-during-check",
        "Does not notice a caller who hangs up during the continuity check.",
        |tap, it| {
            miss_hang_up(tap, it, |cic, _| tap.exchange.switchboard().termination(cic) == Termination::Transceiver)
        },
    ),
    exchange(
        "connects-through-too-soon",
        "Connects the caller as it sends COT, with the check tone still on its way back.",
        connects_through_too_soon,
    ),
];

fn blocks_only_first_of_group(_: &mut ExchangeTap, it: Handover) -> Option<Handover> {
    let only_first = |message: Message| {
        let status: String = message.range().map(|cic| if cic == message.cic { '1' } else { '0' }).collect();
        message.carrying(field::STATUS, status)
    };
    miswrite(misread(it, &[Mgb, Hgb], only_first)?, &[Mba, Hba], |message| message.carrying(field::STATUS, ""))
}

fn unblocking_lifts_both_ends(tap: &mut ExchangeTap, it: Handover) -> Option<Handover> {
    if let Some(cic) = arriving(tap, &it, &[Uba], ALWAYS) {
        tap.inject(Handover::In(Message::new(Ubl, cic)));
        *tap.memory = 1;
    }
    let is_own_echo = matches!(&it, Handover::Out(message) if message.kind == Uba) && std::mem::take(tap.memory) == 1;
    (!is_own_echo).then_some(it)
}

fn blocking_cuts_own_call(tap: &mut ExchangeTap, it: Handover) -> Option<Handover> {
    misconnect(it, |cic, due| {
        if tap.exchange.circuit(cic).is_some_and(|it| it.is_locally_blocked()) { Termination::Open } else { due }
    })
}

fn passes_check_without_tone(tap: &mut ExchangeTap, it: Handover) -> Option<Handover> {
    if let Handover::Out(Message { kind: Iam | Ccr, cic, .. }) = it
        && tap.exchange.switchboard().termination(cic) == Termination::Transceiver
    {
        tap.inject(Handover::Tone(cic, true));
    }
    Some(it)
}

fn test_call_ends_with_cot(tap: &mut ExchangeTap, it: Handover) -> Option<Handover> {
    match it {
        Handover::Out(Message { kind: Ccr, .. }) => *tap.memory = 1,
        Handover::Out(Message { kind: Clf, .. }) if std::mem::take(tap.memory) == 1 => {
            return send_as(it, &[Clf], Cot);
        }
        _ => {}
    }
    Some(it)
}

fn connects_through_too_soon(tap: &mut ExchangeTap, it: Handover) -> Option<Handover> {
    if let Handover::Out(Message { kind: Cot, cic, .. }) = it {
        tap.inject(Handover::Tone(cic, false));
    }
    Some(it)
}
