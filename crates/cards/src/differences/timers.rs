//! Every timer at each end of its legal range.

use ss7lab_sim::difference::LegalDifference;
use ss7lab_sim::value::Kind;

use super::{alone, declared, unseen};

/// Some printed cards hold back an acknowledgement for longer than the shortest T7, and must be told of it.
const DECLARED: [&str; 1] = ["mtp2.t7"];

/// It is called once, for a catalogue that lasts as long as the program.
pub(super) fn differences() -> Vec<LegalDifference> {
    let mut timers = ss7lab_script::profile::settings();
    timers.retain(|setting| matches!(setting.kind, Kind::Duration) && setting.legal.contains(".."));
    let (mut together, mut each) = (Vec::new(), Vec::new());
    for (word, end) in [("shortest", "min"), ("longest", "max")] {
        let all = timers.iter().filter(|timer| !DECLARED.contains(&timer.name));
        let all = Vec::from_iter(all.map(|timer| format!("{}={end}", timer.name))).join(" ");
        let description = format!("Has every timer at its {word}, but for {}.", DECLARED.join(" and "));
        together.push(alone(unseen(format!("{word}-timers").leak(), description.leak(), all.leak())));
    }
    for timer in timers {
        let (least, most) = timer.legal.split_once("..").unwrap_or_default();
        for (word, end, value) in [("shortest", "min", least), ("longest", "max", most)] {
            let kind = if DECLARED.contains(&timer.name) { declared } else { unseen };
            each.push(kind(
                format!("{}-{word}", timer.name.replace('.', "-")).leak(),
                format!("Has {} at the {word} that is legal, which is {value} by default.", timer.name).leak(),
                format!("{}={end}", timer.name).leak(),
            ));
        }
    }
    [together, each].concat()
}
