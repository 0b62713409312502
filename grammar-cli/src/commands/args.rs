//! The command line.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::error::{ContextKind, ErrorKind};
use clap::{Args, CommandFactory, Parser, Subcommand};
use grammar_core::Algorithm;
use grammar_syntax::CfgOption;
use regex_lite::Regex;

use crate::report::Format;
use crate::trace::{DEFAULT_MAX_STEPS, Method};

/// See inside a grammar, or bring one over from Yacc, CUP or LALRPOP.
#[derive(Parser)]
#[command(name = "cargo-grammar", bin_name = "cargo grammar", version)]
#[command(after_help = "Exit status: 0 on success; 1 for a fault in the grammar, or input that \
    `trace` rejects\nor `correct` cannot mend, or a stale file; 2 for a wrong call or a file that \
    cannot be read.")]
struct CommandLine {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Show the compiler's diagnostics without compiling, and the grammar's size and class
    Check(Check),
    /// Show sets, tables, states and conflicts
    Report(Report),
    /// Parse some input step by step, and show its tree
    Trace(Trace),
    /// Find the nearest valid input, by the fewest edits of tokens
    Correct(Correct),
    /// Make sentences of the language, one a line
    Generate(Generate),
    /// Write an LL(1) grammar as a recursive-descent parser in Rust
    Descent(Descent),
    /// Write a Rust file with its `grammar!` blocks expanded, so that it needs only `grammar-runtime`
    Expand(Expand),
    /// Write a Yacc, Lex, CUP or LALRPOP grammar as a Rust module
    Import(Import),
}

#[derive(Args)]
pub(crate) struct Selection {
    /// A Rust file with `grammar!` blocks, or a grammar for Yacc, CUP or LALRPOP; `-` is standard input
    pub(crate) file: PathBuf,
    /// The block to use: the type in its header, or its number from 1
    #[arg(long, short, value_name = "NAME")]
    pub(crate) grammar: Option<String>,
    /// Set an option for `#[cfg]`, such as `unix` or `feature="json"`; may be repeated
    #[arg(long, value_name = "OPTION")]
    pub(crate) cfg: Vec<CfgOption>,
}

#[derive(Args)]
pub(crate) struct Construction {
    /// Build the automaton this way, whatever the grammar says
    #[arg(long, short, ignore_case = true, value_parser = algorithms(&[]).try_map(lr_algorithm))]
    pub(crate) algorithm: Option<Algorithm>,
}

#[derive(Args)]
pub(crate) struct Start {
    /// The entry point to start from [default: the first]
    #[arg(long, short, value_name = "RULE")]
    pub(crate) entry: Option<String>,
}

#[derive(Args)]
pub(crate) struct Text {
    /// The text to parse, or token names if the grammar has no lexer of its own
    #[arg(allow_hyphen_values = true, required_unless_present = "input_file")]
    pub(crate) input: Option<OsString>,
    /// Read the input from this file, or with `-` from standard input
    #[arg(long, value_name = "FILE", conflicts_with = "input")]
    pub(crate) input_file: Option<PathBuf>,
    /// What a `#[scan]` token or skip matches, in place of its function; may be repeated
    #[arg(long, value_name = "REGEX", allow_hyphen_values = true, value_parser = anchored)]
    pub(crate) scan: Vec<Regex>,
}

#[derive(Args)]
pub(crate) struct Check {
    #[command(flatten)]
    pub(crate) selection: Selection,
    #[command(flatten)]
    pub(crate) construction: Construction,
    /// Print one object a line for each grammar, and do not search for examples of conflicts
    #[arg(long)]
    pub(crate) json: bool,
}

#[derive(Args)]
pub(crate) struct Report {
    #[command(flatten)]
    pub(crate) selection: Selection,
    #[command(flatten)]
    pub(crate) construction: Construction,
    /// What to write to standard output
    #[arg(long, short, ignore_case = true, default_value = "text")]
    pub(crate) format: Format,
}

#[derive(Args)]
pub(crate) struct Trace {
    #[command(flatten)]
    pub(crate) selection: Selection,
    #[command(flatten)]
    pub(crate) text: Text,
    #[command(flatten)]
    pub(crate) start: Start,
    /// The parser to use [default: the grammar's own]
    #[arg(long, short, ignore_case = true, value_parser = algorithms(&["ll1", "backtrack"]).map(method))]
    pub(crate) algorithm: Option<Method>,
    /// Give up after this many steps
    #[arg(long, value_name = "N", default_value_t = DEFAULT_MAX_STEPS)]
    pub(crate) max_steps: usize,
}

