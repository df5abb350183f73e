//! What the library's cards tend to do next, which is the best guess at what a user will.

use std::collections::BTreeMap;

use ss7lab_sim::level::Level;

/// So many deeds are the opening of a card.
const OPENING: usize = 6;
const SOUND: usize = 20;

/// A line that sends a message or gives an order.
pub(super) struct Deed<'a> {
    pub point: &'a str,
    /// Empty for an order.
    pub to: &'a str,
    /// As `SIO`, `start` or `BEGIN + invoke`.
    pub label: String,
    /// The words after its name.
    pub rest: Vec<&'a str>,
}

impl<'a> Deed<'a> {
    /// Reads by words alone, without compiling. `None` for a line that is neither a message nor an order of `level`.
    pub(super) fn read(level: &dyn Level, line: &'a str) -> Option<Self> {
        let (words, vocabulary) = (Vec::from_iter(line.split('#').next()?.split_whitespace()), level.vocabulary());
        let (point, to, terms, from) = match words[..] {
            [point, "->", to, ..] => (point, to, &vocabulary.messages, 3),
            [point, ..] => (point.strip_suffix(':')?, "", &vocabulary.commands, 1),
            [] => return None,
        };
        let name_at =
            |at: usize| terms.iter().find(|it| words.get(at).and_then(|it| it.split('|').next()) == Some(it.name));
        let (at, term) = (from..from + 2).find_map(|at| Some((at, name_at(at)?)))?;
        let rest = words[at + 1..].to_vec();
        let part = rest
            .windows(2)
            .find(|pair| pair[0] == "+" && !pair[1].contains('$'))
            .map_or(String::new(), |pair| format!(" + {}", pair[1]));
        Some(Self { point, to, label: format!("{}{part}", term.name), rest })
    }
}

/// The deeds of each card of this level, with how much they count for. Most cards test what should not happen, but a
/// compatibility test has two sound points.
pub(super) fn library(level: &dyn Level) -> Vec<(usize, Vec<Deed<'static>>)> {
    let heading = format!("level {}", level.name());
    let texts = ss7lab_cards::all().into_iter().map(|card| card.text);
    let read = |text: &'static str| {
        let is_sound = text.lines().any(|line| line.starts_with("type ") && line.contains("CPT"));
        (if is_sound { SOUND } else { 1 }, text.lines().filter_map(|line| Deed::read(level, line)).collect())
    };
    texts.filter(|text| text.lines().any(|it| it == heading)).map(read).collect()
}

/// The labels that `point` may use after the deeds `so_far`, the likeliest first.
pub(super) fn ranked(level: &dyn Level, so_far: &[Deed<'_>], point: &str, is_order: bool) -> Vec<String> {
    let (mut counts, ours) = (BTreeMap::<String, [usize; 2]>::new(), cues(so_far, point));
    for (weight, deeds) in library(level) {
        for (at, deed) in deeds.iter().enumerate().filter(|(_, it)| it.to.is_empty() == is_order) {
            let alike = cues(&deeds[..at], deed.point).into_iter().zip(ours).filter(|(one, other)| one == other);
            let [in_this_place, in_all] = counts.entry(deed.label.clone()).or_default();
            (*in_this_place, *in_all) = (
                *in_this_place + weight * (alike.count() + usize::from(so_far.is_empty() && at < OPENING)),
                *in_all + weight,
            );
        }
    }
    let mut labels = Vec::from_iter(counts);
    labels.sort_by_key(|(_, counts)| std::cmp::Reverse(*counts));
    labels.into_iter().map(|(label, _)| label).collect()
}

/// The last deed and the last message, each with whether it was this point's.
fn cues<'a>(deeds: &'a [Deed<'_>], point: &str) -> [Option<(&'a str, bool)>; 2] {
    let last = [deeds.last(), deeds.iter().rfind(|deed| !deed.to.is_empty())];
    last.map(|deed| deed.map(|deed| (deed.label.as_str(), deed.point == point)))
}
