//! From the user's plan of a network to the top of a card, and what a level offers to fill it with.

use ss7lab_script::card::Card;
use ss7lab_sim::LEVELS;
use ss7lab_sim::level::{Demand, Level, Param, Term};
use ss7lab_sim::level3::sandbox::{self, CONFIG, RUNNING};
use ss7lab_sim::setup::Setup;
use ss7lab_sim::topology::Topology;
use ss7lab_sim::value::Fields;
use ss7lab_view::{Blank, Diagnostic, Entry, Kit, Misplanned, Offer, Options, Plan};

/// The `card` and `level` lines.
const HEADING_LINES: usize = 2;

fn levels() -> impl Iterator<Item = &'static dyn Level> {
    LEVELS.iter().copied().filter(|level| level.vocabulary().declarations.iter().any(|term| term.name == CONFIG))
}

fn level_named(name: &str) -> Result<&'static dyn Level, String> {
    levels().find(|level| level.name() == name).ok_or_else(|| format!("The sandbox has no level “{name}”."))
}

fn offer(term: &Term, needs_point: bool, topology: &Topology) -> Offer {
    let blank = |param: &Param| Blank {
        name: param.name.into(),
        help: param.help.into(),
        choices: param.kind.choices(topology),
        required: param.required,
        bare: param.bare,
    };
    let (shortcut, blanks) = (sandbox::shortcut(term.name), term.params.iter().map(blank).collect());
    Offer { name: term.name.into(), help: term.help.into(), needs_point, shortcut, blanks }
}

/// The actions, and the commands that a sound stack obeys. A command offers only the links whose carrier allows it.
pub(super) fn commands(level: &dyn Level, setup: &Setup) -> Vec<Offer> {
    let (vocabulary, topology) = (level.vocabulary(), &setup.topology);
    let command = |term: &Term| {
        let is_unable = |&link: &usize| level.lack_of(setup.carrier(link), Demand::Command(term.name)).is_some();
        let unable = Vec::from_iter((0..topology.links.len()).filter(is_unable).map(|link| &topology.links[link].name));
        let mut offer = offer(term, true, topology);
        offer.blanks.iter_mut().for_each(|blank| blank.choices.retain(|choice| !unable.contains(&choice)));
        (unable.is_empty() || unable.len() < topology.links.len()).then_some(offer)
    };
    let sound = vocabulary.commands.iter().filter(|it| level.abnormality(it.name, &Fields::default(), None).is_none());
    let actions = vocabulary.actions.iter().map(|term| offer(term, false, topology));
    actions.chain(sound.filter_map(command)).collect()
}

fn declarations(level: &dyn Level) -> Vec<Offer> {
    let terms = level.vocabulary().declarations.iter().filter(|term| term.name != CONFIG);
    terms.map(|term| offer(term, false, &Topology::default())).collect()
}

fn configurations(level: &dyn Level) -> Vec<String> {
    let config = level.vocabulary().declarations.iter().filter(|term| term.name == CONFIG);
    config.flat_map(|term| term.params.first()).flat_map(|it| it.kind.choices(&Topology::default())).collect()
}

/// A plan that has come from another level, with a configuration that only that one has, takes its new level's first.
pub(super) fn suited(plan: Plan) -> Plan {
    let (Ok(level), Some(name)) = (level_named(&plan.level), &plan.configuration) else { return plan };
    let has_it = |level| configurations(level).contains(name);
    if has_it(level) || !levels().any(has_it) {
        return plan;
    }
    Plan { configuration: configurations(level).into_iter().next(), entries: Vec::new(), ..plan }
}

/// What the level called `name` lets a plan declare, and each of its configurations as a plan to start from.
pub(crate) fn kit(name: &str) -> Result<Kit, String> {
    let level = level_named(name)?;
    let configuration = |configuration| {
        let plan = Plan { level: name.into(), configuration: Some(configuration), ..Plan::default() };
        let (_, card) = stage(&plan).ok()?;
        let setup = &card.variants[0].setup;
        // A point with no link is there only for a script to speak of.
        (0..setup.players.len()).try_for_each(|point| setup.links_at(point).next().map(drop))?;
        let entries = sandbox::declarations_with_carriers(setup).into_iter();
        Some(Plan { entries: entries.map(|(name, values)| Entry { name: name.into(), values }).collect(), ..plan })
    };
    Ok(Kit {
        levels: levels().map(|level| level.name().into()).collect(),
        configurations: configurations(level).into_iter().filter_map(configuration).collect(),
        declarations: declarations(level),
    })
}

