//! Q.795 Annex B: the SCCP routing verification test.

use ss7lab_wire::mtp3::PointCode;
use ss7lab_wire::omap::{Fault, Key, Kind, Values};
use ss7lab_wire::time::Duration;

use super::verification::Test;
use super::{Call, Reason, Timer, Work};

/// Where a title leads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Ends {
    primary: PointCode,
    secondary: Option<PointCode>,
    /// `None` where those points translate it again.
    ssn: Option<u64>,
}

impl Ends {
    fn of(values: &Values) -> Self {
        let primary = values.point(Key::Primary).unwrap_or_default();
        Self { primary, secondary: values.point(Key::Secondary), ssn: values.number(Key::Subsystem) }
    }

    fn points(self) -> impl Iterator<Item = PointCode> {
        [self.primary].into_iter().chain(self.secondary)
    }
}

/// A translation type and digits.
type Title = (u64, String);

fn title(values: &Values) -> Title {
    (values.number(Key::TitleType).unwrap_or(0), values.text(Key::Title).unwrap_or_default())
}

/// What the test needs to know, beyond SCCP's translations.
#[derive(Clone, Debug, Default)]
pub(super) struct Data {
    pub mate: Option<PointCode>,
    /// The prefixes for which this point takes itself to be a destination.
    served: Vec<(Title, Ends)>,
    changed: Vec<Title>,
}

impl Data {
    pub(super) fn serve(&mut self, values: &Values) {
        self.served.retain(|(prefix, _)| *prefix != title(values));
        self.served.push((title(values), Ends::of(values)));
    }

    fn served(&self, (kind, digits): &Title) -> Option<Ends> {
        let fitting = self.served.iter().filter(|(prefix, _)| prefix.0 == *kind && digits.starts_with(&prefix.1));
        fitting.max_by_key(|(prefix, _)| prefix.1.len()).map(|(_, ends)| *ends)
    }
}

