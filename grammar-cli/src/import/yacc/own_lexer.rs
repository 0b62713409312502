//! What the writer needs of a lexer that is imported with the grammar, and what that needs back.

use super::model::{Class, ERROR, SymbolId, YaccGrammar};
use crate::import::module::Module;
use crate::import::problem::Span;

/// Takes the place of the `Token` enum.
pub(crate) trait OwnLexer {
    /// Whether the token matches just the text of its literal, so that rules can write that.
    fn is_literal(&self, token: SymbolId) -> bool;

    fn ignores_case(&self) -> bool;

    /// Adds to the opening comment.
    fn write_heading(&self, module: &mut Module);

    /// What goes before the `grammar!` block.
    fn write_items(&self, module: &mut Module);

    /// `names` is indexed by symbol. The tokens in `unmatched` are no symbols, and match nothing.
    fn write_tokens(&self, module: &mut Module, names: &[String], unmatched: &[String]);
}

pub(crate) struct LexerToken<'a> {
    pub(crate) id: SymbolId,
    pub(crate) name: Option<&'a str>,
    /// Its character, or else its alias.
    pub(crate) literal: Option<&'a str>,
    pub(crate) span: Span,
    /// Whether the module cannot do without a declaration of it.
    pub(crate) is_in_rules: bool,
}

impl YaccGrammar<'_> {
    /// All that a lexer could return.
    pub(crate) fn lexer_tokens(&self) -> Vec<LexerToken<'_>> {
        let mut in_rules = vec![false; self.symbols.len()];
        let useful = self.alternatives.iter().zip(&self.useful).filter(|(_, useful)| **useful);
        for (alternative, _) in useful {
            let ranked = alternative.precedence.iter();
            let unranked = ranked.filter(|token| !self.symbols[token.symbol].has_precedence);
            alternative.symbols().chain(unranked).for_each(|part| in_rules[part.symbol] = true);
        }
        let each = self.symbols.iter().enumerate().filter(|&(id, symbol)| {
            id != ERROR && matches!(symbol.class, Class::Token | Class::PrecedenceOnly)
        });
        let each = each.map(|(id, symbol)| LexerToken {
            id,
            name: symbol.name,
            literal: symbol.literal.as_deref(),
            span: symbol.span.clone(),
            is_in_rules: in_rules[id],
        });
        each.collect()
    }
}
