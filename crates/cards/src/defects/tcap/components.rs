//! The component sub-layer gone wrong.

use ss7lab_sim::defect::Defect;
use ss7lab_sim::tcap::Passage;
use ss7lab_stack::tcap::{Class, Indication, Rejecter, Request};
use ss7lab_wire::ber::{self, Tag};
use ss7lab_wire::tcap::{Code, Component, ComponentKind, Problem};
use ss7lab_wire::time::Duration;

use super::edits::Way::{In, Out};
use super::edits::*;
use super::filter;
use crate::defects::settings;

fn is_reject(octets: &[u8]) -> bool {
    matches!(sound(octets), Some(Component::Reject { .. }))
}

fn unlink(component: &mut Component) {
    if let Component::Invoke { linked, .. } = component {
        *linked = None;
    }
}

fn with_last(passage: Passage, is_last: bool) -> Vec<Passage> {
    edit_components(passage, In, |component| {
        if let Component::Result { last, .. } = component {
            *last = is_last;
        }
    })
}

pub(super) const DEFECTS: &[Defect] = &[
    settings(
        "no-time-to-reject",
        "Frees an invoke ID the moment its reply comes, so the user cannot reject that.",
        "tcap.t-reject=0ms",
    ),
    settings("reject-timer-never-started", "Keeps an invoke ID for ever after its reply.", "tcap.t-reject=48h"),
    filter("invocation-timer-never-started", "Waits for ever for the outcome of an operation.", |it| {
        edit_request(it, |it| {
            if let Request::Invoke { timeout, .. } = it {
                *timeout = Some(Duration::from_secs(48 * 3600))
            }
        })
    }),
    filter("every-class-is-1", "Takes a result or an error for an operation of any class.", |it| {
        edit_request(it, |it| {
            if let Request::Invoke { class, .. } = it {
                *class = Class::Both
            }
        })
    }),
    filter("segment-ends-operation", "Takes the first segment of a result for the whole.", |it| with_last(it, true)),
    filter("result-never-last", "Takes a final result for one more segment.", |it| with_last(it, false)),
    filter("hides-errors", "Does not tell its user of a Return error.", |it| {
        unless(it, |it| {
            matches!(it, Passage::Indication(Indication::Component { component: Component::Error { .. }, .. }))
        })
    }),
    filter("hides-timeouts", "Does not tell its user when an operation times out.", |it| {
        unless(it, |it| matches!(it, Passage::Indication(Indication::LocalCancel { .. })))
    }),
    filter("hides-local-rejects", "Does not tell its user of a component that it has rejected.", |it| {
        unless(it, |it| matches!(it, Passage::Indication(Indication::Reject { by: Rejecter::Local, .. })))
    }),
    filter("hides-refusals", "Drops a request that it cannot obey, and says nothing.", |it| {
        unless(it, |it| matches!(it, Passage::Refusal(_)))
    }),
    filter("delivers-late-results", "Gives its user a result for an operation that is over.", |it| {
        edit_indication(it, |it| {
            if let Indication::Reject { by: Rejecter::Local, id: Some(id), problem: Problem::Result(0), last } = *it {
                *it = Indication::Component { component: Component::Result { id, last: true, outcome: None }, last };
            }
        })
    }),
    filter("confuses-rejecters", "Reports a user's Reject as the sub-layer's, and the other way round.", |it| {
        edit_indication(it, |it| {
            if let Indication::Reject { by: by @ (Rejecter::Remote | Rejecter::User), .. } = it {
                *by = if *by == Rejecter::User { Rejecter::Remote } else { Rejecter::User };
            }
        })
    }),
    filter("ignores-cancel", "Goes on waiting for an operation that its user has cancelled.", |it| {
        unless(it, |it| matches!(it, Passage::Request(Request::UserCancel { .. })))
    }),
    filter("never-sends-rejects", "Leaves every Reject out of its messages.", |it| {
        edit_portion(it, Out, |all| all.retain(|it| !is_reject(it)))
    }),
    filter("ignores-rejects", "Passes over every Reject that comes.", |it| {
        edit_portion(it, In, |all| all.retain(|it| !is_reject(it)))
    }),
    filter(
        "skips-malformed-components",
        "Passes over a component that it cannot read, and goes on to the next.",
        |it| edit_portion(it, In, |all| all.retain(|it| sound(it).is_some())),
    ),
    filter("rejects-a-reject", "Answers a malformed Reject with a Reject, which could go on for ever.", |it| {
        edit_portion(it, In, |all| {
            all.iter_mut()
                .filter(|it| it[0] == ComponentKind::Reject as u8 && sound(it).is_none())
                .for_each(|it| it[0] += 1);
        })
    }),
    filter("omits-linked-id", "Sends a linked operation as an ordinary one.", |it| edit_components(it, Out, unlink)),
    filter("ignores-linked-id", "Takes a linked operation for an ordinary one.", |it| edit_components(it, In, unlink)),
    filter(
        "link-ends-operation",
        "Takes a linked Invoke for the final reply to its own operation.",
        link_ends_operation,
    ),
    filter("delivers-in-reverse", "Gives its user the components of a message last first.", |it| {
        edit_portion(it, In, |all| all.reverse())
    }),
    filter("sends-in-reverse", "Puts the components in a message last first.", |it| {
        edit_portion(it, Out, |all| all.reverse())
    }),
    filter("global-codes-as-local", "Sends a global operation code as local code 0.", |it| {
        edit_components(it, Out, |it| {
            if let Component::Invoke { operation: operation @ Code::Global(_), .. } = it {
                *operation = Code::Local(0)
            }
        })
    }),
    filter("one-octet-tags-only", "Loses a parameter whose tag has more than one octet.", one_octet_tags_only),
    filter(
        "truncates-long-parameters",
        "Cuts a parameter down to 200 octets rather than refuse it.",
        truncates_long_parameters,
    ),
];

fn link_ends_operation(it: Passage) -> Vec<Passage> {
    match it {
        Passage::Indication(Indication::Component {
            component: Component::Invoke { linked: Some(id), .. }, ..
        }) => {
            vec![it, Passage::Request(Request::UserCancel { id })]
        }
        _ => vec![it],
    }
}

fn one_octet_tags_only(it: Passage) -> Vec<Passage> {
    edit_components(it, In, |it| {
        if let Component::Invoke { parameter, .. } = it
            && parameter.first().is_some_and(|tag| tag & 0x1f == 0x1f)
        {
            *parameter = [].into()
        }
    })
}

fn truncates_long_parameters(it: Passage) -> Vec<Passage> {
    edit_request(it, |it| {
        if let Request::Invoke { parameter, .. } = it
            && parameter.len() > 200
        {
            *parameter = ber::element(Tag::of(0x04), &parameter[..197]).into()
        }
    })
}
