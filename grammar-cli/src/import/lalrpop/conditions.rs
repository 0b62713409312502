//! Macros with conditions, which templates lack.
//!
//! A *selector* is a parameter whose argument, a string, ends up in a condition. A macro that tests
//! one is copied for each string that it is given. A macro that only hands its selector on, in the
//! end to one such macro, stays a template, and takes the copy in place of the string:
//!
//! ```text
//! Sum<G>  = Sum<G> "+" Atom<G>, …          Sum<G>    = Sum<G> "+" G, …
//! Atom<G> = N, "(" … ")" if G == "all"     Atom_all  = N, "(" … ")"
//! Top     = Sum<"all">                     Top       = Sum<Atom_all>
//! ```

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::rust;
use super::tree::{Commented, Condition, Kind, Rule, Symbol, Terminal, Tree};
use crate::import::naming::Taken;
use crate::import::problem::Problem;

/// The most copies of macros.
const MAX_COPIES: usize = 1_000;

/// A macro's name, and the index of one of its parameters.
type Slot = (String, usize);

#[derive(Clone, Default, PartialEq)]
struct Selector {
    /// The copied macros that it gets to, through others that are not copied.
    targets: BTreeSet<String>,
    /// Whether its own macro is copied for each of its values.
    is_copied: bool,
}

pub(super) fn specialise(tree: &mut Tree<'_>) -> Result<(), Problem> {
    let rules = std::mem::take(&mut tree.rules);
    let mut copier = Copier {
        selectors: selectors(&rules)?,
        names: Taken::new(&rules.iter().map(|rule| &*rule.name).collect::<Vec<_>>()),
        copies: HashMap::new(),
        wanted: Vec::new(),
        error: None,
    };
    // By the index of the rule that each comes from, which keeps the written order.
    let mut results = vec![Vec::new(); rules.len()];
    for (rule, result) in rules.iter().zip(&mut results) {
        if copier.copied_parameters(&rule.name).is_empty() {
            result.push(copier.rewritten(rule.clone()));
        }
    }
    let mut next = 0;
    while let Some(copy) = copier.wanted.get(next).cloned().filter(|_| copier.error.is_none()) {
        next += 1;
        for (rule, result) in rules.iter().zip(&mut results).filter(|it| it.0.name == copy.of) {
            if next > MAX_COPIES {
                let message = format!("macros with conditions need more than {MAX_COPIES} copies");
                return Err(Problem::new(rule.span.clone(), message));
            }
            result.push(copier.rewritten(copy.make(rule)?));
        }
    }
    tree.rules = results.into_iter().flatten().collect();
    copier.error.map_or(Ok(()), Err)
}

fn is_parameter(symbol: &Symbol, name: &str) -> bool {
    matches!(&symbol.kind, Kind::Parameter(it) if it == name)
}

/// The slots in which a macro puts one of its parameters, just as it is.
fn handed_to(rule: &Rule<'_>, parameter: &str) -> Vec<Slot> {
    let mut slots = Vec::new();
    for symbol in rule.all_symbols() {
        if let Kind::Rule(name, arguments) = &symbol.kind {
            let indices =
                (0..arguments.len()).filter(|&at| is_parameter(&arguments[at], parameter));
            slots.extend(indices.map(|index| (name.clone(), index)));
        }
    }
    slots
}

