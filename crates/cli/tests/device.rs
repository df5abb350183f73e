//! `ss7lab bridge` and `ss7lab run --device`, in real time.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};

use tungstenite::client::IntoClientRequest;

/// What a loop plug passes.
const ECHO: &str = "card echo \"Echo\"\nlevel 2\ngiven power-off\nB -> A SIOS\nA -> B SIOS\nB -> A FISU\nA -> B FISU\n\
    B -> A MSU fsn=5 len=272\nA -> B MSU fsn=5 len=272\n";

fn ss7lab(words: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ss7lab"));
    command.args(words.split(' ')).stdin(Stdio::null());
    command
}

/// The exit status and all that it printed. A busy machine may make a run inconclusive.
fn judged(mut command: Command) -> (i32, String) {
    let mut attempt = || {
        let output = command.output().unwrap();
        (output.status.code().unwrap(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
    };
    let is_settled = |(status, text): &(i32, String)| *status != 3 && !text.contains("in use");
    (0..8).map(|_| attempt()).find(is_settled).expect("every attempt was inconclusive")
}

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
        ("bridge --defect t7-never-start", "t7-never-started"),
    ] {
        let (status, text) = judged(ss7lab(words));
        assert!(status == 2 && text.contains(wanted), "{words}: {text}");
    }
    assert!(judged(ss7lab("run q781/1.1 --role A=device")).1.contains("Not applicable"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_packet_socket_carries_units_and_its_operator_is_prompted() {
    use socket2::{Domain, SockAddr, Socket, Type};

    let folder = tempfile::tempdir().unwrap();
    let [path, card] = ["link", "echo.card"].map(|name| folder.path().join(name));
    std::fs::write(&card, ECHO).unwrap();
    let listener = Socket::new(Domain::UNIX, Type::SEQPACKET, None).unwrap();
    listener.bind(&SockAddr::unix(&path).unwrap()).and_then(|()| listener.listen(1)).unwrap();
    std::thread::spawn(move || {
        while let Ok((mut socket, _)) = listener.accept() {
            let mut datagram = [0; 400];
            while let Ok(length @ 2..) = socket.read(&mut datagram) {
                datagram[length - 2..length].fill(0);
                let _ = socket.write(&datagram[..length]);
            }
        }
    });
    let line = format!("--lead 300 --device A=socket:{}", path.display());
    assert_eq!(judged(ss7lab(&format!("run {} --unattended {line}", card.display()))).0, 0);
    assert!(judged(ss7lab(&format!("run q781/1.5 --unattended {line}"))).1.contains("there is no operator"));

    let mut child = ss7lab(&format!("run q781/9.1 {line}"))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(b"n\n").unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(String::from_utf8_lossy(&output.stderr).contains("set-up mtp2.correction=pcr"));
    assert!(String::from_utf8_lossy(&output.stdout).contains("Not applicable"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_dahdi_clear_channel_carries_units() {
    let folder = tempfile::tempdir().unwrap();
    let [library, card] = ["dahdi.so", "echo.card"].map(|name| folder.path().join(name));
    std::fs::write(&card, ECHO).unwrap();
    let source = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/dahdi.c");
    assert!(Command::new("cc").args(["-shared", "-fPIC", source, "-o"]).arg(&library).status().unwrap().success());
    let on = |channel: u8| {
        let mut command = ss7lab(&format!("run {} --unattended --device A=dahdi:{channel}", card.display()));
        command.env("LD_PRELOAD", &library);
        judged(command)
    };
    assert!(matches!(on(16), (0, text) if text.ends_with("Pass\n")));
    assert!(matches!(on(1), (2, text) if text.contains("not a clear channel")));
}
