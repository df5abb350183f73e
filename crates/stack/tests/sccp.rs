//! One point's SCCP, with MTP and the other points scripted. The clauses are those of Q.714.

use ss7lab_stack::mtp3::Primitive;
use ss7lab_stack::sccp::{Config, Destination, Indication, Notice, Output, Sccp, Translation, Unitdata};
use ss7lab_wire::mtp3::{self, Label, PointCode, service};
use ss7lab_wire::sccp::{Address, GlobalTitle, Kind, Management, ManagementKind, Message, ReturnCause, subsystem};
use ss7lab_wire::time::Time;

const HERE: PointCode = PointCode(1);
const B: PointCode = PointCode(2);
const C: PointCode = PointCode(3);
const HLR: u8 = 6;
const MSC: u8 = 8;
const NOW: Time = Time::START;
const DATA: [u8; 2] = [0xca, 0xfe];

/// What has come out since the test last looked.
#[derive(Debug, Default, PartialEq)]
struct Seen {
    sent: Vec<(PointCode, Message)>,
    told: Vec<Indication>,
}

fn seen(sccp: &mut Sccp) -> Seen {
    let mut seen = Seen::default();
    while let Some(output) = sccp.poll_output() {
        match output {
            Output::Transfer { dpc, payload, .. } => seen.sent.push((dpc, Message::parse(&payload).unwrap())),
            Output::Indication(indication) => seen.told.push(indication),
            Output::Reason(_) | Output::Timer(..) => {}
        }
    }
    seen
}

fn sent(to: PointCode, message: Message) -> Seen {
    Seen { sent: vec![(to, message)], told: vec![] }
}

fn told(indication: Indication) -> Seen {
    Seen { sent: vec![], told: vec![indication] }
}

/// It has an MSC, and reaches B and C. Titles from 44 go to B's HLR or else to C's, and those from 4477 to C's.
fn point() -> Sccp {
    let mut sccp = Sccp::new(Config::default(), HERE);
    sccp.equip(MSC);
    for (prefix, point, backup) in [("4477", C, None), ("44", B, Some(C))] {
        let primary = Destination { point, ssn: Some(HLR), relay: false };
        sccp.add_translation(Translation { translation_type: 0, prefix: prefix.into(), primary, backup });
        sccp.handle_primitive(NOW, &Primitive::Resume(point));
    }
    seen(&mut sccp);
    sccp
}

fn at(point: PointCode, ssn: u8) -> Address {
    Address::of_subsystem(point, ssn)
}

fn title(translation_type: u8, digits: &str) -> Address {
    Address { title: GlobalTitle::new(translation_type, digits), ..Address::default() }
}

fn udt(called: Address, calling: Address, return_on_error: bool) -> Message {
    Message { kind: Kind::Udt { class: 0, return_on_error }, called, calling, data: DATA.into() }
}

/// The message with the format identifier `kind`, about a subsystem.
fn management(from: PointCode, to: PointCode, kind: ManagementKind, (point, ssn): (PointCode, u8)) -> Message {
    let data = Management { kind, ssn, point }.to_octets().into();
    Message { data, ..udt(at(to, subsystem::MANAGEMENT), at(from, subsystem::MANAGEMENT), false) }
}

fn receive(sccp: &mut Sccp, opc: PointCode, message: &Message) -> Seen {
    let (label, payload) = (Label { dpc: HERE, opc, sls: 0 }, message.to_octets().unwrap());
    sccp.handle_primitive(NOW, &Primitive::Transfer(mtp3::Message { ni: 0, si: service::SCCP, label, payload }));
    seen(sccp)
}

fn unitdata(called: Address, calling: Address) -> Unitdata {
    Unitdata { called, calling, sequence: None, return_on_error: true, data: DATA.into() }
}

fn request(sccp: &mut Sccp, called: Address) -> Seen {
    sccp.handle_unitdata(NOW, unitdata(called, at(HERE, MSC)));
    seen(sccp)
}

fn notice(called: Address, cause: ReturnCause) -> Seen {
    told(Indication::Notice { ssn: MSC, notice: Notice { called, cause, data: DATA.into() } })
}

/// §2.3.
#[test]
fn a_message_goes_to_its_point_and_comes_to_its_subsystem() {
    let sccp = &mut point();
    assert_eq!(request(sccp, at(B, HLR)), sent(B, udt(at(B, HLR), at(HERE, MSC), true)));

    // The label supplies a calling point code that the address lacks.
    let arrived = udt(at(HERE, MSC), Address { point: None, ..at(B, HLR) }, true);
    let unitdata = unitdata(at(HERE, MSC), at(B, HLR));
    assert_eq!(receive(sccp, B, &arrived), told(Indication::Unitdata { ssn: MSC, unitdata }));
}

/// §2.2 and §2.3.
#[test]
fn the_longest_prefix_translates_a_title_which_is_then_routed_on_its_subsystem() {
    for (digits, to) in [("441234", B), ("447712", C)] {
        let called = Address { route_on_subsystem: true, ssn: Some(HLR), ..title(0, digits) };
        assert_eq!(request(&mut point(), title(0, digits)), sent(to, udt(called, at(HERE, MSC), true)));
    }
}

