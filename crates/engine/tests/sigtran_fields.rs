//! tshark finds the same fields as the lab, and no others, in every message that the suites `m3ua` and `m2pa` send.

mod outside;

use std::collections::{BTreeMap, BTreeSet};
use std::process::Command;

use ss7lab_monitor::Loader;
use ss7lab_script::run::Run;
use ss7lab_view::{Options, ReadAs, Verdict};
use ss7lab_wire::field::Content;
use ss7lab_wire::hex;

/// The parameters that no card of the library has a use for.
const RARE_PARAMETERS: &str = r#"card x
level m3ua
role A script
A -> B SCON na=70000 rc=1+2 apc=4899 mask=2 apc2=5 concerned=9 level=3 info="five!"
A -> B DATA na=3 mp=2 correlation=0x01020304
A -> B REG-REQ rc=9 mode=broadcast na=4 si=3+5+13 opc=77
A -> B ASPUP-ACK asp-id=0xfffffffe
"#;

/// The ends of tshark's keys for what has no value, or is not in the RFCs: the lab shows those as bare octets.
const UNKEYED: [&str; 7] = ["reserved", "padding", "spare", "unused", "parameter_value", "filler", "unknown_data"];
const OF_RFC_3332: &str = "m3ua.cic_range";

fn capture(suite: &str, more: Option<&str>) -> Vec<u8> {
    let cards = ss7lab_cards::all().into_iter().filter(|card| card.id.starts_with(suite)).map(|card| card.text);
    let run = |text| Run::of(&ss7lab_cards::compile(text, &Options::default()).unwrap());
    let runs = Vec::from_iter(cards.chain(more).map(run));
    assert!(runs.iter().all(|run| run.outcome.verdict == Verdict::Pass));
    ss7lab_engine::pcapng(&runs).unwrap()
}

/// As tshark prints it, with numbers in decimal.
fn text(content: &Content) -> String {
    match content {
        Content::Number(number) => number.to_string(),
        Content::Integer(number) => number.to_string(),
        Content::Octets(octets) => hex::plain(octets),
        Content::Text(text) => text.clone(),
    }
}

/// Compares each message of the layer that the lab finds sound. Returns the keys that had values, how many messages
/// were compared, and how many were not.
fn compare(layer: &str, capture: &[u8]) -> (BTreeSet<String>, usize, usize) {
    let prefix = format!("{layer}.");
    let known = outside::output_of(Command::new("tshark").args(["-G", "fields"]), &[]);
    let keys = known.lines().filter_map(|row| row.split('\t').nth(2)).filter(|key| key.starts_with(&prefix));
    let is_keyed = |key: &&str| !UNKEYED.iter().any(|end| key.ends_with(end)) && !key.starts_with(OF_RFC_3332);
    let keys = BTreeSet::from_iter(keys.filter(is_keyed));
    let mut tshark = Command::new("tshark");
    tshark.args(["-n", "-r", "-", "-T", "fields"]).args(keys.iter().flat_map(|key| ["-e", key]));
    let rows = outside::output_of(&mut tshark, capture);
    let rows = Vec::from_iter(rows.lines());

    let read = Loader::new(capture.into(), &ReadAs::default()).unwrap().finish().unwrap();
    let (mut seen, mut compared, mut damaged) = (BTreeSet::new(), BTreeSet::new(), 0);
    let mut differences = BTreeSet::new();
    for message in read.messages() {
        let (found, mut ours) = (message.dissect(), BTreeMap::<_, Vec<_>>::new());
        for field in found.walk().into_iter().filter(|field| field.key.starts_with(&prefix)) {
            ours.entry(field.key).or_default().push(text(&field.content));
        }
        let row = message.frame() as usize - 1;
        if found.problem.is_some_and(|problem| problem.contains(&layer.to_uppercase())) {
            damaged += 1;
        } else if !ours.is_empty() {
            let values = keys.iter().zip(rows[row].split('\t')).filter(|(_, values)| !values.is_empty());
            let mut theirs =
                BTreeMap::from_iter(values.map(|(&key, it)| (key, Vec::from_iter(it.split(',').map(decimal)))));
            // tshark reads an M2PA message of any class as one of class 11.
            if ours.get("m2pa.class").is_some_and(|class| class != &["11"]) {
                theirs.remove("m2pa.status");
            }
            differences.extend((ours != theirs).then(|| format!("the lab has {ours:?}, and tshark {theirs:?}")));
            seen.extend(ours.into_keys().map(String::from));
            compared.insert(row);
        }
    }
    assert!(differences.is_empty(), "{differences:#?}");
    let theirs = rows.iter().filter(|row| !row.trim().is_empty()).count();
    assert!(theirs <= compared.len() + damaged, "tshark finds {theirs} messages");
    println!("{layer}: {} messages agree in {} keys, and {damaged} are damaged", compared.len(), seen.len());
    (seen, compared.len(), damaged)
}

fn decimal(value: &str) -> String {
    let number = value.strip_prefix("0x").and_then(|digits| u64::from_str_radix(digits, 16).ok());
    number.map_or(value.into(), |number| number.to_string())
}

#[test]
fn m3ua_messages_have_the_same_fields() {
    let (keys, compared, damaged) = compare("m3ua", &capture("m3ua/", Some(RARE_PARAMETERS)));
    // The header's 4, a parameter's 2, and the 31 in the values of RFC 4666 §3.
    assert_eq!(keys.len(), 37, "{keys:?}");
    assert!(damaged * 20 < compared, "{damaged} damaged, {compared} compared");
}

#[test]
fn m2pa_messages_have_the_same_fields() {
    let (keys, compared, damaged) = compare("m2pa", &capture("m2pa/", None));
    assert!(["m2pa.fsn", "m2pa.bsn", "m2pa.status"].iter().all(|&key| keys.contains(key)), "{keys:?}");
    assert!(damaged * 20 < compared, "{damaged} damaged, {compared} compared");
}
