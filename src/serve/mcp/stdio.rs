//! MCP's stdio transport. Unlike the SDK's, it bounds a message, answers one that it cannot read, and
//! finishes the requests in hand when its input ends.

use std::collections::HashSet;
use std::io::{self, BufRead, Read, Write};

use rmcp::RoleServer;
use rmcp::model::{ClientJsonRpcMessage, ErrorCode, JsonRpcMessage, RequestId, ServerJsonRpcMessage};
use rmcp::transport::Transport;
use serde_json::{Value, json};
use tokio::sync::{mpsc, watch};

use crate::view::json::{self, Layout};

const MESSAGE_BYTES: u64 = 1 << 20;

pub(super) struct Stdio {
    incoming: mpsc::Receiver<ClientJsonRpcMessage>,
    unanswered: watch::Sender<HashSet<RequestId>>,
}

impl Stdio {
    pub(super) fn new() -> Self {
        let (sender, incoming) = mpsc::channel(16);
        std::thread::spawn(move || read_messages(io::stdin().lock(), &sender));
        Self { incoming, unanswered: watch::Sender::default() }
    }

    /// Stops waiting for an answer to the request `id`.
    fn forget(&self, id: &Value) {
        self.unanswered.send_modify(|ids| ids.retain(|known| json!(known) != *id));
    }
}

impl Transport<RoleServer> for Stdio {
    type Error = io::Error;

    fn send(
        &mut self,
        message: ServerJsonRpcMessage,
    ) -> impl Future<Output = io::Result<()>> + Send + 'static {
        let message = json!(message);
        self.forget(&message["id"]);
        std::future::ready(write(&message))
    }

    async fn receive(&mut self) -> Option<ClientJsonRpcMessage> {
        let message = self.incoming.recv().await;
        match &message {
            Some(JsonRpcMessage::Request(request)) => {
                self.unanswered.send_modify(|ids| ids.extend([request.id.clone()]))
            }
            // A request that is cancelled gets no answer.
            Some(notification) => self.forget(&json!(notification)["params"]["requestId"]),
            None => drop(self.unanswered.subscribe().wait_for(HashSet::is_empty).await),
        }
        message
    }

    async fn close(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn write(message: &Value) -> io::Result<()> {
    let mut stdout = io::stdout().lock();
    stdout.write_all(json::text(message, Layout::OneLine).as_bytes()).and_then(|()| stdout.flush())
}

fn read_messages(mut input: impl BufRead, sender: &mpsc::Sender<ClientJsonRpcMessage>) -> io::Result<()> {
    loop {
        let mut line = Vec::new();
        if input.by_ref().take(MESSAGE_BYTES + 1).read_until(b'\n', &mut line)? == 0 {
            return Ok(());
        }
        if line.len() as u64 > MESSAGE_BYTES && !line.ends_with(b"\n") {
            write(&refusal(
                &Value::Null,
                ErrorCode::INVALID_REQUEST,
                "the message is larger than the limit of 1 MiB",
            ))?;
            input.skip_until(b'\n')?;
            continue;
        }
        match understand(line.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(&line).trim_ascii()) {
            Ok(None) => {}
            Ok(Some(message)) => sender.blocking_send(message).map_err(|_| io::ErrorKind::BrokenPipe)?,
            Err(refusal) => write(&refusal)?,
        }
    }
}

/// The message for the SDK, nothing if none needs an answer, or else the answer.
fn understand(line: &[u8]) -> Result<Option<ClientJsonRpcMessage>, Value> {
    if line.is_empty() {
        return Ok(None);
    }
    let mut value: Value = serde_json::from_slice(line)
        .map_err(|error| refusal(&Value::Null, ErrorCode::PARSE_ERROR, &format!("not JSON: {error}")))?;
    mend_arguments(&mut value);
    let id = value.get("id").cloned();
    let is_call = value["method"].is_string();
    let is_response = !is_call && ["result", "error"].iter().any(|key| value.get(key).is_some());
    match (serde_json::from_value(value), id) {
        (Ok(message @ JsonRpcMessage::Request(_)), _)
        | (Ok(message @ JsonRpcMessage::Notification(_)), None) => Ok(Some(message)),
        // This server asks nothing, so no response is of interest.
        (_, None) if is_call => Ok(None),
        _ if is_response => Ok(None),
        (_, id) => Err(refusal(
            &id.unwrap_or_default(),
            ErrorCode::INVALID_REQUEST,
            "not a valid JSON-RPC 2.0 request",
        )),
    }
}

/// Some clients send null for no arguments, and some send them as a string of JSON.
fn mend_arguments(message: &mut Value) {
    for pointer in ["/params", "/params/arguments"] {
        if let Some(part @ Value::Null) = message.pointer_mut(pointer) {
            *part = json!({});
        }
    }
    if let Some(arguments) = message.pointer_mut("/params/arguments")
        && let Some(text) = arguments.as_str()
        && let Ok(object @ Value::Object(_)) = serde_json::from_str(text)
    {
        *arguments = object;
    }
}

fn refusal(id: &Value, code: ErrorCode, message: &str) -> Value {
    let id = if id.is_string() || id.is_number() { id } else { &Value::Null };
    json!({"jsonrpc": "2.0", "id": id, "error": {"code": code, "message": message}})
}
