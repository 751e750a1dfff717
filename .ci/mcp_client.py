"""Drives every tool through the official MCP client, with and without the handshake.

Usage: mcp_client.py BINARY, with the model in GITQUARRY_MODEL_DIR.
"""

import asyncio
import json
import os
import sys
from collections.abc import Awaitable, Callable
from typing import Any

from mcp import Client, StdioServerParameters
from mcp.types import TextContent


async def choose_and_look_inside(call: Callable[..., Awaitable[Any]], name: str) -> None:
    suggested = await call("suggest_repositories", need="play my music", license="mit")
    best = suggested["items"][0]
    assert suggested["rank"] == "meaning" and best["license"] and best["health"]["status"], suggested
    assert name not in [row["full_name"] for row in (await call("find_alternatives", full_name=name))["items"]]
    assert (await call("compare_repositories", repositories=[name, best["full_name"]]))["total_count"] == 2
    assert "README.md" in [entry["path"] for entry in (await call("list_files", full_name=name))["items"]]
    assert (await call("search_code", full_name=name, pattern="fictional"))["items"]


async def check(binary: str, mode: str) -> None:
    model = {"GITQUARRY_MODEL_DIR": os.environ["GITQUARRY_MODEL_DIR"]}
    server = StdioServerParameters(command=binary, args=["--demo", "mcp"], env=model)
    async with Client(server, mode=mode) as client:
        unused = {tool.name for tool in (await client.list_tools()).tools}

        async def call(tool: str, **arguments: object) -> Any:
            unused.discard(tool)
            result = await client.call_tool(tool, arguments)
            [text] = result.content
            assert not result.is_error and isinstance(text, TextContent), result
            assert json.loads(text.text) == result.structured_content
            return result.structured_content

        found = await call("search_stars", query="listen to songs")
        name = found["items"][0]["full_name"]
        assert found["mode"] == "hybrid" and "music" in found["items"][0]["description"], found
        assert "fictional" in (await call("show_star", full_name=name))["readme"]
        assert len((await call("similar_stars", full_name=name, limit=3))["items"]) == 3
        assert (await call("list_stars"))["total_count"] == (await call("stats"))["count"]
        assert (await call("search_repositories", query="http", mode="discover", explain=True))["trace"]
        assert (await call("inspect_repository", full_name=name))["repository"]["contributor_count"]
        assert (await client.call_tool("search_stars", {"query": "x", "limit": 0})).is_error
        await choose_and_look_inside(call, name)
        refused = await client.call_tool("search_repositories", {"query": "x", "min_stars": 9, "max_stars": 1})
        assert refused.is_error and "min_stars=9" in str(refused.content), refused
        assert not unused, unused
        print(f"{mode}: every tool works, on protocol {client.protocol_version}")


if __name__ == "__main__":
    for connection in ("legacy", "auto"):
        asyncio.run(check(sys.argv[1], connection))
