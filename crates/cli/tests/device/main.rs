//! `ss7lab bridge` and `ss7lab run --device`, in real time.

mod association;
#[cfg(target_os = "linux")]
mod dahdi;
mod peer;
mod running;
#[cfg(target_os = "linux")]
mod socket;

use std::io::{BufRead, BufReader};
use std::net::TcpStream;
use std::process::{Child, Stdio};

use running::{finished, judged, ss7lab};
use tungstenite::client::IntoClientRequest;

/// What a loop plug passes.
#[cfg(target_os = "linux")]
const ECHO: &str = "card echo \"Echo\"\nlevel 2\ngiven power-off\nB -> A SIOS\nA -> B SIOS\nB -> A FISU\nA -> B FISU\n\
    B -> A MSU fsn=5 len=272\nA -> B MSU fsn=5 len=272\n";

struct Bridge(Child, String);

impl Bridge {
    fn start(words: &str) -> Self {
        let mut child =
            ss7lab(&format!("bridge --port 0 {words}")).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let line = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        Self(child, line.rsplit(' ').next().unwrap().into())
    }
}

impl Drop for Bridge {
    fn drop(&mut self) {
        let _ = (self.0.kill(), self.0.wait());
    }
}

#[test]
fn a_card_passes_through_a_bridge_and_fails_under_its_defect() {
    let (sound, faulty) = (Bridge::start("stack"), Bridge::start("--defect ignores-negative-ack"));
    let folder = tempfile::tempdir().unwrap();
    let report = folder.path().join("report.html");
    let (status, text) =
        judged(ss7lab(&format!("run q781/8.2 --lead 250 --device A={} --report {}", sound.1, report.display())));
    assert!(status == 0 && text.contains("A (device)") && text.ends_with("Pass\n"), "{text}");
    assert!(std::fs::read_to_string(report).unwrap().contains("SS7 Lab's own stack"));
    let (status, text) = judged(ss7lab(&format!("run q781/8.2 --lead 250 --device A={}", faulty.1)));
    assert!(status == 1 && text.contains("expected MSU fib=0 fsn=0"), "{text}");
}

#[test]
fn the_websocket_is_on_loopback_and_checks_origin_and_token() {
    let bridge = Bridge::start("--origin https://lab.example");
    assert!(bridge.1.starts_with("ws://127.0.0.1:"));
    let call = |address: &str, origin: &str| {
        let mut request = address.into_client_request().unwrap();
        request.headers_mut().insert("origin", origin.parse().unwrap());
        let stream = TcpStream::connect(request.uri().authority().unwrap().as_str()).unwrap();
        tungstenite::client(request, stream).map(|(socket, _)| socket).map_err(|error| error.to_string())
    };
    for origin in ["https://other.example", "http://localhost.other.example", "https://lab.example:8443", "null"] {
        assert!(call(&bridge.1, origin).unwrap_err().contains("403"), "{origin}");
    }
    for address in [&bridge.1[..bridge.1.len() - 1], bridge.1.split('?').next().unwrap()] {
        assert!(call(address, "http://localhost:8080").unwrap_err().contains("403"));
    }
    assert!(call(&bridge.1, "https://lab.example").is_ok());
}

#[test]
fn bad_lines_are_explained() {
    for (words, wanted) in [
        ("run q781/1.1 --device stack", "needs a point and a line"),
        ("run q781/1.1 --device A=modem", "unknown line `modem`"),
        ("run q781/1.1 --device Z=stack", "unknown point"),
        ("run q781/1.1 --device A=serial:no-such-port", "cannot open serial:no-such-port"),
        ("run q781/1.1 --device A=serial:x --defect t7-never-started", "cannot be planted in a device"),
        ("run q781/1.1 --device A=stack --lead 1", "from 10 to 300"),
        ("self-test modem", "unknown line `modem`"),
        ("bridge --defect t7-never-start", "t7-never-started"),
    ] {
        let (status, text) = finished(&mut ss7lab(words));
        assert!(status == 2 && text.contains(wanted), "{words}: {text}");
    }
    assert!(finished(&mut ss7lab("run q781/1.1 --role A=device")).1.contains("Not applicable"));
}

#[test]
fn a_long_card_says_what_it_waits_for() {
    let folder = tempfile::tempdir().unwrap();
    let card = folder.path().join("slow.card");
    std::fs::write(&card, "card slow \"Slow\"\nlevel 2\nset A mtp2.t2=5s\nA: start\nA -> B SIO\nA -> B SIOS\n")
        .unwrap();
    let (status, text) = judged(ss7lab(&format!("run {} --lead 250 --device A=stack", card.display())));
    assert!(status == 0 && text.contains("slow, at ") && text.contains("waiting for A to send SIOS"), "{text}");
}
