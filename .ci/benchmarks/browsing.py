"""How quickly `browse` opens and follows the keys, and what it costs while it waits."""

import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import median, quantiles

from browse_picture import Browser, browsing
from stars import SHORT

from .common import compare, seconds
from .library import synced

SIZE = (140, 40)
# Shorter than the pause after which a search by meaning starts, as it is for someone who is typing.
BETWEEN_KEYS = 0.12


@dataclass
class Timings:
    """In seconds: a median for whole processes, and the 95th percentile for keys."""

    search: float
    first_frame: float
    results: float
    preview: float


def press(browser: Browser, key: str) -> list[float]:
    """The seconds until each frame that `key` brings: its echo, the results, and any README."""
    browser.written = b""
    start = time.perf_counter()
    browser.press(key)
    frames = [moment - start for moment in browser.frames(BETWEEN_KEYS)]
    while len(frames) < 2 and key != " ":
        frames += [moment - start for moment in browser.frames(BETWEEN_KEYS)]
    return frames


def measure(gitquarry: Sequence[str], env: dict[str, str]) -> Timings:
    """Each query is typed a key at a time, right after a search for it in a process of its own."""
    searches, first_frames, keys = [], [], []
    for text in SHORT * 3:
        searches.append(seconds([*gitquarry, "stars", "search", text, "--mode", "keyword"], env))
        start = time.perf_counter()
        with browsing([*gitquarry, "browse"], env, *SIZE) as browser:
            first_frames.append(browser.await_text("★") - start)
            list(browser.frames(quiet=0.5))
            # A space at the end changes no result, and so brings only its echo.
            keys += [frames for frames in (press(browser, key) for key in text) if len(frames) > 1]
    results, preview = (quantiles([frames[which] for frames in keys], n=20)[-1] for which in (1, -1))
    return Timings(median(searches), median(first_frames), results, preview)


def report_rest(gitquarry: Sequence[str], env: dict[str, str]) -> None:
    with browsing([*gitquarry, "browse", "vector database"], env, *SIZE) as browser:
        browser.await_text("meaning")
        list(browser.frames(quiet=2))
        process = Path(f"/proc/{browser.pid}")

        def nanoseconds() -> int:
            return sum(int(stat.read_text().split()[0]) for stat in process.glob("task/*/schedstat"))

        before = nanoseconds()
        time.sleep(5)
        print(f"CPU in five idle seconds: {(nanoseconds() - before) / 1e6:.2f} ms")
        status = dict(line.split(":", 1) for line in (process / "status").read_text().splitlines())
        print(f"peak memory with the model: {int(status['VmHWM'].split()[0]) * 1024 / 1e6:.0f} MB")


def report(small: Timings, large: Timings) -> None:
    compare("first frame with results / stars search", small.first_frame, small.search)
    compare("key to results, 95th percentile / stars search", small.results, small.search)
    compare("key to results and README, 95th percentile / stars search", small.preview, small.search)
    compare("first frame at 30,000 / at 3,000", large.first_frame, small.first_frame)
    compare("key to results at 30,000 / at 3,000", large.results, small.results)


def main() -> None:
    small, large = synced(3000), synced(30000)
    report(measure(small.command(), small.env), measure(large.command(), large.env))
