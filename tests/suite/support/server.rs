//! Clients of the two servers.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::Child;

use serde_json::{Value, json};

use super::User;

pub(crate) struct Api {
    pub(crate) process: Child,
    pub(crate) address: String,
}

pub(crate) struct Answer {
    pub(crate) status: u16,
    pub(crate) head: String,
    pub(crate) body: Value,
}

impl Api {
    pub(crate) fn start(user: &User, flags: &str) -> Self {
        let mut process = user.command(&format!("api --bind 127.0.0.1:0 {flags}")).spawn().unwrap();
        let mut said = BufReader::new(process.stderr.take().unwrap()).lines().map(Result::unwrap);
        Self {
            address: said.find_map(|line| Some(line.strip_prefix("listening on http://")?.into())).unwrap(),
            process,
        }
    }

    pub(crate) fn get(&self, route: &str) -> Answer {
        self.send("GET", route, "host: localhost")
    }

    pub(crate) fn send(&self, method: &str, route: &str, headers: &str) -> Answer {
        let (mut stream, mut text) = (TcpStream::connect(&self.address).unwrap(), String::new());
        stream
            .write_all(
                format!("{method} /api/v1/{route} HTTP/1.1\r\nconnection: close\r\n{headers}\r\n\r\n")
                    .as_bytes(),
            )
            .unwrap();
        // A server that refuses to read on may reset the connection after its answer.
        let _ = stream.read_to_string(&mut text);
        let (head, body) = text.split_once("\r\n\r\n").unwrap();
        Answer {
            status: head[9..12].parse().unwrap(),
            head: head.into(),
            body: serde_json::from_str(body).unwrap_or_default(),
        }
    }
}

impl Drop for Api {
    fn drop(&mut self) {
        let _ = self.process.kill().and_then(|()| self.process.wait());
    }
}

pub(crate) fn request(id: usize, method: &str, parameters: Value) -> String {
    json!({"jsonrpc": "2.0", "id": id, "method": method, "params": parameters}).to_string()
}

pub(crate) fn handshake() -> String {
    let client = json!({"protocolVersion": "2025-06-18", "capabilities": {}, "clientInfo": {"name": "test", "version": "1"}});
    request(0, "initialize", client) + "\n" + r#"{"jsonrpc": "2.0", "method": "notifications/initialized"}"#
}

/// The MCP server's replies to `lines`, by id. Every line of its stdout must be one.
pub(crate) fn converse(user: &User, lines: &[String]) -> Vec<Value> {
    let stdout = user.pipe(&(lines.join("\n") + "\n"), "mcp").ok();
    let mut replies: Vec<Value> = stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert!(replies.iter().all(|reply| reply["jsonrpc"] == "2.0"));
    replies.sort_by_key(|reply| reply["id"].as_u64());
    replies
}

/// The result of one tool call.
pub(crate) fn call(user: &User, tool: &str, arguments: Value) -> Value {
    let call = request(1, "tools/call", json!({"name": tool, "arguments": arguments}));
    converse(user, &[handshake(), call]).remove(1)["result"].take()
}

/// An agent pays for every byte of a tool's result.
#[track_caller]
pub(crate) fn assert_small(result: &Value) {
    assert!(result.to_string().len() < 10 * 1024, "{result}");
}
