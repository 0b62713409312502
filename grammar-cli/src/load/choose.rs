//! Finds a file's blocks, and picks those that the user asks for.

use super::block::Block;
use super::file::File;
use super::{imported, rust};
use crate::failure::Failure;
use crate::terminal::diagnostic::Diagnostic;
use crate::terminal::text::one_of;

impl File {
    /// Never empty.
    fn blocks(&self) -> Result<Vec<Block>, Failure> {
        if self.format.is_some() {
            return Ok(vec![imported::block(self)?]);
        }
        let (bodies, warnings) = rust::find(&self.source.text).map_err(|error| {
            self.emit(&[error]);
            Failure::Reported
        })?;
        self.emit(&warnings);
        if bodies.is_empty() {
            return Err(Failure::Call(format!("{} has no `grammar!` block", self.source.name)));
        }
        Ok(bodies
            .iter()
            .map(|it| Block::new(it.stream(), it.span_open().byte_range(), &self.configuration))
            .collect())
    }

    /// An option that changes nothing is most likely misspelt.
    fn warn_of_untested_options(&self, blocks: &[Block]) {
        let tested = blocks.iter().flat_map(|block| &block.tree.tested_options);
        for option in
            self.configuration.iter().filter(|&it| tested.clone().all(|known| known.option != *it))
        {
            Diagnostic::warning(format!("no `#[cfg]` in a grammar tests `{option}`")).emit_alone();
        }
    }

    /// The blocks with this name or number, or else all.
    pub(crate) fn select(&self, wanted: Option<&str>) -> Result<Vec<Block>, Failure> {
        let blocks = self.blocks()?;
        self.warn_of_untested_options(&blocks);
        let Some(wanted) = wanted else { return Ok(blocks) };
        let unknown = format!("there is no grammar `{wanted}`; try {}", names(&blocks));
        let is_wanted = |(number, block): &(usize, Block)| {
            block.name == wanted || wanted.parse() == Ok(*number)
        };
        let found: Vec<_> = (1..).zip(blocks).filter(is_wanted).map(|(_, block)| block).collect();
        if found.is_empty() { Err(Failure::Call(unknown)) } else { Ok(found) }
    }

    /// An entry point's name is enough to tell a block from the others, if only that one has it.
    pub(crate) fn select_one(
        &self,
        wanted: Option<&str>,
        entry: Option<&str>,
    ) -> Result<Block, Failure> {
        let mut blocks = self.select(wanted)?;
        if let Some(entry) = entry.filter(|entry| blocks.iter().any(|it| it.has_entry(entry))) {
            blocks.retain(|block| block.has_entry(entry));
        }
        if blocks.len() > 1 {
            let names = names(&blocks);
            return Err(Failure::Call(format!(
                "there are several grammars: pick {names} with `--grammar`, by name or number"
            )));
        }
        Ok(blocks.remove(0))
    }
}

fn names(blocks: &[Block]) -> String {
    one_of(&blocks.iter().map(|block| block.name.as_str()).collect::<Vec<_>>())
}
