//! The runtime's `Tables`, with each array as a byte string.

use super::Parser;
use super::names::{code, number};
use crate::checked::TokenValue;
use crate::lower::{Step, Value};
use crate::{Diagnostic, used_tokens};
use grammar_core::lexer::Dfa;
use grammar_core::pack::{MAX_CELL, Meaning, PackedLexer, PackedParser, TooLarge};
use grammar_core::{IdVec, TokenId};
use proc_macro2::{Ident, Literal, Span, TokenStream};

/// The bits of the runtime's `Tables::token_flags`.
const QUOTED: u8 = 1;
const INSERTABLE: u8 = 2;
const REPORTS: u8 = 4;

/// The tables are a constant, so that their sizes and addresses fold into the machine's code. The
/// arrays are statics, so that there is one copy of each.
#[derive(Default)]
pub(super) struct Tables {
    pub(super) statics: TokenStream,
    /// A constant expression.
    pub(super) value: TokenStream,
}

impl Tables {
    /// Declares a static, and gives a reference to it.
    fn bytes(&mut self, name: &str, bytes: &[u8]) -> TokenStream {
        let name = Ident::new(&format!("__{}", name.to_uppercase()), Span::mixed_site());
        let (length, bytes) = (number(bytes.len()), Literal::byte_string(bytes));
        self.statics.extend(code!(static #name: [::core::primitive::u8; #length] = *#bytes;));
        code!(&#name)
    }

    /// The fields that hold these arrays.
    fn fields<const N: usize>(&mut self, arrays: [(&str, Vec<u16>); N]) -> TokenStream {
        let fields = arrays.into_iter().map(|(name, cells)| {
            let mut bytes = Vec::with_capacity(2 * cells.len());
            for cell in cells {
                bytes.extend_from_slice(&cell.to_le_bytes());
            }
            let (field, bytes) = (Ident::new(name, Span::mixed_site()), self.bytes(name, &bytes));
            code!(#field: __grammar::Cells::new(#bytes),)
        });
        fields.collect()
    }
}

impl Parser<'_> {
    pub(super) fn tables(&self, dfa: Option<&Dfa>) -> Result<Tables, Diagnostic> {
        let too_large = |TooLarge { what }| {
            let message = format!("the grammar has more than {MAX_CELL} {what}");
            Diagnostic::error(self.checked.location(), message).help("split it into several")
        };
        let mut tables = Tables::default();
        let runs_code = |id| !self.lowered.programs[id].is_empty();
        let PackedParser { state_count, rows, entries, dense, shapes, symbols } =
            PackedParser::new(&self.lowered.grammar, &self.lowered.table, &runs_code)
                .map_err(too_large)?;
        let arrays = tables.fields([
            ("rows", rows),
            ("entries", entries),
            ("dense", dense),
            ("shapes", shapes),
            ("symbols", symbols),
        ]);
        let lexer = match dfa {
            Some(dfa) => self.lexer_tables(dfa, &mut tables).map_err(too_large)?,
            None => code!(__grammar::LexerTables::NONE),
        };
        let max_depth = self.target.interface.options.depth_limit();
        let names = self.checked.tokens.iter().map(|token| {
            token.display_name.as_ref().or(token.literal.as_ref()).unwrap_or(&token.notation)
        });
        let (reads_text, reads_spans) = self.frame_uses();
        let flags = Literal::byte_string(&self.token_flags());
        tables.value = code! {
            __grammar::Tables {
                state_count: #state_count,
                max_depth: #max_depth,
                reads_text: #reads_text,
                reads_spans: #reads_spans,
                #arrays
                token_names: &[#(#names),*],
                token_flags: #flags,
                lexer: #lexer,
            }
        };
        Ok(tables)
    }

    /// Whether any program reads text, and whether any reads a span.
    fn frame_uses(&self) -> (bool, bool) {
        let (mut text, mut spans) = (false, false);
        for step in self.lowered.programs.iter().flatten() {
            match *step {
                Step::Let(_, Value::Text(..)) => text = true,
                Step::Let(_, Value::Span(_)) => spans = true,
                Step::Let(_, Value::Call(function, ..)) if !spans => {
                    spans = self.lowered.values.functions[function].action.can_fail();
                }
                _ => {}
            }
        }
        (text, spans)
    }

    fn token_flags(&self) -> Vec<u8> {
        let used = used_tokens(self.checked);
        let flags = self.checked.tokens.with_ids().map(|(id, token)| {
            let has_value = !matches!(token.value, TokenValue::None) && token.missing.is_none();
            let flags = [
                (QUOTED, token.literal.is_some() && token.display_name.is_none()),
                (INSERTABLE, id > TokenId::ERROR && !has_value),
                (REPORTS, !used[id] && token.can_fail()),
            ];
            flags.into_iter().filter(|flag| flag.1).map(|flag| flag.0).sum()
        });
        flags.collect()
    }

    fn lexer_tables(&self, dfa: &Dfa, tables: &mut Tables) -> Result<TokenStream, TooLarge> {
        let (mut scans, mut meanings) = (Vec::new(), IdVec::default());
        for pattern in &self.checked.patterns {
            let scan = pattern.scan.as_ref().map(|_| scans.len());
            scans.extend(pattern.scan.as_ref().map(|scan| &scan.function.tokens));
            meanings.push(Meaning {
                token: pattern.token,
                soft: pattern.soft,
                mode_change: pattern.mode_change,
                scan,
            });
        }
        let PackedLexer {
            state_count,
            trap,
            classes,
            edges,
            starts,
            plain_tokens,
            accepts,
            candidates,
            patterns,
            runs,
            narrow,
        } = PackedLexer::new(dfa, &meanings)?;
        let (classes, runs) = (tables.bytes("classes", &classes), tables.bytes("runs", &runs));
        let narrow = narrow.map_or(code!(__grammar::None), |columns| {
            let columns = tables.bytes("columns", &columns);
            tables.statics.extend(code! {
                static __NARROW: __grammar::NarrowLexer = __grammar::NarrowLexer::new(#classes, #columns);
            });
            code!(__grammar::Some(&__NARROW))
        });
        let arrays = tables.fields([
            ("edges", edges),
            ("starts", starts),
            ("plain_tokens", plain_tokens),
            ("accepts", accepts),
            ("candidates", candidates),
            ("patterns", patterns),
        ]);
        Ok(code! {
            __grammar::LexerTables {
                state_count: #state_count,
                trap: #trap,
                classes: #classes,
                #arrays
                runs: #runs,
                narrow: #narrow,
                scan_functions: &[#(#scans),*],
            }
        })
    }
}
