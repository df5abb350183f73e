//! The `check` line.

use ss7lab_sim::bench::Subject;

use super::blocks::Compiler;
use super::fields::FieldReader;
use crate::card::Action;
use crate::error::Result;
use crate::syntax::Cursor;

impl Compiler<'_> {
    fn subject(&self, cursor: &mut Cursor<'_>, example: &str) -> Result<Subject> {
        let topology = &self.setup.topology;
        if cursor.at_assignment() {
            return Ok(Subject::Network);
        }
        let point = cursor.point(topology, example)?;
        if cursor.take("->") {
            let (place, to) = (cursor.place(), cursor.point(topology, example)?);
            let to_itself = || place.error("a point has no way to itself", "name another point");
            return (to != point).then_some(Subject::Pair(point, to)).ok_or_else(to_itself);
        }
        let Some(token) = cursor.peek().filter(|it| it.text.starts_with(char::is_numeric) && !cursor.at_assignment())
        else {
            return Ok(Subject::Point(point));
        };
        let own = || topology.links.iter().enumerate().filter(|(_, link)| link.side_of(point).is_some());
        let unknown = || {
            token.place.unknown(
                &format!("link of {}", topology.points[point].name),
                &token.text,
                own().map(|(_, it)| it.name.as_str()),
            )
        };
        cursor.skip();
        own().find(|(_, link)| link.name == token.text).map(|(link, _)| Subject::Link(point, link)).ok_or_else(unknown)
    }

    pub(super) fn check(&mut self, cursor: &mut Cursor<'_>, is_unseen: &mut bool) -> Result<Action> {
        const CHECK: &str = "check A state=in-service";
        let (place, subject) = (cursor.place(), self.subject(cursor, CHECK)?);
        let readings = self.level.vocabulary().readings.iter().filter(|(about, _)| *about == subject.about());
        let params: Vec<_> = readings.map(|(_, param)| *param).collect();
        if params.is_empty() {
            return Err(place.error("this level has nothing to check of that", format!("write it like `{CHECK}`")));
        }
        let noun = match subject {
            Subject::Network => "reading of the network",
            Subject::Point(_) => "reading of a point",
            Subject::Link(..) => "reading of a link",
            Subject::Pair(..) => "reading of a destination",
        };
        let mut reader = self.reader(params, noun.into());
        let mut name = None;
        while cursor.peek().is_some() {
            if cursor.take("as") {
                name = Some(cursor.value("a name for the reading", CHECK)?.text.clone());
            } else {
                reader.read(cursor, &["as"])?;
            }
        }
        if reader.conditions.is_empty() {
            return Err(cursor.expected("something to check", CHECK));
        }
        let FieldReader { mut conditions, places, .. } = reader;
        self.vet_readings(subject, &conditions, &places)?;
        let first = conditions[0].param.name;
        *is_unseen = self.drop_unreadable(subject, &mut conditions, place);
        let name = name.filter(|_| conditions.first().is_some_and(|it| it.param.name == first));
        Ok(Action::Check { subject, conditions, name })
    }
}
