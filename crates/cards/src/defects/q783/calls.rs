//! Faults in setting up, failing and clearing calls.

use ss7lab_sim::defect::Defect;
use ss7lab_sim::tup::{ExchangeTap, Handover};
use ss7lab_stack::exchange::{Control, Data, Termination, Tone};
use ss7lab_stack::tup::{Order, State};
use ss7lab_wire::tup::{Cic, END_OF_PULSING, Kind::*, field};

use super::filters::*;

pub(super) const DEFECTS: &[Defect] = &[
    // Setting up.
    exchange("upper-circuits-incoming-only", "Takes the circuits from 5 up for one-way incoming ones.", |_, it| {
        refuse_circuit(it, |cic| cic.0 >= 5)
    }),
    exchange("seizes-only-its-own-circuits", "Never calls on a circuit that the far end controls.", |tap, it| {
        refuse_circuit(it, |cic| !tap.exchange.controls(cic))
    }),
    exchange("no-speech-after-answer", "Disconnects its caller when the call is answered.", |tap, it| {
        misconnect(it, |cic, due| if is_in(tap, cic, &[State::Talking]) { Termination::Open } else { due })
    }),
    exchange("no-ringing-tone", "Rings the bell, but sends the caller no tone.", |tap, it| {
        never_connect(tap, it, Termination::RingingTone, ALWAYS)
    }),
    exchange("omits-st", "Never ends a number with ST.", |_, it| {
        miswrite(it, &[Iam, Sam], |message| {
            let digits = message.read(field::DIGITS).replace(END_OF_PULSING, "");
            message.carrying(field::DIGITS, digits)
        })
    }),
    exchange("digits-swapped-in-pairs", "Packs each pair of digits high half first.", digits_swapped_in_pairs),
    exchange("ignores-sao", "Takes more digits only from a SAM.", |tap, it| ignore(tap, it, &[Sao], ALWAYS)),
    exchange("ignores-coinbox-acm", "Does not know the fourth type of ACM.", |_, it| {
        (!matches!(&it, Handover::In(message) if message.read(field::ACM_TYPE) == 3)).then_some(it)
    }),
    exchange("ignores-ann", "Takes only ANC for an answer.", |tap, it| ignore(tap, it, &[Ann], ALWAYS)),
    exchange("satellite-not-indicated", "Never sets the satellite indicator.", |_, it| {
        miswrite(it, &[Iam], |message| message.carrying(field::SATELLITE, 0u8))
    }),
    exchange("echo-not-indicated", "Puts in its echo suppressor, and does not say so.", |_, it| {
        miswrite(it, &[Iam, Acm], |message| message.carrying(field::ECHO, false))
    }),
    exchange("echo-suppressor-not-connected", "Says that it has put in an echo suppressor, and has not.", |_, it| {
        misconnect(it, |_, due| match due {
            Termination::Through { telephone, .. } => Termination::Through { telephone, suppressor: false },
            other => other,
        })
    }),
    // Clearing.
    exchange("no-clear-before-acm", "Does not notice a caller who hangs up before the ACM.", |tap, it| {
        miss_hang_up(tap, it, |_, state| state == State::Seized)
    }),
    exchange("no-clear-before-answer", "Does not notice a caller who hangs up during ringing.", |tap, it| {
        miss_hang_up(tap, it, |_, state| state == State::AwaitingAnswer)
    }),
    exchange("ignores-clf-after-answer", "Keeps an answered call until its own subscriber hangs up.", |tap, it| {
        ignore(tap, it, &[Clf], &[State::Answered])
    }),
    exchange("never-sends-cbk", "Does not report that the called party has hung up.", |_, it| never_send(it, Cbk)),
    exchange("reanswer-sent-as-anc", "Sends a second ANC for a re-answer.", |_, it| send_as(it, &[Ran], Anc)),
    exchange("ignores-ran", "Goes on timing the release after a re-answer.", |tap, it| ignore(tap, it, &[Ran], ALWAYS)),
    // Calls that fail, and special calls.
    exchange("ignores-congestion-signals", "Knows none of SEC, CGC and NNC.", |tap, it| {
        ignore(tap, it, &[Sec, Cgc, Nnc], ALWAYS)
    }),
    exchange("ignores-adi", "Does not know ADI.", |tap, it| ignore(tap, it, &[Adi], ALWAYS)),
    exchange("ignores-cfl", "Does not know CFL.", |tap, it| ignore(tap, it, &[Cfl], ALWAYS)),
    exchange("ignores-failure-after-acm", "Believes that nothing can fail once the ACM has come.", |tap, it| {
        ignore(tap, it, &[Cgc, Nnc, Cfl], &[State::AwaitingAnswer])
    }),
    exchange("congestion-heard-as-busy", "Plays busy tone for congestion.", |_, it| {
        wrong_tone(it, Tone::Congestion, Tone::Busy)
    }),
    exchange("busy-heard-as-congestion", "Plays congestion tone for a busy line.", |_, it| {
        wrong_tone(it, Tone::Busy, Tone::Congestion)
    }),
    exchange(
        "unobtainable-heard-as-busy",
        "Plays busy tone for a number that cannot be reached, so that callers keep trying.",
        |_, it| wrong_tone(it, Tone::Unobtainable, Tone::Busy),
    ),
    exchange("no-special-information-tone", "Plays busy tone for SST.", |_, it| {
        wrong_tone(it, Tone::SpecialInformation, Tone::Busy)
    }),
    exchange("congestion-sent-as-cfl", "Sends CFL for every kind of congestion.", |_, it| {
        send_as(it, &[Sec, Cgc, Nnc], Cfl)
    }),
    exchange("line-signals-sent-as-cfl", "Sends CFL whatever is wrong with the line called.", |_, it| {
        send_as(it, &[Ssb, Unn, Los, Sst], Cfl)
    }),
    exchange("cfl-sent-as-cgc", "Reports a fault as congestion.", |_, it| send_as(it, &[Cfl], Cgc)),
    exchange("omits-closed-user-group", "Sends a plain IAM for a member of a closed user group.", |_, it| {
        send_as(it, &[Iai], Iam)
    }),
    exchange(
        "ignores-closed-user-group",
        "Takes every caller for a member of its own closed user group.",
        |tap, it| {
            let own = tap.exchange.data().closed_user_group;
            misread(it, &[Iai], |message| message.carrying(field::CUG, own.unwrap_or_default()))
        },
    ),
    exchange("digital-not-indicated", "Never asks for a digital path.", |_, it| {
        miswrite(it, &[Iam], |message| message.carrying(field::DIGITAL, false))
    }),
    exchange("ignores-digital-request", "Puts a data call through on an analogue path.", |_, it| {
        misread(it, &[Iam], |message| message.carrying(field::DIGITAL, false))
    }),
    // Stray messages, dual seizure, and reset during a call.
    exchange("stray-message-resets-call", "Resets a call in progress when a message makes no sense.", |tap, it| {
        reset_on(tap, it, &[Cot, Acm], &[State::AwaitingAnswer, State::Talking])
    }),
    exchange(
        "ignores-stray-before-acm",
        "Only discards a message that makes no sense, even before any backward signal.",
        |tap, it| ignore(tap, it, &[Cbk, Cot, Rlg], &[State::Seized]),
    ),
    exchange("controls-wrong-circuits", "Believes that the lower point code controls the even circuits.", |tap, it| {
        if matches!(it, Handover::Order(Order::Dial(..))) && tap.exchange.data().control == Control::ByPointCode {
            let control = if tap.exchange.controls(Cic(1)) { Control::Even } else { Control::Odd };
            tap.inject(Handover::Order(Order::Arrange(Data { control, ..tap.exchange.data() })));
        }
        Some(it)
    }),
    exchange("always-backs-off", "Gives way in every dual seizure.", |tap, it| {
        let Some(cic) = arriving(tap, &it, &[Iam], &[State::Seized]) else { return Some(it) };
        let control = if cic.0.is_multiple_of(2) { Control::Odd } else { Control::Even };
        tap.inject(it);
        Some(Handover::Order(Order::Arrange(Data { control, ..tap.exchange.data() })))
    }),
    exchange("answers-every-rsc-with-rlg", "Answers RSC with RLG even as the calling end.", |tap, it| {
        only_answer(tap, it, Rsc, &[State::Seized, State::Talking], Rlg)
    }),
    exchange("ignores-rsc-during-call", "Will not reset a circuit that it believes to be in use.", |tap, it| {
        ignore(tap, it, &[Rsc], IN_CALL)
    }),
];

fn digits_swapped_in_pairs(_: &mut ExchangeTap, it: Handover) -> Option<Handover> {
    miswrite(it, &[Iam], |message| {
        let digits: String = message
            .read(field::DIGITS)
            .as_bytes()
            .chunks(2)
            .flat_map(|pair| pair.iter().rev())
            .map(|&digit| char::from(digit))
            .collect();
        message.carrying(field::DIGITS, digits)
    })
}