impl Work<'_> {
    /// §B.2.4.1
    pub(super) fn begin_srvt(&mut self, values: &Values) {
        let values = values.clone().with(Key::TitleType, title(values).0);
        if let Some(test) = self.initiate(Kind::Srvt, &values).and_then(|test| self.admit(test)) {
            self.translate(test);
        }
    }

    pub(super) fn handle_srvt(&mut self, call: Call, values: &Values) {
        let (test, ends) = (Test::new(Kind::Srvt, values.clone(), Some(call)), Ends::of(values));
        if values.flag(Key::Compare) == Some(true) {
            return self.compare(test, call.from, ends);
        }
        match self.admit(test) {
            Some(test) if ends.ssn.is_some() => self.verify(test, ends),
            Some(test) => self.translate(test),
            None => {}
        }
    }

    fn translation(&self, test: &Test) -> Option<Ends> {
        let (kind, digits) = title(&test.request.values);
        let line = self.sccp.translation_of(kind as u8, &digits).ok()?;
        let is_final = !line.primary.relay || line.primary.point == self.code;
        let ssn = is_final.then(|| line.primary.ssn.unwrap_or(0).into());
        Some(Ends { primary: line.primary.point, secondary: line.backup, ssn })
    }

    /// §B.2.4.2.1. An initiator that only names the first translation points is not one itself.
    fn translate(&mut self, mut test: Test) {
        let crossed = test.crossed();
        let Some(ends) = self.translation(&test) else { return self.stop_at(test, Fault::NoTranslation, crossed) };
        let is_translator = test.caller.is_some() || ends.ssn.is_some();
        let mate = self.titles.mate.filter(|_| is_translator);
        let translators: Vec<_> = ends.points().filter(|_| ends.ssn.is_none()).chain(mate).collect();
        if let Some(first) = crossed.iter().position(|point| translators.contains(point)) {
            return self.stop_at(test, Fault::Loop, [&crossed[first..], &[self.code]].concat());
        } else if crossed.len() as u64 > test.threshold() {
            return self.stop_at(test, Fault::TooLong, crossed);
        }
        let blocked: Vec<_> = ends.points().chain(mate).filter(|&point| !self.can_reach(point)).collect();
        for &point in &blocked {
            match self.mtp3.knows(point) {
                true => self.fail(&mut test, Fault::Inaccessible, vec![point]),
                false => self.fail(&mut test, Fault::UnknownDestination, Vec::new()),
            }
        }
        if !blocked.is_empty() {
            return self.finish(test);
        }
        // The text gives T2 no value. Like T1, it is D less at each step.
        let hops = test.threshold() + 2 + u64::from(test.caller.is_none()) - crossed.len() as u64;
        let crossed: Vec<_> = crossed.into_iter().chain(is_translator.then_some(self.code)).chain(mate).collect();
        let values = (test.request.values.clone().with(Key::Crossed, crossed).with(Key::Primary, ends.primary))
            .with_any(Key::Secondary, ends.secondary)
            .with_any(Key::Subsystem, ends.ssn);
        let messages = mate.map(|point| (point, true)).into_iter().chain(ends.points().map(|point| (point, false)));
        let messages = messages.map(|(point, compare)| (point, values.clone().with(Key::Compare, compare))).collect();
        self.send_on(test, messages, self.config.d * hops);
    }

    /// §B.2.4.2.3
    fn compare(&mut self, mut test: Test, from: PointCode, theirs: Ends) {
        let fault = match self.translation(&test) {
            _ if self.titles.mate != Some(from) => Some(Fault::WrongPoint),
            None => Some(Fault::NoTranslation),
            Some(ours) if ours == theirs => None,
            Some(ours) if ours.ssn.is_none() || theirs.ssn.is_none() => Some(Fault::WrongIntermediate),
            Some(ours) if (ours.primary, ours.ssn) != (theirs.primary, theirs.ssn) => Some(Fault::WrongPrimary),
            Some(_) => Some(Fault::WrongSecondary),
        };
        self.because(fault.map_or(Reason::Agreed { mate: from }, |fault| Reason::Found { fault, points: vec![from] }));
        fault.into_iter().for_each(|fault| test.fail_untraced(fault));
        self.finish(test);
    }

    /// §B.2.4.3. Subsystem 0 says that the called address keeps its own, which cannot be checked.
    fn verify(&mut self, mut test: Test, told: Ends) {
        let known = self.titles.served(&title(&test.request.values));
        let known = known.filter(|known| told.ssn == Some(0) || known.ssn == told.ssn);
        let [primary, secondary] = [known.map(|it| it.primary), known.and_then(|it| it.secondary)];
        let fault = match told.primary == self.code {
            true if primary != Some(self.code) => Some(Fault::NotPrimary),
            true => (secondary != told.secondary).then_some(Fault::SecondaryUnknown),
            false if secondary != Some(self.code) => Some(Fault::NotSecondary),
            false => (primary != Some(told.primary)).then_some(Fault::PrimaryUnknown),
        };
        let crossed = test.crossed();
        match fault {
            Some(fault) => self.fail(&mut test, fault, crossed),
            None => self.arrive(&mut test),
        }
        self.finish(test);
    }

    /// §B.2.3 a and b: SCCP is being given a translation for this prefix.
    pub fn handle_translation(&mut self, kind: u8, prefix: &str) {
        if self.config.test_titles {
            self.titles.changed.push((kind.into(), prefix.into()));
            self.start(Timer::Translations, Duration::from_secs(1));
        }
    }

    /// §B.2.3 e
    pub(super) fn test_all_titles(&mut self) {
        let all = self.sccp.translations().iter().map(|line| (line.translation_type.into(), line.prefix.clone()));
        self.titles.changed = all.collect();
        self.test_changed_titles();
    }

    pub(super) fn test_changed_titles(&mut self) {
        for (kind, digits) in std::mem::take(&mut self.titles.changed) {
            let subject = Values::default().with(Key::Title, digits);
            if !self.is_testing(&subject) {
                self.begin_srvt(&subject.with(Key::TitleType, kind));
            }
        }
    }
}
