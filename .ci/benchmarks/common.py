"""Timing whole processes, and telling the queries used for tuning from the rest."""

import subprocess
import time
import zlib
from collections.abc import Sequence
from pathlib import Path
from statistics import median

BINARY = str(Path("target/release/gitquarry").resolve())

Command = Sequence[str]


def is_held_out(query: str) -> bool:
    """A third of the queries, which no weight was chosen by."""
    return zlib.crc32(query.encode()) % 3 == 0


def seconds(command: Command, env: dict[str, str] | None = None) -> float:
    start = time.perf_counter()
    # A pipe, since grep stops at the first match when it writes to /dev/null.
    subprocess.run(command, env=env, check=True, capture_output=True)
    return time.perf_counter() - start


def race(label: str, pairs: Sequence[tuple[Command, Command]], env: dict[str, str] | None = None) -> None:
    """Runs the two commands of each pair in turn, so that both meet the same load."""
    times = [(seconds(ours, env), seconds(baseline, env)) for ours, baseline in pairs]
    compare(label, *(median(side) for side in zip(*times)))


def compare(label: str, ours: float, baseline: float) -> None:
    print(f"{label}: {ours / baseline:.2f} ({ours * 1000:.2f} ms / {baseline * 1000:.2f} ms)")


def peak_megabytes(command: Command, env: dict[str, str]) -> float:
    ran = subprocess.run(["/usr/bin/time", "-f", "%M", *command], env=env, check=True, capture_output=True)
    return int(ran.stderr.split()[-1]) * 1024 / 1e6
