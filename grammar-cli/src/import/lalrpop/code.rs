//! Changes to the text of an action, which otherwise stays as its author laid it out.

use super::rust::{self, Kind, Lexeme};
use crate::import::module::INDENT;

const KEYWORDS: &str = "as async await box break const continue crate do dyn else enum extern false \
    final fn for gen if impl in let loop macro match mod move mut override priv pub ref return self \
    static struct super trait true try type typeof unsafe unsized use virtual where while yield \
    abstract become";

pub(super) fn keywords<'a>() -> impl Iterator<Item = &'a str> {
    KEYWORDS.split(' ')
}

/// An expression. Its later lines are indented relative to the line that it starts on.
pub(super) struct Code(String);

impl Code {
    pub(super) fn new(written: &str) -> Self {
        let written = written.replace("\r\n", "\n");
        let indentation = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
        let lines = lines(&written);
        let movable = lines.iter().skip(1).filter(|line| !line.is_quoted && !line.is_blank());
        let common = movable.clone().map(|line| indentation(line.text)).min().unwrap_or(0);
        // Unless a line closes what the first one opens, they all continue that.
        let mut outermost = movable.filter(|line| indentation(line.text) == common);
        let closes = outermost.any(|line| line.text.trim_start().starts_with([')', ']', '}']));
        let extra = if closes { "" } else { INDENT };
        Self(change_lines(&written, |line| {
            let (spaces, rest) = line.split_at(indentation(line));
            format!("{extra}{}{rest}", spaces[common..].replace('\t', INDENT))
        }))
    }

    pub(super) fn text(&self) -> &str {
        &self.0
    }

    pub(super) fn indented(&self, depth: usize) -> String {
        change_lines(&self.0, |line| INDENT.repeat(depth) + line)
    }

    /// Puts in what `<>` stands for. LALRPOP does so in strings too.
    pub(super) fn fill(&mut self, names: &[String], are_anonymous: bool) {
        if are_anonymous && self.0.matches("<>").count() == names.len() {
            names.iter().for_each(|name| self.0 = self.0.replacen("<>", name, 1));
        } else {
            self.0 = self.0.replace("<>", &names.join(", "));
        }
    }

    /// Writes `self.name` for a variable, if nothing suggests that the code also binds that name.
    pub(super) fn use_field(&mut self, name: &str, is_copied: bool) -> bool {
        let tokens: Vec<_> = rust::tokens(&self.0).collect();
        let variables = rust::variables(&self.0).into_iter();
        let starts: Vec<_> =
            variables.filter(|it| it.text == name).map(|it| it.span.start).collect();
        let is_plain_use = |start: &usize| {
            let index = tokens.partition_point(|token| token.span.start < *start);
            tokens.get(index + 1).is_some_and(|next| next.text == ".")
                || is_copied && is_argument(&tokens, index)
        };
        let is_safe = !rust::is_formatted(&self.0, name) && starts.iter().all(is_plain_use);
        if is_safe {
            starts.iter().rev().for_each(|&start| self.0.insert_str(start, "self."));
        }
        is_safe
    }

    /// For `=>`. Here `return` and `?` would end the parse, so they get a closure to leave.
    pub(super) fn make_infallible(&mut self, value_type: &str) {
        if rust::tokens(&self.0).any(|token| matches!(token.text, "return" | "?")) {
            self.0 = format!("(|| -> {value_type} {})()", self.as_block());
        } else if matches!(rust::tokens(&self.0).next().map(|it| it.text), Some("|" | "move")) {
            self.0 = format!("({})", self.0);
        }
    }

    /// For `=>?`, whose code gives a `result_type`.
    pub(super) fn make_fallible(&mut self, result_type: &str) {
        let tokens: Vec<_> = rust::tokens(&self.0).collect();
        let returns_value =
            tokens.windows(2).any(|it| it[0].text == "return" && it[1].text != "Err");
        if returns_value {
            self.0 = format!("(|| -> {result_type} {})()?", self.as_block());
        } else if let Some(call) = final_ok(&tokens) {
            let inside = self.0[call[1].span.end..call[call.len() - 1].span.start].trim();
            let inside = inside.strip_suffix(',').unwrap_or(inside).to_owned();
            let whole = call[0].span.start..call[call.len() - 1].span.end;
            self.0.replace_range(whole, &inside);
        } else {
            let body = self.indented(1);
            self.0 =
                format!("{{\n{INDENT}let result: {result_type} = {body};\n{INDENT}result?\n}}");
        }
    }

