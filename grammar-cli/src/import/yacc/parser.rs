//! Lexemes to a tree.

use super::scanner::{Kind, Lexeme, Scan};
use super::tree::{
    Algorithm, Alternative, Declaration, Declarator, Declared, Expectation, Mention, Part,
    Spelling, Tree,
};
use crate::import::module::ConflictCounts;
use crate::import::problem::{Problem, Span};

/// Directives that only shape the generated C, or Bison's own output.
const ONLY_FOR_C: &[&str] = &[
    "code",
    "debug",
    "defines",
    "destructor",
    "error-verbose",
    "file-prefix",
    "fixed-output-files",
    "header",
    "ident",
    "initial-action",
    "language",
    "lex-param",
    "locations",
    "name-prefix",
    "no-lines",
    "output",
    "param",
    "parse-param",
    "printer",
    "pure-parser",
    "require",
    "token-table",
    "union",
    "verbose",
    "yacc",
];

const NOT_GLR: &str = "the parser is deterministic, so at a conflict it tries only one parse";

pub(super) fn parse(text: &str, scan: Scan) -> Result<Tree<'_>, Problem> {
    let mut parser = Parser { text, lexemes: scan.lexemes, at: 0, tree: Tree::default() };
    let heading_end = parser.span().start;
    parser.declarations()?;
    parser.advance();
    parser.rules()?;
    (parser.tree.heading, parser.tree.comments) =
        scan.comments.into_iter().partition(|span| span.end <= heading_end);
    Ok(parser.tree)
}

struct Parser<'a> {
    text: &'a str,
    lexemes: Vec<Lexeme>,
    at: usize,
    tree: Tree<'a>,
}

impl<'a> Parser<'a> {
    fn peek(&self, ahead: usize) -> &Kind {
        self.lexemes.get(self.at + ahead).map_or(&Kind::End, |lexeme| &lexeme.kind)
    }

    fn span(&self) -> Span {
        self.lexemes[self.at].span.clone()
    }

