//! Finds what a C action does to the stream of tokens.
//!
//! It reads words, not C: `return`, `BEGIN` and flex's other calls, and whether each comes under a
//! condition. The file's own macros and functions are written out first, where they are called.

use std::collections::{BTreeSet, HashMap};

use super::file::LexFile;
use crate::import::lexemes::{self, Kind, Language};

/// How many macros and functions deep an action is followed, and to what length in words.
const MAX_DEPTH: usize = 4;
const MAX_WORDS: usize = 10_000;

/// These take or give back input in ways that no pattern shows.
const READERS: &[&str] = &[
    "input",
    "yyinput",
    "unput",
    "yyunput",
    "yymore",
    "yyless",
    "yyrestart",
    "yy_switch_to_buffer",
    "yypush_buffer_state",
    "yy_scan_string",
    "yy_scan_bytes",
];

/// A token that an action may give.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Returned<T> {
    Token(T),
    /// `yytext[0]`
    FirstByte,
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ModeChange {
    Switch(usize),
    Push(usize),
    Pop,
}

/// The end of a comment that C reads by itself, guessed from the characters that it mentions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Closer {
    StarSlash,
    LineFeed,
}

impl Closer {
    fn of(words: &[&str]) -> Option<Self> {
        let has = |wanted: &[&str]| words.iter().any(|word| wanted.contains(word));
        if !has(&["input", "yyinput"]) || !has(&["while", "for"]) {
            return None;
        }
        let characters = words.iter().copied().filter(|word| word.starts_with('\''));
        let characters: BTreeSet<_> = characters.filter(|&it| it != r"'\0'").collect();
        match Vec::from_iter(characters)[..] {
            ["'*'", "'/'"] | ["'*'", "'/'", r"'\n'"] => Some(Self::StarSlash),
            [r"'\n'"] => Some(Self::LineFeed),
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Effects<T> {
    /// In written order, so the last is what is left when the others' conditions fail.
    pub(super) returns: Vec<Returned<T>>,
    /// Whether it can end with no `return`.
    pub(super) may_skip: bool,
    pub(super) change: Option<ModeChange>,
    /// `yyless(n)`
    pub(super) keeps: Option<usize>,
    /// If it calls `input()` in a loop, what it seems to read up to.
    pub(super) reads_to: Option<Closer>,
    /// What it does beyond these.
    pub(super) lost: Vec<String>,
}

struct Definition<'a> {
    /// `None` for a macro that takes none.
    parameters: Option<Vec<&'a str>>,
    body: Vec<&'a str>,
}

pub(super) struct Reader<'a> {
    file: &'a LexFile<'a>,
    definitions: HashMap<&'a str, Definition<'a>>,
}

fn words(code: &str) -> Vec<&str> {
    let all = lexemes::of(code, Language::C).filter(|lexeme| lexeme.kind != Kind::Comment);
    all.map(|lexeme| lexeme.text).filter(|&word| word != "\\").collect()
}

/// What is inside the bracket that `words` starts with.
fn inside<'w, 'a>(words: &'w [&'a str], opener: &str) -> Option<&'w [&'a str]> {
    let mut depth = 0;
    words.first().filter(|&&first| first == opener)?;
    let end = words.iter().take(MAX_WORDS).position(|&word| {
        depth += i32::from(matches!(word, "(" | "{")) - i32::from(matches!(word, ")" | "}"));
        depth == 0
    });
    Some(&words[1..end?])
}

fn arguments<'w, 'a>(list: &'w [&'a str]) -> impl Iterator<Item = &'w [&'a str]> {
    let mut depth = 0;
    list.split(move |&word| {
        depth += i32::from(word == "(") - i32::from(word == ")");
        depth == 0 && word == ","
    })
}

fn parameter_names<'a>(list: &[&'a str]) -> Vec<&'a str> {
    arguments(list).map(|words| words.last().copied().unwrap_or("")).collect()
}

impl<'a> Reader<'a> {
    pub(super) fn new(file: &'a LexFile<'a>) -> Self {
        let mut reader = Self { file, definitions: HashMap::new() };
        for span in &file.code {
            reader.find_macros(&file.text[span.clone()]);
            reader.find_functions(&words(&file.text[span.clone()]));
        }
        reader
    }

