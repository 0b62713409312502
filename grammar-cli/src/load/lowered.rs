//! From the front end's analysis to a [`Subject`].

use std::collections::HashMap;
use std::ops::Range;

use grammar_syntax::checked::Pattern;
use grammar_syntax::{Analysis, Location};

use super::ebnf::ebnf;
use crate::subject::{Lexer, PatternRole, Subject, TokenNames};

/// `aliases` are other names for tokens, each with the token's name in the grammar.
/// `bytes` gives a location's span in the file.
pub(super) fn subject(
    name: String,
    analysis: Analysis,
    aliases: &[(String, String)],
    bytes: &dyn Fn(Location) -> Range<usize>,
) -> Option<Subject> {
    let Analysis { checked, lexer, lowered, .. } = analysis;
    let lowered = lowered?;
    let role = |pattern: &Pattern| PatternRole {
        token: pattern.token,
        literal: (!pattern.is_regex).then(|| pattern.source.clone()),
        soft: pattern.soft,
        scans: pattern.scan.is_some(),
        mode_change: pattern.mode_change,
    };
    let tokens = || checked.tokens.with_ids();
    let by_name: HashMap<_, _> = tokens().map(|(id, token)| (&token.notation, id)).collect();
    let aliases =
        aliases.iter().filter_map(|(alias, name)| Some((alias.clone(), *by_name.get(name)?)));
    let literals = tokens().filter_map(|(id, token)| Some((token.literal.clone()?, id)));
    Some(Subject {
        name,
        ebnf: ebnf(&checked, bytes),
        token_names: TokenNames::new(&lowered.grammar, aliases.chain(literals)),
        grammar: lowered.grammar,
        automaton: lowered.automaton,
        table: lowered.table,
        lexer: lexer
            .map(|dfa| Lexer { dfa, patterns: checked.patterns.iter().map(role).collect() }),
        max_depth: checked.interface.options.depth_limit(),
    })
}
