//! Writes a Yacc grammar as a Rust module, and keeps the way back to the Yacc text.

use super::model::{Alternative, Use, YaccGrammar};
use super::names::{ExtraToken, Names};
use super::own_lexer::OwnLexer;
use super::tree::{Algorithm, Part};
use crate::import::comment::{Comments, code_lines, comment_lines, printable};
use crate::import::module::{ConflictCounts, Module, Options};
use crate::import::problem::Span;

impl YaccGrammar<'_> {
    pub(crate) fn translate(&self, options: &Options<'_>, lexer: Option<&dyn OwnLexer>) -> Module {
        let names = Names::new(self, lexer);
        let mut writer = Writer {
            grammar: self,
            names: &names,
            lexer,
            comments: Comments::new(self.text, &self.comments),
            module: Module::new(self.starts[0].span.clone()),
        };
        writer.heading(options.file_name);
        match lexer {
            Some(lexer) => lexer.write_items(&mut writer.module),
            None => writer.token_enum(),
        }
        writer.module.line(0, "grammar! {");
        writer.options(options);
        writer.module.blank_line();
        match lexer {
            Some(lexer) => writer.own_tokens(lexer),
            None => writer.tokens(),
        }
        writer.precedence();
        writer.rules();
        writer.module.line(0, "}\n");
        writer.module.spellings = names.spellings(self);
        writer.module
    }
}

struct Writer<'a> {
    grammar: &'a YaccGrammar<'a>,
    names: &'a Names,
    lexer: Option<&'a dyn OwnLexer>,
    comments: Comments<'a>,
    module: Module,
}

