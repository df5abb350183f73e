//! The line `socket:` to an echo, and the operator at the terminal.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Stdio};

use socket2::{Domain, SockAddr, Socket, Type};
use tempfile::TempDir;

use crate::ECHO;
use crate::running::{finished, judged, ss7lab};

/// Returns a folder, and the options for the line in it.
fn echo() -> (TempDir, String) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("link");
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
    (folder, format!("--lead 300 --device A=socket:{}", path.display()))
}

fn attended(words: &str) -> Child {
    ss7lab(words).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

#[test]
fn a_packet_socket_carries_units() {
    let (folder, line) = echo();
    let card = folder.path().join("echo.card");
    std::fs::write(&card, ECHO).unwrap();
    assert_eq!(judged(ss7lab(&format!("run {} --unattended {line}", card.display()))).0, 0);
    assert!(finished(&mut ss7lab(&format!("run q781/1.5 --unattended {line}"))).1.contains("there is no operator"));
}

#[test]
fn a_prompt_names_the_card_and_what_to_set() {
    let (_folder, line) = echo();
    let mut child = attended(&format!("run q781/9.1 {line}"));
    child.stdin.take().unwrap().write_all(b"n\n").unwrap();
    let output = child.wait_with_output().unwrap();
    let asked = String::from_utf8_lossy(&output.stderr);
    assert!(asked.contains("\nq781/9.1: ") && asked.contains("set-up mtp2.correction=pcr"), "{asked}");
    assert!(String::from_utf8_lossy(&output.stdout).contains("Not applicable"));
}

/// Two cards give two prompts with no line running between them, so nothing here depends on time.
#[test]
fn a_spare_answer_is_not_taken_for_the_next_prompt() {
    let (_folder, line) = echo();
    let mut child = attended(&format!("run q781/1.25 q781/4.1 {line}"));
    let mut typed = child.stdin.take().unwrap();
    let lines = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    let mut prompts = lines.filter(|line| line.contains("y: Done"));
    for keys in ["n\ny\n", "n\n"] {
        prompts.next().unwrap();
        typed.write_all(keys.as_bytes()).unwrap();
    }
    drop(typed);
    assert_eq!(prompts.count(), 0);
    let verdicts = String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap();
    assert_eq!(verdicts.matches("the operator could not do it").count(), 2, "{verdicts}");
}
