//! From statements to a checked card.

mod actions;
mod arithmetic;
mod assignment;
mod blocks;
mod carriers;
mod checks;
mod commands;
mod fields;
mod heading;
mod idle;
mod layers;
mod messages;
mod options;
mod setup;
mod shared_words;
mod sight;
mod steps;
mod told;
mod warnings;

use std::sync::Arc;

use ss7lab_sim::defect::Defect;
use ss7lab_sim::difference::LegalDifference;
use ss7lab_sim::level::Level;
use ss7lab_view::{Diagnostic, Options};

pub(crate) use assignment::{Assignment, all_settings, take_point_prefix};
pub use heading::Heading;
pub(crate) use heading::is_heading;
pub(crate) use messages::MODIFIERS;
pub(crate) use setup::{is_staging, read_topology};
pub(crate) use sight::head;
pub(crate) use steps::FAULTS;

use crate::card::{Card, Idle, Variant};
use crate::error::{Place, Result};
use crate::limits;
use crate::profile::Profile;
use crate::syntax::{self, Rerun, Statement};
use blocks::Compiler;
use layers::FirstRate;
use setup::Staging;

/// Every statement that opens with a keyword, and what it is for.
pub(crate) const KEYWORDS: [(&str, &str); 26] = [
    ("note", "A sentence for the walkthrough."),
    ("check", "Test the state of a point."),
    ("wait", "Let time pass."),
    ("quiet", "Nothing new may arrive for a time."),
    ("line", "Put a fault on one direction of a line."),
    ("repeat", "Run a block several times."),
    ("for", "Run a block once for each value."),
    ("variant", "Run the card again with this block in it."),
    ("either", "Follow whichever block happens."),
    ("together", "Lines that may happen in any order."),
    ("maybe", "Lines that need not happen."),
    ("if", "Lines for a point with certain settings."),
    ("mark", "Name the end of the step before, to time a later one since it."),
    ("card", "The card's id and title."),
    ("level", "The layer under test."),
    ("purpose", "What the card shows, in a sentence."),
    ("reference", "The clause that it tests."),
    ("type", "VAT for validation, CPT for compatibility."),
    ("departure", "Where the card differs from the printed one."),
    ("catches", "The defects under which the card must fail."),
    ("given", "The starting state."),
    ("role", "Who plays a point, unless the user chooses."),
    ("needs", "A point must have a role or a setting, or the card does not apply."),
    ("set", "A setting of one point."),
    ("assume", "A setting that holds unless the profile has another value."),
    ("rate", "The speed of the lines."),
];

/// What cards may refer to outside themselves.
pub trait Catalogue {
    fn defects(&self) -> Vec<&'static Defect>;

    fn differences(&self) -> &'static [LegalDifference] {
        &[]
    }

    /// The text of a card that another may start from.
    fn card(&self, id: &str) -> Option<&'static str>;
}

/// The catalogue for a card that needs no library: it has no defects, and no cards to start from.
#[derive(Clone, Copy, Debug, Default)]
pub struct Standalone;

impl Catalogue for Standalone {
    fn defects(&self) -> Vec<&'static Defect> {
        Vec::new()
    }

    fn card(&self, _: &str) -> Option<&'static str> {
        None
    }
}

/// Reads a card's heading without checking its steps.
pub fn heading(text: &str) -> std::result::Result<Heading, Vec<Diagnostic>> {
    Ok(heading::read(&syntax::parse(text)?)?.0)
}

/// A card's heading, its level, and the rest of it with loops unrolled.
fn read(
    statements: Vec<Statement>,
) -> std::result::Result<(Heading, &'static dyn Level, Vec<Statement>), Vec<Diagnostic>> {
    let (heading, level) = heading::read(&statements)?;
    let body = syntax::unroll(statements.into_iter().filter(|it| !heading::is_heading(it)).collect());
    Ok((heading, level, body.map_err(|error| vec![error])?))
}

/// Checks a card under the user's options, and makes the steps of each variant. Nothing is run.
///
/// The errors are in the order of their lines. One in the options or the profile has line 0.
pub fn compile(text: &str, options: &Options, catalogue: &dyn Catalogue) -> std::result::Result<Card, Vec<Diagnostic>> {
    let (statements, mut warnings) = (syntax::parse(text)?, Vec::new());
    warnings::of(&statements, catalogue, &mut warnings);
    let (heading, level, body) = read(statements)?;
    let profile = options.profile().map(read_profile).transpose()?.map(Arc::new);
    let reruns = syntax::reruns(&body).map_err(|error| vec![error])?;

    let mut build = {
        let (errors, steps, first_rate, idle) = Default::default();
        Build { level, options, profile: profile.as_deref(), catalogue, errors, warnings, steps, first_rate, idle }
    };
    let variants = reruns.into_iter().filter_map(|rerun| build.variant(rerun)).map(Arc::new).collect();
    let (mut errors, mut warnings, idle) = (build.errors, build.warnings, build.idle.unwrap_or_default());
    warnings.sort_by_key(|warning| (warning.line, warning.column));
    warnings.dedup();
    errors.sort_by_key(|error| (error.line, error.column));
    errors.dedup_by_key(|error| error.line);
    if errors.is_empty() { Ok(Card { heading, level, variants, warnings, idle, profile }) } else { Err(errors) }
}

