//! What the reference says that a parse gives: its value, and its actions in order.

use crate::model::{Label, TEXT, TYPED};
use crate::spell::{Kind, Spelt, Tree, token_id};
use grammar_testkit::{Run, run_table};
use std::fmt::{Debug, Formatter};
use std::ops::Range;

/// Prints as the Rust value does.
#[derive(Clone)]
pub enum Value {
    Shown(String),
    List(Vec<Value>),
    Count(usize),
}

impl Value {
    pub fn of(value: impl Debug) -> Self {
        Self::Shown(format!("{value:?}"))
    }

    pub fn tuple(values: &[Self]) -> Self {
        let shown: Vec<String> = values.iter().map(|value| format!("{value:?}")).collect();
        Self::Shown(format!("({})", shown.join(", ")))
    }

    pub fn extend(&mut self, item: Option<Self>) {
        match self {
            Self::List(items) => items.extend(item),
            Self::Count(count) => *count += 1,
            Self::Shown(shown) => panic!("{shown} is not a list"),
        }
    }
}

impl Debug for Value {
    fn fmt(&self, out: &mut Formatter) -> std::fmt::Result {
        match self {
            Self::Shown(shown) => out.write_str(shown),
            Self::List(items) => items.fmt(out),
            Self::Count(count) => count.fmt(out),
        }
    }
}

/// One run of an action or a block.
#[derive(Debug, PartialEq)]
pub struct Call {
    /// Its number and arguments, which is also its value.
    pub shown: String,
    /// Where its error would be, if it can fail.
    pub span: Option<Range<usize>>,
}

impl Call {
    pub fn new(id: usize, arguments: &[Value], span: Option<Range<usize>>) -> Self {
        Self { shown: format!("{id}{arguments:?}"), span }
    }
}

/// The value and the calls, or else the number of tokens before the error.
pub type Outcome = Result<(String, Vec<Call>), usize>;

/// The input's text, in which each token has a space on either side.
pub fn text(input: &[char]) -> String {
    input.iter().map(|token| format!(" {token}")).collect::<String>() + " "
}

/// The bytes of some of its tokens.
pub fn span(tokens: Range<usize>) -> Range<usize> {
    2 * tokens.start + usize::from(!tokens.is_empty())..2 * tokens.end
}

pub fn meaning(spelt: &Spelt, input: &[char]) -> Outcome {
    let tokens: Vec<_> = input.iter().copied().map(token_id).collect();
    let reductions = match run_table(&spelt.grammar, &spelt.table, 0, &tokens) {
        Run::Accepted(reductions) => reductions,
        Run::Stopped(at) => return Err(at),
    };
    let mut finished = Vec::new();
    for mut tree in reductions.into_iter().filter_map(|id| spelt.trees[id].clone()) {
        attach(&mut tree, &mut finished);
        finished.push(tree);
    }
    let mut walk = Walk { input, at: 0, calls: Vec::new(), due: Vec::new(), labels: Vec::new() };
    let value = walk.production(&finished[0]).expect("the entry has a value");
    Ok((format!("{value:?}"), walk.calls))
}

fn attach(tree: &mut Tree, finished: &mut Vec<Tree>) {
    match tree.kind {
        Kind::Rule { .. } => tree.children.extend(finished.pop()),
        _ => tree.children.iter_mut().rev().for_each(|child| attach(child, finished)),
    }
}

fn width(tree: &Tree) -> usize {
    usize::from(matches!(tree.kind, Kind::Token(_)))
        + tree.children.iter().map(width).sum::<usize>()
}

struct Walk<'a> {
    input: &'a [char],
    at: usize,
    calls: Vec<Call>,
    /// The actions that wait for the production's next block, or for its end.
    due: Vec<Call>,
    labels: Vec<(usize, Value)>,
}

impl Walk<'_> {
    fn production(&mut self, tree: &Tree) -> Option<Value> {
        let outer = std::mem::take(&mut self.due);
        let value = self.value(tree, &(0..0));
        self.calls.append(&mut self.due);
        self.due = outer;
        value
    }

    fn value(&mut self, tree: &Tree, enclosing: &Range<usize>) -> Option<Value> {
        let whole = span(self.at..self.at + width(tree));
        match tree.kind {
            Kind::Token(token) => {
                self.at += 1;
                let text = Value::of(token.to_string());
                if token != TYPED {
                    return (token == TEXT).then_some(text);
                }
                self.calls.push(Call::new(0, &[text], Some(whole)));
                self.calls.last().map(|call| Value::Shown(call.shown.clone()))
            }
            Kind::Rule { inherits, .. } => {
                if inherits {
                    self.calls.append(&mut self.due);
                }
                self.production(&tree.children[0])
            }
            Kind::Span => Some(Value::of(enclosing)),
            Kind::Block(id, ref labels) => {
                let seen = |wanted| {
                    self.labels.iter().rfind(|(label, _)| label == wanted).unwrap().1.clone()
                };
                let arguments: Vec<Value> = labels.iter().map(seen).collect();
                self.calls.append(&mut self.due);
                self.calls.push(Call::new(id, &arguments, None));
                None
            }
            Kind::Alternative { action: Some(action), has_value, .. } => {
                let arguments = self.values(tree, &whole, action.closure.is_some());
                let call = Call::new(action.id, &arguments, action.can_fail.then_some(whole));
                let value = has_value.then(|| Value::Shown(call.shown.clone()));
                self.due.push(call);
                value
            }
            Kind::Alternative { has_value, .. } => {
                self.values(tree, &whole, true).pop().filter(|_| has_value)
            }
            Kind::Group => match &self.values(tree, &whole, true)[..] {
                [] => None,
                [only] => Some(only.clone()),
                all => Some(Value::tuple(all)),
            },
            Kind::Optional { has_value } => {
                let value = self.values(tree, &whole, true).pop();
                Some(if has_value {
                    Value::of(value)
                } else {
                    Value::of(!tree.children.is_empty())
                })
            }
            Kind::List { has_value, extends } => {
                let mut values = self.values(tree, &whole, true).into_iter();
                let empty = if has_value { Value::List(Vec::new()) } else { Value::Count(0) };
                let mut list = if extends { values.next()? } else { empty };
                if !tree.children.is_empty() {
                    list.extend(values.next());
                }
                Some(list)
            }
        }
    }

    /// The values of the children that have a label, or of all that are not dropped.
    fn values(&mut self, tree: &Tree, whole: &Range<usize>, all: bool) -> Vec<Value> {
        let (outer, mut values) = (self.labels.len(), Vec::new());
        for child in &tree.children {
            let value = self.value(child, whole);
            match child.label {
                Label::Name(label) => {
                    let value =
                        value.unwrap_or_else(|| Value::of(self.input[self.at - 1].to_string()));
                    self.labels.push((label, value.clone()));
                    values.push(value);
                }
                Label::None if all => values.extend(value),
                _ => {}
            }
        }
        self.labels.truncate(outer);
        values
    }
}
