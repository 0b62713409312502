//! Compiles and runs a program that uses the macro.

use std::path::Path;
use std::process::Command;

/// Writes a package of these `files`, each a path and its contents, and gives what it prints when it
/// is run in its own folder. `scratch` is the test's `CARGO_TARGET_TMPDIR`.
pub fn run_program(scratch: &str, name: &str, files: &[(String, String)]) -> String {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap();
    let package = Path::new(scratch).join(name);
    let manifest = format!(
        "[workspace]\n[package]\nname = '{name}-subject'\nedition = '2024'\n\
         [dependencies]\ngrammar.path = {root:?}\n[profile.dev]\ndebug = 'line-tables-only'\n"
    );
    for (path, contents) in files.iter().chain([&("Cargo.toml".into(), manifest)]) {
        let path = package.join(path);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, contents).unwrap();
    }
    std::fs::copy(root.join("Cargo.lock"), package.join("Cargo.lock")).unwrap();
    let output = Command::new(env!("CARGO"))
        .args(["run", "--quiet", "--offline", "--target-dir"])
        .arg(Path::new(scratch).parent().unwrap())
        .current_dir(&package)
        .output()
        .unwrap();
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "in {package:?}:\n{errors}");
    String::from_utf8(output.stdout).unwrap()
}