/// To a card, a fault in the profile is one in the options.
fn read_profile(text: &str) -> std::result::Result<Profile, Vec<Diagnostic>> {
    let as_option = |Diagnostic { line, message, suggestion, .. }| {
        Place::default().error(format!("in line {line} of the profile: {message}"), suggestion.unwrap_or_default())
    };
    Profile::read(text).map_err(|errors| errors.into_iter().take(1).map(as_option).collect())
}

struct Build<'a> {
    level: &'static dyn Level,
    options: &'a Options,
    profile: Option<&'a Profile>,
    catalogue: &'a dyn Catalogue,
    errors: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
    steps: usize,
    first_rate: Option<FirstRate>,
    /// The options that have been idle in every variant so far.
    idle: Option<Vec<Idle>>,
}

impl Build<'_> {
    fn variant(&mut self, rerun: Rerun<'_>) -> Option<Variant> {
        let earlier = self.earlier_cards(&rerun.statements);
        let (earlier, level) = (self.noted(earlier)?, self.level);
        let is_staging = |statement: &&Statement| setup::is_staging(level, statement);
        let staged: Vec<_> =
            earlier.iter().flatten().chain(rerun.statements.iter().copied()).filter(is_staging).collect();
        let mut staging = Staging::read(self.level, &staged, &mut self.errors)?;
        let laid = self.noted(staging.take_options(self.options, self.profile, self.catalogue)).unwrap_or_default();
        let unmet = staging.settle(&mut self.first_rate, &mut self.errors);
        let idle = staging.judge(laid);
        self.idle.get_or_insert(idle.clone()).retain(|it| idle.iter().any(|other| other.option == it.option));

        let preamble = self.noted(syntax::parse(&staging.preamble()).map_err(|mut errors| errors.remove(0)))?;
        let mut compiler = Compiler::new(self.level, &staging.setup, &mut self.steps, &mut self.errors);
        compiler.is_recast = !self.options.roles.is_empty();
        compiler.is_moot = unmet.is_some() && *self.options != Options::default();
        let mut ops = compiler.preamble(|compiler| {
            let mut ops = compiler.block(&preamble);
            for card in &earlier {
                ops.extend(compiler.card(card.iter().filter(|it| !is_staging(it)), false));
            }
            ops
        });
        let preamble_ops = ops.len();
        let own = rerun.statements.iter().copied().filter(is_staging).filter(|it| !it.is("role") && !it.is("needs"));
        let own = own.map(|it| syntax::source(&it.tokens)).collect();
        ops.extend(compiler.card(rerun.statements.into_iter().filter(|it| !is_staging(it)), true));
        self.warnings.append(&mut compiler.warnings);
        let unfit = unmet.or(compiler.unfit);
        let is_declaration = |it: &&&Statement| level.vocabulary().declarations.iter().any(|term| it.is(term.name));
        let declarations = staged.iter().filter(is_declaration).map(|it| syntax::written(&it.tokens)).collect();
        Some(Variant {
            name: rerun.name,
            declarations,
            staging: own,
            given: staging.given,
            setup: staging.setup,
            unfit,
            ops,
            preamble_ops,
        })
    }

    /// The first variants of the cards that lead up to this one, the earliest first. All their
    /// statements are given the place of this card's `given`, which is where a user can act.
    fn earlier_cards(&self, statements: &[&Statement]) -> Result<Vec<Vec<Statement>>> {
        let last_given =
            |statements: &[&Statement]| setup::given_card(statements.iter().rfind(|it| it.is("given"))?).cloned();
        let (mut cards, mut next) = (Vec::new(), last_given(statements));
        while let Some(id) = next {
            let refusal = |why: &str| {
                id.place.error(
                    format!("cannot start from `{}`: {why}", id.text),
                    "name a library card of this level, as in `given q782/3.1`",
                )
            };
            let text = self.catalogue.card(&id.text).ok_or_else(|| refusal("the library has no such card"))?;
            let (_, level, body) = syntax::parse(text).and_then(read).map_err(|_| refusal("it has errors"))?;
            if level.name() != self.level.name() || cards.len() >= limits::NESTING {
                return Err(refusal(if cards.is_empty() {
                    "it is of another level"
                } else {
                    "the chain of cards is too long"
                }));
            }
            let card: Vec<_> =
                syntax::reruns(&body)?.swap_remove(0).statements.into_iter().map(|it| it.placed_at(id.place)).collect();
            next = last_given(&Vec::from_iter(&card));
            cards.insert(0, card);
        }
        Ok(cards)
    }

    fn noted<T>(&mut self, result: Result<T>) -> Option<T> {
        result.map_err(|error| self.errors.push(error)).ok()
    }
}
