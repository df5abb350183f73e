//! OMAP's names and meanings, put on the tree of a TCAP message.

use super::{Located, first_component, locate};
use crate::field::{Content, Field};
use crate::tcap::Component;

/// `fields` are those of the TCAP message `octets`. They stay as they are unless it is OMAP's.
pub fn annotate(octets: &[u8], fields: &mut [Field]) {
    let Some(component) = first_component(octets) else { return };
    let (Component::Invoke { parameter, .. }
    | Component::Error { parameter, .. }
    | Component::Result { outcome: Some((_, parameter)), .. }) = &component
    else {
        return;
    };
    let is_parameter = |field: &Field| matches!(&field.content, Content::Octets(own) if own[..] == parameter[..]);
    let (Some((kind, located)), Some(field)) = (locate(&component), find(fields, &is_parameter)) else { return };
    let whose = if kind.is_standard() { "OMAP" } else { "OMAP, in SS7 Lab's own encoding:" };
    field.means(format!("{whose} {}", kind.form().name)).help = kind.form().help;
    for together in located.chunk_by(|one, other| one.2 == other.2) {
        let (key, _, offset) = together[0];
        let first_bit = field.first_bit.saturating_add(offset.saturating_mul(8));
        if let Some(element) = find(&mut field.children, &|it| it.first_bit == first_bit) {
            let shown = together.iter().map(|(_, datum, _): &Located| datum.show(&|code| code.to_string()));
            (element.label, element.name, element.help) = (key.name().into(), key.name(), key.describe().2);
            element.means(Vec::from_iter(shown).join(": "));
        }
    }
}

/// The outermost that fits.
fn find<'a>(fields: &'a mut [Field], fits: &dyn Fn(&Field) -> bool) -> Option<&'a mut Field> {
    fields.iter_mut().find_map(|field| if fits(field) { Some(field) } else { find(&mut field.children, fits) })
}
