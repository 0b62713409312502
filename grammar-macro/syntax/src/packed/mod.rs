//! A grammar as the runtime sees it. The macro writes this out as Rust, and the command runs it.

use crate::Diagnostic;
use crate::checked::{Checked, Pattern, Scan, Token, TokenKind, TokenValue};
use crate::lower::{Lowered, RuleKind, Shapes, Step, Value};
use crate::rust::Code;
use grammar_core::lexer::Dfa;
use grammar_core::pack::{
    self, EmptyToken, Layout, MAX_CELL, MAX_DENSE_CELLS, Meaning, PatternFlags, TokenFlags,
    TooLarge,
};
use grammar_core::{IdVec, ProductionId, TokenId};

/// The runtime's byte string, and what goes into its `Attachments`.
pub struct Packed<'a> {
    /// For `Tables::new`.
    pub bytes: Vec<u8>,
    /// What the lexer's part of it was made from. `None` under `type Token`.
    pub lexer: Option<pack::Lexer<'a>>,
    /// What syntax errors call each token.
    pub token_names: Vec<&'a str>,
    /// Each token's text if it is a literal. Empty if no function gets an `At`.
    pub literals: Vec<&'a [u8]>,
    /// Empty if there is only one mode.
    pub mode_names: &'a [String],
    /// Each production that has a guard, with the name of its rule.
    pub guarded: Vec<(ProductionId, &'a str)>,
    /// The user's functions that the lexer calls.
    pub hooks: Hooks<'a>,
}

/// The functions that patterns and empty tokens refer to by index.
#[derive(Default)]
pub struct Hooks<'a> {
    /// `#[scan]` and `#[scan_at]`.
    pub scans: Vec<&'a Scan>,
    /// What follows `if`.
    pub guards: Vec<&'a Code>,
}

impl<'a> Packed<'a> {
    /// `dfa` is `None` under `type Token`.
    pub fn new(
        checked: &'a Checked,
        lowered: &'a Lowered,
        dfa: Option<&'a Dfa>,
    ) -> Result<Self, Diagnostic> {
        let mut hooks = Hooks::default();
        let lexer = dfa.map(|dfa| hooks.lexer(checked, dfa));
        if let Some(
            &(EmptyToken::Declared(token, _) | EmptyToken::End(token) | EmptyToken::Rest(token)),
        ) = lexer.as_ref().and_then(|lexer| lexer.empty_tokens.get(EmptyToken::MAX_COUNT))
        {
            let message =
                format!("the grammar has more than {} empty tokens", EmptyToken::MAX_COUNT);
            let error = Diagnostic::error(checked.tokens[token].location, message);
            return Err(error.help("use one for all the places that need the same guard"));
        }
        let has_at = lexer.as_ref().is_some_and(pack::Lexer::needs_previous_token);
        let guide = guide(checked, lowered);
        let parser = pack::Parser {
            grammar: &lowered.grammar,
            table: &lowered.table,
            is_heard: &|id| {
                !lowered.programs[id].is_empty()
                    || lowered.shapes.get(id.index()).is_some_and(Shapes::change_anything)
            },
            reads_spans: reads_spans(checked, lowered),
            token_flags: token_flags(checked),
            max_dense_cells: MAX_DENSE_CELLS,
            lexer: lexer.as_ref(),
            guide: Some(&guide),
        };
        let bytes = parser.pack().map_err(|TooLarge { what }| {
            let message = format!("the grammar has more than {MAX_CELL} {what}");
            Diagnostic::error(checked.location(), message).help("split it into several")
        })?;
        let name = |token: &'a Token| {
            token.display_name.as_ref().or(token.literal.as_ref()).unwrap_or(&token.notation)
        };
        let grammar = &lowered.grammar;
        let guarded = grammar.productions.with_ids().filter(|(_, production)| production.guarded);
        Ok(Self {
            bytes,
            lexer,
            token_names: checked.tokens.iter().map(|token| name(token).as_str()).collect(),
            literals: checked
                .tokens
                .iter()
                .filter(|_| has_at)
                .map(|token| &token.bytes[..])
                .collect(),
            mode_names: if checked.modes.len() > 1 { &checked.modes } else { &[] },
            guarded: guarded
                .map(|(id, production)| (id, grammar.rules[production.rule].name.as_str()))
                .collect(),
            hooks,
        })
    }
}

impl<'a> Hooks<'a> {
    fn lexer(&mut self, checked: &'a Checked, dfa: &'a Dfa) -> pack::Lexer<'a> {
        let meanings = checked.patterns.iter().zip(continuations(checked));
        let meanings =
            meanings.map(|(pattern, continues)| self.meaning(pattern, continues)).collect();
        let mut empty_tokens: Vec<_> = checked
            .tokens
            .with_ids()
            .filter_map(|(id, token)| self.empty_token(id, token))
            .collect();
        // It would leave nothing for the others.
        empty_tokens.sort_by_key(|empty| matches!(empty, EmptyToken::Rest(_)));
        let layout = checked.layout.map(|layout| Layout {
            newline: layout.newline,
            indent: layout.indentation.map(|tokens| tokens.indent),
            dedent: layout.indentation.map(|tokens| tokens.dedent),
        });
        let scans_context = self.scans.iter().any(|scan| scan.takes_at);
        pack::Lexer {
            dfa,
            meanings,
            entry_modes: checked.entry_modes().collect(),
            layout,
            empty_tokens,
            scans_context,
        }
    }

    fn meaning(&mut self, pattern: &'a Pattern, continues: bool) -> Meaning {
        let is_heard = pattern.action.is_some() || pattern.node.is_some();
        let flags = PatternFlags::default()
            .with(PatternFlags::SOFT, pattern.soft)
            .with(PatternFlags::TRIED, pattern.is_tried)
            .with(PatternFlags::JOINS, pattern.joins)
            .with(PatternFlags::HAS_ACTION, pattern.token.is_none() && is_heard)
            .with(PatternFlags::CONTINUES, continues);
        Meaning {
            token: pattern.token,
            flags,
            mode_change: pattern.mode_change,
            scan: pattern.scan.as_ref().map(|scan| add(&mut self.scans, scan)),
            guard: pattern.guard.as_ref().map(|guard| add(&mut self.guards, guard)),
        }
    }

    fn empty_token(&mut self, id: TokenId, token: &'a Token) -> Option<EmptyToken> {
        match &token.kind {
            TokenKind::Empty { guard } => Some(EmptyToken::Declared(
                id,
                guard.as_ref().map(|guard| add(&mut self.guards, guard)),
            )),
            TokenKind::End => Some(EmptyToken::End(id)),
            TokenKind::Rest => Some(EmptyToken::Rest(id)),
            TokenKind::Ordinary | TokenKind::Layout => None,
        }
    }
}

