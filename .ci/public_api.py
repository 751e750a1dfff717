"""Lists the public Rust items of the two libraries, or checks that a released list still holds.

Usage: public_api.py [LIST], from the top of a checkout. Each line is an item's path and its shape, taken from
rustdoc's JSON. A line that is no longer true is a break. Hidden items are not public.
"""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

Json = dict[str, Any]
CRATES = ("planner", "interpreter")
# These exist only inside the compiler, or say nothing that a caller can rely on.
UNSTABLE_TRAITS = {"Freeze", "StructuralPartialEq", "TrivialClone", "UnsafeUnpin"}


def documented() -> list[Json]:
    """Runs rustdoc. Only it is told to allow JSON output, so nothing that is compiled already is built again."""
    with tempfile.TemporaryDirectory() as folder:
        rustdoc = Path(folder, "rustdoc")
        rustdoc.write_text(f"""#!/bin/bash
[[ " $* " == *" --crate-name "* ]] || exec rustdoc "$@"
arguments=("$@")
for at in "${{!arguments[@]}}"; do [[ ${{arguments[at]}} == -o ]] && arguments[at + 1]={folder}; done
RUSTC_BOOTSTRAP=1 exec rustdoc "${{arguments[@]}}" -Zunstable-options --output-format json --document-hidden-items --cap-lints allow
""")
        rustdoc.chmod(0o755)
        command = ["cargo", "doc", "--quiet", "--locked", "--no-deps", "--lib"]
        subprocess.run(command, env=os.environ | {"RUSTDOC": str(rustdoc)}, check=True)
        return [json.loads(Path(folder, f"{crate}.json").read_text()) for crate in CRATES]


def shape(node: object) -> str:
    """A type or a signature, without the ids and the module paths that a refactoring may change."""
    if isinstance(node, list):
        return "(" + ", ".join(filter(None, map(shape, node))) + ")" if node else ""
    if not isinstance(node, dict):
        return "" if node is None or node is False else str(node)
    if "path" in node:
        return str(node["path"].split("::")[-1] + shape(node["args"]))
    if "inputs" in node and all(isinstance(named, list) for named in node["inputs"]):
        return shape([kind for _, kind in node["inputs"]]) + " -> " + shape(node["output"])
    parts = {key: shape(value) for key, value in node.items() if key not in ("id", "lifetime", "has_body", "abi")}
    plain = ("resolved_path", "primitive", "generic", "type", "args", "angle_bracketed", "sig", "header")
    return " ".join(text if key in plain else f"{key} {text}" for key, text in parts.items() if text)


class Crate:
    def __init__(self, documentation: Json, dependency: "Crate | None" = None) -> None:
        self.dependency = dependency
        self.paths: dict[str, Json] = documentation["paths"]
        self.index: dict[str, Json] = documentation["index"]
        self.root = self.index[str(documentation["root"])]

    def items(self, ids: list[int | None]) -> list[Json]:
        """Those that are public by this route. One in a hidden module is, where it is exported again."""
        found = [self.index[str(number)] for number in ids if str(number) in self.index]
        return [item for item in found if {"other": "#[doc(hidden)]"} not in item["attrs"]]

    def lines(self, path: str, item: Json) -> Iterator[str]:
        [(kind, inner)] = item["inner"].items()
        if kind == "module":
            yield from self.members(path, inner["items"])
        elif kind in ("struct", "enum", "variant"):
            yield from self.data_type(path, item, kind, inner)
        elif kind == "trait":
            required = [m["name"] for m in self.items(inner["items"]) if not m["inner"].get("function", {}).get("has_body")]
            yield f"{path}: trait that requires {', '.join(required)}"
            yield from self.members(path, inner["items"])
        elif kind == "macro":
            yield f"{path}: macro"
        else:
            yield f"{path}: {kind} {shape(inner['type'] if kind in ('constant', 'assoc_const') else inner)}"

    def members(self, path: str, ids: list[int | None]) -> Iterator[str]:
        for member in self.items(ids):
            if "use" not in member["inner"]:
                yield from self.lines(f"{path}::{member['name']}", member)
                continue
            export = member["inner"]["use"]
            home, number = self.home_of(export["id"])
            for target in home.items([number]):
                yield from home.lines(path if export["is_glob"] else f"{path}::{export['name']}", target)

    def home_of(self, number: int) -> tuple["Crate", int]:
        """The crate that defines an item which this one exports, and its id there."""
        if str(number) not in self.index and self.dependency:
            for theirs, summary in self.dependency.paths.items():
                if summary["path"] == self.paths[str(number)]["path"]:
                    return self.dependency, int(theirs)
        return self, number

    def data_type(self, path: str, item: Json, kind: str, inner: Json) -> Iterator[str]:
        members, is_whole = parts_of(inner)
        yield f"{path}: {kind}"
        if is_whole and len(self.items(members)) == len(members) and "non_exhaustive" not in item["attrs"]:
            # Callers may build it or match it without `..`, so it can never gain a member.
            yield f"{path}: exactly {', '.join(member['name'] for member in self.items(members))}"
        yield from self.members(path, members)
        for block in (item["inner"]["impl"] for item in self.items(inner.get("impls", []))):
            if block["trait"] is None:
                yield from self.members(path, block["items"])
            elif not (block["blanket_impl"] or block["is_negative"] or shape(block["trait"]) in UNSTABLE_TRAITS):
                types = [m for m in self.items(block["items"]) if "assoc_type" in m["inner"]]
                chosen = shape([member["inner"]["assoc_type"]["type"] for member in types])
                yield f"{path}: impl {shape(block['trait'])} for {shape(block['for'])} {chosen}".rstrip()


def parts_of(inner: Json) -> tuple[list[int | None], bool]:
    """The ids of a type's variants or fields, and whether those are all that it has."""
    if "variants" in inner:
        return inner["variants"], not inner["has_stripped_variants"]
    if isinstance(inner["kind"], str):
        return [], True
    [(layout, fields)] = inner["kind"].items()
    if layout == "tuple":
        return fields, None not in fields
    return fields["fields"], not fields["has_stripped_fields"]


def public_api() -> set[str]:
    planner, interpreter = documented()
    crates = Crate(planner), Crate(interpreter, Crate(planner))
    return {line for crate in crates for line in crate.lines(crate.root["name"], crate.root)}


if __name__ == "__main__":
    if len(sys.argv) == 1:
        print(*sorted(public_api()), sep="\n")
    else:
        released = set(Path(sys.argv[1]).read_text().splitlines())
        if broken := released - public_api():
            sys.exit("These released items are gone or have changed:\n" + "\n".join(sorted(broken)))
        print(f"all {len(released)} released items and shapes hold")
