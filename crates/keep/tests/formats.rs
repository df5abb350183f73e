//! The fixtures were written by another program (Python's json, zlib and base64), and must always be read.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use ss7lab_keep::{limits, read_file, read_link, write_file, write_link};
use ss7lab_view::{Backup, Exercise, Item, Kept, Set};

const SET: &str = include_str!("fixtures/set-1.ss7lab");
const WORKSPACE: &str = include_str!("fixtures/workspace-1.ss7lab");
const LINK: &str = include_str!("fixtures/link-1.txt").trim_ascii();

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: Result<T, String>, words: &str) {
    let refusal = result.expect_err("it should be refused");
    assert!(refusal.contains(words), "{refusal}");
}

fn link_of(json: &[u8]) -> String {
    format!("1.{}", URL_SAFE_NO_PAD.encode(miniz_oxide::deflate::compress_to_vec_zlib(json, 6)))
}

#[test]
fn format_1_is_read_and_written() {
    let set = read_link(LINK).unwrap();
    assert_eq!((set.items[0].step, &set.items[0].options.roles[..]), (3, &["B=stack".to_owned()][..]));
    assert_eq!(set.items[2].exercise, Some(Exercise::Find { defect: "never-retransmits".into() }));
    assert_eq!(set.items[3].exercise, Some(Exercise::Play { point: "B".into() }));
    assert_eq!(read_link(&write_link(&set).unwrap()).as_ref(), Ok(&set));
    assert_eq!(read_file(SET.as_bytes()), Ok(Kept::Set(set)));
    for fixture in [SET, WORKSPACE] {
        assert_eq!(write_file(&read_file(fixture.as_bytes()).unwrap()).unwrap(), fixture);
    }
}

#[test]
fn a_newer_format_is_named_whatever_it_holds() {
    assert_refused(read_link("2.any~thing"), "newer release");
    for format in ["set", "workspace"] {
        let file = format!(r#"{{"value": 7, "format": "ss7lab-{format}", "version": 2}}"#);
        assert_refused(read_file(file.as_bytes()), "newer release");
    }
}

#[test]
fn a_link_that_is_cut_or_changed_is_never_misread() {
    let whole = read_link(LINK);
    for at in 0..LINK.len() {
        assert_refused(read_link(&LINK[..at]), "damaged");
        let changed = read_link(&format!("{}x{}", &LINK[..at], &LINK[at + 1..]));
        assert!(changed.is_err() || changed == whole, "at {at}");
    }
    assert_eq!(read_link(&format!("{}%20{}).", &LINK[..70], &LINK[70..])), whole);
}

#[test]
fn a_damaged_file_is_refused_with_its_place() {
    assert_refused(read_file(&WORKSPACE.as_bytes()[..60]), "line 4");
    assert_refused(read_file(b"PK\x03\x04\x14\0\0\0\x08"), "not plain text");
    assert_refused(read_file(format!("// Monday\n{WORKSPACE}").as_bytes()), "line 1");
    assert_refused(read_file(b"\r\n"), "empty");
}

#[test]
fn each_limit_is_named() {
    assert_refused(read_link(&link_of(&vec![b' '; limits::UNPACKED_LINK + 1])), "4 MiB");
    assert_refused(read_link(&"1".repeat(limits::LINK_CHARACTERS + 1)), "500000 characters");
    assert_refused(read_file(&vec![b'#'; limits::LARGEST_FILE + 1]), "16 MiB");
    let items = vec![Item::default(); limits::SET_ITEMS + 1];
    assert_refused(read_link(&link_of(&serde_json::to_vec(&Set { items, ..Set::default() }).unwrap())), "500 cards");
    let cards = (0..=limits::WORKSPACE_CARDS).map(|id| (id.to_string(), String::new())).collect();
    assert_refused(write_file(&Kept::Workspace(Backup { cards, ..Backup::default() })), "5000 cards");
}

#[test]
fn a_set_cannot_ask_for_a_device() {
    assert_refused(read_file(SET.replace("B=stack", "B=device").as_bytes()), "B=device");
}

#[test]
fn files_are_read_however_they_were_saved() {
    for clean in ["card a \"Café – one\"\nlevel 2\n", WORKSPACE] {
        let windows = clean.replace('\n', "\r\n");
        let marked = format!("\u{feff}{windows}");
        let saved: [Vec<u8>; 6] = [
            clean.replace('\n', "\r").into(),
            marked.clone().into(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            windows.chars().map(|c| if c == '–' { 0x96 } else { c as u8 }).collect(),
        ];
        for bytes in saved {
            assert_eq!(read_file(&bytes).unwrap(), read_file(clean.as_bytes()).unwrap());
        }
    }
}

#[test]
fn a_stray_byte_does_not_spoil_the_rest_of_utf_8() {
    assert_eq!(read_file(b"card a \"Caf\xc3\xa9\" # \x96"), Ok(Kept::Card("card a \"Café\" # –".into())));
}

#[test]
fn a_workspace_holds_the_network_the_profile_and_what_is_set_aside() {
    let fixture = include_str!("fixtures/workspace-1-whole.ss7lab");
    let Ok(Kept::Workspace(backup)) = read_file(fixture.as_bytes()) else { panic!("it is a workspace") };
    assert!(backup.network.is_some() && backup.profile.is_some() && backup.aside.len() == 2);
    assert_eq!(write_file(&Kept::Workspace(backup)).unwrap(), fixture);
}
