//! ECMAScript 2017 into a typed tree with spans: `cargo run --release --example javascript -- FILE...`.
//!
//! A file called `*.mjs` or `*.module.js` is a module, and any other is a script. It checks the
//! grammar, and not the standard's early errors: a name may be declared twice, `break` may stand
//! outside a loop, strict mode forbids nothing, and no one looks inside a regular expression.
//!
//! It also lets pass: `return` outside a function, `yield` and `await` as names where they are
//! reserved, a `let` that is a name in `let[a]` and at the start of `for … of`, a generator or an
//! async function right after `if` or a label, `\0` before a digit in a template, and a rest in an
//! object pattern.

mod ast;
#[path = "../common/mod.rs"]
mod common;
mod lines;
mod syntax;
#[cfg(test)]
mod tests;

fn main() -> std::process::ExitCode {
    common::Command {
        name: "javascript",
        prints_tree: false,
        needs_utf8: true,
        parse: |source, path| Ok(Box::new(syntax::parse(source, syntax::Goal::of(path))?)),
    }
    .run()
}
