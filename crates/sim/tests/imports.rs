//! Each module of the crate imports only what lies below it, as docs/architecture.md has them.

use std::collections::BTreeSet;
use std::path::Path;

/// From the bottom up. A folder that is not listed is a protocol, and lies at [`PROTOCOL`].
const MODULES: &str = "agenda topology trace defect difference value setup setting site network measure bench bearing \
    level words plain parcel service level2 m2pa level3 m3ua protocol exchange * registry cause common lib";
const PROTOCOL: &str = "*";
/// What carries messages is no concern of a user part.
const BELOW_THE_SERVICE: [&str; 5] = ["network", "level2", "m2pa", "level3", "m3ua"];
/// A protocol may import one that it is built on.
const BUILT_ON: [(&str, &str); 2] = [("omap", "tcap"), ("omap", "tup")];

fn code_in(path: &Path) -> String {
    if path.is_dir() {
        return path.read_dir().unwrap().map(|entry| code_in(&entry.unwrap().path())).collect();
    }
    let text = std::fs::read_to_string(path).unwrap();
    text.lines().filter(|line| !line.trim_start().starts_with("//")).map(|line| format!("{line}\n")).collect()
}

/// Each module with its code.
fn modules() -> Vec<(String, String)> {
    let paths = Path::new(env!("CARGO_MANIFEST_DIR")).join("src").read_dir().unwrap().map(|it| it.unwrap().path());
    paths.map(|path| (path.file_stem().unwrap().to_str().unwrap().to_owned(), code_in(&path))).collect()
}

/// The first name of each path after `root`, as `a` and `b` in `root{a::x, b}`.
fn imports<'a>(code: &'a str, root: &str) -> BTreeSet<&'a str> {
    let first_name =
        |path: &'a str| path.trim_start().split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap();
    let paths = |rest: &'a str| match rest.strip_prefix('{') {
        Some(group) => group.split('}').next().unwrap().split(',').collect(),
        None => vec![rest],
    };
    code.split(root).skip(1).flat_map(paths).map(first_name).collect()
}

fn height(module: &str) -> usize {
    MODULES.split(' ').position(|it| it == module).unwrap_or_else(|| height(PROTOCOL))
}

#[test]
fn imports_point_downwards() {
    let modules = modules();
    for (module, code) in &modules {
        for import in imports(code, "crate::").into_iter().filter(|import| import != module) {
            // Whatever else `crate::` leads to is re-exported by lib.rs, from the top.
            assert!(modules.iter().any(|(name, _)| name == import), "`{module}` imports `{import}` by way of lib.rs");
            let is_below = height(import) < height(module) || BUILT_ON.contains(&(module, import));
            assert!(is_below, "`{module}` imports `{import}`, which does not lie below it");
        }
    }
}

#[test]
fn a_user_part_knows_nothing_of_what_carries_it() {
    let is_user = |name: &str| name == "service" || name == "exchange" || height(name) == height(PROTOCOL);
    for (module, code) in modules().iter().filter(|(name, _)| is_user(name)) {
        let imports = imports(code, "crate::");
        assert!(BELOW_THE_SERVICE.iter().all(|it| !imports.contains(it)), "`{module}` imports {imports:?}");
        let manages = self::imports(code, "service::").contains("Management") || code.contains("cx.mtp3(");
        assert!(!manages || module == "omap", "`{module}` reaches into level 3");
    }
}

#[test]
fn the_clock_the_lines_and_the_trace_know_no_user_part() {
    for (module, code) in modules().iter().filter(|(name, _)| height(name) <= height("network")) {
        let protocols = &imports(code, "ss7lab_stack::") | &imports(code, "ss7lab_wire::");
        for above in ["sccp", "tcap", "omap", "tup", "isup", "exchange"] {
            assert!(!protocols.contains(above), "`{module}` knows `{above}`");
        }
    }
}
