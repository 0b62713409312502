//! One grammar of a file, parsed but not yet resolved.

use std::ops::Range;

use grammar_syntax::tree::Tree;
use grammar_syntax::{Analysis, CfgOption, Configuration, Diagnostics};
use proc_macro2::{TokenStream, TokenTree};

use super::original::Original;
use crate::subject::is_same_name;

pub(crate) struct Block {
    /// The type in the header, or a Yacc file's name.
    pub(crate) name: String,
    pub(super) tree: Tree,
    pub(super) diagnostics: Diagnostics,
    /// The block's opening bracket, for a message that has no place of its own.
    pub(super) start: Range<usize>,
    /// How far its spans are ahead of the file's bytes.
    pub(super) offset: usize,
    pub(super) original: Original,
}

impl Block {
    pub(super) fn new(
        body: TokenStream,
        start: Range<usize>,
        configuration: &Configuration,
    ) -> Self {
        let mut diagnostics = Diagnostics::default();
        let tree = grammar_syntax::parse_configured(body, configuration, &mut diagnostics);
        let written = tree.interface.header.iter().flat_map(|it| it.self_type.tokens.clone());
        let is_generics =
            |it: &TokenTree| matches!(it, TokenTree::Punct(it) if it.as_char() == '<');
        let name = written.take_while(|token| !is_generics(token)).last();
        let name = name.map_or_else(|| "?".to_owned(), |name| name.to_string());
        Self { name, tree, diagnostics, start, offset: 0, original: Original::default() }
    }

    /// The options that its conditions ask about.
    pub(crate) fn tested_options(&self) -> impl Iterator<Item = &CfgOption> {
        self.tree.tested_options.iter().map(|tested| &tested.option)
    }

    pub(super) fn has_entry(&self, name: &str) -> bool {
        let mut entries = self.tree.interface.entries.iter().map(|entry| entry.name.to_string());
        entries.any(|entry| is_same_name(&entry, name))
    }

    /// For a trial translation, whose messages are not shown.
    pub(super) fn analysis(mut self) -> Analysis {
        let checked = grammar_syntax::resolve(self.tree, &mut self.diagnostics);
        Analysis::of_checked(checked, self.diagnostics)
    }
}
