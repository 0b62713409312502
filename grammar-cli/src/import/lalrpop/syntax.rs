//! LALRPOP's notation, read by a `grammar!` parser.

use super::rust::{self, code_length, lexeme_length, on_one_line};
use super::tree::{
    Action, Alternative, Attribute, Binding, Commented, Condition, Conversion, Header, Kind,
    Marker, MatchEntry, Matched, Parameter, Part, Rule, Symbol, Terminal, Tree,
};
use crate::import::problem::{Problem, Span};

/// With `max_depth`, this bounds the depth of a symbol, and so the recursion of every later pass.
const MAX_SUFFIXES: usize = 3;

pub(super) fn parse(text: &str) -> Result<Tree<'_>, Problem> {
    let mut reader = Reader { text, tree: Tree::default(), tier: 0 };
    match reader.parse_file(text) {
        Ok(()) => Ok(reader.tree),
        Err(error) => Err(Problem::new(error.span(), message(&error, text))),
    }
}

/// A token whose scan function finds no end is an invalid one, which would say little.
fn message(error: &grammar::Error<String>, text: &str) -> String {
    let is_invalid = matches!(error.kind(), grammar::ErrorKind::InvalidToken { .. });
    match text.get(error.span()).filter(|_| is_invalid) {
        Some("=>" | "=>?") => {
            "this action never ends: a bracket or a string in it is open, or nothing follows it"
                .into()
        }
        Some(opener @ ("use" | "#![" | "/*")) => format!("this `{opener}` never ends"),
        _ => error.to_string(),
    }
}

struct Reader<'a> {
    text: &'a str,
    tree: Tree<'a>,
    /// Of the `match` block that is being read.
    tier: usize,
}

