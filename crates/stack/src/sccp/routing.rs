//! Q.714 §2.3 and §4: routing control, and the return of what cannot be delivered.

use ss7lab_wire::mtp3::{self, PointCode};
use ss7lab_wire::sccp::{Address, Kind, Message, ReturnCause, subsystem};
use ss7lab_wire::time::Time;

use super::{Fate, Indication, Notice, Output, Reason, Sccp, Unitdata};
use crate::mtp3::SELECTIONS;

/// Where a message has come from, and the SLS that keeps it in order.
#[derive(Clone, Copy)]
struct Origin {
    /// `None` for this point.
    point: Option<PointCode>,
    sls: u8,
}

impl Sccp {
    /// N-UNITDATA request.
    pub fn handle_unitdata(
        &mut self,
        now: Time,
        Unitdata { called, calling, sequence, return_on_error, data }: Unitdata,
    ) {
        self.now = now;
        let kind = Kind::Udt { class: sequence.is_some().into(), return_on_error };
        self.route(Message { kind, called, calling, data }, Origin { point: None, sls: sequence.unwrap_or(0) });
    }

    /// MTP-TRANSFER indication.
    pub(super) fn receive(&mut self, transfer: &mtp3::Message) {
        let from = transfer.label.opc;
        match Message::parse(&transfer.payload) {
            Err(error) => self.because(Reason::SyntaxError { from, error }),
            Ok(mut message) => {
                // The label is lost at the next point, and with it the only record of the origin.
                if message.calling.route_on_subsystem {
                    message.calling.point.get_or_insert(from);
                }
                self.route(message, Origin { point: Some(from), sls: transfer.label.sls });
            }
        }
    }

    /// Why a message for this point, or for a subsystem at it, would not get there.
    pub fn obstacle(&self, point: PointCode, ssn: Option<u8>) -> Option<ReturnCause> {
        let ssn = ssn.filter(|&ssn| ssn != subsystem::MANAGEMENT);
        if point == self.code {
            return match self.subsystems.get(&ssn?) {
                None => Some(ReturnCause::UNEQUIPPED_USER),
                Some(subsystem) => subsystem.prohibited.then_some(ReturnCause::SUBSYSTEM_FAILURE),
            };
        }
        let is_prohibited = |ssn| self.prohibited.contains(&(point, ssn));
        if !self.accessible.contains(&point) || is_prohibited(subsystem::MANAGEMENT) {
            Some(ReturnCause::NETWORK_FAILURE)
        } else {
            ssn.is_some_and(is_prohibited).then_some(ReturnCause::SUBSYSTEM_FAILURE)
        }
    }

    fn route(&mut self, message: Message, origin: Origin) {
        let (kind, called) = (message.kind, &message.called);
        let given = called.point.filter(|&point| origin.point.is_none() && point != self.code);
        self.because(Reason::Handling {
            from: origin.point,
            kind,
            translating: !called.route_on_subsystem && given.is_none(),
        });
        let next = match given {
            Some(point) if !called.route_on_subsystem => Ok((point, Address { point: None, ..called.clone() })),
            None if !called.route_on_subsystem => self.translate(called),
            _ => Ok((given.unwrap_or(self.code), called.clone())),
        };
        let result = next.and_then(|(to, called)| {
            let message = Message { called, ..message.clone() };
            if to == self.code { self.deliver(message, origin) } else { self.forward(to, message, origin) }
        });
        if let Err(cause) = result {
            self.fail(message, origin, cause);
        }
    }

    fn forward(&mut self, to: PointCode, mut message: Message, origin: Origin) -> Result<(), ReturnCause> {
        let ssn = message.called.ssn.filter(|_| message.called.route_on_subsystem);
        // Management must get through to an SCCP that is thought to be down, to learn that it is not.
        let is_test = ssn == Some(subsystem::MANAGEMENT) && self.accessible.contains(&to);
        self.obstacle(to, ssn).filter(|_| !is_test).map_or(Ok(()), Err)?;
        if !self.config.point_codes && origin.point.is_none() && message.called.route_on_subsystem {
            message.called.point = None;
            message.calling.point.take_if(|point| *point == self.code && message.calling.route_on_subsystem);
        }
        let payload = message.to_octets().ok_or(ReturnCause::UNQUALIFIED)?;
        let sls = match message.kind {
            Kind::Udt { class: 1, .. } => origin.sls,
            _ => {
                let next = self.next_sls.wrapping_add(self.config.sls_step as u8);
                std::mem::replace(&mut self.next_sls, next)
            }
        };
        self.because(Reason::Sent { to, kind: message.kind });
        self.outputs.push_back(Output::Transfer { dpc: to, sls: sls % SELECTIONS as u8, payload });
        Ok(())
    }

    fn deliver(&mut self, message: Message, origin: Origin) -> Result<(), ReturnCause> {
        self.because(Reason::ForLocalSubsystem);
        let ssn = message.called.ssn.ok_or(ReturnCause::UNEQUIPPED_USER)?;
        if let Some(cause) = self.obstacle(self.code, Some(ssn)) {
            if let (ReturnCause::SUBSYSTEM_FAILURE, Some(from)) = (cause, origin.point) {
                self.answer_prohibited(from, ssn);
            }
            return Err(cause);
        }
        if ssn == subsystem::MANAGEMENT {
            let from = origin.point.unwrap_or(self.code);
            match message.management() {
                Some(Ok(management)) => self.manage(from, management),
                Some(Err(error)) => self.because(Reason::SyntaxError { from, error }),
                None => {}
            }
            return Ok(());
        }
        self.because(Reason::Delivered { ssn, kind: message.kind });
        let Message { kind, called, calling, data } = message;
        self.indicate(match kind {
            Kind::Udt { class, return_on_error } => {
                let sequence = (class == 1).then_some(origin.sls);
                Indication::Unitdata { ssn, unitdata: Unitdata { called, calling, sequence, return_on_error, data } }
            }
            Kind::Udts(cause) => Indication::Notice { ssn, notice: Notice { called: calling, cause, data } },
        });
        Ok(())
    }

    fn fail(&mut self, Message { kind, called, calling, data }: Message, origin: Origin, cause: ReturnCause) {
        let fate = match (kind, origin.point) {
            (Kind::Udts(_), _) => Fate::ReturnDiscarded,
            (Kind::Udt { return_on_error: false, .. }, _) => Fate::Discarded,
            (_, None) => Fate::Noticed,
            (_, Some(_)) => Fate::Returned,
        };
        self.because(Reason::RoutingFailed { cause, fate });
        match fate {
            Fate::Noticed => {
                let ssn = calling.ssn.unwrap_or_default();
                self.indicate(Indication::Notice { ssn, notice: Notice { called, cause, data } });
            }
            Fate::Returned => {
                let returned = Message { kind: Kind::Udts(cause), called: calling, calling: called, data };
                self.route(returned, Origin { point: None, ..origin });
            }
            Fate::Discarded | Fate::ReturnDiscarded => {}
        }
    }
}
