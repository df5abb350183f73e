//! An order to a point, or an action on the whole bench.

use ss7lab_sim::level::{Param, Term};
use ss7lab_sim::value::{Kind, Value};

use super::blocks::Compiler;
use super::fields;
use super::steps::copies;
use crate::card::Action;
use crate::error::{Place, Result};
use crate::pattern::{self, Condition, Test};
use crate::syntax::Cursor;

impl Compiler<'_> {
    pub(super) fn command(
        &mut self,
        point: Option<usize>,
        terms: &'static [Term],
        cursor: &mut Cursor<'_>,
    ) -> Result<Action> {
        let start = cursor.place();
        let (names, mut reader) = self.names(terms, "command", None, cursor)?;
        let &[name] = &names[..] else {
            return Err(
                start.error("an order cannot be a choice of several", "give one, or use `for` with a `variant`")
            );
        };
        let counted = reader.params.iter().copied().find(|param| param.name == Param::COUNT);
        while cursor.peek().is_some() {
            let place = cursor.place();
            match (counted, copies(&mut cursor.clone())?) {
                (Some(param), Some(count)) if !reader.has(param.name) => {
                    let value = fields::value(param.name, param.kind, &count.to_string(), place, reader.topology)?;
                    reader.conditions.push(Condition { param, test: Test::OneOf(vec![value]) });
                    reader.places.push(place);
                    cursor.skip();
                }
                _ => reader.read(cursor, &[])?,
            }
        }
        let places = reader.places.clone();
        let arguments = reader.finish(cursor.place())?;
        if let Some((argument, place)) = arguments.iter().zip(&places).find(|(it, _)| !is_one_value(&it.test)) {
            let cure = match argument.param.kind {
                Kind::Links | Kind::Points => "give one value. Several are joined by `+`",
                _ => "give one value",
            };
            return Err(
                place.error(format!("an order needs one value for `{}`, not a test", argument.param.name), cure)
            );
        }
        match point {
            Some(point) => {
                self.note_abnormality(point, name, &arguments, None, start);
                self.vet_links(point, &arguments, &vec![start; arguments.len()])?;
            }
            None => self.note_action(name, &arguments),
        }
        self.require_command(point, name, &pattern::fixed_values(&arguments, &self.setup.topology), start);
        Ok(Action::Command { point, name, arguments })
    }

    /// A point does nothing to another's link, and reports nothing of it. `all` means all of its own.
    pub(super) fn vet_links(&self, point: usize, conditions: &[Condition], places: &[Place]) -> Result<()> {
        let topology = &self.setup.topology;
        let is_own = |link: &usize| topology.links[*link].side_of(point).is_some();
        let is_foreign = |value: &Value| match value {
            Value::Set(links) => links.is_empty() || links.len() < topology.links.len() && !links.iter().all(is_own),
            _ => false,
        };
        let has_foreign = |it: &Condition| match (it.param.kind, &it.test) {
            (Kind::Links, Test::OneOf(values)) => values.iter().any(is_foreign),
            _ => false,
        };
        let Some((_, place)) = conditions.iter().zip(places).find(|(it, _)| has_foreign(it)) else { return Ok(()) };
        let own: Vec<_> = (0..topology.links.len()).filter(is_own).map(|link| &*topology.links[link].name).collect();
        let name = &topology.points[point].name;
        Err(place.error(format!("{name} has no such link"), format!("try one of {}", own.join(", "))))
    }
}

fn is_one_value(test: &Test) -> bool {
    match test {
        Test::OneOf(values) => values.len() == 1,
        Test::Parts(parts) => parts.iter().flat_map(|part| &part.conditions).all(|it| is_one_value(&it.test)),
        other => matches!(other, Test::Recall(_)),
    }
}
