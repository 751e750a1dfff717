"""Embedding a library, searching it by meaning, and serving it."""

import json
import os
import sqlite3
import subprocess
import time
import timeit
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path
from statistics import median

import numpy as np
from product import Product
from reference import Reference
from stars import SHORT

from . import serving
from .common import compare, peak_megabytes, seconds
from .library import report_quality, report_size, synced


def embedding(product: Product) -> None:
    start = time.perf_counter()
    peak = peak_megabytes(product.command("stars", "embed"), product.env)
    ours = time.perf_counter() - start
    print(f"embed: {peak:.0f} MB of memory; a second run embeds {product.json('stars', 'embed')['embedded']}")

    with closing(sqlite3.connect(next(product.home.rglob("*.sqlite3")))) as db:
        passages = [text for (text,) in db.execute("SELECT text FROM passages")]
    cores = len(os.sched_getaffinity(0))
    for label, workers in (("a passage to each core", cores), ("all cores on each passage", 1)):
        reference = Reference(Path(os.environ["GITQUARRY_MODEL_DIR"]), threads=cores // workers)
        start = time.perf_counter()
        with ThreadPoolExecutor(workers) as pool:
            list(pool.map(reference.embed, passages))
        theirs = time.perf_counter() - start
        print(f"passages a second / onnxruntime's, {label}: {theirs / ours:.2f} "
              f"({len(passages) / ours:.0f} / {len(passages) / theirs:.0f})")


def searching(product: Product) -> None:
    bench = ["cargo", "bench", "--quiet", "--locked", "--bench", "vectors"]
    runs = [json.loads(subprocess.run(bench, check=True, stdout=subprocess.PIPE).stdout) for _ in range(15)]
    inside = {key: median(run[key] for run in runs) for key in runs[0]}
    searches = [product.command("stars", "search", text, "--mode", "hybrid") for text in SHORT]
    whole = median(seconds(search, product.env) for search in searches * 10)
    compare("hybrid search / loading the model and embedding", whole, inside["load"])
    print(f"hybrid search: {peak_megabytes(searches[0], product.env):.0f} MB of memory")

    for count in (10_000, 100_000):
        matrix = np.random.default_rng(1).standard_normal((count, 384), dtype=np.float32)
        product_time = median(timeit.repeat(lambda: matrix @ matrix[0], number=1, repeat=301))
        compare(f"scan of {count:,} vectors / NumPy", inside[str(count)], product_time)
    compare("scan of 100,000 / of 10,000", inside["100000"], inside["10000"])


def main() -> None:
    product = synced(3000)
    embedding(product)
    report_size(product)
    searching(product)
    for mode in ("semantic", "hybrid"):
        report_quality(product, mode)
    serving.measure(product)
