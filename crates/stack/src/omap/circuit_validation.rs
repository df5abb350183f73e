//! Q.795 §2.2: the circuit validation test.

use std::collections::BTreeMap;

use ss7lab_wire::mtp3::PointCode;
use ss7lab_wire::omap::{Key, Kind, Message, Values};

use super::{Call, Purpose, Reason, Report, Work};

/// Where an exchange's data differ from the usual: the circuits of a TUP exchange, to every point.
#[derive(Clone, Debug, Default)]
pub(super) struct Data {
    /// They have the codes from 1 to this.
    pub count: u64,
    circuits: BTreeMap<(PointCode, u64), Values>,
    groups: BTreeMap<PointCode, Values>,
}

impl Data {
    pub(super) fn describe_circuit(&mut self, values: &Values) {
        let key = (values.point(Key::Far).unwrap_or_default(), values.number(Key::Cic).unwrap_or_default());
        self.circuits.insert(key, values.clone());
    }

    pub(super) fn describe_group(&mut self, values: &Values) {
        self.groups.insert(values.point(Key::Far).unwrap_or_default(), values.clone());
    }
}

impl Work<'_> {
    /// What this end knows of a circuit, as a response would say it.
    fn circuit(&self, far: PointCode, cic: u64) -> Values {
        let (own, group) = (self.circuits.circuits.get(&(far, cic)), self.circuits.groups.get(&far));
        let usual = if own.is_some() || (1..=self.circuits.count).contains(&cic) { "sound" } else { "unassigned" };
        let state = own.and_then(|own| own.word(Key::Circuit)).unwrap_or(usual);
        let identity = own.and_then(|own| own.text(Key::Identity));
        let identity = identity.unwrap_or(format!("{}-{}-{cic}", self.code.min(far), self.code.max(far)));
        let trait_of = |key, usual| group.and_then(|group| group.word(key)).unwrap_or(usual);
        // Q.724 §2.5: the exchange with the higher point code controls the even circuits.
        let control = trait_of(Key::Control, if self.code > far { "even" } else { "odd" });
        let if_known = |word| (control != "unavailable").then_some(word);
        // A response that tells of a fault names the exchange in place of the circuit.
        (Values::default().with(Key::Circuit, state).with(Key::Control, control))
            .with(Key::Identity, if state == "sound" { identity } else { self.code.to_string() })
            .with_any(Key::Blocking, if_known(trait_of(Key::Blocking, "after-call")))
            .with_any(Key::Transmission, if_known(trait_of(Key::Transmission, "digital")))
    }

    pub(super) fn begin_cvt(&mut self, values: &Values) {
        let (far, cic) = (values.point(Key::Far).unwrap_or_default(), values.number(Key::Cic).unwrap_or_default());
        let state = self.circuit(far, cic).word(Key::Circuit).unwrap_or_default();
        self.because(Reason::CircuitChecked { far, cic, state, asked: false });
        if state == "sound" {
            let message = Message { kind: Kind::Cvt, values: values.clone() };
            self.ask(far, message, Purpose::Circuit { cic }, self.config.d);
        } else {
            let values = values.clone().with(Key::Result, "failure").with(Key::Circuit, state).with(Key::End, "near");
            self.report(Report::CvtDone, values);
        }
    }

    pub(super) fn handle_cvt(&mut self, call: Call, values: &Values) {
        let cic = values.number(Key::Cic).unwrap_or_default();
        let known = self.circuit(call.from, cic);
        let state = known.word(Key::Circuit).unwrap_or_default();
        self.because(Reason::CircuitChecked { far: call.from, cic, state, asked: true });
        self.reply(call, Kind::Cvr, known);
    }

    pub(super) fn conclude_cvt(&mut self, far: PointCode, cic: u64, response: Option<&Values>) {
        let (report, ours) = (Values::default().with(Key::Far, far).with(Key::Cic, cic), self.circuit(far, cic));
        let Some(theirs) = response else { return self.report(Report::CvtDone, report.with(Key::Result, "no-answer")) };
        let state = match theirs.word(Key::Circuit).unwrap_or("unassigned") {
            "sound" if theirs.get(Key::Identity) != ours.get(Key::Identity) => "other-circuit",
            state => state,
        };
        // The ends must control opposite circuits, and agree on the rest.
        let differs = [Key::Control, Key::Blocking, Key::Transmission].into_iter();
        let differs = differs.filter(|&key| (theirs.get(key) == ours.get(key)) == (key == Key::Control)).map(Key::name);
        let differs = match Vec::from_iter(differs).join("+") {
            _ if [theirs, &ours].iter().any(|it| it.word(Key::Control) == Some("unavailable")) => "unavailable".into(),
            none if none.is_empty() => "none".into(),
            some => some,
        };
        let result = match (state, differs.as_str()) {
            ("sound", "none") => "success",
            ("sound", _) => "partial",
            _ => "failure",
        };
        let report = (report.with(Key::Result, result).with(Key::Circuit, state).with(Key::Differs, differs))
            .with_any(Key::End, (state != "sound").then_some("far"))
            .with_any(Key::Identity, theirs.text(Key::Identity));
        self.report(Report::CvtDone, report);
    }
}
