//! Writes a Yacc grammar as a Rust module, and keeps the way back to the Yacc text.

use super::Span;
use super::comment::{code_lines, comment_lines, printable};
use super::model::{Algorithm, Alternative, ConflictCounts, Use, YaccGrammar};
use super::names::{Names, Spellings};
use super::tree::Part;

/// Where lines are broken, as by rustfmt.
const WIDTH: usize = 100;
const INDENT: &str = "    ";

/// What the module says beyond the Yacc text.
#[derive(Default)]
pub(crate) struct Options<'a> {
    /// For the opening comment.
    pub(crate) file_name: &'a str,
    /// The conflicts to accept, in place of those that `%expect` states.
    pub(crate) conflicts: Option<ConflictCounts>,
    /// The lints to allow.
    pub(crate) allow: &'a [&'a str],
}

/// A Rust module with a token enum and one `grammar!` block.
pub(crate) struct Translation {
    pub(crate) text: String,
    /// Each stretch of `text` runs from its offset to the next one, and comes from its span.
    origins: Vec<(usize, Span)>,
    pub(crate) spellings: Spellings,
}

impl Translation {
    /// The Yacc text that the byte at this offset of the module was written for.
    pub(crate) fn origin(&self, offset: usize) -> Span {
        let after = self.origins.partition_point(|(start, _)| *start <= offset);
        self.origins[after.saturating_sub(1)].1.clone()
    }
}

impl YaccGrammar<'_> {
    pub(crate) fn translate(&self, options: &Options<'_>) -> Translation {
        let names = Names::new(self);
        let mut writer = Writer {
            grammar: self,
            names: &names,
            comments: &self.comments,
            text: String::new(),
            line_start: 0,
            origins: vec![(0, self.starts[0].span.clone())],
        };
        writer.heading(options.file_name);
        writer.token_enum();
        writer.text += "\ngrammar! {";
        writer.options(options);
        writer.tokens();
        writer.precedence();
        writer.rules();
        writer.text += "\n}\n";

        Translation { text: writer.text, origins: writer.origins, spellings: names.spellings(self) }
    }
}

struct Writer<'a> {
    grammar: &'a YaccGrammar<'a>,
    names: &'a Names,
    /// Those not yet written.
    comments: &'a [Span],
    text: String,
    line_start: usize,
    origins: Vec<(usize, Span)>,
}

