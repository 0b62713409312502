//! Races generated parsers against hand-written ones on real files. README.md explains the table.

mod json;
mod lines;
mod lua;
mod timing;

use std::{num::NonZero, path::Path, process::ExitCode};
use timing::{Contender, Speed};

const USAGE: &str = "usage: speed [--only CONTENDER] [ROUNDS] [PART_OF_A_ROW'S_NAME...]";
const DEFAULT_ROUNDS: usize = 31;

struct Row {
    name: &'static str,
    /// The input, if it is not the file `inputs/NAME`.
    text: Option<&'static str>,
    contenders: fn(&str) -> Vec<Contender<'_>>,
}

const ROWS: &[Row] = &[
    Row { name: "twitter.json", text: None, contenders: json::contenders },
    Row { name: "twitter.compact.json", text: None, contenders: json::contenders },
    Row { name: "citm_catalog.json", text: None, contenders: json::contenders },
    Row { name: "citm_catalog.compact.json", text: None, contenders: json::contenders },
    Row { name: "canada.json", text: None, contenders: json::contenders },
    Row { name: "canada.compact.json", text: None, contenders: json::contenders },
    Row { name: "all.lua", text: None, contenders: lua::contenders },
    Row { name: "all.py", text: None, contenders: lines::contenders },
    Row {
        name: "record.json",
        text: Some(r#"{"id":1234,"name":"Ada","tags":["a","b"],"ok":true}"#),
        contenders: json::contenders,
    },
    Row {
        name: "statement.lua",
        text: Some("local total = price(item.id) * count + 1"),
        contenders: lua::contenders,
    },
];

struct Column {
    contender: &'static str,
    /// Whose speed this one's is divided by. If that was not measured, the cell is in MB/s.
    against: Option<&'static str>,
}

const COLUMNS: &[Column] = &[
    Column { contender: "logos", against: None },
    Column { contender: "parse", against: Some("logos") },
    Column { contender: "bytes", against: Some("logos") },
    Column { contender: "serde_json", against: Some("logos") },
    Column { contender: "recover", against: Some("parse") },
    Column { contender: "soft", against: Some("parse") },
    Column { contender: "context", against: Some("parse") },
    Column { contender: "try", against: Some("parse") },
];

struct Options {
    rounds: usize,
    only: Option<String>,
    /// Parts of the names of the rows to run. If there are none, all run.
    words: Vec<String>,
}

fn main() -> ExitCode {
    match Options::read().and_then(|options| run(&options)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("{message}");
            ExitCode::FAILURE
        }
    }
}

impl Options {
    fn read() -> Result<Self, String> {
        let mut options = Self { rounds: DEFAULT_ROUNDS, only: None, words: Vec::new() };
        let mut args = std::env::args().skip(1);
        while let Some(arg) = args.next() {
            if arg == "--only" {
                let is_known =
                    |name: &String| COLUMNS.iter().any(|column| column.contender == name);
                options.only = Some(args.next().filter(is_known).ok_or(USAGE)?);
            } else if let Ok(rounds) = arg.parse::<NonZero<usize>>() {
                options.rounds = rounds.get();
            } else if ROWS.iter().any(|row| row.name.contains(&arg)) {
                options.words.push(arg);
            } else {
                let names: Vec<_> = ROWS.iter().map(|row| row.name).collect();
                return Err(format!("{USAGE}\nthe rows: {}", names.join(", ")));
            }
        }
        Ok(options)
    }

    fn picks(&self, row: &Row) -> bool {
        self.words.is_empty() || self.words.iter().any(|word| row.name.contains(word))
    }
}

impl Row {
    fn input(&self) -> Result<String, String> {
        if let Some(text) = self.text {
            return Ok(text.into());
        }
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("inputs").join(self.name);
        std::fs::read_to_string(&path)
            .map_err(|error| format!("{}: {error}\nrun get-inputs.sh first", path.display()))
    }
}

impl Column {
    fn heading(&self, options: &Options) -> String {
        match self.against.filter(|_| options.only.is_none()) {
            Some(other) => format!("{}/{other}", self.contender),
            None => self.contender.into(),
        }
    }

    fn cell(&self, speeds: &[Speed]) -> String {
        let speed_of = |name| {
            speeds.iter().find(|speed| speed.contender == name).map(|speed| speed.bytes_a_second)
        };
        match (speed_of(self.contender), self.against.and_then(speed_of)) {
            (Some(speed), Some(other)) => format!("{:.2}", speed / other),
            (Some(speed), None) => format!("{:.0} MB/s", speed / 1e6),
            (None, _) => String::new(),
        }
    }
}

fn run(options: &Options) -> Result<(), String> {
    print_line("", |column| column.heading(options));
    for row in ROWS.iter().filter(|row| options.picks(row)) {
        let input = row.input()?;
        let mut field = (row.contenders)(&input);
        field.retain(|contender| options.only.as_ref().is_none_or(|only| only == contender.name));
        let speeds = timing::best_speeds(&field, options.rounds);
        print_line(row.name, |column| column.cell(&speeds));
    }
    Ok(())
}

fn print_line(name: &str, cell: impl Fn(&Column) -> String) {
    let cells: String = COLUMNS.iter().map(|column| format!("{:>17}", cell(column))).collect();
    println!("{name:<25}{}", cells.trim_end());
}
