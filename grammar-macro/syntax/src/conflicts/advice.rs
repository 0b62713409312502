//! The `help:` of a message: a fix to paste, or else what to restructure.

use super::drawing::Drawing;
use super::notation::{Dialect, Notation};
use super::site::Site;
use grammar_core::explain::{Cause, Edit, Fix, Line, Place, Reason};
use grammar_core::{Algorithm, Associativity, Grammar, ProductionId, TokenId};
use std::collections::BTreeSet;

pub(super) struct Adviser<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) notation: &'a dyn Notation,
    pub(super) cause: &'a Cause,
    pub(super) sites: &'a [Site; 2],
    pub(super) drawings: &'a [Option<Drawing<'a>>; 2],
}

/// A name for `#[prec]` that the grammar does not have yet.
fn fresh_name(notation: &dyn Notation, line: &Line) -> String {
    let mut name = line.name.to_owned();
    for number in 2.. {
        if !notation.is_taken(&name) {
            break;
        }
        name = format!("{}_{number}", line.name);
    }
    name
}

const LATER_IS_TIGHTER: &str = "where a later line binds tighter";

const ORDER_IS_A_GUESS: &str =
    "The order and grouping are a guess from the tokens' text, so check them.";

const NO_TRY_WITH_GUARDS: &str =
    "\nnote: `#[try]` is not offered, since a grammar with a guard cannot have it";

/// One line of a fix.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Paste {
    code: String,
    /// Says where it goes. Empty if it may go anywhere.
    comment: String,
}