impl Writer<'_> {
    fn symbol(&mut self, used: &Use, depth: usize) {
        self.module.word(&used.span, depth, &self.names.in_grammar[used.symbol]);
    }

    fn comments_before(&mut self, offset: usize) -> Vec<String> {
        self.comments.starting_in(0..offset)
    }

    fn heading(&mut self, file_name: &str) {
        let file_name = printable(file_name);
        self.module
            .push(&format!("// Imported from {file_name}. Its actions are kept as comments."));
        for span in &self.grammar.heading {
            self.module.line(0, "//");
            self.module.comment(0, &comment_lines(&self.grammar.text[span.clone()]));
        }
        self.lexer.inspect(|lexer| lexer.write_heading(&mut self.module));
        self.module.push("\n\nuse grammar::grammar;\n");
    }

    fn token_enum(&mut self) {
        self.module.line(0, "/// What the lexer gives the parser.");
        self.module.line(0, "#[derive(Clone, Copy, Debug, PartialEq, Eq)]");
        self.module.line(0, "pub enum Token {");
        for (symbol, variant) in self.grammar.symbols.iter().zip(&self.names.variant) {
            let Some(variant) = variant else { continue };
            self.module.line(1, &format!("{variant},"));
            let number = symbol.number.map(|number| format!("number {number}"));
            let notes: Vec<_> = symbol.tag.map(printable).into_iter().chain(number).collect();
            if !notes.is_empty() {
                self.module.push(&format!(" // {}", notes.join(", ")));
            }
        }
        if let Some(ExtraToken { variant, .. }) = &self.names.no_precedence {
            self.module.line(1, &format!("{variant},"));
        }
        self.module.line(0, "}\n");
    }

    fn options(&mut self, options: &Options<'_>) {
        let start = &self.grammar.starts[0].span;
        let settings = &self.grammar.settings;
        match &settings.algorithm {
            Some((Algorithm::Ielr, span)) => self.module.line_from(span, 1, "#![algorithm(ielr)]"),
            Some((Algorithm::Canonical, span)) => {
                self.module.line_from(span, 1, "#![algorithm(lr1)]")
            }
            Some((Algorithm::Lalr, _)) | None => {}
        }
        let (expected, span) = settings.expected.clone().unwrap_or((<_>::default(), start.clone()));
        let counts = options.conflicts.unwrap_or(expected);
        if counts != ConflictCounts::default() {
            let ConflictCounts { shift_reduce, reduce_reduce } = counts;
            let counts = format!("shift_reduce = {shift_reduce}, reduce_reduce = {reduce_reduce}");
            self.module.line_from(&span, 1, &format!("#![conflicts({counts})]"));
        }
        if self.lexer.is_some_and(OwnLexer::ignores_case) {
            self.module.line(1, "#![ignore_case]");
        }
        self.module.allow(options.allow);
        self.module.blank_line();
        self.module.line_from(start, 1, "pub struct Parser;");
    }

    /// The comments on the grammar's own declarations of them come first.
    fn own_tokens(&mut self, lexer: &dyn OwnLexer) {
        let rules_start = self.grammar.alternatives[0].rule.span.start;
        let tokens = self.grammar.symbols.iter().zip(&self.names.in_grammar).skip(1);
        for (symbol, name) in tokens.filter(|(it, _)| !it.is_rule() && it.span.start < rules_start)
        {
            let mut lines = self.comments.above(symbol.span.start);
            lines.extend(self.comments.beside(symbol.span.end));
            self.module.comment(
                1,
                &lines.iter().map(|line| format!("{name}: {line}")).collect::<Vec<_>>(),
            );
        }
        let unmatched: Vec<_> = self.names.no_precedence.iter().map(|it| it.name.clone()).collect();
        lexer.write_tokens(&mut self.module, &self.names.in_grammar, &unmatched);
    }

    fn tokens(&mut self) {
        self.module.line(1, "type Token = Token;");
        for (id, symbol) in self.grammar.symbols.iter().enumerate() {
            let Some(variant) = &self.names.variant[id] else { continue };
            let name = &self.names.in_grammar[id];
            let attribute = match &symbol.literal {
                Some(alias) if !name.starts_with('"') && !alias.is_empty() => {
                    format!("#[name = {alias:?}] ")
                }
                _ => String::new(),
            };
            // A token that is first met in a rule leaves the comments there to the rule.
            let is_declared = symbol.span.start < self.grammar.alternatives[0].rule.span.start;
            if is_declared {
                self.module.comment(1, &self.comments.above(symbol.span.start));
            }
            let line = format!("{attribute}token {name} = Token::{variant};");
            self.module.line_from(&symbol.span, 1, &line);
            if is_declared {
                self.module.trailing_comment(2, &self.comments.beside(symbol.span.end));
            }
        }
        if let Some(ExtraToken { name, variant }) = &self.names.no_precedence {
            self.module
                .line(1, &format!("#[allow(unused_token)] token {name} = Token::{variant};"));
        }
    }

    fn precedence(&mut self) {
        if !self.grammar.precedence.is_empty() {
            self.module.blank_line();
        }
        for line in &self.grammar.precedence {
            let above = match line.note {
                Some(note) => vec![note.to_owned()],
                None => self.comments.above(line.span.start),
            };
            self.module.comment(1, &above);
            self.module.line_from(&line.span, 1, line.keyword);
            for token in &line.tokens {
                self.symbol(token, 2);
            }
            self.module.push(";");
            if let Some(last) = line.tokens.last() {
                self.module.trailing_comment(2, &self.comments.beside(last.span.end));
            }
        }
    }

    /// Keeps the written order, which ranks reductions: a rule that Yacc splits stays split.
    fn rules(&mut self) {
        let grammar = self.grammar;
        let mut is_entry = vec![false; grammar.symbols.len()];
        grammar.starts.iter().for_each(|start| is_entry[start.symbol] = true);
        let mut is_begun = vec![false; grammar.symbols.len()];
        let mut end = 0;
        for piece in grammar.alternatives.chunk_by(|a, b| a.rule.symbol == b.rule.symbol) {
            let indices = end..end + piece.len();
            end = indices.end;
            let rule = &piece[0].rule;
            self.module.blank_line();
            let comments = self.comments_before(rule.span.start);
            self.module.comment(1, &comments);
            if !grammar.useful[indices.clone()].contains(&true) {
                piece.iter().for_each(|alternative| self.useless(1, alternative));
                continue;
            }
            let prefix = match std::mem::replace(&mut is_begun[rule.symbol], true) {
                true => "#[continued] ",
                false if is_entry[rule.symbol] => "pub ",
                false => "",
            };
            let name = &self.names.in_grammar[rule.symbol];
            self.module.line_from(&rule.span, 1, &format!("{prefix}{name} {{"));
            if let Some(tag) = grammar.symbols[rule.symbol].tag {
                self.module.push(&format!(" // {}", printable(tag)));
            }
            for (index, alternative) in indices.zip(piece) {
                if grammar.useful[index] {
                    self.alternative(index);
                } else {
                    self.useless(2, alternative);
                }
            }
            self.module.line_from(&rule.span, 1, "}");
        }
        let last = self.comments_before(grammar.text.len());
        self.module.comment(1, &last);
    }

    fn useless(&mut self, depth: usize, alternative: &Alternative<'_>) {
        let name = |used: &Use| self.names.in_grammar[used.symbol].as_str();
        let symbols: Vec<_> = alternative.symbols().map(name).collect();
        let rule = name(&alternative.rule);
        let mut lines = vec![format!("Part of no sentence: {rule} {{ {} }}", symbols.join(" "))];
        lines.extend(alternative.action.iter().flat_map(|span| self.code(span)));
        self.module.comment(depth, &lines);
    }

    fn code(&self, action: &Span) -> Vec<String> {
        code_lines(&self.grammar.text[action.clone()])
    }

    fn alternative(&mut self, index: usize) {
        let alternative = &self.grammar.alternatives[index];
        let comments = self.comments_before(alternative.span.start);
        self.module.comment(2, &comments);
        self.module.line_from(&alternative.span, 2, "");
        if let Some(tokens) = self.grammar.shifts.get(&index) {
            let names: Vec<_> = tokens.iter().map(|&it| &*self.names.in_grammar[it]).collect();
            self.module.word(&alternative.span, 3, &format!("#[shift({})]", names.join(", ")));
        }
        if let Some(token) = &alternative.precedence {
            self.module.word(
                &token.span,
                3,
                &format!("#[prec({})]", self.names.in_grammar[token.symbol]),
            );
        } else if let Some(ExtraToken { name: none, .. }) = &self.names.no_precedence
            && alternative.symbols().any(|part| self.grammar.symbols[part.symbol].has_precedence)
        {
            self.module.word(&alternative.span, 3, &format!("#[prec({none})]"));
        }
        if alternative.parts.is_empty() {
            self.module.word(&alternative.span, 3, "()");
        }
        for part in &alternative.parts {
            match part {
                Part::Symbol(used, label) => {
                    self.symbol(used, 3);
                    // A label would be an error on a symbol with no value.
                    if let Some(label) = label {
                        self.module.push(&format!(" /* {label} */"));
                    }
                }
                Part::MidRuleAction(span) => {
                    self.module.word(span, 3, "{");
                    let lines = self.code(span);
                    self.module.comment(3, &lines);
                    if lines.is_empty() { self.module.push("}") } else { self.module.line(2, "}") }
                }
            }
        }
        self.module.push(",");

        // Comments up to the end of the alternative's last line are about it.
        let end = alternative.action.as_ref().map_or(0, |span| span.end).max(alternative.span.end);
        let next = self.grammar.alternatives.get(index + 1);
        let limit = next.map_or(self.grammar.text.len(), |next| next.span.start).max(end);
        let line_end = self.grammar.text[end..limit].find(['\n', ':', '|']);
        let mut lines = self.comments_before(line_end.map_or(limit, |length| end + length));
        lines.extend(alternative.action.iter().flat_map(|span| self.code(span)));
        self.module.trailing_comment(3, &lines);
    }
}
