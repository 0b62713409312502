//! Writes the program that asks the guard of one copy of an alternative.
//!
//! A guard looks at labels before the reduction, and may say no. Most labels are on a stack or in
//! the input, and are just looked at. But a shorthand that is written out has no value until the
//! reduction builds it. Nothing may be cloned, so the program builds it from the stacked values
//! themselves, and takes it apart again afterwards. For the copy `a b` of `x:a? b if f(x)`:
//!
//! ```text
//! let b = pop();  let a = pop();
//! let x = Some(a);
//! let answer = f(&x);
//! push(x.unwrap());  push(b);
//! ```
//!
//! An action or a coercion cannot be undone, so a label that needs one is refused.

use super::pending::{Node, State, stacked};
use super::phrases::{Build, GuardId, GuardParameter, Phrases};
use super::program::{Extent, GuardProgram, Local, Step, Value, add_let};
use super::types::TypeId;
use crate::Diagnostic;
use std::collections::BTreeMap;
use std::ops::Range;

/// Where a built value holds the stacked ones that it is made of.
enum Holding {
    Nothing,
    /// It is the stacked value with this index, from the left of the production.
    Stacked(usize),
    Some(Box<Holding>),
    Tuple(Vec<Holding>),
}

/// Why a label's value cannot be lent.
enum Obstacle {
    Action,
    Coercion,
}

struct Lender<'a> {
    phrases: &'a Phrases,
    /// The number of symbols in the production.
    length: usize,
    /// The type of each value that the production has on the stacks, from the left.
    types: Vec<TypeId>,
    /// The variable that has each of those that are taken off. They are the last ones.
    popped: BTreeMap<usize, Local>,
    steps: Vec<Step>,
}

/// `nodes` are the parts of the whole production, which has `length` symbols.
pub(super) fn guard_program(
    phrases: &Phrases,
    guard: GuardId,
    nodes: &[Node],
    length: usize,
) -> Result<GuardProgram, Diagnostic> {
    let parameters = &phrases.values.guards[guard].parameters;
    let parameter_of = |node: &Node| parameters.iter().find(|it| node.part.seen_as == Some(it.key));
    let labels: Vec<_> = numbered(nodes, 0)
        .filter_map(|(node, first)| Some((parameter_of(node)?, node, first)))
        .collect();
    let types: Vec<TypeId> = stacked(nodes).into_iter().map(|value| value.value_type).collect();
    let mut lender = Lender { phrases, length, types, popped: BTreeMap::new(), steps: Vec::new() };

    let is_in_pieces =
        |node: &Node| matches!(&node.state, State::Unbuilt(_, inner) if !stacked(inner).is_empty());
    if let Some(&(_, _, first)) = labels.iter().find(|(_, node, _)| is_in_pieces(node)) {
        lender.pop_from(first);
    }
    let mut arguments = Vec::new();
    let mut loans = Vec::new();
    for (parameter, node, first) in labels {
        if matches!(node.state, State::Stacked(_)) && !lender.popped.contains_key(&first) {
            arguments.push(lender.peek(first));
            continue;
        }
        let built = lender
            .build(node, first, &(0..length))
            .map_err(|obstacle| refusal(parameter, &obstacle))?;
        if let Some((local, holding)) = built {
            arguments.push(lender.set(Value::Borrow(local)));
            loans.push((local, holding));
        }
    }
    let answer = lender.set(Value::Ask(guard, arguments));
    for (local, holding) in loans {
        lender.take_apart(local, holding);
    }
    let Lender { types, popped, mut steps, .. } = lender;
    steps.extend(popped.into_iter().map(|(index, local)| Step::Push(local, types[index])));
    Ok(GuardProgram { steps, answer })
}

/// Each node with the index of its first stacked value, given that of the first node.
fn numbered<'n, 'a>(
    nodes: &'n [Node<'a>],
    mut next: usize,
) -> impl Iterator<Item = (&'n Node<'a>, usize)> {
    nodes.iter().map(move |node| {
        let first = next;
        next += stacked(std::slice::from_ref(node)).len();
        (node, first)
    })
}

