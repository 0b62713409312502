//! LALRPOP's grammars, with their Rust, and their translation into the grammar language.
//!
//! ```text
//! text -syntax-> tree -comments, resolve, levels, conditions-> tree
//!      -terminals, values, positions, names-> facts about it -write-> Rust
//! ```
//!
//! What LALRPOP does is taken from version 0.23.

mod code;
mod comments;
mod conditions;
mod grammar;
mod levels;
mod names;
mod positions;
mod resolve;
mod rust;
mod syntax;
mod terminals;
mod tree;
mod values;
mod write;

use self::grammar::Grammar;
use super::module::{Module, Options};
use super::problem::Problem;
use names::Names;
use terminals::Terminals;
use tree::Tree;
use values::{Builtin, Values};
pub(crate) use write::Style;

/// The passes go over all rules until nothing changes, which can take quadratic time.
const MAX_RULES: usize = 2_000;

/// A grammar with nothing left in it that the grammar language lacks.
pub(crate) struct LalrpopGrammar<'a> {
    grammar: Grammar<'a>,
    warnings: Vec<Problem>,
}

/// Reading stops at the first error, except that all unknown names are reported.
pub(crate) fn read(text: &str) -> Result<LalrpopGrammar<'_>, Vec<Problem>> {
    let mut tree = syntax::parse(text).map_err(|error| vec![error])?;
    check_size(&tree, "rules").map_err(|error| vec![error])?;
    comments::attach(text, &mut tree);
    resolve::resolve(&mut tree)?;
    analyse(text, tree).map_err(|error| vec![error])
}

fn check_size(tree: &Tree<'_>, what: &str) -> Result<(), Problem> {
    match tree.rules.get(MAX_RULES) {
        Some(rule) => Err(Problem::new(rule.span.clone(), format!("more than {MAX_RULES} {what}"))),
        None => Ok(()),
    }
}

fn analyse<'a>(text: &'a str, mut tree: Tree<'a>) -> Result<LalrpopGrammar<'a>, Problem> {
    let warnings = resolve::unknown_attributes(&tree);
    levels::write_out(&mut tree)?;
    check_size(&tree, "rules, with one for each level of `#[precedence]`")?;
    conditions::specialise(&mut tree)?;
    resolve::hoist_markers(&mut tree);
    let terminals = Terminals::new(&tree)?;
    let builtin = Builtin {
        location: tree.location().to_owned(),
        recovery: format!("lalrpop_util::ErrorRecovery<{}>", tree.error_arguments()),
    };
    let values = Values::new(&tree, &terminals, &builtin)?;
    let names = Names::new(text, &tree, &terminals, &values);
    let grammar = Grammar { text, tree, terminals, builtin, values, names };
    Ok(LalrpopGrammar { grammar, warnings })
}

impl LalrpopGrammar<'_> {
    /// With warnings of what the module does differently.
    pub(crate) fn translate(&self, options: &Options<'_>, style: Style) -> (Module, Vec<Problem>) {
        let (module, mut warnings) = write::module(&self.grammar, options, style);
        warnings.extend(self.warnings.iter().cloned());
        warnings.sort_by_key(|warning| warning.span.start);
        (module, warnings)
    }
}
