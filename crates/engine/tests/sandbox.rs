//! The sandbox, by the requests that the page makes.

use ss7lab_engine::Engine;
use ss7lab_view::{Live, Options, Order, Outcome, Plan, Request, Response, Row, RowKind, Verdict};

struct Lab(Engine);

fn configuration(name: &str) -> Plan {
    let Response::Kit(kit) = Engine::default().handle(Request::Sandbox(Order::Kit { level: "3".into() })) else {
        panic!()
    };
    kit.configurations.into_iter().find(|plan| plan.configuration.as_deref() == Some(name)).unwrap()
}

fn judge(text: &str, settings: &[&str]) -> Outcome {
    let options = Options { settings: settings.iter().map(|&it| it.into()).collect(), ..Options::default() };
    match Engine::default().handle(Request::Judge { text: text.into(), options }) {
        Response::Judged { outcome, .. } => outcome,
        other => panic!("{other:?}\n{text}"),
    }
}

impl Lab {
    fn new(plan: Plan) -> Self {
        let mut lab = Self(Engine::default());
        let response = lab.ask(Order::Start(plan));
        assert!(matches!(response, Response::Stage(..)), "{response:?}");
        lab
    }

    fn ask(&mut self, order: Order) -> Response {
        self.0.handle(Request::Sandbox(order))
    }

    fn order(&mut self, order: Order) -> Live {
        match self.ask(order) {
            Response::Live(live) => *live,
            other => panic!("{other:?}"),
        }
    }

    fn act(&mut self, line: &str, seconds: f64) -> Live {
        self.order(Order::Do(line.into()));
        self.order(Order::Play { seconds })
    }

    fn rows(&mut self) -> Vec<Row> {
        let Response::Rows(window) = self.0.handle(Request::Rows { first: 0, count: 10_000 }) else { panic!() };
        window.rows
    }

    fn arrows(&mut self) -> Vec<String> {
        self.rows()
            .into_iter()
            .filter_map(|row| if let RowKind::Arrow(it) = row.kind { Some(it.label) } else { None })
            .collect()
    }

    fn save(&mut self) -> (String, Option<String>) {
        match self.ask(Order::Save { id: "mine/1".into(), title: "A \"quoted\" title".into() }) {
            Response::Saved(saved) => (saved.text, saved.caveat),
            other => panic!("{other:?}"),
        }
    }
}

#[test]
fn a_saved_card_passes_and_fails_when_the_network_behaves_otherwise() {
    let mut lab = Lab::new(configuration("A"));
    lab.act("start-traffic", 1.234);
    lab.act("break 1-1", 2.0);
    lab.act("A: inhibit 1-2", 2.0);
    let (text, caveat) = lab.save();
    assert_eq!(caveat, None, "{text}");
    for line in
        ["wait 1.234s", "COO slc=1-1 within", "LIN slc=1-2 within", "check A 1-1 state=failed", "check traffic=intact"]
    {
        assert!(text.contains(line), "{line} is not in\n{text}");
    }
    assert_eq!(judge(&text, &[]).verdict, Verdict::Pass);
    assert_eq!(judge(&text, &["B.mtp3.stp=no"]).verdict, Verdict::Fail);
    assert_eq!(judge(&text.replace("break 1-1", "break 1-3"), &[]).verdict, Verdict::Fail);
}

#[test]
fn any_run_of_random_actions_saves_as_a_card_that_passes() {
    let mut seed = 7_u64;
    let mut below = |limit: usize| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (seed >> 33) as usize % limit
    };
    let both_ways = |plan: Plan| [plan.clone(), Plan { configuration: None, ..plan }];
    for plan in ["A", "B", "C", "D"].map(configuration).into_iter().flat_map(both_ways).chain(vec![mixed(); 3]) {
        let mut lab = Lab::new(plan);
        let map = lab.act("start-traffic", 0.5).map.unwrap();
        for _ in 0..14 {
            let link = &map.links[below(map.links.len())];
            let point = &map.points[link.ends[below(2)].point].name;
            let line = match ["break", "restore", "deactivate", "activate", "inhibit", "uninhibit", "set-lpo"][below(7)]
            {
                action @ ("break" | "restore") => format!("{action} {}", link.name),
                "inhibit" | "uninhibit" | "set-lpo" if link.carrier == "M3UA" => continue,
                command => format!("{point}: {command} {}", link.name),
            };
            lab.act(&line, [0.0, 0.003, 0.7, 4.0][below(4)]);
            if below(5) == 0 {
                lab.order(Order::Back);
            }
        }
        let (text, caveat) = lab.save();
        assert_eq!((caveat, judge(&text, &[]).verdict), (None, Verdict::Pass), "{text}");
    }
}

