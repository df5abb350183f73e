//! The measurements of Q.791 agree with the exported capture, and with themselves when replayed.

use std::collections::BTreeMap;

use pcap_file::pcapng::blocks::interface_description::InterfaceDescriptionOption;
use pcap_file::pcapng::{Block, PcapNgReader};
use ss7lab_engine::Engine;
use ss7lab_view::{MeasurementQuery, Measurements, Move, Options, Request, Response, Verdict};
use ss7lab_wire::hdlc;

/// It starts from nothing, so that the measurements and the capture begin together. Units are
/// damaged, and a link is taken out under load.
const BUSY: &str = "card test/busy \"Busy\"\nlevel 3\nconfig A\ngiven out-of-service
A: activate all\nB: activate all\nC: activate all\nwait 75s
line A -> B 1-2: corrupt 1 in 400\nline C -> B: corrupt 1 in 500\nstart-traffic\nwait 20s
A: inhibit 1-1\nwait 5s\nA: uninhibit 1-1\nwait 5s\nstop-traffic\nline A -> B 1-2: clean\nline C -> B: clean\nwait 2s
check traffic=intact";

fn finished(text: &str) -> Engine {
    let mut engine = Engine::default();
    let opened = engine.handle(Request::Open { text: text.into(), options: Options::default() });
    assert!(matches!(opened, Response::Opened(..)), "{opened:?}");
    let Response::Frame(frame) = engine.handle(Request::Move(Move::Finish { breakpoints: vec![] })) else { panic!() };
    let outcome = frame.outcome.unwrap();
    assert_eq!(outcome.verdict, Verdict::Pass, "{outcome:?}");
    engine
}

fn measure(engine: &mut Engine, point: &str, item: &str, period: &str) -> Measurements {
    let [point, item, period] = [point, item, period].map(|text| Some(text.to_owned()));
    match engine.handle(Request::Measurements(MeasurementQuery { point, item, period })) {
        Response::Measurements(found) => *found,
        other => panic!("{other:?}"),
    }
}

/// For each interface, its frames in order.
fn frames(capture: &[u8]) -> Vec<(String, Vec<Vec<u8>>)> {
    let (mut reader, mut interfaces) = (PcapNgReader::new(capture).unwrap(), Vec::<(String, Vec<_>)>::new());
    while let Some(block) = reader.next_block() {
        match block.unwrap() {
            Block::InterfaceDescription(it) => {
                interfaces.extend(it.options.iter().find_map(|option| match option {
                    InterfaceDescriptionOption::IfName(name) => Some((name.to_string(), Vec::new())),
                    _ => None,
                }));
            }
            Block::EnhancedPacket(it) => interfaces[it.interface_id as usize].1.push(it.data.to_vec()),
            _ => {}
        }
    }
    interfaces
}

#[test]
fn counts_equal_those_taken_from_the_capture() {
    let mut engine = finished(BUSY);
    let Response::Capture(capture) = engine.handle(Request::Capture) else { panic!() };
    let mut expected = BTreeMap::<_, f64>::new();
    for (name, frames) in frames(&capture) {
        let [link, from, _, to] = name.split(' ').map(str::to_owned).collect::<Vec<_>>().try_into().unwrap();
        let mut add = |point: &str, item, amount: usize| {
            *expected.entry((point.to_owned(), item, format!("link {link}"))).or_default() += amount as f64;
        };
        let mut last_new = 127;
        for frame in frames {
            add(&to, "1.8", usize::from(hdlc::check_fcs(&frame).is_none()));
            // Three octets of header and two of FCS lie round the SIO and the SIF.
            let (fsn, octets) = (frame[1] & 127, frame.len() - 5);
            if octets > 2 && fsn == (last_new + 1) % 128 {
                last_new = fsn;
                [(&from, "3.1", octets), (&from, "3.3", 1), (&to, "3.4", octets), (&to, "3.5", 1)]
                    .into_iter()
                    .for_each(|(point, item, amount)| add(point, item, amount));
            } else if octets > 2 {
                add(&from, "3.2", frame.len() + 1);
            }
        }
    }
    for item in ["1.8", "3.1", "3.2", "3.3", "3.4", "3.5"] {
        assert!(expected.iter().any(|(key, amount)| key.1 == item && *amount > 0.0), "nothing tests {item}");
    }
    for ((point, item, link), amount) in expected {
        let found = measure(&mut engine, &point, item, "5min");
        let total = found.series.iter().find(|series| series.name == link).map_or(0.0, |series| series.total);
        assert_eq!(total, amount, "{item} at {point}, {link}");
    }
}

#[test]
fn stepping_back_takes_the_measurements_back() {
    let mut engine = finished(BUSY);
    let at_end = measure(&mut engine, "B", "6.6", "1s");
    for series in &at_end.series {
        assert_eq!(series.values.iter().sum::<f64>(), series.total);
    }
    engine.handle(Request::Move(Move::Restart));
    assert_eq!(measure(&mut engine, "B", "6.6", "1s").series, []);
    engine.handle(Request::Move(Move::Finish { breakpoints: vec![] }));
    assert_eq!(measure(&mut engine, "B", "6.6", "1s"), at_end);
}

#[test]
fn a_long_run_keeps_every_long_period_and_the_latest_short_ones() {
    let mut engine = finished("card test/long \"Long\"\nlevel 3\nwait 40min\nA: deactivate 1-1\nwait 85min");
    let mut link = |period| {
        let found = measure(&mut engine, "A", "1.1", period);
        (found.edges[0], found.series[0].values.clone())
    };
    assert_eq!(link("30min"), (0.0, vec![1800.0, 600.0, 0.0, 0.0, 0.0]));
    assert_eq!(link("5min").1[7..9], [300.0, 0.0]);
    assert_eq!(link("10s"), (7210.0, vec![0.0; 30]));
    let Response::Csv(csv) = engine.handle(Request::MeasurementsCsv) else { panic!() };
    assert!(csv.contains("test/long,A,1.1,Time in service,link 1-1,30min,1800.000000,3600.000000,600,seconds\r\n"));
}

#[test]
fn level_2_has_no_measurements() {
    let mut engine = finished("card test/low \"Low\"\nlevel 2\nwait 1s");
    assert!(matches!(engine.handle(Request::Measurements(MeasurementQuery::default())), Response::Refused(_)));
}
