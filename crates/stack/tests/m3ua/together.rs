//! Nodes against one another.

use ss7lab_stack::m3ua::{AspState, Config, Event, Exchange, Provisioned, Request, Role, Start};
use ss7lab_wire::mtp3::PointCode;
use ss7lab_wire::sigtran::m3ua::TrafficMode;
use ss7lab_wire::time::Time;

use crate::network::{GATEWAY, Point, config, converse, star, traffic};

/// Whether a message from one point arrives at the other, when it is given this association.
fn crosses(points: &mut [Point], from: usize, to: usize, association: usize) -> bool {
    let message = traffic(points[from].node.code().0, points[to].node.code().0, 3);
    points[from].node.transfer(points[from].now, association, message.clone());
    converse(points);
    points[to].delivered() == [message]
}

#[test]
fn a_provisioned_asp_and_one_that_registers_talk_through_a_gateway() {
    let registering = config(|it| (it.registers, it.provisioned) = (true, Provisioned::Nothing));
    let mut points = star(Role::Sgp, &Config::default(), &[Config::default(), registering]);
    converse(&mut points);
    assert_eq!(points[2].node.contexts(2)[0].number, 1000);
    assert!(crosses(&mut points, 1, 2, 1) && crosses(&mut points, 2, 1, 2) && crosses(&mut points, 1, 0, 1));

    // Put down by its gateway, it registers afresh.
    points[0].node.handle_request(Time::START, 2, Request::Down);
    converse(&mut points);
    assert!(crosses(&mut points, 1, 2, 1));

    points[2].node.handle_request(Time::START, 2, Request::Down);
    converse(&mut points);
    points.iter_mut().for_each(|it| it.pass(2000));
    converse(&mut points);
    assert_eq!(points[1].node.reach(1, PointCode(2)).reach.name(), "unavailable");
}

#[test]
fn a_standby_takes_over_and_nothing_is_lost() {
    let main = config(|it| it.mode = Some(TrafficMode::OVERRIDE));
    let standby = config(|it| (it.first.dpc, it.start) = (Some(PointCode(1)), Start::Standby));
    let mut points = star(Role::Sgp, &Config::default(), &[main, standby]);
    converse(&mut points);
    assert_eq!(points[2].node.asp_state(2), AspState::Inactive);
    points[0].node.handle_association(Time::START, 1, Event::Down);
    points[0].node.transfer(Time::START, 1, traffic(9, 1, 0));
    converse(&mut points);
    assert_eq!(points[2].delivered(), [traffic(9, 1, 0)]);
}

#[test]
fn two_ipsps_come_into_service_in_every_model() {
    for exchange in [Exchange::Single, Exchange::Mixed, Exchange::Double] {
        for contexts in [[None, None], [Some(7), None], [Some(7), Some(7)]] {
            let [one, other] =
                contexts.map(|context| config(|it| (it.exchange, it.first.context) = (exchange, context)));
            let mut points = star(Role::Ipsp, &one, &[other]);
            converse(&mut points);
            assert!(crosses(&mut points, 0, 1, 1) && crosses(&mut points, 1, 0, 1), "{exchange:?} {contexts:?}");
        }
    }
}

#[test]
fn one_ipsps_requests_change_as_much_as_the_model_says() {
    use AspState::{Active, Down, Inactive};
    for (exchange, started, stopped) in
        [(Exchange::Single, Active, Inactive), (Exchange::Mixed, Inactive, Inactive), (Exchange::Double, Down, Down)]
    {
        let passive = config(|it| (it.exchange, it.start) = (exchange, Start::Manual));
        let mut points = star(Role::Ipsp, &Config::default(), &[passive]);
        converse(&mut points);
        assert_eq!((points[0].node.peer_state(1), points[1].node.asp_state(1)), (started, started));
        assert_eq!((points[0].node.asp_state(1), points[1].node.peer_state(1)), (Active, Active));
        points[1].node.transfer(Time::START, 1, traffic(1, GATEWAY.0, 0));
        points[0].node.handle_request(Time::START, 1, Request::Inactive { contexts: Vec::new() });
        converse(&mut points);
        assert_eq!((points[0].delivered().len(), points[1].node.asp_state(1)), (1, stopped));
    }
}
