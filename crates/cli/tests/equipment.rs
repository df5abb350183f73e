//! Profiles, legal differences, warnings and `--strict`.

mod common;

use common::{parsed, ss7lab, ss7lab_in};

fn folder_with(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
    folder
}

#[test]
fn a_profile_gives_the_codes_and_is_printed_in_the_report() {
    let folder = folder_with(&[
        ("stp.profile", "profile 1 \"Rack <4>\"\r\nmtp3.pc=2-100-3\r\nmtp3.ni=2\r\n"),
        ("code.card", "card mine\nlevel 3\nA: deactivate 1-1\nA -> B COO opc=4899 ni=2\n"),
    ]);
    assert_eq!(ss7lab_in(folder.path(), "run code.card --set mtp3.ni=2").status, 1);
    assert_eq!(ss7lab_in(folder.path(), "run code.card q782/3.1 --profile stp.profile --report r.html").status, 0);
    let report = std::fs::read_to_string(folder.path().join("r.html")).unwrap();
    assert!(
        report.contains("Equipment profile: Rack &lt;4&gt;") && report.contains("<td>mtp3.pc<td>2-100-3"),
        "{report}"
    );
}

#[test]
fn a_bad_profile_is_shown_in_its_place() {
    let folder = folder_with(&[("bad.profile", "profile 1\nmtp3.pc=2-100-9\n")]);
    let output = ss7lab_in(folder.path(), "run q781/1.1 --profile bad.profile");
    assert!(output.status == 2 && output.err.contains("bad.profile:2:9"), "{}", output.err);
}

#[test]
fn a_difference_is_listed_and_has_its_effect() {
    assert!(
        parsed(&ss7lab("differences --json")).as_array().unwrap().iter().any(|it| it["name"] == "mtp2-t4n-longest")
    );
    let result = &parsed(&ss7lab("run q781/1.5 --json --difference mtp2-t4n-longest"))["results"][0];
    assert!(result["verdict"] == "pass" && result["measured"]["T4"].as_f64().unwrap() > 9.49, "{result}");
    assert!(ss7lab("run q781/1.5 --difference mixtur").err.contains("did you mean `mixture`?"));
}

#[test]
fn an_option_is_warned_of_only_if_it_can_affect_no_card() {
    for option in ["--set mtp3.t1=1s", "--defect never-sends-tra", "--difference other-link-codes"] {
        let output = ss7lab(&format!("run q781/1.1 {option}"));
        assert!(output.status == 0 && output.err.contains("can affect no selected card"), "{}", output.err);
        assert_eq!(ss7lab(&format!("run q781/1.1 q782/3.1 {option}")).err, "");
        assert_eq!(ss7lab(&format!("run q781/1.1 {option} --strict")).status, 2);
    }
}

#[test]
fn a_pass_that_tests_nothing_says_so_everywhere() {
    let folder = folder_with(&[]);
    let output = ss7lab_in(folder.path(), "run q781/1.1 q781/1.2 --role A=script --junit r.xml --report r.html");
    let [junit, html] = ["r.xml", "r.html"].map(|name| std::fs::read_to_string(folder.path().join(name)).unwrap());
    assert_eq!(output.status, 0);
    [output.out, junit, html].iter().for_each(|text| assert!(text.contains("nothing was tested"), "{text}"));
    let result = &parsed(&ss7lab("run q781/1.1 --role A=script --json"))["results"][0];
    assert!(result["verdict"] == "pass" && result["judged"] == 0 && result["reason"].is_null(), "{result}");
    assert_eq!(ss7lab("run q781/1.1 --role A=script --strict").status, 3);
    assert_eq!(ss7lab("run q781/1.1 --strict").status, 0);
}

#[test]
fn no_report_has_a_control_character_from_a_title() {
    let odd = "a\u{1}\u{1b}[31m\u{7f}\u{85}\u{9b}\u{ffff}b";
    let card =
        format!("card \"{odd}\" \"{odd}\"\nlevel 3\nvariant \"{odd}\" {{\nwait 1s\ncheck A held=1 as \"{odd}\"\n}}\n");
    let folder = folder_with(&[("odd.card", &card)]);
    assert_eq!(ss7lab_in(folder.path(), "run odd.card --junit r.xml --report r.html --csv r.csv").status, 1);
    for name in ["r.xml", "r.html", "r.csv"] {
        let text = std::fs::read_to_string(folder.path().join(name)).unwrap();
        let odd = text.chars().find(|&c| c.is_control() && !"\r\n".contains(c) || c == '\u{ffff}');
        assert!(odd.is_none() && text.contains("[31m"), "{name} has {odd:?}");
    }
}
