//! A session with the server, in the bytes that an editor would send.

use crate::features::TOKEN_TYPES;
use lsp_server::{Connection, Message};
use serde_json::{Value, json};
use std::thread::{self, JoinHandle};

const URI: &str = "file:///%C3%A9.lua";

struct Editor {
    connection: Connection,
    server: JoinHandle<()>,
}

impl Editor {
    /// Starts a server, and gives it with the diagnostics of `text`.
    fn open(text: &str) -> (Self, Value) {
        let (connection, theirs) = Connection::memory();
        let editor = Self { connection, server: thread::spawn(|| crate::serve(theirs).unwrap()) };
        let answer = editor.request("initialize", json!({ "capabilities": {} }));
        assert_eq!(answer["result"]["capabilities"]["foldingRangeProvider"], true);
        editor.send(json!({ "method": "initialized", "params": {} }));
        let file = json!({ "uri": URI, "languageId": "lua", "version": 1, "text": text });
        let diagnostics = editor.notify("didOpen", json!({ "textDocument": file }));
        (editor, diagnostics)
    }

    fn send(&self, mut message: Value) {
        message["jsonrpc"] = json!("2.0");
        let body = message.to_string();
        let bytes = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        self.connection
            .sender
            .send(Message::read(&mut bytes.as_bytes()).unwrap().unwrap())
            .unwrap();
    }

    fn receive(&self) -> Value {
        json!(self.connection.receiver.recv().unwrap())
    }

    fn request(&self, method: &str, params: Value) -> Value {
        self.send(json!({ "id": 1, "method": method, "params": params }));
        self.receive()
    }

    fn ask(&self, feature: &str) -> Value {
        let params = json!({ "textDocument": { "uri": URI } });
        self.request(&format!("textDocument/{feature}"), params)["result"].take()
    }

    fn notify(&self, event: &str, params: Value) -> Value {
        self.send(json!({ "method": format!("textDocument/{event}"), "params": params }));
        self.receive()["params"]["diagnostics"].take()
    }

    fn change(&self, text: &str) -> Value {
        let file = json!({ "uri": URI, "version": 2 });
        self.notify(
            "didChange",
            json!({ "textDocument": file, "contentChanges": [{ "text": text }] }),
        )
    }

    fn quit(self) {
        self.request("shutdown", Value::Null);
        self.send(json!({ "method": "exit" }));
        self.server.join().unwrap();
    }
}

fn range(line: u32, start: u32, end: u32) -> Value {
    json!({ "start": { "line": line, "character": start }, "end": { "line": line, "character": end } })
}

#[test]
fn diagnostics_follow_the_text_and_count_in_utf16() {
    let (editor, diagnostics) = Editor::open("-- é\r\nx = '😀é' )");
    assert_eq!(diagnostics.as_array().unwrap().len(), 1);
    assert_eq!(diagnostics[0]["range"], range(1, 10, 11));
    assert_eq!(editor.change("x = '😀é'"), json!([]));
    let diagnostics = editor.change("\rx = '😀' + 1x");
    assert_eq!(diagnostics[0]["message"], "malformed number");
    assert_eq!(diagnostics[0]["range"], range(1, 11, 13));
    assert_eq!(editor.notify("didClose", json!({ "textDocument": { "uri": URI } })), json!([]));
    assert_eq!(editor.ask("foldingRange"), Value::Null);
    editor.quit();
}

const HALF_TYPED: &str = "\
--[[ 😀
   é
]] function M.first(a)
  local x, y = 1 +
  if x then
    print('é',
  end
end
local function second() end
";

#[test]
fn half_typed_code_has_an_outline_and_folds() {
    fn names(symbols: &Value) -> String {
        let name =
            |it: &Value| format!("{}({})", it["name"].as_str().unwrap(), names(&it["children"]));
        symbols.as_array().into_iter().flatten().map(name).collect()
    }
    let (editor, diagnostics) = Editor::open(HALF_TYPED);
    assert_eq!(diagnostics.as_array().unwrap().len(), 2);
    let outline = editor.ask("documentSymbol");
    assert_eq!(names(&outline), "M.first(x()y())second()");
    assert_eq!(outline[0]["selectionRange"], range(2, 12, 19));
    let folds = json!([
        { "startLine": 0, "endLine": 1, "kind": "comment" },
        { "startLine": 2, "endLine": 6 },
        { "startLine": 4, "endLine": 5 },
    ]);
    assert_eq!(editor.ask("foldingRange"), folds);
    editor.quit();
}

#[test]
fn highlights_are_cut_into_lines_and_count_in_utf16() {
    let text = "s = [[😀\r\né]] .. t.u.f(t.n --é\nfunction g(p) return 1";
    let lines: Vec<Vec<u16>> = text.lines().map(|line| line.encode_utf16().collect()).collect();
    let (editor, _) = Editor::open(text);
    let data: Vec<usize> =
        serde_json::from_value(editor.ask("semanticTokens/full")["data"].take()).unwrap();
    let (mut line, mut column) = (0, 0);
    let words = data.as_chunks().0.iter().map(|&[down, right, length, token_type, _]| {
        line += down;
        column = right + if down == 0 { column } else { 0 };
        let word = String::from_utf16(&lines[line][column..column + length]).unwrap();
        format!("{}:{word}", TOKEN_TYPES[token_type].as_str())
    });
    assert_eq!(
        words.collect::<Vec<_>>().join(" "),
        "variable:s operator:= string:[[😀 string:é]] operator:.. variable:t property:u function:f \
         variable:t property:n comment:--é keyword:function function:g parameter:p keyword:return number:1"
    );
    editor.quit();
}

#[test]
fn deep_text_and_unknown_requests_leave_it_running() {
    let (editor, diagnostics) = Editor::open(&format!("x = 1{}", "+1".repeat(50_000)));
    assert_eq!(diagnostics, json!([]));
    editor.change(&("function f() ".repeat(1_000) + &"end ".repeat(1_000)));
    assert_eq!(editor.ask("documentSymbol")[0]["name"], "f");
    assert_eq!(editor.request("textDocument/hover", json!({}))["error"]["code"], -32601);
    editor.quit();
}
