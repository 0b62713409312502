//! Why a pattern is refused.

use std::fmt;
use std::ops::Range;

use regex_syntax::{ast, hir};

use crate::lexer::limits::{MAX_LOOKAHEAD, MAX_NESTING, MAX_SIZE};

/// What is wrong with a pattern, and how to fix it.
#[derive(Debug)]
pub struct PatternError {
    problem: String,
    /// The pattern's line with carets under the fault, if the fault has a place.
    excerpt: Option<String>,
    help: Option<String>,
    is_inherited: bool,
}

/// Characters of the pattern shown on either side of a fault.
const EXCERPT_CONTEXT: usize = 40;

/// How many members of a cycle are named.
const CYCLE_SHOWN: usize = 8;

impl PatternError {
    /// Whether the fault is in a named pattern that this one uses, and so has its own error.
    pub fn is_inherited(&self) -> bool {
        self.is_inherited
    }

    fn new(problem: &str, help: &str) -> Self {
        let help = (!help.is_empty()).then(|| help.to_owned());
        Self { problem: problem.to_owned(), excerpt: None, help, is_inherited: false }
    }

    pub(super) fn at(self, source: &str, fault: Range<usize>) -> Self {
        Self { excerpt: excerpt(source, fault), ..self }
    }

    pub(super) fn invalid_literal() -> Self {
        Self::new(
            "this literal is not valid UTF-8, and the input is a `str`",
            "to parse bytes, write `type Input = [u8];`",
        )
    }

    pub(super) fn empty_literal() -> Self {
        Self::new("a literal cannot be empty", "write `()` for an alternative that matches nothing")
    }

