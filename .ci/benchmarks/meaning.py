"""Embedding a library, searching it by meaning, and serving it."""

import json
import os
import sqlite3
import subprocess
import time
import timeit
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from functools import partial
from pathlib import Path
from statistics import median

import numpy as np
from product import Product
from reference import Reference
from stars import SHORT, library

from . import browsing, serving
from .common import BINARY, compare, peak_megabytes, seconds
from .library import report_quality, report_size, synced
from .memory import report_memory


def reference_seconds(passages: list[str], workers: int, threads: int) -> float:
    reference = Reference(Path(os.environ["GITQUARRY_MODEL_DIR"]), threads)
    start = time.perf_counter()
    with ThreadPoolExecutor(workers) as pool:
        list(pool.map(reference.embed, passages))
    return time.perf_counter() - start


def embedding_speed() -> None:
    """Many short rounds in turn, since the machine's speed drifts over one long one."""
    product = library(BINARY, 100, [])
    product.ok("stars", "sync", "--with-readmes", "--embed")
    with closing(sqlite3.connect(next(product.home.rglob("*.sqlite3")))) as db:
        passages = [text for (text,) in db.execute("SELECT text FROM passages")]
    embed, cores = product.command("stars", "embed", "--force"), len(os.sched_getaffinity(0))
    rounds = [(seconds(embed, product.env), reference_seconds(passages, cores, 1), reference_seconds(passages, 1, cores))
              for _ in range(5)]
    ours, *baselines = (len(passages) / median(side) for side in zip(*rounds))
    for label, theirs in zip(("a passage to each core", "all cores on each passage"), baselines):
        print(f"passages a second / onnxruntime's, {label}: {ours / theirs:.2f} ({ours:.0f} / {theirs:.0f})")


def searching(product: Product) -> None:
    bench = ["cargo", "bench", "--quiet", "--locked", "--bench", "vectors"]
    searches = [product.command("stars", "search", text, "--mode", "hybrid") for text in SHORT]
    matrix = np.random.default_rng(1).standard_normal((100_000, 384), dtype=np.float32)

    def one_round() -> dict[str, float]:
        times: dict[str, float] = json.loads(subprocess.run(bench, check=True, stdout=subprocess.PIPE).stdout)
        for rows in (matrix[:10_000], matrix):
            times[f"numpy {len(rows)}"] = median(timeit.repeat(partial(np.matmul, rows, rows[0]), number=1, repeat=101))
        return times | {"whole": median(seconds(search, product.env) for search in searches)}

    rounds = [one_round() for _ in range(15)]
    times = {key: median(times[key] for times in rounds) for key in rounds[0]}
    compare("hybrid search / loading the model and embedding", times["whole"], times["load"])
    print(f"hybrid search: {peak_megabytes(searches[0], product.env):.0f} MB of memory")
    for count in (10_000, 100_000):
        compare(f"scan of {count:,} vectors / NumPy", times[str(count)], times[f"numpy {count}"])
    compare("scan of 100,000 / of 10,000", times["100000"], times["10000"])


def main() -> None:
    embedding_speed()
    product = synced(3000)
    peak = peak_megabytes(product.command("stars", "embed"), product.env)
    print(f"embed: {peak:.0f} MB of memory; a second run embeds {product.json('stars', 'embed')['embedded']}")
    report_size(product)
    searching(product)
    for mode in ("semantic", "hybrid"):
        report_quality(product, mode)
    report_memory(product, "hybrid")
    browsing.report_rest(product.command(), product.env)
    serving.measure(product)
