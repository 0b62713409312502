//! What the server tells the editor.

use crate::positions::Positions;
use crate::syntax::{self, Kind, Lua};
use grammar::{Event, Tree};
use lsp_types::{self as lsp, DocumentSymbol, SemanticTokenType as Type, SymbolKind};
use std::ops::Range;

type Node<'tree> = grammar::Node<'tree, Kind>;

pub const TOKEN_TYPES: [Type; 9] = [
    Type::COMMENT,
    Type::FUNCTION,
    Type::KEYWORD,
    Type::NUMBER,
    Type::OPERATOR,
    Type::PARAMETER,
    Type::PROPERTY,
    Type::STRING,
    Type::VARIABLE,
];

/// JSON is written by recursion, so the outline stops at functions that are nested this deep.
const DEEPEST_SYMBOL: usize = 32;

/// Typed values are dropped by recursion, and `1 + 1 + …` is as deep as it is long.
const DEEPEST_VALUE: isize = 1_000;

pub fn diagnostics(text: &str) -> Vec<lsp::Diagnostic> {
    let Document { tree, positions } = Document::new(text);
    let diagnostic = |span, message| lsp::Diagnostic {
        severity: Some(lsp::DiagnosticSeverity::ERROR),
        ..lsp::Diagnostic::new_simple(positions.range(span), message)
    };
    if !tree.errors().is_empty() {
        return tree
            .errors()
            .iter()
            .map(|error| diagnostic(error.span(), error.to_string()))
            .collect();
    }
    // The same grammar's actions find the rest, such as a bad escape.
    let errors = if depth(&tree) < DEEPEST_VALUE { syntax::parse(text).err() } else { None };
    errors.iter().flatten().map(|error| diagnostic(error.span(), error.to_string())).collect()
}

fn depth(tree: &Tree<Kind>) -> isize {
    let depths = tree.events().scan(0, |depth, event| {
        *depth += match event {
            Event::Enter(_) => 1,
            Event::Leaf(_) => 0,
            Event::Exit(_) => -1,
        };
        Some(*depth)
    });
    depths.max().unwrap_or(0)
}

pub struct Document<'text> {
    tree: Tree<'text, Kind>,
    positions: Positions,
}

impl<'text> Document<'text> {
    pub fn new(text: &'text str) -> Self {
        Self { tree: Lua::default().tree_chunk(text), positions: Positions::new(text) }
    }

    /// The functions and the local variables, each under the function that it is in.
    pub fn outline(&self) -> Vec<DocumentSymbol> {
        let mut symbols = Vec::new();
        // For each function that the walk is in, how many symbols came before it.
        let mut open = Vec::new();
        for event in self.tree.events() {
            match event {
                Event::Enter(node) if node.kind() == Kind::function_stat => {
                    open.push(symbols.len())
                }
                Event::Exit(node) if node.kind() == Kind::function_stat => {
                    let mut inner = symbols.split_off(open.pop().unwrap_or_default());
                    if open.len() >= DEEPEST_SYMBOL {
                        inner.clear();
                    }
                    let mut names = node.children().filter(|child| child.kind() == Kind::name);
                    let first = names.next().map_or(0..0, Node::span);
                    let name = first.start..names.last().map_or(first.end, |last| last.span().end);
                    match self.symbol(SymbolKind::FUNCTION, name, node) {
                        Some(symbol) => {
                            symbols.push(DocumentSymbol { children: Some(inner), ..symbol })
                        }
                        None => symbols.append(&mut inner),
                    }
                }
                Event::Enter(node) if node.kind() == Kind::local_stat => {
                    let names = node.fields("names").filter(|child| child.kind() == Kind::name);
                    symbols.extend(
                        names.filter_map(|name| {
                            self.symbol(SymbolKind::VARIABLE, name.span(), node)
                        }),
                    );
                }
                _ => {}
            }
        }
        symbols
    }

