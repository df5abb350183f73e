//! One `name=value` of a setting, from a card, a profile, an option, a defect or a legal difference.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use ss7lab_sim::LEVELS;
use ss7lab_sim::setting::Setting;
use ss7lab_sim::setup::{Rate, Setup};
use ss7lab_sim::site;
use ss7lab_sim::topology::Topology;
use ss7lab_sim::value::{Kind, Value};
use ss7lab_wire::time::Duration;

use super::fields;
use crate::error::{Place, Result};
use crate::syntax::{Cursor, Token, TokenKind};

pub(super) const SET: &str = "set A mtp2.t7=1s";
/// The words for the two ends of a legal range.
const ENDS: [&str; 2] = ["min", "max"];
/// Of a line's delay and of a point's reaction. Every unit under way takes memory.
pub(super) const LONGEST_DELAY: Duration = Duration::from_secs(60);

#[derive(Clone)]
pub(crate) struct Assignment {
    pub setting: &'static Setting,
    value: Given,
    /// The value as it was typed.
    pub text: String,
    pub place: Place,
}

#[derive(Clone)]
enum Given {
    Plain(Value),
    /// As [`ENDS`]. What it is depends on the rate and the edition.
    End(usize),
    /// The code of the point that the text names, which a profile may yet change.
    Point,
}

/// One command line, or one profile, serves cards of every level.
pub(crate) fn all_settings() -> Vec<&'static Setting> {
    static ALL: LazyLock<Vec<&Setting>> = LazyLock::new(|| {
        let (all, mut names) = (LEVELS.iter().flat_map(|level| &level.vocabulary().settings), BTreeSet::new());
        all.copied().filter(|setting| names.insert(setting.name)).collect()
    });
    ALL.clone()
}

/// Takes the `A.` from `A.mtp2.t2`.
pub(crate) fn take_point_prefix(tokens: &mut [Token], is_point: impl Fn(&str) -> bool) -> Option<String> {
    let name = tokens.first_mut().filter(|name| name.kind == TokenKind::Word)?;
    let (prefix, rest) = name.text.split_once('.').filter(|(prefix, rest)| is_point(prefix) || rest.contains('.'))?;
    let prefix = prefix.to_owned();
    name.text = rest.to_owned();
    Some(prefix)
}

impl Assignment {
    /// Reads one or more, to the end of the line.
    pub(crate) fn read_all(cursor: &mut Cursor<'_>, known: &[&'static Setting], example: &str) -> Result<Vec<Self>> {
        let mut all = vec![Self::read(cursor, known, example)?];
        while cursor.peek().is_some() {
            all.push(Self::read(cursor, known, example)?);
        }
        Ok(all)
    }

    fn read(cursor: &mut Cursor<'_>, known: &[&'static Setting], example: &str) -> Result<Self> {
        let setting = *cursor.choose("setting", example, known, |setting| setting.name)?;
        cursor.expect("=", example)?;
        let token @ Token { text, place, .. } = cursor.value("a value", example)?;
        let has_range = matches!(setting.kind, Kind::Duration | Kind::Number { .. }) && !setting.legal.is_empty();
        let names_a_point =
            matches!(setting.kind, Kind::PointCodeOrNone) && text.starts_with(char::is_alphabetic) && !token.is("none");
        let value = match ENDS.iter().position(|end| token.is(end)).filter(|_| has_range) {
            Some(end) => Given::End(end),
            None if names_a_point => Given::Point,
            None => Given::Plain(fields::value(setting.name, setting.kind, text, *place, &Topology::default())?),
        };
        ss7lab_sim::check_offered(setting.name, text).map_err(|unknown| {
            let message = format!("`{text}` is not a value that `{}` can have", setting.name);
            place.error(message, format!("give all, none, or names joined by `+`: {unknown}"))
        })?;
        let is_of_site = site::SETTINGS.iter().any(|it| it.name == setting.name);
        if is_of_site && matches!(value, Given::Plain(Value::Duration(time)) if time > LONGEST_DELAY) {
            return Err(place.error(format!("`{text}` is too long for `{}`", setting.name), "give up to 60s"));
        }
        Ok(Self { setting, value, text: text.clone(), place: *place })
    }

    /// The rate that it gives the lines, if that is what it sets.
    pub(crate) fn rate(&self) -> Option<Rate> {
        let Given::Plain(value) = &self.value else { return None };
        Rate::parse(value.word().filter(|_| self.setting.name == site::RATE)?)
    }

    /// Whether its value is the name of a point that this network does not have.
    pub(crate) fn names_a_stranger(&self, topology: &Topology) -> bool {
        matches!(self.value, Given::Point) && topology.point(&self.text).is_none()
    }

    /// Its value for one point of a setup.
    pub(crate) fn value(&self, setup: &Setup, point: usize) -> Value {
        let config = &setup.players[point].config;
        match self.value {
            Given::Plain(ref value) => value.clone(),
            Given::Point => self.setting.kind.parse(&self.text, &setup.topology).unwrap_or(Value::Word("none")),
            Given::End(end) => match self.setting.legal_ends(config, setup.rate) {
                Some(ends) => ends[end].clone(),
                None => (self.setting.get)(config),
            },
        }
    }
}
