//! Preprocessed C11 into a list of the names it declares: `cargo run --release --example c -- FILE...`.
//!
//! It skips comments and `#` lines, so run `cc -E` first. It checks syntax only, and knows no
//! compiler's extensions: glibc's headers need those, and musl's do not.

#[path = "../common/mod.rs"]
mod common;
mod scopes;
mod syntax;
#[cfg(test)]
mod tests;

fn main() -> std::process::ExitCode {
    common::Command {
        name: "c",
        prints_tree: false,
        // Strings and comments may be in any encoding.
        needs_utf8: false,
        parse: |source, _| Ok(Box::new(syntax::parse(source)?)),
    }
    .run()
}
