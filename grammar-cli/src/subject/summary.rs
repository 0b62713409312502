//! A grammar's size and class.

use std::fmt;

use grammar_core::{Algorithm, Table, TokenId, TooManyStates};

use super::model::Subject;
use super::top_down::TopDown;
use crate::terminal::text::count;

pub(crate) struct Summary<'a> {
    subject: &'a Subject,
    /// The weakest algorithm that leaves no conflict, with precedence ignored.
    class: Result<Option<Algorithm>, TooManyStates>,
    is_ll1: bool,
}

/// Without the tokens, rules and productions that every grammar is given.
#[derive(Clone, Copy)]
struct Sizes {
    tokens: usize,
    rules: usize,
    productions: usize,
}

impl<'a> Summary<'a> {
    pub(crate) fn new(subject: &'a Subject, top_down: &TopDown) -> Self {
        Self {
            subject,
            class: subject.automaton.class(&subject.grammar),
            is_ll1: top_down.is_ll1(),
        }
    }

    fn sizes(&self) -> Sizes {
        let Subject { grammar, ebnf, .. } = self.subject;
        Sizes {
            tokens: grammar.tokens.len() - (TokenId::ERROR.index() + 1),
            rules: ebnf.rules.len(),
            productions: grammar.productions.len() - grammar.entries.len(),
        }
    }

    /// Every field is `null` for a grammar whose errors left it with no automaton.
    pub(crate) fn to_json(summary: Option<&Self>) -> serde_json::Value {
        let sizes = summary.map(Self::sizes);
        let table = summary.map(|it| &it.subject.table);
        serde_json::json!({
            "algorithm": summary.map(|it| it.subject.automaton.algorithm.name()),
            "tokens": sizes.map(|sizes| sizes.tokens),
            "rules": sizes.map(|sizes| sizes.rules),
            "productions": sizes.map(|sizes| sizes.productions),
            "states": table.map(Table::state_count),
            "shift_reduce": table.map(Table::shift_reduce),
            "reduce_reduce": table.map(Table::reduce_reduce),
            "marked": summary.map(|it| it.subject.marked_conflicts().count()),
            "class": summary.and_then(|it| it.class.ok()?).map(Algorithm::title),
            "ll1": summary.map(|it| it.is_ll1),
        })
    }
}

impl fmt::Display for Summary<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Subject { automaton, table, .. } = self.subject;
        let Sizes { tokens, rules, productions } = self.sizes();
        let states = count(table.state_count(), &format!("{} state", automaton.algorithm.title()));
        let [tokens, rules, productions] =
            [(tokens, "token"), (rules, "rule"), (productions, "production")]
                .map(|(number, noun)| count(number, noun));
        write!(f, "{tokens}, {rules}, {productions}, {states}, ")?;
        match (table.shift_reduce(), table.reduce_reduce()) {
            (0, 0) => write!(f, "no conflicts")?,
            (shift, reduce) => {
                write!(f, "conflicts: {shift} shift/reduce, {reduce} reduce/reduce")?
            }
        }
        let marked = self.subject.marked_conflicts().count();
        if marked > 0 {
            let joint = if table.conflicts.is_empty() { " but" } else { ", and" };
            let means = if self.subject.has_guards() { "by guards" } else { "by `#[try]`" };
            write!(f, "{joint} {marked} settled {means}")?;
        }
        write!(f, ". ")?;
        let is_settled = table.conflicts.is_empty() && marked == 0;
        match self.class {
            Ok(Some(class)) => write!(f, "It is {}", class.title())?,
            Ok(None) if is_settled => write!(f, "Without its precedence it is not LR(1)")?,
            Ok(None) => write!(f, "It is not LR(1)")?,
            Err(_) => write!(f, "It is not LALR(1), too large to try as LR(1)")?,
        }
        write!(f, ", and {}LL(1).", if self.is_ll1 { "" } else { "not " })
    }
}
