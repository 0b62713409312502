//! Seeded random grammars and inputs.

use grammar_core::{
    Associativity, Grammar, Level, Precedence, ProductionId, RuleId, Symbol, TokenId, health,
};

/// The seeds of a random check: `count` of them, times the variable `GRAMMAR_CHECK_SCALE`.
pub fn cases(count: u64) -> std::ops::Range<u64> {
    let scale = std::env::var("GRAMMAR_CHECK_SCALE")
        .map_or(1, |scale| scale.parse().expect("GRAMMAR_CHECK_SCALE is a whole number"));
    0..count * scale
}

/// The SplitMix64 generator.
pub struct Rng(u64);

impl Rng {
    /// Equal seeds give equal numbers.
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    /// A number in `0..bound`.
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mut mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ mixed >> 31) % bound as u64) as usize
    }

    /// True in this many cases of a hundred.
    pub fn percent(&mut self, chance: usize) -> bool {
        self.below(100) < chance
    }

    /// One of the items.
    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }
}

/// What a random grammar may hold. Each number is a maximum.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    /// Tokens, named `a`, `b` and so on. At least 2.
    pub tokens: usize,
    /// Rules, named `R0`, `R1` and so on.
    pub rules: usize,
    /// Productions of one rule.
    pub productions: usize,
    /// Symbols of one production.
    pub symbols: usize,
    /// Entries. `R0` is the first.
    pub entries: usize,
    /// Whether tokens and productions get precedence.
    pub precedence: bool,
    /// Whether productions get `shifts`.
    pub shifts: bool,
}

impl Shape {
    /// Small grammars with one entry, empty productions and no precedence.
    pub const PLAIN: Self = Self {
        tokens: 5,
        rules: 5,
        productions: 3,
        symbols: 4,
        entries: 1,
        precedence: false,
        shifts: false,
    };

    /// The same with precedence.
    pub const YACC: Self = Self { precedence: true, ..Self::PLAIN };
}

/// A grammar whose rules are all reachable and productive, and of which none derives itself.
/// It may well have conflicts.
pub fn random_grammar(rng: &mut Rng, shape: Shape) -> Grammar {
    let rules = 1 + rng.below(shape.rules).max(rng.below(shape.rules));
    loop {
        let grammar = any_grammar(rng, shape, rules);
        if !health::reachable(&grammar).contains(&false)
            && !health::productive(&grammar).contains(&false)
            && health::cycles(&grammar).is_empty()
        {
            return grammar;
        }
    }
}

fn any_grammar(rng: &mut Rng, shape: Shape, rules: usize) -> Grammar {
    use Associativity::{Left, NonAssoc, Right, Unspecified};
    let mut grammar = Grammar::default();
    let lines: Vec<Precedence> = (0..3)
        .map(|level| Precedence {
            level: Level(level),
            associativity: rng.pick(&[Left, Left, Right, Right, NonAssoc, Unspecified]),
        })
        .collect();
    let tokens: Vec<TokenId> = (b'a'..=b'z')
        .take(2 + rng.below(shape.tokens - 1))
        .map(|letter| {
            let precedence = (shape.precedence && rng.percent(70)).then(|| rng.pick(&lines));
            grammar.add_token(char::from(letter).to_string(), precedence)
        })
        .collect();
    let rules: Vec<RuleId> = (0..rules).map(|i| grammar.add_rule(format!("R{i}"))).collect();
    let mut written: Vec<Vec<Symbol>> = Vec::new();
    for &rule in &rules {
        for _ in 0..=rng.below(shape.productions) {
            let symbol = |rng: &mut Rng| match rng.percent(55) {
                true => Symbol::Token(rng.pick(&tokens)),
                false => Symbol::Rule(rng.pick(&rules)),
            };
            // Productions that resemble each other are what tells the algorithms apart.
            let mut symbols = Vec::new();
            if !written.is_empty() && rng.percent(30) {
                symbols.clone_from(&written[rng.below(written.len())]);
                for slot in &mut symbols {
                    if rng.percent(35) {
                        *slot = symbol(rng);
                    }
                }
            } else if !rng.percent(12) {
                symbols.extend((0..=rng.below(shape.symbols)).map(|_| symbol(rng)));
            }
            let siblings = &grammar.rules[rule].productions;
            if siblings.iter().any(|&id| grammar.productions[id].symbols == symbols) {
                continue;
            }
            written.push(symbols.clone());
            let id = grammar.add_production(rule, symbols);
            if shape.precedence && rng.percent(25) {
                let like = grammar.tokens[rng.pick(&tokens)].precedence;
                let production = &mut grammar.productions[id];
                production.level = like.map(|like| like.level).or(production.level);
            }
            if shape.shifts && rng.percent(15) {
                grammar.productions[id].shifts.push(rng.pick(&tokens));
            }
        }
    }
    for &rule in rules.iter().take(1 + rng.below(shape.entries)) {
        grammar.add_entry(rule);
    }
    grammar
}

/// Tokens that `rule` derives, precedence aside. After `steps` free choices it heads for the end.
/// Every rule must be productive.
pub fn random_sentence(
    rng: &mut Rng,
    grammar: &Grammar,
    rule: RuleId,
    steps: usize,
) -> Vec<TokenId> {
    let mut way_out: Vec<Option<ProductionId>> = vec![None; grammar.rules.len()];
    for _ in 0..grammar.rules.len() {
        for (id, production) in grammar.productions.with_ids() {
            let open = |s: &Symbol| matches!(s, Symbol::Rule(r) if way_out[r.index()].is_none());
            if !production.symbols.iter().any(open) {
                way_out[production.rule.index()].get_or_insert(id);
            }
        }
    }
    let mut sentence = Vec::new();
    let mut pending = vec![Symbol::Rule(rule)];
    let mut steps = steps;
    while let Some(symbol) = pending.pop() {
        match symbol {
            Symbol::Token(token) => sentence.push(token),
            Symbol::Rule(rule) => {
                let production = match steps {
                    0 => way_out[rule.index()].expect("every rule is productive"),
                    _ => rng.pick(&grammar.rules[rule].productions),
                };
                steps = steps.saturating_sub(1);
                pending.extend(grammar.productions[production].symbols.iter().rev());
            }
        }
    }
    sentence
}

/// A sentence of at most 24 tokens, half the time with a token or two changed, added or dropped.
/// Longer sentences are cut short.
pub fn random_input(rng: &mut Rng, grammar: &Grammar, rule: RuleId) -> Vec<TokenId> {
    let steps = rng.below(12);
    let mut input = random_sentence(rng, grammar, rule, steps);
    input.truncate(24);
    let tokens: Vec<TokenId> = grammar.tokens.ids().skip(2).collect();
    for _ in 0..rng.pick(&[0, 0, 1, 2]) {
        let at = rng.below(input.len() + 1);
        match rng.below(3) {
            0 if at < input.len() => input[at] = rng.pick(&tokens),
            1 if at < input.len() => _ = input.remove(at),
            _ => input.insert(at, rng.pick(&tokens)),
        }
    }
    input
}
