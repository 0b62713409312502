//! A language server for Lua, on the grammar of the `lua` example: diagnostics, an outline, folding
//! and highlighting, all of which go on working while the code is half typed.
//!
//! Build it with `cargo build --release --example lua_server`, and have your editor start
//! `target/release/examples/lua_server` for Lua files. It keeps only the text of each file, and makes
//! a new tree for each request.

mod features;
mod positions;
#[cfg(test)]
mod tests;

#[path = "../lua/ast.rs"]
mod ast;
#[allow(dead_code, reason = "the server has no command line")]
#[path = "../common/mod.rs"]
mod common;
#[path = "../lua/lexical.rs"]
mod lexical;
#[path = "../lua/syntax.rs"]
mod syntax;

use features::Document;
use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{self, Notification as _};
use lsp_types::request::{self, Request as _};
use lsp_types::{self as lsp, Uri};
use serde_json::{Value, from_value, json};
use std::{collections::HashMap, error::Error};

type Failure = Box<dyn Error + Send + Sync>;

fn main() -> Result<(), Failure> {
    let (connection, threads) = Connection::stdio();
    serve(connection)?;
    Ok(threads.join()?)
}

fn serve(connection: Connection) -> Result<(), Failure> {
    connection.initialize(json!(capabilities()))?;
    let mut server = Server::default();
    for message in &connection.receiver {
        match message {
            Message::Request(request) if connection.handle_shutdown(&request)? => break,
            Message::Request(request) => connection.sender.send(server.answer(request).into())?,
            Message::Notification(notification) => match server.hear(notification) {
                Ok(Some(reply)) => connection.sender.send(reply.into())?,
                Ok(None) => {}
                Err(error) => eprintln!("a notification is malformed: {error}"),
            },
            Message::Response(_) => {}
        }
    }
    Ok(())
}

fn capabilities() -> lsp::ServerCapabilities {
    let highlighting = lsp::SemanticTokensOptions {
        legend: lsp::SemanticTokensLegend {
            token_types: features::TOKEN_TYPES.into(),
            token_modifiers: Vec::new(),
        },
        full: Some(lsp::SemanticTokensFullOptions::Bool(true)),
        ..Default::default()
    };
    lsp::ServerCapabilities {
        text_document_sync: Some(lsp::TextDocumentSyncKind::FULL.into()),
        document_symbol_provider: Some(lsp::OneOf::Left(true)),
        folding_range_provider: Some(true.into()),
        semantic_tokens_provider: Some(highlighting.into()),
        ..Default::default()
    }
}

#[derive(Default)]
struct Server {
    /// Those of the open files.
    texts: HashMap<Uri, String>,
}

impl Server {
    fn answer(&self, Request { id, method, params }: Request) -> Response {
        let feature: fn(&Document) -> Value = match &*method {
            request::DocumentSymbolRequest::METHOD => |document| json!(document.outline()),
            request::FoldingRangeRequest::METHOD => |document| json!(document.folds()),
            request::SemanticTokensFullRequest::METHOD => |document| json!(document.highlights()),
            _ => return Response::new_err(id, ErrorCode::MethodNotFound as i32, method),
        };
        let uri = from_value::<Uri>(params["textDocument"]["uri"].clone());
        match uri.ok().and_then(|uri| self.texts.get(&uri)) {
            Some(text) => Response::new_ok(id, feature(&Document::new(text))),
            None => Response::new_err(
                id,
                ErrorCode::InvalidParams as i32,
                "the file is not open".into(),
            ),
        }
    }

    /// Gives the new diagnostics, if a file has changed.
    fn hear(
        &mut self,
        Notification { method, params }: Notification,
    ) -> Result<Option<Notification>, Failure> {
        let (uri, version, text) = match &*method {
            notification::DidOpenTextDocument::METHOD => {
                let file = from_value::<lsp::DidOpenTextDocumentParams>(params)?.text_document;
                (file.uri, Some(file.version), Some(file.text))
            }
            notification::DidChangeTextDocument::METHOD => {
                let mut change: lsp::DidChangeTextDocumentParams = from_value(params)?;
                let Some(whole) = change.content_changes.pop() else { return Ok(None) };
                (change.text_document.uri, Some(change.text_document.version), Some(whole.text))
            }
            notification::DidCloseTextDocument::METHOD => (
                from_value::<lsp::DidCloseTextDocumentParams>(params)?.text_document.uri,
                None,
                None,
            ),
            _ => return Ok(None),
        };
        let diagnostics = text.as_deref().map(features::diagnostics).unwrap_or_default();
        match text {
            Some(text) => self.texts.insert(uri.clone(), text),
            None => self.texts.remove(&uri),
        };
        let published = lsp::PublishDiagnosticsParams { uri, diagnostics, version };
        Ok(Some(Notification::new(notification::PublishDiagnostics::METHOD.into(), published)))
    }
}
