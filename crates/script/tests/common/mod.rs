use ss7lab_script::Standalone;
use ss7lab_script::card::Card;
use ss7lab_view::{Diagnostic, Options};

/// `body` begins at line 3.
pub(crate) fn compile(body: &str, options: &Options) -> Result<Card, Vec<Diagnostic>> {
    ss7lab_script::compile(&format!("card test/1 \"Test\"\nlevel 2\n{body}"), options, &Standalone)
}
