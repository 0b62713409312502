//! From a parsed pattern to an [`Expr`], with its anchors and lookaheads checked for their places.

use regex_syntax::ast::AssertionKind;
use regex_syntax::hir::{self, Class, ClassUnicode, Hir, HirKind};
use regex_syntax::utf8::{Utf8Range, Utf8Sequence, Utf8Sequences};

use super::Encoding;
use super::case::is_exotic;
use super::error::PatternError;
use super::expr::{Behind, CharSet, Expr};
use super::syntax::{Extension, ExtensionId, ExtensionKind, Flags, Syntax, Translation};
use crate::lexer::limits::{MAX_LOOKAHEAD, MAX_NESTING, MAX_SIZE};

#[derive(Clone)]
pub(super) struct Lowered {
    pub(super) expr: Expr,
    /// How deep it nests, with its names written out.
    nesting: u32,
}

/// Gives what a name stands for at one use of it.
pub(super) type Resolver<'a> = &'a dyn Fn(&str, &Extension) -> Result<Lowered, PatternError>;

pub(super) fn lower(
    syntax: &Syntax,
    flags: Flags,
    encoding: Encoding,
    resolve: Resolver<'_>,
) -> Result<Lowered, PatternError> {
    let source = &syntax.source;
    let translation = &syntax.translate(flags, encoding)?;
    let mut lowering =
        Lowering { source, translation, encoding, resolve, nesting: translation.nesting };
    let mut expr = lowering.hir(&translation.hir)?;
    expr.facts.folds_case |= translation.folds_case;
    expr.facts.writes_exotic |= !source.is_ascii() && source.chars().any(is_exotic);
    match expr.facts.size > MAX_SIZE {
        true => Err(PatternError::too_large()),
        false => Ok(Lowered { expr, nesting: lowering.nesting }),
    }
}

struct Lowering<'a> {
    source: &'a str,
    translation: &'a Translation,
    encoding: Encoding,
    resolve: Resolver<'a>,
    nesting: u32,
}

