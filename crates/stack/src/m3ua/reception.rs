//! Checking what arrives, handing it to its procedure, and answering what is wrong (RFC 4666 §3.8.1).

use ss7lab_wire::sigtran::m3ua::{Class, ErrorCode, Kind, Malformed, Message, Parameter, Tag};
use ss7lab_wire::time::Time;

use super::sending::belongs_on_stream_0;
use super::{Complaint, Fault, Node, Reason, Registration, Rejects, Role, Timer};

/// A message that has been read.
pub(super) struct Incoming<'a> {
    pub(super) association: usize,
    pub(super) kind: Kind,
    pub(super) message: Message,
    pub(super) octets: &'a [u8],
}

impl From<Malformed> for Fault {
    fn from(malformed: Malformed) -> Self {
        Self::Malformed(malformed)
    }
}

impl Node {
    /// One message from SCTP, which may be any octets at all.
    pub fn handle_message(&mut self, now: Time, association: usize, stream: u16, octets: &[u8]) {
        if !self.begin(now, association) || !self.end(association).is_established {
            return;
        }
        self.end_mut(association).last_heard = now;
        self.stop_timer(Timer::Silence(association));
        match Message::read(octets) {
            Ok((kind, message)) => {
                let incoming = Incoming { association, kind, message, octets };
                if let Err(fault) = self.screen(&incoming, stream).and_then(|()| self.dispatch(&incoming)) {
                    self.refuse(&incoming, fault, &incoming.message.routing_contexts());
                }
            }
            Err(malformed) => self.answer_fault(association, octets, malformed.into(), Vec::new()),
        }
    }

    fn screen(&self, Incoming { association, kind, message, .. }: &Incoming, stream: u16) -> Result<(), Fault> {
        let end = self.end(*association);
        // An ERR cannot be answered, so it is better heeded than dropped.
        if *kind == Kind::Err {
            return Ok(());
        }
        let is_off_zero = stream != 0 && self.config.strict_streams && belongs_on_stream_0(*kind);
        if is_off_zero || stream == 0 && *kind == Kind::Data {
            return Err(Fault::Stream(stream));
        }
        if matches!(kind, Kind::RegReq | Kind::DeregReq) && self.config.registration == Registration::Unsupported {
            return Err(Fault::NoRegistration);
        }
        if Some(end.role) == sender_only(*kind) {
            return Err(Fault::Role(end.role));
        }
        // Whatever a heartbeat holds is only for its sender to judge (§3.5.6).
        if !matches!(kind, Kind::Beat | Kind::BeatAck) {
            self.screen_parameters(*kind, message)?;
        }
        let is_traffic = matches!(kind.class(), Class::Transfer | Class::NetworkManagement);
        // An ASP that has been given no appearance leaves the matter to its gateway.
        let minds = is_traffic && (end.role != Role::Asp || end.appearance.is_some());
        match message.network_appearance() {
            Some(appearance) if minds && Some(appearance) != end.appearance => Err(Fault::Appearance(appearance)),
            _ => Ok(()),
        }
    }

    fn screen_parameters(&self, kind: Kind, message: &Message) -> Result<(), Fault> {
        let Some(tag) = message.unexpected(kind.format()) else { return Ok(()) };
        let rejected = match self.config.rejects {
            Rejects::Nothing => None,
            Rejects::Unknown => Some(tag),
            Rejects::Misplaced => {
                let mut known = message.parameters.clone();
                known.0.retain(|it| it.tag.title().is_some());
                known.unexpected(kind.format())
            }
        };
        rejected.map_or(Ok(()), |tag| Err(Fault::Parameter(tag)))
    }

    fn dispatch(&mut self, incoming: &Incoming) -> Result<(), Fault> {
        match incoming.kind {
            Kind::Data => self.receive_data(incoming),
            Kind::Aspup => self.receive_up(incoming),
            Kind::Aspdn => self.receive_down(incoming),
            Kind::Aspac => self.receive_active(incoming),
            Kind::Aspia => self.receive_inactive(incoming),
            Kind::AspupAck => self.receive_up_ack(incoming),
            Kind::AspdnAck => self.receive_down_ack(incoming),
            Kind::AspacAck => self.receive_active_ack(incoming),
            Kind::AspiaAck => self.receive_inactive_ack(incoming),
            Kind::Ntfy => self.receive_notify(incoming),
            Kind::Err => self.receive_error(incoming),
            Kind::Beat => self.receive_beat(incoming),
            Kind::BeatAck => Ok(()),
            Kind::RegReq => self.receive_registration(incoming),
            Kind::DeregReq => self.receive_deregistration(incoming),
            Kind::RegRsp => self.receive_registered(incoming),
            Kind::DeregRsp => self.receive_deregistered(incoming),
            Kind::Daud => self.receive_audit(incoming),
            _ => self.receive_status(incoming),
        }
    }

