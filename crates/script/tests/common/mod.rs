use ss7lab_script::Catalogue;
use ss7lab_script::card::Card;
use ss7lab_sim::defect::Defect;
use ss7lab_view::{Diagnostic, Options};

pub(crate) struct Nothing;

impl Catalogue for Nothing {
    fn defects(&self) -> Vec<&'static Defect> {
        Vec::new()
    }

    fn card(&self, _: &str) -> Option<&'static str> {
        None
    }
}

/// `body` begins at line 3.
pub(crate) fn compile(body: &str, options: &Options) -> Result<Card, Vec<Diagnostic>> {
    ss7lab_script::compile(&format!("card test/1 \"Test\"\nlevel 2\n{body}"), options, &Nothing)
}
