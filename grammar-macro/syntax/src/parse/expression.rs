//! Finds where a Rust expression ends.
//!
//! Expressions are only delimited, never parsed. So rustc reports their mistakes, an editor gets
//! them while they are half typed, and users do not compile the half of `syn` that reads them.
//!
//! Brackets arrive matched, so an expression ends at the first `,`, `;` or `=>`. The exception is a
//! comma among generic arguments or a closure's parameters. To see those, it is enough to know
//! whether an operand or an operator comes next:
//!
//! | Where | `<` | `\|` |
//! |---|---|---|
//! | Before an operand | Opens `<A as B<C, D>>::f` or `f::<A, B>` | Opens `\|a, b\| a` |
//! | After one | Compares | Is "or" |
//! | After a type's name, in a cast | Opens `x as Map<K, V>`, unless it is `<=` | Is "or" |
//!
//! A *gap* is a place where no expression can go on, as between `a + b` and `"-"`. It is a mistake
//! whatever the layout, so lines only decide who reports it: we take a gap at the start of a line
//! for a forgotten separator, and leave any other to rustc.

use super::cursor::Cursor;
use super::fragments::with_whole_fragments;
use crate::rust::{fragment, is_punct, is_word};
use proc_macro2::{Delimiter, TokenTree};

/// What comes next in an expression.
#[derive(Clone, Copy, PartialEq)]
enum Next {
    Operand,
    /// An operand, in which a `|` at the start opens no closure.
    Pattern,
    /// A field or a method, after `.`.
    Member,
    Operator,
}

const BEFORE_OPERAND: [&str; 18] = [
    "async", "become", "box", "break", "const", "else", "if", "in", "loop", "match", "move", "mut",
    "ref", "return", "static", "unsafe", "while", "yield",
];

const BEFORE_TYPE: [&str; 6] = ["const", "dyn", "extern", "impl", "mut", "unsafe"];

impl Cursor {
    /// Takes an expression, which may be unfinished or empty.
    pub(super) fn expression(&mut self) -> Vec<TokenTree> {
        let start = self.mark();
        let mut scanner = Scanner { cursor: self, has_unclosed_angle: false };
        let mut next = Next::Operand;
        while !scanner.at_end() && !scanner.cursor.has_punct(0, ",") {
            if scanner.at_gap(next) && scanner.cursor.at_new_line() {
                break;
            }
            next = scanner.step(next);
        }
        with_whole_fragments(self.taken_since(start).to_vec())
    }
}

struct Scanner<'a> {
    cursor: &'a mut Cursor,
    /// Set once a `<` has had no `>`. Looking for each later one's would take quadratic time.
    has_unclosed_angle: bool,
}

