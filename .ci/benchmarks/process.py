"""The cost of starting, and of one search."""

import ssl
import subprocess
import tempfile
from pathlib import Path

from product import TOKEN, Product, StandIn

from .common import BINARY, race


def native_search(label: str, standin: StandIn, env: dict[str, str]) -> None:
    product = Product(BINARY, standin)
    url = f"{standin.url}/api/v3/search/repositories?q=terminal%20file%20manager%20is%3Apublic&per_page=10"
    curl = ["curl", "--fail", "--silent", "--compressed", "--header", f"Authorization: Bearer {TOKEN}", url]
    race(label, [(product.command("search", "terminal file manager"), curl)] * 100, product.env | env)


def main() -> None:
    print(f"binary: {Path(BINARY).stat().st_size / 1e6:.1f} MB")
    with tempfile.TemporaryDirectory() as folder:
        hello, key, certificate, bundle = (f"{folder}/{name}" for name in ("hello", "key", "certificate", "bundle"))
        subprocess.run(["rustc", "-O", "-o", hello, "-"], input=b'fn main() { println!("hello") }', check=True)
        race("--version / hello world in Rust", [([BINARY, "--version"], [hello])] * 500)

        native_search("native search / curl, HTTP", StandIn(), {})
        subprocess.run(["openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes", "-subj", "/CN=bench",
                        "-addext", "subjectAltName=IP:127.0.0.1", "-addext", "basicConstraints=CA:FALSE",
                        "-keyout", key, "-out", certificate], check=True, capture_output=True)
        roots = Path(ssl.get_default_verify_paths().cafile).read_text()
        Path(bundle).write_text(roots + Path(certificate).read_text())
        trust = {"SSL_CERT_FILE": bundle, "CURL_CA_BUNDLE": bundle}
        native_search("native search / curl, HTTPS", StandIn(tls=(certificate, key)), trust)