grammar::grammar! {
    #![max_depth(200)]
    #![algorithm(ielr)]
    impl<'input> Reader<'input>;
    type Error = String;

    skip r"\s+";
    skip r"//[^\n]*";
    #[scan(lexeme_length)] skip "/*";

    #[name = "a name"] token NAME = r"(r#)?[\p{XID_Start}_]\p{XID_Continue}*";
    // `List<X>` uses a macro, and `List <X>` is two symbols.
    #[name = "a name and `<`"]
    token MACRO: &'input str = r"[\p{XID_Start}_]\p{XID_Continue}*<" => |text| &text[..text.len() - 1];
    #[name = "a name in backticks"]
    token ESCAPED: &'input str = r"`[^`]*`" => |text| text.trim_matches('`');
    #[name = "a lifetime"] token LIFETIME = r"'[\p{XID_Start}_]\p{XID_Continue}*";
    #[name = "a string"] token STRING: String = r#""(?s:\\.|[^"\\])*""# => |text| unescaped(text)?;
    #[name = "a regular expression"] #[scan(lexeme_length)]
    token REGEX: String = r##"r#*""## => |text| inside_raw_string(text).to_owned();
    #[name = "`=>`"] #[scan(code_length)] token CODE = r"=>\??";
    #[name = "`use`"] #[scan(code_length)] token USE: () = "use";
    #[name = "`#![`"] #[scan(inner_attribute_length)] token INNER_ATTRIBUTE: () = "#![";

    pub(self) file { preamble* header item* }

    preamble { inner_attribute, import }
    inner_attribute { INNER_ATTRIBUTE span:@span => self.keep(span) }
    import { USE ";" span:@span => self.keep(span) }

    header {
        attributes:attribute*
        generics:generics
        parameters:("(" sep_end<parameter, ","> ")")?
        bounds:("where" bounds)?
        ";" span:@span => {
            let parameters = parameters.unwrap_or_default();
            self.tree.header = Commented::new(Header { attributes, generics, parameters, bounds }, span);
        },
    }
    parameter: Parameter<'input> { name:NAME ":" value_type:type => Parameter { name, value_type } }
    generics: Vec<&'input str> {
        "grammar" => Vec::new(),
        ("grammar<" | "grammar" "<") sep_end<(NAME | LIFETIME), ","> ">",
    }
    bounds: String { (type_part | "," | ":" | "+")+ span:@span => on_one_line(&self.text[span]) }

    type: String { type_part+ span:@span => on_one_line(&self.text[span]) }
    type_part {
        NAME, LIFETIME, "::", "&", "mut", "->",
        (_:MACRO | "<") inside_type* ">",
        "(" inside_type* ")",
        "[" inside_type* "]",
    }
    inside_type { type_part, ",", "=", "+" }

    attribute: Attribute<'input> {
        "#" "[" setting "]" @span => |(name, value), span| Attribute { name, value, span },
    }
    setting: (&'input str, Option<String>) {
        NAME ("=" STRING)?,
        name:NAME "(" inner:sep_end<setting, ","> ")" => (name, inner.into_iter().find_map(|it| it.1)),
    }

    item {
        import,
        "extern" "{" (associated_type | token_enum)* "}",
        "match" tier ("else" tier)*,
        rule,
    }

    associated_type {
        "type" name:NAME "=" value:type ";" => match name {
            "Location" => self.tree.location_type = Some(value),
            "Error" => self.tree.error_type = Some(value),
            _ => return Err("the only types here are `Location` and `Error`".to_owned()),
        },
    }
    token_enum {
        "enum" name:type "{" sep_end<conversion, ","> "}" => self.tree.token_type = Some(name),
    }
    conversion {
        attributes:attribute* terminal:terminal code:CODE span:@span => {
            let conversion = Conversion { attributes, terminal, pattern: on_one_line(after_arrow(code)) };
            self.tree.conversions.push(Commented::new(conversion, span));
        },
    }
    terminal: Terminal { quoted, name:NAME => Terminal::Bare(name.to_owned()) }
    quoted: Terminal {
        text:STRING => Terminal::Literal(text),
        pattern:REGEX => Terminal::Regex(pattern),
    }

    tier { "{" sep_end<match_entry, ","> "}" => self.tier += 1 }
    match_entry {
        matched:matched span:@span => {
            self.tree.matches.push(Commented::new(MatchEntry { tier: self.tier, matched }, span));
        },
    }
    matched: Matched {
        "_" => Matched::Others,
        text:quoted => Matched::Token { name: text.clone(), text },
        text:quoted code:CODE => match self.parse_mapping(after_arrow(code)) {
            Ok(Some(name)) => Matched::Token { text, name },
            Ok(None) => Matched::Skip(text),
            Err(_) => return Err("expected a name, a string or `{ }` after `=>`".to_owned()),
        },
    }
    pub(self) mapping: Option<Terminal> { name:terminal => Some(name), "{" "}" => None }

    rule {
        attributes:attribute* visibility:visibility? head:head value_type:(":" type)?
        "=" alternatives:alternatives span:@span => {
            let (name, parameters) = head;
            let rule = Rule {
                is_inline: attributes.iter().any(|attribute| attribute.name == "inline"),
                attributes,
                visibility,
                name: name.to_owned(),
                parameters: parameters.into_iter().map(str::to_owned).collect(),
                value_type,
                alternatives,
                last_comments: Vec::new(),
            };
            self.tree.rules.push(Commented::new(rule, span));
        },
    }
    visibility: String { "pub" ("(" type_part+ ")")? span:@span => on_one_line(&self.text[span]) }
    head: (&'input str, Vec<&'input str>) {
        name:(NAME | ESCAPED) => (name, Vec::new()),
        MACRO sep_end<NAME, ","> ">",
    }
    alternatives: Vec<Commented<Alternative<'input>>> {
        only:alternative ";" => vec![only],
        "{" sep_end<alternative, ","> "}" _:";"?,
    }

    alternative: Commented<Alternative<'input>> {
        attributes:attribute* parts:part+ condition:condition? action:action? span:@span => {
            Commented::new(Alternative { attributes, parts, condition, action }, span)
        },
        attributes:attribute* condition:condition? action:action span:@span => {
            let action = Some(action);
            Commented::new(Alternative { attributes, parts: Vec::new(), condition, action }, span)
        },
        condition:condition? marker:marker_action span:@span => {
            let parts = vec![Part::plain(Symbol { kind: Kind::Marker(marker), span: span.clone() })];
            Commented::new(Alternative { parts, condition, ..Alternative::default() }, span)
        },
    }
    marker_action: Marker { "=>@L" => Marker::Left, "=>@R" => Marker::Right }
    action: Action<'input> {
        code:CODE span:@span => {
            Action { code: after_arrow(code), is_fallible: code.starts_with("=>?"), span }
        },
    }
    condition: Condition {
        "if" parameter:NAME operator:("==" | "!=" | "~~" | "!~") text:STRING span:@span => Condition {
            parameter: parameter.to_owned(),
            is_regex: operator.ends_with('~'),
            is_negated: operator.starts_with('!'),
            text,
            span,
        },
    }

    part: Part {
        symbol:symbol => Part::plain(symbol),
        "<" symbol:symbol ">" => Part { binding: Binding::Chosen, symbol },
        "<" is_mutable:"mut"? name:NAME ":" symbol:symbol ">" => {
            Part { binding: Binding::Named { name: name.to_owned(), is_mutable }, symbol }
        },
        "<" pattern:spanned<tuple> ":" symbol:symbol ">" => {
            Part { binding: Binding::Tuple(on_one_line(&self.text[pattern])), symbol }
        },
    }
    tuple { "(" (tuple_item ",")+ tuple_item? ")" }
    tuple_item { "mut"? NAME, tuple }

    symbol: Symbol { spanned<atom> spanned<suffix>* => |(kind, span), suffixes| repeated(Symbol { kind, span }, suffixes)? }
    suffix: char { "?" => '?', "*" => '*', "+" => '+' }
    atom: Kind {
        name:(NAME | ESCAPED) => Kind::Rule(name.to_owned(), Vec::new()),
        name:MACRO arguments:sep_end<part, ","> ">" => {
            Kind::Rule(name.to_owned(), arguments.into_iter().map(|part| part.symbol).collect())
        },
        terminal:quoted => Kind::Terminal(terminal),
        "(" parts:part* ")" => Kind::Group(parts),
        "@L" => Kind::Marker(Marker::Left),
        "@R" => Kind::Marker(Marker::Right),
        "!" => Kind::Error,
    }
}

