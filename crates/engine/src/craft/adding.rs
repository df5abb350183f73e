//! Adding a picked message or order so that it really happens.

use ss7lab_script::build::answers_of;
use ss7lab_script::card::Card;
use ss7lab_sim::setup::Role;
use ss7lab_view::PLACE;
use ss7lab_view::craft::Crafted;
use ss7lab_wire::time::Duration;

use super::habits::{self, Deed};
use super::{Work, answers};

/// A stack that sends a message this soon was going to anyway.
const AT_ONCE: Duration = Duration::from_secs(1);
const MOST_EXAMPLES: usize = 12;

/// Inserts `line`, and changes roles if it cannot happen otherwise. A line that lacks fields comes back as a form.
pub(super) fn add(work: &Work, after: Option<u32>, line: &str) -> Result<Crafted, String> {
    let card = work.card()?;
    let deed = Deed::read(card.level, line).ok_or("That is neither a message nor an order.")?;
    let compiles = |line: &String| work.edited(|lines| lines.insert(after, line)).0.card().is_ok();
    let Some(line) = std::iter::once(line.to_owned()).chain(examples(&card, line, &deed)).find(compiles) else {
        let (with, number) = work.edited(|lines| lines.insert(after, line));
        let place = after.map(|after| (PLACE.into(), after.to_string()));
        let form = answers_of(&with.text, number).map(|answers| answers.into_iter().chain(place).collect());
        let remark = format!("{} needs some fields. Fill them in.", deed.label);
        return Ok(Crafted { form, ..work.clone().crafted(None, Some(remark)) });
    };
    let mut failure = String::new();
    for Cast { work: recast, remark, must_be_prompt } in casts(work, &card, &deed) {
        let grown = recast.text.lines().count() as i64 - work.text.lines().count() as i64;
        let after = after.map(|line| (i64::from(line) + grown).max(0) as u32);
        let (with, number) = recast.edited(|lines| lines.insert(after, &line));
        match answers::run_through(&with, number) {
            Ok((runner, began)) if must_be_prompt && runner.now() > began + AT_ONCE => {}
            Ok(_) => {
                let (answered, last, heard) = answers::with_answers(with, number);
                let remarks = Vec::from_iter(remark.into_iter().chain(heard));
                return Ok(answered.crafted(Some(last), Some(remarks.join(" ")).filter(|it| !it.is_empty())));
            }
            Err(why) => failure = why,
        }
    }
    Err(failure)
}

/// The line with the fields that the library gives it, those of the same point first.
fn examples(card: &Card, line: &str, deed: &Deed<'_>) -> Vec<String> {
    let is_plain =
        |it: &Deed<'_>| !it.rest.is_empty() && it.rest.iter().all(|word| !word.contains(['$', '?', '|', '!']));
    let all = habits::library(card.level).into_iter().flat_map(|(_, deeds)| deeds);
    let mut alike = Vec::from_iter(all.filter(|it| it.label == deed.label && is_plain(it) && !it.label.contains('+')));
    alike.sort_by_key(|it| (it.point != deed.point, it.rest.len()));
    let mut lines = Vec::from_iter(alike.iter().map(|it| format!("{line} {}", it.rest.join(" "))));
    lines.dedup();
    lines.truncate(MOST_EXAMPLES);
    lines
}

struct Cast {
    work: Work,
    remark: Option<String>,
    must_be_prompt: bool,
}

/// The roles to try, in order. Only a script sends what it is told to, so a stack may have to give way to one.
/// The receiver then becomes a stack, if one would have done all that it has so far.
fn casts(work: &Work, card: &Card, deed: &Deed<'_>) -> Vec<Cast> {
    let setup = &card.variants[0].setup;
    let (from, to) = (deed.point, deed.to);
    let sender = setup.topology.point(from).filter(|&point| !to.is_empty() && !setup.is_scripted(point));
    let mut casts = vec![Cast { work: work.clone(), remark: None, must_be_prompt: sender.is_some() }];
    let Some(sender) = sender else { return casts };
    let taken = work.with_role(from, sender == 0, Role::Script);
    if let Some(receiver) = setup.topology.point(to).filter(|_| setup.tested().count() == 1) {
        let remark = format!("{from} is now a script, so that it sends what you say, and {to} is a stack.");
        let work = taken.with_role(to, receiver == 0, Role::Stack);
        casts.push(Cast { work, remark: Some(remark), must_be_prompt: false });
    }
    let alone = if setup.tested().count() == 1 { " No stack is left to react." } else { "" };
    let remark = format!("{from} is now a script, so that it sends what you say.{alone}");
    casts.push(Cast { work: taken, remark: Some(remark), must_be_prompt: false });
    casts
}
