//! A profile: what a piece of equipment is, so that any card can be run against it.
//!
//! ```
//! use ss7lab_script::profile::Profile;
//!
//! let profile = Profile::read("profile 1 \"Lab STP\"\nmtp3.pc=2-100-3\nB.mtp3.pc=17").unwrap();
//! assert_eq!(profile.values(), [("mtp3.pc".into(), "2-100-3".into()), ("B.mtp3.pc".into(), "17".into())]);
//! ```

pub mod text;

use ss7lab_sim::setting::Setting;
use ss7lab_sim::setup::Rate;
use ss7lab_view::Diagnostic;

use crate::compile::{Assignment, all_settings, take_point_prefix};
use crate::error::{Place, Result};
use crate::syntax::{self, Cursor, Statement};

/// The version of the format that this release writes, and the newest that it reads.
pub const VERSION: u64 = 1;
const FIRST_LINE: &str = "profile 1 \"My equipment\"";
const LINE: &str = "mtp3.pc=2-100-3";

/// The settings of one piece of equipment, which lie between the defaults and a card's own.
#[derive(Clone, Default)]
pub struct Profile {
    /// What the equipment is, in the user's words.
    pub name: String,
    /// Each with the point that it names. One that names none is about the equipment.
    pub(crate) assignments: Vec<(Option<String>, Assignment)>,
}

/// Every setting that a profile can give.
pub fn settings() -> Vec<&'static Setting> {
    all_settings()
}

impl Profile {
    /// Checks the first line's version, then every setting's name and value. A setting given twice is an error.
    pub fn read(text: &str) -> std::result::Result<Self, Vec<Diagnostic>> {
        let statements = syntax::parse(text)?;
        let mut profile = Self { name: read_first_line(statements.first()).map_err(|it| vec![it])?, ..Self::default() };
        let known = all_settings();
        let errors: Vec<_> = statements.into_iter().skip(1).filter_map(|it| profile.take(it, &known).err()).collect();
        if errors.is_empty() { Ok(profile) } else { Err(errors) }
    }

    fn take(&mut self, mut statement: Statement, known: &[&'static Setting]) -> Result<()> {
        if !statement.blocks.is_empty() {
            return Err(statement.place().error("a profile has no blocks", format!("write each line like `{LINE}`")));
        }
        let point = take_point_prefix(&mut statement.tokens, |_| false);
        for assignment in Assignment::read_all(&mut Cursor::new(&statement.tokens), known, LINE)? {
            let key =
                |point: &Option<String>, it: &Assignment| (point.as_deref().map(str::to_lowercase), it.setting.name);
            if let Some((_, first)) = self.assignments.iter().find(|it| key(&it.0, &it.1) == key(&point, &assignment)) {
                let cure = format!("remove this one, or the one on line {}", first.place.line);
                return Err(assignment.place.error(format!("`{}` is given twice", first.setting.name), cure));
            }
            self.assignments.push((point.clone(), assignment));
        }
        Ok(())
    }

    /// Each setting, with any point before it, and its value as it was typed.
    pub fn values(&self) -> Vec<(String, String)> {
        let pair = |(point, it): &(Option<String>, Assignment)| {
            (point.iter().map(|point| format!("{point}.")).collect::<String>() + it.setting.name, it.text.clone())
        };
        self.assignments.iter().map(pair).collect()
    }

    pub(crate) fn is_slow(&self) -> bool {
        self.assignments.iter().filter_map(|(_, it)| it.rate()).any(Rate::is_slow)
    }
}

/// Returns the name.
fn read_first_line(statement: Option<&Statement>) -> Result<String> {
    let Some(statement) = statement.filter(|it| it.is("profile") && it.blocks.is_empty()) else {
        let place = statement.map_or(Place::START, Statement::place);
        return Err(place.error("this is not a profile", format!("begin with `{FIRST_LINE}`")));
    };
    let mut cursor = Cursor::after_keyword(&statement.tokens);
    let place = cursor.place();
    match cursor.read("the version of the format", FIRST_LINE, |token| token.text.parse::<u64>().ok())? {
        1..=VERSION => {}
        0 => return Err(place.error("there is no version 0", format!("write it like `{FIRST_LINE}`"))),
        later => {
            let message = format!("this profile is of version {later}, and this release reads up to {VERSION}");
            return Err(place.error(message, "use a later release of the lab"));
        }
    }
    let name = if cursor.peek().is_some() { cursor.text(FIRST_LINE)? } else { String::new() };
    cursor.finish().map(|()| name)
}
