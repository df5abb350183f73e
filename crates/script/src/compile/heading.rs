//! The statements that say what a card is.

use ss7lab_sim::level::Level;
use ss7lab_sim::{LEVELS, NoSuchLevel, level_named};
use ss7lab_view::Diagnostic;

use crate::error::{Place, Result};
use crate::syntax::{Cursor, Statement};

const KEYWORDS: [&str; 7] = ["card", "level", "purpose", "reference", "type", "departure", "catches"];
const CARD: &str = "card mine/1 \"My first card\"";

/// What a card says of itself, for lists and reports. None of it bears on a run.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Heading {
    pub id: String,
    pub title: String,
    pub level: &'static str,
    pub purpose: String,
    pub reference: String,
    /// `VAT`, `CPT` or both.
    pub types: Vec<&'static str>,
    pub departures: Vec<String>,
    /// The names of defects.
    pub catches: Vec<String>,
}

pub(crate) fn is_heading(statement: &Statement) -> bool {
    statement.blocks.is_empty() && KEYWORDS.iter().any(|keyword| statement.is(keyword))
}

pub(super) fn read(statements: &[Statement]) -> std::result::Result<(Heading, &'static dyn Level), Vec<Diagnostic>> {
    let mut heading = Heading::default();
    let mut errors: Vec<_> =
        statements.iter().filter(|it| is_heading(it)).filter_map(|it| heading.take(it).err()).collect();
    for (keyword, example) in [("card", CARD), ("level", "level 2")] {
        if !statements.iter().any(|statement| is_heading(statement) && statement.is(keyword)) {
            let misspelt = statements.iter().find(|it| strsim::osa_distance(&it.tokens[0].text, keyword) == 1);
            let place = misspelt.map_or(Place::START, Statement::place);
            errors.push(place.error(format!("the card has no `{keyword}` line"), format!("begin with `{example}`")));
        }
    }
    match level_named(heading.level) {
        Ok(level) if errors.is_empty() => Ok((heading, level)),
        _ => Err(errors),
    }
}

fn take_level(cursor: &mut Cursor<'_>) -> Result<&'static dyn Level> {
    const MIXED: &str = "join different user parts with no spaces, as in `level tup+tcap`";
    let token = cursor.value("a level", "level 2")?;
    let is_spaced = token.text.ends_with('+') || cursor.peek().is_some_and(|next| next.text.starts_with('+'));
    if is_spaced {
        return Err(token.place.error("the level's name ends too soon", MIXED));
    }
    level_named(&token.text).map_err(|error| match error {
        NoSuchLevel::Unknown(name) => {
            let is_named = |known: &str| token.text.split('+').any(|it| it.eq_ignore_ascii_case(known));
            token.place.unknown("level", &name, LEVELS.iter().map(|level| level.name()).filter(|it| !is_named(it)))
        }
        other => token.place.error(other.to_string(), MIXED),
    })
}

impl Heading {
    fn take(&mut self, statement: &Statement) -> Result<()> {
        let mut cursor = Cursor::after_keyword(&statement.tokens);
        match statement.tokens[0].text.to_ascii_lowercase().as_str() {
            "card" if !self.id.is_empty() => {
                return Err(statement.place().error("a second `card` line", "keep each card in a file of its own"));
            }
            "card" => {
                self.id = cursor.value("the card's id", CARD)?.text.clone();
                self.title = if cursor.peek().is_some() { cursor.text(CARD)? } else { self.id.clone() };
            }
            "level" => self.level = take_level(&mut cursor)?.name(),
            "purpose" => self.purpose = cursor.text("purpose \"A gives up after T2.\"")?,
            "reference" => self.reference = cursor.text("reference \"Q.703 §7\"")?,
            "departure" => self.departures.push(cursor.text("departure \"The print has FIN for FIB.\"")?),
            "type" => {
                while self.types.is_empty() || cursor.peek().is_some() {
                    self.types.push(cursor.choose("type of test", "type VAT, CPT", ["VAT", "CPT"], |name| name)?);
                    cursor.take(",");
                }
            }
            _ => loop {
                self.catches.push(cursor.value("a defect's name", "catches t7-never-started")?.text.to_lowercase());
                if !cursor.take(",") {
                    break;
                }
            },
        }
        cursor.finish()
    }
}