/// Configuration B, in which A has a linkset of each kind.
fn mixed() -> Plan {
    let mut plan = Plan { configuration: None, ..configuration("B") };
    let linksets = plan.entries.iter_mut().filter(|entry| entry.name == "linkset");
    linksets.zip(["m2pa", "m3ua"]).for_each(|(linkset, carrier)| linkset.values.push(carrier.into()));
    plan
}

#[test]
fn a_mixed_network_shows_its_carriers_and_associations_and_saves_as_a_card() {
    let mut lab = Lab::new(mixed());
    let map = lab.act("start-traffic", 1.0).map.unwrap();
    let carriers = Vec::from_iter(map.links.iter().take(5).map(|link| link.carrier.as_str()));
    assert_eq!(carriers, ["M2PA", "M2PA", "M3UA", "M3UA", ""]);
    let Response::Refused(why) = lab.ask(Order::Do("A: inhibit 2-1".into())) else { panic!() };
    assert!(why.contains("link 2-1 is M3UA"), "{why}");
    for line in ["break 1-1+2-1", "restore 1-1+2-1", "break 6-1+4-1"] {
        lab.act(line, 12.0);
    }
    let has = |arrows: &[String], label: &str| arrows.iter().any(|it| it.starts_with(label));
    let arrows = lab.arrows();
    for label in [
        "1-1 association lost",
        "1-2 XCO",
        "1-1 association up",
        "2-1 association lost",
        "2-1 association up",
        "2-1 ASPUP",
        "2-1 DUNA",
    ] {
        assert!(has(&arrows, label), "{label} is not among {arrows:?}");
    }
    let (text, caveat) = lab.save();
    assert!(text.contains("linkset 1 A D links=2 slc=0 carrier=m2pa") && text.contains("XCO slc=1-1"), "{text}");
    assert_eq!((caveat, judge(&text, &[]).verdict), (None, Verdict::Pass), "{text}");
}

#[test]
fn level_m3ua_has_networks_of_its_own_that_carry_traffic_and_save_as_cards() {
    let Response::Kit(kit) = Engine::default().handle(Request::Sandbox(Order::Kit { level: "m3ua".into() })) else {
        panic!()
    };
    let gateway = kit.configurations.iter().find(|it| it.configuration.as_deref() == Some("gateway")).unwrap();
    let copy = Plan { configuration: None, ..gateway.clone() };
    let map = Lab::new(copy).order(Order::Step).map.unwrap();
    assert_eq!(Vec::from_iter(map.links.iter().map(|link| link.carrier.as_str())), ["M3UA", "", ""]);
    for plan in kit.configurations.into_iter().chain([Plan { level: "m3ua".into(), ..configuration("A") }]) {
        let mut lab = Lab::new(plan);
        let map = lab.act("start-traffic", 1.0).map.unwrap();
        assert!(map.links[0].ends.iter().all(|end| end.state == "available" && end.traffic > 0), "{map:?}");
        for line in ["break 1-1", "restore 1-1"] {
            lab.act(line, 3.0);
        }
        let (text, caveat) = lab.save();
        assert_eq!((caveat, judge(&text, &[]).verdict), (None, Verdict::Pass), "{text}");
    }
}

#[test]
fn a_run_too_long_for_a_card_has_its_waits_cut() {
    let mut lab = Lab::new(configuration("A"));
    lab.act("start-traffic rate=100", 420.0);
    lab.act("break 1-1", 1.0);
    let (text, caveat) = lab.save();
    assert!(caveat.is_some_and(|caveat| caveat.contains("cut to 60s")), "{text}");
    assert_eq!(judge(&text, &[]).verdict, Verdict::Pass);
}

#[test]
fn going_back_and_on_again_gives_the_same_run_and_a_new_action_another() {
    let mut lab = Lab::new(configuration("B"));
    lab.act("start-traffic", 6.0);
    let (end, rows) = (lab.act("break 2-1", 6.0), lab.rows());
    assert!(rows.iter().any(|row| matches!(&row.kind, RowKind::Band(band) if band.rightwards > 50)));
    let earlier = lab.order(Order::To { seconds: 5.5 });
    assert!(earlier.actions[1].is_ahead && lab.arrows().iter().all(|label| !label.contains("COO")));
    assert_eq!(lab.order(Order::Play { seconds: 6.5 }), end);
    assert_eq!(lab.rows(), rows);

    lab.order(Order::To { seconds: 5.5 });
    let other = lab.act("break 3-1", 6.5);
    assert_eq!(Vec::from_iter(other.actions.iter().map(|it| &*it.line)), ["start-traffic", "break 3-1"]);
    assert_eq!(lab.order(Order::To { seconds: 12.0 }), other);
}