impl Writer<'_> {
    fn line(&mut self, depth: usize, text: &str) {
        self.text.push('\n');
        self.line_start = self.text.len();
        self.text.extend(std::iter::repeat_n(INDENT, depth));
        self.text += text;
    }

    fn blank_line(&mut self) {
        self.text.push('\n');
    }

    fn line_from(&mut self, origin: &Span, depth: usize, text: &str) {
        self.origins.push((self.text.len(), origin.clone()));
        self.line(depth, text);
    }

    fn has_room(&self, length: usize) -> bool {
        self.text.len() - self.line_start + length < WIDTH
    }

    /// Adds a word to the line, or starts a line at `depth` if this one is full.
    fn word(&mut self, origin: &Span, depth: usize, word: &str) {
        if !self.text.ends_with(' ') {
            if self.has_room(word.len() + 1) { self.text.push(' ') } else { self.line(depth, "") }
        }
        self.origins.push((self.text.len(), origin.clone()));
        self.text += word;
    }

    fn symbol(&mut self, used: &Use, depth: usize) {
        self.word(&used.span, depth, &self.names.in_grammar[used.symbol]);
    }

    /// The space after the slashes keeps a line from becoming a doc comment.
    fn comment(&mut self, depth: usize, lines: &[String]) {
        for line in lines {
            self.line(depth, format!("// {line}").trim_end());
        }
    }

    /// At the end of the current line if it fits there, and else below it.
    fn trailing_comment(&mut self, depth: usize, lines: &[String]) {
        match lines {
            [line] if self.has_room(line.len() + 3) => self.text += &format!(" // {line}"),
            _ => self.comment(depth, lines),
        }
    }

    /// Takes the Yacc comments that start before `offset`.
    fn comments_before(&mut self, offset: usize) -> Vec<String> {
        let count = self.comments.partition_point(|comment| comment.start < offset);
        let (taken, rest) = self.comments.split_at(count);
        self.comments = rest;
        taken.iter().flat_map(|span| comment_lines(&self.grammar.text[span.clone()])).collect()
    }

    fn heading(&mut self, file_name: &str) {
        let file_name = printable(file_name);
        self.text += &format!("// Imported from {file_name}. Its actions are kept as comments.");
        for span in &self.grammar.heading {
            self.line(0, "//");
            self.comment(0, &comment_lines(&self.grammar.text[span.clone()]));
        }
        self.text += "\n\nuse grammar::grammar;\n";
    }

    fn token_enum(&mut self) {
        self.line(0, "/// What the lexer gives the parser.");
        self.line(0, "#[derive(Clone, Copy, Debug, PartialEq, Eq)]");
        self.line(0, "pub enum Token {");
        for (symbol, variant) in self.grammar.symbols.iter().zip(&self.names.variant) {
            let Some(variant) = variant else { continue };
            self.line(1, &format!("{variant},"));
            let number = symbol.number.map(|number| format!("number {number}"));
            let notes: Vec<_> = symbol.tag.map(printable).into_iter().chain(number).collect();
            if !notes.is_empty() {
                self.text += &format!(" // {}", notes.join(", "));
            }
        }
        if let Some((_, variant)) = &self.names.no_precedence {
            self.line(1, &format!("{variant},"));
        }
        self.line(0, "}\n");
    }

    fn options(&mut self, options: &Options<'_>) {
        let start = &self.grammar.starts[0].span;
        let settings = &self.grammar.settings;
        let before = self.text.len();
        match &settings.algorithm {
            Some((Algorithm::Ielr, span)) => self.line_from(span, 1, "#![algorithm(ielr)]"),
            Some((Algorithm::Canonical, span)) => self.line_from(span, 1, "#![algorithm(lr1)]"),
            Some((Algorithm::Lalr, _)) | None => {}
        }
        let (expected, span) = settings.expected.clone().unwrap_or((<_>::default(), start.clone()));
        let counts = options.conflicts.unwrap_or(expected);
        if counts != ConflictCounts::default() {
            let ConflictCounts { shift_reduce, reduce_reduce } = counts;
            let counts = format!("shift_reduce = {shift_reduce}, reduce_reduce = {reduce_reduce}");
            self.line_from(&span, 1, &format!("#![conflicts({counts})]"));
        }
        if !options.allow.is_empty() {
            self.line(1, &format!("#![allow({})]", options.allow.join(", ")));
        }
        if self.text.len() > before {
            self.blank_line();
        }
        self.line_from(start, 1, "pub struct Parser;");
    }

    fn tokens(&mut self) {
        self.blank_line();
        self.line(1, "type Token = Token;");
        for (id, symbol) in self.grammar.symbols.iter().enumerate() {
            let Some(variant) = &self.names.variant[id] else { continue };
            let name = &self.names.in_grammar[id];
            let attribute = match &symbol.literal {
                Some(alias) if !name.starts_with('"') && !alias.is_empty() => {
                    format!("#[name = {alias:?}] ")
                }
                _ => String::new(),
            };
            self.line_from(
                &symbol.span,
                1,
                &format!("{attribute}token {name} = Token::{variant};"),
            );
        }
        if let Some((name, variant)) = &self.names.no_precedence {
            self.line(1, &format!("#[allow(unused_token)] token {name} = Token::{variant};"));
        }
    }

    fn precedence(&mut self) {
        if !self.grammar.precedence.is_empty() {
            self.blank_line();
        }
        for line in &self.grammar.precedence {
            self.line_from(&line.span, 1, line.keyword);
            for token in &line.tokens {
                self.symbol(token, 2);
            }
            self.text.push(';');
        }
    }

    /// Keeps the written order, which ranks reductions: a rule that Yacc splits stays split.
    fn rules(&mut self) {
        let grammar = self.grammar;
        let mut is_entry = vec![false; grammar.symbols.len()];
        grammar.starts.iter().for_each(|start| is_entry[start.symbol] = true);
        let mut is_begun = vec![false; grammar.symbols.len()];
        let mut useful = &grammar.useful[..];
        for piece in grammar.alternatives.chunk_by(|a, b| a.rule.symbol == b.rule.symbol) {
            let is_useful;
            (is_useful, useful) = useful.split_at(piece.len());
            let rule = &piece[0].rule;
            self.blank_line();
            let comments = self.comments_before(rule.span.start);
            self.comment(1, &comments);
            if !is_useful.contains(&true) {
                piece.iter().for_each(|alternative| self.useless(1, alternative));
                continue;
            }
            let prefix = match std::mem::replace(&mut is_begun[rule.symbol], true) {
                true => "#[continued] ",
                false if is_entry[rule.symbol] => "pub ",
                false => "",
            };
            let name = &self.names.in_grammar[rule.symbol];
            self.line_from(&rule.span, 1, &format!("{prefix}{name} {{"));
            if let Some(tag) = grammar.symbols[rule.symbol].tag {
                self.text += &format!(" // {}", printable(tag));
            }
            for (index, alternative) in piece.iter().enumerate() {
                if is_useful[index] {
                    self.alternative(alternative, piece.get(index + 1));
                } else {
                    self.useless(2, alternative);
                }
            }
            self.line_from(&rule.span, 1, "}");
        }
    }

    fn useless(&mut self, depth: usize, alternative: &Alternative<'_>) {
        let name = |used: &Use| self.names.in_grammar[used.symbol].as_str();
        let symbols: Vec<_> = alternative.symbols().map(name).collect();
        let rule = name(&alternative.rule);
        let mut lines = vec![format!("Part of no sentence: {rule} {{ {} }}", symbols.join(" "))];
        lines.extend(alternative.action.iter().flat_map(|span| self.code(span)));
        self.comment(depth, &lines);
    }

    fn code(&self, action: &Span) -> Vec<String> {
        code_lines(&self.grammar.text[action.clone()])
    }

    fn alternative(&mut self, alternative: &Alternative<'_>, next: Option<&Alternative<'_>>) {
        let comments = self.comments_before(alternative.span.start);
        self.comment(2, &comments);
        self.line_from(&alternative.span, 2, "");
        if let Some(token) = &alternative.precedence {
            self.word(&token.span, 3, &format!("#[prec({})]", self.names.in_grammar[token.symbol]));
        } else if let Some((none, _)) = &self.names.no_precedence
            && alternative.symbols().any(|part| self.grammar.symbols[part.symbol].has_precedence)
        {
            self.word(&alternative.span, 3, &format!("#[prec({none})]"));
        }
        if alternative.parts.is_empty() {
            self.word(&alternative.span, 3, "()");
        }
        for part in &alternative.parts {
            match part {
                Part::Symbol(used, label) => {
                    self.symbol(used, 3);
                    // A label would be an error on a symbol with no value.
                    if let Some(label) = label {
                        self.text += &format!(" /* {label} */");
                    }
                }
                Part::MidRuleAction(span) => {
                    self.word(span, 3, "{");
                    let lines = self.code(span);
                    self.comment(3, &lines);
                    if lines.is_empty() { self.text.push('}') } else { self.line(2, "}") }
                }
            }
        }
        self.text.push(',');

        // Comments up to the end of the alternative's last line are about it.
        let end = alternative.action.as_ref().map_or(0, |span| span.end).max(alternative.span.end);
        let limit = next.map_or(self.grammar.text.len(), |next| next.span.start).max(end);
        let line_end = self.grammar.text[end..limit].find(['\n', ':', '|']);
        let mut lines = self.comments_before(line_end.map_or(limit, |length| end + length));
        lines.extend(alternative.action.iter().flat_map(|span| self.code(span)));
        self.trailing_comment(3, &lines);
    }
}