#[derive(Args)]
pub(crate) struct Correct {
    #[command(flatten)]
    pub(crate) selection: Selection,
    #[command(flatten)]
    pub(crate) text: Text,
    #[command(flatten)]
    pub(crate) start: Start,
    /// Print one object, with the exact `text`, the `distance` and the `edits`
    #[arg(long)]
    pub(crate) json: bool,
}

#[derive(Args)]
pub(crate) struct Generate {
    #[command(flatten)]
    pub(crate) selection: Selection,
    #[command(flatten)]
    pub(crate) start: Start,
    /// How many [default: enough to use every alternative, and at least 10]
    #[arg(long, short = 'n', value_name = "N")]
    pub(crate) count: Option<usize>,
    /// The same seed gives the same sentences
    #[arg(long, short, value_name = "S", default_value_t = 0)]
    pub(crate) seed: u64,
    /// Print each sentence as a JSON string, which keeps its line breaks exact
    #[arg(long)]
    pub(crate) json: bool,
}

#[derive(Args)]
pub(crate) struct Descent {
    #[command(flatten)]
    pub(crate) selection: Selection,
}

#[derive(Args)]
pub(crate) struct Expand {
    /// A Rust file with `grammar!` blocks; `-` is standard input
    pub(crate) file: PathBuf,
    /// Set an option for `#[cfg]`, such as `unix` or `feature="json"`; may be repeated
    #[arg(long, value_name = "OPTION")]
    pub(crate) cfg: Vec<CfgOption>,
    /// Print nothing, and fail unless this file is what would be printed
    #[arg(long, value_name = "OUTPUT")]
    pub(crate) check: Option<PathBuf>,
}

#[derive(Args)]
pub(crate) struct Import {
    /// A grammar for Yacc or Bison (.y, .yy), CUP (.cup) or LALRPOP (.lalrpop)
    pub(crate) file: PathBuf,
    /// For Yacc: take the tokens from this Lex or flex file, so that the module parses text
    #[arg(long, value_name = "FILE")]
    pub(crate) lexer: Option<PathBuf>,
    /// For LALRPOP: also write its `XParser::new().parse(…)`, with its errors and positions
    #[arg(long)]
    pub(crate) drop_in: bool,
}

fn algorithms(more: &[&'static str]) -> PossibleValuesParser {
    PossibleValuesParser::new(Algorithm::ALL.map(Algorithm::name).iter().chain(more))
}

fn anchored(pattern: &str) -> Result<Regex, regex_lite::Error> {
    // Alone first, or `a)(b` would pass.
    Regex::new(pattern).and_then(|_| Regex::new(&format!(r"\A(?:{pattern})")))
}

fn lr_algorithm(name: String) -> Result<Algorithm, &'static str> {
    Algorithm::from_name(&name.to_lowercase()).ok_or("no such LR algorithm")
}

fn method(name: String) -> Method {
    match name.to_lowercase().as_str() {
        "ll1" => Method::Predictive,
        "backtrack" => Method::Backtracking,
        name => Method::BottomUp(Algorithm::from_name(name)),
    }
}

/// Exits on a wrong call. Cargo passes the subcommand's own name first.
pub(crate) fn parse() -> Command {
    let mut words: Vec<OsString> = std::env::args_os().collect();
    if words.get(1).is_some_and(|word| word == "grammar") {
        words.remove(1);
    }
    if let Some(error) = unknown_option(&words) {
        error.exit();
    }
    CommandLine::parse_from(words).command
}

/// An input may start with a hyphen, as `-1 * 2` does, so clap would take a misspelt option for
/// one. This reads the words with that leniency off, to find such an option.
fn unknown_option(words: &[OsString]) -> Option<clap::Error> {
    let strict = CommandLine::command().mut_subcommands(|subcommand| {
        subcommand.mut_args(|argument| argument.allow_hyphen_values(false))
    });
    let error = strict.try_get_matches_from(words).err()?;
    let word = error.get(ContextKind::InvalidArg)?.to_string();
    let is_word_character = |c: char| c.is_ascii_alphanumeric() || matches!(c, '-' | '_');
    // `--x` and `--1` are likelier to be expressions.
    let looks_like_option = word.strip_prefix("--").is_some_and(|name| {
        name.len() > 1
            && name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.chars().all(is_word_character)
    });
    (error.kind() == ErrorKind::UnknownArgument && looks_like_option).then_some(error)
}
