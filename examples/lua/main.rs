//! Lua 5.4 into a typed tree with spans: `cargo run --release --example lua -- FILE...`.
//!
//! It checks syntax only. Unlike `luac -p`, it lets a `goto` miss its label, a `break` stand outside
//! a loop, `...` outside a variadic function, and a constant be assigned to.

mod ast;
#[path = "../common/mod.rs"]
mod common;
mod lexical;
mod syntax;
#[cfg(test)]
mod tests;

fn main() -> std::process::ExitCode {
    common::Command {
        name: "lua",
        prints_tree: false,
        // Lua allows any bytes in strings and comments.
        needs_utf8: false,
        parse: |source, _| Ok(Box::new(syntax::parse(source)?)),
    }
    .run()
}
