//! Q.795 §2.7: on-occurrence measurement reporting, and the log.

use std::collections::{BTreeMap, VecDeque};

use ss7lab_wire::mtp3::PointCode;
use ss7lab_wire::omap::{Key, Kind, Values};

use super::controlled_point::Outcome;
use super::{Omap, Work};

/// The text does not say what a threshold measures. Here it lets one event in so many through.
#[derive(Clone, Copy, Debug)]
struct Threshold {
    every: u64,
    seen: u64,
}

impl Threshold {
    fn is_reached(&mut self) -> bool {
        self.seen = (self.seen + 1) % self.every.max(1);
        self.seen == 0
    }
}

#[derive(Clone, Debug)]
struct Log {
    name: String,
    size: usize,
    events: VecDeque<Values>,
}

/// What one controlling point has asked for.
#[derive(Clone, Debug, Default)]
pub(super) struct Listener {
    reported: BTreeMap<&'static str, Threshold>,
    logged: BTreeMap<&'static str, Threshold>,
    log: Option<Log>,
}

impl Omap {
    /// The events in all its logs.
    pub fn logged(&self) -> usize {
        self.listeners.values().flat_map(|listener| &listener.log).map(|log| log.events.len()).sum()
    }

    /// Whether any controlling point has asked about events. While none has, the caller need not pass them on.
    pub fn has_listeners(&self) -> bool {
        !self.listeners.is_empty()
    }
}

impl Work<'_> {
    /// §2.7.1.3
    pub fn handle_occurrence(&mut self, item: &str, about: String) {
        let event = Values::default().with(Key::Item, item.to_owned()).with(Key::About, about);
        let (event, mut told) = (event.with(Key::Clock, self.stamp(self.now)), Vec::new());
        for (&point, Listener { reported, logged, log }) in &mut self.listeners {
            told.extend(reported.get_mut(item).is_some_and(Threshold::is_reached).then_some(point));
            if let Some(log) = log.as_mut().filter(|_| logged.get_mut(item).is_some_and(Threshold::is_reached)) {
                log.events.push_back(event.clone());
                log.events.drain(..log.events.len().saturating_sub(log.size));
            }
        }
        told.into_iter().for_each(|point| self.tell(point, Kind::Event, event.clone().with(Key::Recovered, false)));
    }

    /// §2.7.1.2 a
    pub(super) fn create_log(&mut self, from: PointCode, values: &Values) -> Outcome {
        let (name, size) = (values.text(Key::File).unwrap_or_default(), values.number(Key::Size).unwrap_or(1) as usize);
        self.listeners.entry(from).or_default().log = Some(Log { name, size, events: VecDeque::new() });
        Ok(Values::default())
    }

    /// §2.7.1.2 b. What is collected for the old point goes to the new one too.
    pub(super) fn change_address(&mut self, from: PointCode, values: &Values) -> Outcome {
        let to = values.point(Key::Address).filter(|&to| self.mtp3.knows(to)).ok_or("the new address is unknown")?;
        let (listener, collector) = (self.listeners.remove(&from), self.collectors.remove(&from));
        if listener.is_none() && collector.is_none() {
            return Err("nothing is reported to the old address".into());
        }
        self.listeners.extend(listener.map(|it| (to, it)));
        self.collectors.extend(collector.map(|it| (to, it)));
        Ok(Values::default())
    }

    /// §2.7.1.2 c to h
    pub(super) fn choose_events(&mut self, from: PointCode, kind: Kind, values: &Values) -> Outcome {
        let mut items = self.items(values)?;
        items.retain(|item| item.is_on_occurrence);
        let threshold = Threshold { every: values.number(Key::Every).unwrap_or(1), seen: 0 };
        let listener = self.omap.listeners.entry(from).or_default();
        let chosen = match kind {
            _ if items.is_empty() => return Err("none of these items is recorded on occurrence".into()),
            Kind::AllowReporting | Kind::InhibitReporting | Kind::ReportingThreshold => &mut listener.reported,
            _ if listener.log.is_none() => return Err("there is no log".into()),
            _ => &mut listener.logged,
        };
        if matches!(kind, Kind::ReportingThreshold | Kind::LoggingThreshold)
            && let Some(item) = items.iter().find(|item| !chosen.contains_key(item.number))
        {
            return Err(format!("item {} has not been allowed", item.number));
        }
        for item in items {
            if matches!(kind, Kind::InhibitReporting | Kind::InhibitLogging) {
                chosen.remove(item.number);
            } else {
                chosen.insert(item.number, threshold);
                self.measurements.switch_on(item.number);
            }
        }
        Ok(Values::default())
    }

    /// §2.7.1.4
    pub(super) fn recover_log(&mut self, from: PointCode, values: &Values) -> Outcome {
        let log = self.listeners.get(&from).and_then(|listener| listener.log.clone());
        let log = log.filter(|log| Some(&log.name) == values.text(Key::File).as_ref()).ok_or("there is no such log")?;
        log.events.into_iter().for_each(|event| self.tell(from, Kind::Event, event.with(Key::Recovered, true)));
        Ok(Values::default())
    }
}
