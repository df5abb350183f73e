//! Several protocols at every point of one network, as in `level tup+tcap`.

use ss7lab_stack::explain::Reason;
use ss7lab_wire::field::Dissection;
use ss7lab_wire::mtp3::Message;

use super::qualified::{Qualified, Spelling};
use super::{Protocol, words_of_level3};
use crate::level::{Sketch, Vocabulary};
use crate::service::UserPart;
use crate::setup::Setup;
use crate::topology::Topology;
use crate::value::{Fields, Param, Term};

/// Two protocols that cannot be mixed, since a message could be for either.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{}` and `{}` both serve service indicator {service}", .names[0], .names[1])]
#[non_exhaustive]
pub struct Overlap {
    pub names: [&'static str; 2],
    pub service: u8,
}

struct Member {
    protocol: &'static dyn Protocol,
    spelling: &'static Spelling,
}

/// It has the words of all its members. Where an earlier member has a word too, the later one's is written
/// with its protocol's name, as `tcap.answer`.
pub(crate) struct Mixed {
    name: &'static str,
    members: Vec<Member>,
    services: &'static [u8],
    vocabulary: &'static Vocabulary,
}

impl Mixed {
    /// Its words live as long as the program, as every level's do, so make each mixture only once.
    pub(crate) fn new(protocols: &[&'static dyn Protocol]) -> Result<Self, Overlap> {
        for (at, later) in protocols.iter().enumerate() {
            for earlier in &protocols[..at] {
                if let Some(&service) = later.services().iter().find(|si| earlier.services().contains(si)) {
                    return Err(Overlap { names: [earlier.name(), later.name()], service });
                }
            }
        }
        let mut vocabulary = words_of_level3();
        let deadlines = protocols.iter().map(|protocol| protocol.vocabulary().deadline);
        vocabulary.deadline = deadlines.max().unwrap_or(vocabulary.deadline);
        let member = |&protocol| Member { protocol, spelling: Box::leak(add_words(&mut vocabulary, protocol).into()) };
        Ok(Self {
            name: Vec::from_iter(protocols.iter().map(|protocol| protocol.name())).join("+").leak(),
            members: protocols.iter().map(member).collect(),
            services: Vec::from_iter(protocols.iter().flat_map(|protocol| protocol.services()).copied()).leak(),
            vocabulary: Box::leak(vocabulary.into()),
        })
    }

    /// The first member, for a message that none serves.
    fn serving(&self, message: &Message) -> &Member {
        let serves = |member: &&Member| member.protocol.services().contains(&message.si);
        self.members.iter().find(serves).unwrap_or(&self.members[0])
    }
}

/// Adds a protocol's own words after those of earlier protocols, and before level 3's.
fn add_words(all: &mut Vocabulary, protocol: &dyn Protocol) -> Spelling {
    let (own, shared) = (protocol.vocabulary(), words_of_level3());
    let mut spelling = Spelling::default();
    let lists = [
        (&mut all.messages, &own.messages, &shared.messages, &mut spelling.messages),
        (&mut all.commands, &own.commands, &shared.commands, &mut spelling.commands),
        (&mut all.actions, &own.actions, &shared.actions, &mut spelling.actions),
        (&mut all.reports, &own.reports, &shared.reports, &mut spelling.reports),
    ];
    for (all, own, shared, names) in lists {
        let has = |terms: &[Term], name| terms.iter().any(|term| term.name == name);
        let spelt =
            |term: &Term| Term { name: names.enter(protocol.name(), term.name, has(all, term.name)), ..term.clone() };
        let (new, at) = (own.iter().filter(|term| !has(shared, term.name)).map(spelt), all.len() - shared.len());
        let new: Vec<_> = new.collect();
        all.splice(at..at, new);
    }
    let is_shared = |about, name| shared.readings.iter().any(|it| (it.0, it.1.name) == (about, name));
    let at = all.readings.len() - shared.readings.len();
    let spelt = |&(about, param): &(_, Param)| {
        let is_taken = all.readings[..at].iter().any(|(_, it)| it.name == param.name);
        (about, Param { name: spelling.readings.enter(protocol.name(), param.name, is_taken), ..param })
    };
    let new: Vec<_> = own.readings.iter().filter(|(about, param)| !is_shared(*about, param.name)).map(spelt).collect();
    all.readings.splice(at..at, new);
    // A setting's name begins with its layer's, so two of one name are the same setting.
    let new = Vec::from_iter(own.settings.iter().filter(|new| all.settings.iter().all(|it| it.name != new.name)));
    let at = all.settings.len() - shared.settings.len();
    all.settings.splice(at..at, new.into_iter().copied());
    spelling
}

impl Protocol for Mixed {
    fn name(&self) -> &'static str {
        self.name
    }

    fn layer(&self) -> u8 {
        self.members.iter().map(|member| member.protocol.layer()).min().unwrap_or_default()
    }

    fn services(&self) -> &'static [u8] {
        self.services
    }

    fn vocabulary(&self) -> &'static Vocabulary {
        self.vocabulary
    }

    fn user_parts(&self, setup: &Setup) -> Vec<Box<dyn UserPart>> {
        let parts = |&Member { protocol, spelling }| {
            protocol.user_parts(setup).into_iter().map(move |part| Box::new(Qualified { part, spelling }) as _)
        };
        self.members.iter().flat_map(parts).collect()
    }

    fn draw(&self, message: &Message, topology: &Topology) -> Sketch {
        let Member { protocol, spelling } = self.serving(message);
        let sketch = protocol.draw(message, topology);
        Sketch { label: spelling.messages.written(&sketch.label).into(), ..sketch }
    }

    fn decode(&self, message: &Message) -> Dissection {
        self.serving(message).protocol.decode(message)
    }

    fn is_cause(&self, reason: &Reason, message: &Message) -> bool {
        self.serving(message).protocol.is_cause(reason, message)
    }

    fn abnormality(&self, name: &str, fields: &Fields) -> Option<&'static str> {
        self.members.iter().find_map(|it| it.protocol.abnormality(it.spelling.message_or_command(name)?, fields))
    }

    fn needs_besides(&self, name: &str, fields: &Fields) -> Option<&'static str> {
        self.members.iter().find_map(|it| it.protocol.needs_besides(it.spelling.message_or_command(name)?, fields))
    }
}