    /// Answers a message that is at fault in these of its contexts, with the parameters that the error calls for.
    pub(super) fn refuse(&mut self, incoming: &Incoming, fault: Fault, contexts: &[u32]) {
        let names_contexts = !matches!(fault, Fault::Malformed(_) | Fault::Stream(_) | Fault::Parameter(_));
        let contexts = (names_contexts && !contexts.is_empty()).then(|| Parameter::routing_contexts(contexts));
        let appearance = match fault {
            Fault::Appearance(appearance) => Some(Parameter::number(Tag::NETWORK_APPEARANCE, appearance)),
            _ => None,
        };
        self.answer_fault(
            incoming.association,
            incoming.octets,
            fault,
            contexts.into_iter().chain(appearance).collect(),
        );
    }

    pub(super) fn answer_fault(&mut self, association: usize, octets: &[u8], fault: Fault, details: Vec<Parameter>) {
        let kind = Message::kind_of(octets);
        let code = self.error_for(fault, kind).filter(|_| kind != Some(Kind::Err));
        self.explain(Reason::Refused { association, kind, fault, code });
        let Some(mut error) = code.and_then(|code| Message::error(code, octets)) else { return };
        let must_quote = matches!(code, Some(ErrorCode::UNSUPPORTED_CLASS | ErrorCode::UNSUPPORTED_TYPE));
        if !must_quote && !self.config.diagnostic {
            error.remove(Tag::DIAGNOSTIC);
        }
        self.send(association, details.into_iter().fold(error, Message::with));
    }

    /// `None` if the message is discarded in silence.
    fn error_for(&self, fault: Fault, kind: Option<Kind>) -> Option<ErrorCode> {
        let (config, is_activation) = (&self.config, kind == Some(Kind::Aspac));
        let complaint = |complaint| match complaint {
            Complaint::InvalidContext => ErrorCode::INVALID_ROUTING_CONTEXT,
            Complaint::NoServer => ErrorCode::NO_CONFIGURED_AS,
        };
        Some(match fault {
            Fault::Malformed(malformed) => malformed.code(),
            Fault::Stream(_) => ErrorCode::INVALID_STREAM,
            Fault::Parameter(_) => ErrorCode::UNEXPECTED_PARAMETER,
            Fault::NoRegistration => ErrorCode::UNSUPPORTED_CLASS,
            Fault::Role(_) | Fault::Down | Fault::Inactive | Fault::Unasked if !config.rejects_unexpected => {
                return None;
            }
            Fault::PeerIdle if !config.rejects_idle_data => return None,
            Fault::Idle => return None,
            Fault::Role(_) | Fault::Down | Fault::Inactive | Fault::Unasked | Fault::PeerIdle => {
                ErrorCode::UNEXPECTED_MESSAGE
            }
            Fault::UpWhenActive | Fault::UnaskedUp => ErrorCode::UNEXPECTED_MESSAGE,
            Fault::Blocked => ErrorCode::MANAGEMENT_BLOCKING,
            Fault::IdRequired => ErrorCode::ASP_ID_REQUIRED,
            Fault::IdTaken(_) => ErrorCode::INVALID_ASP_ID,
            Fault::Appearance(_) => ErrorCode::INVALID_NETWORK_APPEARANCE,
            Fault::Context(_) if is_activation => complaint(config.unknown_context),
            Fault::Context(_) => ErrorCode::INVALID_ROUTING_CONTEXT,
            Fault::ContextNeeded => ErrorCode::MISSING_PARAMETER,
            Fault::NoServer if is_activation => complaint(config.no_key),
            Fault::NoServer => ErrorCode::NO_CONFIGURED_AS,
            Fault::Mode(_) => ErrorCode::UNSUPPORTED_TRAFFIC_MODE,
            Fault::Range => ErrorCode::INVALID_PARAMETER_VALUE,
            Fault::Withheld => ErrorCode::DESTINATION_STATUS_UNKNOWN,
        })
    }
}

/// The role that sends this message and never receives it.
fn sender_only(kind: Kind) -> Option<Role> {
    match kind {
        Kind::Aspup | Kind::Aspdn | Kind::Aspac | Kind::Aspia | Kind::RegReq | Kind::DeregReq | Kind::Daud => {
            Some(Role::Asp)
        }
        Kind::Err | Kind::Data | Kind::Beat | Kind::BeatAck | Kind::Scon => None,
        _ => Some(Role::Sgp),
    }
}
