//! A cause in words, for a reader who has never heard of LR.

use super::advice::Adviser;
use super::drawing::Drawing;
use super::notation::{Dot, Helper, Notation};
use super::site::Site;
use super::{Explanation, line_list, series};
use grammar_core::explain::{Cause, Choice, Reason};
use grammar_core::{Algorithm, Grammar, TokenId};
use std::collections::BTreeSet;

pub(super) struct Explainer<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) notation: &'a dyn Notation,
    pub(super) algorithm: Algorithm,
    /// Whether the grammar has just one cause.
    pub(super) is_only_cause: bool,
}

impl Explainer<'_> {
    pub(super) fn explain(&self, cause: Cause) -> Explanation {
        let Self { grammar, notation, .. } = *self;
        let choices = cause.clashes[0].choices();
        let sites =
            [0, 1].map(|i| Site::new(grammar, notation, choices[i], cause.examples[i].as_ref()));
        let drawings =
            [0, 1].map(|i| Some(Drawing::new(grammar, notation, cause.examples[i].as_ref()?)));
        let adviser =
            Adviser { grammar, notation, cause: &cause, sites: &sites, drawings: &drawings };
        let mut examples = self.examples(&cause, &drawings);
        if cause.reason == (Reason::Lookahead { gave_up: true }) {
            examples += if examples.is_empty() { "" } else { "\n" };
            examples +=
                "A search for one input with two parses found none before it ran out of steps.";
        }
        let paragraphs =
            [self.choices(&cause, &sites), examples, self.extent(&cause, &sites), adviser.help()];
        let paragraphs: Vec<String> = paragraphs.into_iter().filter(|p| !p.is_empty()).collect();
        Explanation {
            production: sites[0].production,
            headline: self.headline(&cause),
            details: paragraphs.join("\n\n"),
            cause,
        }
    }

    fn headline(&self, cause: &Cause) -> String {
        let clash = cause.clashes[0];
        let kind = if clash.is_shift_reduce() { "shift/reduce" } else { "reduce/reduce" };
        let opening = match cause.reason {
            Reason::Ambiguous => "ambiguous grammar: ".to_owned(),
            Reason::Lookahead { .. } => "needs more lookahead: ".to_owned(),
            Reason::Algorithm(_) if self.algorithm == Algorithm::Lalr => {
                "LALR merging: ".to_owned()
            }
            Reason::Algorithm(_) => format!("{} is too weak: ", self.algorithm.title()),
            Reason::Unexamined => String::new(),
        };
        format!("{opening}{kind} conflict on {}", self.grammar.tokens[clash.token].name)
    }

    fn choices(&self, cause: &Cause, sites: &[Site; 2]) -> String {
        let clash = cause.clashes[0];
        let mut text = match clash.token {
            TokenId::END => "At the end of the input, the parser can either".to_owned(),
            token => format!("Before {}, the parser can either", self.grammar.tokens[token].name),
        };
        let verbs = [0, 1].map(|i| match (clash.choices()[i], sites[i].helper) {
            (Choice::Shift(_), _) if clash.token == TokenId::END => "stop (accept) after",
            (Choice::Shift(_), None) => "go on (shift) in",
            (Choice::Shift(_), Some(_)) => "extend (shift) the last part of",
            (Choice::Reduce(_), None) => "end (reduce)",
            (Choice::Reduce(_), Some(Helper::Block)) => "run (reduce) the block in",
            (Choice::Reduce(_), Some(Helper::Shorthand)) => "end (reduce) a part of",
        });
        let width = verbs[0].len().max(verbs[1].len());
        let mut written =
            sites.each_ref().map(|it| self.notation.written(it.production, Some(it.dot)));
        if written[0] == written[1] && sites.iter().all(|site| site.dot == Dot::End) {
            written = sites.each_ref().map(|site| self.notation.copy(site.production));
        }
        for i in 0..2 {
            let line = self.notation.line(sites[i].production);
            text += &format!("\n  {}. {:width$}  {}  (line {line})", i + 1, verbs[i], written[i]);
        }
        text
    }

    fn examples(&self, cause: &Cause, drawings: &[Option<Drawing<'_>>; 2]) -> String {
        let entry =
            |i: usize| cause.examples[i].as_ref().map(|e| &self.grammar.rules[e.entry].name);
        let Some(first_entry) = entry(0).or(entry(1)) else { return String::new() };
        let (opening, lines) = match (cause.reason, drawings) {
            (Reason::Ambiguous, [Some(a), Some(b)]) => {
                let lines = Drawing::contrast([a, b]);
                if lines[0] == lines[1] {
                    return format!(
                        "This `{first_entry}` has two parses, one with each:\n  {}",
                        lines[0]
                    );
                }
                (format!("This `{first_entry}` has two parses:"), lines)
            }
            (reason, _) => {
                let agree = matches!(drawings, [Some(a), Some(b)] if a.prefix() == b.prefix());
                let line = |i: usize| match (&drawings[i], entry(i)) {
                    (Some(drawing), Some(own)) if own != first_entry => {
                        format!("{}  (as `{own}`)", drawing.alone())
                    }
                    (Some(drawing), _) => drawing.alone(),
                    (None, _) => "(none found)".to_owned(),
                };
                (self.why_undecided(reason, agree, first_entry), [line(0), line(1)])
            }
        };
        format!("{opening}\n  1. {}\n  2. {}", lines[0], lines[1])
    }

    fn why_undecided(&self, reason: Reason, agree: bool, entry: &str) -> String {
        let Reason::Algorithm(needed) = reason else {
            return match agree {
                true => format!(
                    "It sees only one token ahead, and these inputs for `{entry}` differ only later:"
                ),
                false => format!(
                    "It sees only one token ahead. Inputs for `{entry}` that need each move:"
                ),
            };
        };
        let class = if needed == Algorithm::Ielr { Algorithm::Lr1 } else { needed }.title();
        let subject = if self.is_only_cause { "The grammar" } else { "This part of the grammar" };
        let fault = match self.algorithm {
            Algorithm::Lr0 => "LR(0) chooses without looking at the next token",
            Algorithm::Slr => "SLR(1) forgets where a rule is being used",
            _ => "LALR(1) merges places that look alike, and so forgets what came before",
        };
        format!("{subject} is {class}, but {fault}.\nInputs for `{entry}` that need each move:")
    }

    /// The tokens and alternatives that the examples do not show.
    fn extent(&self, cause: &Cause, sites: &[Site; 2]) -> String {
        let tokens = cause.tokens().into_iter().skip(1);
        let tokens: Vec<&str> = tokens.map(|token| &*self.grammar.tokens[token].name).collect();
        let items = cause.clashes.iter().flat_map(|clash| clash.choices());
        let productions: BTreeSet<_> =
            items.map(|choice| choice.item(self.grammar).production).collect();
        let is_written = |id: &_| {
            !self.grammar.accepts(*id)
                && self.notation.helper(self.grammar.productions[*id].rule).is_none()
        };
        let mut lines: Vec<usize> =
            productions.into_iter().filter(is_written).map(|id| self.notation.line(id)).collect();
        lines.retain(|&line| sites.iter().all(|site| self.notation.line(site.production) != line));
        lines.sort();
        lines.dedup();
        let on_tokens = format!("on {}", series(&tokens));
        let on_lines = format!("at {}", line_list(&lines));
        match (tokens.is_empty(), lines.is_empty()) {
            (true, true) => String::new(),
            (false, true) => format!("The same conflict comes up {on_tokens}."),
            (true, false) => format!("The same conflict comes up {on_lines}."),
            (false, false) => format!("The same conflict comes up {on_tokens}, and {on_lines}."),
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::Analysis;

    #[test]
    fn a_search_that_ran_out_is_mentioned_even_with_no_example() {
        let far = r#""a" "#.repeat(2_000);
        let body = format!(r#"struct P; pub s {{ {far} e }} e {{ e "+" e, "x" }}"#);
        let mut analysis = Analysis::new(body.parse().unwrap());
        analysis.report_conflicts();
        let [error] = &analysis.diagnostics.finish()[..] else { panic!("not one error") };
        assert!(error.message.contains("ran out of steps"), "{}", error.message);
    }
}