impl Scanner<'_> {
    fn at_end(&self) -> bool {
        let cursor = &self.cursor;
        cursor.peek_whole(0).is_none() || cursor.has_punct(0, ";") || cursor.has_punct(0, "=>")
    }

    fn at_gap(&self, next: Next) -> bool {
        let cursor = &self.cursor;
        match (next, cursor.peek_whole(0)) {
            (Next::Operator, Some(word @ TokenTree::Ident(_))) => {
                !is_word(word, &["as", "else", "in"])
            }
            (Next::Operator, Some(TokenTree::Literal(_))) => true,
            (Next::Operator, _) => cursor.has_punct(0, "#"),
            (Next::Member, Some(TokenTree::Literal(literal))) => {
                literal.to_string().starts_with('"')
            }
            // The label of the next alternative's first symbol.
            (_, Some(TokenTree::Ident(_))) => {
                cursor.has_punct(1, ":") && !cursor.has_punct(1, "::")
            }
            _ => false,
        }
    }

    /// Takes at least one token.
    fn step(&mut self, next: Next) -> Next {
        if self.lifetime() {
            self.eat(":");
            return Next::Operand;
        }
        if next != Next::Operator && self.angles() {
            return Next::Operator;
        }
        if next == Next::Operand && self.eat("|") {
            while !self.at_end() && !self.eat("|") {
                self.cursor.next_whole();
            }
            if self.eat("->") {
                self.return_type();
            }
            return Next::Operand;
        }
        if ["<<", "||", ".."].iter().any(|operator| self.eat(operator)) {
            return Next::Operand;
        }
        match self.cursor.next_whole() {
            Some(TokenTree::Punct(punct)) => match punct.as_char() {
                '?' => Next::Operator,
                '.' => Next::Member,
                '#' => {
                    self.group(Delimiter::Bracket);
                    Next::Operand
                }
                _ => Next::Operand,
            },
            Some(word @ TokenTree::Ident(_)) if next != Next::Member => self.after_word(&word),
            _ => Next::Operator,
        }
    }

    fn after_word(&mut self, word: &TokenTree) -> Next {
        if is_word(word, &["as"]) {
            self.cast_type();
            Next::Operator
        } else if is_word(word, &["for"]) && self.angles() {
            // `for<'a> |x: &'a T| …`, or a pattern that starts with `<T>::`.
            if self.cursor.has_punct(0, "::") { Next::Operator } else { Next::Operand }
        } else if is_word(word, &["for", "let"]) {
            Next::Pattern
        } else if is_word(word, &BEFORE_OPERAND)
            || is_word(word, &["raw"]) && self.word(&["const", "mut"])
        {
            Next::Operand
        } else {
            Next::Operator
        }
    }

    /// A closure's, which ends at the braces of its body.
    fn return_type(&mut self) {
        self.cast_type();
        while self.eat("+") {
            self.cast_type();
        }
    }

    /// A type with no `+` outside its brackets.
    fn cast_type(&mut self) {
        loop {
            if self.word(&["for"]) {
                self.angles();
            } else if self.eat("&") || self.eat("*") || self.lifetime() || self.word(&BEFORE_TYPE) {
                // The `"C"` of `extern "C" fn()`.
                self.take_if(|token| matches!(token, TokenTree::Literal(_)));
            } else if self.eat("!")
                || self.group(Delimiter::Parenthesis)
                || self.group(Delimiter::Bracket)
                || !self.path_before_return_type()
            {
                return;
            }
        }
    }

    /// Takes a type's path, and says whether it ended in the `->` of `fn(A) -> B`.
    fn path_before_return_type(&mut self) -> bool {
        loop {
            if !self.group(Delimiter::None) {
                self.take_if(|token| matches!(token, TokenTree::Ident(_)));
                self.angles();
            }
            if self.group(Delimiter::Parenthesis) {
                return self.eat("->");
            }
            if !self.cursor.has_punct(0, "!=") && self.eat("!") {
                self.take_if(|token| matches!(token, TokenTree::Group(_)));
            }
            if !self.eat("::") {
                return false;
            }
        }
    }

    /// Takes `<…>`, if that is next and is closed.
    fn angles(&mut self) -> bool {
        let is_operator = self.cursor.has_punct(0, "<=") || self.cursor.has_punct(0, "<<=");
        if self.has_unclosed_angle || is_operator || !self.cursor.has_punct(0, "<") {
            return false;
        }
        let start = self.cursor.mark();
        let mut depth = 0_usize;
        while !self.at_end() {
            if self.eat("<") {
                depth += 1;
                self.cursor.enclose_constant(0);
            } else if self.eat(",") {
                self.cursor.enclose_constant(0);
            } else if self.eat(">") {
                depth -= 1;
                if depth == 0 {
                    return true;
                }
            } else if !self.eat("->") {
                self.cursor.next_whole();
            }
        }
        self.cursor.rewind(start);
        self.has_unclosed_angle = true;
        false
    }

    fn lifetime(&mut self) -> bool {
        if self.eat("'") {
            return self.cursor.next_whole().is_some();
        }
        self.take_if(
            |token| matches!(fragment(token).as_deref(), Some([tick, _]) if is_punct(tick, "'")),
        )
    }

    // Unlike the cursor's own methods, these leave fragments whole.

    fn eat(&mut self, operator: &str) -> bool {
        self.cursor.has_punct(0, operator) && self.cursor.eat(operator)
    }

    fn word(&mut self, words: &[&str]) -> bool {
        self.take_if(|token| is_word(token, words))
    }

    fn group(&mut self, delimiter: Delimiter) -> bool {
        self.take_if(|token| matches!(token, TokenTree::Group(it) if it.delimiter() == delimiter))
    }

    fn take_if(&mut self, is_wanted: impl FnOnce(&TokenTree) -> bool) -> bool {
        self.cursor.peek_whole(0).is_some_and(is_wanted) && self.cursor.next_whole().is_some()
    }
}
