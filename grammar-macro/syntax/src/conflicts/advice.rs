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

/// Text to paste, with a comment on where it goes.
type Snippet = (String, String);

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
        let snippets: Vec<Snippet> =
            fix.edits.iter().flat_map(|edit| self.snippets(edit)).collect();
        let placed = snippets.iter().filter(|(_, place)| !place.is_empty());
        let width = placed.map(|(code, _)| code.chars().count()).max().unwrap_or(0).min(40);
        let mut lines = vec![self.opening(fix)];
        lines.extend(snippets.into_iter().map(|(code, place)| match place.is_empty() {
            true => format!("  {code}"),
            false => format!("  {code:width$}  // {place}"),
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

    fn snippets(&self, edit: &Edit) -> Vec<Snippet> {
        match edit {
            Edit::Algorithm(algorithm) if self.is_yacc() => {
                let name = if *algorithm == Algorithm::Ielr { "ielr" } else { "lalr" };
                vec![(format!("%define lr.type {name}"), String::new())]
            }
            Edit::Algorithm(algorithm) => {
                vec![(
                    format!("#![algorithm({})]", algorithm.name()),
                    "at the top of the grammar".into(),
                )]
            }
            Edit::Inline(rule) => {
                let (name, line) = self.notation.definition(*rule);
                vec![("#[inline]".to_owned(), format!("on `{name}`, line {line}"))]
            }
            Edit::Shift(production, tokens) => {
                vec![(format!("#[shift({})]", self.names(tokens).join(", ")), self.on(*production))]
            }
            Edit::Try(places) => {
                places.iter().map(|&id| ("#[try]".to_owned(), self.on(id))).collect()
            }
            Edit::Precedence(lines) => {
                let marks = lines.iter().flat_map(|line| {
                    let name = fresh_name(self.notation, line);
                    let mark = if self.is_yacc() {
                        format!("%prec {name}")
                    } else {
                        format!("#[prec({name})]")
                    };
                    line.productions
                        .iter()
                        .map(move |&id| (mark.clone(), self.on(self.notation.alternative(id))))
                });
                let mut snippets: Vec<Snippet> =
                    lines.iter().map(|line| self.precedence_line(line)).chain(marks).collect();
                let mut seen = BTreeSet::new();
                snippets.retain(|snippet| seen.insert(snippet.clone()));
                snippets
            }
        }
    }

    fn on(&self, production: ProductionId) -> String {
        let (written, line) =
            (self.notation.written(production, None), self.notation.line(production));
        match written.chars().count() {
            ..=50 => format!("on `{written}`, line {line}"),
            _ => format!("on the alternative at line {line}"),
        }
    }

    fn names(&self, tokens: &[TokenId]) -> Vec<String> {
        tokens.iter().map(|&token| self.grammar.tokens[token].name.clone()).collect()
    }

    fn precedence_line(&self, line: &Line) -> Snippet {
        let has_lines = self.grammar.tokens.iter().any(|token| token.precedence.is_some())
            || self.grammar.productions.iter().any(|production| production.level.is_some());
        let (place, mut names) = match line.place {
            Place::First if has_lines => {
                ("before the other precedence lines".to_owned(), Vec::new())
            }
            Place::First => (String::new(), Vec::new()),
            Place::After(level) => {
                (format!("after {}", self.notation.precedence_line(level).0), Vec::new())
            }
            Place::Join(level) => {
                let (place, names) = self.notation.precedence_line(level);
                (format!("in place of {place}"), names)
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
        (
            if self.is_yacc() {
                format!("%{keyword} {names}")
            } else {
                format!("{keyword} {names};")
            },
            place,
        )
    }
}
