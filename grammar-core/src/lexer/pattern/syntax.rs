//! Parses a pattern: the syntax of the `regex` crate, and what we add to it.
//!
//! `regex-syntax` knows neither `{NAME}` nor lookahead. Each time it stops at one, we write a group
//! of the same length in its place, and parse again:
//!
//! ```text
//! {DIGITS}\.(?![.a-z])
//! (______)\.(?:[.a-z])
//! ```
//!
//! So it alone decides what is in a class, an escape or a comment, and its offsets stay right.
//! Those groups, and the anchors, then become captures with numbers that no other has. That is how
//! they are found again once the tree has been translated.

use std::collections::BTreeMap;
use std::ops::Range;

use regex_syntax::ast::{self, AssertionKind, Ast, ErrorKind, Flag, GroupKind};
use regex_syntax::hir::Hir;
use regex_syntax::hir::translate::TranslatorBuilder;

use super::Encoding;
use super::error::PatternError;
use crate::IdVec;
use crate::lexer::limits::{MAX_NESTING, MAX_REPARSED};

crate::ids! {
    /// One of a pattern's [`Extension`]s.
    ExtensionId;
}

/// A part of a pattern that we give a meaning to, and `regex-syntax` does not.
pub(super) struct Extension {
    pub(super) kind: ExtensionKind,
    pub(super) span: Range<usize>,
    /// The flags in force there.
    pub(super) flags: Flags,
    /// How deep in the tree it is.
    pub(super) nesting: u32,
}

#[derive(Clone)]
pub(super) enum ExtensionKind {
    Name(String),
    Lookahead { negated: bool },
    Anchor(AssertionKind),
}

/// The flags that change what a pattern means, and so reach into the names that it uses.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Flags {
    pub(super) unicode: bool,
    case_insensitive: bool,
    dot_matches_new_line: bool,
    crlf: bool,
    swap_greed: bool,
}

impl Flags {
    pub(super) fn new(encoding: Encoding) -> Self {
        Self { unicode: encoding == Encoding::Utf8, ..Self::default() }
    }

    fn apply(&mut self, written: &ast::Flags) {
        for (flag, value) in [
            (Flag::Unicode, &mut self.unicode),
            (Flag::CaseInsensitive, &mut self.case_insensitive),
            (Flag::DotMatchesNewLine, &mut self.dot_matches_new_line),
            (Flag::CRLF, &mut self.crlf),
            (Flag::SwapGreed, &mut self.swap_greed),
        ] {
            *value = written.flag_state(flag).unwrap_or(*value);
        }
    }
}

/// A parsed pattern.
pub(super) struct Syntax {
    pub(super) source: String,
    tree: Ast,
    /// What each group that we wrote stands for, by its offset.
    rewritten: BTreeMap<usize, ExtensionKind>,
}

/// A pattern with its flags applied and its classes looked up.
pub(super) struct Translation {
    pub(super) hir: Hir,
    pub(super) extensions: IdVec<ExtensionId, Extension>,
    /// How deep the tree is.
    pub(super) nesting: u32,
    pub(super) folds_case: bool,
}

impl Translation {
    /// The extension that a capture of this number stands for.
    pub(super) fn extension_of(&self, capture: u32) -> Option<ExtensionId> {
        Some(ExtensionId(!capture)).filter(|id| id.index() < self.extensions.len())
    }
}

impl Syntax {
    pub(super) fn parse(source: &str) -> Result<Self, PatternError> {
        let mut text = source.to_owned();
        let mut rewritten = BTreeMap::new();
        while rewritten.len() * source.len() <= MAX_REPARSED {
            let mut parser = ast::parse::ParserBuilder::new().nest_limit(MAX_NESTING).build();
            let error = match parser.parse(&text) {
                Ok(tree) => return Ok(Self { source: source.to_owned(), tree, rewritten }),
                Err(error) => error,
            };
            let (offset, kind) =
                rewrite(&mut text, &error).ok_or_else(|| PatternError::syntax(source, &error))?;
            rewritten.insert(offset, kind);
        }
        Err(PatternError::too_many_extensions())
    }

    /// Each name that it uses, and where.
    pub(super) fn names(&self) -> impl Iterator<Item = (&str, Range<usize>)> {
        self.rewritten.iter().filter_map(|(&offset, kind)| match kind {
            ExtensionKind::Name(name) => Some((&**name, offset..offset + name.len() + "{}".len())),
            _ => None,
        })
    }

