//! The sections of a Lex file. Lex goes by lines, and by whether a line is indented.

use std::collections::HashMap;

use super::notation;
use super::regex::Pattern;
use crate::import::lexemes::{self, Kind, Language};
use crate::import::problem::{Problem, Span};

/// Each rule is compared with those before it.
pub(super) const MAX_RULES: usize = 3_000;

pub(super) struct Condition<'a> {
    pub(super) name: &'a str,
    /// Whether it lacks the rules that name no condition.
    is_exclusive: bool,
}

pub(super) struct Rule {
    /// Indices of start conditions, in ascending order.
    pub(super) conditions: Vec<usize>,
    /// `None` for `<<EOF>>`.
    pub(super) pattern: Option<Pattern>,
    /// Of the pattern.
    pub(super) span: Span,
    /// For `|`, it is that of the next rule.
    pub(super) action: Span,
}

#[derive(Default)]
pub(super) struct LexFile<'a> {
    pub(super) text: &'a str,
    /// The first is `INITIAL`.
    pub(super) conditions: Vec<Condition<'a>>,
    /// The pattern of each name.
    pub(super) definitions: HashMap<&'a str, Span>,
    pub(super) rules: Vec<Rule>,
    pub(super) ignores_case: bool,
    /// `%option nodefault`
    pub(super) has_no_default_rule: bool,
    /// The C outside actions, which may define what those call.
    pub(super) code: Vec<Span>,
    /// The comments outside C, and those that open a block of it.
    pub(super) comments: Vec<Span>,
    pub(super) warnings: Vec<Problem>,
}

pub(super) fn read(text: &str) -> Result<LexFile<'_>, Problem> {
    let conditions = vec![Condition { name: "INITIAL", is_exclusive: false }];
    let mut reader = Reader { at: 0, file: LexFile { text, conditions, ..LexFile::default() } };
    reader.definitions()?;
    reader.rules()?;
    Ok(reader.file)
}

struct Reader<'a> {
    at: usize,
    file: LexFile<'a>,
}

