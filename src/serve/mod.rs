//! The MCP and HTTP servers: read-only adapters over the operations that the command line calls.

mod arguments;
mod fit;
mod http;
mod mcp;
mod service;
mod tool;
mod tools;

pub(crate) use http::api;
pub(crate) use mcp::mcp;