    /// `None` if the name has not been typed yet.
    #[allow(deprecated, reason = "the field `deprecated` must be given")]
    fn symbol(&self, kind: SymbolKind, name: Range<usize>, whole: Node) -> Option<DocumentSymbol> {
        (!name.is_empty()).then(|| DocumentSymbol {
            name: self.tree.root().text()[name.clone()].to_owned(),
            kind,
            range: self.positions.range(whole.span()),
            selection_range: self.positions.range(name),
            detail: None,
            tags: None,
            deprecated: None,
            children: None,
        })
    }

    /// Blocks, from the line of what opens them, and tables and long texts, up to their last line.
    pub fn folds(&self) -> Vec<lsp::FoldingRange> {
        let line = |offset| self.positions.position(offset).line;
        let fold = |node: Node| {
            let (start_line, end_line) = match node.kind() {
                Kind::block => {
                    let mut before =
                        std::iter::successors(node.previous_sibling(), |it| it.previous_sibling());
                    let opener = before.find(|&sibling| !is_skipped(sibling))?;
                    (line(opener.span().end), line(node.span().end))
                }
                Kind::table | Kind::LONG_STRING | Kind::COMMENT => {
                    (line(node.span().start), line(node.span().end).checked_sub(1)?)
                }
                _ => return None,
            };
            let kind = (node.kind() == Kind::COMMENT).then_some(lsp::FoldingRangeKind::Comment);
            (start_line < end_line).then(|| lsp::FoldingRange {
                start_line,
                end_line,
                kind,
                ..Default::default()
            })
        };
        self.tree.root().descendants().filter_map(fold).collect()
    }

    pub fn highlights(&self) -> lsp::SemanticTokens {
        let mut data = Vec::new();
        let mut previous = lsp::Position::default();
        for leaf in self.tree.root().leaves() {
            let Some(wanted) = token_type(leaf) else { continue };
            let token_type =
                TOKEN_TYPES.iter().take_while(|&known| *known != wanted).count() as u32;
            // Not every editor takes a token that has several lines.
            let mut offset = leaf.span().start;
            for line in leaf.text().split(['\r', '\n']) {
                let lsp::Range { start, end } = self.positions.range(offset..offset + line.len());
                offset += line.len() + 1;
                if line.is_empty() {
                    continue;
                }
                let delta_line = start.line - previous.line;
                data.push(lsp::SemanticToken {
                    delta_line,
                    delta_start: start.character
                        - if delta_line == 0 { previous.character } else { 0 },
                    length: end.character - start.character,
                    token_type,
                    token_modifiers_bitset: 0,
                });
                previous = start;
            }
        }
        lsp::SemanticTokens { result_id: None, data }
    }
}

fn is_skipped(node: Node) -> bool {
    matches!(node.kind(), Kind::Skipped | Kind::COMMENT)
}

fn token_type(leaf: Node) -> Option<Type> {
    Some(match leaf.kind() {
        Kind::COMMENT | Kind::HASH_LINE => Type::COMMENT,
        Kind::NUMERAL => Type::NUMBER,
        Kind::SHORT_STRING | Kind::LONG_STRING => Type::STRING,
        Kind::NAME => role(leaf.parent()?).unwrap_or(Type::VARIABLE),
        Kind::Literal if leaf.text().starts_with(char::is_alphabetic) => Type::KEYWORD,
        Kind::Literal if !"(){}[],;::.".contains(leaf.text()) => Type::OPERATOR,
        _ => return None,
    })
}

/// What a `name` or a `var` stands for, by where it is.
fn role(name: Node) -> Option<Type> {
    let phrase = name.parent()?;
    let is_called = |var: Node| var.parent().is_some_and(|parent| parent.kind() == Kind::call);
    match (name.kind(), phrase.kind()) {
        (Kind::name, Kind::function_stat | Kind::call) => Some(Type::FUNCTION),
        (Kind::name, Kind::var) if is_called(phrase) => Some(Type::FUNCTION),
        (Kind::name, Kind::var | Kind::field) => Some(Type::PROPERTY),
        (Kind::name, Kind::params) => Some(Type::PARAMETER),
        (Kind::var, Kind::call) => Some(Type::FUNCTION),
        _ => None,
    }
}