    pub(super) fn translate(
        &self,
        flags: Flags,
        encoding: Encoding,
    ) -> Result<Translation, PatternError> {
        let mut tree = self.tree.clone();
        let mut marker = Marker {
            rewritten: &self.rewritten,
            flags,
            extensions: IdVec::default(),
            deepest: 0,
            folds_case: false,
        };
        marker.mark(&mut tree, 0);
        let hir = TranslatorBuilder::new()
            .utf8(encoding == Encoding::Utf8)
            .unicode(flags.unicode)
            .case_insensitive(flags.case_insensitive)
            .dot_matches_new_line(flags.dot_matches_new_line)
            .crlf(flags.crlf)
            .swap_greed(flags.swap_greed)
            .build()
            .translate(&self.source, &tree)
            .map_err(|error| PatternError::meaning(&error))?;
        let Marker { extensions, deepest, folds_case, .. } = marker;
        Ok(Translation { hir, extensions, nesting: deepest, folds_case })
    }
}

/// If `error` is about a name or a lookahead, makes that a group, and gives where it starts.
fn rewrite(text: &mut String, error: &ast::Error) -> Option<(usize, ExtensionKind)> {
    let Range { start, end } = offsets(error.span());
    let brace = match error.kind() {
        ErrorKind::UnsupportedLookAround => {
            let opening = text.get(start..end)?;
            let negated = opening.ends_with("?!");
            if !negated && !opening.ends_with("?=") {
                return None;
            }
            text.replace_range(end - 1..end, ":");
            return Some((start, ExtensionKind::Lookahead { negated }));
        }
        // A name looks like a count with nothing to repeat or with no number, or after `\b` like a
        // kind of boundary, as in `\b{end}`. The error is at the brace, or just after it.
        ErrorKind::RepetitionMissing | ErrorKind::SpecialWordBoundaryUnclosed => start,
        ErrorKind::RepetitionCountDecimalEmpty | ErrorKind::SpecialWordBoundaryUnrecognized => {
            start.checked_sub(1)?
        }
        _ => return None,
    };
    let (name, _) = text.get(brace..)?.strip_prefix('{')?.split_once('}')?;
    let is_name = name.starts_with(|first: char| !first.is_numeric())
        && name.chars().all(|char| char.is_alphanumeric() || char == '_');
    let name = is_name.then(|| name.to_owned())?;
    let group = format!("({})", "_".repeat(name.len()));
    text.replace_range(brace..brace + group.len(), &group);
    Some((brace, ExtensionKind::Name(name)))
}

fn offsets(span: &ast::Span) -> Range<usize> {
    span.start.offset..span.end.offset
}

/// Turns each extension in a tree into a capture, whose number is the complement of its id.
struct Marker<'a> {
    rewritten: &'a BTreeMap<usize, ExtensionKind>,
    flags: Flags,
    extensions: IdVec<ExtensionId, Extension>,
    deepest: u32,
    folds_case: bool,
}

impl Marker<'_> {
    fn mark(&mut self, tree: &mut Ast, nesting: u32) {
        self.deepest = self.deepest.max(nesting);
        self.folds_case |= self.flags.case_insensitive;
        let span = *tree.span();
        match tree {
            Ast::Flags(set) => self.flags.apply(&set.flags),
            Ast::Assertion(anchor) => {
                let kind = self.capture(ExtensionKind::Anchor(anchor.kind.clone()), span, nesting);
                *tree = Ast::group(ast::Group { span, kind, ast: Box::new(Ast::empty(span)) });
            }
            Ast::Group(group) => {
                let outer_flags = self.flags;
                if let Some(kind) = self.rewritten.get(&span.start.offset) {
                    group.kind = self.capture(kind.clone(), span, nesting);
                } else if let Some(flags) = group.flags() {
                    self.flags.apply(flags);
                }
                self.mark(&mut group.ast, nesting + 1);
                self.flags = outer_flags;
            }
            Ast::Repetition(repetition) => self.mark(&mut repetition.ast, nesting + 1),
            Ast::Alternation(choice) => self.mark_all(&mut choice.asts, nesting + 1),
            Ast::Concat(sequence) => self.mark_all(&mut sequence.asts, nesting + 1),
            _ => {}
        }
    }

    fn mark_all(&mut self, trees: &mut [Ast], nesting: u32) {
        for tree in trees {
            self.mark(tree, nesting);
        }
    }

    fn capture(&mut self, kind: ExtensionKind, span: ast::Span, nesting: u32) -> GroupKind {
        let extension = Extension { kind, span: offsets(&span), flags: self.flags, nesting };
        GroupKind::CaptureIndex(!self.extensions.push(extension).0)
    }
}
