//! Orders from a controlling point to a controlled one, and Q.795 §2.8 to §2.11.

use ss7lab_wire::mtp3::PointCode;
use ss7lab_wire::omap::{Key, Kind, Message, Type, Values};
use ss7lab_wire::time::Time;

use super::{Output, Purpose, Reason, Report, Work};
use crate::mtp3::Command;

/// What an answer adds to its result, or why the order is refused.
pub(super) type Outcome = Result<Values, String>;

impl Work<'_> {
    /// An order from this point's staff, for the point itself unless [`Key::At`] names another.
    pub fn handle_order(&mut self, kind: Kind, values: &Values) {
        let at = values.point(Key::At).unwrap_or(self.code);
        let clock = values.time(Key::Clock).unwrap_or(self.stamp(self.now));
        let values = values.clone().with_any(Key::Clock, (kind == Kind::SetClock).then_some(clock));
        if at == self.code {
            let answer = self.execute_order(at, kind, &values);
            self.report(Report::Answered, answer.with(Key::At, at));
        } else {
            self.ask(at, Message { kind, values }, Purpose::Order { sent: self.now }, self.config.d);
        }
    }

    pub(super) fn conclude_order(&mut self, at: PointCode, sent: Time, answer: Option<&Values>) {
        let values = match answer {
            Some(answer) => answer.clone().with(Key::Delay, self.now - sent),
            None => Values::default().with(Key::Result, "no-answer"),
        };
        self.report(Report::Answered, values.with(Key::At, at));
    }

    /// Returns the answer.
    pub(super) fn execute_order(&mut self, from: PointCode, kind: Kind, values: &Values) -> Values {
        let outcome = match kind {
            Kind::CreateRoute | Kind::ModifyRoute | Kind::DeleteRoute => self.change_routes(kind, values),
            Kind::ActivateRoutes => self.schedule_routes(values),
            Kind::DeactivateRoutes => self.deactivate_routes(),
            Kind::Interrogate => self.interrogate(values),
            Kind::AllowCollection => self.allow_collection(from, values),
            Kind::InhibitCollection => self.inhibit_collection(from, values),
            Kind::Collect => self.collect(from),
            Kind::CreateLog => self.create_log(from, values),
            Kind::RecoverLog => self.recover_log(from, values),
            Kind::ChangeAddress => self.change_address(from, values),
            Kind::MeasureDelay => Ok(Values::default().with(Key::Clock, self.stamp(self.now))),
            Kind::SetClock => {
                self.clock = values.time(Key::Clock).map(|time| (self.now, time)).or(self.clock);
                Ok(Values::default())
            }
            Kind::Operate => self.operate(values),
            _ => self.choose_events(from, kind, values),
        };
        self.because(Reason::Ordered { kind, from, refusal: outcome.clone().err() });
        match outcome {
            Ok(values) => values.with(Key::Result, "success"),
            Err(why) => {
                let why: String = why.chars().filter(char::is_ascii).take(Type::LONGEST_TEXT).collect();
                Values::default().with(Key::Result, "refused").with(Key::Why, why)
            }
        }
    }

    /// §2.10 and §2.11
    fn operate(&mut self, values: &Values) -> Outcome {
        let wanted = (values.point(Key::Adjacent).unwrap_or_default(), values.number(Key::Slc).unwrap_or(0));
        let mut links = self.mtp3.links().iter();
        let (&link, _) = links.find(|(_, link)| (link.adjacent, link.slc.into()) == wanted).ok_or("no such link")?;
        let command = match values.word(Key::Action) {
            Some("activate") => Command::Activate,
            Some("deactivate") => Command::Deactivate,
            Some("inhibit") => Command::Inhibit,
            _ => Command::Uninhibit,
        };
        self.outputs.push_back(Output::Operate(command, link));
        Ok(Values::default())
    }
}
