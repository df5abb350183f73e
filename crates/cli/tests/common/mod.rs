use std::path::Path;
use std::process::Command;

use serde_json::Value;

pub(crate) struct Output {
    pub status: i32,
    pub out: String,
    pub err: String,
}

pub(crate) fn ss7lab_in(folder: &Path, arguments: &str) -> Output {
    let output =
        Command::new(env!("CARGO_BIN_EXE_ss7lab")).current_dir(folder).args(arguments.split(' ')).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Output { status: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
}

pub(crate) fn ss7lab(arguments: &str) -> Output {
    ss7lab_in(&std::env::temp_dir(), arguments)
}

pub(crate) fn parsed(output: &Output) -> Value {
    serde_json::from_str(&output.out).unwrap()
}