impl Lowering<'_> {
    fn hir(&mut self, hir: &Hir) -> Result<Expr, PatternError> {
        Ok(match hir.kind() {
            // Every anchor has become a capture.
            HirKind::Empty | HirKind::Look(_) => Expr::sequence(Vec::new()),
            HirKind::Literal(literal) => self.literal(&literal.0),
            HirKind::Class(Class::Unicode(class)) if self.encoding == Encoding::Bytes => {
                in_utf8(class)
            }
            HirKind::Class(class) => Expr::set(CharSet::of_class(class)),
            HirKind::Capture(capture) => match self.translation.extension_of(capture.index) {
                Some(id) => self.extension(id, &capture.sub)?,
                None => self.hir(&capture.sub)?,
            },
            HirKind::Concat(parts) => {
                let parts = self.all(parts)?;
                self.sequence(parts)?
            }
            HirKind::Alternation(parts) => Expr::choice(self.all(parts)?),
            HirKind::Repetition(hir::Repetition { min, max, greedy, sub }) => {
                let body = self.hir(sub)?;
                if let Some(id) = body.facts.opening.or(body.facts.closing)
                    && max.is_none_or(|max| max > 1)
                {
                    return Err(self.at(id, PatternError::repeated_anchor()));
                }
                Expr::repeat(body, *min, *max, *greedy)
            }
        })
    }

    fn all(&mut self, parts: &[Hir]) -> Result<Vec<Expr>, PatternError> {
        let mut size = 0_usize;
        let lower = |part| {
            let part = self.hir(part)?;
            size = size.saturating_add(part.facts.size);
            if size > MAX_SIZE { Err(PatternError::too_large()) } else { Ok(part) }
        };
        parts.iter().map(lower).collect()
    }

    fn literal(&self, bytes: &[u8]) -> Expr {
        let one = |char| Expr::set(CharSet::of(&[char]));
        Expr::sequence(match self.encoding {
            // The translator has refused whatever is not UTF-8, so nothing is lost here.
            Encoding::Utf8 => String::from_utf8_lossy(bytes).chars().map(one).collect(),
            Encoding::Bytes => bytes.iter().copied().map(char::from).map(one).collect(),
        })
    }

    fn sequence(&self, parts: Vec<Expr>) -> Result<Expr, PatternError> {
        let mut has_read = false;
        let mut closed_by = None;
        for Expr { facts, .. } in &parts {
            if let Some(id) = facts.opening.filter(|_| has_read) {
                return Err(self.at(id, PatternError::not_at_start()));
            }
            if let Some(id) = closed_by.filter(|_| facts.reads) {
                let error = match &self.translation.extensions[id] {
                    Extension { kind: ExtensionKind::Anchor(anchor), .. } => {
                        PatternError::anchor_not_at_end(anchor)
                    }
                    _ => PatternError::lookahead_not_at_end(),
                };
                return Err(self.at(id, error));
            }
            has_read |= facts.reads;
            closed_by = closed_by.or(facts.closing);
        }
        Ok(Expr::sequence(parts))
    }

    fn extension(&mut self, id: ExtensionId, inside: &Hir) -> Result<Expr, PatternError> {
        let extension = &self.translation.extensions[id];
        let mut expr = match &extension.kind {
            ExtensionKind::Name(name) => {
                let named = (self.resolve)(name, extension)?;
                self.nesting = self.nesting.max(extension.nesting + 1 + named.nesting);
                if self.nesting > MAX_NESTING {
                    return Err(self.at(id, PatternError::too_deep()));
                }
                named.expr
            }
            ExtensionKind::Lookahead { negated } => {
                let body = self.hir(inside)?;
                if let Some(opening) = body.facts.opening {
                    return Err(self.at(opening, PatternError::not_at_start()));
                }
                if body.facts.reach > MAX_LOOKAHEAD {
                    let is_bounded = body.facts.reach < usize::MAX;
                    return Err(self.at(id, PatternError::long_lookahead(is_bounded)));
                }
                closing(id, Expr::ahead(body, *negated))
            }
            ExtensionKind::Anchor(anchor) => self.anchor(id, anchor, extension.flags)?,
        };
        // The anchors of a named pattern have their ids from its source. Here the name is to blame.
        expr.facts.opening = expr.facts.opening.and(Some(id));
        expr.facts.closing = expr.facts.closing.and(Some(id));
        Ok(expr)
    }

    fn anchor(
        &self,
        id: ExtensionId,
        anchor: &AssertionKind,
        flags: Flags,
    ) -> Result<Expr, PatternError> {
        let last = self.encoding.last_character();
        let next_is = |set: &CharSet| Expr::ahead(Expr::set(set.clone()), false);
        let next_is_not = |set: &CharSet| Expr::ahead(Expr::set(set.clone()), true);
        let by_previous = |fact, then, otherwise| {
            Expr::choice(vec![
                Expr::sequence(vec![Expr::behind(fact, false), then]),
                Expr::sequence(vec![Expr::behind(fact, true), otherwise]),
            ])
        };
        Ok(match anchor {
            AssertionKind::StartLine => opening(id, Expr::behind(Behind::LineStart, false)),
            AssertionKind::StartText => opening(id, Expr::behind(Behind::InputStart, false)),
            AssertionKind::EndText => closing(id, next_is_not(&CharSet::of_ranges([[0, last]]))),
            AssertionKind::EndLine => {
                // After `\r`, a `\n` is the rest of the same line break.
                let [lf, cr] = ['\n', '\r'].map(u32::from);
                let not_cr = CharSet::of_ranges([[0, cr - 1], [cr + 1, last]]);
                let no_break = CharSet::of_ranges([[0, lf - 1], [lf + 1, cr - 1], [cr + 1, last]]);
                let [after_cr, otherwise] = [&not_cr, &no_break].map(next_is_not);
                closing(id, by_previous(Behind::CarriageReturn, after_cr, otherwise))
            }
            AssertionKind::WordBoundary => {
                if flags.unicode && self.encoding == Encoding::Bytes {
                    return Err(self.at(id, PatternError::unicode_boundary_in_bytes()));
                }
                let fact = if flags.unicode { Behind::UnicodeWord } else { Behind::AsciiWord };
                let word = fact.characters().unwrap_or_else(|| CharSet::of(&[]));
                closing(id, by_previous(fact, next_is_not(&word), next_is(&word)))
            }
            other => return Err(self.at(id, PatternError::other_boundary(other))),
        })
    }

    fn at(&self, id: ExtensionId, error: PatternError) -> PatternError {
        error.at(self.source, self.translation.extensions[id].span.clone())
    }
}

fn opening(id: ExtensionId, mut expr: Expr) -> Expr {
    expr.facts.opening = Some(id);
    expr
}

fn closing(id: ExtensionId, mut expr: Expr) -> Expr {
    expr.facts.closing = Some(id);
    expr
}

/// Matches the bytes of one character of `class`.
fn in_utf8(class: &ClassUnicode) -> Expr {
    let sequences: Vec<Utf8Sequence> =
        class.iter().flat_map(|range| Utf8Sequences::new(range.start(), range.end())).collect();
    trie(&sequences, 0)
}

/// Matches `sequences`, which agree on their first `depth` bytes, from there on. Without the
/// sharing, `\w` would put a thousand nodes in every subset that can go on with it.
fn trie(sequences: &[Utf8Sequence], depth: usize) -> Expr {
    let byte = |sequence: &Utf8Sequence| sequence.as_slice()[depth];
    let bounds = |range: Utf8Range| [range.start.into(), range.end.into()];
    let mut last_bytes = Vec::new();
    let mut branches = Vec::new();
    for group in sequences.chunk_by(|one, other| byte(one) == byte(other)) {
        let range = bounds(byte(&group[0]));
        if group[0].len() == depth + 1 {
            last_bytes.push(range);
        } else {
            let first = Expr::set(CharSet::of_ranges([range]));
            branches.push(Expr::sequence(vec![first, trie(group, depth + 1)]));
        }
    }
    if !last_bytes.is_empty() {
        branches.push(Expr::set(CharSet::of_ranges(last_bytes)));
    }
    Expr::choice(branches)
}
