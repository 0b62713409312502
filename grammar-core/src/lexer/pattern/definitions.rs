//! Named patterns, which others use as `{NAME}`.

use std::cell::RefCell;
use std::collections::BTreeMap;

use super::Encoding;
use super::error::PatternError;
use super::lower::{Lowered, lower};
use super::syntax::{Extension, Flags, Syntax};

/// A `pattern` declaration.
#[derive(Clone, Copy, Debug)]
pub struct NamedPattern<'a> {
    /// What stands between the braces.
    pub name: &'a str,
    /// A regular expression. Unlike a token's, it may match the empty string. `None` if it could not
    /// be read: its uses then have an [inherited](PatternError::is_inherited) error.
    pub source: Option<&'a str>,
}

/// What is wrong with one of the patterns given to [`Definitions::new`].
#[derive(Debug)]
pub struct DefinitionError {
    /// Its position among them.
    pub index: usize,
    /// Never an [inherited](PatternError::is_inherited) one.
    pub error: PatternError,
}

/// The patterns that `{NAME}` can stand for.
#[derive(Default)]
pub struct Definitions {
    index_of: BTreeMap<String, usize>,
    /// `None` for one that has an error, or uses one that has.
    sound: Vec<Option<Definition>>,
}

struct Definition {
    syntax: Syntax,
    /// Its meaning under each set of flags that it has been used with, as in `(?i){NAME}`.
    meanings: RefCell<BTreeMap<Flags, Lowered>>,
}

impl Definitions {
    /// Reads patterns that may use each other in any order. Each mistake gives one error, and a
    /// cycle is one mistake. Of two patterns with one name, the first counts.
    pub fn new(patterns: &[NamedPattern<'_>], encoding: Encoding) -> (Self, Vec<DefinitionError>) {
        let mut definitions = Self::default();
        let mut errors = Vec::new();
        let mut parsed = Vec::new();
        for (index, pattern) in patterns.iter().enumerate() {
            definitions.index_of.entry(pattern.name.to_owned()).or_insert(index);
            definitions.sound.push(None);
            let syntax = pattern.source.map(Syntax::parse).transpose();
            parsed.push(syntax.unwrap_or_else(|error| {
                errors.push(DefinitionError { index, error });
                None
            }));
        }

        let flags = Flags::new(encoding);
        for index in definitions.used_first(patterns, &parsed, &mut errors) {
            let Some(syntax) = parsed[index].take() else { continue };
            match definitions.lower(&syntax, flags, encoding) {
                Ok(lowered) => {
                    let meanings = RefCell::new(BTreeMap::from([(flags, lowered)]));
                    definitions.sound[index] = Some(Definition { syntax, meanings });
                }
                Err(error) if error.is_inherited() => {}
                Err(error) => errors.push(DefinitionError { index, error }),
            }
        }
        errors.sort_by_key(|error| error.index);
        (definitions, errors)
    }

    /// Orders the patterns so that each comes after those that it uses, and reports where that
    /// cannot be. The search keeps its own stack, since a chain of names can be of any length.
    fn used_first(
        &self,
        patterns: &[NamedPattern<'_>],
        parsed: &[Option<Syntax>],
        errors: &mut Vec<DefinitionError>,
    ) -> Vec<usize> {
        #[derive(Clone, Copy)]
        enum Visit {
            New,
            OnPath {
                depth: usize,
            },
            /// Finished, or on a cycle that has been reported.
            Done,
        }
        let uses = |index: usize| parsed[index].iter().flat_map(Syntax::names);
        let mut visits = vec![Visit::New; parsed.len()];
        let mut order = Vec::new();
        for root in 0..parsed.len() {
            let mut path = Vec::new();
            if let Visit::New = visits[root] {
                visits[root] = Visit::OnPath { depth: 0 };
                path.push((root, uses(root)));
            }
            while let Some(&mut (index, ref mut unvisited)) = path.last_mut() {
                let Some((name, span)) = unvisited.next() else {
                    visits[index] = Visit::Done;
                    order.push(index);
                    path.pop();
                    continue;
                };
                let Some(&used) = self.index_of.get(name) else { continue };
                match visits[used] {
                    Visit::New => {
                        visits[used] = Visit::OnPath { depth: path.len() };
                        path.push((used, uses(used)));
                    }
                    Visit::OnPath { depth } => {
                        let cycle = path[depth..].iter().map(|&(member, _)| member);
                        let names: Vec<_> = cycle.clone().map(|it| patterns[it].name).collect();
                        let source = patterns[index].source.unwrap_or_default();
                        let error = PatternError::cycle(&names).at(source, span);
                        errors.push(DefinitionError { index, error });
                        cycle.for_each(|member| visits[member] = Visit::Done);
                    }
                    Visit::Done => {}
                }
            }
        }
        order
    }

    /// Lowers a pattern that may use these.
    pub(super) fn lower(
        &self,
        syntax: &Syntax,
        flags: Flags,
        encoding: Encoding,
    ) -> Result<Lowered, PatternError> {
        let resolve = |name: &str, used: &Extension| {
            let meaning = self.meaning(name, used.flags, encoding);
            meaning.map_err(|error| error.at(&syntax.source, used.span.clone()))
        };
        lower(syntax, flags, encoding, &resolve)
    }

    fn meaning(
        &self,
        name: &str,
        flags: Flags,
        encoding: Encoding,
    ) -> Result<Lowered, PatternError> {
        let Some(&index) = self.index_of.get(name) else {
            let similar = self.index_of.keys().find(|known| known.eq_ignore_ascii_case(name));
            return Err(PatternError::unknown_name(name, similar.map(String::as_str)));
        };
        let definition = self.sound[index].as_ref().ok_or_else(|| PatternError::inherited(name))?;
        if let Some(known) = definition.meanings.borrow().get(&flags) {
            return Ok(known.clone());
        }
        let lowered = self.lower(&definition.syntax, flags, encoding)?;
        definition.meanings.borrow_mut().insert(flags, lowered.clone());
        Ok(lowered)
    }
}
