//! What each subcommand does.

pub(crate) mod args;
pub(crate) mod import;

use std::io::Write;

use grammar_core::Algorithm;

use crate::generate::Generator;
use crate::input::Input;
use crate::load::{Conflicts, File, Loaded, Source};
use crate::subject::{Subject, Summary, TopDown, production_text};
use crate::terminal::diagnostic::Diagnostic;
use crate::terminal::text::{count, one_of, printable};
use crate::{Failure, report, trace};

/// The most unused productions that `generate` names.
const MAX_UNUSED_SHOWN: usize = 10;

pub(crate) fn check(args: &args::Check, out: &mut dyn Write) -> Result<(), Failure> {
    let file = File::read(&args.selection.file)?;
    let conflicts = if args.json { Conflicts::Counted } else { Conflicts::Explained };
    let mut is_clean = true;
    for block in file.select(args.selection.grammar.as_deref())? {
        let name = block.name.clone();
        let loaded = file.load(block, args.construction.algorithm, conflicts);
        file.emit(&loaded.diagnostics);
        is_clean &= loaded.error_count() == 0;
        let summary = loaded.subject.as_ref().map(|it| Summary::new(it, &TopDown::new(it)));
        let line = if args.json {
            let mut object = Summary::to_json(summary.as_ref());
            object["name"] = name.into();
            object["errors"] = loaded.error_count().into();
            object["warnings"] = (loaded.diagnostics.len() - loaded.error_count()).into();
            object.to_string()
        } else if let Some(summary) = summary {
            format!("{}: {summary}", printable(&name))
        } else {
            continue;
        };
        // The verdict outlasts a closed pipe.
        let written = writeln!(out, "{line}").and_then(|()| out.flush());
        written.or_else(|error| match error.kind() {
            std::io::ErrorKind::BrokenPipe => Ok(()),
            _ => Err(error),
        })?;
    }
    if is_clean { Ok(()) } else { Err(Failure::Reported) }
}

/// The one grammar that a command works on. Conflicts are no obstacle.
fn load_one(
    file: &File,
    selection: &args::Selection,
    entry: Option<&str>,
    algorithm: Option<Algorithm>,
    conflicts: Conflicts,
) -> Result<(Subject, Loaded), Failure> {
    let block = file.select_one(selection.grammar.as_deref(), entry)?;
    let mut loaded = file.load(block, algorithm, conflicts);
    let Some(subject) = loaded.subject.take().filter(|_| loaded.error_count() == 0) else {
        file.emit(&loaded.diagnostics);
        return Err(Failure::Reported);
    };
    // Lints are for `check`.
    loaded.diagnostics.retain(|warning| warning.lint.is_none());
    file.emit(&loaded.diagnostics);
    Ok((subject, loaded))
}

fn find_entry(subject: &Subject, wanted: Option<&str>) -> Result<usize, Failure> {
    let Some(wanted) = wanted else { return Ok(0) };
    let grammar = &subject.grammar;
    let names: Vec<_> = grammar.entries.iter().map(|it| &*grammar.rules[it.rule].name).collect();
    let is_wanted = |name: &&str| name.trim_start_matches("r#") == wanted.trim_start_matches("r#");
    names.iter().position(is_wanted).ok_or_else(|| {
        Failure::Call(format!("`{wanted}` is not an entry point; try {}", one_of(&names)))
    })
}

pub(crate) fn report(args: &args::Report, out: &mut dyn Write) -> Result<(), Failure> {
    let file = File::read(&args.selection.file)?;
    let conflicts = match args.format {
        report::Format::Dot => Conflicts::Ignored,
        report::Format::Text | report::Format::Html => Conflicts::Illustrated,
    };
    let algorithm = args.construction.algorithm;
    let (subject, loaded) = load_one(&file, &args.selection, None, algorithm, conflicts)?;
    Ok(report::write(&subject, args.format, loaded.explanations, out)?)
}

pub(crate) fn trace(args: &args::Trace, out: &mut dyn Write) -> Result<(), Failure> {
    let file = File::read(&args.selection.file)?;
    let (method, algorithm) = args.algorithm.unwrap_or((trace::Method::BottomUp, None));
    let entry = args.entry.as_deref();
    let (subject, _) = load_one(&file, &args.selection, entry, algorithm, Conflicts::Ignored)?;
    let entry = find_entry(&subject, entry)?;
    let (name, text) = match &args.input_file {
        Some(path) => {
            (path.display().to_string(), Source::read_exactly(path).map_err(Failure::Call)?)
        }
        None => ("input".to_owned(), args.input.clone().unwrap_or_default()),
    };
    let input = match &subject.lexer {
        Some(lexer) => Input::lex(&subject, lexer, entry, &text),
        None => Input::from_names(&subject, &text),
    };
    if let Some(span) = &input.unscanned {
        let message = "no `#[scan]` function is run here, so this ends where its pattern does";
        Diagnostic::warning(message).at(span.clone()).emit(&name, &text);
    }
    let Err(mut stop) = trace::run(&subject, entry, &input, (method, args.max_steps), out)? else {
        return Ok(());
    };
    _ = out.flush();
    if subject.lexer.is_none() && stop.at.is_some_and(|at| input.token(at).is_none()) {
        stop.message += "\nThis grammar has no lexer, so the input is token names between spaces.";
    }
    let span = stop.at.map(|at| input.span(at));
    Diagnostic { span, ..Diagnostic::error(stop.message) }.emit(&name, &text);
    Err(Failure::Reported)
}

pub(crate) fn generate(args: &args::Generate, out: &mut dyn Write) -> Result<(), Failure> {
    let file = File::read(&args.selection.file)?;
    let entry = args.entry.as_deref();
    let (subject, _) = load_one(&file, &args.selection, entry, None, Conflicts::Ignored)?;
    let entry = find_entry(&subject, entry)?;
    let mut generator = Generator::new(&subject, entry, args.count, args.seed);
    let (mut made, mut has_escapes) = (0, false);
    for sentence in generator.by_ref() {
        made += 1;
        if args.json {
            writeln!(out, "{}", serde_json::Value::from(sentence))?;
        } else {
            let line = sentence.split('\t').map(printable).collect::<Vec<_>>().join("\t");
            has_escapes |= line != sentence;
            writeln!(out, "{line}")?;
        }
    }
    out.flush()?;
    if has_escapes {
        let message = "line breaks and control characters in sentences are shown as escapes, such \
                       as `\\n`; `--json` gives the exact text";
        Diagnostic::warning(message).emit_alone();
    }
    if made < args.count.unwrap_or(1) {
        let message = "found no sentence that the lexer and the parser accept\n\
                       Sentences cannot have `error` or a `#[scan]` token, or pass `max_depth`.";
        Diagnostic::error(message).emit_alone();
        return Err(Failure::Reported);
    }
    let unused = generator.unused();
    if made > 0 && !unused.is_empty() {
        let mut message = format!("no sentence uses {}", count(unused.len(), "production"));
        message += match generator.wants_more() {
            true => "; ask for more, or leave out `--count`",
            false => ", because of precedence, a conflict, the lexer or a `#[scan]` token",
        };
        for &production in unused.iter().take(MAX_UNUSED_SHOWN) {
            message += &format!("\n{}", production_text(&subject.grammar, production));
        }
        if unused.len() > MAX_UNUSED_SHOWN {
            message += &format!("\nand {} more", unused.len() - MAX_UNUSED_SHOWN);
        }
        Diagnostic::warning(message).emit_alone();
    }
    Ok(())
}
