//! From the front end's analysis to a [`Subject`].

use std::collections::HashMap;
use std::ops::Range;

use grammar_core::TokenId;
use grammar_core::lexer::Dfa;
use grammar_format::Tables;
use grammar_syntax::checked::{Checked, Pattern, TokenKind};
use grammar_syntax::lower::Mistake;
use grammar_syntax::packed::Packed;
use grammar_syntax::{Analysis, Location};

use super::ebnf::ebnf;
use crate::parser;
use crate::subject::{Lexer, Made, PatternRole, Subject, TokenNames};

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
    let tokens = || checked.tokens.with_ids();
    let by_name: HashMap<_, _> = tokens().map(|(id, token)| (&token.notation, id)).collect();
    let aliases =
        aliases.iter().filter_map(|(alias, name)| Some((alias.clone(), *by_name.get(name)?)));
    let literals = tokens().filter_map(|(id, token)| Some((token.literal.clone()?, id)));
    let message = |mistakes: &Vec<Mistake>| {
        checked.alternatives[mistakes.first()?.alternative].mistake.clone()
    };
    Some(Subject {
        name,
        ebnf: ebnf(&checked, bytes),
        token_names: TokenNames::new(&lowered.grammar, aliases.chain(literals)),
        grammar: lowered.grammar,
        automaton: lowered.automaton,
        table: lowered.table,
        is_valid: lowered.is_valid,
        mistakes: lowered.mistakes.iter().map(message).collect(),
        lexer: lexer.map(|dfa| self::lexer(&checked, dfa)),
        max_depth: checked.interface.options.depth_limit(),
    })
}

/// The tables that the macro would write. `None` after an error, which may be that they are too large.
pub(super) fn tables(analysis: &mut Analysis) -> Option<&'static Tables> {
    let Analysis { checked, lexer, lowered, diagnostics } = analysis;
    let lowered = lowered.as_ref().filter(|_| !diagnostics.has_errors())?;
    let packed = Packed::new(checked, lowered, lexer.as_ref());
    let packed = packed.map_err(|error| diagnostics.push(error)).ok()?;
    Some(parser::tables(packed, &lowered.grammar, checked.interface.options.depth_limit()))
}

fn lexer(checked: &Checked, dfa: Dfa) -> Lexer {
    let reads_bytes = checked.interface.byte_input.is_some();
    let literal = |pattern: &Pattern| match reads_bytes {
        true => pattern.bytes.iter().copied().map(char::from).collect(),
        false => pattern.source.clone(),
    };
    let role = |pattern: &Pattern| PatternRole {
        token: pattern.token,
        literal: (!pattern.is_regex).then(|| literal(pattern)),
        modes: [&pattern.modes[..], &pattern.inherited_by].concat(),
        scans: pattern.scan.is_some(),
        is_tried: pattern.is_tried,
        mode_change: pattern.mode_change,
    };
    let has_guard = |kind: &TokenKind| matches!(kind, TokenKind::Empty { guard: Some(_) });
    Lexer {
        dfa,
        patterns: checked.patterns.iter().map(role).collect(),
        made: checked.tokens.ids().map(|token| made(checked, token)).collect(),
        reads_bytes,
        has_guards: checked.patterns.iter().any(|pattern| pattern.guard.is_some())
            || checked.tokens.iter().any(|token| has_guard(&token.kind)),
    }
}

fn made(checked: &Checked, token: TokenId) -> Option<Made> {
    Some(match checked.tokens[token].kind {
        TokenKind::Ordinary => return None,
        TokenKind::Empty { .. } => Made::Empty,
        TokenKind::End => Made::End,
        TokenKind::Rest => Made::Rest,
        TokenKind::Layout => match checked.layout?.indentation {
            Some(tokens) if tokens.indent == token => Made::Indent,
            Some(tokens) if tokens.dedent == token => Made::Dedent,
            _ => Made::Newline,
        },
    })
}
