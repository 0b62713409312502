//! Why a pattern, or a set of them, is refused.

use std::fmt;
use std::ops::Range;

use regex_syntax::{ast, hir};

use super::PatternId;
use super::pattern::{MAX_NESTING, MAX_SIZE};

/// What is wrong with a pattern, and how to fix it.
#[derive(Debug)]
pub struct PatternError {
    problem: String,
    /// The pattern's line with carets under the fault, if the fault has a place.
    excerpt: Option<String>,
    help: Option<String>,
}

/// Characters of the pattern shown on either side of a fault.
const EXCERPT_CONTEXT: usize = 40;

impl PatternError {
    fn new(problem: &str, help: &str) -> Self {
        let help = (!help.is_empty()).then(|| help.to_owned());
        Self { problem: problem.to_owned(), excerpt: None, help }
    }

    fn at(self, source: &str, span: &ast::Span) -> Self {
        Self { excerpt: excerpt(source, span.start.offset..span.end.offset), ..self }
    }

    pub(super) fn empty_literal() -> Self {
        Self::new("a literal cannot be empty", "write `()` for an alternative that matches nothing")
    }

    pub(super) fn matches_empty() -> Self {
        Self::new(
            "this pattern matches the empty string, so the lexer would never move on",
            "make it take at least one character (`+` for `*`); \
             where the token may be absent, put `?` after it in the rule",
        )
    }

    pub(super) fn matches_nothing() -> Self {
        Self::new(
            "this pattern matches nothing",
            "it needs a character from a class that is empty: check each `[^…]`, `&&` and `--`",
        )
    }

    pub(super) fn too_large() -> Self {
        Self::new(
            &format!("this pattern is too large: written out, it has more than {MAX_SIZE} parts"),
            "use `+` or `*` for a long counted repetition, and check the length in the action",
        )
    }

    pub(super) fn assertion(source: &str, assertion: &ast::Assertion) -> Self {
        use ast::AssertionKind::*;
        let error = match assertion.kind {
            StartLine | EndLine | StartText | EndText => Self::new(
                "a token's pattern cannot have an anchor",
                "remove it: a pattern always matches from where the last token ended. \
                 The characters themselves are `\\^` and `\\$`, and the rest of a line is `[^\\n]*`",
            ),
            WordBoundaryStartAngle | WordBoundaryEndAngle => Self::new(
                "a token's pattern cannot have a word boundary, which is what `\\<` and `\\>` are",
                "for the characters `<` and `>`, leave out the backslash",
            ),
            _ => Self::new(
                "a token's pattern cannot have a word boundary",
                "remove it: the longest match wins, so a keyword never matches the start of a name",
            ),
        };
        error.at(source, &assertion.span)
    }

    pub(super) fn syntax(error: &ast::Error) -> Self {
        use ast::ErrorKind::*;
        let bad = |help| Self::new(&format!("bad pattern: {}", error.kind()), help);
        let described = match error.kind() {
            UnsupportedLookAround => Self::new(
                "a token's pattern cannot have look-around",
                "the longest match wins, which often makes it needless; \
                 otherwise let a `#[scan(function)]` decide where the token ends",
            ),
            UnsupportedBackreference => Self::new(
                "a token's pattern cannot have a backreference",
                "match the opening with the pattern, and find the end with `#[scan(function)]`. \
                 A character by its number is `\\x00`",
            ),
            NestLimitExceeded(_) => Self::new(
                &format!("this pattern is nested more than {MAX_NESTING} deep"),
                "nesting belongs in rules, or in a `#[scan(function)]`",
            ),
            GroupUnclosed
            | GroupUnopened
            | ClassUnclosed
            | RepetitionMissing
            | RepetitionCountUnclosed
            | RepetitionCountDecimalEmpty => {
                bad("to match this character itself, put `\\` before it. \
                 A plain string, with no `r`, is matched as it stands")
            }
            _ => bad(""),
        };
        described.at(error.pattern(), error.span())
    }

    pub(super) fn meaning(error: &hir::Error) -> Self {
        let described = match error.kind() {
            hir::ErrorKind::InvalidUtf8 => Self::new(
                "this pattern could match invalid UTF-8, and the input is a `str`",
                "remove `(?-u)`, or keep it to ASCII classes such as `(?-u:\\w)`",
            ),
            kind => Self::new(&format!("bad pattern: {kind}"), ""),
        };
        described.at(error.pattern(), error.span())
    }
}

/// The line of `source` on which `fault` starts, cut short if it is long, and a line of carets.
fn excerpt(source: &str, fault: Range<usize>) -> Option<String> {
    let line = |text: &str| -> Vec<char> {
        text.chars().map(|char| if char.is_control() { ' ' } else { char }).collect()
    };
    let before = line(source.get(..fault.start)?.rsplit('\n').next()?);
    let after = line(source.get(fault.start..)?.split('\n').next()?);
    let width = source.get(fault)?.chars().count().min(after.len()).clamp(1, EXCERPT_CONTEXT);

    let hidden = before.len().saturating_sub(EXCERPT_CONTEXT);
    let mut shown = String::from(if hidden > 0 { "    …" } else { "    " });
    shown.extend(&before[hidden..]);
    let indent = " ".repeat(shown.chars().count());
    shown.extend(after.iter().take(width + EXCERPT_CONTEXT));
    let cut = if after.len() > width + EXCERPT_CONTEXT { "…" } else { "" };
    Some(format!("{shown}{cut}\n{indent}{}", "^".repeat(width)))
}

impl fmt::Display for PatternError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.problem)?;
        if let Some(excerpt) = &self.excerpt {
            write!(out, "\n{excerpt}")?;
        }
        if let Some(help) = &self.help {
            write!(out, "\nhelp: {help}")?;
        }
        Ok(())
    }
}

impl std::error::Error for PatternError {}

/// The automaton is past its size limit, or would take too many steps to build.
#[derive(Clone, Copy, Debug)]
pub struct TooLarge {
    /// The pattern that adds most to its size.
    pub culprit: PatternId,
    /// The most states allowed.
    pub limit: usize,
}

impl fmt::Display for TooLarge {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            out,
            "this pattern makes the lexer too large (the limit is {} states)\n\
             help: use `+` or `*` for a counted repetition, and check the length in the action. \
             Each copy of a Unicode class such as `\\w` costs hundreds of states, and `[a-z]` one",
            self.limit
        )
    }
}

impl std::error::Error for TooLarge {}
