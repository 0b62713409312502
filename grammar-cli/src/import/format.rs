//! Tells which generator a file was written for.

use std::path::Path;

/// A format that can be imported.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Yacc,
    Cup,
    Lalrpop,
}

fn extension(path: &Path) -> String {
    path.extension().map_or_else(String::new, |it| it.to_string_lossy().to_lowercase())
}

fn is_lalrpop_header(line: &str) -> bool {
    line.strip_prefix("grammar").is_some_and(|rest| rest.starts_with([';', '(', '<']))
}

impl Format {
    /// By the extension, or if that says nothing, by what only one format has. `None` for Rust.
    pub(crate) fn of(path: &Path, text: &str) -> Option<Self> {
        let mut lines = text.lines().map(str::trim_start);
        match extension(path).as_str() {
            "y" | "yy" => Some(Self::Yacc),
            "cup" => Some(Self::Cup),
            "lalrpop" => Some(Self::Lalrpop),
            "rs" => None,
            _ if lines.clone().any(is_lalrpop_header) => Some(Self::Lalrpop),
            _ if lines.clone().any(|line| line.starts_with("%%")) => Some(Self::Yacc),
            _ if text.contains("::=") && lines.any(|line| line.starts_with("terminal ")) => {
                Some(Self::Cup)
            }
            _ => None,
        }
    }
}

/// Says what a file is, if it is for a generator whose format is not read.
///
/// Ask only about a file that could not be read: the signs are not proof, and plain Yacc may well
/// be in a file of one of its dialects.
pub(crate) fn foreign(path: &Path, text: &str) -> Option<String> {
    let dialect = match extension(path).as_str() {
        "rs" => return None,
        "g4" | "g" => "ANTLR",
        "pest" => "pest",
        "mly" => "Menhir or ocamlyacc",
        "l" | "ll" | "lex" => {
            return Some(
                "this is a lexer for Lex or flex: import its grammar, and give this as `--lexer`"
                    .to_owned(),
            );
        }
        "jison" => "Jison",
        _ => text.lines().find_map(|line| dialect_of_line(line.trim())).or_else(|| lrama(text))?,
    };
    Some(format!(
        "this is a grammar for {dialect}, whose format is not read\n\
         \"From other generators\" in docs/migrating.md says how to bring it over by hand."
    ))
}

fn is_name(word: &str) -> bool {
    !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || c == '_')
}

fn dialect_of_line(line: &str) -> Option<&'static str> {
    let words: Vec<_> = line.split_whitespace().take(4).collect();
    let names_grammar = |word: &str| word.strip_suffix(';').is_some_and(is_name);
    Some(match words[..] {
        [first, ..] if first.starts_with("%grmtools") => "grmtools",
        ["%actiontype" | "%avoid_insert" | "%epp" | "%expect-unused", ..] => "grmtools",
        [rule, "->", ..] if is_name(rule) && line.contains(':') && !line.contains('=') => {
            "grmtools"
        }
        ["%lex" | "/lex" | "%ebnf", ..] => "Jison",
        ["%rule" | "%after-shift" | "%before-reduce" | "%error-token", ..] => "Lrama",
        ["%inline" | "%public" | "%on_error_reduce" | "%parameter" | "(*", ..]
        | ["let", _, ":=" | "==", ..] => "Menhir or ocamlyacc",
        ["%start", tag, ..] if tag.starts_with('<') => "Menhir or ocamlyacc",
        ["grammar", name] | ["parser" | "lexer", "grammar", name] if names_grammar(name) => "ANTLR",
        [rule, "=", "{" | "_{" | "@{" | "${" | "!{", ..]
            if is_name(rule) && line.contains(" ~ ") =>
        {
            "pest"
        }
        _ => return None,
    })
}

/// Lrama's built-in parameterised rules need no directive.
fn lrama(text: &str) -> Option<&'static str> {
    let rules = text.split("\n%%").nth(1)?;
    let calls = [" option(", " nonempty_list(", " separated_list(", " separated_nonempty_list("];
    calls.iter().any(|call| rules.contains(call)).then_some("Lrama")
}