fn selectors(rules: &[Commented<Rule<'_>>]) -> Result<BTreeMap<Slot, Selector>, Problem> {
    let mut selectors = BTreeMap::<Slot, Selector>::new();
    for rule in rules {
        for condition in rule.alternatives.iter().filter_map(|it| it.condition.as_ref()) {
            let Some(index) = rule.parameters.iter().position(|it| *it == condition.parameter)
            else {
                let message = format!("`{}` is not a parameter of this rule", condition.parameter);
                return Err(Problem::new(condition.span.clone(), message));
            };
            selectors.entry((rule.name.clone(), index)).or_default().is_copied = true;
        }
    }
    // Targets are found anew whenever one more macro turns out to need copying.
    loop {
        while spread(rules, &mut selectors) {}
        let mut slots =
            rules.iter().flat_map(|rule| (0..rule.parameters.len()).map(move |at| (rule, at)));
        let stuck = slots.find(|&(rule, index)| must_be_copied(rule, index, rules, &selectors));
        let Some((rule, index)) = stuck else { return Ok(selectors) };
        selectors.values_mut().for_each(|selector| selector.targets.clear());
        selectors.entry((rule.name.clone(), index)).or_default().is_copied = true;
    }
}

/// Gives each parameter the targets of the slots that it is handed to. Says whether any gained one.
fn spread(rules: &[Commented<Rule<'_>>], selectors: &mut BTreeMap<Slot, Selector>) -> bool {
    let mut has_grown = false;
    for rule in rules {
        for (index, parameter) in rule.parameters.iter().enumerate() {
            for slot in handed_to(rule, parameter) {
                let Some(inner) = selectors.get(&slot).cloned() else { continue };
                let targets =
                    if inner.is_copied { BTreeSet::from([slot.0]) } else { inner.targets };
                let outer = selectors.entry((rule.name.clone(), index)).or_default();
                targets.into_iter().for_each(|target| has_grown |= outer.targets.insert(target));
            }
        }
    }
    has_grown
}

/// Whether this is a selector for which no one rule can stand.
fn must_be_copied(
    rule: &Rule<'_>,
    index: usize,
    rules: &[Commented<Rule<'_>>],
    selectors: &BTreeMap<Slot, Selector>,
) -> bool {
    let Some(selector) = selectors.get(&(rule.name.clone(), index)).filter(|it| !it.is_copied)
    else {
        return false;
    };
    let parameter = &rule.parameters[index];
    let uses = rule.all_symbols().filter(|symbol| is_parameter(symbol, parameter)).count();
    let selections =
        handed_to(rule, parameter).iter().filter(|it| selectors.contains_key(it)).count();
    selector.targets.len() != 1
        || rules.iter().any(|it| selector.targets.contains(&it.name) && it.parameters.len() > 1)
        || uses > selections
        || rule.value_type.as_ref().is_some_and(|it| rust::mentions(it, parameter))
}

/// A macro with strings for some of its parameters.
#[derive(Clone)]
struct Copy {
    of: String,
    name: String,
    /// By the index of the parameter.
    strings: Vec<(usize, String)>,
}

impl Copy {
    fn make<'a>(&self, original: &Commented<Rule<'a>>) -> Result<Commented<Rule<'a>>, Problem> {
        let string = |name: &str| {
            self.strings.iter().find(|it| original.parameters[it.0] == name).map(|it| &it.1)
        };
        let mut rule = original.clone();
        rule.name.clone_from(&self.name);
        rule.parameters.retain(|name| string(name).is_none());
        for mut alternative in std::mem::take(&mut rule.alternatives) {
            let condition = alternative.condition.take();
            let tested = condition.as_ref().and_then(|it| Some((it, string(&it.parameter)?)));
            if tested.map_or(Ok(true), |(condition, string)| holds(condition, string))? {
                rule.alternatives.push(alternative);
            }
        }
        let mut substitute = |symbol: &mut Symbol| {
            if let Kind::Parameter(name) = &symbol.kind
                && let Some(text) = string(name)
            {
                symbol.kind = Kind::Terminal(Terminal::Literal(text.clone()));
            }
        };
        rule.symbols_mut().for_each(|symbol| symbol.rewrite(&mut substitute));
        Ok(rule)
    }
}

fn holds(condition: &Condition, string: &str) -> Result<bool, Problem> {
    let matches = match condition.is_regex {
        false => condition.text == string,
        true => match regex_lite::Regex::new(&condition.text) {
            Ok(regex) => regex.is_match(string),
            Err(error) => return Err(Problem::new(condition.span.clone(), error.to_string())),
        },
    };
    Ok(matches != condition.is_negated)
}

struct Copier {
    selectors: BTreeMap<Slot, Selector>,
    names: Taken,
    /// The name of each copy, by its macro and its strings.
    copies: HashMap<(String, Vec<(usize, String)>), String>,
    wanted: Vec<Copy>,
    error: Option<Problem>,
}

impl Copier {
    fn copied_parameters(&self, name: &str) -> Vec<usize> {
        let slots = self.selectors.range((name.to_owned(), 0)..(name.to_owned(), usize::MAX));
        slots.filter(|(_, selector)| selector.is_copied).map(|(slot, _)| slot.1).collect()
    }

    fn rewritten<'a>(&mut self, mut rule: Commented<Rule<'a>>) -> Commented<Rule<'a>> {
        rule.symbols_mut().for_each(|symbol| symbol.rewrite(&mut |symbol| self.rewrite(symbol)));
        rule
    }

    fn rewrite(&mut self, symbol: &mut Symbol) {
        let Kind::Rule(name, arguments) = &mut symbol.kind else { return };
        let copied = self.copied_parameters(name);
        if let ([_], [only @ Symbol { kind: Kind::Parameter(_), .. }]) = (&*copied, &**arguments) {
            // The parameter is by now the copy itself.
            return *symbol = only.clone();
        }
        let mut strings = Vec::new();
        for (index, argument) in arguments.iter_mut().enumerate() {
            let Some(selector) = self.selectors.get(&(name.clone(), index)) else { continue };
            match (&argument.kind, selector.targets.first().filter(|_| !selector.is_copied)) {
                (Kind::Parameter(_), Some(_)) => {}
                (Kind::Terminal(Terminal::Literal(text)), None) => {
                    strings.push((index, text.clone()))
                }
                (Kind::Terminal(Terminal::Literal(text)), Some(target)) => {
                    let copy = self.copy(target.clone(), vec![(0, text.clone())]);
                    argument.kind = Kind::Rule(copy, Vec::new());
                }
                _ => {
                    let message = "a condition tests this argument, so it must be a string";
                    self.error.get_or_insert(Problem::new(argument.span.clone(), message));
                }
            }
        }
        if !strings.is_empty() {
            strings.iter().rev().for_each(|&(index, _)| _ = arguments.remove(index));
            *name = self.copy(name.clone(), strings);
        }
    }

    fn copy(&mut self, of: String, strings: Vec<(usize, String)>) -> String {
        let entry = self.copies.entry((of.clone(), strings.clone())).or_insert_with(|| {
            let suffix: String = strings.iter().map(|(_, text)| format!("_{text}")).collect();
            let name = self.names.fresh(format!("{of}{suffix}"), "_");
            self.wanted.push(Copy { of, name: name.clone(), strings });
            name
        });
        entry.clone()
    }
}
