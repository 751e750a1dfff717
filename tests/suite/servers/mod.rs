mod api;
mod manners;
mod mcp;