    pub(super) fn matches_empty(looks_ahead: bool) -> Self {
        let otherwise = match looks_ahead {
            true => "the end of the input is `@end` in a rule, and a token with no text is `()`",
            false => "where the token may be absent, put `?` after it in the rule",
        };
        Self::new(
            "this pattern matches the empty string, so the lexer would never move on",
            &format!("make it take at least one character (`+` for `*`); {otherwise}"),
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

    pub(super) fn too_deep() -> Self {
        Self::new(
            &format!("this pattern is nested more than {MAX_NESTING} deep"),
            "nesting belongs in rules, or in a `#[scan(function)]`",
        )
    }

    pub(super) fn too_many_extensions() -> Self {
        Self::new(
            "this pattern has too many names and lookaheads for its length",
            "move parts of it into `pattern` declarations",
        )
    }

    /// `similar` is a name that differs only in case.
    pub(super) fn unknown_name(name: &str, similar: Option<&str>) -> Self {
        let help = match similar {
            Some(similar) => format!("did you mean `{{{similar}}}`?"),
            None => format!(
                "declare it with `pattern {name} = r\"…\";`, which a `token` does not do. \
                 The brace itself is `\\{{`"
            ),
        };
        Self::new(&format!("there is no `pattern` called `{name}`"), &help)
    }

    pub(super) fn inherited(name: &str) -> Self {
        Self { is_inherited: true, ..Self::new(&format!("the pattern `{name}` has an error"), "") }
    }

    /// Each of `names` uses the next, and the last, which gets the error, uses the first.
    pub(super) fn cycle(names: &[&str]) -> Self {
        let (last, others) = names.split_last().unwrap_or((&"", &[]));
        let mut problem = format!("the pattern `{last}` uses itself");
        for (index, name) in others.iter().take(CYCLE_SHOWN).enumerate() {
            problem += &format!("{} `{name}`", if index == 0 { ", through" } else { ", then" });
        }
        if others.len() > CYCLE_SHOWN {
            problem += ", …";
        }
        Self::new(
            &problem,
            "repeat with `*` or `+`; nesting belongs in rules, or in a `#[scan(function)]`",
        )
    }

    pub(super) fn not_at_start() -> Self {
        Self::new(
            "`^` and `\\A` can only be at the start of a token's pattern, or of a branch there",
            "inside a token, match the line break itself. The character is `\\^`",
        )
    }

    pub(super) fn anchor_not_at_end(anchor: &ast::AssertionKind) -> Self {
        let (anchor, help) = match anchor {
            ast::AssertionKind::WordBoundary => (
                r"\b",
                "remove it: a token starts where the last one ended, and the longest match wins, \
                 so a keyword never matches part of a name",
            ),
            ast::AssertionKind::EndText => (r"\z", "remove it, or what follows it"),
            _ => ("$", "inside a token, match the line break itself. The character is `\\$`"),
        };
        let problem = "can only be at the end of a token's pattern, or of a branch there";
        Self::new(&format!("`{anchor}` {problem}"), help)
    }

    pub(super) fn lookahead_not_at_end() -> Self {
        Self::new(
            "this looks ahead, so it can only be at the end of a token's pattern, or of a branch there",
            "leave characters out of a class with `[a-z--x]`, end at a delimiter with a lazy `.*?`, \
             or test the match in a guard: `if |at| at.text() != \"…\"`",
        )
    }

    pub(super) fn repeated_anchor() -> Self {
        Self::new(
            "an anchor or a lookahead cannot be repeated: it can only be at the edge of a token",
            "move it out of the repetition. To match up to a delimiter, write `.+?(?=end)`",
        )
    }

    pub(super) fn long_lookahead(is_bounded: bool) -> Self {
        let problem = match is_bounded {
            true => &format!("this lookahead can read more than {MAX_LOOKAHEAD} characters"),
            false => "this lookahead has no bounded length, so lexing could take quadratic time",
        };
        Self::new(
            problem,
            "give each repetition a small bound, as in `\\s{0,8}`, \
             or look further in a guard: `if |at| at.after().trim_start().starts_with('(')`",
        )
    }

    pub(super) fn unicode_boundary_in_bytes() -> Self {
        Self::new(
            "`\\b` cannot be Unicode's when the input is bytes",
            "write `(?!\\w)` for the end of a word, or `(?-u:\\b)` for ASCII",
        )
    }

    pub(super) fn other_boundary(anchor: &ast::AssertionKind) -> Self {
        use ast::AssertionKind::{WordBoundaryEndAngle, WordBoundaryStartAngle};
        match anchor {
            WordBoundaryStartAngle | WordBoundaryEndAngle => Self::new(
                "`\\<` and `\\>` are word boundaries, and a token's pattern can only have `\\b`",
                "for the characters `<` and `>`, leave out the backslash",
            ),
            _ => Self::new(
                "the only word boundary that a token's pattern can have is `\\b`",
                "end the pattern with `\\b`, `(?=\\w)` or `(?!\\w)`",
            ),
        }
    }

    pub(super) fn syntax(source: &str, error: &ast::Error) -> Self {
        use ast::ErrorKind::*;
        let bad = |help| Self::new(&format!("bad pattern: {}", error.kind()), help);
        let described = match error.kind() {
            UnsupportedLookAround => Self::new(
                "a token's pattern cannot look behind",
                "`^` is the start of a line; \
                 for anything else use a guard: `if |at| at.before().ends_with('.')`",
            ),
            UnsupportedBackreference => Self::new(
                "a token's pattern cannot have a backreference",
                "match the opening with the pattern, and find the end with `#[scan(function)]`. \
                 A character by its number is `\\x00`",
            ),
            NestLimitExceeded(_) => Self::too_deep(),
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
        described.at(source, error.span().start.offset..error.span().end.offset)
    }

    pub(super) fn meaning(error: &hir::Error) -> Self {
        let described = match error.kind() {
            hir::ErrorKind::InvalidUtf8 => Self::new(
                "this pattern could match invalid UTF-8, and the input is a `str`",
                "remove `(?-u)`, or keep it to ASCII classes such as `(?-u:\\w)`. \
                 To parse bytes, write `type Input = [u8];`",
            ),
            hir::ErrorKind::UnicodeNotAllowed => Self::new(
                "this needs Unicode, which is off under `(?-u)` and when the input is bytes",
                "turn it on for this part with `(?u:…)`, which matches the characters' UTF-8",
            ),
            kind => Self::new(&format!("bad pattern: {kind}"), ""),
        };
        described.at(error.pattern(), error.span().start.offset..error.span().end.offset)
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
