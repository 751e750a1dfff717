"""What a sync costs in requests and modelled seconds, and whether it misses a README.

If GITQUARRY_RELEASED names the last release's binary, a library made by that one is synced too.
"""

import os
import sqlite3
import zlib
from contextlib import closing

from product import Product
from sync import account, spent

from .common import BINARY

STARS = 3000
README_BYTES = 64 * 1024


def wrong_readmes(product: Product) -> int:
    """How many of the account's READMEs are not in the library as the stand-in has them."""
    [file] = product.home.rglob("*.sqlite3")
    with closing(sqlite3.connect(file)) as db:
        stored = {key: text and zlib.decompress(text) for key, text in db.execute("SELECT id, text FROM readmes")}
    wrong = 0
    for _, repo in product.standin.stars:
        text = product.standin.catalog.readme(repo)
        kept = text and text.lstrip("\ufeff").encode()[:README_BYTES].decode(errors="ignore").encode()
        wrong += stored.get(repo["id"]) != kept
    return wrong


def measure(label: str, product: Product, *flags: str) -> None:
    cost = spent(product, *flags)
    texts = sum(entry["texts"] for entry in product.standin.log)
    print(f"{label}: {cost['requests']} requests, {cost['seconds']} s, {cost['timeouts']} time-outs, "
          f"{texts} texts sent, {wrong_readmes(product)} READMEs wrong or stale", flush=True)


def main(binary: str = BINARY) -> None:
    product = account(binary, STARS)
    measure("first sync", product)
    product.standin.control({"days": 1})
    measure("a day later", product)
    measure("quick, nothing new", product, "--quick")
    product.standin.control({"days": 1})
    measure("quick, three new stars", product, "--quick")
    measure("the full sync after that", product)

    product = account(binary, STARS // 5)
    product.standin.stars[STARS // 10][1]["heavy"] = True
    measure(f"first sync of {STARS // 5}, one of them heavy", product)

    if released := os.environ.get("GITQUARRY_RELEASED"):
        product = account(released, STARS)
        measure("first sync by the last release", product)
        product.binary = binary
        product.standin.control({"days": 1})
        measure("a day later, with the upgrade", product)
