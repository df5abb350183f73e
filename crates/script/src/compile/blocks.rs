//! Blocks of statements to operations.

use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::sync::Arc;

use ss7lab_sim::bench::{Bench, Mention};
use ss7lab_sim::level::Level;
use ss7lab_sim::setup::Setup;
use ss7lab_view::Diagnostic;

use super::KEYWORDS;
use super::actions::Actions;
use super::sight::head;
use super::told::Told;
use crate::card::{Action, Op};
use crate::error::{Place, Result};
use crate::limits;
use crate::syntax::{Cursor, Statement, too_many_steps};

const BLOCKS: [&str; 5] = ["repeat", "either", "maybe", "together", "if"];

pub(super) struct Compiler<'a> {
    pub level: &'static dyn Level,
    pub setup: &'a Setup,
    pub captured: BTreeSet<String>,
    /// The messages of the lines compiled since this was last taken.
    pub mentions: Vec<Mention>,
    /// The first line that asks a point for what it cannot do.
    pub unfit: Option<(String, u32)>,
    /// The names that `mark` lines have given.
    pub marks: BTreeSet<Arc<str>>,
    pub actions: Actions,
    /// Whether these are the card's own lines, and not those that reach its starting state.
    pub is_own: bool,
    /// Whether the user has changed the roles.
    pub is_recast: bool,
    /// The variant does not apply, so what is worked out from the settings need make no sense.
    pub is_moot: bool,
    pub warnings: Vec<Diagnostic>,
    pub benches: [OnceCell<Box<dyn Bench>>; 2],
    steps: &'a mut usize,
    errors: &'a mut Vec<Diagnostic>,
}

impl<'a> Compiler<'a> {
    pub(super) fn new(
        level: &'static dyn Level,
        setup: &'a Setup,
        steps: &'a mut usize,
        errors: &'a mut Vec<Diagnostic>,
    ) -> Self {
        let (captured, mentions, unfit, marks, actions, is_own, is_recast, is_moot, warnings, benches) =
            Default::default();
        Self {
            level,
            setup,
            captured,
            mentions,
            unfit,
            marks,
            actions,
            is_own,
            is_recast,
            is_moot,
            warnings,
            benches,
            steps,
            errors,
        }
    }

    /// Compiles steps that reach the starting state, which have a limit of their own.
    pub(super) fn preamble<T>(&mut self, compile: impl FnOnce(&mut Self) -> T) -> T {
        let (own, result) = (std::mem::take(self.steps), compile(self));
        *self.steps = own;
        result
    }