impl Reader<'_> {
    fn keep(&mut self, span: Span) {
        self.tree.preamble.push(Commented::new(&self.text[span.clone()], span));
    }
}

fn repeated(mut symbol: Symbol, suffixes: Vec<(char, Span)>) -> Result<Symbol, String> {
    if suffixes.len() > MAX_SUFFIXES {
        return Err(format!("a symbol may have at most {MAX_SUFFIXES} of `?`, `*` and `+`"));
    }
    for (suffix, span) in suffixes {
        let span = symbol.span.start..span.end;
        symbol = Symbol { kind: Kind::Repeat(Box::new(symbol), suffix), span };
    }
    Ok(symbol)
}

fn after_arrow(code: &str) -> &str {
    code.strip_prefix("=>?").unwrap_or(&code["=>".len()..]).trim_start()
}

fn inner_attribute_length(rest: &str) -> Option<usize> {
    let mut depth = 0;
    let is_last = |token: &rust::Lexeme<'_>| {
        depth += i32::from(token.opens()) - i32::from(token.closes());
        depth == 0 && token.closes()
    };
    rust::tokens(rest).find(is_last).map(|token| token.span.end)
}

fn inside_raw_string(literal: &str) -> &str {
    let quoted = literal[1..].trim_matches('#');
    &quoted[1..quoted.len() - 1]
}

fn unescaped(literal: &str) -> Result<String, String> {
    let mut text = String::new();
    let mut chars = literal[1..literal.len() - 1].chars();
    while let Some(c) = chars.next() {
        let escape = if c == '\\' { chars.next() } else { None };
        text.push(match escape {
            None => c,
            Some('n') => '\n',
            Some('r') => '\r',
            Some('t') => '\t',
            Some('0') => '\0',
            Some('x') => {
                let digits: String = chars.by_ref().take(2).collect();
                u8::from_str_radix(&digits, 16).map_err(|_| "`\\x` needs two hex digits")?.into()
            }
            Some(quoted @ ('\\' | '"' | '\'')) => quoted,
            Some(other) => return Err(format!("LALRPOP has no escape `\\{other}`")),
        });
    }
    Ok(text)
}