    fn written(&self) -> &'a str {
        &self.text[self.span()]
    }

    /// Stays on the last lexeme.
    fn advance(&mut self) -> Span {
        let span = self.span();
        self.at = (self.at + 1).min(self.lexemes.len() - 1);
        span
    }

    fn eat(&mut self, kind: &Kind) -> Option<&'a str> {
        (self.peek(0) == kind).then(|| &self.text[self.advance()])
    }

    fn expected(&self, what: &str) -> Problem {
        let first_line = self.written().lines().next().unwrap_or_default();
        let span = self.span().start..self.span().start + first_line.len();
        Problem::new(span, format!("expected {what}"))
    }

    fn warn_ignored(&mut self, span: Span, why: &str) {
        let message = format!("`{}` is ignored: {why}", &self.text[span.clone()]);
        self.tree.warnings.push(Problem::new(span, message));
    }

    /// Whether `name :` comes next, which ends whatever is before it: the `;` is optional.
    fn at_rule(&self) -> bool {
        let colon = if *self.peek(1) == Kind::Label { 2 } else { 1 };
        *self.peek(0) == Kind::Name && *self.peek(colon) == Kind::Colon
    }

    /// Bison still takes old spellings such as `%pure_parser`.
    fn directive_name(&self) -> String {
        self.written()[1..].replace('_', "-")
    }

    fn number(&mut self) -> Option<u32> {
        let Kind::Number(number) = *self.peek(0) else { return None };
        self.advance();
        Some(number)
    }

    fn mention(&mut self) -> Option<Mention<'a>> {
        let written = self.written();
        let spelling = match self.peek(0) {
            Kind::Name if !self.at_rule() => Spelling::Name(written),
            Kind::Char(c) => Spelling::Char(*c),
            Kind::String(text) => {
                let written = written.trim_start_matches("_(").trim_end_matches(')');
                Spelling::String { written, text: text.clone() }
            }
            _ => return None,
        };
        Some(Mention { spelling, span: self.advance() })
    }

    fn declarations(&mut self) -> Result<(), Problem> {
        loop {
            match self.peek(0) {
                Kind::Separator => return Ok(()),
                Kind::Directive => self.directive()?,
                Kind::Prologue | Kind::Semicolon => _ = self.advance(),
                Kind::End => return Err(self.expected("`%%` and then the rules")),
                _ if self.at_rule() => return Err(self.expected("`%%` before the first rule")),
                _ => return Err(self.expected("a directive, such as `%token`, or `%%`")),
            }
        }
    }

    fn directive(&mut self) -> Result<(), Problem> {
        let name = self.directive_name();
        let span = self.advance();
        match name.as_str() {
            "token" | "term" => self.symbol_list(Declarator::Token, span)?,
            "nterm" => self.symbol_list(Declarator::Rule, span)?,
            "type" => self.symbol_list(Declarator::Type, span)?,
            "left" => self.symbol_list(Declarator::Precedence("left"), span)?,
            "right" => self.symbol_list(Declarator::Precedence("right"), span)?,
            "nonassoc" | "binary" => self.symbol_list(Declarator::Precedence("nonassoc"), span)?,
            "precedence" => self.symbol_list(Declarator::Precedence("precedence"), span)?,
            "start" => {
                let starts: Vec<_> = std::iter::from_fn(|| self.mention()).collect();
                if starts.is_empty() {
                    return Err(self.expected("a rule's name"));
                }
                self.tree.starts.extend(starts);
            }
            "expect" | "expect-rr" => {
                let count = self.number().ok_or_else(|| self.expected("a number"))? as usize;
                let (counts, _) = self.tree.settings.expected.get_or_insert((<_>::default(), span));
                match name.as_str() {
                    "expect" => counts.shift_reduce = count,
                    _ => counts.reduce_reduce = count,
                }
            }
            "default-prec" => self.tree.settings.explicit_precedence_only = false,
            "no-default-prec" => self.tree.settings.explicit_precedence_only = true,
            "define" => self.define()?,
            "glr-parser" | "nondeterministic-parser" => {
                self.tree.settings.is_glr = true;
                self.warn_ignored(span, NOT_GLR);
            }
            "skeleton" => {
                if matches!(self.peek(0), Kind::String(file) if file.contains("glr")) {
                    self.warn_ignored(span, NOT_GLR);
                }
                self.skip_arguments();
            }
            "prec" | "empty" | "dprec" | "merge" => {
                return Err(Problem::new(span, format!("`%{name}` belongs inside a rule")));
            }
            name => {
                if !ONLY_FOR_C.contains(&name) {
                    self.warn_ignored(span, "Bison has no such directive");
                }
                self.skip_arguments();
            }
        }
        Ok(())
    }

    fn skip_arguments(&mut self) {
        use Kind::{Directive, End, Prologue, Semicolon, Separator};
        while !matches!(self.peek(0), Directive | End | Prologue | Semicolon | Separator)
            && !self.at_rule()
        {
            self.advance();
        }
    }

    fn define(&mut self) -> Result<(), Problem> {
        let variable = self.span();
        let name = self.eat(&Kind::Name).ok_or_else(|| self.expected("a variable's name"))?;
        let value = self.written().trim_matches(['"', '{', '}', ' ']);
        match name.replace('_', "-").as_str() {
            "lr.type" => {
                let algorithm = match value {
                    "lalr" => Algorithm::Lalr,
                    "ielr" => Algorithm::Ielr,
                    "canonical-lr" => Algorithm::Canonical,
                    _ => return Err(self.expected("`lalr`, `ielr` or `canonical-lr`")),
                };
                self.tree.settings.algorithm = Some((algorithm, self.span()));
            }
            "lr.keep-unreachable-state" | "lr.keep-unreachable-states" if value != "false" => {
                self.warn_ignored(variable, "unreachable states are always dropped");
            }
            _ => {}
        }
        self.skip_arguments();
        Ok(())
    }

    fn symbol_list(&mut self, declarator: Declarator, span: Span) -> Result<(), Problem> {
        let mut symbols = Vec::new();
        let mut tag = None;
        loop {
            tag = self.eat(&Kind::Tag).or(tag);
            let Some(mention) = self.mention() else { break };
            let number = self.number();
            // In a precedence line, a string after a name is another token.
            let has_alias = declarator == Declarator::Token
                && !matches!(mention.spelling, Spelling::String { .. })
                && matches!(self.peek(0), Kind::String(_));
            let alias = if has_alias { self.mention() } else { None };
            symbols.push(Declared { mention, tag, number, alias });
        }
        if symbols.is_empty() {
            return Err(self.expected("a symbol"));
        }
        self.tree.declarations.push(Declaration { declarator, span, symbols });
        Ok(())
    }

    fn rules(&mut self) -> Result<(), Problem> {
        loop {
            match self.peek(0) {
                _ if self.at_rule() => self.rule()?,
                Kind::Directive => self.directive()?,
                Kind::Prologue | Kind::Semicolon => _ = self.advance(),
                Kind::End if !self.tree.alternatives.is_empty() => return Ok(()),
                _ => return Err(self.expected("a rule: its name, then `:`")),
            }
        }
    }

    fn rule(&mut self) -> Result<(), Problem> {
        let rule = Mention { spelling: Spelling::Name(self.written()), span: self.advance() };
        self.eat(&Kind::Label);
        loop {
            let opener = self.advance();
            let alternative = self.alternative(rule.clone(), opener)?;
            self.tree.alternatives.push(alternative);
            while self.eat(&Kind::Semicolon).is_some() {}
            if *self.peek(0) != Kind::Bar {
                return Ok(());
            }
        }
    }

    fn alternative(
        &mut self,
        rule: Mention<'a>,
        opener: Span,
    ) -> Result<Alternative<'a, Mention<'a>>, Problem> {
        let mut parts = Vec::new();
        let mut precedence = None;
        // An action is a mid-rule action once a symbol or another action follows it.
        let mut action = None;
        let mut empty = None;
        let mut expected = None;
        loop {
            if let Some(mention) = self.mention() {
                let label = self.eat(&Kind::Label).map(|label| label[1..label.len() - 1].trim());
                parts.extend(action.take().map(|code| self.mid_rule_action(code, expected.take())));
                parts.push(Part::Symbol(mention, label));
                continue;
            }
            match self.peek(0) {
                // A typed mid-rule action, and the `= { … }` of early Yacc.
                Kind::Tag | Kind::Equals if *self.peek(1) == Kind::Code => _ = self.advance(),
                kind @ (Kind::Code | Kind::Predicate) => {
                    if *kind == Kind::Predicate {
                        let start = self.span().start;
                        self.warn_ignored(start..start + 2, "a predicate cannot reject a parse");
                    }
                    let earlier = action.replace(self.advance());
                    parts.extend(earlier.map(|code| self.mid_rule_action(code, expected.take())));
                    self.eat(&Kind::Label);
                }
                Kind::Directive => match self.directive_name().as_str() {
                    "empty" => empty = Some(self.advance()),
                    "prec" if precedence.is_some() => {
                        return Err(Problem::new(self.span(), "an alternative takes one `%prec`"));
                    }
                    "prec" => {
                        self.advance();
                        precedence = Some(self.mention().ok_or_else(|| self.expected("a token"))?);
                    }
                    name @ ("expect" | "expect-rr") => self.expect_in_rule(name, &mut expected)?,
                    name @ ("dprec" | "merge") => {
                        let span = self.advance();
                        if !matches!(self.peek(0), Kind::Number(_) | Kind::Tag) {
                            return Err(self.expected(&format!("the argument of `%{name}`")));
                        }
                        self.advance();
                        self.warn_ignored(span, NOT_GLR);
                    }
                    _ => break,
                },
                _ => break,
            }
        }
        let span = match (Part::span_of_all(&parts), empty) {
            (Some(_), Some(empty)) => {
                return Err(Problem::new(empty, "`%empty` in an alternative that is not empty"));
            }
            (parts, empty) => parts.or(empty).unwrap_or(opener),
        };
        self.note_expectation(&span, false, expected);
        Ok(Alternative { rule, parts, precedence, action, span })
    }

    fn expect_in_rule(
        &mut self,
        name: &str,
        expected: &mut Option<ConflictCounts>,
    ) -> Result<(), Problem> {
        let span = self.advance();
        let count = self.number().ok_or_else(|| self.expected("a number"))? as usize;
        match name {
            "expect" => expected.get_or_insert_default().shift_reduce = count,
            _ if self.tree.settings.is_glr => {
                expected.get_or_insert_default().reduce_reduce = count;
            }
            _ => self.warn_ignored(span, "as in Bison, it counts only under `%glr-parser`"),
        }
        Ok(())
    }

    /// As in Bison, it takes over what has been expected so far.
    fn mid_rule_action(
        &mut self,
        code: Span,
        expected: Option<ConflictCounts>,
    ) -> Part<'a, Mention<'a>> {
        self.note_expectation(&code, true, expected);
        Part::MidRuleAction(code)
    }

    fn note_expectation(&mut self, span: &Span, is_mid_rule: bool, counts: Option<ConflictCounts>) {
        let stated =
            counts.map(|counts| Expectation { subject: span.clone(), is_mid_rule, counts });
        self.tree.settings.expectations.extend(stated);
    }
}