    pub(super) fn told(&self) -> Told<'a> {
        Told { level: self.level, setup: self.setup }
    }

    /// The steps of one card, with the operation that tells the bench of them.
    pub(super) fn card<'s>(&mut self, statements: impl IntoIterator<Item = &'s Statement>, own: bool) -> Vec<Op> {
        (self.mentions, self.actions, self.is_own) = (Vec::new(), Actions::begun(), own);
        let ops = self.block(statements);
        [vec![Op::Prepare { mentions: std::mem::take(&mut self.mentions).into(), own }], ops].concat()
    }

    /// A statement with an error is noted and left out, so that the rest are checked too.
    pub(super) fn block<'s>(&mut self, statements: impl IntoIterator<Item = &'s Statement>) -> Vec<Op> {
        let mut ops = Vec::new();
        for statement in statements {
            if *self.steps > limits::STEPS {
                break;
            }
            match self.statement(statement) {
                Ok(more) => ops.extend(more),
                Err(_) if self.is_moot && statement.tokens.iter().any(|token| token.text.contains('$')) => {}
                Err(error) => self.errors.push(error),
            }
        }
        ops
    }

    fn statement(&mut self, statement: &Statement) -> Result<Vec<Op>> {
        let place = statement.place();
        let keyword = BLOCKS.into_iter().find(|keyword| statement.is(keyword));
        let tokens = self.told().substitute(&statement.tokens)?;
        let mut cursor = Cursor::after_keyword(&tokens);
        let (keyword, first) = match (keyword, statement.blocks.first()) {
            (Some(keyword), Some(first)) => (keyword, first),
            (Some(keyword), None) => {
                return Err(place.error(format!("`{keyword}` has no block"), "put its lines between `{` and `}`"));
            }
            (None, Some(_)) if statement.is("variant") => {
                return Err(place.error(
                    "a variant cannot be inside this block",
                    "move it out, or into a `for` or another variant",
                ));
            }
            (None, Some(_)) if KEYWORDS.iter().any(|(keyword, _)| statement.is(keyword)) => {
                return Err(place.error("this line takes no block", "remove the `{` and its `}`"));
            }
            (None, Some(_)) => {
                return Err(place.unknown(
                    "block",
                    &statement.tokens[0].text,
                    BLOCKS.into_iter().chain(["for", "variant"]),
                ));
            }
            (None, None) => {
                self.spend(1, place)?;
                if !statement.is("mark") {
                    let step = self.step(statement, &tokens)?;
                    self.vet_carriers(&step);
                    return Ok(vec![Op::Do(vec![Arc::new(step)])]);
                }
                let name: Arc<str> = cursor.value("a name for the mark", "mark started")?.text.to_lowercase().into();
                self.marks.insert(name.clone());
                return cursor.finish().map(|()| vec![Op::Mark(name)]);
            }
        };
        if keyword == "if" {
            let holds = self.told().test(&mut cursor, "if mtp3.edition=1996 { ... }")?.misses.is_empty();
            return cursor.finish().map(|()| self.chosen(&statement.blocks, usize::from(!holds)));
        }
        let times = if keyword == "repeat" { cursor.number("repeat 3 { ... }")? } else { 1 };
        cursor.finish()?;
        let (before, unfit, mentioned) = (*self.steps, self.unfit.clone(), self.mentions.len());
        let ops = if matches!(keyword, "maybe" | "either") { self.choice(first, place)? } else { self.block(first) };
        match keyword {
            "repeat" => {
                let times = usize::try_from(times).unwrap_or(usize::MAX);
                self.spend((*self.steps - before).saturating_mul(times.saturating_sub(1)), place)?;
                let round = self.mentions.split_off(mentioned);
                self.mentions.extend(round.iter().cycle().take(round.len() * times).cloned());
                Ok(ops.iter().cycle().take(ops.len() * times).cloned().collect())
            }
            // What the equipment cannot show is not seen to happen.
            "maybe" if head(&ops).is_some_and(|step| step.is_unseen && matches!(step.action, Action::Check { .. })) => {
                self.unfit = unfit;
                Ok(Vec::new())
            }
            "maybe" => Ok([vec![Op::Maybe(ops.len() + 1)], ops].concat()),
            "either" => {
                let others = statement.blocks[1..].iter().map(|block| self.choice(block, place));
                let arms = std::iter::once(Ok(ops)).chain(others).collect::<Result<Vec<_>>>()?;
                if arms.iter().all(|arm| self.is_never_chosen(arm)) {
                    head(&arms[0]).into_iter().for_each(|step| self.vet_carriers(step));
                }
                self.vet_choice(&arms, place).map(|()| either(arms))
            }
            _ => together(ops, place),
        }
    }

    /// One block of a `maybe` or an `either`. It takes work to pass even if it is empty, so it then counts as a step.
    fn choice(&mut self, block: &[Statement], place: Place) -> Result<Vec<Op>> {
        let (before, unfit, ops) = (*self.steps, self.unfit.clone(), self.block(block));
        if self.is_never_chosen(&ops) {
            self.unfit = unfit;
        }
        self.spend(usize::from(*self.steps == before && before <= limits::STEPS), place).map(|()| ops)
    }

    /// One block of an `if`. The other is checked too, and leaves no trace.
    fn chosen(&mut self, blocks: &[Vec<Statement>], chosen: usize) -> Vec<Op> {
        if let Some(other) = blocks.get(1 - chosen) {
            let kept = (self.mentions.len(), self.unfit.clone(), self.actions.save());
            self.block(other);
            self.mentions.truncate(kept.0);
            self.unfit = kept.1;
            self.actions.restore(kept.2);
        }
        blocks.get(chosen).map(|block| self.block(block)).unwrap_or_default()
    }

    fn spend(&mut self, steps: usize, place: Place) -> Result<()> {
        *self.steps = self.steps.saturating_add(steps);
        if steps > 0 && *self.steps > limits::STEPS { Err(too_many_steps(place)) } else { Ok(()) }
    }
}

fn either(arms: Vec<Vec<Op>>) -> Vec<Op> {
    let end = 1 + arms.iter().map(|arm| arm.len() + 1).sum::<usize>();
    let (mut ops, mut starts) = (vec![Op::Jump(1)], Vec::new());
    for arm in arms {
        starts.push(ops.len());
        ops.extend(arm);
        ops.push(Op::Jump(end - ops.len()));
    }
    ops[0] = Op::Either(starts);
    ops
}

fn together(ops: Vec<Op>, place: Place) -> Result<Vec<Op>> {
    let mut steps = Vec::new();
    for op in ops {
        let Op::Do(more) = op else {
            return Err(
                place.error("`together` cannot hold `either`, `maybe` or `mark`", "move them out, or write `SIN|SIE`")
            );
        };
        steps.extend(more);
    }
    Ok(if steps.is_empty() { Vec::new() } else { vec![Op::Do(steps)] })
}