#[test]
fn steps_go_from_event_to_event_and_back() {
    let mut lab = Lab::new(configuration("A"));
    lab.act("A: inhibit 1-1", 0.0);
    let first = lab.order(Order::Step);
    assert!(matches!(&lab.arrows()[..], [only] if only.ends_with("LIN")));
    assert!(lab.order(Order::Step).seconds > first.seconds);
    assert_eq!(lab.order(Order::Back).panels, first.panels);
    assert!(!lab.order(Order::Back).actions[0].is_ahead);
    assert!(lab.order(Order::Back).actions[0].is_ahead);
    assert!(lab.rows().is_empty());
}

#[test]
fn the_lower_layers_come_and_go_without_changing_the_run() {
    let mut lab = Lab::new(configuration("A"));
    let (plain, rows) = (lab.act("A: deactivate 1-1", 1.0), lab.rows());
    lab.order(Order::Lower(true));
    let is_repeated = |row: &Row| matches!(&row.kind, RowKind::Arrow(it) if it.label == "1-1 SIOS" && it.count > 1000);
    assert!(lab.rows().iter().any(is_repeated));
    assert_eq!((lab.order(Order::Lower(false)), lab.rows()), (plain, rows));
}

#[test]
fn an_impossible_network_is_refused_at_its_place_and_the_old_one_runs_on() {
    let mut lab = Lab::new(configuration("A"));
    let before = lab.act("break 1-1", 1.0);
    let cases = [
        (2, 1, "2", "Row 3 of the points, `point C pc=2 stp=no`: point code 2 is B's already"),
        (4, 2, "Z", "unknown point `Z`"),
        (5, 2, "2", "A has no linkset 2"),
        (0, 0, "A\" # <b>", "cannot name a point"),
    ];
    for (entry, blank, value, words) in cases {
        let mut plan = Plan { configuration: None, ..configuration("A") };
        plan.entries[entry].values[blank] = value.into();
        let Response::Misplanned(fault) = lab.ask(Order::Start(plan)) else { panic!("{value} was accepted") };
        assert!(fault.sentence.contains(words), "{fault:?}");
        assert_eq!((fault.entry, fault.blank), (Some(entry), Some(blank)));
    }
    for more in ["set mtp3.t99=1s", "wait 1s"] {
        let response = lab.ask(Order::Start(Plan { more: more.into(), ..configuration("A") }));
        assert!(matches!(response, Response::Misplanned(fault) if fault.sentence.starts_with("Further lines")));
    }
    for line in [
        "break 9-9",
        "wait 1s",
        "config B",
        "",
        "B: withhold COO",
        "start-traffic from=A to=A",
        "break 1-1\nset mtp3.t1=1s",
    ] {
        assert!(matches!(lab.ask(Order::Do(line.into())), Response::Refused(_)), "{line}");
    }
    assert_eq!(lab.order(Order::Play { seconds: 0.0 }), before);
}

#[test]
fn routes_that_are_filled_in_carry_traffic_round_a_failure() {
    let mut plan = Plan { configuration: None, ..configuration("D") };
    plan.entries.retain(|entry| entry.name != "route");
    let Response::Routed(plan) = Engine::default().handle(Request::Sandbox(Order::Route(plan))) else { panic!() };
    let mut lab = Lab::new(plan);
    lab.act("start-traffic from=F+E to=F+E rate=16", 1.0);
    lab.act("A: deactivate 1-1", 3.0);
    lab.act("stop-traffic", 1.0);
    let (text, _) = lab.save();
    assert!(text.contains("route A to=E via=1+2\n") && text.contains("check traffic=intact"), "{text}");
}

#[test]
fn a_higher_level_offers_its_own_commands_and_saves_its_own_messages() {
    let mut lab = Lab::new(Plan { level: "tup".into(), ..configuration("C") });
    let Response::Stage(stage, _) = lab.ask(Order::Resume) else { panic!() };
    assert!(stage.commands.iter().any(|offer| offer.name == "dial"));
    for line in ["B: dial 2001", "C: answer", "B: hang-up"] {
        lab.act(line, 1.0);
    }
    assert!(lab.arrows().iter().any(|label| label.contains("RLG")));
    let (text, caveat) = lab.save();
    assert!(["IAM", "ACM", "ANC", "CLF", "RLG"].iter().all(|name| text.contains(name)), "{text}");
    assert_eq!((caveat, judge(&text, &[]).verdict), (None, Verdict::Pass), "{text}");
}

#[test]
fn a_command_is_offered_only_for_the_links_that_can_obey_it() {
    let Response::Stage(stage, _) = Lab::new(mixed()).ask(Order::Resume) else { panic!() };
    let is_offered = |name: &str, link: &str| {
        stage.commands.iter().find(|it| it.name == name).unwrap().blanks[0].choices.iter().any(|it| it == link)
    };
    for name in ["break", "restore", "activate", "deactivate", "inhibit", "uninhibit"] {
        assert_eq!([is_offered(name, "1-1"), is_offered(name, "2-1")], [true, !name.ends_with("inhibit")], "{name}");
    }
}
