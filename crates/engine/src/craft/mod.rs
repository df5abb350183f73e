//! Building a card on its ladder. Each change is tried in a run before its text is given back.

mod adding;
mod answers;
mod bits;
mod expecting;
mod free;
mod habits;
mod picks;

use ss7lab_script::build::{Lines, answers_of};
use ss7lab_script::card::Card;
use ss7lab_script::run::Run;
use ss7lab_sim::setup::Role;
use ss7lab_view::craft::{Change, Crafted};
use ss7lab_view::school::HAND;
use ss7lab_view::{Options, REPLACE, Verdict};

pub(crate) use expecting::can_be_expected;
pub(crate) use free::{order_leading_to, take_over};
pub(crate) use picks::picks;

const NO_STATEMENT: &str = "Change this one in the script: it shares its line with a block.";

/// A card's text with the user's choices.
#[derive(Clone)]
struct Work {
    text: String,
    options: Options,
}

impl Work {
    fn card(&self) -> Result<Card, String> {
        ss7lab_cards::compile(&self.text, &self.options).map_err(|errors| {
            let first = errors.into_iter().take(1).flat_map(|it| [Some(it.message), it.suggestion]).flatten();
            format!("The card would not run: {}.", Vec::from_iter(first).join("; "))
        })
    }

    fn passes(&self) -> bool {
        self.card().is_ok_and(|card| Run::of(&card).outcome.verdict == Verdict::Pass)
    }

    fn edited<T>(&self, edit: impl FnOnce(&mut Lines) -> T) -> (Self, T) {
        let mut lines = Lines::of(&self.text);
        let result = edit(&mut lines);
        (Self { text: lines.text(), options: self.options.clone() }, result)
    }

    /// `is_first` tells that it is the first point, which is a stack unless a line says otherwise.
    fn with_role(&self, point: &str, is_first: bool, role: Role) -> Self {
        let is_default = role == if is_first { Role::Stack } else { Role::Script };
        let (mut work, ()) = self.edited(|lines| lines.set_role(point, (!is_default).then(|| role.name())));
        work.options.roles.retain(|chosen| !chosen.starts_with(&format!("{point}=")));
        work
    }

    /// Those that a card cannot hold, or that are wrong, stay among the options.
    fn with_choices_kept(&self) -> Self {
        let Ok(card) = self.card() else { return self.clone() };
        let (mut work, topology) = (self.clone(), &card.variants[0].setup.topology);
        for (point, role) in self.options.roles.iter().filter_map(|it| it.split_once('=')).filter(|it| it.1 != HAND) {
            if let Some(role) = [Role::Script, Role::Stack].into_iter().find(|it| it.name() == role) {
                work = work.with_role(point, topology.point(point) == Some(0), role);
            }
        }
        for chosen in self.options.single_settings() {
            let parts = chosen.split_once('=').and_then(|(key, value)| Some((key.split_once('.')?, value)));
            if let Some(((point, name), value)) = parts.filter(|((point, _), _)| topology.point(point).is_some()) {
                (work, ()) = work.edited(|lines| lines.set_setting(point, name, Some(value)));
                work.options.settings.retain(|it| it != chosen);
            }
        }
        if work.card().is_ok() { work } else { self.clone() }
    }

    fn crafted(self, line: Option<u32>, remark: Option<String>) -> Crafted {
        Crafted { text: self.text, options: self.options, line, remark, form: None }
    }
}

/// The error is a sentence for the user.
pub(crate) fn change(text: String, options: Options, change: Change) -> Result<Crafted, String> {
    let work = Work { text, options };
    match change {
        Change::Add { after, line } => adding::add(&work, after, &line),
        Change::RunTimer => answers::run_timer(&work),
        Change::Flip { line, bit } => bits::flip(&work, line, bit),
        Change::KeepChoices => Ok(work.with_choices_kept().crafted(None, None)),
        Change::Recast(role) => {
            let (point, roles) = (role.split('=').next().unwrap_or_default().to_owned(), vec![role]);
            let recast =
                Work { text: work.text.clone(), options: Options { roles, ..work.options } }.with_choices_kept();
            let why =
                format!("{point} has done things that its stack would not have, so it stays yours. Undo them first.");
            recast.passes().then(|| recast.crafted(None, None)).ok_or(why)
        }
        Change::Accept => answers::accept(&work),
        Change::Unset { point, setting } => {
            Ok(work.edited(|lines| lines.set_setting(&point, &setting, None)).0.crafted(None, None))
        }
        Change::Remove(line) => {
            let (work, removed) = work.edited(|lines| lines.remove(line));
            removed.map(|()| work.crafted(None, None)).ok_or(NO_STATEMENT.into())
        }
        Change::Shift { line, is_down } => {
            let (work, moved) = work.edited(|lines| lines.shift(line, is_down));
            let end = if is_down { "last" } else { "first" };
            moved.map(|line| work.crafted(Some(line), None)).ok_or(format!("It is the {end} step that it can be."))
        }
        Change::Read(line) => {
            let mut answers =
                answers_of(&work.text, line).ok_or("The form cannot show this line. Change it in the script.")?;
            answers.push((REPLACE.into(), line.to_string()));
            Ok(Crafted { form: Some(answers), ..work.crafted(None, None) })
        }
    }
}
