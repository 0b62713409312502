//! Symbols, productions and items as the commands show them.

use grammar_core::{Grammar, Item, ProductionId, Symbol, TokenId};

/// `expr → expr "+" term`.
pub(crate) fn production_text(grammar: &Grammar, id: ProductionId) -> String {
    let production = &grammar.productions[id];
    format!(
        "{} → {}",
        grammar.rules[production.rule].name,
        symbols_text(grammar, &production.symbols)
    )
}

/// The names, or `ε` if there are none.
fn symbols_text(grammar: &Grammar, symbols: &[Symbol]) -> String {
    let names: Vec<_> = symbols.iter().map(|&symbol| symbol_name(grammar, symbol)).collect();
    if names.is_empty() { "ε".to_owned() } else { names.join(" ") }
}

/// What an item's right-hand side shows.
pub(crate) enum ItemPart {
    Symbol(Symbol),
    Dot,
    /// Symbols far from the dot. To show all would take the square of a production's length.
    Omitted,
}

pub(crate) fn item_parts(grammar: &Grammar, item: Item) -> impl Iterator<Item = ItemPart> {
    const REACH: usize = 24;
    let (read, rest) = grammar.productions[item.production].symbols.split_at(item.dot as usize);
    let (far_left, left) = read.split_at(read.len().saturating_sub(REACH));
    let (right, far_right) = rest.split_at(rest.len().min(REACH));
    let omitted = |far: &[Symbol]| far.first().map(|_| ItemPart::Omitted);
    let [left, right] = [left, right].map(|near| near.iter().copied().map(ItemPart::Symbol));
    omitted(far_left)
        .into_iter()
        .chain(left)
        .chain([ItemPart::Dot])
        .chain(right)
        .chain(omitted(far_right))
}

/// One word, for lists and tables: the end of the input is `$`, as in textbooks.
pub(crate) fn symbol_name(grammar: &Grammar, symbol: Symbol) -> &str {
    if symbol == Symbol::Token(TokenId::END) { "$" } else { grammar.name(symbol) }
}

/// Whether two names are the same, with or without `r#`.
pub(crate) fn is_same_name(left: &str, right: &str) -> bool {
    left.trim_start_matches("r#") == right.trim_start_matches("r#")
}

/// Whether a token's name already shows its text, as `"+"` does and `NUM` does not.
pub(crate) fn shows_text(name: &str, text: &str) -> bool {
    name == text || name.starts_with(['"', '\''])
}

pub(crate) fn token_name(grammar: &Grammar, token: TokenId) -> &str {
    symbol_name(grammar, Symbol::Token(token))
}
