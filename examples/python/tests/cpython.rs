//! Comparisons with `ast.parse`. `GRAMMAR_PYTHON` names the interpreter, if it is not `python3`.
//!
//! They take a sample. With `GRAMMAR_PYTHON_ALL=1` they take every file, and many more mutants.

use super::{INVALID, VALID, outline};
use crate::syntax::{parse, parse_if_valid};
use std::io::{BufRead, BufReader, Read};
use std::process::{Command, Stdio};
use std::{env, fs, iter, process};

/// Runs `judge.py`, and gives the number of its texts and how we differ on them.
fn differences(job: &str, [sample, all]: [usize; 2], folder: Option<&str>) -> (usize, Vec<String>) {
    let number = if env::var_os("GRAMMAR_PYTHON_ALL").is_some() { all } else { sample };
    let mut judge = Command::new(env::var_os("GRAMMAR_PYTHON").unwrap_or("python3".into()))
        .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/python/tests/judge.py"))
        .args([job, &number.to_string()].into_iter().chain(folder))
        .stdout(Stdio::piped())
        .spawn()
        .expect("Python 3.11 is installed");
    let mut output = BufReader::new(judge.stdout.take().unwrap());
    let mut parts = iter::from_fn(|| {
        let length = (&mut output).lines().next()?.unwrap().parse().unwrap();
        std::io::read_to_string((&mut output).take(length)).ok()
    });

    let (mut count, mut invalid, mut differences) = (0, 0, Vec::new());
    while let (Some(name), Some(source), Some(theirs)) = (parts.next(), parts.next(), parts.next())
    {
        count += 1;
        invalid += usize::from(theirs == "invalid");
        // Recovery takes far longer than a verdict, so it only gets some of the texts.
        if theirs == "invalid" && invalid % 20 != 0 && parse_if_valid(&source).is_none() {
            continue;
        }
        if let Some(difference) = difference(&source, &theirs) {
            let mutant = if job == "mutants" { &source } else { "" };
            differences.push(format!("{name}: {difference}\n{mutant}"));
        }
    }
    assert!(judge.wait().unwrap().success());
    println!("{}", differences.join("\n"));
    println!("{job}: {count}, of which {invalid} are invalid; we differ on {}", differences.len());
    (count, differences)
}

fn difference(source: &str, theirs: &str) -> Option<String> {
    match (parse(source), theirs) {
        (Err(_), "invalid") => None,
        (Ok(_), "invalid") => Some("only CPython refuses it".into()),
        (Err(errors), _) => Some(errors[0].render(source).to_string()),
        (Ok(module), _) => {
            let (ours, theirs) =
                (outline::ours(&module, source), outline::cpythons(theirs, source));
            let index =
                (0..ours.len().max(theirs.len())).find(|&at| ours.get(at) != theirs.get(at))?;
            Some(format!("we have {:?}, and CPython {:?}", ours.get(index), theirs.get(index)))
        }
    }
}

#[test]
#[ignore = "needs Python 3.11"]
fn the_standard_library_gives_the_same_trees() {
    let (count, differences) = differences("files", [20, 1], None);
    assert!(count > 20 && differences.is_empty());
}

#[test]
#[ignore = "needs Python 3.11, and packages in GRAMMAR_PYTHON_PACKAGES"]
fn packages_give_the_same_trees() {
    let folder = env::var("GRAMMAR_PYTHON_PACKAGES").expect("GRAMMAR_PYTHON_PACKAGES is set");
    let (count, differences) = differences("files", [50, 1], Some(&folder));
    assert!(count > 20 && differences.is_empty());
}

#[test]
#[ignore = "needs Python 3.11"]
fn mutants_get_the_same_verdicts_and_trees() {
    let (count, differences) = differences("mutants", [5_000, 100_000], None);
    assert!(count >= 5_000 && differences.len() * 1_000 <= count);
}

#[test]
#[ignore = "needs Python 3.11"]
fn cpython_agrees_with_the_tables_of_cases() {
    let folder = env::temp_dir().join(format!("grammar-python-{}", process::id()));
    fs::create_dir_all(&folder).unwrap();
    let cases = VALID.iter().chain(INVALID.iter().map(|(source, _)| source));
    for (index, source) in cases.enumerate() {
        fs::write(folder.join(format!("{index}.py")), source).unwrap();
    }
    let outcome = differences("files", [1, 1], folder.to_str());
    fs::remove_dir_all(folder).unwrap();
    assert_eq!(outcome, (VALID.len() + INVALID.len(), Vec::new()));
}
