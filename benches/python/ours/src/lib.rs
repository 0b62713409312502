//! The `python` example as a library.

#[path = "../../../../examples/python/ast.rs"]
mod ast;
#[expect(dead_code, reason = "there is no command line")]
#[path = "../../../../examples/common/mod.rs"]
mod common;
#[path = "../../../../examples/python/lexical.rs"]
mod lexical;
#[path = "../../../../examples/python/lists.rs"]
mod lists;
#[path = "../../../../examples/python/syntax.rs"]
mod syntax;

#[inline(never)]
pub fn parse(source: &str) -> Option<impl Sized> {
    syntax::parse(source).ok()
}
