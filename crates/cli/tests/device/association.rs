//! Lines of associations, on real sockets. What is common to TCP and SCTP is tried on both.

use std::sync::mpsc;
use std::time::Duration;

use crate::Bridge;
use crate::peer::{ASPAC, ASPUP, ASPUP_ACK, Kind, Peer, free_port};
use crate::running::{finished, judged, ss7lab};

const GATEWAY: &str = "card x \"x\"\nlevel m3ua\nconfig sgp\n";
const UP: &str = "B -> A ASPUP\nA -> B ASPUP-ACK\n";

/// `profile` is its lines after the first two.
fn run(card: &str, profile: &str, line: &str) -> (i32, String) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("x.card"), card).unwrap();
    std::fs::write(folder.path().join("x.profile"), format!("profile 1\nm3ua.tr=100ms\n{profile}")).unwrap();
    let target = if card.starts_with("card ") { "x.card" } else { card };
    let mut command = ss7lab(&format!("run {target} --profile x.profile --lead 250 --unattended --device A={line}"));
    command.current_dir(folder.path());
    judged(command)
}

#[track_caller]
fn assert_ends((status, text): (i32, String), wanted: i32, words: &str) {
    assert!(status == wanted && text.lines().last().unwrap().contains(words), "status {status}: {text}");
}

fn each_variant_has_a_fresh_association_from_its_own_port(kind: Kind) {
    let ((sender, callers), port) = (mpsc::channel(), free_port());
    let line = Peer::serve(kind, move |peer, from| {
        sender.send(from).unwrap();
        peer.be_a_gateway();
    });
    let card = format!(
        "{GATEWAY}variant \"1\" {{\n{UP}B -> A SHUTDOWN\nwait 100ms\nB: connect\n\
         B reports association-up\n{UP}}}\nvariant \"2\" {{\n{UP}}}\n"
    );
    assert_ends(run(&card, "", &format!("{line}@{port}")), 0, "Pass");
    let callers = Vec::from_iter(callers.try_iter());
    assert!(callers.len() >= 3 && callers.iter().all(|from| *from == port), "{callers:?}");
}

fn trouble_is_inconclusive_with_its_cause(kind: Kind) {
    let (card, closed) = (format!("{GATEWAY}{UP}"), Peer::bound(kind));
    let refused = run(&card, "", &format!("{}:127.0.0.1:{}", kind.name(), closed.port()));
    assert_ends(refused, 3, &format!("to 127.0.0.1:{} could not be made: nothing is listening", closed.port()));
    let after_aspup =
        |then: fn(Peer)| Peer::serve(kind, move |mut peer, _| peer.receive().map(|_| peer).map_or((), then));
    assert_ends(run(&card, "", &after_aspup(Peer::abort)), 3, "the equipment aborted the association");
    assert_ends(run(&card, "", &after_aspup(drop)), 3, "the equipment shut down the association");
    let oversized = after_aspup(|mut peer| {
        peer.send(0, &[&[1, 0, 3, 4, 0, 0, 0x40, 0][..], &[0; 0x4000 - 8]].concat());
        peer.be_a_gateway();
    });
    assert_ends(run(&card, "", &oversized), 3, "8000 octets");
    assert_ends(run(&format!("{GATEWAY}B -> A ASPUP\nA -> B ABORT\n"), "", &after_aspup(Peer::abort)), 0, "Pass");
    // Silence would have passed it, had the association stood.
    let quiet = format!("{GATEWAY}B -> A ASPUP\nquiet A -> B ERR for 2s\n");
    assert_ends(run(&quiet, "", &after_aspup(Peer::abort)), 3, "the equipment aborted the association");
}

fn an_asp_that_starts_by_itself_needs_no_operator(kind: Kind) {
    let (port, (_running, ended)) = (free_port(), mpsc::channel::<()>());
    std::thread::spawn(move || {
        while ended.recv_timeout(Duration::from_millis(1500)) == Err(mpsc::RecvTimeoutError::Timeout) {
            let Some(mut peer) = Peer::call(kind, port) else { continue };
            peer.send(0, &ASPUP);
            while let Some((_, message)) = peer.receive() {
                if message == ASPUP_ACK {
                    peer.send(0, &ASPAC);
                }
            }
        }
    });
    let (line, asp) = (format!("{}:listen:{port}", kind.name()), "m3ua.role=asp m3ua.start");
    assert_ends(run("m3ua/6.1", &format!("{asp}=active"), &line), 0, "Pass");
    assert_ends(run("m3ua/6.1", &format!("{asp}=manual"), &line), 0, "the order `asp-up`, and there is no operator");
    // The card's clock stands still until the equipment calls.
    let hasty = "card x \"x\"\nlevel m3ua\nconfig asp\ngiven closed\nB: connect\nA -> B ASPUP within 700ms\n";
    assert_ends(run(hasty, "", &line), 0, "Pass");
}

#[test]
fn over_tcp_each_variant_has_a_fresh_association() {
    each_variant_has_a_fresh_association_from_its_own_port(Kind::Tcp);
}

#[test]
fn over_tcp_trouble_is_inconclusive() {
    trouble_is_inconclusive_with_its_cause(Kind::Tcp);
}

