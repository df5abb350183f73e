//! What M3UA tells layer management (RFC 4666 §1.6.3), as `reports` lines name it.

use ss7lab_stack::m3ua::Indication;

use super::VOCABULARY;
use super::bench::AssociationBench;
use super::notations::{self, list};
use crate::bench::{Bench, News, Observation, Weight};
use crate::level::{Param, Term};
use crate::trace::Event;
use crate::value::{Fields, Kind, Value};

const LINK: Param = Param::new("link", Kind::Links, "The association concerned.").bare();

type Report = (&'static str, Fields);

pub(super) fn terms() -> Vec<Term> {
    let context = Param::new("rc", Kind::COUNT, "The routing context.");
    let status = |kind| Param::new("status", kind, "What the message said.");
    let of_layer = [
        Term::new(
            "M-NOTIFY",
            "A NTFY has come.",
            [LINK, status(notations::STATUS), Param::new("asp-id", notations::NUMBER, "The ASP that it names.")],
        ),
        Term::new("M-ERROR", "An ERR has come.", [LINK, Param::new("code", notations::ERROR, "Its error code.")]),
        Term::new("request-failed", "A request was refused, or went unanswered.", [LINK]),
        Term::new("M-RK-REG", "A registration has been answered.", [LINK, status(notations::REGISTRATION), context]),
        Term::new(
            "M-RK-DEREG",
            "A deregistration has been answered.",
            [LINK, status(notations::DEREGISTRATION), context],
        ),
    ];
    let of_sctp = [
        Term::new("association-up", "An association has been established, or has restarted.", [LINK]),
        Term::new("association-down", "The far end has ended an association, or it is lost.", [LINK]),
    ];
    of_sctp.into_iter().chain(of_layer.map(|term| Term { inward: true, ..term })).collect()
}

fn about(name: &'static str, link: usize, values: &[(&'static str, Option<u32>)]) -> Report {
    let values = values.iter().map(|&(name, number)| (name, list(number)));
    (name, Fields([(LINK.name, Value::set([link]))].into_iter().chain(values).collect()))
}

pub(super) fn of_association(link: usize, is_up: bool) -> Report {
    about(if is_up { "association-up" } else { "association-down" }, link, &[])
}

pub(super) fn of_indication(indication: &Indication) -> Option<Report> {
    Some(match *indication {
        Indication::Notify { association, status, asp } => {
            about("M-NOTIFY", association, &[("status", Some(status.0)), ("asp-id", asp)])
        }
        Indication::Error { association, code } => about("M-ERROR", association, &[("code", Some(code.0))]),
        Indication::Failed { association, .. } => about("request-failed", association, &[]),
        Indication::Registration { association, status, context } => {
            about("M-RK-REG", association, &[("status", Some(status.0)), ("rc", Some(context))])
        }
        Indication::Deregistration { association, status, context } => {
            about("M-RK-DEREG", association, &[("status", Some(status.0)), ("rc", Some(context))])
        }
        _ => return None,
    })
}

impl AssociationBench {
    /// It has a row only if a line expects it.
    pub(super) fn report(&mut self, point: usize, (name, fields): Report) {
        let Some(term) = VOCABULARY.reports.iter().find(|term| term.name == name) else { return };
        let (now, text) = (self.network().now(), term.show(&fields, &self.setup.topology).into());
        let entry = self.network_mut().trace_mut().push(now, Event::Report { point, text, aside: true });
        self.news.push_back(News::Seen(Observation::report(now, point, name, fields, entry, Weight::Aside)));
    }
}
