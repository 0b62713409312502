//! The input of the race.

use std::{fs, path::Path};

/// The text of each Python file under `folder` that both parsers accept.
pub fn sources(folder: &Path) -> Vec<String> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder).expect("the folder can be read") {
        let path = entry.expect("the folder can be read").path();
        if path.is_dir() && !path.ends_with("site-packages") {
            found.extend(sources(&path));
        } else if path.extension().is_some_and(|extension| extension == "py") {
            let is_valid =
                |text: &String| ours::parse(text).is_some() && ruff::parse(text).is_some();
            found.extend(fs::read_to_string(path).ok().filter(is_valid));
        }
    }
    found
}
