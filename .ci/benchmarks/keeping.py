"""Importing into a library, exporting it and reviewing it, at 3,000 and at 30,000 stars."""

import csv
import resource
import shutil
import subprocess
from pathlib import Path
from statistics import median

from product import Product
from stars import library

from .common import BINARY, compare, peak_megabytes

SIZES = (3000, 30000)
ROUNDS = 3


def processor_seconds(product: Product, *args: object) -> float:
    """Other work on the machine moves this less than it moves the time on the clock."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(product.command(*args), env=product.env, check=True, capture_output=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


class Subject:
    """A synced library without READMEs, a table with a note and two tags for each star, and an export of both."""

    def __init__(self, size: int) -> None:
        self.product = library(BINARY, size, [])
        self.synced = Path(self.product.json("stars", "sync")["path"])
        self.scratch = self.product.home / "scratch.db"
        self.table = self.product.home / "table.csv"
        self.export = self.product.home / "export.json"
        with self.table.open("w", encoding="utf-8", newline="") as file:
            writer = csv.writer(file)
            writer.writerow(["url", "note", "tags"])
            for number, name in enumerate(self.product.names("stars", "list")):
                writer.writerow([f"https://github.com/{name}", f"Seen in talk {number}", f"to read, set {number % 50}"])

    def import_table(self) -> float:
        shutil.copy(self.synced, self.scratch)
        return processor_seconds(self.product, "stars", "import", self.table, "--db", self.scratch)

    def export_json(self) -> float:
        command = ["stars", "export", "--format", "json", "--db", self.scratch]
        self.export.write_text(self.product.ok(*command), encoding="utf-8")
        return peak_megabytes(self.product.command(*command), self.product.env)

    def start_library(self) -> float:
        self.scratch.unlink()
        return processor_seconds(self.product, "stars", "import", self.export, "--db", self.scratch)


def main() -> None:
    small, large = (Subject(size) for size in SIZES)

    rounds = [(large.import_table(), small.import_table()) for _ in range(ROUNDS)]
    compare("import of notes and tags, 30,000 / 3,000", *(median(side) for side in zip(*rounds)))

    for size, subject in zip(SIZES, (small, large)):
        print(f"JSON export of {size} stars: {subject.export_json():.0f} MB of memory")

    rounds = [(large.start_library(), small.start_library()) for _ in range(ROUNDS)]
    compare("import that starts a library, 30,000 / 3,000", *(median(side) for side in zip(*rounds)))

    for size, subject in zip(SIZES, (small, large)):
        print(f"review of {size} stars by words: {processor_seconds(subject.product, 'stars', 'review'):.2f} s")
