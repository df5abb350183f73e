//! M2PA that numbers, acknowledges, recovers or controls its flow wrongly.

use ss7lab_sim::defect::Defect;
use ss7lab_sim::m2pa::{Filter, Passage, Tap};
use ss7lab_stack::m2pa::Recovery;
use ss7lab_stack::mtp2::Order;
use ss7lab_wire::sigtran::m2pa::{Body, DATA_STREAM, Fsn, Kind, Malformed, STATUS_STREAM};

use super::{comes, drop_if, fault, filter, is_order, leaves, misread, miswrite, stop_if};

pub(super) const DEFECTS: &[Defect] = &[
    filter(
        "m2pa-ignores-po",
        "Takes no notice of the far end's processor outage.",
        &Filter(|_, it| drop_if(it, |it| comes(it, Kind::ProcessorOutage))),
    ),
    filter(
        "m2pa-outage-never-cleared",
        "Never recovers from a processor outage.",
        &Filter(|_, it| drop_if(it, |it| is_order(it, Order::ClearLocalOutage))),
    ),
    filter("m2pa-one-outage-flag", "Takes the far end's recovery for its own too.", &Filter(one_outage_flag)),
    filter(
        "m2pa-outage-on-stream-0",
        "Sends PO with the other statuses, where it can overtake data.",
        &Filter(|_, it| miswrite(it, Kind::ProcessorOutage, |stream, _| *stream = STATUS_STREAM)),
    ),
    filter(
        "m2pa-ready-on-stream-0",
        "Sends every RDY on stream 0, even after an outage.",
        &Filter(|_, it| miswrite(it, Kind::Ready, |stream, _| *stream = STATUS_STREAM)),
    ),
    filter(
        "m2pa-never-flushes",
        "Goes on with its old messages when it is told to flush them.",
        &Filter(|_, it| Some(if let Passage::Recovery(_) = it { Passage::Recovery(Recovery::Continue) } else { it })),
    ),
    filter(
        "m2pa-discards-in-outage",
        "Discards data during its outage, as level 2 would, though it will never come again.",
        &Filter(|tap, it| drop_if(it, |it| comes(it, Kind::Data) && tap.terminal.has_local_outage())),
    ),
    filter(
        "m2pa-ignores-bsn-of-ready",
        "Assumes after an outage that the far end has kept all that was sent.",
        &Filter(|tap, it| misread(it, Kind::Ready, |_, it| it.bsn = tap.terminal.fsn())),
    ),
    filter(
        "m2pa-never-answers-pr",
        "Takes PR as the end of the outage, and sends no RDY.",
        &Filter(|tap, it| withhold_ready_after(tap, it, Kind::ProcessorRecovered)),
    ),
    filter(
        "m2pa-no-closing-ready",
        "Does not answer the RDY that answers its PR.",
        &Filter(|tap, it| withhold_ready_after(tap, it, Kind::Ready)),
    ),
    filter(
        "m2pa-short-data-fails-link",
        "Takes the link out of service for User Data with no SIO.",
        &Filter(|_, it| stop_if(it, |it| fault(it) == Some(Malformed::NoSio))),
    ),
    filter(
        "m2pa-never-acknowledges",
        "Acknowledges only when it has data of its own to send.",
        &Filter(|_, it| drop_if(it, |it| leaves(it, Kind::Acknowledgement))),
    ),
    filter(
        "m2pa-numbers-from-one",
        "Gives its first message FSN 1.",
        &Filter(|_, it| miswrite(it, Kind::Data, |_, it| it.fsn = it.fsn.plus(1))),
    ),
    filter(
        "m2pa-numbers-in-7-bits",
        "Goes back to FSN 0 after 127, as level 2 does.",
        &Filter(|_, it| miswrite(it, Kind::Data, |_, it| it.fsn = Fsn::new(u64::from(it.fsn.get()) % 128))),
    ),
    filter(
        "m2pa-keeps-old-numbers",
        "Numbers on from before when its link is started again.",
        &Filter(keeps_old_numbers),
    ),
    filter(
        "m2pa-ack-takes-a-number",
        "Gives an empty User Data the next FSN.",
        &Filter(|_, it| miswrite(it, Kind::Acknowledgement, |_, it| it.fsn = it.fsn.plus(1))),
    ),
    filter(
        "m2pa-data-on-stream-0",
        "Sends its data on the stream that is meant for statuses.",
        &Filter(|_, it| miswrite(it, Kind::Data, |stream, _| *stream = STATUS_STREAM)),
    ),
    filter(
        "m2pa-drops-when-full",
        "Has room for 127 messages in all, and drops any more.",
        &Filter(|tap, it| {
            let is_full = tap.terminal.waiting() + tap.terminal.outstanding() >= 127;
            drop_if(it, |it| is_full && matches!(it, Passage::Order(Order::Transmit(_))))
        }),
    ),
    filter("m2pa-takes-ack-for-data", "Counts and acknowledges an empty User Data.", &Filter(takes_ack_for_data)),
    filter(
        "m2pa-accepts-any-fsn",
        "Trusts SCTP for the order, and never looks at the FSN.",
        &Filter(|tap, it| misread(it, Kind::Data, |_, it| it.fsn = next_expected(tap))),
    ),
    filter(
        "m2pa-one-abnormal-bsn-fails-link",
        "Fails the link at the first BSN that is impossible.",
        &Filter(|tap, it| stop_if(it, |it| has_abnormal_bsn(tap, it))),
    ),
    filter("m2pa-trusts-any-bsn", "Takes an impossible BSN to acknowledge everything.", &Filter(trusts_any_bsn)),
    filter(
        "m2pa-one-t7-for-all",
        "Restarts T7 at every acknowledgement, as level 2 does.",
        &Filter(|tap, it| restart_timers_at(tap, it, Kind::Acknowledgement)),
    ),
    filter(
        "m2pa-busy-restarts-t6",
        "Restarts T6 at every BUSY.",
        &Filter(|tap, it| restart_timers_at(tap, it, Kind::Busy)),
    ),
    filter(
        "m2pa-hides-congestion",
        "Withholds its acknowledgements, and never says BUSY.",
        &Filter(|_, it| drop_if(it, |it| leaves(it, Kind::Busy))),
    ),
    filter(
        "m2pa-no-busy-ended",
        "Ends its congestion in silence, as level 2 does.",
        &Filter(|_, it| drop_if(it, |it| leaves(it, Kind::BusyEnded))),
    ),
    filter("m2pa-acknowledges-when-busy", "Says BUSY, and goes on acknowledging.", &Filter(acknowledges_when_busy)),
    filter("m2pa-ignores-busy", "Takes no notice of BUSY.", &Filter(|_, it| drop_if(it, |it| comes(it, Kind::Busy)))),
    filter(
        "m2pa-ignores-busy-ended",
        "Takes no notice of BUSY-ENDED.",
        &Filter(|_, it| drop_if(it, |it| comes(it, Kind::BusyEnded))),
    ),
];

