//! Lexers for Lex and flex, and their translation into the tokens of an imported Yacc grammar.
//!
//! ```text
//! text -file, notation-> rules -action, lines-> lines -writer, print-> Rust
//! ```

mod action;
mod automaton;
mod file;
mod lines;
mod notation;
mod print;
mod regex;
mod vocabulary;
mod writer;

use super::problem::Problem;
use super::yacc::{LexerToken, YaccGrammar};
use file::LexFile;
use lines::{Line, Outcome};
use vocabulary::Vocabulary;

pub(crate) struct Lexer<'a> {
    file_name: String,
    file: LexFile<'a>,
    vocabulary: Vocabulary<'a>,
    lines: Vec<Line>,
    /// About the lexer's text.
    pub(crate) warnings: Vec<Problem>,
}

/// Reading stops at the first error.
pub(crate) fn read<'a>(
    file_name: String,
    text: &'a str,
    grammar: &'a YaccGrammar<'a>,
) -> Result<Lexer<'a>, Problem> {
    let file = file::read(text)?;
    let vocabulary = Vocabulary::new(grammar.lexer_tokens());
    let (lines, warnings) = lines::lines(&file, &vocabulary)?;
    Ok(Lexer { file_name, file, vocabulary, lines, warnings })
}

impl Lexer<'_> {
    /// The tokens that the rules need, and that no line gives.
    fn unmatched(&self) -> impl Iterator<Item = &LexerToken<'_>> {
        let gives = |line: &Line, id| line.outcome == Outcome::Token(id) && !line.modes.is_empty();
        let needed = self.vocabulary.tokens.iter().filter(|token| token.is_in_rules);
        needed.filter(move |token| !self.lines.iter().any(|line| gives(line, token.id)))
    }

    /// About the grammar's text: the tokens that no rule of the lexer so much as mentions.
    pub(crate) fn grammar_warnings(&self) -> Vec<Problem> {
        let is_chosen_by_c = |id| self.lines.iter().any(|line| line.other_tokens.contains(&id));
        let missing = self.unmatched().filter(|token| !is_chosen_by_c(token.id));
        missing
            .map(|token| Problem::new(token.span.clone(), "the lexer never gives this token"))
            .collect()
    }
}
