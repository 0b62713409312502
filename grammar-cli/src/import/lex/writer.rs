//! Writes the lexer's part of the module.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::action::ModeChange;
use super::lexer::Lexer;
use super::lines::{Cut, Line, Outcome};
use super::print::{Binding, Printer};
use super::regex::Regex;
use crate::import::comment::{Comments, code_lines, printable};
use crate::import::lexemes::{self, Language};
use crate::import::module::{Module, raw_string};
use crate::import::naming::{Taken, snake_case};
use crate::import::problem::Span;
use crate::import::yacc::{OwnLexer, SymbolId};

impl Lexer<'_> {
    fn live_lines(&self) -> impl Iterator<Item = &Line> + Clone {
        self.lines.iter().filter(|line| !line.modes.is_empty())
    }

    fn is_binary(&self) -> bool {
        !self.live_lines().all(|line| line.pattern.whole().suits_text())
    }

    fn comments(&self) -> Comments<'_> {
        Comments::new(self.file.text, &self.file.comments)
    }

    /// Where the comments that open the file end.
    fn heading_end(&self) -> usize {
        let definitions = self.file.definitions.values().map(|span| span.start);
        let rules = self.file.text.find("\n%%");
        definitions.chain(rules).min().unwrap_or(0)
    }
}

impl OwnLexer for Lexer<'_> {
    fn is_literal(&self, token: SymbolId) -> bool {
        let known = self.vocabulary.tokens.iter().find(|it| it.id == token);
        let mut lines = self.live_lines().filter(|line| line.outcome == Outcome::Token(token));
        match (known, lines.next(), lines.next()) {
            (Some(known), Some(only), None) => {
                only.literal.is_some() && only.literal.as_deref() == known.literal
            }
            (known, ..) => known.is_none(),
        }
    }

    fn write_heading(&self, module: &mut Module) {
        module.line(0, "//");
        module.line(0, &format!("// The lexer is from {}.", printable(&self.file_name)));
        let opening = self.comments().starting_in(0..self.heading_end());
        if !opening.is_empty() {
            module.line(0, "//");
            module.comment(0, &opening);
        }
    }

    fn write_items(&self, module: &mut Module) {
        let mut cuts = self.live_lines().filter_map(|line| line.cut);
        let (at, kept, given_back) = match self.is_binary() {
            true => ("grammar::At<'_, [u8]>", "Some(COUNT)", "Some(at.text().len() - COUNT)"),
            false => (
                "grammar::At<'_>",
                "Some(at.text().chars().take(COUNT).map(char::len_utf8).sum())",
                "Some(at.text().chars().rev().skip(COUNT).map(char::len_utf8).sum())",
            ),
        };
        let mut scan_function = |name: &str, what: &str, body: &str| {
            let parameter = if body.contains("at.") { "at" } else { "_" };
            let head = format!("fn {name}<const COUNT: usize>({parameter}: {at}) -> Option<usize>");
            module.line(0, &format!("/// The token is {what} of what its pattern matched."));
            module.line(0, &format!("{head} {{"));
            module.line(1, body);
            module.line(0, "}\n");
        };
        if cuts.clone().any(|cut| matches!(cut, Cut::Keep(_))) {
            scan_function("keep", "only the first `COUNT` characters", kept);
        }
        if cuts.any(|cut| matches!(cut, Cut::GiveBack(_))) {
            scan_function("give_back", "all but the last `COUNT` characters", given_back);
        }
    }

    fn ignores_case(&self) -> bool {
        self.file.ignores_case
    }

    fn write_tokens(&self, module: &mut Module, names: &[String], unmatched: &[String]) {
        let mut taken = Taken::new(&names.iter().map(String::as_str).collect::<Vec<_>>());
        let mut mode_names = Taken::new(&["main"]);
        let others =
            self.file.conditions[1..].iter().map(|it| mode_names.fresh(snake_case(it.name), "_"));
        let mut comments = self.comments();
        comments.starting_in(0..self.heading_end());
        let mut writer = Writer {
            lexer: self,
            module,
            names,
            modes: ["main".to_owned()].into_iter().chain(others).collect(),
            other: taken.first_free(&["OTHER", "UNEXPECTED"]),
            definitions: HashMap::new(),
            comments,
            declared: HashSet::new(),
            last_action: 0..0,
            is_binary: self.is_binary(),
        };
        if writer.is_binary {
            writer.module.line(1, "type Input = [u8];\n");
        }
        writer.definitions();
        writer.lines();
        writer.unmatched(&mode_names.first_free(&["unreached"]), unmatched);
    }
}

