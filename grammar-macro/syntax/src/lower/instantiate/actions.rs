//! Works out which values each action, guard and mid-rule block gets.

use super::mention::{Mention, mention};
use super::scope::{Scope, address};
use super::{Context, Instantiator};
use crate::Diagnostic;
use crate::checked::{AlternativeId, DefinitionId, SymbolKind};
use crate::limits::MAX_TYPE_TOKENS;
use crate::lower::phrases::{
    Build, Function, FunctionId, Guard, GuardId, GuardParameter, LabelKey, Parameter, Part,
};
use crate::lower::types::{Argument, TypeId};
use crate::parse::with_all_fragments_whole;
use crate::rust::{Action, Closure, Code, flattened, is_punct};
use crate::tree::Label;
use proc_macro2::{Ident, TokenStream, TokenTree};

/// Instances of a template share the function for a piece of code, if they agree on its types.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct FunctionKey {
    /// The code's address in the checked tree.
    code: usize,
    inputs: Vec<TypeId>,
    output: Option<TypeId>,
}

impl Instantiator<'_> {
    pub(super) fn block(
        &mut self,
        code: &Code,
        context: &Context,
        scope: &mut Scope,
    ) -> FunctionId {
        let parameters = scope.parameters_of(code, self.diagnostics);
        let action = Action::from(code.clone());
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
        scope.add_block(function);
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
            action: Action::from(code.clone()),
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
        let key = FunctionKey { code, inputs, output: function.output };
        let functions = &mut self.phrases.values.functions;
        *self.functions.entry(key).or_insert_with(|| functions.push(function))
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
        let mut parameters = Vec::new();
        let mut sources = Vec::new();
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
