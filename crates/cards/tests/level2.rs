//! Level 2 beyond the printed cards: its options, and its cards on slow and long lines.

use rayon::prelude::*;
use ss7lab_script::run::Run;
use ss7lab_view::{Options, Outcome, Verdict};

fn judge(text: &str, options: &Options) -> Outcome {
    Run::of(&ss7lab_cards::compile(text, options).unwrap()).outcome
}

fn with(settings: &str) -> Options {
    Options { settings: settings.split_whitespace().map(String::from).collect(), ..Options::default() }
}

/// `;` stands for a new line.
#[track_caller]
fn passes_only_with(setting: &str, body: &str) {
    let text = format!("card test\nlevel 2\n{}", body.replace(';', "\n"));
    let verdicts = [setting, ""].map(|settings| judge(&text, &with(settings)).verdict);
    assert_eq!(verdicts, [Verdict::Pass, Verdict::Fail]);
}

#[test]
fn a_status_field_can_have_two_octets() {
    passes_only_with("mtp2.status-octets=2", "A: start; A -> B SIO li=!1");
}

#[test]
fn the_first_sio_can_be_left_out() {
    passes_only_with("mtp2.always-sio=no", "B -> A SIO; wait 1s; A: start; A -> B SIN");
}

#[test]
fn a_busy_point_can_accept_what_it_does_not_yet_acknowledge() {
    passes_only_with(
        "mtp2.accept-when-busy=yes",
        "given in-service; A: congest; B -> A MSU x2; quiet A -> B FISU bsn=!127 for 1s; check A delivered=2;\
         A: decongest; A -> B FISU bib=1 bsn=1 eventually within 1s",
    );
}

#[test]
fn a_stray_sib_can_start_t6() {
    passes_only_with("mtp2.t6-on-any-sib=yes", "given in-service; B -> A SIB once; A -> B SIOS after 3s..6s");
}

#[test]
fn the_cards_pass_and_catch_their_defects_on_slow_and_long_lines() {
    let mut cards = ss7lab_cards::all();
    cards.retain(|card| card.text.contains("\nlevel 2\n"));
    for line in ["line.rate=56", "line.rate=4.8", "line.delay=270ms", "line.delay=270ms mtp2.correction=pcr"] {
        let complain = |card: &ss7lab_cards::Entry| {
            let is_unfit = line.contains("pcr") && card.text.contains("needs mtp2.correction=basic");
            let outcome = judge(card.text, &with(line));
            if outcome.verdict != if is_unfit { Verdict::NotApplicable } else { Verdict::Pass } {
                return Some(format!("{}: {outcome:?}", card.id));
            }
            // The halved threshold is the right one at 4.8 kbit/s.
            let is_defect = |name: &String| !(is_unfit || line.ends_with("4.8") && name == "suerm-threshold-halved");
            let is_missed = |name: &String| {
                let options =
                    Options { defect: Some(name.clone()), ..with(&format!("{line} equipment.readings=none")) };
                judge(card.text, &options).verdict != Verdict::Fail
            };
            let catches = ss7lab_script::heading(card.text).unwrap().catches;
            catches.into_iter().filter(is_defect).find(is_missed).map(|name| format!("{} misses {name}", card.id))
        };
        let complaints: Vec<_> = cards.par_iter().filter_map(complain).collect();
        assert!(complaints.is_empty(), "with {line}:\n{}", complaints.join("\n"));
    }
}