    /// Runs these statements first.
    pub(super) fn prepend(&mut self, statements: &[String]) {
        if statements.is_empty() {
            return;
        }
        let lines: String = statements
            .iter()
            .flat_map(|it| it.lines())
            .map(|line| format!("\n{INDENT}{line}"))
            .collect();
        let block = self.as_block();
        let inside = &block[1..block.len() - 1];
        self.0 = match inside.starts_with('\n') {
            true => format!("{{{lines}{inside}}}"),
            false if inside.trim().is_empty() => format!("{{{lines}\n}}"),
            false => format!("{{{lines}\n{INDENT}{}\n}}", inside.trim()),
        };
    }

    fn as_block(&self) -> String {
        let tokens: Vec<_> = rust::tokens(&self.0).collect();
        if self.0.starts_with('{')
            && opener(&tokens, tokens.len() - 1) == Some(0)
            && self.0.ends_with('}')
        {
            return self.0.clone();
        }
        format!("{{\n{INDENT}{}\n}}", self.indented(1))
    }
}

/// The index of the innermost bracket that is open before the token at `index`.
fn opener(tokens: &[Lexeme<'_>], index: usize) -> Option<usize> {
    let mut depth = 0;
    tokens[..index].iter().rposition(|token| {
        depth += i32::from(token.closes()) - i32::from(token.opens());
        depth < 0
    })
}

/// Whether the token is a whole argument of a function, and so not in a pattern such as `Some(x)`.
fn is_argument(tokens: &[Lexeme<'_>], index: usize) -> bool {
    let text = |index: usize| tokens.get(index).map_or("", |token| token.text);
    let Some(open) = opener(tokens, index).filter(|&open| text(open) == "(") else { return false };
    let callee = text(open.wrapping_sub(1));
    matches!(text(index - 1), "(" | ",")
        && matches!(text(index + 1), ")" | ",")
        && callee.starts_with(char::is_lowercase)
        && keywords().all(|keyword| keyword != callee)
        && tokens[open..index].iter().all(|token| token.text != "|")
}

/// The tokens of `Ok(…)`, if that is the whole code, or the last expression of its block.
fn final_ok<'t, 'a>(tokens: &'t [Lexeme<'a>]) -> Option<&'t [Lexeme<'a>]> {
    let is_block = opener(tokens, tokens.len().checked_sub(1)?) == Some(0) && tokens[0].text == "{";
    let inside = if is_block { &tokens[1..tokens.len() - 1] } else { tokens };
    let open = opener(inside, inside.len().checked_sub(1)?)?;
    let (before, call) = inside.split_at(open.checked_sub(1)?);
    let is_whole_expression = before.last().is_none_or(|token| token.text == ";");
    // After `Ok(x)` is gone, a statement such as `match … {}.f()` would be read differently.
    let is_plain = !matches!(call.get(2)?.text, "match" | "if" | "{" | "|" | "move" | "unsafe");
    (is_whole_expression && is_plain && [call[0].text, call[1].text] == ["Ok", "("]).then_some(call)
}

struct Line<'a> {
    text: &'a str,
    /// Whether it starts inside a string, where spaces count.
    is_quoted: bool,
}

impl Line<'_> {
    fn is_blank(&self) -> bool {
        self.text.trim().is_empty()
    }
}

fn lines(code: &str) -> Vec<Line<'_>> {
    let mut strings = rust::tokens(code).filter(|token| token.kind == Kind::Quoted).peekable();
    let mut start = 0;
    let each = code.split('\n').map(|text| {
        while strings.next_if(|string| string.span.end <= start).is_some() {}
        let is_quoted = strings.peek().is_some_and(|string| string.span.start < start);
        start += text.len() + 1;
        Line { text, is_quoted }
    });
    each.collect()
}

/// Changes each line after the first, unless it is blank or starts inside a string.
fn change_lines(code: &str, change: impl Fn(&str) -> String) -> String {
    let each = lines(code).into_iter().enumerate().map(|(index, line)| match line {
        _ if index == 0 || line.is_quoted => line.text.to_owned(),
        _ if line.is_blank() => String::new(),
        _ => change(line.text),
    });
    each.collect::<Vec<_>>().join("\n")
}
