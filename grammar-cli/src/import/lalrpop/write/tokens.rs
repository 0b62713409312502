//! The `token` and `skip` lines.

use super::writer::Writer;
use crate::import::lalrpop::terminals::{Declaration, Source, tuple};
use crate::import::lalrpop::tree::{Commented, Terminal};
use crate::import::module::raw_string;

impl Writer<'_> {
    pub(super) fn tokens(&mut self) {
        let all = self.grammar.terminals.declarations.iter();
        let lines: Vec<_> =
            all.filter(|it| !it.is_implied || self.own_literal(it).is_none()).collect();
        let is_bare =
            |line: &Commented<Declaration>| line.above.is_empty() && line.beside.is_empty();
        let on_one_line = |a: &&Commented<_>, b: &&Commented<_>| {
            a.beside.is_empty()
                && is_bare(b)
                && [a, b].iter().all(|it| self.own_literal(it).is_some())
        };
        let runs: Vec<_> = lines.chunk_by(on_one_line).collect();
        for run in runs {
            if !run[0].above.is_empty() {
                self.module.blank_line();
            }
            self.commented(run[0], 1, |writer| {
                writer.conditions(&run[0].conditions, 1);
                match writer.own_literal(run[0]) {
                    Some(_) => writer.module.push("token"),
                    None => writer.module.push(&writer.declaration(run[0])),
                }
                for line in run {
                    if let Some(literal) = writer.own_literal(line) {
                        writer.module.word(&line.span, 2, &literal);
                    }
                }
                writer.module.push(";");
            });
        }
    }

    /// As the rules write it, if it is a literal of the grammar's own lexer with no other name.
    fn own_literal(&self, declaration: &Declaration) -> Option<String> {
        let name = &self.grammar.names.terminals[declaration.terminal.as_ref()?];
        (name.starts_with('"') && self.grammar.has_own_lexer()).then(|| name.clone())
    }

    fn declaration(&self, declaration: &Declaration) -> String {
        let matched = match &declaration.source {
            Source::Literal(text) => format!("{text:?}"),
            Source::Regex(pattern) => raw_string(pattern),
            Source::Pattern { pattern, .. } => pattern.clone(),
        };
        let Some(terminal) = &declaration.terminal else { return format!("skip {matched}") };
        let name = &self.grammar.names.terminals[terminal];
        let attribute = match terminal {
            Terminal::Literal(text) if !name.starts_with('"') && !text.is_empty() => {
                format!("#[name = {text:?}] ")
            }
            _ => String::new(),
        };
        let value_type = self.grammar.terminals.value_type(terminal);
        match &declaration.source {
            Source::Pattern { fields, .. } if !fields.is_empty() => {
                let value = tuple(fields.iter().map(|field| field.variable.clone()).collect());
                format!("{attribute}token {name}: {value_type} = {matched} => {value}")
            }
            Source::Pattern { .. } if self.grammar.values.is_terminal_wanted(terminal) => {
                format!("{attribute}token {name}: {value_type} = token @ {matched} => token")
            }
            _ => format!("{attribute}token {name} = {matched}"),
        }
    }

    /// What the module's errors call a terminal.
    pub(super) fn name_in_errors(&self, terminal: &Terminal) -> String {
        match (terminal, self.grammar.terminals.source(terminal)) {
            (Terminal::Literal(text), _) | (_, Source::Literal(text)) if !text.is_empty() => {
                text.clone()
            }
            _ => self.grammar.names.terminals[terminal].clone(),
        }
    }
}
