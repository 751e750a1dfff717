"""The requests, time and memory that `code` takes."""

import io
import json
import random
import resource
import subprocess
import tarfile
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from statistics import median

from product import Product, StandIn

from .common import BINARY, Command, compare, peak_megabytes, race

FILE_BYTES = 20_000
NEEDLE = "find_this_call"
# A literal is found by one pass over a file, and a regular expression line by line.
SEARCHES = {"literal": (NEEDLE, "-F"), "regex": (r"find_[a-z]+_call\(", "-E")}


def sources(count: int) -> list[bytes]:
    """Files that compress about as real code does, to a quarter. One in a hundred holds the needle."""
    draw = random.Random(1)
    names = ["_".join("".join(draw.choices("etaoinshrdlucm", k=draw.randint(2, 7))) for _ in range(2)) for _ in range(4000)]
    shapes = ["    let {} = {}.{}();", "fn {}({}: &{}) {{", "    // {} of {} and {}", "    }}", "", "        {}({}, {});"]
    files = []
    for number in range(count):
        local = draw.sample(names, 120)
        lines = [draw.choice(shapes).format(*draw.choices(local, k=3)) for _ in range(FILE_BYTES // 25)]
        lines[50] = f"{NEEDLE}();" if number % 100 == 0 else ""
        files.append("\n".join(lines).encode()[:FILE_BYTES])
    return files


def write_archive(path: Path, megabytes: int, files: list[bytes]) -> None:
    with tarfile.open(path, "w:gz", compresslevel=6, pax_headers={"comment": "0" * 40}) as archive:
        for number in range(megabytes * 1_000_000 // FILE_BYTES):
            member = tarfile.TarInfo(f"acme-big-0000000/src/part{number // 100}/file{number}.rs")
            member.size = len(data := files[number % len(files)])
            archive.addfile(member, io.BytesIO(data))


@contextmanager
def serving(archive: Path) -> Iterator[str]:
    """A GitHub with one repository, whose archive is sent straight from the file. Gives its address."""

    class Handler(BaseHTTPRequestHandler):
        protocol_version = "HTTP/1.1"
        disable_nagle_algorithm = True

        def do_GET(self) -> None:
            if self.path == "/archive":
                self.start(200, archive.stat().st_size)
                with archive.open("rb") as file:
                    self.connection.sendfile(file)
            elif "/tarball" in self.path:
                self.start(302, 0, location="/archive")
            else:
                tree = {"tree": [{"path": "src", "type": "tree", "sha": "1" * 40}], "truncated": False}
                record = {"full_name": "acme/big", "default_branch": "main"}
                body = json.dumps(tree if "/trees/" in self.path else record).encode()
                self.start(200, len(body))
                self.wfile.write(body)

        def start(self, status: int, length: int, **headers: str) -> None:
            self.send_response_only(status)
            for name, value in {"content-length": str(length), **headers}.items():
                self.send_header(name, value)
            self.end_headers()

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


def code(host: str, mode: str) -> Command:
    return [BINARY, "--host", host, "code", "acme/big", SEARCHES[mode][0], "--mode", mode, "--limit", "1000", "--format", "json"]


def pipeline(host: str, mode: str) -> Command:
    script = 'curl --fail --silent "$1/archive" | tar xzO | grep -c "$2" -e "$3"'
    return ["sh", "-c", script, "sh", host, SEARCHES[mode][1], SEARCHES[mode][0]]


def output_and_cpu_seconds(command: Command, env: dict[str, str]) -> tuple[bytes, float]:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    output = subprocess.run(command, env=env, check=True, stdout=subprocess.PIPE).stdout
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return output, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def count_requests(product: Product) -> None:
    name = product.names("search", "terminal")[0]
    files = {f"src/file{number}.rs": f"{NEEDLE}({number});\n" for number in range(300)}
    product.standin.control({"edit": {name: {"files": files}}})
    assert product.json("code", name, NEEDLE, "--limit", 1000)["total_count"] == 300
    print(f"requests for 300 files: {product.cost()[0]}")


def time_against_pipeline(host: str, mode: str, env: dict[str, str]) -> None:
    ours, theirs = code(host, mode), pipeline(host, mode)
    runs = [(output_and_cpu_seconds(ours, env), output_and_cpu_seconds(theirs, env)) for _ in range(3)]
    (found, _), (counted, _) = runs[0]
    assert json.loads(found)["total_count"] == int(counted) > 0
    race(f"{mode}, 100 MB / curl, tar and grep", [(ours, theirs)] * 7, env)
    compare("  the same in CPU time", median(run[0][1] for run in runs), median(run[1][1] for run in runs))


def main() -> None:
    product = Product(BINARY, StandIn())
    count_requests(product)
    files = sources(500)
    with tempfile.TemporaryDirectory() as folder:
        archive = Path(folder, "archive.tar.gz")
        for megabytes in (100, 1000):
            write_archive(archive, megabytes, files)
            with serving(archive) as host:
                if megabytes == 100:
                    for mode in SEARCHES:
                        time_against_pipeline(host, mode, product.env)
                peak = peak_megabytes(code(host, "literal"), product.env)
            print(f"memory for {megabytes} MB, sent as {archive.stat().st_size / 1e6:.0f} MB: {peak:.1f} MB")
