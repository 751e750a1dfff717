"""Draws the picture of `browse` from the real program. Usage: browse_picture.py BINARY > docs/browse.svg"""

import os
import pty
import re
import select
import signal
import sys
import termios
import time
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from html import escape
from itertools import groupby

from picture import CELL_WIDTH, LINE_HEIGHT, MARGIN

QUERY = "music player vim"
COLUMNS, ROWS = 124, 24
END_OF_FRAME = b"\x1b[?2026l"
PALETTE = {"27": "#3d8bff", "30": "#2aa5a5", "166": "#e8792a", "231": "#ffffff"}
TEXT, DIM, BACKGROUND, BAR = "#e6edf3", "#8b949e", "#0d1117", "#005fff"


class Browser:
    """A running `browse`, as its terminal sees it."""

    def __init__(self, pid: int, terminal: int) -> None:
        self.pid = pid
        self.terminal = terminal
        self.written = b""

    def press(self, keys: str) -> None:
        os.write(self.terminal, keys.encode())

    def frames(self, quiet: float) -> Iterator[float]:
        """The time at which each frame ends, until nothing has been written for `quiet` seconds."""
        while select.select([self.terminal], [], [], quiet)[0]:
            before = self.written.count(END_OF_FRAME)
            self.written += os.read(self.terminal, 1 << 16)
            yield from [time.perf_counter()] * (self.written.count(END_OF_FRAME) - before)

    def await_text(self, text: str) -> float:
        """The time at which a frame has brought `text`."""
        for moment in self.frames(quiet=120):
            if text.encode() in self.written:
                return moment
        raise TimeoutError(f"browse never showed {text!r}")


@contextmanager
def browsing(command: Sequence[str], env: dict[str, str], columns: int, rows: int) -> Iterator[Browser]:
    terminal, device = pty.openpty()
    termios.tcsetwinsize(device, (rows, columns))
    # A fork would add the time of copying this process to the benchmarks.
    streams = [(os.POSIX_SPAWN_OPEN, stream, os.ttyname(device), os.O_RDWR, 0) for stream in range(3)]
    pid = os.posix_spawn(command[0], list(command), env, file_actions=streams, setsid=True)
    try:
        yield Browser(pid, terminal)
    finally:
        os.kill(pid, signal.SIGTERM)
        os.waitpid(pid, 0)
        os.close(terminal)
        os.close(device)


@dataclass(frozen=True)
class Ink:
    color: str = ""
    on_bar: bool = False
    bold: bool = False
    dim: bool = False
    italic: bool = False
    underline: bool = False

    def after(self, codes: str) -> "Ink":
        ink = self
        for code in re.findall(r"[34]8;5;\d+|\d+", codes):
            changed = {
                "0": Ink(), "1": replace(ink, bold=True), "2": replace(ink, dim=True), "3": replace(ink, italic=True),
                "4": replace(ink, underline=True), "22": replace(ink, bold=False, dim=False),
                "23": replace(ink, italic=False), "24": replace(ink, underline=False),
                "39": replace(ink, color=""), "48;5;27": replace(ink, on_bar=True), "49": replace(ink, on_bar=False),
            }
            ink = replace(ink, color=PALETTE[code[5:]]) if code.startswith("38;") else changed.get(code, ink)
        return ink

    def attributes(self, text_color: str) -> str:
        marks = [(self.bold, ' font-weight="bold"'), (self.italic, ' font-style="italic"'),
                 (self.underline, ' text-decoration="underline"')]
        color = self.color or (DIM if self.dim else text_color)
        return f'fill="{color}"' + "".join(mark for holds, mark in marks if holds)


Screen = list[list[tuple[str, Ink]]]


def screen(written: bytes, columns: int, rows: int) -> Screen:
    """Plays back the few sequences that `browse` draws with."""
    cells = [[(" ", Ink())] * columns for _ in range(rows)]
    row, column, ink = 0, 0, Ink()
    drawn = written.decode().rpartition("\x1b[2J")[2]
    for parameters, command, character in re.findall(r"\x1b\[([?\d;]*)([A-Za-z])|(.)", drawn):
        if command == "H":
            row, column = (int(number) - 1 for number in parameters.split(";"))
        elif command == "m":
            ink = ink.after(parameters)
        elif character and column < columns and unicodedata.category(character) not in ("Mn", "Cf"):
            cells[row][column] = (character, ink)
            column += 1
    return cells


def svg(cells: Screen, text_color: str = TEXT, background: str = BACKGROUND) -> Iterator[str]:
    size = f'width="{len(cells[0]) * CELL_WIDTH + 2 * MARGIN:.0f}" height="{len(cells) * LINE_HEIGHT + 2 * MARGIN}"'
    font = 'font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="14"'
    yield f'<svg xmlns="http://www.w3.org/2000/svg" {size} {font} xml:space="preserve">'
    yield f'<rect {size} rx="8" fill="{background}"/>'
    for number, line in enumerate(cells):
        top = MARGIN + number * LINE_HEIGHT
        left = float(MARGIN)
        for ink, run in groupby(line, key=lambda cell: cell[1]):
            text = "".join(character for character, _ in run)
            width = len(text) * CELL_WIDTH
            if ink.on_bar:
                yield f'<rect x="{left:.1f}" y="{top}" width="{width + 1:.1f}" height="{LINE_HEIGHT}" fill="{BAR}"/>'
            if text.strip():
                yield f'<text x="{left:.1f}" y="{top + 14}" {ink.attributes(text_color)}>{escape(text)}</text>'
            left += width
    yield "</svg>"


def main(binary: str) -> None:
    env = {"GITQUARRY_NOW": "2026-03-31T12:00:00Z"}
    with browsing([binary, "--demo", "browse", QUERY], env, COLUMNS, ROWS) as browser:
        # The rule under the README's title is the last thing to be drawn.
        browser.await_text("━")
        print(*svg(screen(browser.written, COLUMNS, ROWS)), sep="\n")


if __name__ == "__main__":
    main(sys.argv[1])
