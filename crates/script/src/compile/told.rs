//! What a card may ask of the settings: `$mtp2.n1`, `$(mtp2.n1+1)`, `if` and `needs`.

use ss7lab_sim::level::{Level, Param};
use ss7lab_sim::setting::Setting;
use ss7lab_sim::setup::Setup;
use ss7lab_sim::site;
use ss7lab_sim::value::{Fields, Value};
use ss7lab_stack::site::Offered;

use super::arithmetic;
use super::fields::FieldReader;
use crate::error::{Place, Result};
use crate::pattern::{self, Captures, Scope, Test};
use crate::syntax::{Cursor, Token, TokenKind};

/// The values that follow from the settings and the network.
const DERIVED: [&str; 4] = ["line.octet", "unused.pc", "unused.slc", "other.ni"];

#[derive(Clone, Copy)]
pub(super) struct Told<'a> {
    pub level: &'static dyn Level,
    pub setup: &'a Setup,
}

/// How a point's settings stand against the tests of an `if` or a `needs`.
pub(super) struct Answer {
    pub point: usize,
    pub misses: Vec<ss7lab_view::Difference>,
}

impl Told<'_> {
    /// Writes its value in place of each `$layer.name` and `$(...)`. In a text only the second form counts.
    pub(super) fn substitute(&self, tokens: &[Token]) -> Result<Vec<Token>> {
        let mut tokens = tokens.to_vec();
        for token in tokens.iter_mut().filter(|token| token.text.contains('$')) {
            let (mut done, mut rest) = (String::new(), token.text.as_str());
            while let Some((before, after)) = rest.split_once('$') {
                let found = match (self.reference(after, token.place), token.kind) {
                    (found, TokenKind::Word) => found?,
                    (found, _) => found.ok().flatten().filter(|_| after.starts_with('(')),
                };
                let (value, length) = found.unwrap_or(("$".into(), 0));
                done.extend([before, &value]);
                rest = &after[length..];
            }
            token.text = done + rest;
        }
        Ok(tokens)
    }

    /// What stands after a `$`, and its length. A captured value is none of ours.
    fn reference(&self, text: &str, place: Place) -> Result<Option<(String, usize)>> {
        if text.starts_with('(') {
            let (value, length) = arithmetic::evaluate(text, &|text| self.name(text)).map_err(|why| {
                place.error(format!("cannot work out `${text}`: {why}"), "write it like `$(mtp2.n1+1)`, with no spaces")
            })?;
            return Ok(Some((value.to_string(), length)));
        }
        if let Some((value, length)) = self.name(text) {
            return Ok(Some((value.to_string(), length)));
        }
        let word = text.split("..").next().unwrap_or_default();
        let names = || self.level.vocabulary().settings.iter().map(|it| it.name).chain(DERIVED);
        let is_in_layer =
            |name: &str| name.split_once('.').is_some_and(|(layer, _)| word.starts_with(&format!("{layer}.")));
        if names().any(is_in_layer) { Err(place.unknown("setting", word, names())) } else { Ok(None) }
    }

    /// The value that the longest name at the start of `text` has, and that name's length.
    fn name(&self, text: &str) -> Option<(Value, usize)> {
        // The rest of a long sum is not searched for the dot.
        let longest = self.setup.topology.point_names().map(str::len).max().unwrap_or(0);
        let named = text.bytes().take(longest + 1).position(|octet| octet == b'.').and_then(|dot| {
            let (point, rest) = (&text[..dot], &text[dot + 1..]);
            self.name_at(self.setup.topology.point(point)?, rest).map(|(it, length)| (it, point.len() + 1 + length))
        });
        self.name_at(0, text).or(named)
    }

    fn name_at(&self, point: usize, text: &str) -> Option<(Value, usize)> {
        let (topology, config) = (&self.setup.topology, &self.setup.players[point].told);
        if let Some(name) = DERIVED.into_iter().find(|name| opens(text, name)) {
            let value = match name {
                "line.octet" => Value::Duration(self.setup.rate.bit() * 8),
                "unused.pc" => Value::Number(site::unused_code(topology).0.into()),
                "unused.slc" => Value::Number(site::unused_link_code(topology, point)?.into()),
                _ => Value::Number(config.mtp3.network_indicator ^ 2),
            };
            return Some((value, name.len()));
        }
        let settings = self.level.vocabulary().settings.iter();
        let setting = settings.filter(|it| opens(text, it.name)).max_by_key(|it| it.name.len())?;
        let rest = &text[setting.name.len()..];
        let Some(part) = [".min", ".max", ".range"].into_iter().find(|part| opens(rest, part)) else {
            return Some((self.value(setting, point), setting.name.len()));
        };
        let [least, most] = setting.legal_ends(config, self.setup.rate)?;
        let value = match part {
            ".min" => least,
            ".max" => most,
            _ => Value::Text(format!("{least}..{most}").into()),
        };
        Some((value, setting.name.len() + part.len()))
    }

    fn value(&self, setting: &Setting, point: usize) -> Value {
        match setting.name {
            site::CODE => Value::Number(self.setup.topology.points[point].code.0.into()),
            _ => (setting.get)(&self.setup.players[point].told),
        }
    }

    /// Reads a point, unless it is the first, and then one or more tests of its settings.
    pub(super) fn test(&self, cursor: &mut Cursor<'_>, example: &str) -> Result<Answer> {
        let (topology, settings) = (&self.setup.topology, &self.level.vocabulary().settings);
        if !cursor.rest().iter().any(|token| token.is("=")) {
            return Err(cursor.expected("a setting, `=`, and a value or a range", example));
        }
        let point = if cursor.at_assignment() { 0 } else { cursor.point(topology, example)? };
        let params = settings.iter().map(|it| Param::new(it.name, it.kind, it.help)).collect();
        let mut captured = Default::default();
        let mut reader = FieldReader::new(params, "setting".into(), topology, &mut captured);
        while cursor.at_assignment() {
            reader.read(cursor, &[])?;
        }
        if reader.conditions.is_empty() {
            return Err(cursor.expected("a setting to test", example));
        }
        // To ask for some commands is to ask for at least those.
        reader.conditions.retain(|it| {
            let offered = site::offered(&self.setup.players[point].told, it.param.name);
            let (Some(offered), Test::OneOf(lists)) = (offered, &it.test) else { return true };
            let is_had = |list: &Value| match Offered::parse(&list.to_string()) {
                Offered::Only(names) => !names.is_empty() && names.iter().all(|it| offered.has(it)),
                _ => false,
            };
            !lists.iter().any(is_had)
        });
        let values = Fields(settings.iter().map(|it| (it.name, self.value(it, point))).collect());
        let scope = Scope { captures: &Captures::new(), topology, copy: 0 };
        Ok(Answer { point, misses: pattern::differences(&reader.conditions, &values, scope) })
    }
}

/// Whether `text` begins with this whole name.
fn opens(text: &str, name: &str) -> bool {
    text.split_at_checked(name.len())
        .is_some_and(|(start, rest)| start.eq_ignore_ascii_case(name) && !rest.starts_with(char::is_alphanumeric))
}
