//! OMAP against the figures of Q.795, and the MRVT against a plain walk of the routing tables.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use rayon::prelude::*;
use ss7lab_script::run::Run;
use ss7lab_sim::level3::message_of;
use ss7lab_sim::measure::Item;
use ss7lab_sim::trace::Event;
use ss7lab_view::{Options, Verdict};
use ss7lab_wire::{hex, sccp};

fn run(text: &str) -> Run {
    let card = ss7lab_cards::compile(text, &Options::default()).unwrap_or_else(|errors| panic!("{errors:#?}\n{text}"));
    let run = Run::of(&card);
    assert_eq!(run.outcome.verdict, Verdict::Pass, "{:?}\n{text}", run.outcome);
    run
}

/// What was given to SCCP, each time that it crossed a link.
fn sccp_data(run: &Run) -> Vec<String> {
    let data = |event: &Event| {
        let Event::Units(units) = event else { return None };
        let message = message_of(&units.frame).filter(|message| message.si == 3)?;
        Some(hex::spaced(&sccp::Message::parse(&message.payload).ok()?.data))
    };
    run.variants[0].trace.entries().iter().filter_map(|entry| data(&entry.event)).collect()
}

const CHAIN: &str = "card test/annex \"Annex A\"\nlevel omap
point A pc=0x0123\npoint B pc=0x0456 stp=yes\npoint C pc=0x0789 stp=yes\npoint D pc=0x3abc
linkset 1 A B\nlinkset 2 B C\nlinkset 3 C D
route A to=C+D via=1\nroute B to=D via=2\nroute C to=A via=2\nroute D to=A+B via=3\n";

/// Where a figure has x, the transaction ID is the sender's point code and 0001, and the invoke ID is 1.
#[test]
fn the_messages_are_those_of_annex_a_octet_for_octet() {
    let sent = sccp_data(&run(&format!("{CHAIN}A: mrvt D trace=yes threshold=5\nA reports mrvt-done D\nwait 1s")));
    let figure_3 = "62 30 48 04 01 23 00 01 6c 28 a1 26 02 01 01 02 01 07 30 1e 06 05 00 11 86 1b 00 04 02 bc 3a \
                    81 01 01 a2 0e 30 0c 80 02 23 01 81 01 01 82 01 05 a3 00";
    assert_eq!(sent[0], figure_3);
    let figure_4 = " 6c 24 a1 22 02 01 01 02 01 00 30 1a 06 05 00 11 86 1b 00 04 02 bc 3a \
                    80 01 02 a2 0a a0 08 04 02 56 04 04 02 89 07";
    assert_eq!(sent[3].split_at(23).1, figure_4);
    assert!(sent[3].starts_with("62 2c 48 04 3a bc 00 "), "{}", sent[3]);

    // Figure A-5, with its lengths computed: the string has the second bit set, for a route that is too long.
    let sent = sccp_data(&run(&format!("{CHAIN}A: mrvt D threshold=1\nA reports mrvt-done D")));
    let figure_5 = "64 1e 49 04 01 23 00 01 6c 16 a3 14 02 01 01 02 01 03 30 0c 80 01 01 a1 07 80 02 01 40 81 01 01";
    assert_eq!(sent.last().unwrap(), figure_5);
}

#[test]
fn what_is_not_omap_is_rejected_and_the_test_still_works() {
    run(&format!(
        "{CHAIN}A: TC-INVOKE id=1 op=7 param=\"SEQUENCE {{ [0] 5 }}\"\nA: TC-BEGIN to=B ssn=4
A reports TC-END\nA reports TC-U-REJECT problem=invoke-mistyped-parameter
A: TC-INVOKE id=1 op=9 dialogue=2\nA: TC-BEGIN to=B ssn=4
A reports TC-END\nA reports TC-U-REJECT problem=unrecognized-operation
A: mrvt D\nA reports mrvt-done D result=success"
    ));
}

