//! Gives every mention its symbol, and checks what Bison checks.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::model::{Alternative, Class, ERROR, PrecedenceLine, Symbol, SymbolId, Use, YaccGrammar};
use super::tree::{self, Declaration, Declarator, Mention, Part, Spelling, Tree};
use crate::import::problem::{Problem, Span};

pub(super) fn resolve<'a>(text: &'a str, tree: Tree<'a>) -> Result<YaccGrammar<'a>, Vec<Problem>> {
    let mut resolver = Resolver {
        text,
        ids: HashMap::new(),
        symbols: Vec::new(),
        errors: Vec::new(),
        warnings: tree.warnings,
    };
    resolver.symbol(&Mention { spelling: Spelling::Name("error"), span: 0..0 });
    resolver.ids.insert(Spelling::Name("YYerror"), ERROR);

    resolver.join_aliases(&tree.declarations);
    let precedence = tree.declarations.iter().filter_map(|line| resolver.declare(line)).collect();
    for alternative in &tree.alternatives {
        resolver.classify(&alternative.rule, Class::Rule);
    }
    let first_rule = [tree.alternatives[0].rule.clone()];
    let starts = if tree.starts.is_empty() { &first_rule[..] } else { &tree.starts };
    let starts = starts.iter().map(|start| resolver.start(start)).collect();
    let alternatives: Vec<_> =
        tree.alternatives.into_iter().map(|written| resolver.alternative(written)).collect();

    if !resolver.errors.is_empty() {
        resolver.errors.sort_by_key(|error| error.span.start);
        resolver.errors.dedup();
        return Err(resolver.errors);
    }
    Ok(YaccGrammar {
        text,
        symbols: resolver.symbols,
        precedence,
        starts,
        useful: vec![true; alternatives.len()],
        alternatives,
        shifts: BTreeMap::new(),
        settings: tree.settings,
        heading: tree.heading,
        comments: tree.comments,
        warnings: resolver.warnings,
    })
}

struct Resolver<'a> {
    text: &'a str,
    ids: HashMap<Spelling<'a>, SymbolId>,
    symbols: Vec<Symbol<'a>>,
    errors: Vec<Problem>,
    warnings: Vec<Problem>,
}

impl<'a> Resolver<'a> {
    fn about(&self, span: &Span, what: &str) -> Problem {
        Problem::new(span.clone(), format!("`{}` {what}", &self.text[span.clone()]))
    }

    fn symbol(&mut self, mention: &Mention<'a>) -> SymbolId {
        *self.ids.entry(mention.spelling.clone()).or_insert_with(|| {
            let (name, literal) = match &mention.spelling {
                Spelling::Name(name) => (Some(*name), None),
                Spelling::Char(c) => (None, Some(c.to_string())),
                Spelling::String { text, .. } => (None, Some(text.clone())),
            };
            let is_token = matches!(name, None | Some("error" | "YYEOF" | "YYUNDEF"));
            self.symbols.push(Symbol {
                class: if is_token { Class::Token } else { Class::Unknown },
                name,
                literal,
                used_as_literal: false,
                tag: None,
                number: (name == Some("YYEOF")).then_some(0),
                has_precedence: false,
                span: mention.span.clone(),
            });
            self.symbols.len() - 1
        })
    }

