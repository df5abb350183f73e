//! M2PA that aligns, stops or keeps its association wrongly.

use ss7lab_sim::defect::Defect;
use ss7lab_sim::m2pa::{Filter, Passage, Tap};
use ss7lab_stack::mtp2::Order;
use ss7lab_stack::mtp2::State::{self, *};
use ss7lab_wire::sigtran::Parcel;
use ss7lab_wire::sigtran::m2pa::{DATA_STREAM, HEADER, Kind, Malformed};

use super::{comes, drop_if, fault, filter, is_in, is_order, leaves, misread, miswrite, parcel, stop_if};

const ALIGNING: &[State] = &[NotAligned, Aligned, Proving];
const PROVED: &[State] = &[AlignedReady, AlignedNotReady];
const IN_OUTAGE: &[State] = &[AlignedNotReady, ProcessorOutage];

pub(super) const DEFECTS: &[Defect] = &[
    filter(
        "m2pa-silent-at-power-up",
        "Sends its first OOS only if the far end has sent one.",
        &Filter(silent_at_power_up),
    ),
    filter(
        "m2pa-statuses-on-stream-1",
        "Sends OOS on the stream that is meant for data.",
        &Filter(|_, it| miswrite(it, Kind::OutOfService, |stream, _| *stream = DATA_STREAM)),
    ),
    filter(
        "m2pa-proves-in-silence",
        "Sends one PN, and no more while T4 runs.",
        &Filter(|tap, it| drop_if(it, |it| leaves(it, Kind::ProvingNormal) && is_in(tap, &[Proving]))),
    ),
    filter(
        "m2pa-needs-alignment-twice",
        "Forgets an ALN that came before its start, and then waits for another.",
        &Filter(needs_alignment_twice),
    ),
    filter(
        "m2pa-needs-aln-first",
        "Takes no notice of PN or PE until it has had ALN.",
        &Filter(|tap, it| drop_if(it, |it| is_proving(it) && is_in(tap, &[NotAligned]))),
    ),
    filter(
        "m2pa-needs-ready-first",
        "Discards data until it has had RDY.",
        &Filter(|tap, it| ignore(tap, it, Kind::Data, PROVED)),
    ),
    filter(
        "m2pa-forgets-early-ready",
        "Ignores a RDY that comes while it is still proving, as level 2 ignores a FISU.",
        &Filter(|tap, it| ignore(tap, it, Kind::Ready, &[Proving])),
    ),
    filter(
        "m2pa-ignores-aln-while-proving",
        "Goes on proving when the far end starts again.",
        &Filter(|tap, it| ignore(tap, it, Kind::Alignment, &[Proving])),
    ),
    filter(
        "m2pa-ignores-aln-after-proving",
        "Waits out T1 when the far end starts again.",
        &Filter(|tap, it| ignore(tap, it, Kind::Alignment, PROVED)),
    ),
    filter(
        "m2pa-ignores-aln-in-service",
        "Stays in service when the far end starts again.",
        &Filter(|tap, it| ignore(tap, it, Kind::Alignment, &[InService])),
    ),
    filter(
        "m2pa-ignores-oos-while-proving",
        "Goes on proving when the far end has stopped.",
        &Filter(|tap, it| ignore(tap, it, Kind::OutOfService, &[Proving])),
    ),
    filter(
        "m2pa-ignores-oos-after-proving",
        "Waits out T1 when the far end has stopped.",
        &Filter(|tap, it| ignore(tap, it, Kind::OutOfService, PROVED)),
    ),
    filter(
        "m2pa-ignores-oos-in-service",
        "Stays in service when the far end has stopped.",
        &Filter(|tap, it| ignore(tap, it, Kind::OutOfService, &[InService])),
    ),
    filter(
        "m2pa-ignores-stop-while-aligning",
        "Cannot be stopped until alignment is over.",
        &Filter(|tap, it| disobey(tap, it, Order::Stop, ALIGNING)),
    ),
    filter(
        "m2pa-ignores-stop-in-service",
        "Cannot be stopped once it is in service.",
        &Filter(|tap, it| disobey(tap, it, Order::Stop, &[InService])),
    ),
    filter(
        "m2pa-ignores-stop-in-outage",
        "Cannot be stopped during a processor outage.",
        &Filter(|tap, it| disobey(tap, it, Order::Stop, IN_OUTAGE)),
    ),
    filter(
        "m2pa-ignores-emergency",
        "Has no emergency alignment of its own.",
        &Filter(|_, it| drop_if(it, |it| is_order(it, Order::SetEmergency))),
    ),
    filter(
        "m2pa-ignores-late-emergency",
        "Heeds an emergency only before it is started.",
        &Filter(|tap, it| disobey(tap, it, Order::SetEmergency, ALIGNING)),
    ),
    filter(
        "m2pa-ignores-far-emergency",
        "Takes PE for PN.",
        &Filter(|_, it| misread(it, Kind::ProvingEmergency, |_, it| it.body.kind = Kind::ProvingNormal)),
    ),
    filter(
        "m2pa-emergency-never-cleared",
        "Keeps an emergency that has been called off.",
        &Filter(|_, it| drop_if(it, |it| is_order(it, Order::ClearEmergency))),
    ),
    filter(
        "m2pa-forgets-early-outage",
        "Forgets a processor outage that began before the link was started.",
        &Filter(|tap, it| disobey(tap, it, Order::SetLocalOutage, &[OutOfService])),
    ),
    filter(
        "m2pa-ignores-outage-when-ready",
        "Misses a processor outage that begins after its RDY, before it is in service.",
        &Filter(|tap, it| disobey(tap, it, Order::SetLocalOutage, &[AlignedReady])),
    ),
    filter(
        "m2pa-outage-stops-alignment",
        "Gives up proving if its processor fails meanwhile.",
        &Filter(|tap, it| stop_if(it, |it| is_order(it, Order::SetLocalOutage) && is_in(tap, ALIGNING))),
    ),
    filter("m2pa-starts-by-itself", "Starts its link when the far end does, with no order.", &Filter(starts_by_itself)),
    filter(
        "m2pa-restarts-on-second-start",
        "Begins again if it is told to start a link that is started.",
        &Filter(restarts_on_second_start),
    ),
    filter(
        "m2pa-fails-on-unknown-status",
        "Takes the link out of service for a status that it does not know.",
        &Filter(|_, it| stop_if(it, |it| matches!(fault(it), Some(Malformed::Status(_))))),
    ),
    filter("m2pa-reads-any-class", "Never looks at a message's class.", &Filter(reads_any_class)),
    filter(
        "m2pa-ignores-abort",
        "Does not notice that its association has been aborted.",
        &Filter(|_, it| drop_if(it, |it| parcel(it) == Some(Parcel::Abort))),
    ),
    filter(
        "m2pa-silent-on-new-association",
        "Sends OOS on its first association only.",
        &Filter(silent_on_new_association),
    ),
];