    fn find_macros(&mut self, code: &'a str) {
        for (start, _) in
            code.match_indices("define").filter(|it| code[..it.0].trim_end().ends_with('#'))
        {
            let rest = &code[start..];
            let end = rest
                .match_indices('\n')
                .find(|it| !rest[..it.0].trim_end_matches('\r').ends_with('\\'));
            let line = &rest[..end.map_or(rest.len(), |it| it.0)];
            let [_, name, after @ ..] = &words(line)[..] else { continue };
            let list = inside(after, "(").filter(|_| line.contains(&format!("{name}(")));
            let body = after[list.map_or(0, |list| list.len() + 2)..].to_vec();
            self.definitions
                .insert(name, Definition { parameters: list.map(parameter_names), body });
        }
    }

    fn find_functions(&mut self, words: &[&'a str]) {
        let mut at = 0;
        while let [name, after @ ..] = &words[at..] {
            at += 1;
            let Some(list) = inside(after, "(") else { continue };
            let Some(body) = inside(&after[list.len() + 2..], "{") else { continue };
            at += list.len() + body.len() + 4;
            // Only one that bears on the input matters, and its `return` is not the action's.
            let matters = |word: &&str| {
                READERS.contains(word) || word.contains("BEGIN") || word.starts_with("yy_p")
            };
            if body.iter().any(matters) && !matches!(*name, "if" | "while" | "for" | "switch") {
                let body = body.iter().map(|&word| if word == "return" { "goto" } else { word });
                let parameters = Some(parameter_names(list));
                self.definitions.insert(name, Definition { parameters, body: body.collect() });
            }
        }
    }

    /// `token` tells what a name or a character literal is to the grammar.
    pub(super) fn effects<T: PartialEq>(
        &self,
        action: &'a str,
        token: &dyn Fn(&str) -> Option<T>,
    ) -> Effects<T> {
        let mut expansion = Expansion {
            definitions: &self.definitions,
            is_token: &|word| token(word).is_some(),
            words: Vec::new(),
            allowance: MAX_WORDS,
        };
        expansion.add(&words(action), 0);
        let all = &expansion.words;
        let mut effects = Effects {
            returns: Vec::new(),
            may_skip: true,
            change: None,
            keeps: None,
            reads_to: Closer::of(all),
            lost: Vec::new(),
        };
        if !expansion.is_whole() {
            effects.lost.push(format!("written out, it has over {MAX_WORDS} words"));
        }
        let mut blocks = Blocks::default();
        for (at, &word) in all.iter().enumerate() {
            let is_sure = !blocks.is_conditional();
            blocks.read(word);
            let after = &all[at + 1..];
            let statement =
                || &after[..after.iter().take_while(|it| !matches!(**it, ";" | "}")).count()];
            let is_member = at > 0 && matches!(all[at - 1], "." | "->");
            match word {
                "return" | "yyterminate" => {
                    effects.returns.extend(returned(statement(), token));
                    effects.may_skip &= !is_sure;
                    if is_sure {
                        break;
                    }
                }
                "BEGIN" | "yy_push_state" | "yy_pop_state" => {
                    match self.mode_change(word, statement()) {
                        Some(change) if is_sure && effects.change.is_none() => {
                            effects.change = Some(change)
                        }
                        _ => effects.lost.push(format!("`{word}` depends on C")),
                    }
                }
                "REJECT" => effects.lost.push("`REJECT` tries another rule".to_owned()),
                _ if READERS.contains(&word) && after.first() == Some(&"(") && !is_member => {
                    match kept(word, statement()).filter(|_| is_sure) {
                        Some(length) => effects.keeps = Some(length),
                        None => effects.lost.push(format!("`{word}()` changes what is read")),
                    }
                }
                _ => {}
            }
        }
        effects.lost.dedup();
        // A macro from a header, as in `TOKEN(NAME);`.
        let is_macro = |word: &str| {
            word.chars().all(|c| c.is_ascii_uppercase() || c == '_') && word != "BEGIN"
        };
        let call =
            all.windows(3).find(|it| is_macro(it[0]) && it[1] == "(" && token(it[2]).is_some());
        if effects.returns.is_empty()
            && let Some(call) = call
        {
            effects.returns.extend(token(call[2]).map(Returned::Token));
            effects.may_skip = false;
            effects
                .lost
                .push(format!("`{}` is not defined here, and is taken to be a `return`", call[0]));
        }
        effects
    }

    fn mode_change(&self, call: &str, statement: &[&str]) -> Option<ModeChange> {
        let name = *statement.iter().find(|&&word| word != "(")?;
        let named = self.file.conditions.iter().position(|condition| condition.name == name);
        let condition = named.or((name == "0").then_some(0)).filter(|_| !statement.contains(&"?"));
        match call {
            "BEGIN" => condition.map(ModeChange::Switch),
            "yy_push_state" => condition.map(ModeChange::Push),
            _ => Some(ModeChange::Pop),
        }
    }
}

/// An action with the file's macros and functions written out.
struct Expansion<'r, 'a> {
    definitions: &'r HashMap<&'a str, Definition<'a>>,
    /// A token's name stays, even if it is a macro too.
    is_token: &'r dyn Fn(&str) -> bool,
    words: Vec<&'a str>,
    /// How many more words of definitions may be read. Macros that come to nothing take time too.
    allowance: usize,
}

impl<'a> Expansion<'_, 'a> {
    fn add(&mut self, words: &[&'a str], depth: usize) {
        let mut at = 0;
        while let [word, after @ ..] = &words[at..]
            && self.words.len() < MAX_WORDS
        {
            at += 1;
            let is_followed = depth < MAX_DEPTH && self.allowance > 0 && !(self.is_token)(word);
            match self.definitions.get(word).filter(|_| is_followed) {
                Some(Definition { parameters: None, body }) => self.add_body(body, depth),
                Some(Definition { parameters: Some(names), body }) => {
                    let Some(list) = inside(after, "(") else {
                        self.words.push(word);
                        continue;
                    };
                    at += list.len() + 2;
                    let given: HashMap<_, _> = names.iter().zip(arguments(list)).collect();
                    let filled = body
                        .iter()
                        .flat_map(|it| given.get(it).copied().unwrap_or(std::slice::from_ref(it)));
                    self.add_body(&filled.take(MAX_WORDS).copied().collect::<Vec<_>>(), depth);
                }
                None => self.words.push(word),
            }
        }
    }

    fn add_body(&mut self, body: &[&'a str], depth: usize) {
        self.allowance = self.allowance.saturating_sub(body.len());
        self.add(body, depth + 1);
    }

    fn is_whole(&self) -> bool {
        self.allowance > 0 && self.words.len() < MAX_WORDS
    }
}

fn is_first_byte(words: &[&str]) -> bool {
    let cast = ["(", ")", "unsigned", "char", "int"];
    let bare: Vec<_> = words.iter().copied().filter(|word| !cast.contains(word)).collect();
    matches!(bare[..], ["yytext", "[", "0", "]"] | ["*", "yytext"])
}

fn returned<T>(expression: &[&str], token: &dyn Fn(&str) -> Option<T>) -> Vec<Returned<T>> {
    // In `a ? b : c` the condition may mention tokens too.
    let results = expression.splitn(2, |&word| word == "?").last().unwrap_or_default();
    let found: Vec<_> =
        results.iter().filter_map(|word| token(word)).map(Returned::Token).collect();
    match found.is_empty() {
        true if is_first_byte(expression) => vec![Returned::FirstByte],
        true => vec![Returned::Unknown],
        false => found,
    }
}

/// How much of the match is kept, after `yyless(2)`, or `unput(yytext[0])` on one character.
fn kept(call: &str, statement: &[&str]) -> Option<usize> {
    match (call, inside(statement, "(")?) {
        ("yyless", [length] | ["(", length, ")"]) => length.parse().ok(),
        ("unput", argument) if is_first_byte(argument) => Some(0),
        _ => None,
    }
}

/// Follows whether a word is under `if`, a loop or `switch`.
#[derive(Default)]
struct Blocks {
    /// For each open brace, whether it is.
    open: Vec<bool>,
    parentheses: usize,
    has_condition: bool,
}

impl Blocks {
    fn is_conditional(&self) -> bool {
        self.has_condition || self.open.last() == Some(&true)
    }

    fn read(&mut self, word: &str) {
        match word {
            "if" | "else" | "while" | "for" | "switch" => self.has_condition = true,
            "(" => self.parentheses += 1,
            ")" => self.parentheses = self.parentheses.saturating_sub(1),
            "{" => {
                self.open.push(self.is_conditional());
                self.has_condition = false;
            }
            "}" => _ = self.open.pop(),
            ";" if self.parentheses == 0 => self.has_condition = false,
            _ => {}
        }
    }
}
