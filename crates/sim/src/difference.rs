//! Ways in which a conforming point may differ from the lab's own, to show that a card is fair.

/// The twin of a [`crate::defect::Defect`]: no card may fail under it.
#[derive(Clone, Copy, Debug)]
pub struct LegalDifference {
    /// By which a run asks for it.
    pub name: &'static str,
    pub description: &'static str,
    /// As `mtp2.t7=min`, with spaces between several.
    pub settings: &'static str,
    /// Whether a profile would state it. If not, the card is told the lab's own values.
    pub declared: bool,
    /// Whether it stays legal together with any of the others.
    pub mixes: bool,
}

/// The name that stands for a [`mixture`].
pub const MIXTURE: &str = "mixture";

impl LegalDifference {
    /// The names of the settings that it changes.
    pub fn changes(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.settings.split_whitespace().filter_map(|it| Some(it.split_once('=')?.0))
    }
}

/// About a third of `all`, of which no two change the same setting. A seed gives the same on every platform.
pub fn mixture(all: &[LegalDifference], seed: u64) -> Vec<LegalDifference> {
    let mut random = fastrand::Rng::with_seed(seed.wrapping_mul(0x9e37_79b9_7f4a_7c15) ^ 0x5357);
    let mut drawn: Vec<_> = all.iter().filter(|it| it.mixes).map(|it| (random.u64(..), it)).collect();
    drawn.sort_by_key(|(lot, _)| *lot);
    let mut chosen = Vec::<LegalDifference>::new();
    for (_, difference) in &drawn[..drawn.len().div_ceil(3)] {
        let is_taken = |name| chosen.iter().flat_map(LegalDifference::changes).any(|other| other == name);
        if !difference.changes().any(is_taken) {
            chosen.push(**difference);
        }
    }
    chosen.sort_by_key(|it| it.name);
    chosen
}
