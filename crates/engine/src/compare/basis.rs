//! Finds the good run, and says how what it was given differs.

use ss7lab_script::card::Card;
use ss7lab_script::run::Run;
use ss7lab_view::{Failing, Options, Verdict};

/// How many changed lines are quoted from each text.
const QUOTED: usize = 3;

/// The good run that a failed one is laid beside.
pub(super) struct Basis {
    pub card: Card,
    pub run: Run,
    pub sentence: String,
    pub changes: Vec<String>,
}

/// The nearest thing to the failed run that passes.
pub(super) fn find(failing: &Failing, failed: &Card) -> Result<Basis, String> {
    let Failing { text, options, earlier } = failing;
    let cast = Options { roles: options.roles.clone(), seed: options.seed, ..Options::default() };
    let own = [
        ("the same card with no defect and none of your settings", text, cast),
        ("the same card with none of your choices", text, Options::default()),
    ];
    let earlier = earlier.iter().map(|it| (it.name.as_str(), &it.text, it.options.clone()));
    let mut tried = vec![(text, options.clone())];
    for (name, good_text, good_options) in own.into_iter().chain(earlier) {
        if tried.contains(&(good_text, good_options.clone())) {
            continue;
        }
        if let Ok(card) = ss7lab_cards::compile(good_text, &good_options) {
            let run = Run::of(&card);
            if run.outcome.verdict == Verdict::Pass {
                let changes = [choices(options, &good_options, failed), lines(text, good_text)].concat();
                return Ok(Basis { card, run, sentence: format!("The good run is {name}."), changes });
            }
        }
        tried.push((good_text, good_options));
    }
    Err("There is no good run to compare with: this text does not pass even with none of your choices, \
         and no earlier text of it is known to have passed."
        .into())
}

fn choices(failed: &Options, good: &Options, card: &Card) -> Vec<String> {
    let players = card.variants.iter().flat_map(|variant| &variant.setup.players);
    let defect = players.filter_map(|player| player.defect).next().filter(|_| failed.defect != good.defect);
    let mut changes = Vec::from_iter(defect.map(|it| format!("The defect {}: {}", it.name, it.description)));
    let lists = |options: &Options| -> [Vec<String>; 3] {
        let differences = options.differences().map(Into::into).collect();
        [options.single_settings().cloned().collect(), options.roles.clone(), differences]
    };
    for ((what, own), other) in ["setting", "role", "legal difference"].iter().zip(lists(failed)).zip(lists(good)) {
        changes.extend(own.iter().filter(|it| !other.contains(it)).map(|it| format!("The {what} {it}.")));
        changes.extend(other.iter().filter(|it| !own.contains(it)).map(|it| format!("No {what} {it}.")));
    }
    changes.extend((failed.profile() != good.profile()).then(|| "Another profile.".into()));
    changes.extend((failed.seed != good.seed).then(|| format!("The seed {}.", failed.seed)));
    changes
}

fn lines(failed: &str, good: &str) -> Vec<String> {
    let added = only_in(failed, good).map(|(number, line)| format!("Line {number} is new: {line}"));
    let gone = only_in(good, failed).map(|(_, line)| format!("This line is gone: {line}"));
    let changes = Vec::from_iter(added.take(QUOTED).chain(gone.take(QUOTED)));
    if changes.is_empty() && failed != good { vec!["The same lines in another order.".into()] } else { changes }
}

/// The lines of `text` that `other` lacks, or has fewer of, with their numbers.
fn only_in<'a>(text: &'a str, other: &'a str) -> impl Iterator<Item = (usize, &'a str)> {
    let mut spare = std::collections::BTreeMap::<&str, usize>::new();
    other.lines().for_each(|line| *spare.entry(line.trim()).or_default() += 1);
    (1..).zip(text.lines().map(str::trim)).filter(move |(_, line)| match spare.get_mut(line) {
        Some(count @ 1..) => {
            *count -= 1;
            false
        }
        _ => !line.is_empty() && !line.starts_with('#'),
    })
}
