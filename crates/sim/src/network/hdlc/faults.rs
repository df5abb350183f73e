//! What is wrong with one direction of a line.

use ss7lab_wire::time::Duration;

use crate::network::carrier::Fault;

#[derive(Clone, Debug)]
pub(super) struct Faults {
    broken: bool,
    delay: Duration,
    /// The line's own delay, which no fault shortens or ends.
    pub least_delay: Duration,
    one_in: u64,
    /// Units to pass before the next is corrupted.
    spared_units: u64,
    error_ratio: f64,
    /// The logarithm of the chance that a bit is spared.
    log_of_sparing: f64,
    /// Bits to pass before the next is inverted.
    spared_bits: u64,
    random: fastrand::Rng,
    corrupted: u64,
}

impl Faults {
    pub(super) fn new(seed: u64) -> Self {
        Self {
            broken: false,
            delay: Duration::ZERO,
            least_delay: Duration::ZERO,
            one_in: u64::MAX,
            spared_units: u64::MAX,
            error_ratio: 0.0,
            log_of_sparing: 0.0,
            spared_bits: u64::MAX,
            random: fastrand::Rng::with_seed(seed),
            corrupted: 0,
        }
    }

    pub(super) fn is_broken(&self) -> bool {
        self.broken
    }

    pub(super) fn delay(&self) -> Duration {
        self.delay.max(self.least_delay)
    }

    pub(super) fn corrupted(&self) -> u64 {
        self.corrupted
    }

    pub(super) fn apply(&mut self, fault: Fault) {
        match fault {
            Fault::Break => self.broken = true,
            Fault::Restore => self.broken = false,
            Fault::Corrupt { one_in } => (self.one_in, self.spared_units) = (one_in.max(1), one_in.max(1) - 1),
            Fault::BitErrors(ratio) => {
                (self.error_ratio, self.log_of_sparing) = (ratio, libm::log1p(-ratio.min(1.0)));
                self.spared_bits = self.draw_gap();
            }
            Fault::Delay(delay) => self.delay = delay,
            Fault::Clean => {
                let Self { corrupted, least_delay, .. } = *self;
                *self = Self { random: self.random.clone(), corrupted, least_delay, ..Self::new(0) };
            }
        }
    }

    /// How many units of `bits` bits will pass unharmed.
    pub(super) fn spared(&self, bits: usize) -> u64 {
        self.spared_units.min(self.spared_bits / bits as u64)
    }

    /// Passes units that [`Self::spared`] has allowed for.
    pub(super) fn pass(&mut self, units: u64, bits: usize) {
        self.spared_units -= units;
        self.spared_bits -= units * bits as u64;
    }

    /// Passes a unit, and returns whether to spoil its FCS.
    pub(super) fn corrupts_next(&mut self) -> bool {
        let corrupts = self.spared_units == 0;
        self.spared_units = if corrupts { self.one_in } else { self.spared_units } - 1;
        corrupts
    }

    /// Passes `bits` bits, and returns the places of those to invert.
    pub(super) fn errors_in_next(&mut self, bits: usize) -> Vec<usize> {
        let mut places = Vec::new();
        while self.spared_bits < bits as u64 {
            places.push(self.spared_bits as usize);
            self.spared_bits = (self.spared_bits + 1).saturating_add(self.draw_gap());
        }
        self.spared_bits -= bits as u64;
        places
    }

    pub(super) fn count_corrupted(&mut self) {
        self.corrupted += 1;
    }

    /// A geometric gap, so that the cost is for each error rather than for each bit. `libm` gives
    /// the same logarithm on every platform.
    fn draw_gap(&mut self) -> u64 {
        if self.error_ratio <= 0.0 {
            return u64::MAX;
        }
        let uniform = ((self.random.u64(..) >> 11) + 1) as f64 / (1u64 << 53) as f64;
        (libm::log(uniform) / self.log_of_sparing) as u64
    }
}