    /// Comes first, because a string may be used before the `%token` that makes it an alias.
    fn join_aliases(&mut self, declarations: &[Declaration<'a>]) {
        let tokens = declarations.iter().filter(|line| line.declarator == Declarator::Token);
        let mut aliased = HashSet::new();
        for declared in tokens.flat_map(|line| &line.symbols) {
            if declared.alias.is_none() && !matches!(declared.mention.spelling, Spelling::Name(_)) {
                continue;
            }
            let id = self.symbol(&declared.mention);
            let Some(alias) = &declared.alias else { continue };
            let Spelling::String { text, .. } = &alias.spelling else { continue };
            let name = self.symbols[id].name;
            let why = match self.ids.get(&alias.spelling) {
                Some(&owner) if owner == id => continue,
                Some(_) => "is not made an alias here: it already stands for another token",
                // Bison has aliases of its own for these two.
                None if id == ERROR || name == Some("YYUNDEF") || !aliased.insert(id) => {
                    "is not made an alias here: the token already has one"
                }
                None => {
                    self.ids.insert(alias.spelling.clone(), id);
                    self.symbols[id].literal.get_or_insert_with(|| text.clone());
                    continue;
                }
            };
            self.warnings.push(self.about(&alias.span, why));
        }
    }

    fn classify(&mut self, mention: &Mention<'a>, class: Class) -> Use {
        let symbol = self.symbol(mention);
        match (self.symbols[symbol].class, class) {
            (_, Class::Unknown) | (Class::Token, Class::PrecedenceOnly) => {}
            (Class::Unknown, _) | (Class::PrecedenceOnly, Class::Token) => {
                self.symbols[symbol].class = class;
            }
            (old, new) if old == new => {}
            _ => self.errors.push(self.about(&mention.span, "cannot be both a token and a rule")),
        }
        Use { symbol, span: mention.span.clone() }
    }

    fn declare(&mut self, line: &Declaration<'a>) -> Option<PrecedenceLine> {
        let class = match line.declarator {
            Declarator::Token => Class::Token,
            Declarator::Rule => Class::Rule,
            Declarator::Type => Class::Unknown,
            Declarator::Precedence(_) => Class::PrecedenceOnly,
        };
        let mut tokens = Vec::new();
        for declared in &line.symbols {
            let used = self.classify(&declared.mention, class);
            let symbol = &mut self.symbols[used.symbol];
            symbol.tag = declared.tag.or(symbol.tag);
            symbol.number = declared.number.or(symbol.number);
            tokens.push(used);
        }
        let Declarator::Precedence(keyword) = line.declarator else { return None };
        for token in &tokens {
            if std::mem::replace(&mut self.symbols[token.symbol].has_precedence, true) {
                self.errors.push(self.about(&token.span, "already has a precedence"));
            }
            if self.symbols[token.symbol].is_end() {
                let what = "is the end of the input, which cannot have a precedence here";
                self.warnings.push(self.about(&token.span, what));
            }
        }
        Some(PrecedenceLine { keyword, span: line.span.clone(), tokens, note: None })
    }

    fn start(&mut self, mention: &Mention<'a>) -> Use {
        let start = self.classify(mention, Class::Unknown);
        if self.symbols[start.symbol].class != Class::Rule {
            self.errors.push(self.about(&start.span, "is the start symbol, but has no rules"));
        }
        start
    }

    fn alternative(&mut self, written: tree::Alternative<'a, Mention<'a>>) -> Alternative<'a> {
        let parts = written.parts.into_iter().map(|part| match part {
            Part::Symbol(mention, label) => Part::Symbol(self.part(&mention), label),
            Part::MidRuleAction(span) => Part::MidRuleAction(span),
        });
        Alternative {
            parts: parts.collect(),
            rule: self.classify(&written.rule, Class::Unknown),
            precedence: written.precedence.map(|name| self.classify(&name, Class::PrecedenceOnly)),
            action: written.action,
            span: written.span,
        }
    }

    fn part(&mut self, mention: &Mention<'a>) -> Use {
        let used = self.classify(mention, Class::Unknown);
        let symbol = &mut self.symbols[used.symbol];
        symbol.used_as_literal |= !matches!(mention.spelling, Spelling::Name(_));
        let is_end = symbol.is_end();
        match symbol.class {
            Class::Token | Class::Rule => {}
            Class::PrecedenceOnly => symbol.class = Class::Token,
            Class::Unknown => {
                // Taken as a token from here on, so that one mistake gives one message.
                symbol.class = Class::Token;
                self.errors.push(self.about(&used.span, "is not a token, and has no rules"));
            }
        }
        if is_end {
            let what = "is the end of the input. Here it is an ordinary token, which the lexer \
                        must give last where a rule needs it; states and conflicts may differ";
            self.warnings.push(self.about(&used.span, what));
        }
        used
    }
}