fn ignore(tap: &Tap, it: Passage, kind: Kind, states: &[State]) -> Option<Passage> {
    drop_if(it, |it| comes(it, kind) && is_in(tap, states))
}

fn disobey(tap: &Tap, it: Passage, order: Order, states: &[State]) -> Option<Passage> {
    drop_if(it, |it| is_order(it, order) && is_in(tap, states))
}

fn is_proving(it: &Passage) -> bool {
    comes(it, Kind::ProvingNormal) || comes(it, Kind::ProvingEmergency)
}

/// Its memory is 1 once it has heard the far end. M2PA learns of the association only then.
fn silent_at_power_up(tap: &mut Tap, it: Passage) -> Option<Passage> {
    if comes(&it, Kind::OutOfService) && std::mem::replace(&mut tap.memory, 1) == 0 {
        tap.inject(Passage::Other(Parcel::Up.to_frame()));
    }
    drop_if(it, |it| tap.memory == 0 && parcel(it) == Some(Parcel::Up))
}

/// Its memory is 1 while the far end's only ALN lies forgotten.
fn needs_alignment_twice(tap: &mut Tap, it: Passage) -> Option<Passage> {
    if comes(&it, Kind::Alignment) || comes(&it, Kind::OutOfService) {
        tap.memory = (comes(&it, Kind::Alignment) && is_in(tap, &[OutOfService])).into();
    }
    drop_if(it, |it| tap.memory == 1 && matches!(it, Passage::In(..)))
}

fn starts_by_itself(tap: &mut Tap, it: Passage) -> Option<Passage> {
    if comes(&it, Kind::Alignment) && is_in(tap, &[OutOfService]) {
        tap.inject(Passage::Order(Order::Start));
    }
    Some(it)
}

fn restarts_on_second_start(tap: &mut Tap, it: Passage) -> Option<Passage> {
    if is_order(&it, Order::Start) && !is_in(tap, &[OutOfService]) {
        tap.inject(Passage::Order(Order::Stop));
    }
    Some(it)
}

fn reads_any_class(_: &mut Tap, it: Passage) -> Option<Passage> {
    let (Some(Parcel::Message { stream, octets }), Some(Malformed::Class(_))) = (parcel(&it), fault(&it)) else {
        return Some(it);
    };
    let (mut octets, place) = (octets.to_vec(), HEADER.iter().position(|field| field.name == "class")?);
    octets[place] = 11;
    Some(Passage::Other(Parcel::Message { stream, octets: &octets }.to_frame()))
}

/// Its memory is 1 from the end of an association until the OOS that should begin the next.
fn silent_on_new_association(tap: &mut Tap, it: Passage) -> Option<Passage> {
    tap.memory |= u64::from(parcel(&it).is_some_and(Parcel::is_ending));
    drop_if(it, |it| leaves(it, Kind::OutOfService) && std::mem::take(&mut tap.memory) == 1)
}
