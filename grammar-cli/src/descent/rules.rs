//! A method for each rule. `sum { term (("+" | "-") term)* }` becomes:
//!
//! ```text
//! fn read_sum(&mut self) -> Step {
//!     self.open("sum")?;
//!     self.read_term()?;
//!     while self.at(&["+", "-"]) {
//!         if self.at(&["+"]) {
//!             self.take("+")?;
//!         } else if self.at(&["-"]) { … }
//!         self.read_term()?;
//!     }
//!     self.close()
//! }
//! ```
//!
//! A choice that can be empty is predicted by its FOLLOW set too. It is written last, as the `else`,
//! so that set is never tested. A wrong token is still found before it is taken, and by then `at`
//! has been asked for exactly the tokens that could stand there, which FOLLOW would overstate.

use std::collections::HashMap;

use grammar_core::{IdVec, TokenId, TokenSet};

use crate::import::naming::Taken;
use crate::subject::{Ebnf, Term, TopDown, WrittenId};
use crate::terminal::text::printable;

/// A set with more tokens is a constant.
const MAX_INLINE_TOKENS: usize = 4;
/// Where the lines of such a constant are wrapped.
const WIDTH: usize = 100;

pub(super) struct Rules<'a> {
    ebnf: &'a Ebnf,
    top_down: &'a TopDown,
    token_names: &'a IdVec<TokenId, &'a str>,
    methods: IdVec<WrittenId, String>,
    /// Of methods and constants.
    names: Taken,
    /// The name of each set that is a constant.
    set_names: HashMap<Vec<TokenId>, String>,
    constants: String,
    /// The `impl` block.
    code: String,
    indent: usize,
    current_rule: WrittenId,
}

impl<'a> Rules<'a> {
    /// The grammar must be LL(1).
    pub(super) fn write(
        ebnf: &'a Ebnf,
        top_down: &'a TopDown,
        token_names: &'a IdVec<TokenId, &'a str>,
    ) -> Self {
        let mut rules = Self {
            ebnf,
            top_down,
            token_names,
            methods: IdVec::default(),
            names: Taken::new(&[]),
            set_names: HashMap::new(),
            constants: String::new(),
            code: String::new(),
            indent: 0,
            current_rule: WrittenId(0),
        };
        for rule in ebnf.rules.iter() {
            let method = rules.names.fresh(identifier("read", &rule.name).to_lowercase(), "_");
            rules.methods.push(method);
        }
        rules.block("impl Parser", |rules| {
            let written = top_down.rules().filter(|&rule| !top_down.is_helper(rule));
            for (number, rule) in written.enumerate() {
                rules.code += if number > 0 { "\n" } else { "" };
                rules.rule(top_down.owner(rule));
            }
        });
        rules
    }

    pub(super) fn method(&self, rule: WrittenId) -> &str {
        &self.methods[rule]
    }

    pub(super) fn source(&self) -> String {
        format!("{}{}", self.code, self.constants)
    }

    fn line(&mut self, text: &str) {
        self.code += &format!("{}{text}\n", "    ".repeat(self.indent));
    }

    /// Writes all of a block but its closing brace.
    fn open_block(&mut self, head: &str, body: impl FnOnce(&mut Self)) {
        self.line(&format!("{head} {{"));
        self.indent += 1;
        body(self);
        self.indent -= 1;
    }

    fn block(&mut self, head: &str, body: impl FnOnce(&mut Self)) {
        self.open_block(head, body);
        self.line("}");
    }

    fn rule(&mut self, id: WrittenId) {
        let rule = &self.ebnf.rules[id];
        self.current_rule = id;
        for (number, alternative) in rule.alternatives.iter().enumerate() {
            let head = match number {
                0 => format!("{} →", rule.name),
                _ => format!("{} |", " ".repeat(rule.name.chars().count())),
            };
            self.line(&printable(&format!("// {head} {}", self.notation(alternative))));
        }
        self.block(&format!("fn {}(&mut self) -> Step", self.methods[id]), |rules| {
            rules.line(&format!("self.open({:?})?;", rule.name));
            rules.choice(&rule.alternatives);
            rules.line("self.close()");
        });
    }

    fn term(&mut self, term: &Term) {
        match term {
            Term::Token(token) => {
                self.line(&format!("self.take({:?})?;", self.token_names[*token]))
            }
            Term::Rule(rule) => self.line(&format!("self.{}()?;", self.methods[*rule])),
            Term::Sequence(parts) => parts.iter().for_each(|part| self.term(part)),
            Term::Choice(choices) => self.choice(choices),
            Term::Optional(inner) => {
                let (keyword, body) = match &**inner {
                    Term::Repeat { item, separator: None, .. } => ("while", item),
                    _ => ("if", inner),
                };
                let test = self.test(&[body]);
                self.block(&format!("{keyword} {test}"), |rules| rules.term(body));
            }
            Term::Repeat { item, separator, trailing } => self.block("loop", |rules| {
                rules.term(item);
                let Some(separator) = separator else { return rules.break_unless(&[item]) };
                rules.break_unless(&[separator, item]);
                rules.term(separator);
                if *trailing {
                    rules.break_unless(&[item]);
                }
            }),
        }
    }

