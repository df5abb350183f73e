//! The questions for each kind of line.

use ss7lab_sim::level::{About, Param};
use ss7lab_view::Completion;

use super::form::{Form, REST, choices, quoted, token};
use crate::compile::FAULTS;

type Ask = fn(&mut Form<'_>) -> String;

const SUBJECTS: [(About, &str); 4] = [
    (About::Point, "a point"),
    (About::Link, "a link"),
    (About::Pair, "a destination"),
    (About::Network, "the network"),
];

pub(super) fn line(form: &mut Form<'_>) -> String {
    let words = form.vocabulary;
    let kinds: [(&str, &str, usize, Ask); 12] = [
        ("Message", "A script sends it, and a stack is expected to.", words.messages.len(), message),
        ("Command", "An order to a point, from above.", words.commands.len(), command),
        ("Report", "What a point must tell its user.", words.reports.len(), report),
        ("Check", "Test a state or a counter.", words.readings.len(), check),
        ("Wait", "Let time pass.", 1, |form| format!("wait {}", duration(form))),
        ("Quiet", "Nothing new may arrive for a time.", 1, |form| {
            format!("quiet {} for {}", form.route(), duration(form))
        }),
        ("Line fault", "Spoil one direction of a line, or mend it.", 1, fault),
        ("Bench action", "An order to the bench as a whole.", words.actions.len(), |form| {
            form.term("Action", &form.vocabulary.actions)
        }),
        ("Note", "A sentence for the walkthrough.", 1, |form| {
            format!("note {}", quoted(form.required("note", "Text", "", "")))
        }),
        ("Starting state", "Where the card begins.", words.givens.len(), |form| {
            format!("given {}", form.term("State", &form.vocabulary.givens))
        }),
        ("Setting", "A timer or an option of one point.", words.settings.len(), setting),
        ("Network", "The points and links that the card runs on.", words.declarations.len(), |form| {
            form.term("Statement", &form.vocabulary.declarations)
        }),
    ];
    let offered = kinds.iter().filter(|(_, _, terms, _)| *terms > 0);
    let offered = offered.map(|&(name, help, ..)| Completion { text: name.into(), help: help.into() });
    let chosen = form.menu("kind", "Step", offered.collect());
    kinds.iter().find(|(name, ..)| *name == chosen).map(|(.., ask)| ask(form)).unwrap_or_default()
}

fn duration(form: &mut Form<'_>) -> String {
    token(form.blank("for", "For", "100ms", "How long, as 500ms, 1.5s or 2min.").unwrap_or("100ms"))
}

fn message(form: &mut Form<'_>) -> String {
    format!("{} {}{}", form.route(), form.term("Message", &form.vocabulary.messages), timing(form))
}

fn report(form: &mut Form<'_>) -> String {
    format!("{} reports {}{}", form.point("Point"), form.term("Report", &form.vocabulary.reports), timing(form))
}

fn command(form: &mut Form<'_>) -> String {
    format!("{}: {}{}", form.point("Point"), form.term("Command", &form.vocabulary.commands), rest(form))
}

fn rest(form: &Form<'_>) -> String {
    Some(form.answer(REST)).filter(|it| !it.is_empty()).map_or(String::new(), |rest| format!(" {rest}"))
}

fn timing(form: &mut Form<'_>) -> String {
    let copies = form.blank("copies", "Copies", "number", "Exactly this many.").map(|count| match count {
        "1" => " once".into(),
        _ => format!(" {}", token(&format!("x{count}"))),
    });
    form.fold();
    let time = form.blank("time", "Time", "1s or 1s..2s", "A deadline, or a window, from the end of the step before.");
    form.fold();
    let time = time.map(token).map(|time| format!(" {} {time}", if time.contains("..") { "after" } else { "within" }));
    let name = form.blank("as", "Measure as", "name", "Report the time under this name.");
    form.fold();
    [copies, time, Some(rest(form)), name.map(|name| format!(" as {}", token(name)))].into_iter().flatten().collect()
}

fn check(form: &mut Form<'_>) -> String {
    let readings = &form.vocabulary.readings;
    let of = |about| Vec::<Param>::from_iter(readings.iter().filter(|it| it.0 == about).map(|it| it.1));
    let subjects: Vec<_> = SUBJECTS.into_iter().filter(|(about, _)| !of(*about).is_empty()).collect();
    let chosen = (subjects.len() > 1).then(|| form.menu("about", "Of", choices(subjects.iter().map(|it| it.1))));
    let about =
        subjects.iter().find(|it| chosen.as_ref().is_none_or(|name| name == it.1)).map_or(About::Point, |it| it.0);
    let point = if about == About::Network { String::new() } else { form.point("Point") };
    let subject = match about {
        About::Network => String::new(),
        About::Point => format!(" {point}"),
        About::Link => format!(" {point} {}", form.menu("link", "Link", choices(form.links_of(&point)))),
        About::Pair => format!(" {point} -> {}", form.other_point(&point)),
    };
    let fields = form.fields(&of(about));
    if fields.is_empty() {
        form.want("Fill in at least one value to check.".into());
    }
    format!("check{subject}{fields}")
}

fn fault(form: &mut Form<'_>) -> String {
    let route = form.route();
    let faults = FAULTS.map(|(name, help)| Completion { text: name.into(), help: help.into() });
    let name = form.menu("term", "Fault", faults.into());
    let mut amount = |label, usual| token(form.blank(&name, label, usual, "").unwrap_or(usual));
    let amount = match name.as_str() {
        "corrupt" => format!(" 1 in {}", amount("One unit in", "256")),
        "ber" => format!(" {}", amount("Ratio", "1e-5")),
        "delay" => format!(" {}", amount("Delay", "270ms")),
        _ => String::new(),
    };
    format!("line {route}: {name}{amount}")
}

fn setting(form: &mut Form<'_>) -> String {
    let (point, settings) = (form.point("Point"), &form.vocabulary.settings);
    let offered = settings.iter().map(|it| Completion { text: it.name.into(), help: it.help.into() });
    let name = form.menu("term", "Setting", offered.collect());
    let chosen =
        settings.iter().filter(|it| it.name == name).map(|it| Param::new(it.name, it.kind, it.help).required());
    format!("set {point}{}", form.fields(&chosen.collect::<Vec<_>>()))
}