impl Lender<'_> {
    fn set(&mut self, value: Value) -> Local {
        add_let(&mut self.steps, value)
    }

    fn pop_from(&mut self, first: usize) {
        for index in (first..self.types.len()).rev() {
            let local = self.set(Value::Pop(self.types[index]));
            self.popped.insert(index, local);
        }
    }

    fn peek(&mut self, index: usize) -> Local {
        let value_type = self.types[index];
        let over = &self.types[index + 1..self.types.len() - self.popped.len()];
        self.set(Value::Peek(value_type, over.iter().filter(|&&other| other == value_type).count()))
    }

    /// The node's value, if it has one. `first` is as in [`numbered`], and `whole` is the node's arm.
    fn build(
        &mut self,
        node: &Node,
        first: usize,
        whole: &Range<usize>,
    ) -> Result<Option<(Local, Holding)>, Obstacle> {
        let Some(wanted) = self.phrases.value(node.part.atom) else { return Ok(None) };
        let (value, holding) = match &node.state {
            State::Nothing => return Ok(None),
            State::Stacked(_) => return Ok(Some((self.popped[&first], Holding::Stacked(first)))),
            State::Text(token) => {
                (Value::Text(*token, self.length - node.symbols.end), Holding::Nothing)
            }
            State::Span => {
                let extent = Extent { length: whole.len(), above: self.length - whole.end };
                (Value::Span(extent), Holding::Nothing)
            }
            State::Unbuilt(arm, inner) => {
                let mut parts = Vec::new();
                for (part, first) in numbered(inner, first).filter(|(node, _)| node.part.kept) {
                    parts.extend(self.build(part, first, &node.symbols)?);
                }
                return self.combine(arm.build, parts, wanted).map(Some);
            }
        };
        Ok(Some((self.set(value), holding)))
    }

    fn combine(
        &mut self,
        build: Build,
        parts: Vec<(Local, Holding)>,
        wanted: TypeId,
    ) -> Result<(Local, Holding), Obstacle> {
        let (value, holding) = match build {
            // Only a repetition extends a list, and that is never written out.
            Build::Call(_) | Build::Extend => return Err(Obstacle::Action),
            Build::Gather => return Ok(self.gather(parts)),
            Build::None => (Value::Optional(None), Holding::Nothing),
            Build::List => (Value::List(None), Holding::Nothing),
            Build::Bool(value) => (Value::Bool(value), Holding::Nothing),
            Build::Count(count) => (Value::Count(count), Holding::Nothing),
            Build::Some => match self.gather(parts) {
                (item, Holding::Nothing) => (Value::Optional(Some(item)), Holding::Nothing),
                (item, holding) => (Value::Optional(Some(item)), Holding::Some(Box::new(holding))),
            },
            Build::Same(blame) => {
                let (local, holding) = self.gather(parts);
                (Value::Same(local, wanted, blame), holding)
            }
            Build::Convert(blame) => match self.gather(parts) {
                (local, Holding::Nothing) => {
                    (Value::Convert(local, wanted, blame), Holding::Nothing)
                }
                _ => return Err(Obstacle::Coercion),
            },
        };
        Ok((self.set(value), holding))
    }

    /// The one value, or a tuple.
    fn gather(&mut self, mut parts: Vec<(Local, Holding)>) -> (Local, Holding) {
        if parts.len() == 1 {
            return parts.remove(0);
        }
        let (locals, fields): (Vec<Local>, Vec<Holding>) = parts.into_iter().unzip();
        let holds_nothing = fields.iter().all(|field| matches!(field, Holding::Nothing));
        (
            self.set(Value::Tuple(locals)),
            if holds_nothing { Holding::Nothing } else { Holding::Tuple(fields) },
        )
    }

    /// Gets the stacked values back out of a built one.
    fn take_apart(&mut self, local: Local, holding: Holding) {
        match holding {
            Holding::Nothing => {}
            Holding::Stacked(index) => _ = self.popped.insert(index, local),
            Holding::Some(inner) => {
                let item = self.set(Value::Unwrap(local));
                self.take_apart(item, *inner);
            }
            Holding::Tuple(fields) => {
                for (index, inner) in fields.into_iter().enumerate() {
                    if !matches!(inner, Holding::Nothing) {
                        let field = self.set(Value::Field(local, index));
                        self.take_apart(field, inner);
                    }
                }
            }
        }
    }
}

fn refusal(parameter: &GuardParameter, obstacle: &Obstacle) -> Diagnostic {
    let (needs, other_way) = match obstacle {
        Obstacle::Action => (
            "the action of an `#[inline]` rule, which runs only after the guard",
            "make the check in the action",
        ),
        Obstacle::Coercion => (
            "converting to the type of an `#[inline]` rule, which cannot be undone",
            "write its type just as that of its symbol",
        ),
    };
    let message = format!("this guard cannot see `{}`: its value needs {needs}", parameter.name);
    Diagnostic::error(parameter.location, message)
        .help(format!("take `#[inline]` off that rule, or {other_way}"))
}
