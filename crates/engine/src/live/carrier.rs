//! Fitting cards to what a line carries.

use ss7lab_bridge::Line;
use ss7lab_cards::{SUITES, Suite};
use ss7lab_script::card::Card;
use ss7lab_sim::LEVELS;
use ss7lab_sim::level::Level;
use ss7lab_sim::level3::Level3;
use ss7lab_sim::site::CARRIER;
use ss7lab_stack::site::Carrier;
use ss7lab_view::{Diagnostic, Options};
use ss7lab_wire::framing::Framing;

/// The ids of the suites that can run on a line. Those for its own kind of link come first.
pub(super) fn suites_for(line: &dyn Line) -> Vec<String> {
    let level = |suite: &Suite| LEVELS.iter().find(|level| Some(level.name()) == suite.level);
    let framing = |suite: &Suite| Some(level(suite)?.own_carrier()?.framing());
    // M3UA stands in for level 3's own procedures, which are all that such cards test.
    let is_replaced = |suite: &Suite| suite.level == Some(Level3.name()) && line.framing() == Framing::M3ua;
    let fits = |suite: &&Suite| framing(suite).is_none_or(|it| line.carries(it)) && !is_replaced(suite);
    let (own, others): (Vec<_>, Vec<_>) =
        SUITES.iter().filter(fits).partition(|it| framing(it) == Some(line.framing()));
    own.into_iter().chain(others).map(|suite| suite.id.into()).collect()
}

/// Compiles a card for a device on a line of this framing. Unless the card or the user has chosen what carries the
/// device's links, they get the line's carrier.
pub fn compile_for(framing: Framing, text: &str, options: &Options) -> Result<Card, Vec<Diagnostic>> {
    let card = ss7lab_cards::compile(text, options)?;
    let carrier = Carrier::ALL.into_iter().find(|it| it.framing() == framing).unwrap_or_default();
    let setups = || card.variants.iter().map(|variant| &variant.setup);
    let device =
        setups().find_map(|it| Some(&it.topology.points[it.tested().find(|&point| it.is_device(point))?].name));
    let is_chosen = card.level.own_carrier().is_some()
        || options.single_settings().any(|setting| setting.to_lowercase().contains(CARRIER))
        || setups().any(|it| it.carriers_at(it.equipment()).any(|own| own != Carrier::default()));
    let Some(device) = device.filter(|_| carrier != Carrier::default() && !is_chosen) else { return Ok(card) };
    let mut options = options.clone();
    options.settings.push(format!("{device}.{CARRIER}={}", carrier.name()));
    ss7lab_cards::compile(text, &options)
}
