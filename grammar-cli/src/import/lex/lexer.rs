//! A Lex file that has been read, beside the tokens of its grammar.

use super::file::{self, LexFile};
use super::lines::{self, Line, Outcome};
use super::vocabulary::Vocabulary;
use crate::import::problem::Problem;
use crate::import::yacc::{LexerToken, YaccGrammar};

pub(crate) struct Lexer<'a> {
    pub(super) file_name: String,
    pub(super) file: LexFile<'a>,
    pub(super) vocabulary: Vocabulary<'a>,
    pub(super) lines: Vec<Line>,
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
    pub(super) fn unmatched(&self) -> impl Iterator<Item = &LexerToken<'_>> {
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
