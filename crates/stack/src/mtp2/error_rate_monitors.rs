//! Q.703 §10: the two error rate monitors.

use super::Config;

/// Q.703 §10.2: a leaky bucket over received units, for a link that has been proved.
#[derive(Clone, Debug, Default)]
pub(super) struct SignalUnitMonitor {
    errors: u64,
    units_since_leak: u64,
}

impl SignalUnitMonitor {
    pub(super) fn errors(&self) -> u64 {
        self.errors
    }

    /// Counts a bad unit, or sixteen octets of octet counting. Returns whether the link has failed.
    pub(super) fn handle_error(&mut self, config: &Config) -> bool {
        self.errors += 1;
        self.errors >= config.suerm_threshold
    }

    /// Counts units, good or bad, towards the next leak.
    pub(super) fn handle_units(&mut self, units: u64, config: &Config) {
        let (units, leak) = (self.units_since_leak + units, config.suerm_leak.max(1));
        self.errors = self.errors.saturating_sub(units / leak);
        self.units_since_leak = units % leak;
    }
}

/// Q.703 §10.3: a plain count of errors over one proving period.
#[derive(Clone, Debug, Default)]
pub(super) struct AlignmentMonitor {
    errors: u64,
}

impl AlignmentMonitor {
    pub(super) fn errors(&self) -> u64 {
        self.errors
    }

    /// Returns whether this proving period is spoilt.
    pub(super) fn handle_error(&mut self, emergency: bool, config: &Config) -> bool {
        self.errors += 1;
        self.errors >= if emergency { config.tie } else { config.tin }
    }
}
