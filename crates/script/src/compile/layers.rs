//! The settings from every source, laid one over another.

use ss7lab_sim::PROTOCOLS;
use ss7lab_sim::setup::{Rate, Setup};
use ss7lab_sim::site::{self, Clash};
use ss7lab_sim::value::Kind;

use super::assignment::Assignment;
use crate::error::Result;

/// What both ends of MTP must agree on. Each protocol above it has a list of its own.
const SHARED: [&str; 5] = ["line.rate", "mtp2.correction", "m2pa.proving", "mtp3.ni", "mtp3.edition"];
/// A point that can relay need not in every network, so this says only what a profile's point can do.
const TRANSFER: &str = "mtp3.stp";

/// Whether a profile or a difference sets it at every point.
fn is_shared(setting: &str) -> bool {
    SHARED.contains(&setting) || PROTOCOLS.iter().any(|protocol| protocol.shared_settings().contains(&setting))
}

/// Where a setting comes from. A later one overrides an earlier.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Source {
    /// The card's, for where any value will do.
    Assumed,
    /// With the rate that its timers are meant for.
    Profile {
        is_slow: bool,
    },
    Difference {
        declared: bool,
    },
    Card,
    User,
    Defect,
}

struct Layer {
    source: Source,
    /// With none, it is for all.
    point: Option<usize>,
    assignment: Assignment,
}

#[derive(Default)]
pub(super) struct Layers(Vec<Layer>);

/// Whether a card's first variant is at 4.8 kbit/s: as the card has it, and as it is run.
#[derive(Clone, Copy)]
pub(super) struct FirstRate {
    stated: bool,
    run: bool,
}

impl Layers {
    pub(super) fn add(
        &mut self,
        source: Source,
        point: Option<usize>,
        assignments: impl IntoIterator<Item = Assignment>,
    ) {
        self.0.extend(assignments.into_iter().map(|assignment| Layer { source, point, assignment }));
    }

    /// For what describes one piece of equipment, and so its neighbours where they must agree with it.
    pub(super) fn add_around(
        &mut self,
        source: Source,
        point: usize,
        assignments: impl IntoIterator<Item = Assignment>,
    ) {
        for assignment in assignments {
            self.add(source, (!is_shared(assignment.setting.name)).then_some(point), [assignment]);
        }
    }

    fn rate_from(&self, is_source: impl Fn(Source) -> bool) -> Option<Rate> {
        self.0.iter().filter(|it| is_source(it.source)).filter_map(|it| it.assignment.rate()).next_back()
    }

    /// Whether the card itself chooses 4.8 kbit/s. `stated` is from its `rate` line.
    pub(super) fn asks_for_a_slow_line(&self, stated: Option<Rate>) -> bool {
        self.rate_from(|it| it == Source::Card).or(stated).is_some_and(Rate::is_slow)
    }

    /// A user's rate and timers are meant for the card's first variant. One that changes between 4.8 kbit/s and a
    /// faster rate, where the timers have other ranges, keeps its own.
    pub(super) fn apply(
        &mut self,
        setup: &mut Setup,
        stated: Option<Rate>,
        first: &mut Option<FirstRate>,
    ) -> Result<()> {
        self.0.sort_by_key(|layer| layer.source);
        let is_slow = self.asks_for_a_slow_line(stated);
        let is_like_first = first.is_none_or(|first| first.stated == is_slow);
        let rate = (self.rate_from(|it| it == Source::User).filter(|_| is_like_first))
            .or(self.rate_from(|it| it == Source::Card))
            .or(stated)
            .or(self.rate_from(|it| it < Source::Card))
            .unwrap_or_default();
        let first = *first.get_or_insert(FirstRate { stated: is_slow, run: rate.is_slow() });
        setup.rate = rate;
        for (player, fresh) in setup.players.iter_mut().zip(Setup::new(setup.topology.clone(), rate).players) {
            (player.config, player.told, player.standing) = (fresh.config, fresh.told, fresh.standing);
        }
        // An edition brings its own timers, so it goes before any that are given.
        let (editions, others): (Vec<_>, Vec<_>) =
            self.0.iter().partition(|layer| layer.assignment.setting.name.ends_with(".edition"));
        for layer in editions.into_iter().chain(others) {
            let setting = layer.assignment.setting;
            let meant_for_slow = match layer.source {
                Source::Profile { .. } if setting.name == TRANSFER => continue,
                Source::Profile { is_slow } => is_slow,
                Source::User => first.run,
                _ => rate.is_slow(),
            };
            if setting.name != site::RATE && (meant_for_slow == rate.is_slow() || setting.legal_when_slow.is_none()) {
                layer.lay(setup);
            }
        }
        self.check_points(setup)?;
        site::place(setup).map_err(|clash| self.clash(clash, setup))?;
        // Only now do the points have the codes that their names stand for.
        let of_points = self.0.iter().filter(|it| matches!(it.assignment.setting.kind, Kind::PointCodeOrNone));
        of_points.for_each(|layer| layer.lay(setup));
        Ok(())
    }

