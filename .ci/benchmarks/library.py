"""Syncing a library, and searching it by keyword."""

from functools import cache

from product import Product, queries
from stars import SHORT, library, recall_quality

from .common import BINARY, is_held_out, peak_megabytes, race
from .memory import report_memory

# The same queries as SHORT, each with one slip.
MISSPELT = ["postgers", "terminl", "vector databse", "markdwon editor", "raect hooks", "self-hostde", "kuberntes"]


@cache
def synced(size: int) -> Product:
    """The parts share it, so the one that embeds it runs last."""
    product = library(BINARY, size, queries("recall"))
    for label in ("first", "unchanged"):
        product.standin.log.clear()
        peak = peak_megabytes(product.command("stars", "sync", "--with-readmes"), product.env)
        print(f"{label} sync of {size} stars: {product.cost()[0]} requests, {peak:.0f} MB of memory")
    return product


def report_quality(product: Product, mode: str) -> None:
    recall = queries("recall")
    for label, part in (("all", recall), ("held-out", [query for query in recall if is_held_out(query["query"])])):
        print("{}, {} {} queries: MRR@10 {:.3f}, recall@10 {:.3f}".format(
            mode, len(part), label, *recall_quality(product, part, mode)))


def report_size(product: Product) -> None:
    print(f"on disk: {sum(file.stat().st_size for file in product.home.rglob('*.sqlite3*')) / 1e6:.0f} MB")


def main() -> None:
    small = synced(3000)
    report_size(small)
    report_quality(small, "keyword")
    report_memory(small, "keyword")
    readmes = small.home / "readmes.txt"
    readmes.write_text("\n".join(small.standin.catalog.readme(repo) or "" for _, repo in small.standin.stars))
    greps = [["grep", "-ciE", text.replace(" ", "|"), str(readmes)] for text in SHORT]
    searches = {label: [small.command("stars", "search", text) for text in texts]
                for label, texts in (("search", SHORT), ("corrected search", MISSPELT))}
    for label, commands in searches.items():
        race(f"{label} / grep -ciE", list(zip(commands, greps)) * 15, small.env)

    large = synced(30000)
    [file] = large.home.rglob("*.sqlite3")
    for label, commands in searches.items():
        pairs = [([*command, "--db", str(file)], command) for command in commands]
        race(f"{label} at 30,000 / at 3,000", pairs * 15, small.env)
