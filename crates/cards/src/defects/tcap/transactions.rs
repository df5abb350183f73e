//! The transaction sub-layer, lengths and the dialogue portion gone wrong.

use ss7lab_sim::defect::Defect;
use ss7lab_sim::tcap::Passage;
use ss7lab_stack::tcap::{Indication, Request};
use ss7lab_wire::tcap::{AbortCause, Dialogue, Kind, Message, Pdu, TransactionId};

use super::edits::Way::{In, Out};
use super::edits::*;
use super::filter;
use crate::defects::settings;

fn portion(message: &Message) -> Option<Dialogue> {
    Dialogue::parse(message.dialogue.as_ref()?)?.ok()
}

fn without_portion(passage: Passage, way: Way, drops: fn(&Pdu) -> bool) -> Vec<Passage> {
    edit_tcap(passage, way, |it| _ = portion(it).filter(|portion| drops(&portion.pdu)).map(|_| it.dialogue = None))
}

fn without_components_in_end(passage: Passage, way: Way) -> Vec<Passage> {
    edit_tcap(passage, way, |it| _ = it.components.take_if(|_| it.kind == Kind::End))
}

pub(super) const DEFECTS: &[Defect] = &[
    settings("begin-timer-never-started", "Waits for ever for an answer to a Begin.", "tcap.t-begin=48h"),
    settings("keeps-silent-dialogues", "Never gives up a dialogue whose End was lost.", "tcap.t-idle=48h"),
    settings(
        "no-transaction-limit",
        "Opens transactions beyond what it was set up for.",
        "tcap.max-transactions=10000",
    ),
    settings("stuck-in-1988", "Knows no dialogue portion, whatever it is set to.", "tcap.edition=1988"),
    settings("stuck-in-1993", "Takes a dialogue portion, whatever it is set to.", "tcap.edition=1993"),
    filter("unidirectional-as-begin", "Sends a Begin where its user asks for a Unidirectional.", |it| {
        edit_request(it, |it| {
            if let Request::Uni(route, control) = it {
                *it = Request::Begin(route.clone(), control.clone())
            }
        })
    }),
    filter("ignores-unidirectional", "Discards every Unidirectional.", |it| {
        drop_tcap(it, In, |it| it.kind == Kind::Unidirectional)
    }),
    filter("ignores-empty-messages", "Discards a Begin or a Continue that has no components.", |it| {
        drop_tcap(it, In, |it| it.kind.has_otid() && it.components.is_none() && it.dialogue.is_none())
    }),
    filter("begin-has-two-ids", "Puts a destination ID of zeros in its Begin, if that has no components.", |it| {
        edit_tcap(it, Out, |it| {
            if it.kind == Kind::Begin && it.components.is_none() {
                it.dtid = Some(0.into())
            }
        })
    }),
    filter("swaps-transaction-ids", "Puts each ID of a Continue in the other's place.", |it| {
        edit_tcap(it, Out, |it| {
            if it.kind == Kind::Continue {
                std::mem::swap(&mut it.otid, &mut it.dtid)
            }
        })
    }),
    filter("pads-transaction-ids", "Gives a short transaction ID back as four octets.", |it| {
        edit_tcap(it, Out, |it| {
            it.dtid = it.dtid.map(|id| id.octets().iter().fold(0, |all, &octet| all << 8 | u32::from(octet)).into());
        })
    }),
    filter("mixes-up-transactions", "Takes every message for one of its first transaction.", |it| {
        edit_tcap(it, In, |it| {
            it.dtid = it.dtid.and_then(|id| TransactionId::new(&[id.octets().split_last()?.1, &[1]].concat()));
        })
    }),
    filter("ignores-end", "Keeps a transaction after its End.", |it| drop_tcap(it, In, |it| it.kind == Kind::End)),
    filter("never-sends-end", "Treats every end as prearranged.", |it| drop_tcap(it, Out, |it| it.kind == Kind::End)),
    filter("end-loses-components", "Sends its End without the components that were waiting.", |it| {
        without_components_in_end(it, Out)
    }),
    filter("ignores-components-in-end", "Closes the dialogue before it has delivered what the End carries.", |it| {
        without_components_in_end(it, In)
    }),
    filter("sends-prearranged-end", "Sends an End although the end is prearranged.", |it| {
        edit_request(it, |it| {
            if let Request::End { prearranged, .. } = it {
                *prearranged = false
            }
        })
    }),
    filter("ignores-prearranged-end", "Keeps a transaction that its user has ended by prearrangement.", |it| {
        unless(it, |it| matches!(it, Passage::Request(Request::End { prearranged: true, .. })))
    }),
    filter("ignores-user-abort", "Keeps a transaction that its user has aborted.", |it| {
        unless(it, |it| matches!(it, Passage::Request(Request::UserAbort { .. })))
    }),
    filter("ignores-abort", "Keeps a transaction after an Abort has come.", |it| {
        drop_tcap(it, In, |it| it.kind == Kind::Abort)
    }),
    filter("abort-loses-information", "Sends an Abort with nothing under tag 6B.", |it| {
        edit_tcap(it, Out, |it| _ = it.dialogue.take_if(|_| it.kind == Kind::Abort))
    }),
    filter("never-sends-p-abort", "Discards a faulty message where it should answer with an Abort.", |it| {
        drop_tcap(it, Out, |it| it.cause.is_some())
    }),
    filter("wrong-abort-cause", "Gives an unrecognized transaction ID as the cause of every P-Abort.", |it| {
        edit_tcap(it, Out, |it| {
            it.cause = it.cause.and(Some(AbortCause::UNRECOGNIZED_TRANSACTION_ID));
        })
    }),
    filter("hides-p-abort", "Does not tell its user when TCAP ends a dialogue.", |it| {
        unless(it, |it| matches!(it, Passage::Indication(Indication::ProviderAbort(_))))
    }),
    filter("ignores-damaged-messages", "Discards a damaged message without trying to derive its IDs.", |it| {
        unless(it, |it| matches!(tcap_in(it, In), Some(Err(_))))
    }),
    filter("aborts-blindly", "Answers a damaged message that gives it no ID with an Abort to ID zero.", aborts_blindly),
    filter("length-in-one-octet", "Writes a message length over 127 in one octet, as if it were short.", |it| {
        edit_sccp(it, Out, |it| {
            if let [tag, 0x81, rest @ ..] = &it.data[..] {
                it.data = [&[*tag], rest].concat().into()
            }
        })
    }),
    filter("reads-short-lengths-only", "Discards a message whose length is long or indefinite.", |it| {
        unless(it, |it| sccp_in(it, In).is_some_and(|it| matches!(it.data[..], [0x60..=0x67, 0x80..=0xff, ..])))
    }),
    filter("indefinite-length-unclosed", "Leaves off the last end-of-contents.", |it| {
        edit_sccp(it, Out, |it| {
            if let [_, 0x80, .., 0, 0] = it.data[..] {
                it.data = it.data[..it.data.len() - 2].into()
            }
        })
    }),
    filter("omits-context", "Does not send the application context that its user names.", |it| {
        without_portion(it, Out, |pdu| matches!(pdu, Pdu::Request { .. } | Pdu::Unidirectional { .. }))
    }),
    filter("omits-dialogue-response", "Answers a dialogue request with no dialogue response.", |it| {
        without_portion(it, Out, |pdu| matches!(pdu, Pdu::Response { .. }))
    }),
    filter("ignores-dialogue-portion", "Passes over any dialogue PDU that comes.", |it| {
        without_portion(it, In, |_| true)
    }),
    filter("accepts-any-version", "Does not look at the version of a dialogue portion.", |it| {
        edit_tcap(it, In, |it| {
            _ = portion(it)
                .map(|portion| it.dialogue = Some(Dialogue::new(portion.pdu, portion.information).to_octets()));
        })
    }),
];

fn aborts_blindly(it: Passage) -> Vec<Passage> {
    let damaged = tcap_in(&it, In).and_then(Result::err).filter(|damaged| damaged.otid.is_none());
    answered(
        it,
        damaged.map(|it| {
            Message { dtid: Some(0.into()), cause: Some(it.cause()), ..Message::new(Kind::Abort) }.to_octets()
        }),
    )
}
