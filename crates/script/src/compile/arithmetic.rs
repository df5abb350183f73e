//! Sums of numbers, durations and settings, as in `$(1024*line.octet+2*line.delay)`.

use ss7lab_sim::value::{Value, parse_number};
use ss7lab_wire::time::Duration;

use crate::limits;

/// Gives the value of the name at the start of a text, and that name's length.
type Names<'a> = &'a dyn Fn(&str) -> Option<(Value, usize)>;

/// Works out the bracket with which `text` begins. Returns its value and its length, or what is wrong.
pub(super) fn evaluate(text: &str, names: Names<'_>) -> Result<(Value, usize), String> {
    let mut reader = Reader { rest: text, names, depth: 0 };
    let value = reader.operand()?;
    Ok((value, text.len() - reader.rest.len()))
}

struct Reader<'a> {
    rest: &'a str,
    names: Names<'a>,
    depth: usize,
}

impl Reader<'_> {
    fn take(&mut self, signs: &[char]) -> Option<char> {
        let sign = self.rest.chars().next().filter(|sign| signs.contains(sign))?;
        self.rest = &self.rest[1..];
        Some(sign)
    }

    fn chain(&mut self, signs: &[char], part: fn(&mut Self) -> Result<Value, String>) -> Result<Value, String> {
        let mut value = part(self)?;
        while let Some(sign) = self.take(signs) {
            let other = part(self)?;
            value = apply(&value, sign, &other).ok_or_else(|| format!("{value}{sign}{other} has no value"))?;
        }
        Ok(value)
    }

    fn operand(&mut self) -> Result<Value, String> {
        // A loop's value may bring its own `$`.
        self.take(&['$']);
        if self.take(&['(']).is_some() {
            self.depth += 1;
            if self.depth > limits::NESTING {
                return Err(format!("brackets are nested deeper than the limit of {}", limits::NESTING));
            }
            let value = self.chain(&['+', '-'], |it| it.chain(&['*', '/', '%'], Self::operand))?;
            self.depth -= 1;
            return self.take(&[')']).map(|_| value).ok_or("a `)` is missing".into());
        }
        let word = self.rest.split(|c: char| !c.is_alphanumeric() && c != '.').next().unwrap_or_default();
        let literal = parse_number(word).map(Value::Number).or(Duration::parse(word).map(Value::Duration));
        let (value, length) = (self.names)(self.rest).or(literal.map(|it| (it, word.len()))).ok_or(match word {
            "" => "a value is missing".into(),
            _ => format!("`{word}` is no number, duration or setting"),
        })?;
        self.rest = &self.rest[length..];
        Ok(value)
    }
}

/// Nothing goes below zero, and a quotient is rounded down.
fn apply(left: &Value, sign: char, right: &Value) -> Option<Value> {
    use Value::{Duration as Time, Number};
    Some(match (left, sign, right) {
        (&Number(left), '+', &Number(right)) => Number(left.checked_add(right)?),
        (&Number(left), '-', &Number(right)) => Number(left.saturating_sub(right)),
        (&Number(left), '*', &Number(right)) => Number(left.checked_mul(right)?),
        (&Number(left), '/', &Number(right)) => Number(left.checked_div(right)?),
        (&Number(left), '%', &Number(right)) => Number(left.checked_rem(right)?),
        (&Time(left), '+', &Time(right)) => Time(left + right),
        (&Time(left), '-', &Time(right)) => Time(left - right),
        (&Time(time), '*', &Number(times)) | (&Number(times), '*', &Time(time)) => Time(time * times),
        (&Time(time), '/', &Number(parts @ 1..)) => Time(time / parts),
        (&Time(time), '/', &Time(period)) if period > Duration::ZERO => Number(time.periods(period)),
        _ => return None,
    })
}
