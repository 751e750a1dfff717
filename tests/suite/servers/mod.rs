mod api;
mod mcp;
