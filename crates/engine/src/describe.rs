//! The library and an opened card, as the page lists them.

use std::collections::BTreeSet;

use ss7lab_cards::{Entry, SUITES};
use ss7lab_script::card::{Card, Idle};
use ss7lab_sim::difference::MIXTURE;
use ss7lab_sim::level::Level;
use ss7lab_sim::setup::{Role, Setup};
use ss7lab_view::school::HAND;
use ss7lab_view::{Diagnostic, Group, LegalDifference, Library, Listed, Opened, Point, Setting, Suite, Variant};

/// The suites with the title and search words of each card, and the levels. It parses every card, so ask once.
pub fn library() -> Library {
    let suite = |suite: &ss7lab_cards::Suite| {
        let cards = suite.cards();
        let group = |(number, title): (usize, &&str)| Group {
            number: number.to_string(),
            title: (*title).into(),
            cards: cards.iter().filter(|card| card.number[0] == number).map(listed).collect(),
        };
        let groups = match suite.groups {
            [] => {
                vec![Group { number: String::new(), title: String::new(), cards: cards.iter().map(listed).collect() }]
            }
            titles => (1..).zip(titles).map(group).filter(|group| !group.cards.is_empty()).collect(),
        };
        Suite { id: suite.id.into(), title: suite.title.into(), groups }
    };
    let levels = ss7lab_sim::LEVELS.iter().map(|level| level.name().into()).collect();
    Library { suites: SUITES.iter().map(suite).collect(), levels }
}

fn listed(card: &Entry) -> Listed {
    let heading = ss7lab_script::heading(card.text).unwrap_or_default();
    // The names of messages and timers are the words that a card writes in capitals.
    let is_name = |word: &&str| {
        word.len() > 1 && word.starts_with(|c: char| c.is_ascii_uppercase()) && **word == word.to_uppercase()
    };
    let steps = card.text.lines().filter(|line| line.contains("->"));
    let names: BTreeSet<_> = steps.flat_map(|line| line.split([' ', '|'])).filter(is_name).collect();
    let keywords = format!("{} {}", heading.purpose, Vec::from_iter(names).join(" ")).to_lowercase();
    Listed { id: card.id.clone(), title: heading.title, keywords }
}

/// `first_steps` has the position at which each variant that was reached begins.
pub(crate) fn opened(card: &Card, first_steps: &[usize]) -> Opened {
    let (heading, setup) = (&card.heading, &card.variants[0].setup);
    let variants = card.variants.iter().enumerate();
    Opened {
        id: heading.id.clone(),
        title: heading.title.clone(),
        purpose: heading.purpose.clone(),
        reference: heading.reference.clone(),
        types: heading.types.iter().map(|&name| name.into()).collect(),
        departures: heading.departures.clone(),
        points: columns(card),
        // A device needs a line, which only the Hardware page has.
        roles: [Role::Script.name(), Role::Stack.name(), HAND].map(Into::into).into(),
        defects: crate::defects::offered(heading),
        differences: differences(card),
        warnings: card.warnings.iter().cloned().chain(card.idle.iter().map(idle)).collect(),
        variants: variants
            .filter_map(|(at, it)| {
                Some(Variant {
                    name: it.name.clone()?,
                    first_step: first_steps.get(at).copied(),
                    points: points(card, &it.setup),
                    lines: lines(&it.setup),
                })
            })
            .collect(),
        lines: lines(setup),
    }
}

fn differences(card: &Card) -> Vec<LegalDifference> {
    let in_force = Vec::from_iter(card.variants[0].setup.players.iter().flat_map(|player| &player.differences));
    let has_setting = |name| card.level.vocabulary().settings.iter().any(|setting| setting.name == name);
    let named = ss7lab_cards::differences::groups().flat_map(|(group, differences)| {
        differences.iter().filter(|it| it.changes().any(has_setting)).map(|it| LegalDifference {
            name: it.name.into(),
            description: it.description.into(),
            group: group.into(),
            is_in_force: in_force.iter().any(|other| other.name == it.name),
            is_drawn: false,
        })
    });
    let (name, description, group) = (MIXTURE.into(), "Has several, drawn at random.".into(), "Several at once".into());
    [LegalDifference { name, description, group, is_in_force: false, is_drawn: true }]
        .into_iter()
        .chain(named)
        .collect()
}

fn idle(Idle { option, why }: &Idle) -> Diagnostic {
    let message = format!("`{option}` can have no effect on this card: {why}");
    Diagnostic { line: 0, column: 0, length: 0, message, suggestion: None, fixes: Vec::new() }
}

fn lines(setup: &Setup) -> String {
    let links = match &setup.topology.links[..] {
        [only] => format!("Link {}", only.name),
        all => format!("{} links", all.len()),
    };
    format!("{links} · {} kbit/s", setup.rate.kilobits())
}

/// The points of all variants, in the order of the first that has the most.
pub(crate) fn columns(card: &Card) -> Vec<Point> {
    let mut setups: Vec<_> = card.variants.iter().map(|variant| &variant.setup).collect();
    setups.sort_by_key(|setup| std::cmp::Reverse(setup.players.len()));
    let mut columns = Vec::<Point>::new();
    for (setup, &index) in setups.iter().flat_map(|setup| setup.topology.order.iter().map(move |it| (setup, it))) {
        if columns.iter().all(|known| known.name != setup.topology.points[index].name) {
            columns.push(point(card, setup, index));
        }
    }
    columns
}

fn points(card: &Card, setup: &Setup) -> Vec<Point> {
    setup.topology.order.iter().map(|&index| point(card, setup, index)).collect()
}

fn point(card: &Card, setup: &Setup, index: usize) -> Point {
    let player = &setup.players[index];
    let setting = |setting: &&ss7lab_sim::setting::Setting| Setting {
        name: setting.name.into(),
        help: setting.help.into(),
        value: setting.kind.show(&(setting.get)(&player.config), &setup.topology),
        legal: setting.legal_for(&player.config, setup.rate).into(),
        is_legal: setting.is_legal(&player.config, setup.rate),
        choices: setting.kind.choices(&setup.topology),
    };
    let has_settings = player.role == Role::Stack || player.role == Role::Script && card.level.layer() > 2;
    let settings = card.level.vocabulary().settings.iter().filter(|_| has_settings);
    Point {
        name: setup.topology.points[index].name.clone(),
        role: if player.by_hand { HAND } else { player.role.name() }.into(),
        settings: settings.map(setting).collect(),
    }
}

/// The settings of a point that are not the defaults, as `mtp2.correction=pcr`.
pub fn changed_settings(level: &dyn Level, setup: &Setup, point: usize) -> String {
    settings_unlike(&Setup::new(setup.topology.clone(), setup.rate).players[point].config, level, setup, point)
}

/// Those that the card or the user has changed, over and above any profile or legal difference.
pub(crate) fn asked_settings(level: &dyn Level, setup: &Setup, point: usize) -> String {
    settings_unlike(&setup.players[point].standing, level, setup, point)
}

fn settings_unlike(base: &ss7lab_stack::Config, level: &dyn Level, setup: &Setup, point: usize) -> String {
    let changed = |setting: &&ss7lab_sim::setting::Setting| {
        let value = (setting.get)(&setup.players[point].config);
        (value != (setting.get)(base))
            .then(|| format!("{}={}", setting.name, setting.kind.show(&value, &setup.topology)))
    };
    level.vocabulary().settings.iter().filter_map(changed).collect::<Vec<_>>().join(" ")
}
