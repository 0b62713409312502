//! `layout` and `brackets`.

use super::{Meaning, Reported, Resolved, Resolver};
use crate::checked::{Brackets, Indentation, Layout, Token, TokenKind};
use crate::rust::unraw;
use crate::tree::{BracketsLine, LayoutLine, Name, TokenDeclaration};
use crate::{Diagnostic, Location};
use grammar_core::TokenId;
use proc_macro2::Ident;

impl Resolver<'_> {
    pub(super) fn declare_layout(
        &mut self,
        lines: &[LayoutLine],
        declarations: &[TokenDeclaration],
    ) {
        let Some((line, others)) = lines.split_first() else {
            let joins = declarations.iter().find_map(|skip| skip.attributes.joins);
            if let Some(joins) = joins.filter(|_| self.checked.complete) {
                let error = Diagnostic::error(joins, "`#[joins]` has no effect without `layout`");
                self.diagnostics.push(error.help("add `layout NEWLINE;`, or remove the attribute"));
            }
            return;
        };
        _ = self.require_own_lexer(line.location, "`layout`", "have your lexer make these tokens");
        for other in others {
            let message =
                format!("`layout` is declared twice: first on line {}", line.location.line());
            _ = self.fail::<()>(Diagnostic::error(other.location, message).help("remove one"));
            self.excused.extend(other.names.iter().map(unraw));
        }
        let tokens: Vec<_> = line.names.iter().map(|name| self.layout_token(name, line)).collect();
        let (newline, indentation) = match tokens[..] {
            [Ok(newline)] => (newline, None),
            [Ok(newline), Ok(indent), Ok(dedent)] => {
                (newline, Some(Indentation { indent, dedent }))
            }
            _ => return,
        };
        self.checked.layout = Some(Layout { newline, indentation, location: line.location });
    }

    fn layout_token(&mut self, word: &Ident, line: &LayoutLine) -> Resolved<TokenId> {
        let name = unraw(word);
        if let Some(&earlier) = self.names.get(&name) {
            let message = format!(
                "`{name}` is defined twice: also on line {}",
                self.location_of(earlier).line()
            );
            let help = "`layout` declares its tokens itself, and makes them from what is skipped";
            return self.fail(Diagnostic::error(word.span(), message).help(help));
        }
        self.claim(word, Meaning::Token(self.checked.tokens.next_id()))?;
        let allow = line.attributes.allow.clone().within(&self.checked.interface.options.allow);
        let token =
            Token { kind: TokenKind::Layout, allow, ..self.plain_token(name, word.span().into()) };
        Ok(self.checked.tokens.push(token))
    }

    /// Literals that only rules declare must be known by now.
    pub(super) fn declare_brackets(&mut self, lines: &[BracketsLine]) {
        let Some(first) = lines.first() else { return };
        if self.require_own_lexer(first.location, "`brackets`", "remove it").is_ok() {
            for pair in lines.iter().flat_map(|line| &line.pairs) {
                _ = self.add_brackets(pair);
            }
        }
    }

    fn add_brackets(&mut self, [opening, closing]: &[Name; 2]) -> Resolved<()> {
        let location = Location::from(opening.span()).to(closing.span());
        let open = self.bracket(opening)?;
        let close = self.bracket(closing)?;
        let pairs = &self.checked.brackets;
        let (name, mistake) = if open == close || pairs.iter().any(|pair| pair.open == close) {
            (closing, "both open and close brackets")
        } else if pairs.iter().any(|pair| pair.close == open) {
            (opening, "both open and close brackets")
        } else if pairs.iter().any(|pair| pair.open == open) {
            (opening, "open two pairs of brackets")
        } else {
            self.checked.brackets.push(Brackets { open, close, location });
            return Ok(());
        };
        let error =
            Diagnostic::error(name.span(), format!("`{}` cannot {mistake}", name.notation()));
        self.diagnostics.push(
            error.help("the lexer pairs brackets by their tokens alone: leave this pair out"),
        );
        Err(Reported)
    }

    fn bracket(&mut self, name: &Name) -> Resolved<TokenId> {
        let notation = name.notation();
        let error =
            |message: &str| Diagnostic::error(name.span(), format!("`{notation}` {message}"));
        let error = match self.token_named(name)? {
            Some(token)
                if token != TokenId::ERROR
                    && matches!(self.checked.tokens[token].kind, TokenKind::Ordinary) =>
            {
                return Ok(token);
            }
            Some(_) => error("has no text, so it cannot be a bracket").help("leave this pair out"),
            // An alternative that was left out may have declared it.
            None if !self.checked.complete => return Err(Reported),
            None => error("is not a token, so it cannot be a bracket")
                .help("use it in a rule or declare it with `token`, or else leave this pair out"),
        };
        self.diagnostics.push(error);
        Err(Reported)
    }
}
