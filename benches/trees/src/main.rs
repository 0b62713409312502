//! Trees against tree-sitter's, on real Lua and Python: how fast they are made, and how much of them
//! is left when the code is half typed. See README.md.

mod damage;
mod languages;
mod speed;

// What the Lua grammar's `#[scan]` function needs.
#[path = "../../../examples/lua/ast.rs"]
mod ast;
#[allow(dead_code)]
#[path = "../../../examples/common/mod.rs"]
mod common;
#[allow(dead_code)]
#[path = "../../../examples/lua/lexical.rs"]
mod lexical;

use languages::{Language, Lua, Python};
use std::{env, fs, process::ExitCode};

fn main() -> ExitCode {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [measure, all_lua, python_directory, rest @ ..] = &arguments[..] else {
        eprintln!("usage: trees (speed | damage | losses) ALL.LUA PYTHON_DIRECTORY [SEED]");
        return ExitCode::from(2);
    };
    let seed = rest.first().map_or(1, |seed| seed.parse().expect("the seed is a number"));

    // `get-inputs.sh` has made each file the body of a function.
    let all_lua = format!("\n{}", fs::read_to_string(all_lua).expect("ALL.LUA can be read"));
    let bodies = all_lua.split("\n_ = function(...)\n");
    let lua = bodies.filter_map(|body| Some(body.trim_end().strip_suffix("end")?.to_owned()));
    run::<Lua>(measure, lua.collect(), seed);

    let entries = fs::read_dir(python_directory).expect("PYTHON_DIRECTORY can be read");
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "py"));
    paths.sort();
    run::<Python>(
        measure,
        paths.iter().filter_map(|path| fs::read_to_string(path).ok()).collect(),
        seed,
    );
    ExitCode::SUCCESS
}

fn run<L: Language>(measure: &str, mut files: Vec<String>, seed: u64) {
    let count = files.len();
    files.retain(|file| !file.is_empty() && L::parses(file));
    let bytes: usize = files.iter().map(String::len).sum();
    println!(
        "{}: {} of {count} files are valid, with {:.1} MB",
        L::NAME,
        files.len(),
        bytes as f64 / 1e6
    );
    match measure {
        "speed" => speed::report::<L>(&files),
        _ => damage::report::<L>(&files, seed, measure == "losses"),
    }
}