/// §4.1.
#[test]
fn class_1_keeps_to_one_sls_and_class_0_does_not() {
    let selections = |sequence| {
        let mut sccp = point();
        (0..3).for_each(|_| sccp.handle_unitdata(NOW, Unitdata { sequence, ..unitdata(at(B, HLR), at(HERE, MSC)) }));
        let outputs = std::iter::from_fn(|| sccp.poll_output());
        let all = outputs.filter_map(|it| if let Output::Transfer { sls, .. } = it { Some(sls) } else { None });
        std::collections::BTreeSet::from_iter(all).len()
    };
    assert_eq!((selections(Some(5)), selections(None)), (1, 3));
}

/// §4.2, with the codes of Q.713 §3.12.
#[test]
fn what_cannot_be_delivered_comes_back_with_its_cause_only_if_asked() {
    let sccp = &mut point();
    sccp.handle_primitive(NOW, &Primitive::Pause(C));
    seen(sccp);
    for (called, cause) in [(title(9, "44"), 0), (title(0, "33"), 1), (at(HERE, HLR), 4), (title(0, "4477"), 5)] {
        let returned = Message { kind: Kind::Udts(ReturnCause(cause)), ..udt(at(B, MSC), called.clone(), false) };
        assert_eq!(receive(sccp, B, &udt(called.clone(), at(B, MSC), true)), sent(B, returned));
        assert_eq!(receive(sccp, B, &udt(called, at(B, MSC), false)), Seen::default());
    }
}

/// §4.2.
#[test]
fn a_returned_message_is_a_notice_and_is_never_returned_again() {
    let (sccp, cause) = (&mut point(), ReturnCause::SUBSYSTEM_CONGESTION);
    let returned = |ssn| Message { kind: Kind::Udts(cause), ..udt(at(HERE, ssn), at(B, HLR), false) };
    assert_eq!(receive(sccp, B, &returned(MSC)), notice(at(B, HLR), cause));
    assert_eq!(receive(sccp, B, &returned(HLR)), Seen::default());
}

/// §5.2.
#[test]
fn a_paused_point_gets_nothing_and_its_backup_takes_over() {
    let sccp = &mut point();
    sccp.handle_primitive(NOW, &Primitive::Pause(B));
    seen(sccp);
    assert_eq!(request(sccp, at(B, HLR)), notice(at(B, HLR), ReturnCause::NETWORK_FAILURE));
    assert_eq!(request(sccp, title(0, "441")).sent[0].0, C);
    sccp.handle_primitive(NOW, &Primitive::Resume(B));
    assert_eq!(request(sccp, title(0, "441")).sent[0].0, B);
}

/// §5.3.2 to §5.3.4.
#[test]
fn a_prohibited_subsystem_is_tested_until_it_is_allowed() {
    let sccp = &mut point();
    let state = |in_service| told(Indication::State { point: B, ssn: HLR, in_service });
    assert_eq!(receive(sccp, B, &management(B, HERE, ManagementKind::Ssp, (B, HLR))), state(false));
    assert_eq!(request(sccp, at(B, HLR)), notice(at(B, HLR), ReturnCause::SUBSYSTEM_FAILURE));
    assert_eq!(request(sccp, title(0, "441")).sent[0].0, C);
    for _ in 0..2 {
        sccp.handle_timeout(sccp.next_deadline());
        assert_eq!(seen(sccp), sent(B, management(HERE, B, ManagementKind::Sst, (B, HLR))));
    }
    assert_eq!(receive(sccp, B, &management(B, HERE, ManagementKind::Ssa, (B, HLR))), state(true));
    assert_eq!((sccp.next_deadline(), request(sccp, title(0, "441")).sent[0].0), (Time::NEVER, B));
}

/// §5.3.2, §5.3.4 and §5.3.7.
#[test]
fn a_local_subsystem_that_is_down_is_announced_and_answers_no_test() {
    let sccp = &mut point();
    sccp.add_concerned(MSC, C);
    let news = |to, kind| sent(to, management(HERE, to, kind, (HERE, MSC)));
    let test = management(B, HERE, ManagementKind::Sst, (HERE, MSC));

    sccp.handle_state(NOW, MSC, false).unwrap();
    assert_eq!(seen(sccp), news(C, ManagementKind::Ssp));
    assert_eq!(receive(sccp, B, &udt(at(HERE, MSC), at(B, HLR), false)), news(B, ManagementKind::Ssp));
    assert_eq!(receive(sccp, B, &test), Seen::default());

    sccp.handle_state(NOW, MSC, true).unwrap();
    assert_eq!(seen(sccp), news(C, ManagementKind::Ssa));
    assert_eq!(receive(sccp, B, &test), news(B, ManagementKind::Ssa));
}

/// §5.3.5.
#[test]
fn leave_to_go_out_of_service_must_come_from_the_mate_in_time() {
    let asking = || {
        let mut sccp = point();
        sccp.equip(MSC).mate = Some(B);
        sccp.handle_coordination(NOW, MSC).unwrap();
        assert_eq!(seen(&mut sccp), sent(B, management(HERE, B, ManagementKind::Sor, (HERE, MSC))));
        sccp
    };
    let grant = |sccp: &mut Sccp, from| receive(sccp, from, &management(from, HERE, ManagementKind::Sog, (HERE, MSC)));
    assert_eq!(grant(&mut asking(), B), told(Indication::CoordinationGranted { ssn: MSC }));
    assert_eq!(grant(&mut asking(), C), Seen::default());

    let late = &mut asking();
    late.handle_timeout(late.next_deadline());
    assert_eq!(grant(late, B), Seen::default());
}