    fn break_unless(&mut self, terms: &[&Term]) {
        let test = self.test(terms);
        self.block(&format!("if !{test}"), |rules| rules.line("break;"));
    }

    fn choice(&mut self, choices: &[Term]) {
        if let [only] = choices {
            return self.term(only);
        }
        // LL(1) allows one that can be empty.
        let (nullable, tested): (Vec<_>, Vec<_>) =
            choices.iter().partition(|it| self.top_down.add_first(it, &mut TokenSet::new()));
        for (number, &choice) in tested.iter().enumerate() {
            let head =
                format!("{}if {}", if number > 0 { "} else " } else { "" }, self.test(&[choice]));
            self.open_block(&head, |rules| rules.term(choice));
        }
        match nullable.first() {
            Some(Term::Sequence(parts)) if parts.is_empty() => self.line("}"),
            Some(choice) => self.block("} else", |rules| rules.term(choice)),
            None => self.block("} else", |rules| rules.line("return Err(Stop::Unexpected);")),
        }
    }

    /// A condition: whether the next token can begin this sequence.
    fn test(&mut self, terms: &[&Term]) -> String {
        let mut first = TokenSet::new();
        terms.iter().all(|term| self.top_down.add_first(term, &mut first));
        let tokens: Vec<_> = first.iter().collect();
        let literals: Vec<_> =
            tokens.iter().map(|&it| format!("{:?}", self.token_names[it])).collect();
        if tokens.len() <= MAX_INLINE_TOKENS {
            return format!("self.at(&[{}])", literals.join(", "));
        }
        if !self.set_names.contains_key(&tokens) {
            let name = self.set_name(&first);
            self.constants += &format!("\nconst {name}: &[&str] = &[\n{}];\n", wrapped(&literals));
            self.set_names.insert(tokens.clone(), name);
        }
        format!("self.at({})", self.set_names[&tokens])
    }

    /// After a rule that begins with just these tokens, or else the rule that tests for them.
    fn set_name(&mut self, tokens: &TokenSet) -> String {
        let top_down = self.top_down;
        let mut written = top_down.rules().filter(|&rule| !top_down.is_helper(rule));
        let name = match written.find(|&rule| top_down.sets.first(rule) == tokens) {
            Some(rule) => identifier("first_of", &self.ebnf.rules[top_down.owner(rule)].name),
            None => identifier("choice_in", &self.ebnf.rules[self.current_rule].name),
        };
        self.names.fresh(name.to_uppercase(), "_")
    }

    /// As the grammar has it.
    fn notation(&self, term: &Term) -> String {
        let joined = |terms: &[Term], between| {
            terms.iter().map(|term| self.notation(term)).collect::<Vec<_>>().join(between)
        };
        let operand = |term: &Term| match term {
            Term::Sequence(parts) if parts.len() > 1 => format!("({})", self.notation(term)),
            _ => self.notation(term),
        };
        let list =
            |name, item, separator| format!("{name}<{}, {}>", operand(item), operand(separator));
        match term {
            Term::Token(token) => self.top_down.grammar.tokens[*token].name.clone(),
            Term::Rule(rule) => self.ebnf.rules[*rule].name.clone(),
            Term::Sequence(parts) if parts.is_empty() => "()".to_owned(),
            Term::Sequence(parts) => joined(parts, " "),
            Term::Choice(choices) => format!("({})", joined(choices, " | ")),
            Term::Optional(inner) => match &**inner {
                Term::Repeat { item, separator: None, .. } => operand(item) + "*",
                Term::Repeat { item, separator: Some(separator), trailing } => {
                    list(if *trailing { "sep_end" } else { "sep" }, item, separator)
                }
                _ => operand(inner) + "?",
            },
            Term::Repeat { item, separator: None, .. } => operand(item) + "+",
            Term::Repeat { item, separator: Some(separator), .. } => list("sep1", item, separator),
        }
    }
}

/// `read` and `parens<expr>` give `read_parens_expr`.
fn identifier(prefix: &str, rule: &str) -> String {
    let words = rule.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    [prefix].into_iter().chain(words).collect::<Vec<_>>().join("_")
}

/// Indented lines, with a comma after each item.
fn wrapped(items: &[String]) -> String {
    let mut lines: Vec<String> = Vec::new();
    for item in items {
        match lines.last_mut() {
            Some(line) if line.len() + item.len() + ", ".len() <= WIDTH => {
                *line += &format!(" {item},")
            }
            _ => lines.push(format!("    {item},")),
        }
    }
    lines.join("\n") + "\n"
}