/// The parameter of a testRoute from point code 2, for the destination with these two octets.
fn test_route(destination: &str) -> String {
    let argument = "SEQUENCE { [0] 0x0200, [1] 0, [2] 6, [3] { } }";
    format!("\"SEQUENCE {{ OID 0.0.17.795.0, OCTETS 0x{destination}, [1] 1, [2] {{ {argument} }} }}\"")
}

#[test]
fn an_operation_sent_by_hand_is_answered_under_either_name() {
    let (known, unknown) = (test_route("0100"), test_route("6300"));
    let measure_delay = "\"SEQUENCE { OID 2.999.795.1, OCTETS, [1] 29, [2] { SEQUENCE { } } }\"";
    run(&format!(
        "card test/hand \"By hand\"\nlevel omap
        variant \"a script\" {{
          B -> A BEGIN ssn=4 + invoke id=9 op=7 param={unknown}
          A -> B MRVR found=unknown-destination\nA -> B MRVA faults=unknown-destination
          B -> A BEGIN ssn=4 + invoke id=3 op=7 param={known}\nA -> B END + result-l id=3
          B -> A BEGIN ssn=4 + invoke op=7 param={measure_delay}\nA -> B ANSWER result=success
        }}
        variant \"a stack's user\" {{
          A: TC-INVOKE op=7 param={measure_delay}\nA: TC-BEGIN to=B ssn=4
          A -> B BEGIN + invoke op=7\nB -> A ANSWER result=success
        }}
        variant \"at a point that has only the standard encoding\" {{
          set A omap.own-messages=no
          B -> A BEGIN ssn=4 + invoke op=7 param={measure_delay}\nA -> B END + reject
          B -> A BEGIN ssn=4 + invoke op=7 param={known}\nA -> B MRVA result=success
        }}"
    ));
}

#[test]
fn what_is_found_where_the_only_route_leads_back_is_a_setting() {
    for (finding, done) in
        [("loop", "faults=loop"), ("unknown-destination", "faults=unknown-destination"), ("success", "result=success")]
    {
        run(&format!(
            "{CHAIN}set omap.no-way-on={finding}\nC: modify-route D via=B\nwait 5s\nA: mrvt D\n\
             A reports mrvt-done D {done}"
        ));
    }
}

#[test]
fn only_the_items_that_the_tables_mark_permanent_cannot_be_switched_off() {
    let fixed = Item::ALL.iter().map(|item| item.describe()).filter(|item| !item.can_be_switched());
    assert_eq!(
        Vec::from_iter(fixed.map(|item| item.number)).join(" "),
        "1.1 1.2 1.8 2.1 3.10 4.9 4.10 5.1 5.2 5.5 8.1 8.2 8.3 8.4 8.5 8.6 8.7 9.1 9.2 9.3 9.4 9.5 9.6 9.7 9.8"
    );
    let sent = "A: MTP-TRANSFER dpc=B data=\"01\"\nwait 1s";
    run(&format!(
        "card test/demand \"On demand\"\nlevel omap\nset measure.on-demand=yes
        {sent}\ncheck A 3.1=0 1.1=1s\nA: measure 3.1\n{sent}\ncheck A 3.1=6
        A: stop-measuring 9.3\nA reports measurement-refused 9.3"
    ));
}

#[test]
fn a_routing_failure_is_always_counted_but_recorded_only_on_demand() {
    let failure = "B: N-UNITDATA gt=44 to=A data=\"01\"";
    run(&format!(
        "card test/seven \"Table 7\"\nlevel omap\nrole B stack
        B: allow-reporting 7.1 at=A\nB reports answered A\n{failure}\nB reports event 7.1
        A: stop-measuring 7.1\n{failure}\nquiet B reports event for 1s\ncheck A 7.1=2"
    ));
}

