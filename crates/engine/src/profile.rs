//! The form in which the page shows and changes a profile.

use ss7lab_bridge::association::Address;
use ss7lab_script::profile::{self, Profile, text};
use ss7lab_sim::LEVELS;
use ss7lab_sim::setting::Setting;
use ss7lab_sim::setup::Rate;
use ss7lab_sim::site;
use ss7lab_sim::topology::Topology;
use ss7lab_sim::value::Fields;
use ss7lab_stack::site::Offered;
use ss7lab_view::Diagnostic;
use ss7lab_view::profile::{Edit, Field, Form, Group, Member};

/// What most users must state, each with its words.
const FIRST: [(&str, &[(&str, &str)]); 5] = [
    (
        "Addresses",
        &[
            ("mtp3.pc", "Its point code"),
            ("B.mtp3.pc", "The tester's (B)"),
            ("mtp3.ni", "Network indicator"),
            ("mtp3.slc", "Link codes"),
            ("tup.first-cic", "First circuit"),
            ("tup.circuits", "Circuits"),
            ("sccp.ssn", "Subsystem"),
        ],
    ),
    (
        "SIGTRAN",
        &[
            (site::ADDRESS, "Its address"),
            ("m3ua.role", "Its M3UA role"),
            ("m3ua.rc", "Its routing context"),
            ("B.m3ua.rc", "B's routing context"),
            ("C.m3ua.rc", "C's routing context"),
            ("m3ua.mode", "Its traffic mode"),
            ("B.m3ua.mode", "B's traffic mode"),
            ("C.m3ua.mode", "C's traffic mode"),
            (site::AUTOMATIC, "Does by itself"),
        ],
    ),
    (
        "Line and editions",
        &[
            ("line.rate", "Rate, kbit/s"),
            ("line.delay", "Delay"),
            ("mtp2.correction", "Error correction"),
            ("mtp3.edition", "Level 3 edition"),
            ("tcap.edition", "TCAP edition"),
        ],
    ),
    (
        "What it can do",
        &[
            ("equipment.reaction", "Reaction time"),
            ("mtp3.stp", "Can be an STP"),
            ("equipment.commands", "Commands"),
            ("equipment.indications", "Indications"),
            ("equipment.readings", "Readings"),
        ],
    ),
    (
        "Points beyond the tester",
        &[("C.mtp3.pc", "C's code"), ("D.mtp3.pc", "D's code"), ("E.mtp3.pc", "E's code"), ("F.mtp3.pc", "F's code")],
    ),
];

/// The form of `text`, once any edit is made to it.
pub(crate) fn form(text: &str, edit: Option<Edit>) -> Form {
    let text = match edit {
        Some(Edit::Name(name)) => text::with_name(text, &name),
        Some(Edit::Set { key, value }) => text::with_value(text, &key, &value),
        None => text.to_owned(),
    };
    let problems = if text.trim().is_empty() { Vec::new() } else { Profile::read(&text).err().unwrap_or_default() };
    let mut filler = Filler { typed: text::typed(&text), settings: profile::settings(), problems };
    let mut groups = Vec::new();
    for (title, keys) in FIRST {
        let fields = keys.iter().filter_map(|(key, label)| filler.field(key, Some(label))).collect();
        groups.push(Group { title: title.into(), fields });
    }
    let is_first = |name: &str| FIRST.iter().flat_map(|(_, keys)| *keys).any(|(key, _)| *key == name);
    for setting in filler.settings.clone().into_iter().filter(|setting| !is_first(setting.name)) {
        let title = format!("{} timers and options", setting.name.split('.').next().unwrap_or_default().to_uppercase());
        let at = groups.iter().position(|group| group.title == title).unwrap_or(groups.len());
        groups.extend((at == groups.len()).then(|| Group { title, fields: Vec::new() }));
        groups[at].fields.extend(filler.field(setting.name, None));
    }
    // A file may say more of other points than the form offers.
    let is_shown = |key: &&String| groups.iter().flat_map(|it| &it.fields).any(|it| it.key.eq_ignore_ascii_case(key));
    let others: Vec<_> = filler.typed.iter().map(|it| &it.key).filter(|key| !is_shown(key)).cloned().collect();
    let fields: Vec<_> = others.iter().filter_map(|key| filler.field(key, None)).collect();
    groups.extend((!fields.is_empty()).then(|| Group { title: "Other points".into(), fields }));
    let address = filler.typed.iter().rfind(|it| it.key.eq_ignore_ascii_case(site::ADDRESS));
    let address = address.and_then(|it| it.value.parse::<Address>().ok()).map(|it| it.to_string());
    Form { name: text::name(&text), text, groups, problems: filler.problems, address }
}

struct Filler {
    typed: Vec<text::Typed>,
    settings: Vec<&'static Setting>,
    /// Those that no field has claimed.
    problems: Vec<Diagnostic>,
}

impl Filler {
    fn field(&mut self, key: &str, label: Option<&str>) -> Option<Field> {
        let is_named = |name: &str| {
            [Some(key), key.split_once('.').map(|it| it.1)]
                .into_iter()
                .flatten()
                .any(|it| it.eq_ignore_ascii_case(name))
        };
        let setting = self.settings.iter().find(|setting| is_named(setting.name))?;
        let typed = self.typed.iter().rfind(|it| it.key.eq_ignore_ascii_case(key));
        let is_own = |it: &Diagnostic| typed.is_some_and(|own| own.line == it.line && own.columns.contains(&it.column));
        let problem = self.problems.iter().position(is_own).map(|at| self.problems.remove(at));
        let (value, topology) = (typed.map(|it| it.value.clone()).unwrap_or_default(), Topology::default());
        let offered = if value.is_empty() { Offered::All } else { Offered::parse(&value) };
        Some(Field {
            key: key.into(),
            label: label.map(Into::into),
            help: setting.help.into(),
            default: match setting.name {
                site::DELAY => "Unknown, until the self-test measures it".into(),
                site::ADDRESS => "m3ua:10.0.0.5:2905@3001, or m3ua:listen:2905".into(),
                site::CODE => "The card's: A is 1, B is 2, and so on".into(),
                _ => setting.kind.show(&(setting.get)(&Rate::default().default_config()), &topology),
            },
            legal: setting.legal.into(),
            choices: setting.kind.choices(&topology),
            members: members(setting.name, &offered),
            problem: problem.map(|it| {
                Vec::from_iter([Some(it.message), it.suggestion].into_iter().flatten()).join(": ").replace('`', "\"")
            }),
            value,
        })
    }
}

/// The names that a list can be ticked from. The readings are too many for that.
fn members(setting: &str, offered: &Offered) -> Vec<Member> {
    let mut members = Vec::<Member>::new();
    for level in LEVELS {
        let words = level.vocabulary();
        let terms = match setting {
            "equipment.commands" => Vec::from_iter(words.commands.iter().chain(&words.actions)),
            "equipment.indications" => Vec::from_iter(&words.reports),
            _ => Vec::new(),
        };
        // What only a script can be told is no question for equipment.
        for term in terms.into_iter().filter(|term| level.abnormality(term.name, &Fields::default(), None).is_none()) {
            if members.iter().all(|member| member.name != term.name) {
                let (level, is_had) = (format!("Level {}", level.name().to_uppercase()), offered.has(term.name));
                members.push(Member { name: term.name.into(), help: term.help.into(), level, is_had });
            }
        }
    }
    members
}
