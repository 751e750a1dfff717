"""Draws the README's picture from real output. Usage: picture.py BINARY > docs/picture.svg"""

import re
import shlex
import subprocess
import sys
from html import escape

COMMANDS = [
    "--demo search http client --mode discover --explain --limit 1",
    "--demo stars search music player with vim keys --limit 2",
]
COLUMNS, CELL_WIDTH, LINE_HEIGHT, MARGIN = 100, 8.43, 19, 18
STYLES = {
    "1": 'font-weight="bold"',
    "2": 'fill="#8b949e"',
    "4": 'text-decoration="underline"',
    "blue": 'fill="#3d8bff"',
}


def output(binary: str, command: str) -> list[str]:
    env = {"COLUMNS": str(COLUMNS), "GITQUARRY_NOW": "2026-03-31T12:00:00Z"}
    ran = subprocess.run([binary, "--color", "always", *shlex.split(command)], env=env, check=True, capture_output=True)
    return [f"\x1b[1m$ gitquarry {command}\x1b[0m", *ran.stdout.decode().splitlines(), ""]


def draw(number: int, line: str) -> str:
    def span(styled: re.Match[str]) -> str:
        styles = (STYLES[code] for code in styled[1].replace("38;5;27", "blue").split(";"))
        return f"<tspan {' '.join(styles)}>{styled[2]}</tspan>"

    spans = re.sub(r"\x1b\[([\d;]+)m(.*?)\x1b\[0m", span, escape(line))
    return f'<text x="{MARGIN}" y="{MARGIN + LINE_HEIGHT * number}" xml:space="preserve">{spans}</text>'


if __name__ == "__main__":
    lines = [line for command in COMMANDS for line in output(sys.argv[1], command)]
    size = f'width="{COLUMNS * CELL_WIDTH + 2 * MARGIN:.0f}" height="{len(lines) * LINE_HEIGHT + 2 * MARGIN}"'
    font = 'font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="14"'
    print(f'<svg xmlns="http://www.w3.org/2000/svg" {size} {font} fill="#e6edf3">')
    print(f'<rect {size} rx="8" fill="#0d1117"/>')
    print(*(draw(number, line) for number, line in enumerate(lines, 1) if line), "</svg>", sep="\n")
