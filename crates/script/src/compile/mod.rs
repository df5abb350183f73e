//! From statements to a checked card.

mod blocks;
mod fields;
mod heading;
mod setup;
mod steps;

use std::sync::Arc;

use ss7lab_sim::defect::Defect;
use ss7lab_sim::level::Level;
use ss7lab_view::{Diagnostic, Options};

pub use heading::Heading;
pub(crate) use heading::is_heading;
pub(crate) use setup::{is_staging, read_topology};
pub(crate) use steps::{FAULTS, MODIFIERS};

use crate::card::{Card, Variant};
use crate::error::Result;
use crate::limits;
use crate::syntax::{self, Rerun, Statement};
use blocks::Compiler;
use setup::Staging;

/// Every statement that opens with a keyword, and what it is for.
#[rustfmt::skip]
pub(crate) const KEYWORDS: [(&str, &str); 23] = [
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
    ("card", "The card's id and title."),
    ("level", "The layer under test."),
    ("purpose", "What the card shows, in a sentence."),
    ("reference", "The clause that it tests."),
    ("type", "VAT for validation, CPT for compatibility."),
    ("departure", "Where the card differs from the printed one."),
    ("catches", "The defects under which the card must fail."),
    ("given", "The starting state."),
    ("role", "Who plays a point, unless the user chooses."),
    ("needs", "A point must have a role, or the card does not apply."),
    ("set", "A setting of one point."),
    ("rate", "The speed of the lines."),
];

/// What cards may refer to outside themselves.
pub trait Catalogue {
    fn defects(&self) -> Vec<&'static Defect>;

    /// The text of a card that another may start from.
    fn card(&self, id: &str) -> Option<&'static str>;
}

/// Reads a card's heading without checking its steps.
pub fn heading(text: &str) -> std::result::Result<Heading, Vec<Diagnostic>> {
    Ok(heading::read(&syntax::parse(text)?)?.0)
}

/// A card's heading, its level, and the rest of it with loops unrolled.
fn read(text: &str) -> std::result::Result<(Heading, &'static dyn Level, Vec<Statement>), Vec<Diagnostic>> {
    let statements = syntax::parse(text)?;
    let (heading, level) = heading::read(&statements)?;
    let body = syntax::unroll(statements.into_iter().filter(|it| !heading::is_heading(it)).collect());
    Ok((heading, level, body.map_err(|error| vec![error])?))
}

pub fn compile(text: &str, options: &Options, catalogue: &dyn Catalogue) -> std::result::Result<Card, Vec<Diagnostic>> {
    let (heading, level, body) = read(text)?;
    let reruns = syntax::reruns(&body).map_err(|error| vec![error])?;

    let mut build = Build { level, options, catalogue, errors: Vec::new(), steps: 0, first_is_slow: None };
    let variants = reruns.into_iter().filter_map(|rerun| build.variant(rerun)).map(Arc::new).collect();
    let mut errors = build.errors;
    errors.sort_by_key(|error| (error.line, error.column));
    errors.dedup_by_key(|error| error.line);
    if errors.is_empty() { Ok(Card { heading, level, variants }) } else { Err(errors) }
}

struct Build<'a> {
    level: &'static dyn Level,
    options: &'a Options,
    catalogue: &'a dyn Catalogue,
    errors: Vec<Diagnostic>,
    steps: usize,
    first_is_slow: Option<bool>,
}

impl Build<'_> {
    fn variant(&mut self, rerun: Rerun<'_>) -> Option<Variant> {
        let earlier = self.earlier_cards(&rerun.statements);
        let (earlier, level) = (self.noted(earlier)?, self.level);
        let is_staging = |statement: &&Statement| setup::is_staging(level, statement);
        let staged: Vec<_> =
            earlier.iter().flatten().chain(rerun.statements.iter().copied()).filter(is_staging).collect();
        let mut staging = Staging::read(self.level, &staged, &mut self.errors)?;
        let is_slow = staging.setup.rate.is_slow();
        let at_own_rate = *self.first_is_slow.get_or_insert(is_slow) == is_slow;
        self.errors.extend(staging.apply_options(self.options, at_own_rate, self.catalogue).err());

        let preamble = self.noted(syntax::parse(&staging.preamble()).map_err(|mut errors| errors.remove(0)))?;
        let mut compiler = Compiler::new(self.level, &staging.setup, &mut self.steps, &mut self.errors);
        let mut ops = compiler.block(&preamble);
        for card in &earlier {
            ops.extend(compiler.card(card.iter().filter(|it| !is_staging(it)), false));
        }
        let preamble_ops = ops.len();
        ops.extend(compiler.card(rerun.statements.into_iter().filter(|it| !is_staging(it)), true));
        let unfit = staging.unmet_need().or(compiler.unfit);
        let is_declaration = |it: &&&Statement| level.vocabulary().declarations.iter().any(|term| it.is(term.name));
        let declarations = staged.iter().filter(is_declaration).map(|it| syntax::written(&it.tokens)).collect();
        Some(Variant {
            name: rerun.name,
            declarations,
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
            let (_, level, body) = read(text).map_err(|_| refusal("it has errors"))?;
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
