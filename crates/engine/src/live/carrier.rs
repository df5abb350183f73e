//! Cards for a line whose links are not MTP2.

use ss7lab_script::card::Card;
use ss7lab_sim::site::CARRIER;
use ss7lab_stack::site::Carrier;
use ss7lab_view::{Diagnostic, Options};
use ss7lab_wire::framing::Framing;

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
