//! The earlier texts of the open card, among which a comparison may find a good run.

use ss7lab_view::{Earlier, Failing, Frame, Options, Verdict};
use yew::AttrValue;

use super::{Workbench, WorkbenchProps};
use crate::workspace::is_own;

const WITHHELD: &str = "A good run beside this one would give the fault away. Show the answer first.";

#[derive(Default)]
pub(crate) struct Passed {
    pub opened_with: AttrValue,
    last: Option<(AttrValue, Options)>,
}

impl Workbench {
    /// Keeps the text and the options if the frame ends in a pass, and is truly theirs.
    pub(super) fn note_pass(&mut self, frame: &Frame) {
        // While the user types, the text is ahead of the run.
        if self.typing.is_none()
            && !self.is_free()
            && frame.outcome.as_ref().is_some_and(|it| it.verdict == Verdict::Pass)
        {
            self.passed.last = Some((self.text.clone(), (*self.options).clone()));
        }
    }

    /// This run with its earlier texts, the latest first. It is refused where a good run would give an exercise away.
    pub(super) fn failing(&self, props: &WorkbenchProps) -> Result<Failing, String> {
        if props.is_secret || props.exhibit.is_some() {
            return Err(WITHHELD.into());
        }
        let earlier =
            |name: &str, text: &AttrValue, options| Earlier { name: name.into(), text: text.to_string(), options };
        let whose = if is_own(&props.card.id) { "the text that was shared" } else { "the library's text" };
        let original = self.original.as_ref().filter(|text| !text.is_empty());
        let last = self.passed.last.as_ref();
        let opened_with = Some(&self.passed.opened_with).filter(|text| Some(*text) != original);
        let earlier = [
            last.map(|(text, options)| earlier("the last one that passed", text, options.clone())),
            opened_with.map(|text| earlier("the card as you opened it", text, Options::default())),
            original.map(|text| earlier(whose, text, Options::default())),
        ];
        let earlier = earlier.into_iter().flatten().filter(|_| !self.is_free()).collect();
        Ok(Failing { text: self.running_text().to_string(), options: (*self.options).clone(), earlier })
    }
}
