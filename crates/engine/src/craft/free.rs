//! Free play: a copy of a run so far, in which the user has points of their own.

use ss7lab_script::build::recital;
use ss7lab_sim::setup::{Role, Setup};
use ss7lab_view::Options;
use ss7lab_view::craft::Crafted;

use super::habits::Deed;
use super::{Work, adding, answers};
use crate::Session;

/// The run so far, with the roles that it had, less those played by hand.
fn copy(session: &Session, options: &Options) -> (Work, Setup) {
    let (card, (run, done)) = (session.card(), session.position());
    let (setup, title) = (run.variant.setup.clone(), format!("Free play: {}", card.heading.title));
    let mut work =
        Work { text: recital(card, run, done, &title), options: Options { roles: Vec::new(), ..options.clone() } };
    for (at, (point, player)) in setup.topology.points.iter().zip(&setup.players).enumerate() {
        work =
            work.with_role(&point.name, at == 0, if player.role == Role::Script { Role::Script } else { Role::Stack });
    }
    (work.with_choices_kept(), setup)
}

/// The points played by hand become scripts. If that leaves no stack, another point becomes one where the run still
/// passes.
pub(crate) fn take_over(session: &Session, options: &Options, plays_try: bool) -> Result<Crafted, String> {
    let (mut work, setup) = copy(session, options);
    let name = |point: usize| setup.topology.points[point].name.as_str();
    let played = Vec::from_iter((0..setup.players.len()).filter(|&point| setup.players[point].by_hand));
    for &point in played.iter().filter(|&&point| !setup.is_scripted(point)) {
        work = work.with_role(name(point), point == 0, Role::Script);
        // They were the stack's, and would pass to another.
        work.options = Options { defect: None, ..work.options }.with_differences(None::<&str>);
    }
    // Somebody must react, if a stack could have done all that a script has so far.
    let others = (0..setup.players.len()).filter(|point| !played.contains(point));
    let needs_a_stack = !played.is_empty() && others.clone().all(|point| setup.is_scripted(point));
    let mut recast = others.filter(|_| needs_a_stack).map(|point| work.with_role(name(point), point == 0, Role::Stack));
    let (recast, mut remark) = (recast.find(Work::passes), None);
    if needs_a_stack && recast.is_none() {
        remark = Some("The other end has done what no stack would, so it stays a script and will not react.".into());
    }
    let work = recast.unwrap_or(work);
    answers::run_through(&work, 0)?;
    // What a new stack owes to the moves before must not seem to answer the one that is tried.
    let last = work.text.lines().count() as u32;
    let work = if played.is_empty() { work } else { answers::with_answers(work, last).0 };
    let mut crafted = match session.last_try().filter(|_| plays_try) {
        Some(Some(line)) => adding::add(&work, None, line),
        Some(None) => answers::run_timer(&work),
        None => Ok(work.clone().crafted(None, None)),
    }
    .unwrap_or_else(|why| work.crafted(None, Some(why)));
    crafted.remark = remark.or(crafted.remark);
    Ok(crafted)
}

/// An order after which a sound point sends this message here, if there is one.
pub(crate) fn order_leading_to(session: &Session, point: usize, message: &str) -> Option<&'static str> {
    let (work, setup) = copy(session, &Options::default());
    let (level, name) = (session.card().level, &setup.topology.points[point].name);
    let work = work.with_role(name, point == 0, Role::Stack);
    let is_plain = |name: &&str| level.abnormality(name, &Default::default(), None).is_none();
    let plain = level.vocabulary().commands.iter().filter(|term| term.params.iter().all(|it| !it.required));
    let sends = |order: &&str| {
        let (with, number) = work.edited(|lines| lines.insert(None, &format!("{name}: {order}")));
        let (answered, ..) = answers::with_answers(with, number);
        let mut deeds = answered.text.lines().skip(number as usize).filter_map(|line| Deed::read(level, line));
        deeds.any(|deed| deed.point == name && deed.label.split(' ').next() == Some(message))
    };
    work.passes().then(|| plain.map(|term| term.name).filter(is_plain).find(sends)).flatten()
}