#[test]
fn a_retransmission_is_counted_whole_and_apart() {
    run("card test/again \"Again\"\nlevel omap
        line A -> B: corrupt 1 in 1\nA: MTP-TRANSFER dpc=B data=\"01 02 03 04 05\"\nwait 5ms\nline A -> B: clean
        wait 1s\ncheck A 1-1 3.3=1 3.1=10 3.2=16 1.9=1");
}

struct Network {
    stp: Vec<bool>,
    linksets: Vec<[usize; 2]>,
    /// The adjacent points by which one point sends to another.
    routes: BTreeMap<(usize, usize), Vec<usize>>,
}

/// The reporting point, the finding, and the points that it names.
type Finding = (usize, &'static str, Vec<usize>);

impl Network {
    /// A tree with routes that work, and then further linksets with routes at random.
    fn random(rng: &mut fastrand::Rng) -> Self {
        let count = rng.usize(5..9);
        let parent: Vec<_> = (0..count).map(|point| rng.usize(..point.max(1))).collect();
        let mut linksets: Vec<_> = (1..count).map(|point| [parent[point], point]).collect();
        let stp = (0..count).map(|point| parent.contains(&point) || rng.u8(..4) > 0).collect();
        for _ in 0..count {
            let ends = [rng.usize(..count), rng.usize(..count)];
            if ends[0] < ends[1] && !linksets.contains(&ends) {
                linksets.push(ends);
            }
        }
        let mut network = Self { stp, linksets, routes: BTreeMap::new() };
        for (from, to) in
            (0..count).flat_map(|from| (0..count).map(move |to| (from, to))).filter(|(from, to)| from != to)
        {
            let mut up = std::iter::successors(Some(to), |&point| (point > 0).then(|| parent[point]));
            let by_tree = up.find(|&point| point > 0 && parent[point] == from).unwrap_or(parent[from]);
            let adjacent = network.adjacent(from);
            let mut via = vec![if adjacent.contains(&to) { to } else { by_tree }];
            via.extend(adjacent.iter().filter(|point| !via.contains(point) && rng.u8(..3) == 0).collect::<Vec<_>>());
            network.routes.insert((from, to), via);
        }
        network
    }

    fn adjacent(&self, point: usize) -> Vec<usize> {
        self.linksets.iter().filter(|ends| ends.contains(&point)).map(|ends| ends[0] + ends[1] - point).collect()
    }

    fn card(&self) -> String {
        let mut text = String::from("card test/random \"Random\"\nlevel omap\nset omap.report-unknown=no\n");
        for (point, &stp) in self.stp.iter().enumerate() {
            _ = writeln!(text, "point P{point} stp={}", if stp { "yes" } else { "no" });
        }
        for (number, [one, other]) in self.linksets.iter().enumerate() {
            _ = writeln!(text, "linkset {number} P{one} P{other}");
        }
        for (&(from, to), via) in &self.routes {
            for &next in via {
                let number = self.linksets.iter().position(|ends| *ends == [from.min(next), from.max(next)]).unwrap();
                _ = writeln!(text, "route P{from} to=P{to} via={number}");
            }
        }
        text
    }

    /// Every way from the last point of `path` on. It shares no code with the stack.
    fn walk(&self, path: &[usize], to: usize, threshold: usize, found: &mut Vec<Finding>) {
        let (&here, before) = path.split_last().unwrap();
        let crossed: Vec<_> = before.iter().copied().filter(|&point| self.stp[point]).collect();
        let mut next = self.routes.get(&(here, to)).cloned().unwrap_or_default();
        if let Some(&sender) = before.last() {
            let is_known = !next.is_empty();
            next.retain(|&point| point != sender);
            let again = crossed.iter().position(|point| next.contains(point));
            let finding = match again {
                _ if here != path[0] && !self.routes.contains_key(&(here, path[0])) => {
                    Some((sender, "unknown-initiator", vec![here]))
                }
                _ if here == to => Some((here, "success", crossed)),
                _ if !is_known => Some((here, "unknown-destination", vec![])),
                _ if !self.stp[here] => Some((here, "local-conditions", vec![])),
                Some(first) => Some((here, "loop", [&crossed[first..], &[here]].concat())),
                None if next.is_empty() => Some((here, "loop", vec![sender, here])),
                None => (crossed.len() == threshold).then_some((here, "too-long", crossed)),
            };
            if let Some(finding) = finding {
                return found.push(finding);
            }
        }
        next.into_iter().for_each(|point| self.walk(&[path, &[point]].concat(), to, threshold, found));
    }
}

/// Returns the kinds of finding and the verdict.
fn try_network(seed: u64) -> BTreeSet<&'static str> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut network = Network::random(&mut rng);
    let pairs = network.routes.keys().copied().filter(|&(from, to)| !network.adjacent(from).contains(&to));
    let Some((from, to)) = rng.choice(Vec::from_iter(pairs)) else { return BTreeSet::new() };
    // The way back is left whole, so that every result can arrive, except at a point that relays none.
    for (&(_, destination), via) in &mut network.routes {
        via.truncate(if destination == to { usize::MAX } else { 1 });
    }
    let far_from = |network: &Network, point, other| point != other && !network.adjacent(point).contains(&other);
    let (forgetful, one_way) = (rng.usize(..network.stp.len()), rng.usize(..network.stp.len()));
    if forgetful != from && far_from(&network, forgetful, to) {
        network.routes.remove(&(forgetful, to));
    }
    let relays = network.routes.iter().any(|(&(_, destination), via)| destination == from && via == &[one_way]);
    if !relays && far_from(&network, one_way, from) {
        network.routes.remove(&(one_way, from));
    }
    let (threshold, mut expected) = (rng.usize(2..7), Vec::new());
    network.walk(&[from], to, threshold, &mut expected);

    let steps =
        format!("P{from}: mrvt P{to} trace=yes threshold={threshold}\nP{from} reports mrvt-done P{to}\nwait 2s");
    let text = network.card() + &steps;
    let run = run(&text);
    let reports = run.variants[0].trace.entries().iter().filter_map(|entry| match &entry.event {
        Event::Report { point, text, .. } if *point == from && text.starts_with("mrvt-") => Some(text.to_string()),
        _ => None,
    });
    let kinds: BTreeSet<_> = expected.iter().map(|finding| finding.1).collect();
    let faults = ["loop", "too-long", "unknown-destination", "local-conditions", "unknown-initiator"];
    let faults = Vec::from_iter(faults.into_iter().filter(|fault| kinds.contains(fault))).join("+");
    let (verdict, faults) = match (kinds.contains("success"), faults.is_empty()) {
        (_, true) => ("success", faults),
        (true, false) => ("partial", format!(" faults={faults}")),
        (false, false) => ("failure", format!(" faults={faults}")),
    };
    let line = |(at, found, points): &Finding| {
        let points = Vec::from_iter(points.iter().map(|point| format!("P{point}"))).join("+");
        format!(
            "mrvt-trace dest=P{to} from=P{at} found={found} points={}",
            if points.is_empty() { "none" } else { &points }
        )
    };
    let mut expected: Vec<_> =
        expected.iter().map(line).chain([format!("mrvt-done dest=P{to} result={verdict}{faults}")]).collect();
    let mut reports: Vec<_> = reports.collect();
    expected.sort();
    reports.sort();
    assert_eq!(reports, expected, "seed {seed}\n{text}");
    kinds.into_iter().chain([verdict]).collect()
}

#[test]
fn on_random_networks_the_mrvt_finds_what_a_walk_of_the_tables_does() {
    let seen: BTreeSet<_> = (0..200u64).into_par_iter().flat_map_iter(try_network).collect();
    let all = [
        "failure",
        "local-conditions",
        "loop",
        "partial",
        "success",
        "too-long",
        "unknown-destination",
        "unknown-initiator",
    ];
    assert_eq!(Vec::from_iter(seen), all);
}
