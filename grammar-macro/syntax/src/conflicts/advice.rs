//! The `help:` of a message: a fix to paste, or else what to restructure.

use super::drawing::Drawing;
use super::notation::{Dialect, Helper, Notation};
use super::series;
use super::site::Site;
use grammar_core::explain::{Cause, Choice, Edit, Fix, Line, Place, Reason};
use grammar_core::{Algorithm, Associativity, Grammar, ProductionId, RuleId, Symbol, TokenId};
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

/// Text to paste, with a comment on where it goes.
type Snippet = (String, String);

impl Adviser<'_> {
    pub(super) fn help(&self) -> String {
        match &self.cause.fix {
            Some(fix) => format!("help: {}", self.fix(fix)),
            None => self.restructuring().map_or(String::new(), |advice| format!("help: {advice}")),
        }
    }

    fn is_yacc(&self) -> bool {
        self.notation.dialect() == Dialect::Yacc
    }

    fn fix(&self, fix: &Fix) -> String {
        let snippets: Vec<Snippet> =
            fix.edits.iter().flat_map(|edit| self.snippets(edit)).collect();
        let picked = fix.picks.map_or(String::new(), |i| format!(" This picks parse {}.", i + 1));
        let inlining = "precedence sees only an alternative's own tokens, so inline the operators";
        let mut text = match (&fix.edits[0], &fix.edits[fix.edits.len() - 1]) {
            (Edit::Algorithm(_), _) => "use an algorithm that does not have this conflict:".into(),
            (Edit::Shift(..), _) => "to always pick parse 2, add".to_owned(),
            (Edit::Precedence(_), _) => format!("declare precedence, {LATER_IS_TIGHTER}.{picked}"),
            (_, Edit::Precedence(_)) => {
                format!("{inlining}.\nThen declare their precedence, {LATER_IS_TIGHTER}.")
            }
            _ if self.cause.reason == Reason::Ambiguous => format!("{inlining}:"),
            _ => "put the choice off until the inputs differ, by writing rules out where they \
                  are used:"
                .to_owned(),
        };
        let placed = snippets.iter().filter(|(_, place)| !place.is_empty());
        let width = placed.map(|(code, _)| code.chars().count()).max().unwrap_or(0).min(40);
        for (code, place) in snippets {
            text += &match place.is_empty() {
                true => format!("\n  {code}"),
                false => format!("\n  {code:width$}  // {place}"),
            };
        }
        if let Some(input) = &fix.rejects {
            text += &format!(
                "\nBut then this input is a syntax error:\n  {}",
                self.names(input).join(" ")
            );
            text += "\nTo keep it, change the syntax so that a token tells the two parses apart.";
        } else if matches!(fix.edits[0], Edit::Shift(..)) && self.ends_before_a_neighbour() {
            text += "\nTo allow both, put a token between the two parts of parse 1 instead, such as a terminator.";
        }
        text
    }

    /// Whether another phrase starts right after the one to reduce.
    fn ends_before_a_neighbour(&self) -> bool {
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

    fn restructuring(&self) -> Option<String> {
        let grammar = self.grammar;
        let clash = self.cause.clashes[0];
        let rules = self.sites.each_ref().map(|site| grammar.productions[site.production].rule);
        let [a, b] = rules.map(|rule| &grammar.rules[rule].name);
        let is_in = |helper| self.sites.iter().any(|site| site.helper == Some(helper));
        let alternative = |i: usize| self.notation.alternative(self.sites[i].production);
        let matches_nothing = |choice: &Choice| choice.item(grammar).dot == 0;
        Some(match self.cause.reason {
            Reason::Unexamined => return None,
            Reason::Algorithm(needed) => {
                format!("{} does not have this conflict, but finds another that it hides", needed.title())
            }
            Reason::Ambiguous if clash.is_shift_reduce() => "let only one of the alternatives match \
                this input, or add a token that shows where the first one ends"
                .to_owned(),
            Reason::Ambiguous if alternative(0) == alternative(1) => {
                "different parts of this alternative can match the same text. Merge them into one part,\n\
                or put a token between them"
                    .to_owned()
            }
            Reason::Ambiguous if clash.choices().iter().all(matches_nothing) => {
                "there are two ways to match nothing here. Let only one of them be empty".to_owned()
            }
            Reason::Ambiguous if rules[0] == rules[1] => {
                "these alternatives overlap. Remove one, or narrow it so that it does not match this"
                    .to_owned()
            }
            Reason::Ambiguous => format!(
                "the same text can be `{a}` or `{b}` here. Give one of them a token of its own,\n\
                or parse both with one rule and tell them apart in an action"
            ),
            Reason::Lookahead { .. } if is_in(Helper::Block) => "a block runs as soon as the parser \
                gets to it, so the alternative must be known by then.\n\
                Move the block to the right, past the token that tells the alternatives apart"
                .to_owned(),
            Reason::Lookahead { .. } => match self.lists() {
                lists if !lists.is_empty() && self.is_yacc() => format!(
                    "the parser has to know early where the list {} ends. Make it left-recursive,\n\
                    and write out its empty case where it is used",
                    series(&lists)
                ),
                lists if !lists.is_empty() => format!(
                    "the parser has to know early where the list {} starts or ends.\n\
                    A repetition in its place (`x*`, `x+`, `sep<x, \",\">`, `sep_end<x, \",\">`) leaves that open",
                    series(&lists)
                ),
                _ if clash.is_shift_reduce() && self.ends_before_a_neighbour() => format!(
                    "nothing marks where `{a}` ends. Give it a terminator, or start what follows it\n\
                    with a token that `{a}` cannot go on with"
                ),
                _ if clash.is_shift_reduce() => "write the beginning that the two inputs share with \
                    the same symbols in both alternatives,\n\
                    so that nothing has to end before they differ"
                    .to_owned(),
                _ => format!(
                    "parse the beginning that the two inputs share with one rule, in place of `{a}` and `{b}`,\n\
                    and convert or check its value in an action once the rest has shown which it is"
                ),
            },
        })
    }

    /// The lists among the rules to reduce that the user wrote in a way that forces an early choice.
    fn lists(&self) -> Vec<String> {
        let grammar = self.grammar;
        let is_eager_list = |&rule: &RuleId| {
            let bodies = || {
                grammar.rules[rule].productions.iter().map(|&id| &grammar.productions[id].symbols)
            };
            let own = Symbol::Rule(rule);
            let others_are_prefixes = |long: &[Symbol]| bodies().all(|body| long.starts_with(body));
            let on_the_right = bodies().any(|body| {
                body.last() == Some(&own) && body[0] != own && others_are_prefixes(body)
            });
            let on_the_left =
                bodies().any(|body| body.first() == Some(&own)) && bodies().any(Vec::is_empty);
            self.notation.helper(rule).is_none()
                && (on_the_right || on_the_left && bodies().count() == 2)
        };
        let mut rules: Vec<RuleId> = self
            .cause
            .reductions()
            .into_iter()
            .map(|id| grammar.productions[id].rule)
            .filter(is_eager_list)
            .collect();
        rules.dedup();
        rules.into_iter().map(|rule| format!("`{}`", grammar.rules[rule].name)).collect()
    }
}
