//! One TCAP against a scripted peer, one procedure of Q.774 at a time. Messages are written out as Q.773 encodes them.

use ss7lab_stack::sccp::Unitdata;
use ss7lab_stack::tcap::{Class, Config, Control, DialogueId, Indication, InvocationState, Output, PAbort};
use ss7lab_stack::tcap::{Refusal, Rejecter, Request, Route, Tcap};
use ss7lab_wire::hex;
use ss7lab_wire::mtp3::PointCode;
use ss7lab_wire::sccp::Address;
use ss7lab_wire::tcap::{AbortCause, Code, Component, Kind, Problem};
use ss7lab_wire::time::{Duration, Time};

const TIMEOUT: Duration = Duration::from_secs(5);
/// The peer's first Continue, which calls the transaction 77, with a Return result (last) for invocation 1.
const CONTINUE_WITH_RESULT: &str = "650d 480177 490101 6c05 a203020101";

fn address(code: u16) -> Address {
    Address::of_subsystem(PointCode(code), 6)
}

/// A TC-user with one dialogue. Its transaction IDs have one octet, and the first is 01.
struct User {
    tcap: Tcap,
    dialogue: DialogueId,
    sent: Vec<Unitdata>,
    told: Vec<Indication>,
}

impl User {
    fn new() -> Self {
        let mut tcap = Tcap::new(Config { id_octets: 1, ..Config::default() }, address(1), 1);
        Self { dialogue: tcap.new_dialogue(), tcap, sent: Vec::new(), told: Vec::new() }
    }

    /// It has sent a Begin with invocation 1, of operation 10.
    fn invoking(class: Class) -> Self {
        let mut user = Self::new();
        user.request(invoke(class)).unwrap();
        assert_eq!(user.sent, []);
        user.request(Request::Begin(Route { destination: address(2), ..Route::default() }, Control::default()))
            .unwrap();
        user.assert_sent("620d 480101 6c08 a106020101 02010a");
        user
    }

    fn request(&mut self, request: Request) -> Result<(), Refusal> {
        let outcome = self.tcap.handle_request(Time::START, self.dialogue, request);
        self.collect();
        outcome
    }

    fn receive_from(&mut self, code: u16, message: &str) {
        let (called, calling, data) = (address(1), address(code), hex::parse(message).unwrap().into());
        let unitdata = Unitdata { called, calling, sequence: None, return_on_error: false, data };
        self.tcap.handle_unitdata(Time::START, unitdata);
        self.collect();
    }

    fn receive(&mut self, message: &str) {
        self.receive_from(2, message);
    }

    /// Returns the time of the expiry.
    fn expire(&mut self) -> Duration {
        let deadline = self.tcap.next_deadline();
        self.tcap.handle_timeout(deadline);
        self.collect();
        deadline - Time::START
    }

    /// Keeps only the outputs of the last input.
    fn collect(&mut self) {
        (self.sent, self.told) = Default::default();
        while let Some(output) = self.tcap.poll_output() {
            match output {
                Output::Send(unitdata) => self.sent.push(unitdata),
                Output::Indication(dialogue, indication) => {
                    self.dialogue = dialogue;
                    self.told.push(indication);
                }
                _ => {}
            }
        }
    }

    fn invocation(&self) -> InvocationState {
        self.tcap.invocation_state(self.dialogue, 1)
    }

    #[track_caller]
    fn assert_sent(&self, message: &str) {
        assert_eq!(Vec::from_iter(self.sent.iter().map(|it| hex::plain(&it.data))), [message.replace(' ', "")]);
    }

    #[track_caller]
    fn assert_idle(&self) {
        assert_eq!((self.tcap.transactions().len(), self.tcap.next_deadline()), (0, Time::NEVER));
    }
}

fn invoke(class: Class) -> Request {
    let (operation, parameter) = (Code::Local(10), [].into());
    Request::Invoke { id: 1, linked: None, class, operation, parameter, timeout: Some(TIMEOUT) }
}

fn go_on() -> Request {
    Request::Continue(Control::default())
}

fn end(prearranged: bool) -> Request {
    Request::End { prearranged, control: Control::default() }
}

