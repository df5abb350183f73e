//! One point's SCCP, with a TCAP at each subsystem whose user wants one.

use std::collections::BTreeMap;

use ss7lab_wire::sccp::Address;
use ss7lab_wire::time::Time;

use super::{Config, Output, Tcap};
use crate::sccp::{self, Indication, Sccp};

/// What is left of the layers' outputs once they have been passed between them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum NodeOutput {
    /// N-UNITDATA and N-NOTICE are among these even when a TCAP takes them.
    Sccp(sccp::Output),
    /// From the TCAP at this subsystem. It is never [`Output::Send`].
    Tcap(u8, Output),
}

/// Give either layer its inputs directly, then poll the node.
#[derive(Clone, Debug)]
pub struct Node {
    pub sccp: Sccp,
    pub tcaps: BTreeMap<u8, Tcap>,
}

impl Node {
    /// No subsystem has a TCAP until [`Self::add_tcap`].
    pub fn new(sccp: Sccp) -> Self {
        Self { sccp, tcaps: BTreeMap::new() }
    }

    /// Equips a subsystem with TCAP. Its transaction IDs begin with the point code, to be told apart by eye.
    pub fn add_tcap(&mut self, ssn: u8, config: Config) -> &mut Tcap {
        let code = self.sccp.code();
        self.sccp.equip(ssn);
        let first_id = u32::from(code.0) << 16 | 1;
        self.tcaps.entry(ssn).or_insert_with(|| Tcap::new(config, Address::of_subsystem(code, ssn), first_id))
    }

    /// The earliest of any layer, or [`Time::NEVER`].
    pub fn next_deadline(&self) -> Time {
        self.tcaps.values().map(Tcap::next_deadline).fold(self.sccp.next_deadline(), Time::min)
    }

    /// SCCP's timers first, and then those of each TCAP by subsystem number.
    pub fn handle_timeout(&mut self, now: Time) {
        self.sccp.handle_timeout(now);
        self.tcaps.values_mut().for_each(|tcap| tcap.handle_timeout(now));
    }

    /// Polling is what passes primitives between the layers, so go on until it gives `None`.
    pub fn poll_output(&mut self, now: Time) -> Option<NodeOutput> {
        loop {
            if let Some(output) = self.sccp.poll_output() {
                if let sccp::Output::Indication(indication) = &output {
                    self.pass_up(now, indication);
                }
                return Some(NodeOutput::Sccp(output));
            }
            match self.tcaps.iter_mut().find_map(|(&ssn, tcap)| Some((ssn, tcap.poll_output()?)))? {
                (_, Output::Send(unitdata)) => self.sccp.handle_unitdata(now, unitdata),
                (ssn, output) => return Some(NodeOutput::Tcap(ssn, output)),
            }
        }
    }

    fn pass_up(&mut self, now: Time, indication: &Indication) {
        match indication {
            Indication::Unitdata { ssn, unitdata } => {
                self.tcaps.entry(*ssn).and_modify(|tcap| tcap.handle_unitdata(now, unitdata.clone()));
            }
            Indication::Notice { ssn, notice } => {
                self.tcaps.entry(*ssn).and_modify(|tcap| tcap.handle_notice(now, notice));
            }
            _ => {}
        }
    }
}
