//! Works out which values each action, guard and mid-rule block gets.

use super::{Context, Instantiator};
use crate::Diagnostic;
use crate::checked::{AlternativeId, DefinitionId, Symbol, SymbolKind};
use crate::diagnostic::counted;
use crate::limits::MAX_TYPE_TOKENS;
use crate::lower::phrases::{
    Build, Function, FunctionId, Guard, GuardId, GuardParameter, LabelKey, Parameter, Part,
};
use crate::lower::types::{Argument, TypeId};
use crate::parse::with_all_fragments_whole;
use crate::rust::{Action, Closure, Code, flattened, is_punct, unraw};
use crate::tree::Label;
use proc_macro2::{Ident, TokenStream, TokenTree};

/// The labels to the left of a symbol.
#[derive(Default)]
pub(super) struct Scope<'a> {
    labels: Vec<Declared<'a>>,
    /// How many of them are outside the template argument that we are in.
    out_of_reach: usize,
    /// The blocks so far.
    blocks: Vec<FunctionId>,
    /// Whether nothing gets the value of the symbol that we are in, so that its type does not matter.
    pub(super) is_dropped: bool,
}

struct Declared<'a> {
    name: &'a Ident,
    symbol: &'a Symbol,
    /// In its sequence.
    position: usize,
    value_type: TypeId,
    /// The index of the last block that looks at it.
    seen_by: Option<usize>,
}

impl Declared<'_> {
    fn key(&self) -> LabelKey {
        LabelKey(address(self.symbol))
    }
}

/// Identifies a node of the checked tree. Only ever looked up, so it has no effect on any order.
fn address<T>(node: &T) -> usize {
    std::ptr::from_ref(node).addr()
}

impl<'a> Scope<'a> {
    pub(super) fn depth(&self) -> usize {
        self.labels.len()
    }

    pub(super) fn declare(&mut self, symbol: &'a Symbol, position: usize, value: Option<TypeId>) {
        if let (Some(Label::Name { name, .. }), Some(value_type)) = (&symbol.label, value) {
            self.labels.push(Declared { name, symbol, position, value_type, seen_by: None });
        }
    }

    /// Ends the labels after the first `depth`, and marks the parts that blocks have looked at.
    pub(super) fn close(&mut self, depth: usize, parts: &mut [Part]) {
        for label in self.labels.drain(depth..).filter(|label| label.seen_by.is_some()) {
            parts[label.position].seen_as = Some(label.key());
        }
    }

    pub(super) fn blocks_met(&self) -> usize {
        self.blocks.len()
    }

    /// The labels that the blocks after the first `start` look at, each with one of those blocks.
    pub(super) fn seen_since(&self, start: usize) -> Vec<(LabelKey, FunctionId)> {
        let seen = self.labels.iter().filter_map(|label| {
            Some((label.key(), self.blocks[label.seen_by.filter(|&block| block >= start)?]))
        });
        seen.collect()
    }

    /// Runs `inside` with this for [`Self::is_dropped`].
    pub(super) fn dropping<T>(
        &mut self,
        is_dropped: bool,
        inside: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = std::mem::replace(&mut self.is_dropped, is_dropped);
        let result = inside(self);
        self.is_dropped = outer;
        result
    }

    /// For a template's argument, where the labels so far are at no fixed place.
    pub(super) fn apart<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.out_of_reach, self.labels.len());
        let result = inside(self);
        self.out_of_reach = outer;
        result
    }
}

