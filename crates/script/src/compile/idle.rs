//! Which of the user's options can change nothing in a run.

use ss7lab_sim::defect::Defect;
use ss7lab_sim::difference::LegalDifference;
use ss7lab_sim::setting::Setting;
use ss7lab_sim::site;

use super::setup::Staging;
use crate::card::Idle;

/// The layers beneath level 3, as their settings begin, and the carriers that have each.
const LINK_LAYERS: [(&str, &[&str]); 4] =
    [("mtp2", &["mtp2"]), ("m2pa", &["m2pa"]), ("m3ua", &["m3ua"]), ("sctp", &["m2pa", "m3ua"])];

/// What one option lays over a card, and at which point. Settings are given by name.
pub(super) enum Laid {
    Settings(Option<usize>, Vec<&'static str>),
    Differences(usize, Vec<LegalDifference>),
    Defect(usize, &'static Defect, Vec<&'static str>),
}

impl Staging {
    /// Gives each point those of its differences that have an effect, and returns the options that have none.
    /// That hangs on the carriers, so it comes after [`Self::settle`].
    pub(super) fn judge(&mut self, options: Vec<(String, Laid)>) -> Vec<Idle> {
        options.into_iter().filter_map(|(option, laid)| Some(Idle { option, why: self.judge_one(laid)? })).collect()
    }

    fn judge_one(&mut self, laid: Laid) -> Option<String> {
        match laid {
            Laid::Settings(point, names) => names.iter().find_map(|name| self.why_idle(name, point)),
            Laid::Differences(point, differences) => {
                let mut reasons = Vec::new();
                for difference in differences {
                    let why = of_all(difference.changes().map(|name| self.why_idle(name, Some(point))));
                    self.setup.players[point].differences.extend(why.is_none().then_some(difference));
                    reasons.push(why);
                }
                of_all(reasons)
            }
            Laid::Defect(point, defect, names) => of_all(names.iter().rev().map(|it| self.why_idle(it, Some(point))))
                .or_else(|| self.why_not_run(defect.flaw.layer(), point)),
        }
    }

    /// Why a setting can change nothing at a point or, with none, at any.
    fn why_idle(&self, name: &str, point: Option<usize>) -> Option<String> {
        if self.level.vocabulary().settings.iter().all(|setting| setting.name != name) {
            return Some(format!("level {} has no `{name}`", self.level.name()));
        }
        let layer = name.split('.').next().unwrap_or_default();
        let why = |point: usize| match layer {
            "equipment" if self.setup.is_scripted(point) => {
                Some(format!("{} is scripted, and not under test", self.setup.topology.points[point].name))
            }
            // Above the link, a script takes some of its fields from its settings.
            "mtp2" | "m2pa" => self.why_not_run(layer, point),
            _ if name == site::CARRIER => self.why_carriers_are_fixed(point),
            _ => self.why_no_link_has(layer, point),
        };
        of_all((0..self.setup.players.len()).filter(|&it| point.is_none_or(|point| point == it)).map(why))
    }

    fn why_not_run(&self, layer: &str, point: usize) -> Option<String> {
        let is_of_layer = |setting: &&Setting| {
            setting.name.split('.').next() == Some(layer) && site::SETTINGS.iter().all(|it| it.name != setting.name)
        };
        if !self.level.vocabulary().settings.iter().any(is_of_layer) {
            return Some(format!("level {} runs no {}", self.level.name(), layer.to_uppercase()));
        }
        let name = &self.setup.topology.points[point].name;
        self.why_no_link_has(layer, point).or_else(|| {
            (self.setup.is_scripted(point) && !self.level.script_runs(layer))
                .then(|| format!("{name} is scripted, and runs no {}", layer.to_uppercase()))
        })
    }

    fn why_no_link_has(&self, layer: &str, point: usize) -> Option<String> {
        let (_, carriers) = LINK_LAYERS.iter().find(|(name, _)| *name == layer)?;
        let has_none = !self.setup.carriers_at(point).any(|carrier| carriers.contains(&carrier.name()));
        let name = &self.setup.topology.points[point].name;
        has_none.then(|| format!("none of {name}'s links has {}", layer.to_uppercase()))
    }

    fn why_carriers_are_fixed(&self, point: usize) -> Option<String> {
        let name = &self.setup.topology.points[point].name;
        if self.level.own_carrier().is_some() {
            return Some(format!("level {} has a carrier of its own", self.level.name()));
        }
        let are_fixed = self.setup.links_at(point).all(|link| self.setup.declared_carrier(link).is_some());
        are_fixed.then(|| format!("each of {name}'s linksets names its carrier"))
    }
}

/// The first reason, if every part has one.
fn of_all(reasons: impl IntoIterator<Item = Option<String>>) -> Option<String> {
    reasons.into_iter().collect::<Option<Vec<_>>>()?.into_iter().next()
}
