// Imported from sums.lalrpop.

// Statements of sums, with most of what LALRPOP reads, on its own lexer.

use lalrpop_util::ParseError;

type Failure<'input> =
    lalrpop_util::ParseError<usize, lalrpop_util::lexer::Token<'input>, &'static str>;
#[allow(dead_code)]
type Fallible<'input, Output> = core::result::Result<Output, Failure<'input>>;

/// What the actions have as `self`.
#[allow(dead_code)]
struct Parser<'input, 'log> {
    scale: i32,
    log: &'log mut Vec<String>,
    input: &'input str,
    empty_rules: Vec<usize>,
}

grammar::grammar! {
    #![max_depth(1_000_000_000)]
    impl<'input, 'log> Parser<'input, 'log>;
    type Error = Failure<'input>;

    skip r"\s+";
    skip r"#[^\n]*"; // A comment.
    #[name = "let"] token LET = r"(?i)let";

    // A keyword beats a name.
    token NAME = r"[a-z]+";
    token NUMBER = r"[1-9][0-9]*";

    pub statements: Vec<String> { separated<statement, ";"> }

    statement: String {
        LET token:NAME "=" value:sum<atom_any> => format!("{} = {}", token, value),
        "show" sign:spanned<(text:"~")?> tuple:arguments => {
            let (sign, sign_span) = sign;
            let (first, mut rest) = tuple;
            let l = self.start(&sign_span);
            let r = if !sign_span.is_empty() {
                self.end(&sign_span)
            } else {
                self.start(&sign_span)
            };
            rest.push(first);
            self.log.push(format!("{sign:?} at {l}..{r}"));
            format!("{rest:?}
  in two lines")
        },
        "bits" value:separated<group, ","> span:@span => {
            let end = self.loose_end(&span);
            format!("{:?} {}", value, end)
        },
        "flags" flags span:@span => {
            let (l, r) = (span.start, self.loose_end(&span));
            format!("flags {l}..{r}")
        },
    }

    #[inline] group: usize { "0" span:@span => span.end }

    arguments: (i32, Vec<i32>) { "(" sum<atom_plain> ("," sum<atom_plain>)* ")" }

    flags {
        ("+" NAME)* span:@span => {
            self.note_if_empty(&span);
        },
    }

    sum<Kind>: i32 {
        Kind,
        a:sum<Kind> "/" b:Kind => (|| -> Fallible<'input, _> {
            if b == 1 {
                return Ok(a);
            }
            a.checked_div(b).ok_or(ParseError::User { error: "division by zero" })
        })()?,
    }

    exact0: i32 { number }

    exact1: i32 {
        a:exact0 "^" b:exact1 => a.pow(b as u32),
        exact0,
    }

    exact: i32 {
        a:exact "-" b:exact1 => a - b,
        exact1,
    }

    atom_any: i32 {
        number:number => {
            let scale = self.scale;
            (|| -> i32 { if number < 10 { return 0; } scale })()
        },
        "[" exact "]",
        "(" sum<atom_any> ")", // Only where no list is open.
        "none" => 0,
    }

    atom_plain: i32 {
        number:number => {
            let scale = self.scale;
            (|| -> i32 { if number < 10 { return 0; } scale })()
        },
        "[" exact "]",
    }

    number: i32 {
        digits:NUMBER => {
            let result: Fallible<'input, i32> = digits.parse().map_err(|_| ParseError::User { error: "too big" });
            result?
        },
    }

    // A list, whose last separator may be left out.
    separated<T, Separator>: Vec<T> {
        mut items:(T _:Separator)* last:T? span:@span => {
            self.note_if_empty(&span);
            items.extend(last);
            items
        },
    }

    // Fails at the first token, and so tells where that is.
    pub(self) nothing { () }
}

// The rest is LALRPOP's interface. It can go once callers use `parse_NAME`.

#[allow(unused_imports)]
pub use lalrpop_util::lexer::Token;

#[derive(Default)]
#[allow(dead_code, missing_docs)]
pub struct StatementsParser;

#[allow(dead_code, missing_docs, clippy::all)]
impl StatementsParser {
    pub fn new() -> Self {
        Self
    }

    pub fn parse<'input, 'log>(
        &self,
        scale: i32,
        log: &'log mut Vec<String>,
        input: &'input str,
    ) -> core::result::Result<Vec<String>, Failure<'input>> {
        let mut parser = Parser { scale, log, input, empty_rules: Vec::new() };
        let result = parser.parse_statements(input);
        result.map_err(|error| lalrpop_support::convert(error, input))
    }
}

#[allow(dead_code)]
impl<'input, 'log> Parser<'input, 'log> {
    /// The start of the first token in the span or after it.
    fn start(&mut self, span: &core::ops::Range<usize>) -> usize {
        if span.is_empty() { self.next(span) } else { span.start }
    }

    fn end(&mut self, span: &core::ops::Range<usize>) -> usize {
        span.end
    }

    /// The start of the token after the span, or the span's end if there is none.
    fn next(&mut self, span: &core::ops::Range<usize>) -> usize {
        let input = self.input;
        span.end + self.parse_nothing(&input[span.end..]).map_or_else(|it| it.span().start, |()| 0)
    }

    /// In LALRPOP, a phrase whose last rule matches nothing ends where the next token starts.
    fn loose_end(&mut self, span: &core::ops::Range<usize>) -> usize {
        if self.empty_rules.binary_search(&span.end).is_ok() { self.next(span) } else { span.end }
    }

    fn note_if_empty(&mut self, span: &core::ops::Range<usize>) {
        if span.is_empty() {
            self.empty_rules.push(span.end);
        }
    }
}

#[allow(dead_code, clippy::type_complexity)]
mod lalrpop_support {
    extern crate alloc;

    use alloc::{string::String, vec::Vec};
    use grammar::{Error, ErrorKind};
    use lalrpop_util::{ParseError, lexer::Token};

    type Failure<'a, E> = ParseError<usize, Token<'a>, E>;

    pub fn convert<'a, E>(error: Error<Failure<'a, E>>, input: &'a str) -> Failure<'a, E> {
        let span = error.span();
        let expected = expected(&error);
        match error.into_kind() {
            ErrorKind::Action(error) => error,
            ErrorKind::InvalidToken { .. } => ParseError::InvalidToken { location: span.start },
            ErrorKind::UnexpectedEnd { .. } => {
                ParseError::UnrecognizedEof { location: input.trim_end().len(), expected }
            }
            _ => {
                let token = (span.start, Token(0, &input[span.clone()]), span.end);
                ParseError::UnrecognizedToken { token, expected }
            }
        }
    }

    fn expected<E>(error: &Error<E>) -> Vec<String> {
        let found = TERMINALS.iter().filter(|(ours, _)| error.expected().any(|it| it == *ours));
        found.map(|(_, theirs)| String::from(*theirs)).collect()
    }

    /// In LALRPOP's order, each terminal's name here and there.
    #[rustfmt::skip]
    const TERMINALS: &[(&str, &str)] = &[
        ("NUMBER", "r#\"[1-9][0-9]*\"#"), ("NAME", "NAME"), ("(", "\"(\""), (")", "\")\""),
        ("+", "\"+\""), (",", "\",\""), ("-", "\"-\""), ("/", "\"/\""), ("0", "\"0\""),
        (";", "\";\""), ("=", "\"=\""), ("[", "\"[\""), ("]", "\"]\""), ("^", "\"^\""),
        ("bits", "\"bits\""), ("flags", "\"flags\""), ("none", "\"none\""), ("show", "\"show\""),
        ("~", "\"~\""), ("let", "\"let\""),
    ];
}
