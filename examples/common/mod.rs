//! The command line of the examples that read files.

use std::borrow::Cow;
use std::fmt::Debug;
use std::io::{self, Write};
use std::{env, fs, path::Path, process::ExitCode, thread};

pub type Error = grammar::Error<String>;

/// Dropping or printing a tree is recursive, and `1 + 1 + …` is as deep as it is long.
const STACK_BYTES: usize = 256 << 20;

pub struct Command {
    pub name: &'static str,
    /// Whether to print each tree. The options `--tree` and `--quiet` override it.
    pub prints_tree: bool,
    /// Whether bytes that are not UTF-8 are an error. If not, they are read as U+FFFD.
    pub needs_utf8: bool,
    /// Gets a file's text and its path.
    pub parse: for<'input> fn(&'input str, &Path) -> Result<Tree<'input>, Vec<Error>>,
}

pub type Tree<'input> = Box<dyn Debug + 'input>;

impl Command {
    /// Parses each file named on the command line, and reports all their errors.
    pub fn run(mut self) -> ExitCode {
        let mut paths = Vec::new();
        for argument in env::args_os().skip(1) {
            match argument.to_str() {
                Some("--tree") => self.prints_tree = true,
                Some("--quiet") => self.prints_tree = false,
                _ => paths.push(argument),
            }
        }
        if paths.is_empty() || paths.iter().any(|path| path.as_encoded_bytes().starts_with(b"--")) {
            eprintln!("usage: {} [--tree | --quiet] FILE...", self.name);
            return ExitCode::from(2);
        }
        let work = move || {
            let mut code = ExitCode::SUCCESS;
            for path in &paths {
                if let Err(report) = self.check(Path::new(path)) {
                    // Unlike `eprintln!`, this does not panic when a pipe is closed.
                    _ = writeln!(io::stderr(), "{report}");
                    code = ExitCode::FAILURE;
                }
            }
            code
        };
        let worker = thread::Builder::new().stack_size(STACK_BYTES).spawn(work);
        worker.expect("a thread can be started").join().expect("parsing does not panic")
    }

    fn check(&self, path: &Path) -> Result<(), String> {
        let name = path.to_string_lossy();
        let bytes = fs::read(path).map_err(|error| format!("error: {name}: {error}"))?;
        if let [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [0, _, 0, ..] | [_, 0, _, 0, ..] = *bytes {
            return Err(format!(
                "error: {name}: this looks like UTF-16 or UTF-32: save it as UTF-8"
            ));
        }
        let utf8 = str::from_utf8(&bytes);
        let source = utf8.map_or_else(|_| String::from_utf8_lossy(&bytes), Cow::Borrowed);
        let render = |errors: &[Error]| {
            let lines = grammar::Lines::new(&*source);
            let each =
                errors.iter().map(|error| format!("{}\n", lines.render(error).file_name(&name)));
            each.collect::<Vec<_>>().join("\n")
        };
        if self.needs_utf8
            && let Err(bad) = utf8
        {
            let span = bad.valid_up_to()..bad.valid_up_to() + '\u{FFFD}'.len_utf8();
            return Err(render(&[Error::action(
                "this is not UTF-8: save it as UTF-8".into(),
                span,
            )]));
        }
        match (self.parse)(&source, path) {
            Ok(tree) if self.prints_tree => _ = writeln!(io::stdout(), "{tree:#?}"),
            Ok(_) => {}
            Err(errors) => return Err(render(&errors)),
        }
        Ok(())
    }
}

/// The parser's value if all went well, or else its errors and the actions', in order of place.
///
/// An action that returns an error ends the parse. So that a run finds every error, the actions of
/// these examples keep theirs in a list and go on.
pub fn outcome<T>(
    parsed: grammar::Recovered<T, String>,
    mut errors: Vec<Error>,
) -> Result<T, Vec<Error>> {
    // What touches a repair may be the parser's invention, so the syntax error says enough.
    errors.retain(|own| !parsed.errors.iter().any(|error| touches_repair(own, error)));
    errors.extend(parsed.errors);
    errors.sort_by_key(|error| error.span().start);
    parsed.value.filter(|_| errors.is_empty()).ok_or(errors)
}

fn touches_repair(own: &Error, error: &Error) -> bool {
    error.repairs().iter().any(|repair| {
        let start = match repair {
            grammar::Repair::Insert { at, .. } => *at,
            _ => error.span().start,
        };
        start <= own.span().end && own.span().start <= error.span().end
    })
}