#[test]
fn over_tcp_an_asp_starts_by_itself() {
    an_asp_that_starts_by_itself_needs_no_operator(Kind::Tcp);
}

#[test]
#[cfg(target_os = "linux")]
#[cfg_attr(not(target_arch = "x86_64"), ignore = "the guest kernel is for x86-64")]
fn over_sctp_all_that_holds_and_messages_have_streams() {
    if std::env::var_os("SS7LAB_GUEST").is_none() {
        let mut guest = std::process::Command::new(env!("CARGO"));
        guest.args(["xtask", "guest"]).arg(std::env::current_exe().unwrap());
        let (status, text) = finished(guest.args(["--exact", std::thread::current().name().unwrap()]));
        return assert!(status == 0 && text.contains("1 passed"), "{text}");
    }
    each_variant_has_a_fresh_association_from_its_own_port(Kind::Sctp);
    trouble_is_inconclusive_with_its_cause(Kind::Sctp);
    an_asp_that_starts_by_itself_needs_no_operator(Kind::Sctp);
    let line = Peer::serve(Kind::Sctp, |peer, _| peer.be_a_gateway());
    let card = format!("{GATEWAY}B -> A ASPUP stream=7\nA -> B ASPUP-ACK stream=7\n");
    assert_ends(run(&card, "", &line), 0, "Pass");
    assert_ends(run(&format!("{GATEWAY}B -> A RESTART\n"), "", &line), 0, "cannot restart a real association");
}

#[test]
fn a_card_that_depends_on_a_stream_does_not_apply_to_tcp() {
    let line = Peer::serve(Kind::Tcp, |peer, _| peer.be_a_gateway());
    assert_ends(run(&format!("{GATEWAY}B -> A ASPUP stream=1\n"), "", &line), 0, "and TCP has none");
}

#[test]
fn a_card_does_not_apply_to_a_gateway_that_is_provisioned_otherwise() {
    let (line, card) =
        (Peer::serve(Kind::Tcp, |peer, _| peer.be_a_gateway()), format!("{GATEWAY}set B m3ua.rc=7\n{UP}"));
    assert_ends(run(&card, "B.m3ua.rc=11", &line), 0, "it needs B.m3ua.rc=7, and there is no operator");
    assert_ends(run(&card, "B.m3ua.rc=7", &line), 0, "Pass");
}

#[test]
fn a_bridge_goes_where_its_own_command_line_says_whatever_its_caller_has() {
    let (sender, calls) = mpsc::channel();
    let other = Peer::serve(Kind::Tcp, move |_, from| sender.send(from).unwrap());
    let own = Peer::serve(Kind::Tcp, |peer, _| peer.be_a_gateway());
    let (bridge, card) = (Bridge::start(&own), format!("{GATEWAY}set A equipment.address=\"{other}\"\n{UP}"));
    let (status, text) = run(&card, &format!("equipment.address=\"{other}\""), &bridge.1);
    assert!(status == 0 && text.ends_with("Pass\n"), "{text}");
    assert!(text.contains(&format!("the profile is for {other}, but this line is {own}")), "{text}");
    assert_eq!(calls.try_recv().ok(), None);
}

#[test]
fn a_card_above_mtp_gets_the_carrier_of_the_bridges_line() {
    let (sender, heard) = mpsc::channel();
    let line = Peer::serve(Kind::Tcp, move |mut peer, _| sender.send(peer.receive()).unwrap());
    let bridge = Bridge::start(&line);
    assert_ends(
        run("card x \"x\"\nlevel tcap\nB: TC-BEGIN\n", "m3ua.role=sgp", &bridge.1),
        3,
        "the equipment shut down the association",
    );
    assert_eq!(heard.try_recv(), Ok(Some((0, ASPUP.into()))));
    assert_ends(run("q781/1.1", "", &line), 0, "carries MTP2 signal units, and this line carries M3UA");
}

#[test]
fn a_run_that_tests_nothing_for_want_of_a_profile_says_so() {
    let (_, text) =
        finished(&mut ss7lab(&format!("run m3ua/1.1 --unattended --device A=m3ua-tcp:listen:{}", free_port())));
    assert!(text.contains("nothing was tested") && text.contains("--profile"), "{text}");
}

#[test]
fn bad_sigtran_lines_are_explained() {
    let taken = Peer::serve(Kind::Tcp, |_, _| {}).replace("127.0.0.1", "listen");
    for (words, wanted) in [
        ("run m3ua/6.1 --device A=m3ua:2905".into(), "`2905` is not HOST:PORT"),
        ("bridge m3ua-tcp:127.0.0.1:9@3001,127.0.0.1:9@3001".into(), "cannot both be to 127.0.0.1:9 from port 3001"),
        (format!("bridge {taken}"), "cannot listen at 127.0.0.1:"),
        (format!("self-test m3ua-tcp:listen:{}", free_port()), "cannot be looped"),
    ] {
        let (status, text) = finished(&mut ss7lab(&words));
        assert!(status == 2 && text.contains(wanted), "{words}: {text}");
    }
}
