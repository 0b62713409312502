//! Checks the splitter against `syn`: whatever that reads as one expression, pattern, type or `impl`
//! header, we must take whole, and take nothing after it.
//!
//! The real Rust is this folder's, or all that is under the folder in `GRAMMAR_RUST_DIR`.

use crate::rust::{Code, flattened, regrouped};
use crate::tree::{Matcher, Tree};
use crate::{Diagnostics, parse};
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use syn::spanned::Spanned;
use syn::visit::{self, Visit};

/// Says what went wrong with a piece of Rust, if anything did.
type Check = fn(&TokenStream) -> Result<(), String>;

fn require(holds: bool, complaint: &str) -> Result<(), String> {
    holds.then_some(()).ok_or_else(|| complaint.to_owned())
}

/// Our own spans have no lines, so every token might open one: the worst layout for a guess.
fn tree(body: TokenStream) -> Result<Tree, String> {
    let mut diagnostics = Diagnostics::default();
    let tree = parse(body, &mut diagnostics);
    diagnostics.finish().pop().map_or(Ok(tree), |error| Err(error.message))
}

fn without_lines(text: &str) -> TokenStream {
    let respanned = text.parse::<TokenStream>().unwrap().into_iter().map(|mut token| {
        token.set_span(Span::call_site());
        token
    });
    respanned.collect()
}

/// The tokens' text, without their spacing.
fn words(tokens: &TokenStream) -> Vec<String> {
    let word = |token| match token {
        TokenTree::Group(group) => format!("{:?}", group.delimiter()),
        other => other.to_string(),
    };
    flattened(tokens).map(word).collect()
}

fn is_same(taken: &Code, written: &TokenStream) -> bool {
    words(&taken.tokens) == words(written)
}

/// What rustc makes of the output of a procedural macro.
fn without_invisible_groups(tokens: TokenStream) -> TokenStream {
    let each = tokens.into_iter().map(|token| match &token {
        TokenTree::Group(group) => {
            let inner = without_invisible_groups(group.stream());
            if group.delimiter() == Delimiter::None {
                inner
            } else {
                regrouped(group, inner).into()
            }
        }
        _ => token.into(),
    });
    each.collect()
}

fn expression(written: &TokenStream) -> Result<(), String> {
    let fragment = Group::new(Delimiter::None, written.clone());
    // What follows would close any `<` or `|` that was wrongly taken to be open.
    let tree = tree(quote! {
        struct P;
        s {
            a => || #written, (a | b) t<a> => #written, t<a, b> => 2 * #fragment.method(),
        }
    })?;
    let actions: Vec<_> = tree.rules[0].alternatives.iter().flat_map(|it| &it.action).collect();
    let [in_closure, alone, with_fragment] = actions[..] else { return Err("miscounted".into()) };
    require(is_same(&in_closure.body, written), "cut wrongly")?;
    match (syn::parse2(written.clone()), &alone.closure) {
        (Ok(syn::Expr::Closure(closure)), Some(head)) => {
            require(head.parameters.len() == closure.inputs.len(), "miscounted the parameters")?;
        }
        _ => require(is_same(&alone.body, written), "cut wrongly alone")?,
    }
    let is_operand = match syn::parse2(without_invisible_groups(with_fragment.body.tokens.clone()))
    {
        Ok(syn::Expr::Binary(product)) => {
            product.left.to_token_stream().to_string() == "2"
                && matches!(*product.right, syn::Expr::MethodCall(_))
        }
        _ => false,
    };
    require(is_operand, "fell apart as a fragment")
}