impl Instantiator<'_> {
    pub(super) fn block(
        &mut self,
        code: &Code,
        context: &Context,
        scope: &mut Scope,
    ) -> FunctionId {
        let (mut parameters, mut names) = (Vec::new(), Vec::new());
        for (index, label) in scope.labels.iter_mut().enumerate().rev() {
            if names.contains(&label.name) {
                continue;
            }
            names.push(label.name);
            let Some(mention) = mention(code, label.name) else { continue };
            let (obstacle, help) = match label.symbol.kind {
                SymbolKind::Span => {
                    ("it is not known yet", "use `spanned<x>` for the span of one symbol")
                }
                _ if index < scope.out_of_reach => (
                    "it is outside the template argument that the block is in",
                    "save it in `self` with a block before that",
                ),
                _ => {
                    label.seen_by = Some(scope.blocks.len());
                    let (label, value_type, seen_as) =
                        (label.symbol.label.clone(), label.value_type, Some(label.key()));
                    parameters.insert(0, Parameter { label, value_type, seen_as });
                    continue;
                }
            };
            if let Mention::Variable(span) = mention {
                let message = format!("this block cannot see `{}`: {obstacle}", label.name);
                self.diagnostics.push(Diagnostic::error(span, message).help(help));
            }
        }
        let action = Action { closure: None, body: code.clone() };
        let alternative = context.alternative;
        let function = Function {
            alternative,
            action,
            is_block: true,
            parameters,
            output: None,
            written_output: None,
        };
        let function = self.function(address(code), function);
        scope.blocks.push(function);
        function
    }

    /// The alternative's guard, if it has one. Marks the parts that it looks at.
    pub(super) fn guard(&mut self, parts: &mut [Part], id: AlternativeId) -> Option<GuardId> {
        let alternative = &self.checked.alternatives[id];
        let condition = alternative.guard.as_ref()?;
        let definition = &self.checked.definitions[alternative.definition];
        if definition.inline {
            let message = format!(
                "a guard is asked when the parser reduces its alternative, which it never does in the `#[inline]` rule `{}`",
                definition.name
            );
            let help =
                "remove `#[inline]`, or move the guard to the alternatives that use the rule";
            self.diagnostics.push(Diagnostic::error(condition.location, message).help(help));
        }
        let mut parameters = Vec::new();
        for (part, symbol) in parts.iter_mut().zip(&alternative.symbols) {
            let Some(Label::Name { name, .. }) = &symbol.label else { continue };
            let Some(value_type) = self.phrases.kept_value(*part) else { continue };
            let location = match mention(condition, name) {
                Some(Mention::Variable(span)) => span.into(),
                Some(Mention::Possible) => condition.location,
                None => continue,
            };
            let key = LabelKey(address(symbol));
            part.seen_as = Some(key);
            let is_text = value_type == self.phrases.text;
            parameters.push(GuardParameter {
                name: name.clone(),
                value_type,
                is_text,
                key,
                location,
            });
        }
        let guard = Guard { alternative: id, condition: condition.clone(), parameters };
        Some(self.phrases.values.guards.push(guard))
    }

    /// Whether a label names children in a tree, and no action or block can want its value.
    pub(super) fn is_only_for_tree(&self, label: &Ident, id: AlternativeId) -> bool {
        if self.checked.kinds.is_none() {
            return false;
        }
        let alternative = &self.checked.alternatives[id];
        let mut code = Vec::from_iter(alternative.action.as_ref().map(|action| &action.body));
        for symbol in &alternative.symbols {
            symbol.walk(&mut |inner| {
                if let SymbolKind::Block(block) = &inner.kind {
                    code.push(block);
                }
            });
        }
        code.into_iter().all(|code| mention(code, label).is_none())
    }

    /// The function for a rule's `#[missing]`, which gives an `output`.
    pub(super) fn missing(
        &mut self,
        id: DefinitionId,
        arguments: &[Part],
        output: Option<TypeId>,
    ) -> Option<FunctionId> {
        let definition = &self.checked.definitions[id];
        let code = definition.missing.as_ref().filter(|_| output.is_some())?;
        let function = Function {
            alternative: *definition.alternatives.first()?,
            action: Action { closure: None, body: code.clone() },
            is_block: false,
            parameters: Vec::new(),
            output,
            written_output: self.written_type(id, arguments),
        };
        Some(self.function(address(code), function))
    }

    fn function(&mut self, code: usize, function: Function) -> FunctionId {
        let inputs: Vec<_> =
            function.parameters.iter().map(|parameter| parameter.value_type).collect();
        let functions = &mut self.phrases.values.functions;
        *self
            .functions
            .entry((code, inputs, function.output))
            .or_insert_with(|| functions.push(function))
    }

    /// How an alternative makes a value of type `output`. Parts that it ignores lose their `kept`.
    pub(super) fn build(
        &mut self,
        parts: &mut [Part],
        context: &Context,
        output: Option<TypeId>,
    ) -> Build {
        let alternative = &self.checked.alternatives[context.alternative];
        let Some(written) = &alternative.action else {
            return self.default_build(parts, context, output);
        };
        let (mut parameters, mut sources) = (Vec::new(), Vec::new());
        for (part, symbol) in parts.iter_mut().zip(&alternative.symbols) {
            let label = symbol.label.clone().filter(|_| written.closure.is_none());
            part.kept &= written.closure.is_some() || label.is_some();
            if let Some(value_type) = self.phrases.kept_value(*part) {
                parameters.push(Parameter { label, value_type, seen_as: part.seen_as });
                sources.push(*part);
            }
        }
        let mut action = written.clone();
        if let Some(closure) = &mut action.closure {
            if closure.parameters.len() != sources.len() {
                self.diagnostics.push(self.wrong_parameter_count(closure, &sources, parts.len()));
            }
            let arguments = self.argument_types(alternative.definition, context.arguments);
            if !arguments.is_empty() {
                self.substitute_types(closure, &arguments);
            }
        }
        let written_output =
            output.and_then(|_| self.written_type(alternative.definition, context.arguments));
        let alternative = context.alternative;
        let function =
            Function { alternative, action, is_block: false, parameters, output, written_output };
        Build::Call(self.function(address(written), function))
    }

    /// The type of a rule. Equal types are shared, but these tokens are its own.
    fn written_type(&self, id: DefinitionId, arguments: &[Part]) -> Option<TokenStream> {
        let tokens = self.checked.definitions[id].value_type.as_ref()?.tokens.clone();
        Some(match &self.argument_types(id, arguments)[..] {
            [] => tokens,
            arguments => self.phrases.values.types.substituted(tokens, arguments),
        })
    }

    /// Puts a template's arguments into the types in a closure's head, but not into its patterns.
    fn substitute_types(&self, closure: &mut Closure, arguments: &[Argument]) {
        let typed =
            closure.parameters.iter_mut().filter_map(|code| Some((type_start(code)?, code)));
        for (start, code) in typed.chain(closure.output.as_mut().map(|code| (0, code))) {
            if flattened(&code.tokens).nth(MAX_TYPE_TOKENS).is_none() {
                let mut tokens = code.tokens.clone().into_iter();
                code.tokens = tokens.by_ref().take(start).collect();
                let written = with_all_fragments_whole(tokens.collect());
                code.tokens.extend(self.phrases.values.types.substituted(written, arguments));
            }
        }
    }

    fn default_build(
        &mut self,
        parts: &mut [Part],
        context: &Context,
        output: Option<TypeId>,
    ) -> Build {
        let Some(wanted) = output else {
            parts.iter_mut().for_each(|part| part.kept = false);
            return Build::Gather;
        };
        let alternative = &self.checked.alternatives[context.alternative];
        let found = self.gathered(parts);
        if found.is_none() && self.phrases.values.types.all[wanted].text != "()" {
            self.valueless.push(context.alternative);
        }
        if found == output {
            return Build::Gather;
        }
        let written =
            self.written_type(alternative.definition, context.arguments).unwrap_or_default();
        let blame = self.phrases.values.blames.push(alternative.location);
        self.phrases.values.blamed_types.insert(blame, written);
        Build::Convert(blame)
    }

    /// One error for all the alternatives of a rule that have no value, though it has a type.
    pub(super) fn missing_values(&self, ids: &[AlternativeId], wanted: TypeId) -> Diagnostic {
        let first = &self.checked.alternatives[ids[0]];
        let rule = &self.checked.definitions[first.definition].name;
        let text = &self.phrases.values.types.all[wanted].text;
        let subject = match ids.len() - 1 {
            0 => "this alternative has".to_owned(),
            others => format!("this alternative and {} have", counted(others, "other")),
        };
        let message = format!("{subject} no value, but `{rule}` needs one of type `{text}`");
        let literal = |&id: &AlternativeId| match self.checked.alternatives[id].symbols[..] {
            [Symbol { kind: SymbolKind::Token(token), label: None, .. }] => {
                let token = &self.checked.tokens[token];
                token.literal.as_ref().map(|_| token.notation.as_str())
            }
            _ => None,
        };
        let is_text = self.checked.interface.is_text_type(text);
        let literals = ids.iter().map(literal).collect::<Option<Vec<_>>>().filter(|_| is_text);
        let label = if syn::parse_str::<Ident>(rule).is_ok() { rule } else { "text" };
        Diagnostic::error(first.location, message).help(match literals.as_deref() {
            Some([only]) => format!("a literal gives its text if it has a label: write `{label}:{only}`"),
            Some(all) => format!(
                "literals give their text if they have a label: write `{label}:({})` in place of them",
                all.join(" | ")
            ),
            None if ids.len() == 1 => "add an action: `=> value`".to_owned(),
            None => "add an action to each: `=> value`".to_owned(),
        })
    }

    fn wrong_parameter_count(
        &self,
        closure: &Closure,
        sources: &[Part],
        symbols: usize,
    ) -> Diagnostic {
        let mut message = format!(
            "this closure takes {}, but the alternative gives {}",
            counted(closure.parameters.len(), "parameter"),
            counted(sources.len(), "value"),
        );
        for (index, &part) in sources.iter().enumerate() {
            let value = self
                .phrases
                .kept_value(part)
                .map_or("", |id| &self.phrases.values.types.all[id].text);
            message += &format!(
                "\n  {}. {}: {value}",
                index + 1,
                self.phrases.name(part.atom, self.checked)
            );
        }
        let error = Diagnostic::error(closure.location, message);
        if closure.parameters.len() < sources.len() {
            error.help("take a value that you do not need with `_`, or drop it with `_:symbol`")
        } else if sources.len() < symbols {
            error.help("a literal has no value unless it has a label, as in `op:\"+\"`; nor has a rule with no type")
        } else {
            error
        }
    }
}