fn guide<'a>(checked: &'a Checked, lowered: &'a Lowered) -> pack::Guide<'a> {
    let rules = lowered.grammar.rules.with_ids().map(|(id, rule)| {
        let given = lowered.display_name(id, checked);
        let own =
            matches!(lowered.rules[id].kind, RuleKind::Named(_)).then(|| in_prose(&rule.name));
        pack::RuleGuide {
            name: given.map(str::to_owned).or(own),
            is_named: given.is_some(),
            has_stand_in: lowered.stand_ins[id].is_some(),
        }
    });
    let tokens = checked.tokens.iter().map(|token| pack::TokenGuide {
        literal: token.literal.as_deref(),
        is_layout: matches!(token.kind, TokenKind::Layout),
        has_stand_in: token.missing.is_some(),
        mistake: token.mistake.as_deref(),
    });
    let mistakes = lowered.mistakes.with_ids().flat_map(|(production, mistakes)| {
        mistakes.iter().map(move |mistake| {
            let message = checked.alternatives[mistake.alternative].mistake.as_deref();
            let length = mistake.extent.length;
            let above = mistake.extent.above;
            (production, pack::Mistake { length, above, message: message.unwrap_or_default() })
        })
    });
    pack::Guide {
        automaton: &lowered.automaton,
        rules: rules.collect(),
        tokens: tokens.collect(),
        mistakes: mistakes.collect(),
        is_valid: &lowered.is_valid,
    }
}

/// What a message calls a rule that has no `#[name]`: `if_stmt` and `IfStmt<T>` are "an if stmt".
fn in_prose(name: &str) -> String {
    let mut words = String::new();
    let mut previous = ' ';
    for character in name.trim_start_matches("r#").chars().take_while(|&next| next != '<') {
        if character.is_uppercase() && previous.is_lowercase() {
            words.push(' ');
        }
        words.extend(if character == '_' { ' ' } else { character }.to_lowercase());
        previous = character;
    }
    let words = words.trim();
    let is_plural = words.ends_with('s') && !words.ends_with("ss");
    let has_vowel = words.starts_with(['a', 'e', 'i', 'o']) || words.starts_with("una");
    match (is_plural, has_vowel) {
        (true, _) => words.to_owned(),
        (_, true) => format!("an {words}"),
        _ => format!("a {words}"),
    }
}

fn add<T>(items: &mut Vec<T>, item: T) -> usize {
    items.push(item);
    items.len() - 1
}

/// For each pattern, whether it has an action and is not the first pattern of its token.
pub(crate) fn continuations(checked: &Checked) -> impl Iterator<Item = bool> {
    let mut has_pattern = vec![false; checked.tokens.len()];
    checked.patterns.iter().map(move |pattern| {
        let is_later = pattern
            .token
            .is_some_and(|token| std::mem::replace(&mut has_pattern[token.index()], true));
        is_later && pattern.action.is_some()
    })
}

/// Whether any reduction reads a span, if only for an error.
fn reads_spans(checked: &Checked, lowered: &Lowered) -> bool {
    let reads = |step: &Step| {
        matches!(step, Step::Let(_, Value::Span(_))) || lowered.can_fail(step, checked)
    };
    lowered.guards.iter().any(Option::is_some)
        || lowered.mistakes.iter().any(|all| !all.is_empty())
        || lowered.programs.iter().flatten().any(reads)
}

fn token_flags(checked: &Checked) -> IdVec<TokenId, TokenFlags> {
    let reports = checked.reporting_tokens();
    let flags = checked.tokens.with_ids().map(|(id, token)| {
        let needs_value = !matches!(token.value, TokenValue::None) && token.missing.is_none();
        let is_hidden =
            matches!(token.kind, TokenKind::Empty { .. } | TokenKind::End | TokenKind::Rest);
        TokenFlags::default()
            .with(TokenFlags::QUOTED, token.literal.is_some() && token.display_name.is_none())
            .with(TokenFlags::INSERTABLE, id > TokenId::ERROR && !needs_value && !is_hidden)
            .with(TokenFlags::REPORTS, reports[id] || token.mistake.is_some())
            .with(TokenFlags::HIDDEN, is_hidden)
            .with(TokenFlags::OPENS, checked.brackets.iter().any(|pair| pair.open == id))
            .with(TokenFlags::CLOSES, checked.brackets.iter().any(|pair| pair.close == id))
    });
    flags.collect()
}