impl<'a> Reader<'a> {
    fn rest(&self) -> &'a str {
        &self.file.text[self.at..]
    }

    /// What is left of it, without the spaces at its end.
    fn line(&self) -> &'a str {
        self.rest().lines().next().unwrap_or("").trim_end()
    }

    fn next_line(&mut self) {
        self.at += self.rest().find('\n').map_or(self.rest().len(), |length| length + 1);
    }

    fn skip_blanks(&mut self) {
        self.at = self.file.text.len() - self.rest().trim_start_matches([' ', '\t']).len();
    }

    fn problem(&self, message: impl Into<String>) -> Problem {
        Problem::new(self.at..self.at + self.line().len(), message)
    }

    /// From here through `closer`.
    fn through(&mut self, closer: &str) -> Result<Span, Problem> {
        let message = format!("this has no closing `{}`", closer.trim());
        let length = self.rest()[2..].find(closer).ok_or_else(|| self.problem(message))?;
        let start = self.at;
        self.at += 2 + length + closer.len();
        Ok(start..self.at)
    }

    /// Takes a comment or a block of C, if one is next.
    fn aside(&mut self) -> Result<bool, Problem> {
        let line = self.line();
        if line.starts_with("/*") {
            let comment = self.through("*/")?;
            self.file.comments.push(comment);
        } else if line.starts_with("%{") || line.starts_with("%top") {
            let block = self.through(if line.starts_with("%{") { "%}" } else { "\n}" })?;
            let inside = lexemes::of(&self.file.text[block.clone()], Language::C);
            let opening = inside.skip_while(|it| matches!(it.text, "%" | "top" | "{"));
            let comments = opening.take_while(|it| it.kind == Kind::Comment);
            self.file
                .comments
                .extend(comments.map(|it| block.start + it.span.start..block.start + it.span.end));
            self.file.code.push(block);
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    /// Takes a line that is indented. Gives its span if that is C.
    fn indented(&mut self) -> Result<Option<Span>, Problem> {
        self.skip_blanks();
        let line = self.at..self.at + self.line().len();
        if self.line().starts_with("//") {
            self.file.comments.push(line);
        } else if !self.aside()? && !line.is_empty() {
            self.file.code.push(line.clone());
            return Ok(Some(line));
        }
        Ok(None)
    }

    fn definitions(&mut self) -> Result<(), Problem> {
        while !self.line().starts_with("%%") {
            let line = self.line();
            if self.rest().is_empty() {
                return Err(self.problem("expected `%%` and then the rules"));
            } else if line.is_empty() || line.starts_with([' ', '\t']) {
                self.indented()?;
            } else if self.aside()? {
            } else if let Some(directive) = line.strip_prefix('%') {
                self.directive(directive);
            } else {
                let is_in_name = |c: char| c.is_ascii_alphanumeric() || matches!(c, '_' | '-');
                let after_name = line.trim_start_matches(is_in_name);
                if after_name.len() == line.len() || !after_name.starts_with([' ', '\t']) {
                    return Err(
                        self.problem("expected a name and its pattern, a directive, or `%%`")
                    );
                }
                let end = self.at + line.len();
                let name = &line[..line.len() - after_name.len()];
                self.file.definitions.insert(name, end - after_name.trim_start().len()..end);
            }
            self.next_line();
        }
        self.next_line();
        Ok(())
    }

    /// The others are about the generated C.
    fn directive(&mut self, directive: &'a str) {
        let mut words = directive.split("/*").next().unwrap_or("").split_whitespace();
        let keyword = words.next().unwrap_or("");
        if keyword.starts_with(['s', 'S', 'x', 'X']) {
            let is_exclusive = keyword.starts_with(['x', 'X']);
            self.file.conditions.extend(words.map(|name| Condition { name, is_exclusive }));
        } else if keyword == "option" {
            for option in words {
                match option {
                    "case-insensitive" | "caseless" => self.file.ignores_case = true,
                    "case-sensitive" | "caseful" => self.file.ignores_case = false,
                    "nodefault" => self.file.has_no_default_rule = true,
                    "lex-compat" | "posix-compat" => {
                        let message =
                            format!("`{option}` is ignored: patterns mean what they do in flex");
                        self.file.warnings.push(self.problem(message));
                    }
                    _ => {}
                }
            }
        }
    }

    fn rules(&mut self) -> Result<(), Problem> {
        // The conditions of each `<A,B>{` that is open.
        let mut scopes: Vec<Vec<usize>> = Vec::new();
        while !self.rest().is_empty() && !self.line().starts_with("%%") {
            if !scopes.is_empty() {
                self.skip_blanks();
            }
            let line = self.line();
            let start = self.at;
            if line.is_empty() || line.starts_with([' ', '\t']) {
                let code = self.indented()?;
                self.warn_of_code(code);
            } else if self.aside()? {
                self.warn_of_code(line.starts_with('%').then_some(start..self.at));
            } else if line.starts_with('}') && scopes.pop().is_some() {
            } else {
                let mut conditions = self.conditions()?;
                conditions.extend(scopes.last().into_iter().flatten());
                conditions.sort_unstable();
                conditions.dedup();
                let opener = self.line().trim_start().strip_prefix('{').map(str::trim_start);
                if opener.is_some_and(|rest| rest.is_empty() || rest.starts_with("/*")) {
                    scopes.push(conditions);
                } else {
                    self.rule(conditions)?;
                }
            }
            self.next_line();
        }
        self.file.code.push(self.at..self.file.text.len());
        for index in (1..self.file.rules.len()).rev() {
            if self.file.text[self.file.rules[index - 1].action.clone()].starts_with('|') {
                self.file.rules[index - 1].action = self.file.rules[index].action.clone();
            }
        }
        Ok(())
    }

    /// Code among the rules runs whenever the parser asks for a token.
    fn warn_of_code(&mut self, code: Option<Span>) {
        let Some(span) = code else { return };
        let mut tokens = lexemes::of(&self.file.text[span.clone()], Language::C);
        if let Some(word) = tokens.find(|it| matches!(it.text, "BEGIN" | "return")) {
            let span = span.start + word.span.start..span.start + word.span.end;
            self.file.warnings.push(Problem::new(span, "this code among the rules is left out"));
        }
    }

    fn conditions(&mut self) -> Result<Vec<usize>, Problem> {
        let line = self.line();
        let Some(list) = line.strip_prefix('<').filter(|_| !line.starts_with("<<EOF>>")) else {
            return Ok(Vec::new());
        };
        let (list, _) = list
            .split_once('>')
            .ok_or_else(|| self.problem("expected `>` after the start conditions"))?;
        let span = self.at..self.at + list.len() + 2;
        self.at = span.end;
        let all = &self.file.conditions;
        if list == "*" {
            return Ok((0..all.len()).collect());
        }
        let each = list.split(',').map(str::trim).map(|name| {
            let unknown =
                || Problem::new(span.clone(), format!("there is no start condition `{name}`"));
            all.iter().position(|condition| condition.name == name).ok_or_else(unknown)
        });
        each.collect()
    }

    fn rule(&mut self, mut conditions: Vec<usize>) -> Result<(), Problem> {
        if self.file.rules.len() == MAX_RULES {
            return Err(self.problem(format!("more than {MAX_RULES} rules")));
        }
        if conditions.is_empty() {
            let all = &self.file.conditions;
            conditions.extend((0..all.len()).filter(|&index| !all[index].is_exclusive));
        }
        let start = self.at;
        let pattern = if self.line().starts_with("<<EOF>>") {
            self.at += "<<EOF>>".len();
            None
        } else {
            let (pattern, end) = notation::pattern(self.file.text, start, &self.file.definitions)?;
            self.at = end;
            Some(pattern)
        };
        let span = start..self.at;
        self.skip_blanks();
        let action = self.action()?;
        self.file.rules.push(Rule { conditions, pattern, span, action });
        Ok(())
    }

    /// It ends with the first line on which no brace is open.
    fn action(&mut self) -> Result<Span, Problem> {
        if self.line().starts_with("%{") {
            return self.through("%}").map(|span| span.start + 1..span.end);
        }
        let rest = self.rest();
        let mut depth = 0_usize;
        let mut length = 0;
        for lexeme in lexemes::of(rest, Language::C) {
            if depth == 0 && rest[length..lexeme.span.start].contains('\n') {
                break;
            }
            depth = (depth + usize::from(lexeme.text == "{"))
                .saturating_sub((lexeme.text == "}").into());
            length = lexeme.span.end;
        }
        if depth > 0 {
            return Err(self.problem("this action has no closing `}`"));
        }
        self.at += length;
        Ok(self.at - length..self.at)
    }
}