/// The index of the token after the colon in `pattern: Type`.
fn type_start(parameter: &Code) -> Option<usize> {
    let tokens: Vec<TokenTree> = parameter.tokens.clone().into_iter().collect();
    let mut start = 0;
    tokens.chunk_by(|a, b| is_punct(a, ":") && is_punct(b, ":")).find_map(|run| {
        start += run.len();
        // Two colons are part of a path, and three are a colon and then `::path`.
        (is_punct(&run[0], ":") && run.len() != 2).then(|| start + 1 - run.len())
    })
}

enum Mention {
    /// A use of a variable that the block does not bind itself.
    Variable(proc_macro2::Span),
    /// A format string, or a name that may be something else.
    Possible,
}

fn mention(code: &Code, label: &Ident) -> Option<Mention> {
    let name = unraw(label);
    let placeholders = [format!("{{{name}}}"), format!("{{{name}:"), format!("{name}$")];
    let (mut found, mut before) = (None, [String::new(), String::new()]);
    for token in flattened(&code.tokens) {
        let text =
            if matches!(token, TokenTree::Group(_)) { String::new() } else { token.to_string() };
        match &token {
            TokenTree::Ident(word) if unraw(word) == name => match [&*before[0], &*before[1]] {
                [_, "let" | "for" | "|"] => return Some(Mention::Possible),
                // A field or a method.
                [other, "."] if other != "." => {}
                [_, "." | ":" | "mut"] => found = found.or(Some(Mention::Possible)),
                _ if matches!(found, Some(Mention::Variable(_))) => {}
                _ => found = Some(Mention::Variable(word.span())),
            },
            TokenTree::Literal(_) if placeholders.iter().any(|form| text.contains(form)) => {
                found = found.or(Some(Mention::Possible))
            }
            _ => {}
        }
        before = [std::mem::take(&mut before[1]), text];
    }
    found
}
