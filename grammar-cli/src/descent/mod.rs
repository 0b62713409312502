//! `descent`: an LL(1) grammar as a recursive-descent parser in Rust.
//!
//! The module is the entry functions, a method for each rule (`rules`), the part that is the same
//! for every grammar (`support.txt`), and the table of token names.

mod recovery;
mod rules;

use grammar_core::{IdVec, RuleId, TokenId, TokenSet};

use crate::import::naming::Taken;
use crate::subject::{Ebnf, Subject, TopDown, production_text, unquoted};
use crate::terminal::diagnostic::Diagnostic;
use crate::terminal::text::{one_of, printable};
use rules::Rules;

const SUPPORT: &str = include_str!("support.txt");

/// The module's source, or why the grammar has none.
pub(crate) fn module(subject: &Subject) -> Result<String, Vec<Diagnostic>> {
    let ebnf = recovery::without(&subject.ebnf);
    let top_down = TopDown::of(&ebnf, &subject.grammar);
    let errors = obstacles(&ebnf, &top_down);
    if !errors.is_empty() {
        return Err(errors);
    }
    let names = token_names(subject);
    let rules = Rules::write(&ebnf, &top_down, &names);

    let mut source = format!(
        "// A recursive-descent parser for `{}`, written by `cargo grammar descent`.\n\n",
        printable(&subject.name)
    );
    let mut functions = Taken::new(&[]);
    for &entry in &ebnf.entries {
        let name = &ebnf.rules[entry].name;
        // Yacc's names may have these.
        let function = functions.fresh(format!("parse_{name}").replace(['.', '-'], "_"), "_");
        source += &entry_function(name, &function, rules.method(entry));
    }
    source += &format!("{}\n{SUPPORT}\n", rules.source());
    source += "/// Each word for a token, in ascending order, with the name that is used above.\n";
    source += "const WORDS: &[(&str, &str)] = &[\n";
    for (word, token) in subject.token_names.essential() {
        source += &format!("    ({word:?}, {:?}),\n", names[token]);
    }
    Ok(source + "];\n")
}

fn entry_function(name: &str, function: &str, method: &str) -> String {
    let is_snake_case = !function.contains(char::is_uppercase) && !function.contains("__");
    let allow = if is_snake_case { "" } else { "#[allow(non_snake_case)]\n" };
    format!(
        "/// Parses token names as `{name}`.\n\
         {allow}pub fn {function}(tokens: &[&str]) -> Result<Node, Error> {{\n    \
             Parser::run(tokens, Parser::{method})\n\
         }}\n\n"
    )
}

/// A literal loses its quotes, unless the bare word is another token's name.
fn token_names(subject: &Subject) -> IdVec<TokenId, &str> {
    let names = subject.grammar.tokens.with_ids().map(|(id, token)| {
        let bare = unquoted(&token.name);
        if subject.token_names.find(bare) == Some(id) { bare } else { &token.name }
    });
    names.collect()
}

/// One error for each rule that is left-recursive, or has a choice that one token does not settle.
fn obstacles(ebnf: &Ebnf, top_down: &TopDown) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    for rule in ebnf.entries.iter().map(|&entry| &ebnf.rules[entry]) {
        if rule.alternatives.is_empty() {
            let message = format!(
                "`{}` matches nothing without `error`, and this parser does not recover",
                rule.name
            );
            errors.push(Diagnostic::error(message).at(rule.span.clone()));
        }
    }
    let mut is_blamed: IdVec<_, _> = vec![false; ebnf.rules.len()].into();
    let mut blame = |rule: RuleId, message: String| {
        let owner = top_down.owner(rule);
        if !std::mem::replace(&mut is_blamed[owner], true) {
            errors.push(Diagnostic::error(message).at(ebnf.rules[owner].span.clone()));
        }
    };
    // Left recursion first, since it is the cause of the conflicts in its rules.
    for rule in top_down.rules() {
        if let Some(chain) = top_down.left_recursion(rule) {
            let message = format!(
                "the grammar is not LL(1): `{}` is left-recursive\n{}\n\
                 Write a repetition instead: `a {{ a b, c }}` is `a {{ c b* }}`.",
                ebnf.rules[top_down.owner(rule)].name,
                top_down.chain_text(&chain)
            );
            blame(rule, message);
        }
    }
    for rule in top_down.rules() {
        if let Some(message) = conflict(ebnf, top_down, rule) {
            blame(rule, message);
        }
    }
    errors.sort_by_key(|error| error.span.as_ref().map(|span| span.start));
    errors
}

/// Describes the rule's first conflict.
fn conflict(ebnf: &Ebnf, top_down: &TopDown, rule: RuleId) -> Option<String> {
    let grammar = &top_down.grammar;
    let clash = top_down.clashes(rule).into_iter().next()?;
    let tokens: Vec<_> = clash.tokens.iter().map(|token| &*grammar.tokens[token].name).collect();
    let mut message = format!(
        "the grammar is not LL(1): `{}` has a conflict on {}",
        ebnf.rules[top_down.owner(rule)].name,
        one_of(&tokens)
    );
    let mut help = "Move what they begin with out of the choice: `a b, a c` is `a (b | c)`.";
    for &id in &clash.productions {
        let mut first = TokenSet::new();
        top_down.sets.add_first(&grammar.productions[id].symbols, &mut first);
        let reason = if first.intersection(&clash.tokens).is_empty() {
            help = "One token must tell whether this part is there, so end it with a token of its own.";
            "can be empty, with that after it"
        } else {
            "can begin with that"
        };
        message += &format!("\n`{}` {reason}", production_text(grammar, id));
    }
    Some(format!("{message}\n{help}"))
}
