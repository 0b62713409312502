//! Classic grammars, in the notation of [`read_grammar`].

use crate::read_grammar;
use grammar_core::Grammar;

/// Each grammar's name and text.
const TEXTBOOK: [(&str, &str); 17] = [
    ("two-c", "S → C C ¦ C → c C / d"),
    ("sums", "E → E + T / T ¦ T → T * F / F ¦ F → ( E ) / id"),
    ("ambiguous-sum", "E → n / E + E / ( E )"),
    ("lvalue", "S → L = R / R ¦ L → * R / id ¦ R → L"),
    ("not-slr", "S → A a / b A c / d c / b d a ¦ A → d"),
    ("not-lalr-1", "S → a A d / b B d / a B e / b A e ¦ A → c ¦ B → c"),
    ("not-lalr-2", "S → A a / b A c / B c / b B a ¦ A → d ¦ B → d"),
    ("nested-list", "S → ( L ) / a ¦ L → L , S / S"),
    ("postfix", "S → S S + / S S * / a"),
    ("dangling-else", "S → i S e S / i S / a"),
    ("sub-sup", "E → E sub E sup E / E sub E / E sup E / { E } / c"),
    (
        "csx-lite",
        "Prog → { Stmts }
         Stmts → Stmt Stmts / ε
         Stmt → id = Expr ; / if ( Expr ) Stmt
         Expr → Expr + id / Expr - id / id",
    ),
    (
        "csx-lite-ll",
        "Prog → { Stmts }
         Stmts → Stmt Stmts / ε
         Stmt → id = Expr ; / if ( Expr ) Stmt
         Expr → id Etail
         Etail → + Expr / - Expr / ε",
    ),
    (
        "members",
        "M → Fs Ms ¦ Fs → F Fs / ε ¦ Ms → Me Ms / ε ¦ F → int id ; ¦ Me → int id ( ) ; body",
    ),
    ("members-fixed", "M → F M / Ms ¦ Ms → Me Ms / ε ¦ F → int id ; ¦ Me → int id ( ) ; body"),
    ("optional-bd", "S → A a ¦ A → B D ¦ B → b / ε ¦ D → d / ε"),
    ("brackets", "S → a / ( S ) / ( S ]"),
];

/// The classic grammar with this name.
pub fn textbook(name: &str) -> Grammar {
    read_grammar(TEXTBOOK.iter().find(|entry| entry.0 == name).expect("a classic grammar").1)
}
