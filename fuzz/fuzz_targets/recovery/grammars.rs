//! Small languages that between them use all of the notation. The value of each entry `all` is the
//! spans of its statements.

use grammar::{At, grammar};

pub type Span = std::ops::Range<usize>;

fn nested_comment(rest: &str) -> Option<usize> {
    let mut depth = 0;
    let last = rest.bytes().skip(1).position(|byte| {
        depth += i32::from(byte == b'[') - i32::from(byte == b']');
        depth == 0
    });
    Some(last? + 2)
}

// Modes, soft tokens, patterns, `error` and the annotations for errors.
grammar! {
    #![max_depth(80)]
    #![tree(TextKind)]
    pub struct Text;

    pattern DIGITS = r"[0-9](_?[0-9])*";
    skip r"\s+";
    #[node(COMMENT)] skip r"(?s)/\*.*?\*/";
    skip r"^%[^\r\n]*$";
    #[scan(nested_comment)] skip r"#\[";
    #[missing("?")] token ID = r"\p{Alphabetic}+";
    token NUM: u16 = r"{DIGITS}(\.\.\.{DIGITS}!)?" => |text| text.parse()?;
    #[continued] token NUM = r"{DIGITS}\.(?![.a-z])" => |_| 0;
    #[error("a name cannot start with a digit")] token BAD = r"[0-9]+[a-z]+\b";
    #[soft] token "get" ">>";
    #[push(text)] token OPEN = "\"";
    #[push(main)] token "{";
    #[pop] token "}";
    mode text {
        token CHARS = r#"[^"$]+"#;
        #[push(main)] token "${";
        #[pop] token CLOSE = "\"";
    }

    nonassoc "=";
    left ">>" "+";
    right "^";

    pub all: Vec<Span> { stmt* }
    pub forgiving: Vec<Span> { (stmt | bad)* }

    bad: Span { error ";" @span }

    stmt: Span {
        _:expr? ";" @span,
        "get" name:typed { assert!(!name.is_empty()) } "=" _:expr ";" span:@span => span,
        #[error("write `get`")] "let" _:ID "=" _:expr ";" @span,
        #[cfg(all())] "{" _:stmt* "}" @span,
        #[cfg(any())] "{" @span,
    }

    #[inline]
    #[node(typed)]
    typed: String { name:ID ":" ty => name.to_owned() }

    ty { ID, ID "<" sep1<ty, ","> ">" }

    #[name = "an expression"]
    #[missing(0..0)]
    expr: Span {
        _:ID @span,
        _:NUM @span,
        OPEN _:part* CLOSE @span,
        "(" _:expr ")" @span,
        "[" _:sep_end<expr, ","> "]" @span,
        "[" error "]" @span,
        _:expr "=" _:expr @span,
        _:expr ">>" _:expr @span,
        _:expr "+" _:expr @span,
        _:expr "^" _:expr @span,
    }

    part { CHARS, "${" expr "}" }
}

// Layout.
grammar! {
    #![max_depth(80)]
    #![tree(BlocksKind)]
    pub struct Blocks;

    skip r"\s+";
    #[node(COMMENT)] skip r"#[^\r\n]*";
    #[joins] skip r"\\\r?\n";
    token ID = r"[a-z]+";
    token STRING = r#""[^"]*""#;
    #[soft] token "match";
    layout NEWLINE INDENT DEDENT;
    brackets "(" ")", "[" "]";

    pub all: Vec<Span> { stmt* }

    stmt: Span {
        expr NEWLINE @span,
        "if" expr block _:("else" block)? @span,
        "do" "match" block @span,
    }

    block { ":" NEWLINE INDENT stmt+ DEDENT, ":" expr NEWLINE }
    expr { ID, STRING, expr "(" sep<expr, ","> ")", "[" sep_end<expr, ","> "]" }
}

fn can_start_regex(at: At<'_>) -> bool {
    !at.previous().ends_with(|last: char| last.is_alphanumeric() || last == ')')
}

