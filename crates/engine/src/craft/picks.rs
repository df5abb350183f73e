//! What the picker offers between two points.

use ss7lab_sim::level::{Demand, Level, Term};
use ss7lab_view::Options;
use ss7lab_view::craft::{Pick, Picks};

use super::Work;
use super::habits::{self, Deed};

const LIKELY: usize = 10;
/// Of one message, with different parts.
const MOST_ALIKE: usize = 3;

/// Ranked by the lines up to `after`, or by all of them. What is offered depends on whether `from` is a script.
pub(crate) fn picks(
    text: String,
    options: Options,
    after: Option<u32>,
    from: &str,
    to: &str,
) -> Result<Vec<Picks>, String> {
    let work = Work { text, options };
    let card = work.card()?;
    let (level, setup) = (card.level, &card.variants[0].setup);
    let sender = setup.topology.point(from).ok_or(format!("The card has no point {from}."))?;
    let above = work.text.lines().take(after.map_or(usize::MAX, |line| line as usize));
    let so_far = Vec::from_iter(above.filter_map(|line| Deed::read(level, line)));
    let links = setup.topology.point(to).map_or(Vec::new(), |to| setup.topology.links_between(sender, to));
    let can_cross = |term: &Term| {
        let carries = |&link: &usize| level.lack_of(setup.carrier(link), Demand::Message(term.name)).is_none();
        links.is_empty() || links.iter().any(carries)
    };
    let group = |title: String, is_order: bool| {
        let route = if is_order { format!("{from}:") } else { format!("{from} -> {to}") };
        let terms = if is_order { &level.vocabulary().commands } else { &level.vocabulary().messages };
        let terms = Vec::from_iter(terms.iter().filter(|term| is_order || can_cross(term)).cloned());
        let ranked = habits::ranked(level, &so_far, from, is_order);
        let (likely, others) = sorted(level, &terms, ranked, &route, setup.is_scripted(sender) || !is_order);
        Picks { title, likely, others }
    };
    Ok(match setup.is_scripted(sender) {
        true if level.layer() == 2 => vec![group(format!("Send from {from}"), false)],
        true => {
            let Picks { title, likely, others } = group(format!("Give {from} an order"), true);
            let orders = Picks { title, likely: Vec::new(), others: [likely, others].concat() };
            vec![group(format!("Send from {from}"), false), orders]
        }
        false => vec![
            group(format!("Give {from}'s stack an order"), true),
            group(format!("Send from {from} yourself"), false),
        ],
    })
}

fn sorted(
    level: &dyn Level,
    terms: &[Term],
    ranked: Vec<String>,
    route: &str,
    may_misbehave: bool,
) -> (Vec<Pick>, Vec<Pick>) {
    let is_offered = |term: &&Term| {
        !term.spontaneous && (may_misbehave || level.abnormality(term.name, &Default::default(), None).is_none())
    };
    let pick = |label: &str| {
        let term = terms.iter().filter(is_offered).find(|term| label.split(' ').next() == Some(term.name))?;
        Some(Pick { label: label.into(), help: term.help.into(), line: format!("{route} {label}") })
    };
    // A tester's tool, and nobody's first choice.
    let ranked = ranked.iter().filter(|label| !label.split(' ').any(|word| word == "raw" || word == "bits"));
    let (mut likely, mut others) = (Vec::<Pick>::new(), Vec::new());
    for pick in ranked.filter_map(|label| pick(label)) {
        let alike = likely.iter().filter(|it| it.help == pick.help).count();
        if likely.len() < LIKELY && alike < MOST_ALIKE { &mut likely } else { &mut others }.push(pick);
    }
    others.retain(|it| it.label.contains('+'));
    others.extend(
        terms.iter().filter(|term| likely.iter().all(|it| it.label != term.name)).filter_map(|it| pick(it.name)),
    );
    others.sort_by_key(|it| terms.iter().position(|term| it.label.split(' ').next() == Some(term.name)));
    (likely, others)
}
