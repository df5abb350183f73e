//! The open card as something to keep or to pass on.

use ss7lab_view::Item;
use ss7lab_view::school::HAND;
use yew::prelude::*;

use super::Workbench;
use crate::mine::CardTools;
use crate::share::ShareCard;
use crate::workspace::is_own;

impl Workbench {
    /// None until the card's text has come, and none in free play.
    pub(super) fn tools(&self, context: &Context<Self>) -> Html {
        let props = context.props();
        if self.original.is_none() || self.is_free() {
            return Html::default();
        }
        let (id, text) = match (&props.edited, &props.shared) {
            (Some(text), _) => (props.card.id.clone(), Some(text.to_string())),
            (None, Some(item)) => (item.id.clone(), item.text.clone()),
            (None, None) => (props.card.id.clone(), None),
        };
        let step = self.frame().map_or(0, |frame| frame.step);
        let item = Item { id, text, options: (*self.options).clone(), step, exercise: None };
        let opened = self.run.iter().map(|(opened, _)| opened).filter(|it| it.roles.iter().any(|role| role == HAND));
        let playable: Vec<_> = opened.flat_map(|opened| &opened.points).map(|point| point.name.clone()).collect();
        html! {
            <>
                <CardTools id={props.card.id.clone()} text={&self.text} workspace={props.workspace.clone()}
                    is_kept={is_own(&props.card.id) && props.edited.is_some()} />
                if !props.is_secret {
                    <ShareCard {item} {playable} title={props.card.title.clone()} workspace={props.workspace.clone()} />
                }
            </>
        }
    }
}

/// A card's `catches` line names its defects, and so would give a hidden one away.
pub(super) fn without_answer(text: &str) -> String {
    let names_defects =
        |line: &str| line.split_whitespace().next().is_some_and(|it| it.eq_ignore_ascii_case("catches"));
    text.split_inclusive('\n').filter(|line| !names_defects(line)).collect()
}
