// Imported from notes.y. Its actions are kept as comments.
//
// Any tokens of notes.l, in any order.
//
// The lexer is from notes.l.
//
// Most of what flex reads.

use grammar::grammar;

/// The token is all but the last `COUNT` characters of what its pattern matched.
fn give_back<const COUNT: usize>(at: grammar::At<'_>) -> Option<usize> {
    Some(at.text().chars().rev().skip(COUNT).map(char::len_utf8).sum())
}

grammar! {
    #![allow(unused_token)]

    pub struct Parser;

    pattern DIGIT = r"[0-9]";
    pattern NAME = r"[a-z]+(-[a-z]+)*";

    mode main, loud {
        // Moved up: in Lex, its context made its match the longer.
        token LAST_WORD = r"{NAME}(?=\n)";
        token LABEL = r"^{NAME}(?=:)";
        token IF = r"(?i:if)"; // GIVE(IF)
        // Not a real: the context counts towards the length.
        #[scan_at(give_back::<2>)] token RANGE_START = r"{DIGIT}+\.\.";
        token REAL = r"{DIGIT}+\.{DIGIT}*";
        token NUMBER = r"{DIGIT}+";
        token DOTS = "..";
    }
    mode loud {
        #[switch(main)] token WORD = r"[A-Z]+";
    }
    mode main, loud {
        #[continued] token WORD = r"{NAME}";
        token "->";
        #[switch(loud)] skip "!";
    }
    mode main, comment, string, loud {
        #[push(comment)] skip "/*";
    }
    mode comment {
        #[pop] skip "*/";
        skip r"[^*/]+";
    }
    mode main, loud {
        #[switch(string)] token QUOTE = "\"";
    }
    mode string {
        token TEXT = r#"[^"\\/]+"#;
        #[continued] token TEXT = r"\\.";
        #[continued] #[switch(main)] token QUOTE = r#"""#;
    }
    mode main, loud {
        skip r"[ \t]";
        token "\n";
        token "(" "+";
        token OTHER = r"[\-+(*]";
    }
    mode main, comment, string, loud {
        // Lex prints the text that no rule matches, and goes on.
        skip r"(?s:.)";
    }

    // The lexer never gives these. To make it, move them out and give them patterns.
    mode unreached {
        token NEVER = "<NEVER>";
    }

    pub notes {
        (),
        notes token,
    }

    token {
        LABEL,
        RANGE_START,
        NUMBER,
        REAL,
        DOTS,
        WORD,
        LAST_WORD,
        IF,
        TEXT,
        QUOTE,
        "->",
        "+",
        "(",
        "\n",
        NEVER,
    }
}
