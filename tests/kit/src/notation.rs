//! Grammars to and from text.

use grammar_core::{Associativity, Grammar, Level, Precedence, Symbol, TokenId, TryRank};

const KEYWORDS: [(&str, Associativity); 4] = [
    ("%left", Associativity::Left),
    ("%right", Associativity::Right),
    ("%nonassoc", Associativity::NonAssoc),
    ("%precedence", Associativity::Unspecified),
];

/// Reads textbook notation: `%left + ¦ E → E + E / - E %prec + / ε`.
///
/// `¦` or a line break separates rules, and `/` productions. The first rule is the entry, and words
/// with no rule are tokens (`error` is the recovery token). A production may end in `%prec TOKEN`
/// and `%shift TOKEN`. It may start with `%try`, or with `%if` for a guard.
pub fn read_grammar(text: &str) -> Grammar {
    let mut grammar = Grammar::default();
    let lines: Vec<Vec<&str>> =
        text.split(['¦', '\n']).map(|line| line.split_whitespace().collect()).collect();
    let mut rules = Vec::new();
    for (level, line) in lines.iter().enumerate() {
        match line.as_slice() {
            [] => {}
            [name, "→", body @ ..] => rules.push((grammar.add_rule((*name).to_owned()), body)),
            [keyword, names @ ..] => {
                let known = KEYWORDS.iter().find(|known| known.0 == *keyword);
                let associativity = known.expect("a rule or a precedence line").1;
                let precedence = Precedence { level: Level(level as u32), associativity };
                for name in names {
                    grammar.add_token((*name).to_owned(), Some(precedence));
                }
            }
        }
    }
    for &(rule, body) in &rules {
        for mut words in body.split(|word| *word == "/") {
            let mut marks = Vec::new();
            while let [before @ .., mark @ ("%prec" | "%shift"), name] = words {
                marks.push((*mark, token(&mut grammar, name)));
                words = before;
            }
            let first = words.first().copied();
            let words = words.iter().filter(|word| !matches!(**word, "ε" | "%try" | "%if"));
            let symbols = words.map(|word| symbol(&mut grammar, word)).collect();
            let id = grammar.add_production(rule, symbols);
            grammar.productions[id].guarded = first == Some("%if");
            if first == Some("%try") {
                grammar.add_try(id, TryRank(id.0));
            }
            for (mark, token) in marks {
                let level = grammar.tokens[token].precedence.map(|precedence| precedence.level);
                match mark {
                    "%prec" => grammar.productions[id].level = level,
                    _ => grammar.productions[id].shifts.push(token),
                }
            }
        }
    }
    grammar.add_entry(rules[0].0);
    grammar
}

fn symbol(grammar: &mut Grammar, name: &str) -> Symbol {
    let rule = grammar.rules.ids().find(|&rule| grammar.rules[rule].name == name);
    rule.map_or_else(|| Symbol::Token(token(grammar, name)), Symbol::Rule)
}

fn token(grammar: &mut Grammar, name: &str) -> TokenId {
    find_token(grammar, name).unwrap_or_else(|| grammar.add_token(name.to_owned(), None))
}

fn find_token(grammar: &Grammar, name: &str) -> Option<TokenId> {
    grammar.tokens.ids().find(|&token| grammar.tokens[token].name == name)
}

/// The tokens with these names, which spaces separate.
pub fn read_tokens(grammar: &Grammar, names: &str) -> Vec<TokenId> {
    names.split_whitespace().map(|name| find_token(grammar, name).expect("a token")).collect()
}

/// The grammar as Bison reads it, from its first entry. Names must be identifiers, and `shifts`
/// have no counterpart.
pub fn to_yacc(grammar: &Grammar) -> String {
    let tokens = grammar.tokens.split_at(TokenId::ERROR.index() + 1).1;
    let names = |level: Option<Level>| -> String {
        let on_line = tokens.iter().filter(|token| token.precedence.map(|p| p.level) == level);
        on_line.map(|token| format!(" {}", token.name)).collect()
    };
    let mut text = format!("%token NO_LEVEL{}\n", names(None));
    let mut lines: Vec<Precedence> = tokens.iter().filter_map(|token| token.precedence).collect();
    lines.sort_by_key(|line| line.level);
    lines.dedup();
    for Precedence { level, associativity } in lines {
        let keyword = KEYWORDS.iter().find(|known| known.1 == associativity).expect("listed").0;
        text += &format!("{keyword} LEVEL_{}{}\n", level.0, names(Some(level)));
    }
    text += &format!("%start {}\n%%\n", grammar.rules[grammar.entries[0].rule].name);
    for (_, production) in grammar.productions.with_ids().filter(|(id, _)| !grammar.accepts(*id)) {
        let symbols: Vec<&str> = production.symbols.iter().map(|&s| grammar.name(s)).collect();
        let level =
            production.level.map_or("NO_LEVEL".into(), |level| format!("LEVEL_{}", level.0));
        let rule = &grammar.rules[production.rule].name;
        text += &format!("{rule}: {} %prec {level};\n", symbols.join(" "));
    }
    text
}