// Reading ahead, token guards and empty tokens.
grammar! {
    #![max_depth(80)]
    #![tree(ScriptKind)]
    pub struct Script;

    skip r"\s+";
    token ID = r"[a-z]+";
    token REGEX = r"/[^/\n]+/" if can_start_regex;
    token AUTO = () if |at| at.gap().contains('\n') || at.after().starts_with('}');
    #[try] token "async";

    right "=>";
    left "/";
    left "(";

    pub all: Vec<Span> { stmt* }
    pub header: Vec<Span> { spans:("use" _:ID ";" @span)* _:@rest => spans }

    stmt: Span {
        expr end @span,
        "{" _:stmt* "}" @span,
        #[error("write `=>`")] "fn" _:ID end @span,
    }

    end { ";", AUTO, @end }

    expr {
        ID,
        REGEX,
        expr "/" expr,
        expr "(" sep<expr, ","> ")",
        "(" sep<expr, ","> ")",
        #[try] "async"? "(" sep<ID, ","> ")" "=>" expr,
    }
}

#[derive(Default)]
pub struct Scoped {
    types: Vec<String>,
    comments: Vec<Span>,
}

impl Scoped {
    fn is_type(&self, name: &str) -> bool {
        self.types.iter().any(|known| known == name)
    }

    fn add_comment(&mut self, span: Span) {
        assert!(self.comments.last().is_none_or(|last| last.end <= span.start), "it ran twice");
        self.comments.push(span);
    }
}

// Guards on alternatives, and a skip with an action.
grammar! {
    #![max_depth(80)]
    impl Scoped;

    skip r"\s+";
    skip r"//[^\n]*" => |_, span| self.add_comment(span);
    #[missing("?")] token ID = r"[a-z]+";

    pub all: Vec<Span> { stmt* }

    stmt: Span {
        "typedef" name:ID ";" span:@span => { self.types.push(name.to_owned()); span },
        type_name "*" _:ID ";" @span,
        expr ";" @span,
        "{" _:stmt* "}" @span,
    }

    expr { variable, expr "*" variable, "(" type_name ")" variable, "(" expr ")" }
    type_name { name:ID if self.is_type(name) }
    variable { name:ID if !self.is_type(name) }
}

/// A mark, a count, and that many bytes.
fn counted(at: At<'_, [u8]>) -> Option<usize> {
    let count = usize::from(at.text()[1]);
    (count <= at.after().len()).then_some(2 + count)
}

// Bytes, and modes that replace each other.
grammar! {
    #![max_depth(80)]
    #![tree(FramesKind)]
    pub struct Frames;
    type Input = [u8];

    skip b"\0";
    token WORD = r"\w+";
    token GREEK = r"(?u)\p{Greek}+";
    #[scan_at(counted)] token COUNTED = br"(?s)\x01.";
    token ECHO = b"+" if |at| at.previous() == at.text();
    #[switch(high)] token OPEN = b"\x02";
    mode high: main {
        token HIGH = br"[\xF0-\xFE]+";
        #[switch(main)] token CLOSE = b"\xFF";
    }

    pub all: Vec<Span> { (item @span)* }

    item { WORD, GREEK, COUNTED, ECHO, "+", "(" item* ")", OPEN (HIGH | WORD)* CLOSE }
}

// Tokens from another lexer.
grammar! {
    #![max_depth(80)]
    pub struct Chars;
    type Token = char;
    token LETTER: char = letter @ 'a'..='z' => letter;
    token "(" = '(';
    token ")" = ')';
    token "{" = '{';
    token "}" = '}';
    token ";" = ';';

    pub items: Vec<String> { item* }

    item: String {
        letter:LETTER ";" => letter.to_string(),
        "(" all:items ")" => all.concat(),
        #[try] "(" all:(LETTER ";")* ")" ";" => all.into_iter().collect(),
        "{" all:items "}" => all.concat(),
        "{" error "}" => String::new(),
    }
}
