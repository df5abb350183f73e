//! The parameters that hold others: routing keys, and the results of registering them (§3.6).

use super::{DeregistrationStatus, Malformed, MaskedPoint, Parameter, Parameters, RegistrationStatus};
use super::{Tag, TrafficMode};

/// One destination of a routing key, and what narrows it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Route {
    pub dpc: MaskedPoint,
    /// Service indicators. Empty for every user part.
    pub services: Vec<u8>,
    /// Empty for every origin.
    pub origins: Vec<MaskedPoint>,
}

/// The traffic that an ASP asks for (§3.6.1).
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct RoutingKey {
    /// The Local-RK-Identifier.
    pub id: u32,
    /// Given to change a key that is already registered.
    pub context: Option<u32>,
    pub mode: Option<TrafficMode>,
    pub appearance: Option<u32>,
    /// Empty if the key has no DPC, which makes it invalid.
    pub routes: Vec<Route>,
    /// Parameters that RFC 4666 does not have in a key, such as RFC 3332's circuit range.
    pub unsupported: Vec<Parameter>,
}

/// The answer to one routing key (§3.6.2).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RegistrationResult {
    /// The key's Local-RK-Identifier.
    pub id: u32,
    pub status: RegistrationStatus,
    /// 0 if it failed.
    pub context: u32,
}

/// The answer to one routing context of a DEREG REQ (§3.6.4).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DeregistrationResult {
    pub context: u32,
    pub status: DeregistrationStatus,
}

fn needed(inner: &Parameters, tag: Tag) -> Result<u32, Malformed> {
    inner.number(tag).ok_or(Malformed::Missing(tag))
}

impl RoutingKey {
    fn read(inner: Parameters) -> Result<Self, Malformed> {
        let mut key = Self {
            id: needed(&inner, Tag::KEY_ID)?,
            context: inner.number(Tag::ROUTING_CONTEXT),
            mode: inner.traffic_mode(),
            appearance: inner.network_appearance(),
            ..Self::default()
        };
        let route = |dpc| Route { dpc, services: Vec::new(), origins: Vec::new() };
        key.routes = inner.all(Tag::DESTINATION).flat_map(Parameter::masked_points).map(route).collect();
        // Parameters may come in any order (§3.2), so what precedes the first DPC belongs to it.
        let mut destinations = 0usize;
        for parameter in inner.0 {
            match (parameter.tag, key.routes.get_mut(destinations.saturating_sub(1))) {
                (Tag::DESTINATION, _) => destinations += 1,
                // Some count the padding in the length, and 0 is no user part's indicator.
                (Tag::SERVICES, Some(route)) => route.services.extend(parameter.value.iter().filter(|&&si| si != 0)),
                (Tag::ORIGINS, Some(route)) => route.origins.extend(parameter.masked_points()),
                (Tag::SERVICES | Tag::ORIGINS, None) => {}
                (Tag::KEY_ID | Tag::ROUTING_CONTEXT | Tag::TRAFFIC_MODE | Tag::NETWORK_APPEARANCE, _) => {}
                _ => key.unsupported.push(parameter),
            }
        }
        Ok(key)
    }
}

impl From<&RoutingKey> for Parameter {
    fn from(key: &RoutingKey) -> Self {
        let mut inner = vec![Self::number(Tag::KEY_ID, key.id)];
        inner.extend(key.context.map(|context| Self::number(Tag::ROUTING_CONTEXT, context)));
        inner.extend(key.mode.map(Self::from));
        let mut appearance = key.appearance.map(|appearance| Self::number(Tag::NETWORK_APPEARANCE, appearance));
        for Route { dpc, services, origins } in &key.routes {
            inner.push(Self::points(Tag::DESTINATION, &[*dpc]));
            inner.extend(appearance.take());
            let lists = [Self::new(Tag::SERVICES, &services[..]), Self::points(Tag::ORIGINS, origins)];
            inner.extend(lists.into_iter().filter(|list| !list.value.is_empty()));
        }
        inner.extend(appearance.into_iter().chain(key.unsupported.iter().cloned()));
        Self::group(Tag::ROUTING_KEY, &Parameters(inner))
    }
}

impl From<RegistrationResult> for Parameter {
    fn from(RegistrationResult { id, status, context }: RegistrationResult) -> Self {
        let inner = vec![Self::number(Tag::KEY_ID, id), status.into(), Self::routing_contexts(&[context])];
        Self::group(Tag::REGISTRATION_RESULT, &Parameters(inner))
    }
}

impl From<DeregistrationResult> for Parameter {
    fn from(DeregistrationResult { context, status }: DeregistrationResult) -> Self {
        Self::group(Tag::DEREGISTRATION_RESULT, &Parameters(vec![Self::routing_contexts(&[context]), status.into()]))
    }
}

impl Parameters {
    /// What is within each group with this tag, if all of it has the right lengths.
    fn groups(&self, tag: Tag) -> impl Iterator<Item = Result<Parameters, Malformed>> {
        let is_wrong = |it: &&Parameter| it.tag.shape().is_some_and(|shape| !shape.fits(it.value.len()));
        self.all(tag).map(move |group| {
            let inner = group.inner()?;
            let wrong = inner.0.iter().find(is_wrong).map(|it| Malformed::ParameterLength(it.tag));
            wrong.map_or(Ok(inner), Err)
        })
    }

    /// A REG REQ's keys. One with no identifier is an error, since no result could name it.
    pub fn routing_keys(&self) -> Result<Vec<RoutingKey>, Malformed> {
        self.groups(Tag::ROUTING_KEY).map(|inner| RoutingKey::read(inner?)).collect()
    }

    /// A REG RSP's results.
    pub fn registration_results(&self) -> Result<Vec<RegistrationResult>, Malformed> {
        let read = |inner: Parameters| {
            let status = RegistrationStatus(needed(&inner, Tag::REGISTRATION_STATUS)?);
            Ok(RegistrationResult {
                id: needed(&inner, Tag::KEY_ID)?,
                status,
                context: needed(&inner, Tag::ROUTING_CONTEXT)?,
            })
        };
        self.groups(Tag::REGISTRATION_RESULT).map(|inner| read(inner?)).collect()
    }

    /// A DEREG RSP's results.
    pub fn deregistration_results(&self) -> Result<Vec<DeregistrationResult>, Malformed> {
        let read = |inner: Parameters| {
            let status = DeregistrationStatus(needed(&inner, Tag::DEREGISTRATION_STATUS)?);
            Ok(DeregistrationResult { context: needed(&inner, Tag::ROUTING_CONTEXT)?, status })
        };
        self.groups(Tag::DEREGISTRATION_RESULT).map(|inner| read(inner?)).collect()
    }
}