/// §3.3.3.2.
#[test]
fn a_query_is_answered_in_an_end() {
    let mut user = User::new();
    user.receive("620d 480177 6c08 a106020101 02010a");
    let (origin, control) = (Some(address(2)), Control::default());
    let begin = Indication::Dialogue { kind: Kind::Begin, origin, control, components_present: true };
    let component = Component::Invoke { id: 1, linked: None, operation: Code::Local(10), parameter: [].into() };
    assert_eq!(user.told, [begin, Indication::Component { component, last: true }]);

    user.request(Request::Result { id: 1, last: true, outcome: None }).unwrap();
    user.request(end(false)).unwrap();
    user.assert_sent("640a 490177 6c05 a203020101");
    user.assert_idle();
}

/// §3.3.3.2.2.
#[test]
fn the_first_continue_gives_the_id_and_the_address_to_go_on_with() {
    let mut user = User::invoking(Class::Both);
    assert_eq!(user.request(go_on()), Err(Refusal::NotAnswered));
    user.receive_from(3, "6506 480177 490101");
    user.request(go_on()).unwrap();
    user.assert_sent("6506 480101 490177");
    assert_eq!(user.sent[0].called, address(3));
}

/// §3.3.3.2.3.
#[test]
fn a_prearranged_end_sends_nothing() {
    let mut user = User::invoking(Class::Both);
    user.receive("6506 480177 490101");
    user.request(end(true)).unwrap();
    assert_eq!(user.sent, []);
    user.assert_idle();
}

/// §3.3.4, Table 6.
#[test]
fn a_message_that_fits_no_transaction_draws_an_abort_if_it_has_an_originating_id() {
    let mut user = User::new();
    user.receive("6506 480177 490155");
    user.assert_sent("6706 490177 4a0101");
    user.receive("6303 480177");
    user.assert_sent("6706 490177 4a0100");
    user.receive("6403 490155");
    assert_eq!((&user.sent, &user.told), (&vec![], &vec![]));
    user.assert_idle();
}

/// §3.3.4.
#[test]
fn an_abort_ends_the_dialogue_and_its_invocations() {
    let by_provider = Indication::ProviderAbort(PAbort::Cause(AbortCause::RESOURCE_LIMITATION));
    let by_user = Indication::UserAbort { refusal: None, control: Control::default() };
    for (abort, indication) in [("6706 490101 4a0104", by_provider), ("6703 490101", by_user)] {
        let mut user = User::invoking(Class::Both);
        user.receive(abort);
        assert_eq!((&user.told, user.invocation()), (&vec![indication], InvocationState::Idle));
        user.assert_idle();
    }
}

/// §3.2.1.1.3.
#[test]
fn an_invoke_id_is_in_use_until_its_reply_can_no_longer_be_rejected() {
    let mut user = User::invoking(Class::Both);
    assert_eq!(user.invocation(), InvocationState::OperationSent);
    user.receive(CONTINUE_WITH_RESULT);
    assert_eq!(user.invocation(), InvocationState::WaitForReject);
    assert_eq!(user.request(invoke(Class::Both)), Err(Refusal::IdInUse(1)));
    user.expire();
    assert_eq!(user.request(invoke(Class::Both)), Ok(()));
}

/// §3.2.1.1.3: the far end is not told.
#[test]
fn an_invocation_with_no_reply_is_cancelled_at_its_timeout() {
    for class in [Class::Both, Class::FailureOnly, Class::SuccessOnly] {
        let mut user = User::invoking(class);
        assert_eq!(user.expire(), TIMEOUT);
        assert_eq!((&user.told, &user.sent), (&vec![Indication::LocalCancel { id: 1 }], &vec![]));
        assert_eq!(user.invocation(), InvocationState::Idle);
    }
}

/// §3.2.2.2, Table 4: the Reject waits for the user's next dialogue primitive.
#[test]
fn a_result_that_is_not_awaited_is_rejected() {
    let cases = [
        (Class::FailureOnly, CONTINUE_WITH_RESULT, 1, 1, "a406 020101 820101"),
        (Class::Both, "650d 480177 490101 6c05 a203020109", 9, 0, "a406 020109 820100"),
    ];
    for (class, message, id, code, reject) in cases {
        let mut user = User::invoking(class);
        user.receive(message);
        let problem = Problem::Result(code);
        assert_eq!(user.told[1..], [Indication::Reject { by: Rejecter::Local, id: Some(id), problem, last: true }]);
        assert_eq!(user.sent, []);
        user.request(end(false)).unwrap();
        user.assert_sent(&format!("640d 490177 6c08 {reject}"));
    }
}
