//! Earley's recogniser, which takes any grammar and ignores precedence.

use grammar_core::{Grammar, ProductionId, RuleId, Symbol, TokenId};

/// Why an input is not a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rejection {
    /// The position of the first token that no sentence has there, or the length of the input.
    pub at: usize,
    /// Exactly the tokens that could have come there, in ascending order. May hold `END`.
    pub expected: Vec<TokenId>,
}

#[derive(Clone, Copy, PartialEq)]
struct Item {
    production: ProductionId,
    dot: usize,
    origin: usize,
}

/// A recogniser part way through its input. It is exact if every rule is productive.
#[derive(Clone)]
pub struct Earley<'a> {
    grammar: &'a Grammar,
    start: RuleId,
    /// One set of items for each position.
    chart: Vec<Vec<Item>>,
}

impl<'a> Earley<'a> {
    /// At the start of the input.
    pub fn new(grammar: &'a Grammar, start: RuleId) -> Self {
        let mut earley = Self { grammar, start, chart: Vec::new() };
        earley.close(earley.predictions(start));
        earley
    }

    /// Whether `start` derives the input, and if not, where it goes wrong.
    pub fn recognise(
        grammar: &'a Grammar,
        start: RuleId,
        input: &[TokenId],
    ) -> Result<(), Rejection> {
        let mut earley = Self::new(grammar, start);
        let at = input.iter().take_while(|&&token| earley.feed(token)).count();
        let expected = earley.expected();
        if at == input.len() && expected.contains(&TokenId::END) {
            return Ok(());
        }
        Err(Rejection { at, expected })
    }

    /// Takes a token if it can come next, and tells whether it did.
    pub fn feed(&mut self, token: TokenId) -> bool {
        let scanned = self.advanced(&self.chart[self.chart.len() - 1], Symbol::Token(token));
        let viable = !scanned.is_empty();
        if viable {
            self.close(scanned);
        }
        viable
    }

    /// The tokens that can come next, in ascending order, with `END` if the input can end here.
    pub fn expected(&self) -> Vec<TokenId> {
        let token = |item: &Item| match self.next(*item) {
            Some(Symbol::Token(token)) => Some(token),
            None if item.origin == 0 && self.rule(*item) == self.start => Some(TokenId::END),
            _ => None,
        };
        let mut tokens: Vec<_> =
            self.chart[self.chart.len() - 1].iter().filter_map(token).collect();
        tokens.sort();
        tokens.dedup();
        tokens
    }

    /// Predicts and completes until nothing changes, which also takes care of empty rules.
    fn close(&mut self, mut items: Vec<Item>) {
        let mut known = 0;
        while known < items.len() {
            known = items.len();
            let mut i = 0;
            while let Some(&item) = items.get(i) {
                let found = match self.next(item) {
                    Some(Symbol::Token(_)) => Vec::new(),
                    Some(Symbol::Rule(rule)) => self.predictions(rule),
                    None => {
                        let waiting = self.chart.get(item.origin).unwrap_or(&items);
                        self.advanced(waiting, Symbol::Rule(self.rule(item)))
                    }
                };
                for item in found {
                    if !items.contains(&item) {
                        items.push(item);
                    }
                }
                i += 1;
            }
        }
        self.chart.push(items);
    }

    fn predictions(&self, rule: RuleId) -> Vec<Item> {
        let productions = self.grammar.rules[rule].productions.iter();
        productions
            .map(|&production| Item { production, dot: 0, origin: self.chart.len() })
            .collect()
    }

    fn advanced(&self, items: &[Item], symbol: Symbol) -> Vec<Item> {
        let waiting = items.iter().filter(|item| self.next(**item) == Some(symbol));
        waiting.map(|item| Item { dot: item.dot + 1, ..*item }).collect()
    }

    fn next(&self, item: Item) -> Option<Symbol> {
        self.grammar.productions[item.production].symbols.get(item.dot).copied()
    }

    fn rule(&self, item: Item) -> RuleId {
        self.grammar.productions[item.production].rule
    }
}
