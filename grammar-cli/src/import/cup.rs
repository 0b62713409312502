//! JavaCUP's notation, read into the tree of a Yacc file.
//!
//! The two differ in spelling, and in one point of meaning: see [`YaccGrammar::settle_as_cup`].

use super::problem::{Problem, Span};
use super::yacc::tree::{
    Alternative, Declaration, Declarator, Declared, Mention, Part, Spelling, Tree,
};
use super::yacc::{self, YaccGrammar};

/// Reading stops at the first syntax error; other errors are all reported.
pub(crate) fn read(text: &str) -> Result<YaccGrammar<'_>, Vec<Problem>> {
    let mut reader = Reader { text, words: Vec::new(), at: 0, tree: Tree::default() };
    reader.scan().and_then(|()| reader.file()).map_err(|error| vec![error])?;
    yacc::from_tree(text, reader.tree, "CUP")
}

struct Reader<'a> {
    text: &'a str,
    /// Names, punctuation and `{: code :}`. The last is empty, and is the end.
    words: Vec<Span>,
    at: usize,
    tree: Tree<'a>,
}

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '$')
}

impl<'a> Reader<'a> {
    fn scan(&mut self) -> Result<(), Problem> {
        let mut rest = self.text.trim_start();
        while let Some(first) = rest.chars().next() {
            let start = self.text.len() - rest.len();
            // As in CUP, not even a Java string hides the closer.
            let through = |closer: &str| {
                let message = format!("this `{}` has no closing `{closer}`", &rest[..2]);
                let inside = rest[2..].find(closer);
                inside.map(|length| length + 4).ok_or(Problem::new(start..start + 2, message))
            };
            let length = match rest.get(..2) {
                Some("/*") => through("*/")?,
                Some("{:") => through(":}")?,
                Some("//") => rest.find('\n').unwrap_or(rest.len()),
                _ if rest.starts_with("::=") => "::=".len(),
                _ if rest.starts_with("%prec") => "%prec".len(),
                _ if is_in_name(first) => rest.find(|c| !is_in_name(c)).unwrap_or(rest.len()),
                _ => first.len_utf8(),
            };
            let is_comment = first == '/' && length > 1;
            let list = if is_comment { &mut self.tree.comments } else { &mut self.words };
            list.push(start..start + length);
            rest = rest[length..].trim_start();
        }
        self.words.push(self.text.len()..self.text.len());
        Ok(())
    }

    fn span(&self) -> Span {
        self.words[self.at].clone()
    }