    /// Only the card's own lines: a profile or a command line may be meant for other cards too.
    fn check_points(&self, setup: &Setup) -> Result<()> {
        for Layer { assignment, point, .. } in
            self.0.iter().filter(|layer| matches!(layer.source, Source::Card | Source::Assumed))
        {
            let (name, value, topology) = (assignment.setting.name, assignment.value(setup, 0), &setup.topology);
            if assignment.names_a_stranger(topology) {
                return Err(assignment.place.unknown("point", &assignment.text, topology.point_names()));
            }
            let checked = PROTOCOLS.iter().try_for_each(|protocol| protocol.check_setting(name, &value, topology));
            checked.map_err(|unknown| assignment.place.unknown("point", &unknown.0, topology.point_names()))?;
            if let Some(own) = point.map(|point| &topology.points[point].name)
                && PROTOCOLS.iter().any(|protocol| protocol.far_end_settings().contains(&name))
                && assignment.text.split('+').any(|far| far.eq_ignore_ascii_case(own))
            {
                return Err(assignment
                    .place
                    .error(format!("{own}'s `{name}` names {own} itself"), "name other points"));
            }
        }
        Ok(())
    }

    fn clash(&self, Clash { points, code }: Clash, setup: &Setup) -> ss7lab_view::Diagnostic {
        let [one, other] = points.map(|point| &setup.topology.points[point].name);
        let mut codes = self.0.iter().filter(|layer| layer.assignment.setting.name == site::CODE);
        let place = codes.next_back().filter(|layer| layer.source == Source::Card).map(|layer| layer.assignment.place);
        place.unwrap_or_default().error(format!("{one} and {other} both have point code {code}"), "give each its own")
    }

    /// What the card needs of the equipment that its profile denies, and the line that needs it, if one does.
    pub(super) fn denied_by_profile(&self, setup: &Setup) -> Option<(String, Option<u32>)> {
        let point = setup.equipment();
        let last = |name: &str, is_source: fn(Source) -> bool| {
            let is_wanted = |it: &&Layer| it.assignment.setting.name == name && is_source(it.source);
            self.0.iter().filter(|it| it.point.is_none_or(|it| it == point)).rfind(is_wanted)
        };
        let is_profile = |source| matches!(source, Source::Profile { .. });
        self.0.iter().filter(|layer| is_profile(layer.source)).find_map(|Layer { assignment, .. }| {
            let (setting, stated) = (assignment.setting, &last(assignment.setting.name, is_profile)?.assignment);
            let needed = (setting.get)(&setup.players[point].told);
            let line = last(setting.name, |it| it == Source::Card).map(|layer| layer.assignment.place.line);
            let is_demanded = match setting.name {
                TRANSFER => needed.word() == Some("yes"),
                name => line.is_some() || name == site::RATE,
            };
            let is_overridden = last(setting.name, |it| it == Source::User).is_some();
            (is_demanded && !is_overridden && needed != stated.value(setup, point)).then(|| {
                let needed = setting.kind.show(&needed, &setup.topology);
                (format!("it needs {}={needed}, and the profile has {}", setting.name, stated.text), line)
            })
        })
    }
}

impl Layer {
    fn lay(&self, setup: &mut Setup) {
        let (setting, source) = (self.assignment.setting, self.source);
        // No two points can have one code.
        let only = self.point.or((setting.name == site::CODE).then(|| setup.equipment()));
        for point in (0..setup.players.len()).filter(|&point| only.is_none_or(|only| only == point)) {
            let value = self.assignment.value(setup, point);
            let player = &mut setup.players[point];
            (setting.set)(&mut player.config, &value);
            if !matches!(source, Source::Defect | Source::Difference { declared: false }) {
                (setting.set)(&mut player.told, &value);
            }
            // What is only assumed is still something that the equipment must be set up for.
            if matches!(source, Source::Profile { .. } | Source::Difference { .. }) {
                (setting.set)(&mut player.standing, &value);
            }
        }
    }
}