fn pattern(written: &TokenStream) -> Result<(), String> {
    let tree =
        tree(quote!(struct P; token A = #written; token B = #written if a < b => 0; s { A }))?;
    let guarded = quote!(#written if a < b);
    let is_whole = tree.tokens.iter().zip([written, &guarded]).all(|(token, wanted)| {
        matches!(&token.matcher, Some(Matcher { code, .. }) if is_same(code, wanted))
    });
    require(tree.tokens.len() == 2 && is_whole, "cut wrongly")
}

fn value_type(written: &TokenStream) -> Result<(), String> {
    let tree = tree(quote! {
        struct P;
        token A: #written = "a";
        s: #written { A => |a: #written, b| -> #written { a } }
    })?;
    let [rule] = &tree.rules[..] else { return Err("miscounted".into()) };
    let closure = rule.alternatives[0].action.as_ref().and_then(|action| action.closure.as_ref());
    let closure = closure.ok_or("lost the closure")?;
    require(closure.parameters.len() == 2, "miscounted the parameters")?;
    require(closure.output.as_ref().is_some_and(|code| is_same(code, written)), "cut wrongly")?;
    // Lifetimes have been put in, but not among operators.
    let with_lifetimes = &rule.value_type.as_ref().ok_or("lost the type")?.tokens;
    require(syn::parse2::<syn::Type>(with_lifetimes.clone()).is_ok(), "is no longer a type")
}

/// What follows `impl`.
fn header(written: &TokenStream) -> Result<(), String> {
    let header = tree(quote!(impl #written; s { a }))?.interface.header.ok_or("lost")?;
    let generics = &header.generics;
    let self_type = &header.self_type.tokens;
    let where_clause = &header.where_clause;
    let taken = words(&quote!(<#generics> #self_type #where_clause));
    require(taken == words(written), "cut wrongly")
}

/// Runs the checks on all that `syn` finds in some files.
#[derive(Default)]
struct Survey {
    source: String,
    seen: BTreeSet<(&'static str, String)>,
    failures: Vec<String>,
}

impl Survey {
    fn add(&mut self, source: String) -> syn::Result<()> {
        let file = syn::parse_str(&source)?;
        self.source = source;
        self.visit_file(&file);
        Ok(())
    }

    /// Printing the node would lose the spacing that tells `a <<b` from `a < <b`.
    fn text(&self, node: &impl Spanned) -> &str {
        &self.source[node.span().byte_range()]
    }

    fn check(&mut self, kind: &'static str, text: String, check: Check) {
        if self.seen.insert((kind, text.clone()))
            && let Err(complaint) = check(&without_lines(&text))
        {
            self.failures.push(format!("{kind} `{text}`: {complaint}"));
        }
    }

    /// Gives how many different pieces there were.
    #[track_caller]
    fn finish(self) -> usize {
        for kind in ["expression", "pattern", "type", "header"] {
            println!("{kind}: {}", self.seen.iter().filter(|(seen, _)| *seen == kind).count());
        }
        assert!(self.failures.is_empty(), "{}", self.failures.join("\n"));
        self.seen.len()
    }
}

impl<'ast> Visit<'ast> for Survey {
    /// The expression that stands for a doc comment is not in the source.
    fn visit_attribute(&mut self, _: &'ast syn::Attribute) {}

    fn visit_expr(&mut self, node: &'ast syn::Expr) {
        self.check("expression", self.text(node).to_owned(), expression);
        visit::visit_expr(self, node);
    }

    fn visit_pat(&mut self, node: &'ast syn::Pat) {
        // These two hold more than a pattern.
        if !matches!(node, syn::Pat::Type(_) | syn::Pat::Guard(_)) {
            self.check("pattern", self.text(node).to_owned(), pattern);
        }
        visit::visit_pat(self, node);
    }

    fn visit_type(&mut self, node: &'ast syn::Type) {
        self.check("type", self.text(node).to_owned(), value_type);
        visit::visit_type(self, node);
    }

    fn visit_item_impl(&mut self, node: &'ast syn::ItemImpl) {
        let parameters = &node.generics.params;
        let bounds = &node.generics.where_clause;
        let self_type = &node.self_ty;
        self.check("header", quote!(<#parameters> #self_type #bounds).to_string(), header);
        visit::visit_item_impl(self, node);
    }
}

fn rust_files(folder: &Path, files: &mut Vec<PathBuf>) {
    for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() && !path.ends_with("target") {
            rust_files(&path, files);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            files.push(path);
        }
    }
}

#[test]
fn real_rust_is_split_as_syn_splits_it() {
    let folder = std::env::var_os("GRAMMAR_RUST_DIR").unwrap_or("src/parse".into());
    let mut files = Vec::new();
    rust_files(Path::new(&folder), &mut files);
    let mut survey = Survey::default();
    let mut read = 0;
    for file in &files {
        let source = std::fs::read_to_string(file);
        read += usize::from(source.is_ok_and(|source| survey.add(source).is_ok()));
        // Spans are offsets of 32 bits into all that has been lexed.
        proc_macro2::extra::invalidate_current_thread_spans();
    }
    println!("files: {read} of {}", files.len());
    assert!(survey.finish() > 1_000);
}

#[test]
fn awkward_rust_is_split_as_syn_splits_it() {
    let mut survey = Survey::default();
    if let Err(error) = survey.add(include_str!("awkward.txt").to_owned()) {
        panic!("{:?}: {error}", error.span().start());
    }
    assert!(survey.finish() > 300);
}
