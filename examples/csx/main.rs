//! CSX, a small Java-like language, parsed and checked in one pass:
//! `cargo run --example csx -- examples/csx/sample.csx`.

mod ast;
mod checker;
#[path = "../common/mod.rs"]
mod common;
mod syntax;
#[cfg(test)]
mod tests;

fn main() -> std::process::ExitCode {
    common::Command {
        name: "csx",
        prints_tree: true,
        needs_utf8: true,
        parse: |source, _| Ok(Box::new(syntax::parse(source)?)),
    }
    .run()
}
