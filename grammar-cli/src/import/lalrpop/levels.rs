//! `#[precedence]` and `#[assoc]`, written out as LALRPOP does: a rule for each level.
//!
//! ```text
//! E = { #[precedence(level="0")] N,                              E0 = { N }
//!       #[precedence(level="1")] #[assoc(side="left")] E "+" E } E  = { E "+" E0, E0 }
//! ```
//!
//! Precedence lines would not mean the same: they rank tokens, where these rank alternatives.

use std::collections::BTreeMap;

use super::tree::{Alternative, Commented, Kind, Part, Rule, Symbol, Tree};
use crate::import::naming::Taken;
use crate::import::problem::Problem;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Left,
    Right,
    None,
    All,
}

type Level<'a> = Vec<(Side, Commented<Alternative<'a>>)>;

pub(super) fn write_out(tree: &mut Tree<'_>) -> Result<(), Problem> {
    let mut names = Taken::new(&tree.rules.iter().map(|rule| &*rule.name).collect::<Vec<_>>());
    for mut rule in std::mem::take(&mut tree.rules) {
        let mut attributes = rule.alternatives.iter().flat_map(|it| &it.attributes);
        if !attributes.any(|it| matches!(it.name, "precedence" | "assoc")) {
            tree.rules.push(rule);
            continue;
        }
        let mut levels = levels(&mut rule)?;
        let mut tighter: Option<String> = None;
        while let Some((number, level)) = levels.pop_first() {
            let mut level_rule = rule.clone();
            if !levels.is_empty() {
                level_rule.name = names.fresh(format!("{}{number}", rule.name), "_");
                level_rule.visibility = None;
                level_rule.last_comments.clear();
            }
            rule.above.clear();
            fill(&mut level_rule, level, &rule.name, tighter.as_deref())?;
            tighter = Some(level_rule.name.clone());
            tree.rules.push(level_rule);
        }
    }
    Ok(())
}

/// Takes the rule's alternatives. One with no attribute is like the one before it.
fn levels<'a>(rule: &mut Rule<'a>) -> Result<BTreeMap<u32, Level<'a>>, Problem> {
    let mut levels = BTreeMap::<_, Level<'_>>::new();
    let mut level = 0;
    let mut side = Side::All;
    for alternative in std::mem::take(&mut rule.alternatives) {
        let find = |name| alternative.attributes.iter().find(|it| it.name == name);
        if let Some(attribute) = find("precedence") {
            let number = attribute.value.as_ref().and_then(|value| value.parse().ok());
            let message = "expected a number, as in `#[precedence(level=\"1\")]`";
            level = number.ok_or_else(|| Problem::new(attribute.span.clone(), message))?;
            side = Side::All;
        }
        if let Some(attribute) = find("assoc") {
            side = match attribute.value.as_deref() {
                Some("left") => Side::Left,
                Some("right") => Side::Right,
                Some("none") => Side::None,
                Some("all") => Side::All,
                _ => {
                    let message = "the side is `left`, `right`, `none` or `all`";
                    return Err(Problem::new(attribute.span.clone(), message));
                }
            };
        }
        levels.entry(level).or_default().push((side, alternative));
    }
    Ok(levels)
}

/// `whole` is the rule as it was written, and `tighter` is the rule for the level before this one.
fn fill<'a>(
    level_rule: &mut Commented<Rule<'a>>,
    level: Level<'a>,
    whole: &str,
    tighter: Option<&str>,
) -> Result<(), Problem> {
    let is_operand = |it: &Symbol| matches!(&it.kind, Kind::Rule(name, _) if name == whole);
    for (side, mut alternative) in level {
        if side != Side::All && tighter.is_none() {
            return Err(Problem::new(alternative.span, "the first level can have no `#[assoc]`"));
        }
        let symbols = alternative.parts.iter().flat_map(|part| part.symbol.with_descendants());
        let operands = symbols.filter(|it| is_operand(it)).count();
        let mut seen = 0;
        let mut rename = |symbol: &mut Symbol| {
            let is_operand = is_operand(symbol);
            let (Kind::Rule(name, _), true) = (&mut symbol.kind, is_operand) else { return };
            seen += 1;
            let recurses = match side {
                Side::Left => seen == 1,
                Side::Right => seen == operands,
                Side::None => false,
                Side::All => true,
            };
            *name = tighter.filter(|_| !recurses).unwrap_or(&level_rule.name).to_owned();
        };
        alternative.parts.iter_mut().for_each(|part| part.symbol.rewrite(&mut rename));
        level_rule.alternatives.push(alternative);
    }
    if let Some(tighter) = tighter {
        let span = level_rule.span.clone();
        let symbol = |kind| Symbol { kind, span: span.clone() };
        let arguments =
            level_rule.parameters.iter().map(|name| symbol(Kind::Parameter(name.clone())));
        let parts = vec![Part::plain(symbol(Kind::Rule(tighter.to_owned(), arguments.collect())))];
        level_rule.alternatives.push(Commented::new(Alternative { parts, ..<_>::default() }, span));
    }
    Ok(())
}