impl Adviser<'_> {
    pub(super) fn help(&self) -> String {
        match &self.cause.fix {
            Some(fix) => format!("help: {}", self.fix(fix)),
            None => self.restructuring().map_or(String::new(), |advice| {
                let note = if self.has_guard() { NO_TRY_WITH_GUARDS } else { "" };
                format!("help: {advice}{note}")
            }),
        }
    }

    fn has_guard(&self) -> bool {
        self.grammar.productions.iter().any(|production| production.guarded)
    }

    pub(super) fn is_yacc(&self) -> bool {
        self.notation.dialect() == Dialect::Yacc
    }

    fn fix(&self, fix: &Fix) -> String {
        let pastes: Vec<Paste> = fix.edits.iter().flat_map(|edit| self.pastes(edit)).collect();
        let commented = pastes.iter().filter(|paste| !paste.comment.is_empty());
        let width = commented.map(|paste| paste.code.chars().count()).max().unwrap_or(0).min(40);
        let mut lines = vec![self.opening(fix)];
        lines.extend(pastes.into_iter().map(|Paste { code, comment }| match comment.is_empty() {
            true => format!("  {code}"),
            false => format!("  {code:width$}  // {comment}"),
        }));
        if fix.edits.iter().any(|edit| matches!(edit, Edit::Precedence(_))) {
            lines.push(ORDER_IS_A_GUESS.to_owned());
        }
        lines.extend(self.closing(fix));
        lines.join("\n")
    }

    /// What the code to paste does.
    fn opening(&self, fix: &Fix) -> String {
        let picked = fix.picks.map_or(String::new(), |i| format!(" This picks parse {}.", i + 1));
        let inlining = "precedence sees only an alternative's own tokens, so inline the operators";
        let is_ambiguous = self.cause.reason == Reason::Ambiguous;
        match *fix.edits {
            [Edit::Algorithm(_), ..] => "use an algorithm that does not have this conflict:".into(),
            [Edit::Try(_), ..] => match fix.picks {
                Some(i) => format!(
                    "let the parser read ahead. Where both parses fit, parse {} wins:",
                    i + 1
                ),
                None => "let the parser read ahead until the inputs differ:".to_owned(),
            },
            [.., Edit::Try(_)] => format!(
                "say where the right-recursive alternatives end, and let the parser read ahead \
                for the rest.{picked}"
            ),
            [Edit::Shift(..), ..] if is_ambiguous => "to always pick parse 2, add".to_owned(),
            [Edit::Shift(..), ..] => "reading ahead does not decide where a right-recursive \
                alternative ends. To always go on, add"
                .to_owned(),
            [Edit::Precedence(_), ..] => format!("declare precedence, {LATER_IS_TIGHTER}.{picked}"),
            [.., Edit::Precedence(_)] => {
                format!("{inlining}.\nThen declare their precedence, {LATER_IS_TIGHTER}.")
            }
            _ if is_ambiguous => format!("{inlining}:"),
            _ => "put the choice off until the inputs differ, by writing rules out where they \
                  are used:"
                .to_owned(),
        }
    }

    /// What the fix costs, and how else the conflict could go.
    fn closing(&self, fix: &Fix) -> Option<String> {
        if let Some(input) = &fix.rejects {
            return Some(format!(
                "But then this input is a syntax error:\n  {}\n\
                To keep it, change the syntax so that a token tells the two parses apart.",
                self.names(input).join(" ")
            ));
        }
        let instead = match (&fix.edits[0], self.cause.reason) {
            (Edit::Shift(..), Reason::Ambiguous) if self.ends_before_a_neighbour() => {
                let advice = "To allow both, put a token between the two parts of parse 1 instead, \
                    such as a terminator.";
                return Some(advice.to_owned());
            }
            (Edit::Try(_), Reason::Ambiguous) => "Or take the ambiguity out of the grammar.",
            (Edit::Try(_), Reason::Lookahead { .. }) => {
                "Or change the grammar, so that one token is enough."
            }
            (Edit::Shift(..) | Edit::Precedence(_), Reason::Lookahead { .. }) => {
                "That can make an input an error. To keep them all, change the grammar."
            }
            _ => return None,
        };
        let mut advice = self.restructuring()?;
        advice[..1].make_ascii_uppercase();
        Some(format!("{instead}\n{advice}."))
    }

    /// Whether another phrase starts right after the one to reduce.
    pub(super) fn ends_before_a_neighbour(&self) -> bool {
        self.drawings[0].as_ref().is_some_and(Drawing::token_starts_a_phrase)
    }

    fn pastes(&self, edit: &Edit) -> Vec<Paste> {
        let one = |code, comment| vec![Paste { code, comment }];
        match edit {
            Edit::Algorithm(algorithm) if self.is_yacc() => {
                let name = if *algorithm == Algorithm::Ielr { "ielr" } else { "lalr" };
                one(format!("%define lr.type {name}"), String::new())
            }
            Edit::Algorithm(algorithm) => {
                let code = format!("#![algorithm({})]", algorithm.name());
                one(code, "at the top of the grammar".to_owned())
            }
            Edit::Inline(rule) => {
                let (name, line) = self.notation.definition(*rule);
                one("#[inline]".to_owned(), format!("on `{name}`, line {line}"))
            }
            Edit::Shift(production, tokens) => {
                one(format!("#[shift({})]", self.names(tokens).join(", ")), self.on(*production))
            }
            Edit::Try(productions) => {
                let mark = |&id| Paste { code: "#[try]".to_owned(), comment: self.on(id) };
                productions.iter().map(mark).collect()
            }
            Edit::Precedence(lines) => {
                let declarations = lines.iter().map(|line| self.precedence_line(line));
                let marks = lines.iter().flat_map(|line| self.prec_marks(line));
                // The copies of an alternative all ask for the same mark.
                let mut seen = BTreeSet::new();
                declarations.chain(marks).filter(|paste| seen.insert(paste.clone())).collect()
            }
        }
    }

    fn precedence_line(&self, line: &Line) -> Paste {
        let has_lines = self.grammar.tokens.iter().any(|token| token.precedence.is_some())
            || self.grammar.productions.iter().any(|production| production.level.is_some());
        let mut names = Vec::new();
        let comment = match line.place {
            Place::First if has_lines => "before the other precedence lines".to_owned(),
            Place::First => String::new(),
            Place::After(level) => format!("after {}", self.notation.precedence_line(level).0),
            Place::Join(level) => {
                let (old_line, old_names) = self.notation.precedence_line(level);
                names = old_names;
                format!("in place of {old_line}")
            }
        };
        names.extend(self.names(&line.tokens));
        if !line.productions.is_empty() {
            names.push(fresh_name(self.notation, line));
        }
        let keyword = match line.associativity {
            Associativity::Left => "left",
            Associativity::Right => "right",
            Associativity::NonAssoc => "nonassoc",
            Associativity::Unspecified => "precedence",
        };
        let names = names.join(" ");
        let code = match self.is_yacc() {
            true => format!("%{keyword} {names}"),
            false => format!("{keyword} {names};"),
        };
        Paste { code, comment }
    }

    /// The `#[prec]` for each production that is to have the line's level.
    fn prec_marks(&self, line: &Line) -> Vec<Paste> {
        let name = fresh_name(self.notation, line);
        let code =
            if self.is_yacc() { format!("%prec {name}") } else { format!("#[prec({name})]") };
        let mark =
            |&id| Paste { code: code.clone(), comment: self.on(self.notation.alternative(id)) };
        line.productions.iter().map(mark).collect()
    }

    fn on(&self, production: ProductionId) -> String {
        let written = self.notation.written(production, None);
        let line = self.notation.line(production);
        match written.chars().count() {
            ..=50 => format!("on `{written}`, line {line}"),
            _ => format!("on the alternative at line {line}"),
        }
    }

    fn names(&self, tokens: &[TokenId]) -> Vec<String> {
        tokens.iter().map(|&token| self.grammar.tokens[token].name.clone()).collect()
    }
}
