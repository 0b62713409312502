//! What the compiler says of conflicts, and that the fixes it offers work.

mod paste;

#[test]
fn messages() {
    trybuild::TestCases::new().compile_fail("tests/conflicts/cases/*.rs");
}

/// The page's blocks of plain text that quote the compiler.
fn quotations(page: &str) -> Vec<&str> {
    let blocks = page.split("```text\n").skip(1).map(|rest| rest.split("```").next().unwrap());
    blocks.filter(|block| block.starts_with("error") || block.starts_with("help")).collect()
}

#[test]
fn the_manual_quotes_real_messages() {
    let unindented = |text: &str| text.lines().map(str::trim).collect::<Vec<_>>().join("\n");
    let cases = std::fs::read_dir("tests/conflicts/cases").unwrap().map(|it| it.unwrap().path());
    let messages: Vec<String> = cases
        .filter(|path| path.extension().is_some_and(|extension| extension == "stderr"))
        .map(|path| unindented(&std::fs::read_to_string(path).unwrap()))
        .collect();
    for (page, at_least) in [("README.md", 1), ("docs/conflicts.md", 3)] {
        let text = std::fs::read_to_string(page).unwrap();
        let quotations = quotations(&text);
        assert!(quotations.len() >= at_least, "{page} quotes only {quotations:?}");
        for quotation in quotations.into_iter().map(unindented) {
            let is_real = messages.iter().any(|message| message.contains(&quotation));
            assert!(is_real, "{page} quotes what no case says:\n{quotation}");
        }
    }
}
