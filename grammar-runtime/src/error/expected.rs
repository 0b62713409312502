//! What could have come next: exactly, and as a person would say it.
//!
//! A list of more than a few tokens is shortened in steps, each only if it is still long.
//!
//! 1. The first tokens of a rule with `#[name]` become that name. This is always done.
//! 2. Operators, which could merely continue the phrase, are left out.
//! 3. The first tokens of any other rule become its own name.
//!
//! What the token that was found could follow comes first, since that is likely what is missing.

use super::{glyph, words};
use crate::format::{EmptyToken, Role, RuleId, StateId, Tables, TokenId, Wanted};
use crate::machine::{Simulator, Trial};
use alloc::{format, string::String, vec::Vec};

/// The most items that are listed as they are, and the most before rules get their own names.
const FEW: usize = 4;
const SEVERAL: usize = 5;
/// A list of more than this is cut to `SEVERAL`.
const MANY: usize = 8;

/// Exactly the tokens that can come next. No two have the same name.
pub(crate) struct Expected(Vec<Choice>);

#[derive(Clone, Copy)]
struct Choice {
    token: TokenId,
    /// Which of the trials takes it.
    trial: usize,
}

/// One token, or all that start a rule.
#[derive(Clone, Copy, PartialEq)]
enum Item {
    Token(TokenId),
    Rule(RuleId),
}

/// What the wording needs to know of an expected token.
struct Judged {
    token: TokenId,
    /// The state that shifts it.
    state: Option<StateId>,
    is_operator: bool,
    lets_go_on: bool,
}

impl Expected {
    /// Those that any of `trials` can take.
    pub(crate) fn new(simulator: Simulator, trials: &[Trial]) -> Self {
        let tables = simulator.tables;
        let mut choices: Vec<Choice> = Vec::new();
        for token in tables.input_tokens() {
            let takes = |trial: &Trial| match token {
                TokenId::END => after_end(simulator, trial).is_some(),
                _ => simulator.can_take(trial, token),
            };
            let name = tables.token_name(token);
            if let Some(trial) = trials.iter().position(takes)
                && !choices.iter().any(|other| tables.token_name(other.token) == name)
            {
                choices.push(Choice { token, trial });
            }
        }
        Self(choices)
    }

    pub(crate) fn names(&self, tables: &Tables) -> Vec<&'static str> {
        let mut names = Vec::with_capacity(self.0.len());
        for choice in &self.0 {
            names.push(tables.token_name(choice.token));
        }
        names
    }

    /// Such as "`a`, `b` or `c`". It is empty if nothing is expected.
    pub(super) fn in_words(
        &self,
        simulator: Simulator,
        trials: &[Trial],
        found: TokenId,
    ) -> String {
        let tables = simulator.tables;
        let mut judged = Vec::with_capacity(self.0.len());
        for &Choice { token, trial } in &self.0 {
            let state = simulator.shifting_state(&trials[trial], token);
            let after = simulator.after(&trials[trial], token).filter(|_| token != TokenId::END);
            judged.push(Judged {
                token,
                state,
                is_operator: state.is_some_and(|state| tables.guide.merely_continues(state, token)),
                lets_go_on: after.is_some_and(|after| simulator.can_take(&after, found)),
            });
        }

        let mut list = items(tables, &judged, Wanted::BY_NAME, false);
        if list.len() > FEW && judged.iter().any(|judged| !judged.is_operator) {
            judged.retain(|judged| !judged.is_operator);
            list = items(tables, &judged, Wanted::BY_NAME, true);
        }
        if list.len() > SEVERAL {
            list = items(tables, &judged, Wanted::BY_NAME.or(Wanted::TO_SHORTEN), true);
        }

        let shown = if list.len() > MANY { SEVERAL } else { list.len() };
        let mut text = String::new();
        for (index, item) in list.iter().enumerate().take(shown) {
            text += words::joint(index, list.len());
            text += &match *item {
                Item::Token(token) => words::name(tables, token),
                Item::Rule(rule) => glyph::escape(tables.guide.rule_name(rule)),
            };
        }
        if shown < list.len() {
            text += &format!(" or one of {} others", list.len() - shown);
        }
        text
    }
}

/// The tokens, with the rules that are wanted as `how` in their place. A short list keeps the order of
/// the grammar. Once it is `ranked`, it starts with what lets the parse go on, then rules, then closers.
fn items(tables: &Tables, judged: &[Judged], how: Wanted, ranked: bool) -> Vec<Item> {
    let own_rule = |&Judged { token, state, .. }: &Judged| {
        let names = |&(rule, wanted): &(RuleId, Wanted)| {
            wanted.has(how) && tables.guide.can_start(rule, token)
        };
        Some(tables.guide.wants(state?).find(names)?.0)
    };
    let mut rules = Vec::new();
    for rule in judged.iter().filter_map(own_rule) {
        if !rules.contains(&rule) {
            rules.push(rule);
        }
    }
    let mut list = Vec::new();
    for rank in 0..4 {
        for one @ &Judged { token, lets_go_on, .. } in judged {
            // If a rule can start with an empty part, the state after that no longer wants the rule.
            let starts = |&rule: &RuleId| tables.guide.can_start(rule, token);
            let rule = own_rule(one).or_else(|| rules.iter().copied().find(starts));
            let item = rule.map_or(Item::Token(token), Item::Rule);
            let is_next = match rank {
                0 => ranked && lets_go_on,
                1 => rule.is_some(),
                2 => ranked && tables.guide.plays(token, Role::CLOSER.or(Role::SEPARATOR)),
                _ => true,
            };
            if is_next && !list.contains(&item) {
                list.push(item);
            }
        }
    }
    list
}

/// What `trial` becomes at the end of the input, where `@end` and `@rest` may each be made once.
fn after_end(simulator: Simulator, trial: &Trial) -> Option<Trial> {
    let mut unmade = Vec::new();
    for empty in simulator.tables.lexer.empty_tokens() {
        if let EmptyToken::End(token) | EmptyToken::Rest(token) = empty {
            unmade.push(token);
        }
    }
    let mut trial = trial.clone();
    while !simulator.can_take(&trial, TokenId::END) {
        let next = unmade.iter().position(|&token| simulator.can_take(&trial, token))?;
        trial = simulator.after(&trial, unmade.remove(next))?;
    }
    simulator.after(&trial, TokenId::END)
}