    fn peek(&self, ahead: usize) -> &'a str {
        self.words.get(self.at + ahead).map_or("", |span| &self.text[span.clone()])
    }

    /// Stays on the end.
    fn advance(&mut self) -> Span {
        let span = self.span();
        self.at = (self.at + 1).min(self.words.len() - 1);
        span
    }

    fn eat(&mut self, word: &str) -> Option<Span> {
        (self.peek(0) == word).then(|| self.advance())
    }

    fn expected(&self, what: &str) -> Problem {
        let start = self.span().start;
        let first_line = self.peek(0).lines().next().unwrap_or_default();
        Problem::new(start..start + first_line.len(), format!("expected {what}"))
    }

    fn expect(&mut self, word: &str) -> Result<Span, Problem> {
        self.eat(word).ok_or_else(|| self.expected(&format!("`{word}`")))
    }

    fn code(&mut self) -> Option<Span> {
        self.peek(0).starts_with("{:").then(|| self.advance())
    }

    fn name(&mut self) -> Result<Mention<'a>, Problem> {
        if !self.peek(0).starts_with(|c: char| is_in_name(c) && !c.is_numeric()) {
            return Err(self.expected("a name"));
        }
        Ok(Mention { spelling: Spelling::Name(self.peek(0)), span: self.advance() })
    }

    fn file(&mut self) -> Result<(), Problem> {
        let first_word = self.span().start;
        let opening = self.tree.comments.partition_point(|span| span.start < first_word);
        self.tree.heading = self.tree.comments.drain(..opening).collect();
        while self.peek(1) != "::=" {
            self.declaration()?;
        }
        while !self.peek(0).is_empty() {
            self.rule()?;
        }
        self.declare_end_of_input();
        Ok(())
    }

    fn declaration(&mut self) -> Result<(), Problem> {
        let start = self.span().start;
        let (declarator, keywords) = match (self.peek(0), self.peek(1)) {
            ("package" | "import" | "class", _) => {
                while self.eat(";").is_none() {
                    if self.advance().is_empty() {
                        return Err(self.expected("`;`"));
                    }
                }
                self.tree.heading.push(start..self.words[self.at - 1].end);
                return Ok(());
            }
            ("action" | "parser", "code") | ("init" | "scan", "with") => return self.java_part(),
            ("start", "with") => {
                self.at += 2;
                let rule = self.name()?;
                self.tree.starts = vec![rule];
                return self.expect(";").map(drop);
            }
            ("terminal", _) => (Declarator::Token, 1),
            ("nonterminal", _) => (Declarator::Rule, 1),
            ("non", "terminal") => (Declarator::Rule, 2),
            ("precedence", "left") => (Declarator::Precedence("left"), 2),
            ("precedence", "right") => (Declarator::Precedence("right"), 2),
            ("precedence", "nonassoc") => (Declarator::Precedence("nonassoc"), 2),
            _ => return Err(self.expected("a declaration, such as `terminal`, or a rule")),
        };
        self.at += keywords;
        let span = start..self.words[self.at - 1].end;
        let tag = self.java_type();
        let mut symbols = Vec::new();
        while symbols.is_empty() || self.eat(",").is_some() {
            symbols.push(Declared { mention: self.name()?, tag, number: None, alias: None });
        }
        self.tree.declarations.push(Declaration { declarator, span, symbols });
        self.eat(";").map(drop).ok_or_else(|| self.expected("`,` or `;`"))
    }

    fn java_part(&mut self) -> Result<(), Problem> {
        let keywords = self.advance().start..self.advance().end;
        let code = self.code().ok_or_else(|| self.expected("`{:`"))?;
        self.eat(";");
        self.tree.heading.push(keywords.start..code.end);
        let message = "this Java code is kept as a comment at the top of the module";
        self.tree.warnings.push(Problem::new(keywords, message));
        Ok(())
    }

    /// Whatever comes before the first name of a list, such as `java.util.Map<K, V>[]`.
    fn java_type(&mut self) -> Option<&'a str> {
        let first = self.at;
        let mut depth = 0_usize;
        loop {
            match (self.peek(0), self.peek(1)) {
                ("" | ";", _) => break,
                (_, "terminal" | "non" | "nonterminal" | "precedence" | "::=") => break,
                ("<", _) => depth += 1,
                (">", _) => depth = depth.saturating_sub(1),
                (_, "," | ";") if depth == 0 => break,
                _ => {}
            }
            self.advance();
        }
        (self.at > first).then(|| &self.text[self.words[first].start..self.words[self.at - 1].end])
    }

    fn rule(&mut self) -> Result<(), Problem> {
        let rule = self.name()?;
        let mut opener = self.expect("::=")?;
        loop {
            let alternative = self.alternative(rule.clone(), opener)?;
            self.tree.alternatives.push(alternative);
            match self.eat("|") {
                Some(bar) => opener = bar,
                None => return self.eat(";").map(drop).ok_or_else(|| self.expected("`|` or `;`")),
            }
        }
    }

    fn alternative(
        &mut self,
        rule: Mention<'a>,
        opener: Span,
    ) -> Result<Alternative<'a, Mention<'a>>, Problem> {
        let mut parts = Vec::new();
        let mut action: Option<Span> = None;
        loop {
            if let Some(code) = self.code() {
                // CUP makes one action of several in a row.
                action = Some(action.map_or(code.start, |first| first.start)..code.end);
            } else if self.peek(0).starts_with(is_in_name) && self.peek(1) != "::=" {
                let symbol = self.name()?;
                let label = self.eat(":").map(|_| self.name()).transpose()?;
                parts.extend(action.take().map(Part::MidRuleAction));
                parts.push(Part::Symbol(symbol, label.map(|label| &self.text[label.span])));
            } else {
                break;
            }
        }
        let precedence = self.eat("%prec").map(|_| self.name()).transpose()?;
        let span = Part::span_of_all(&parts).unwrap_or(opener);
        Ok(Alternative { rule, parts, precedence, action, span })
    }

    /// `EOF` needs no declaration in CUP. It is what Yacc numbers 0.
    fn declare_end_of_input(&mut self) {
        let mut used = self.tree.alternatives.iter().flat_map(Alternative::symbols);
        if let Some(mention) = used.find(|it| it.spelling == Spelling::Name("EOF")).cloned() {
            self.tree.declarations.push(Declaration {
                declarator: Declarator::Token,
                span: mention.span.clone(),
                symbols: vec![Declared { mention, tag: None, number: Some(0), alias: None }],
            });
        }
    }
}
