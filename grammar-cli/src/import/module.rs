//! The text of a Rust module as it is written, with the way back to what each part came from.

use std::collections::HashMap;

use super::problem::Span;

/// Where lines are broken, as by rustfmt.
const WIDTH: usize = 100;
pub(super) const INDENT: &str = "    ";

/// Conflicts, counted as Bison counts them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct ConflictCounts {
    pub(crate) shift_reduce: usize,
    pub(crate) reduce_reduce: usize,
}

/// What a module says beyond the text that is imported.
#[derive(Clone, Copy, Default)]
pub(crate) struct Options<'a> {
    /// For the opening comment.
    pub(crate) file_name: &'a str,
    /// The conflicts to accept, in place of those that `%expect` states.
    pub(crate) conflicts: Option<ConflictCounts>,
    /// The lints to allow.
    pub(crate) allow: &'a [&'a str],
}

/// The way back from a module's names to those of the text that it was imported from.
#[derive(Default)]
pub(crate) struct Spellings {
    /// By its name in the module, each symbol as the original rules write it.
    pub(crate) original: HashMap<String, String>,
    /// Every name that a token goes by, each with the token's original spelling.
    pub(crate) aliases: Vec<(String, String)>,
}

/// A Rust module with one `grammar!` block.
pub(crate) struct Module {
    pub(crate) text: String,
    pub(crate) spellings: Spellings,
    /// Each stretch of `text` runs from its offset to the next one, and comes from its span.
    origins: Vec<(usize, Span)>,
    line_start: usize,
}

impl Module {
    /// `origin` is blamed for whatever comes from no other place.
    pub(super) fn new(origin: Span) -> Self {
        Self {
            text: String::new(),
            spellings: Spellings::default(),
            origins: vec![(0, origin)],
            line_start: 0,
        }
    }

    /// What the byte at this offset of the module was written for.
    pub(crate) fn origin(&self, offset: usize) -> Span {
        let after = self.origins.partition_point(|(start, _)| *start <= offset);
        self.origins[after.saturating_sub(1)].1.clone()
    }

    /// Adds to the current line. The text may hold more lines, with their indentation.
    pub(super) fn push(&mut self, text: &str) {
        if let Some(line_break) = text.rfind('\n') {
            self.line_start = self.text.len() + line_break + 1;
        }
        self.text += text;
    }

    pub(super) fn line(&mut self, depth: usize, text: &str) {
        self.push(&format!("\n{}{text}", INDENT.repeat(depth)));
    }

    pub(super) fn line_from(&mut self, origin: &Span, depth: usize, text: &str) {
        self.origins.push((self.text.len(), origin.clone()));
        self.line(depth, text);
    }

    pub(super) fn lines(&mut self, depth: usize, lines: &[String]) {
        lines.iter().for_each(|line| self.line(if line.is_empty() { 0 } else { depth }, line));
    }

    /// Makes none after another, or after an opening brace.
    pub(super) fn blank_line(&mut self) {
        if !self.text.ends_with(['\n', '{']) {
            self.push("\n");
        }
    }

    pub(super) fn has_room(&self, length: usize) -> bool {
        self.text.len() - self.line_start + length < WIDTH
    }

    /// Adds a word to the line, or starts a line at `depth` if this one is full.
    pub(super) fn word(&mut self, origin: &Span, depth: usize, word: &str) {
        if !self.text.ends_with(' ') {
            let length = word.find('\n').unwrap_or(word.len());
            if self.has_room(length + 1) { self.push(" ") } else { self.line(depth, "") }
        }
        self.origins.push((self.text.len(), origin.clone()));
        self.push(word);
    }

    /// The space after the slashes keeps a line from becoming a doc comment.
    pub(super) fn comment(&mut self, depth: usize, lines: &[String]) {
        for line in lines {
            self.line(depth, format!("// {line}").trim_end());
        }
    }

    /// At the end of the current line if it fits there, and else below it.
    pub(super) fn trailing_comment(&mut self, depth: usize, lines: &[String]) {
        match lines {
            [line] if self.has_room(line.len() + 3) => self.push(&format!(" // {line}")),
            _ => self.comment(depth, lines),
        }
    }

    pub(super) fn allow(&mut self, lints: &[&str]) {
        if !lints.is_empty() {
            self.line(1, &format!("#![allow({})]", lints.join(", ")));
        }
    }
}

/// A raw string literal, with as few `#` as will do.
pub(super) fn raw_string(text: &str) -> String {
    let hashes_after = |rest: &str| rest.len() - rest.trim_start_matches('#').len();
    let count = text.split('"').skip(1).map(|rest| hashes_after(rest) + 1).max().unwrap_or(0);
    let hashes = "#".repeat(count);
    format!("r{hashes}\"{text}\"{hashes}")
}
