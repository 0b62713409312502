//! The `#![…]` lines.

use super::cursor::{Cursor, Parsed};
use super::raw_attribute::RawAttribute;
use crate::diagnostic::listed;
use crate::rust::is_keyword;
use crate::tree::{AcceptedConflicts, Options};
use crate::{Diagnostic, Location};
use grammar_core::Algorithm;

pub(super) const NAMES: [&str; 7] =
    ["algorithm", "ignore_case", "max_depth", "conflicts", "tree", "allow", "crate"];

pub(super) fn add(options: &mut Options, raw: &RawAttribute) -> Parsed<()> {
    let location = raw.location();
    let cursor = &mut Cursor::inside(&raw.brackets);
    let word = cursor.expect_ident("an option's name")?;
    let name = word.to_string();
    let is_repeated = match name.as_str() {
        "doc" => return Ok(()),
        "allow" => cursor.allow(&mut options.allow).map(|()| false)?,
        "ignore_case" => std::mem::replace(&mut options.ignore_case, true),
        "algorithm" => {
            options.algorithm = algorithm(cursor.arguments("#![algorithm(ielr)]")?)?;
            options.algorithm_location.replace(location).is_some()
        }
        "max_depth" => {
            let mut inside = cursor.arguments("#![max_depth(10_000)]")?;
            let depth = inside.number()?;
            inside.expect_end("`)`")?;
            if depth == 0 {
                return Err(Diagnostic::error(inside.previous, "no input fits in a depth of 0"));
            }
            options.max_depth.replace(depth).is_some()
        }
        "conflicts" => {
            let inside = cursor.arguments("#![conflicts(shift_reduce = 1)]")?;
            options.conflicts.replace(conflicts(inside, location)?).is_some()
        }
        "tree" => {
            let mut inside = cursor.arguments("#![tree(Kind)]")?;
            let kind = inside.expect_ident("a name for the enum of the nodes' kinds")?;
            inside.expect_end("`)`")?;
            if is_keyword(&kind) {
                let message = format!("`{kind}` is a keyword of Rust, so it cannot name an enum");
                return Err(
                    Diagnostic::error(kind.span(), message).help("write it like `#![tree(Kind)]`")
                );
            }
            options.tree.replace(kind).is_some()
        }
        "crate" => {
            cursor.expect("=").map_err(|error| error.help("write it like `#![crate = path]`"))?;
            options.crate_path.replace(cursor.rust_path()?).is_some()
        }
        _ => {
            let all = format!("the options are {}", listed(NAMES, "and"));
            let error = Diagnostic::error(word.span(), format!("unknown option `{name}`"));
            return Err(error.suggest(&name, NAMES, all));
        }
    };
    if is_repeated {
        return Err(Diagnostic::error(location, format!("the option `{name}` is given twice")));
    }
    cursor.expect_end("`]`")
}

fn algorithm(mut cursor: Cursor) -> Parsed<Algorithm> {
    let word = cursor.expect_ident("an algorithm's name")?;
    cursor.expect_end("`)`")?;
    Algorithm::from_name(&word.to_string()).ok_or_else(|| {
        let all = listed(Algorithm::ALL.map(Algorithm::name), "and");
        Diagnostic::error(word.span(), format!("unknown algorithm `{word}`"))
            .help(format!("the algorithms are {all}"))
    })
}

fn conflicts(mut cursor: Cursor, location: Location) -> Parsed<AcceptedConflicts> {
    const KINDS: [&str; 2] = ["shift_reduce", "reduce_reduce"];
    let mut counts = [None; 2];
    while !cursor.is_empty() {
        let word = cursor.expect_ident(&listed(KINDS, "or"))?;
        let Some(kind) = KINDS.iter().position(|kind| word == kind) else {
            let message = format!("expected {}, found `{word}`", listed(KINDS, "or"));
            return Err(Diagnostic::error(word.span(), message));
        };
        cursor.expect("=")?;
        if counts[kind].replace(cursor.number()?).is_some() {
            return Err(Diagnostic::error(word.span(), format!("`{word}` is given twice")));
        }
        if !cursor.eat(",") {
            cursor.expect_end("`,`")?;
        }
    }
    let [shift_reduce, reduce_reduce] = counts.map(Option::unwrap_or_default);
    Ok(AcceptedConflicts { shift_reduce, reduce_reduce, location })
}