struct Writer<'a> {
    lexer: &'a Lexer<'a>,
    module: &'a mut Module,
    /// Of the grammar's symbols.
    names: &'a [String],
    modes: Vec<String>,
    /// The token for what the grammar has none for.
    other: String,
    definitions: HashMap<String, String>,
    comments: Comments<'a>,
    declared: HashSet<String>,
    last_action: Span,
    is_binary: bool,
}

impl Writer<'_> {
    fn print(&self, regex: &Regex, needed: Binding) -> String {
        Printer { is_binary: self.is_binary, names: &self.definitions }.print(regex, needed)
    }

    /// Those that are used, in written order.
    fn definitions(&mut self) {
        let file = &self.lexer.file;
        let mut used = BTreeMap::new();
        let patterns = self.lexer.live_lines().map(|line| &line.pattern);
        let mut pending: Vec<_> =
            patterns.flat_map(|it| [&it.head].into_iter().chain(&it.context)).collect();
        while let Some(regex) = pending.pop() {
            if let Regex::Named(name, inner) = regex {
                used.insert(file.definitions[&**name].start, (name, inner));
            }
            pending.extend(regex.children());
        }
        let mut taken = Taken::new(&[]);
        let rename =
            |name: &String| (name.clone(), taken.fresh(snake_case(name).to_uppercase(), "_"));
        self.definitions = used.values().map(|it| it.0).map(rename).collect();
        for (start, (name, regex)) in used {
            self.module.comment(1, &self.comments.starting_in(0..start));
            let pattern = raw_string(&self.print(regex, Binding::Choice));
            self.module.line(1, &format!("pattern {} = {pattern};", self.definitions[name]));
        }
        self.module.blank_line();
    }

    fn lines(&mut self) {
        let lines: Vec<_> = self.lexer.live_lines().collect();
        for run in lines.chunk_by(|a, b| a.modes == b.modes) {
            if run[0].modes == [0] {
                self.run(run, 1);
                continue;
            }
            let names: Vec<_> = run[0].modes.iter().map(|&mode| &*self.modes[mode]).collect();
            self.module.line(1, &format!("mode {} {{", names.join(", ")));
            self.run(run, 2);
            self.module.line(1, "}");
        }
        self.module.comment(1, &self.comments.starting_in(0..self.lexer.file.text.len()));
    }

    /// Literals that come from one rule share a line.
    fn run(&mut self, lines: &[&Line], depth: usize) {
        let is_literal = |line: &Line| self.name(line).is_some_and(|name| name.starts_with('"'));
        let groups: Vec<_> =
            lines.chunk_by(|a, b| a.rule == b.rule && is_literal(a) && is_literal(b)).collect();
        for group in groups {
            let rule = group[0].rule.map(|index| &self.lexer.file.rules[index]);
            match rule {
                Some(rule) if group[0].is_moved_up => {
                    self.module.comment(depth, &self.comments.above(rule.span.start));
                    self.module
                        .line(depth, "// Moved up: in Lex, its context made its match the longer.");
                }
                Some(rule) => {
                    self.module.comment(depth, &self.comments.starting_in(0..rule.span.start))
                }
                None => self
                    .module
                    .line(depth, "// Lex prints the text that no rule matches, and goes on."),
            }
            let origin = self.origin(group[0]);
            let declaration = self.declaration(group[0]);
            self.module.line_from(&origin, depth, &declaration);
            for line in &group[1..] {
                self.module.word(&origin, depth + 1, &self.name(line).unwrap_or_default());
            }
            self.module.push(";");
            if let Some(rule) = rule.filter(|rule| rule.action != self.last_action) {
                self.last_action = rule.action.clone();
                let action = &self.lexer.file.text[rule.action.clone()];
                if !is_all_said(action, group[0]) {
                    self.module.trailing_comment(depth + 1, &code_lines(action));
                }
            }
        }
    }

    /// Places are in the grammar's file, where a token has its declaration.
    fn origin(&self, line: &Line) -> Span {
        let mut tokens = self.lexer.vocabulary.tokens.iter();
        tokens.find(|it| line.outcome == Outcome::Token(it.id)).map_or(0..0, |it| it.span.clone())
    }

    fn name(&self, line: &Line) -> Option<String> {
        match line.outcome {
            Outcome::Token(token) => Some(self.names[token].clone()),
            Outcome::Other => Some(self.other.clone()),
            Outcome::Skip => None,
        }
    }

    fn declaration(&mut self, line: &Line) -> String {
        let name = self.name(line);
        let is_first = name.clone().is_none_or(|name| self.declared.insert(name));
        let alias =
            self.lexer.vocabulary.tokens.iter().find(|it| line.outcome == Outcome::Token(it.id));
        let alias = alias
            .and_then(|it| it.literal)
            .filter(|&it| !it.is_empty() && line.literal.as_deref() != Some(it));
        let attributes = [
            if is_first {
                alias.map(|alias| format!("name = {alias:?}"))
            } else {
                Some("continued".to_owned())
            },
            line.change
                .filter(|&it| !matches!(it, ModeChange::Switch(to) if line.modes == [to]))
                .map(|change| match change {
                    ModeChange::Switch(mode) => format!("switch({})", self.modes[mode]),
                    ModeChange::Push(mode) => format!("push({})", self.modes[mode]),
                    ModeChange::Pop => "pop".to_owned(),
                }),
            line.cut.map(|cut| match cut {
                Cut::Keep(count) => format!("scan_at(keep::<{count}>)"),
                Cut::GiveBack(count) => format!("scan_at(give_back::<{count}>)"),
            }),
        ];
        let attributes: String =
            attributes.into_iter().flatten().map(|it| format!("#[{it}] ")).collect();
        match name {
            None => format!("{attributes}skip {}", self.matched(line)),
            Some(name) if name.starts_with('"') => format!("{attributes}token {name}"),
            Some(name) => format!("{attributes}token {name} = {}", self.matched(line)),
        }
    }

    fn matched(&self, line: &Line) -> String {
        if let Some(text) = &line.literal {
            return format!("{text:?}");
        }
        let pattern = &line.pattern;
        let is_bare = !pattern.is_anchored && pattern.context.is_none();
        let mut text =
            self.print(&pattern.head, if is_bare { Binding::Choice } else { Binding::Sequence });
        text.extend(
            pattern.context.iter().map(|it| format!("(?={})", self.print(it, Binding::Choice))),
        );
        let flags = if self.lexer.file.ignores_case { "(?i)" } else { "" };
        raw_string(&format!("{flags}{}{text}", if pattern.is_anchored { "^" } else { "" }))
    }

    /// The tokens that no line gives still need declaring. `more` are some that the grammar made up.
    fn unmatched(&mut self, mode: &str, more: &[String]) {
        let tokens = self.lexer.unmatched().map(|token| &self.names[token.id]);
        let names: Vec<_> = tokens.chain(more).collect();
        if names.is_empty() {
            return;
        }
        self.module.blank_line();
        self.module.line(
            1,
            "// The lexer never gives these. To make it, move them out and give them patterns.",
        );
        self.module.line(1, &format!("mode {mode} {{"));
        for name in names {
            self.module.line(2, &format!("token {name} = \"<{name}>\";"));
        }
        self.module.line(1, "}");
    }
}

/// Whether an action is only what the line already says: a `return` and a change of mode.
fn is_all_said(action: &str, line: &Line) -> bool {
    let words = lexemes::of(action, Language::C).map(|lexeme| lexeme.text);
    let words: Vec<_> =
        words.filter(|word| !matches!(*word, "{" | "}" | "(" | ")" | ";")).collect();
    let rest = match words[..] {
        ["BEGIN" | "yy_push_state", _, ref rest @ ..] | ["yy_pop_state", ref rest @ ..]
            if line.change.is_some() =>
        {
            rest
        }
        ref all => all,
    };
    let is_known = matches!(line.outcome, Outcome::Token(_));
    rest.is_empty()
        || is_known && matches!(rest, ["return", _] | ["return", "yytext", "[", "0", "]"])
}
