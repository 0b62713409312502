//! Python 3.11 into a typed tree with spans: `cargo run --release --example python -- FILE...`.
//!
//! Like `ast.parse`, it checks syntax only, so `return` may stand outside a function. Unlike it, it
//! reads only UTF-8, and has no table of Unicode: it neither looks up `\N{…}` nor normalizes names.

mod ast;
#[path = "../common/mod.rs"]
mod common;
mod lexical;
mod lists;
mod syntax;
#[cfg(test)]
mod tests;

fn main() -> std::process::ExitCode {
    common::Command {
        name: "python",
        prints_tree: false,
        needs_utf8: true,
        parse: |source, _| Ok(Box::new(syntax::parse(source)?)),
    }
    .run()
}
