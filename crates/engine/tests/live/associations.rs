//! Links that are associations, to the lab's own stack.

use ss7lab_bridge::Line;
use ss7lab_engine::live::TestSet;
use ss7lab_script::run::Run;
use ss7lab_view::{Options, Verdict};

use crate::rig::{Rig, reason};

const GATEWAY: &str = "card x \"x\"\nlevel 3\npoint A stp=yes\npoint B\npoint C\nlinkset 1 A B carrier=m3ua\n\
    linkset 2 A C carrier=m3ua\nroute B to=C via=1\nroute C to=B via=2\n";

#[test]
fn a_gateway_carries_thousands_of_messages_a_second_between_two_of_the_labs_points() {
    for roles in ["role B stack\nrole C stack", "role B script\nrole C stack"] {
        let card = format!(
            "{GATEWAY}{roles}\nstart-traffic from=B to=C rate=5000\nwait 2s\nstop-traffic\nwait 1s\n\
             check B -> C traffic=intact received=9999..10001"
        );
        let outcome = Rig::new(None).run(&card).outcome;
        assert_eq!((outcome.verdict, outcome.reason, outcome.skipped), (Verdict::Pass, None, vec![]));
    }
}

#[test]
fn a_reading_is_not_overtaken_by_the_message_after_it() {
    let card = ss7lab_cards::find("tcap/1.1").unwrap().replace("level tcap", "level tcap\nset line.carrier=m3ua");
    let run = Rig::new(None).run(&card);
    assert_eq!((run.outcome.verdict, reason(&run), &run.outcome.skipped[..]), (Verdict::Pass, "", &[][..]));
}

#[test]
fn one_line_serves_cards_of_every_carrier_in_turn() {
    let mut rig = Rig::new(None);
    for id in ["m3ua/1.1", "q781/1.5", "m2pa/1.5", "m3ua/6.1", "q781/1.21"] {
        let run = rig.run(id);
        assert_eq!(run.outcome.verdict, Verdict::Pass, "{id}: {}", reason(&run));
    }
}

#[test]
fn an_association_that_the_equipment_ends_is_inconclusive_unless_the_card_looks_for_that() {
    let card = "card x \"x\"\nlevel m3ua\nconfig asp\nset A m3ua.tbeat=1s\ngiven active\nA -> B BEAT\n";
    let run = Rig::new(None).run(&format!("{card}wait 5s"));
    assert_eq!((run.outcome.verdict, reason(&run)), (Verdict::Inconclusive, "the equipment aborted the association"));
    assert_eq!(Rig::new(None).run(&format!("{card}A -> B ABORT")).outcome.verdict, Verdict::Pass);
}

/// Against an ASP that starts by itself, with no operator, and a lead longer than m3ua/6.8 leaves to spare.
fn unordered(id: &str) -> Run {
    let mut rig = Rig::new(None);
    let mut line = rig.client.capabilities().unwrap().clone();
    line.orders.retain(|order| ["set-up", "connect"].contains(&order.as_str()));
    let options = Options { roles: vec!["A=device".into()], ..Options::default() };
    let options = options.with_profile(Some("profile 1\nm3ua.start=active"));
    rig.test_set = TestSet::new(300).unwrap();
    rig.test_set.start(
        ss7lab_cards::compile(ss7lab_cards::find(id).unwrap(), &options).unwrap(),
        &line,
        false,
        Vec::new(),
    );
    rig.run_with(|rig| rig.pass(20, |_| {}))
}

#[test]
fn an_order_that_is_not_given_shifts_no_time() {
    let run = unordered("m3ua/6.8");
    assert_eq!((run.outcome.verdict, reason(&run)), (Verdict::Pass, ""));
}

#[test]
fn an_asp_does_by_itself_only_what_brings_it_into_service() {
    assert_eq!(unordered("m3ua/7.1").outcome.verdict, Verdict::Pass);
    assert_eq!(
        reason(&unordered("m3ua/7.3")),
        "this line cannot give A the order `asp-inactive`, and there is no operator"
    );
}

#[test]
fn the_monitor_tells_an_associations_coming_and_going_in_plain_words() {
    let mut rig = Rig::new(None);
    rig.run("card x \"x\"\nlevel m3ua\nconfig asp\nset A m3ua.tbeat=1s\ngiven active\nA -> B BEAT\nA -> B ABORT");
    let rows = Vec::from_iter(rig.test_set.changes().into_iter().map(|it| format!("{} {}", it.label, it.detail)));
    for words in ["the lab opens its end", "association established", "association aborted by the equipment"] {
        assert!(rows.iter().any(|row| row.trim() == words), "{words} is not among {rows:?}");
    }
}
