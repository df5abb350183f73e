//! Networks of telephone exchanges, with TUP or ISUP between them.

mod exchanges;
#[path = "../outside/mod.rs"]
mod outside;
mod tshark;

use ss7lab_engine::Session;
use ss7lab_view::{Move, Options};

/// A card of these lines, with `;` between them, at its end.
fn finished(level: &str, lines: &str) -> Session {
    let text = format!("card mine/1 \"Test\"\nlevel {level}\n{}", lines.replace(';', "\n"));
    let card = ss7lab_cards::compile(&text, &Options::default()).unwrap_or_else(|errors| panic!("{errors:#?}"));
    let mut session = Session::new(card);
    session.go(&Move::Finish { breakpoints: Vec::new() });
    session
}
