//! The two parsers of each language.

use grammar::Tree;

pub trait Language {
    type Kind: Copy + PartialEq + Into<u16> + TryFrom<u16> + std::fmt::Debug + 'static;

    const NAME: &str;
    /// The nodes whose children are top-level items, if they are at the top level themselves.
    const CONTAINERS: &[Self::Kind];
    /// The leaves that are no items.
    const TRIVIA: &[Self::Kind];

    fn parses(source: &str) -> bool;
    fn tree(source: &str) -> Tree<'_, Self::Kind>;
    fn peer_language() -> tree_sitter::Language;

    fn peer() -> tree_sitter::Parser {
        let mut parser = tree_sitter::Parser::new();
        parser.set_language(&Self::peer_language()).unwrap();
        parser
    }
}

mod lua {
    use crate::lexical;
    include!(concat!(env!("OUT_DIR"), "/lua.rs"));
}

mod python {
    include!(concat!(env!("OUT_DIR"), "/python.rs"));
}

pub struct Lua;

impl Language for Lua {
    type Kind = lua::Kind;

    const NAME: &str = "Lua";
    const CONTAINERS: &[lua::Kind] = &[lua::Kind::block, lua::Kind::Error];
    const TRIVIA: &[lua::Kind] = &[lua::Kind::Skipped, lua::Kind::COMMENT];

    fn parses(source: &str) -> bool {
        lua::Parser.parse_chunk(source).is_ok()
    }

    fn tree(source: &str) -> Tree<'_, lua::Kind> {
        lua::Parser.tree_chunk(source)
    }

    fn peer_language() -> tree_sitter::Language {
        tree_sitter_lua::LANGUAGE.into()
    }
}

pub struct Python;

impl Language for Python {
    type Kind = python::Kind;

    const NAME: &str = "Python";
    const CONTAINERS: &[python::Kind] =
        &[python::Kind::statements, python::Kind::open_line, python::Kind::Error];
    const TRIVIA: &[python::Kind] = &[python::Kind::Skipped, python::Kind::NEWLINE];

    fn parses(source: &str) -> bool {
        python::Parser.parse_module(source).is_ok()
    }

    fn tree(source: &str) -> Tree<'_, python::Kind> {
        python::Parser.tree_module(source)
    }

    fn peer_language() -> tree_sitter::Language {
        tree_sitter_python::LANGUAGE.into()
    }
}
