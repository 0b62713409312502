//! Advice in words on how to write a grammar so that it does not have a conflict.

use super::advice::Adviser;
use super::notation::{Dot, Helper};
use super::series;
use super::site::Site;
use grammar_core::explain::{Choice, Reason};
use grammar_core::{RuleId, Symbol};
use std::collections::BTreeSet;

const OR_A_GUARD: &str =
    ".\nIf earlier input decides, as a declaration does, give one of them a guard: `if self.…`";

impl Adviser<'_> {
    /// It starts with an ASCII letter, and has no full stop.
    pub(super) fn restructuring(&self) -> Option<String> {
        let grammar = self.grammar;
        let clash = self.cause.clashes[0];
        let [a, b] = self.sites.each_ref().map(|site| self.phrase(site));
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
            Reason::Ambiguous if a == b => {
                "these alternatives overlap. Remove one, or narrow it so that it does not match this"
                    .to_owned()
            }
            Reason::Ambiguous => format!(
                "the same text can be {a} or {b} here. Give one of them a token of its own,\n\
                or parse both with one rule and tell them apart in an action{}",
                if self.can_have_guard() { OR_A_GUARD } else { "" }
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
                    "nothing marks where {a} ends. Give it a terminator, or start what follows it\n\
                    with a token that {a} cannot go on with"
                ),
                _ if clash.is_shift_reduce() => "write the beginning that the two inputs share with \
                    the same symbols in both alternatives,\n\
                    so that nothing has to end before they differ"
                    .to_owned(),
                _ if a == b => "merge the two alternatives into one for the beginning that the inputs share,\n\
                    and convert or check its value in an action once the rest has shown which it is"
                    .to_owned(),
                _ => format!(
                    "parse the beginning that the two inputs share with one rule, in place of {a} and {b},\n\
                    and convert or check its value in an action once the rest has shown which it is"
                ),
            },
        })
    }

    fn can_have_guard(&self) -> bool {
        !self.is_yacc() && self.grammar.productions.iter().all(|it| it.tries.is_empty())
    }

    /// What a move ends or goes on in: a rule, or else the part of an alternative, since that would
    /// pass for the rule around it.
    fn phrase(&self, site: &Site) -> String {
        let rule = &self.grammar.rules[self.grammar.productions[site.production].rule].name;
        let part = match site.dot {
            Dot::After(count) => self.notation.part(site.production, count - 1),
            Dot::Before(_) | Dot::End => None,
        };
        match (site.helper, part) {
            (None, _) => format!("`{rule}`"),
            (Some(Helper::Block), _) => "the block".to_owned(),
            (Some(Helper::Shorthand), Some(part)) => format!("`{part}`"),
            (Some(Helper::Shorthand), None) => "the part before `•`".to_owned(),
        }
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
        let mut seen = BTreeSet::new();
        rules.retain(|&rule| seen.insert(rule));
        rules.into_iter().map(|rule| format!("`{}`", grammar.rules[rule].name)).collect()
    }
}
