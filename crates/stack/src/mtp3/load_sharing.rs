//! Q.704 §2.3: sharing the values of the SLS among routes and links.

use super::{LinkId, Point, SELECTIONS, Sharing};

/// What is left of an SLS to make choices with.
pub(super) struct Key {
    sharing: Sharing,
    digits: usize,
}

impl Key {
    pub(super) fn new(sharing: Sharing, sls: u8) -> Self {
        let sls = sls % SELECTIONS as u8;
        let digits = match sharing {
            Sharing::HighBits => sls.reverse_bits() >> 4,
            Sharing::Uneven if sls >= 12 => 0,
            _ => sls,
        };
        Self { sharing, digits: digits.into() }
    }

    pub(super) fn choose_route<T: Copy>(&mut self, routes: Vec<T>, usable: impl Fn(T) -> bool) -> Option<T> {
        if self.sharing == Sharing::Split && !routes.is_empty() {
            let (at, rest) = (self.digits * routes.len() / SELECTIONS, self.digits % SELECTIONS.div_ceil(routes.len()));
            self.digits = rest * routes.len() + at;
        }
        self.choose(routes, usable)
    }

    /// Puts `choices` in an order that the key fixes, and takes the first that is usable.
    ///
    /// Since the order never changes, a failure moves only the traffic that it must, and a recovery
    /// brings just that back. The digits that are left over serve for the next choice.
    pub(super) fn choose<T: Copy>(&mut self, mut choices: Vec<T>, usable: impl Fn(T) -> bool) -> Option<T> {
        while !choices.is_empty() {
            let at = self.digits % choices.len();
            self.digits /= choices.len();
            if self.sharing == Sharing::NextLink {
                choices.rotate_left(at);
                return choices.into_iter().find(|&choice| usable(choice));
            }
            let choice = choices.remove(at);
            if usable(choice) {
                return Some(choice);
            }
        }
        None
    }
}

impl Point {
    /// For [`Sharing::Dealt`]: gives each SLS of each destination a link of its route.
    pub(super) fn deal(&mut self) {
        if self.config.sharing != Sharing::Dealt {
            return;
        }
        for code in self.destinations.ids() {
            let routes: [_; SELECTIONS] =
                std::array::from_fn(|sls| self.route_for(code, &mut Key::new(Sharing::Dealt, sls as u8)));
            let mut dealt = [None; SELECTIONS];
            for (&adjacent, linkset) in self.linksets.iter() {
                let links = linkset.links.iter().filter(|&&link| self.links[link].is_available());
                let selections = (0..SELECTIONS).filter(|&sls| routes[sls] == Some(adjacent));
                for (link, hand) in deal(links.copied(), selections, &self.destinations[code].dealt) {
                    hand.into_iter().for_each(|sls| dealt[sls] = Some(link));
                }
            }
            self.destinations[code].dealt = dealt;
        }
    }
}

/// An SLS leaves a link that is still available only for one that had nothing.
fn deal(
    links: impl Iterator<Item = LinkId>,
    selections: impl Iterator<Item = usize>,
    before: &[Option<LinkId>; SELECTIONS],
) -> Vec<(LinkId, Vec<usize>)> {
    let mut hands: Vec<_> = links.map(|link| (link, Vec::new())).collect();
    let mut homeless = Vec::new();
    for sls in selections {
        let kept = hands.iter_mut().find(|(link, _)| before[sls] == Some(*link));
        kept.map_or(&mut homeless, |(_, hand)| hand).push(sls);
    }
    let newcomers: Vec<_> = (0..hands.len()).filter(|&at| hands[at].1.is_empty()).collect();
    for sls in homeless {
        hands.iter_mut().min_by_key(|(_, hand)| hand.len()).into_iter().for_each(|(_, hand)| hand.push(sls));
    }
    while let Some(&poorest) = newcomers.iter().min_by_key(|&&at| hands[at].1.len())
        && let Some(richest) = (0..hands.len()).max_by_key(|&at| hands[at].1.len())
        && hands[richest].1.len() > hands[poorest].1.len() + 1
    {
        let sls = hands[richest].1.remove(0);
        hands[poorest].1.push(sls);
    }
    hands
}