/// Adds the routes that the plan lacks. The result is no longer a named configuration.
pub(crate) fn routed(mut plan: Plan) -> Result<Plan, Misplanned> {
    let routes = sandbox::missing_routes(&stage(&plan)?.1.variants[0].setup.topology);
    plan.entries.extend(routes.into_iter().map(|(name, values)| Entry { name: name.into(), values }));
    Ok(Plan { configuration: None, ..plan })
}

/// Puts a heading above `lines`, so an error's line number is one too high. Only the first error is given.
pub(super) fn compile(lines: &str) -> Result<Card, Diagnostic> {
    let card = ss7lab_cards::compile(&format!("card sandbox \"Sandbox\"\n{lines}"), &Options::default());
    card.map_err(|mut errors| errors.remove(0))
}

/// The message and its suggestion, without the line, which the user has never seen.
pub(super) fn in_words(error: &Diagnostic) -> String {
    error.suggestion.iter().fold(error.message.clone(), |words, cure| format!("{words}; {cure}"))
}

/// A fault of the whole plan, and of no one entry.
pub(super) fn misplanned(sentence: String) -> Misplanned {
    Misplanned { entry: None, blank: None, sentence }
}

/// The lines that set the stage, from `level` on, and the card that has nothing else. Every point is a stack.
pub(super) fn stage(plan: &Plan) -> Result<(String, Card), Misplanned> {
    let level = level_named(&plan.level).map_err(misplanned)?;
    let offers = declarations(level);
    let offer = |entry: &Entry| offers.iter().find(|offer| offer.name == entry.name);
    let lines: Vec<_> = match &plan.configuration {
        Some(name) => vec![format!("{CONFIG} {name}")],
        None => {
            plan.entries.iter().map(|it| offer(it).map(|offer| offer.line(&it.values)).unwrap_or_default()).collect()
        }
    };
    if lines.is_empty() {
        return Err(misplanned("The network is empty: add two points and a linkset.".into()));
    }
    let place = |error: Diagnostic| {
        let (at, words) = ((error.line as usize).saturating_sub(HEADING_LINES + 1), in_words(&error));
        let Some(entry) = plan.entries.get(at).filter(|_| plan.configuration.is_none()) else {
            return misplanned(format!("Further lines, line {}: {words}", at.saturating_sub(lines.len()) + 1));
        };
        let end_of = |blanks: usize| offer(entry).map_or(0, |it| it.line(&entry.values[..blanks]).chars().count());
        let blank =
            (0..entry.values.len()).find(|&it| (end_of(it)..end_of(it + 1)).contains(&(error.column as usize - 1)));
        let row = plan.entries[..=at].iter().filter(|other| other.name == entry.name).count();
        Misplanned {
            entry: Some(at),
            blank,
            sentence: format!("Row {row} of the {}s, `{}`: {words}", entry.name, lines[at]),
        }
    };
    let mut text = format!("level {}\n{}\n", plan.level, lines.join("\n"));
    text.extend(plan.more.trim_end().lines().map(|line| format!("{line}\n")));
    let card = compile(&text).map_err(place)?;
    let variant = &card.variants[0];
    if card.variants.len() > 1 || variant.name.is_some() || variant.ops.len() > variant.preamble_ops + 1 {
        return Err(misplanned(
            "Further lines: only those that set the stage, such as `set` and `given`, can stand here.".into(),
        ));
    }
    if variant.given.1.is_none() && level.vocabulary().givens.iter().any(|given| given.name == RUNNING) {
        text += &format!("given {RUNNING}\n");
    }
    text.extend(variant.setup.topology.point_names().map(|name| format!("role {name} stack\n")));
    let card = compile(&text).map_err(|error| misplanned(in_words(&error)))?;
    Ok((text, card))
}
