//! What the user can do on the workbench.

use ss7lab_view::{Failing, Move, Options};
use yew::{AttrValue, Callback};

use super::Speed;
use super::crafting::Deed;

/// All that the user can ask of the workbench, whether by a button, a key or the editor.
pub(crate) enum Action {
    Move(Move),
    /// To the end or a breakpoint at once, whatever the speed.
    Finish,
    RunOrPause,
    Speed(Speed),
    Edit(AttrValue),
    /// Back to the library's text, keeping the user's aside.
    Reset,
    /// Asks what to lay beside the failed run, or why that may not be done.
    Compare(Callback<Result<Failing, String>>),
    /// Opens or closes the builder.
    Builder(bool),
    /// The text with the builder's line in it, and that line's number.
    Built(AttrValue, u32),
    Craft(Deed),
    Options(Options),
    Breakpoints(Vec<u32>),
    SelectRow(usize),
    SelectLine(u32),
    /// At the row of its heading.
    TogglePreamble(usize),
    ToggleLower,
    ToggleMeasurements,
    ChoosePoint(String),
    Capture,
    Report,
}
