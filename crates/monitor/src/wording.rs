//! A message in a few words.

use ss7lab_wire::applications::Application;
use ss7lab_wire::mtp2;
use ss7lab_wire::mtp3::{CODE, FSN, Standard, USER, service};
use ss7lab_wire::tcap::{self, Code, Component};

use crate::message::{Body, Message};

impl Message<'_> {
    /// What it is, and what sets it apart from others of its kind.
    pub(crate) fn words(&self, standard: Standard, application: Option<Application>) -> (String, String) {
        let mut label = match (self.kind.protocol, self.kind.name) {
            ("ANSI TCAP", _) => "ANSI TCAP".into(),
            (protocol @ ("M2PA" | "M2UA" | "M3UA" | "SCTP"), name)
            | (protocol, name @ ("message" | "unknown" | "unit")) => {
                format!("{protocol} {name}")
            }
            (_, name) => name.to_owned(),
        };
        let mut details = Vec::new();
        match &self.body {
            Body::Management(message) => {
                let link = self.routed.filter(|_| message.kind.is_about_a_link());
                details.extend(link.map(|routed| format!("SLC {}", routed.label.sls)));
                details.extend(message.destination().map(|point| format!("for {point}")));
                let numbers = [FSN, CODE, USER].map(|it| Some(format!("{} {}", it.label, message.get(it)?)));
                details.extend(numbers.into_iter().flatten());
            }
            Body::Isup(message) => details.push(message.details()),
            Body::Tup(message) => {
                details.push(format!("CIC {}", message.cic));
                details.extend(
                    Some(message.read(ss7lab_wire::tup::field::DIGITS))
                        .filter(|it| !it.is_empty())
                        .map(|it| format!("called {it}")),
                );
            }
            Body::Sccp(_, Some(message)) | Body::Tcap(message) => {
                let ids = [("otid", message.otid), ("dtid", message.dtid)];
                details.extend(ids.into_iter().filter_map(|(name, id)| Some(format!("{name} {}", id?))));
                details.extend(message.cause.map(|cause| cause.to_string()));
                for component in tcap::components(message.components.as_deref().unwrap_or_default()).flatten() {
                    match application.and_then(|application| named(&component, application)) {
                        Some(name) => label.extend([if label.contains(' ') { ", " } else { " " }, &name]),
                        None => details.push(component.to_string()),
                    }
                }
            }
            Body::Sccp(unitdata, None) => {
                details.extend(unitdata.returned.map(|cause| cause.to_string()));
                details.extend(unitdata.is_segment.then(|| "one segment".into()));
                details.push(match (unitdata.management(), unitdata.data) {
                    (Some(_), [_, ssn, ..]) => format!("for subsystem {ssn}"),
                    _ => format!("to {}", unitdata.called.words(standard)),
                });
            }
            Body::None => {
                let numbered = self.unit.as_ref().filter(|it| matches!(it.kind(), mtp2::Kind::Fisu | mtp2::Kind::Msu));
                details
                    .extend(self.routed.filter(|it| service::name(it.si).is_none()).map(|it| format!("SI {}", it.si)));
                details.extend(numbered.filter(|_| self.routed.is_none_or(|it| it.si == service::TESTING)).map(
                    |unit| {
                        let [bsn, bib, fsn, fib, ..] = unit.header();
                        format!("FIB {fib} · FSN {fsn} · BIB {bib} · BSN {bsn}")
                    },
                ));
            }
        }
        (label, if let [only] = &mut details[..] { std::mem::take(only) } else { details.join(" · ") })
    }
}

fn named(component: &Component, application: Application) -> Option<String> {
    match component {
        Component::Invoke { operation: Code::Local(code), .. } => application.operation(*code).map(Into::into),
        Component::Result { outcome: Some((Code::Local(code), _)), .. } => {
            application.operation(*code).map(|name| format!("{name} result"))
        }
        Component::Error { error: Code::Local(code), .. } => {
            application.error(*code).map(|name| format!("error {name}"))
        }
        _ => None,
    }
}
