//! Endpoints that halt, round any device.

use std::collections::{BTreeSet, VecDeque};

use crate::{Device, Equipment, Urb};

/// The standard request that ends a halt. The endpoint's address follows it.
pub const CLEAR_FEATURE: u8 = 0x01;

/// A device whose endpoints a test can stall.
pub struct Halting {
    device: Box<dyn Device>,
    halted: BTreeSet<u8>,
    done: VecDeque<Urb>,
}

impl Halting {
    /// With no endpoint halted.
    pub fn new(device: impl Device + 'static) -> Self {
        Self { device: Box::new(device), halted: BTreeSet::new(), done: VecDeque::new() }
    }

    /// Until the host clears the halt, each transfer stalls, and what it would have carried is lost.
    pub fn halt(&mut self, endpoint: u8) {
        self.halted.insert(endpoint);
    }

    /// The addresses that the host has yet to clear, with 0x80 for IN.
    pub fn halted(&self) -> impl Iterator<Item = u8> {
        self.halted.iter().copied()
    }

    fn collect(&mut self) {
        while let Some(mut urb) = self.device.reap() {
            if self.halted.contains(&urb.endpoint) {
                urb.packets.clear();
            }
            self.done.push_back(urb);
        }
    }
}

impl Device for Halting {
    fn equipment(&mut self) -> &mut Equipment {
        self.device.equipment()
    }

    fn advance(&mut self, micros: u64) {
        self.device.advance(micros);
        self.collect();
    }

    fn submit(&mut self, urb: Urb) {
        match (urb.endpoint, &urb.packets[0][..]) {
            (0, &[CLEAR_FEATURE, endpoint]) => {
                self.halted.remove(&endpoint);
                self.done.push_back(urb);
            }
            (endpoint, _) if self.halted.contains(&endpoint) => self.done.push_back(Urb { packets: Vec::new(), ..urb }),
            _ => self.device.submit(urb),
        }
        self.collect();
    }

    fn reap(&mut self) -> Option<Urb> {
        self.done.pop_front()
    }

    fn stumble(&mut self) {
        self.device.stumble();
    }

    fn set_cable(&mut self, is_in: bool) {
        self.device.set_cable(is_in);
    }
}