fn next_expected(tap: &Tap) -> Fsn {
    tap.terminal.accepted().plus(tap.terminal.held() + 1)
}

fn has_abnormal_bsn(tap: &Tap, it: &Passage) -> bool {
    let Passage::In(_, message) = it else { return false };
    message.kind().status().is_none() && message.bsn.since(tap.terminal.acknowledged()) > tap.terminal.outstanding()
}

fn one_outage_flag(tap: &mut Tap, it: Passage) -> Option<Passage> {
    if comes(&it, Kind::ProcessorRecovered) && tap.terminal.has_remote_outage() {
        tap.inject(Passage::Order(Order::ClearLocalOutage));
    }
    Some(it)
}

/// Its memory is 1 while the last message to come was of this kind, on stream 1.
fn withhold_ready_after(tap: &mut Tap, it: Passage, kind: Kind) -> Option<Passage> {
    if let Passage::In(stream, _) = it {
        tap.memory = (stream == DATA_STREAM && comes(&it, kind)).into();
    }
    drop_if(it, |it| leaves(it, Kind::Ready) && tap.memory == 1)
}

/// Its memory is the count of messages sent before the last start.
fn keeps_old_numbers(tap: &mut Tap, it: Passage) -> Option<Passage> {
    if is_order(&it, Order::Start) {
        tap.memory += tap.terminal.fsn().since(Fsn::INITIAL) as u64;
    }
    miswrite(it, Kind::Data, |_, it| it.fsn = it.fsn.plus(tap.memory as usize))
}

fn takes_ack_for_data(tap: &mut Tap, it: Passage) -> Option<Passage> {
    misread(it, Kind::Acknowledgement, |_, it| (it.fsn, it.body) = (next_expected(tap), Body::of(Kind::Data)))
}

fn trusts_any_bsn(tap: &mut Tap, it: Passage) -> Option<Passage> {
    let is_abnormal = has_abnormal_bsn(tap, &it);
    misread(it, Kind::Acknowledgement, |_, it| it.bsn = if is_abnormal { tap.terminal.fsn() } else { it.bsn })
}

/// A far end that is busy for no time at all makes T6 and T7 begin afresh.
fn restart_timers_at(tap: &mut Tap, it: Passage, kind: Kind) -> Option<Passage> {
    if comes(&it, kind) && (kind == Kind::Busy) == tap.terminal.is_far_end_busy() {
        tap.inject(tap.status(Kind::Busy));
        tap.inject(tap.status(Kind::BusyEnded));
    }
    Some(it)
}

/// Its memory is 1 while it should be congested. M2PA itself is so for no time, and what it says then is hidden.
fn acknowledges_when_busy(tap: &mut Tap, it: Passage) -> Option<Passage> {
    if is_order(&it, Order::Congest) || is_order(&it, Order::Decongest) {
        tap.memory = is_order(&it, Order::Congest).into();
        tap.inject(Passage::Order(Order::Congest));
        return Some(Passage::Order(Order::Decongest));
    }
    drop_if(it, |it| leaves(it, if tap.memory == 1 { Kind::BusyEnded } else { Kind::Busy }))
}
