//! Q.714 §2.2: global title translation.

use ss7lab_wire::mtp3::PointCode;
use ss7lab_wire::sccp::{Address, ReturnCause};

use super::{Reason, Sccp};

/// Where a title leads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Destination {
    pub point: PointCode,
    /// If there is none, that of the called address is kept.
    pub ssn: Option<u8>,
    /// That point is not the end: it translates the title again.
    pub relay: bool,
}

/// One line of the table. Of those that fit a title, the one with the longest prefix applies.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Translation {
    pub translation_type: u8,
    pub prefix: String,
    pub primary: Destination,
    /// The point that takes the primary's place while that cannot be used.
    pub backup: Option<PointCode>,
}

impl Sccp {
    /// It takes the place of any line with the same type and prefix.
    pub fn add_translation(&mut self, line: Translation) {
        self.translations.retain(|it| (it.translation_type, &it.prefix) != (line.translation_type, &line.prefix));
        self.translations.push(line);
    }

    /// The line that applies to a title.
    pub fn translation_of(&self, translation_type: u8, digits: &str) -> Result<&Translation, ReturnCause> {
        let mut table = self.translations.iter().filter(|it| it.translation_type == translation_type).peekable();
        table.peek().ok_or(ReturnCause::NO_TRANSLATION_FOR_NATURE)?;
        let line = table.filter(|line| digits.starts_with(&line.prefix)).max_by_key(|line| line.prefix.len());
        line.ok_or(ReturnCause::NO_TRANSLATION_FOR_ADDRESS)
    }

    /// The next point, and the called address that the message has from here on.
    pub(super) fn translate(&mut self, called: &Address) -> Result<(PointCode, Address), ReturnCause> {
        let title = called.title.as_ref().ok_or(ReturnCause::NO_TRANSLATION_FOR_NATURE)?;
        let digits = title.digits();
        let Translation { primary, backup, .. } = *self.translation_of(title.translation_type(), &digits)?;

        let ssn = primary.ssn.or(called.ssn);
        let is_usable = |point| self.obstacle(point, ssn.filter(|_| !primary.relay)).is_none();
        let backup = backup.filter(|&backup| !is_usable(primary.point) && is_usable(backup));
        let to = backup.unwrap_or(primary.point);
        let relay = primary.relay && to != self.code;
        self.because(Reason::Translated { digits: digits.into(), to, ssn, relay, backup: backup.is_some() });
        Ok((to, Address { route_on_subsystem: !relay, point: None, ssn, ..called.clone() }))
    }
}
