"""Many clients on loopback, for a fixed time, while syncs write."""

import itertools
import json
import re
import subprocess
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import quote

from product import Product
from stars import SHORT

CLIENTS, SECONDS = 16, 30


def rate(product: Product, search: Callable[[str], bytes], each_sync: Callable[[], None]) -> float:
    """Searches a second. An error in any of them ends the benchmark."""
    end = time.monotonic() + SECONDS

    def client(_: int) -> int:
        texts = itertools.takewhile(lambda _: time.monotonic() < end, itertools.cycle(SHORT))
        results = [(result["mode"], len(result["items"])) for result in map(json.loads, map(search, texts))]
        assert set(results) == {("hybrid", 10)}, results
        return len(results)

    with ThreadPoolExecutor(CLIENTS) as pool:
        counts = pool.map(client, range(CLIENTS))
        while time.monotonic() < end:
            for _, repo in product.standin.stars[:10]:
                repo["description"] = f"Edited at {time.monotonic()}"
            assert product.json("stars", "sync", "--with-readmes", "--embed")["embedded"] == 10
            each_sync()
        return sum(counts) / SECONDS


def measure(product: Product) -> None:
    api = product.command("api", "--bind", "127.0.0.1:0")
    with subprocess.Popen(api, env=product.env, stderr=subprocess.PIPE, text=True) as server:
        assert server.stderr
        address, resident = server.stderr.readline().split("//")[1].strip(), []

        def by_http(text: str) -> bytes:
            connection = HTTPConnection(address, timeout=SECONDS)
            connection.request("GET", f"/api/v1/search?mode=hybrid&q={quote(text)}")
            return connection.getresponse().read()

        def note_memory() -> None:
            [kilobytes] = re.findall(r"VmRSS:\s*(\d+)", Path(f"/proc/{server.pid}/status").read_text())
            resident.append(round(int(kilobytes) * 1024 / 1e6))

        try:
            served = rate(product, by_http, note_memory)
        finally:
            server.terminate()

    def by_process(text: str) -> bytes:
        search = product.command("stars", "search", text, "--mode", "hybrid", "--format", "compact")
        return subprocess.run(search, env=product.env, check=True, capture_output=True).stdout

    started = rate(product, by_process, lambda: None)
    print(f"searches a second, API / a process for each: {served / started:.1f} ({served:.0f} / {started:.0f})")
    print(f"the server's memory after each sync, in MB: {resident}")
