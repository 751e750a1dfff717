"""Validates every GraphQL query that gitquarry can send. Usage: schema.py SCHEMA

One of the planner's tests prints a specimen of each shape of each operation. The sources are searched for
operations too, so that one without a specimen fails here rather than going unchecked.
"""

import json
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from graphql import GraphQLSchema, build_ast_schema, parse, validate
from graphql.execution.values import get_variable_values
from graphql.utilities import get_operation_ast

ROOT = Path(__file__).resolve().parent.parent
PLANNER = ROOT / "planner/src"
# The one function that makes a GraphQL request lives here.
OPERATIONS = PLANNER / "github/graphql"
TEST = ["cargo", "test", "--quiet", "--lib", "specimens_of_each_query", "--", "--nocapture"]


def specimens() -> list[dict[str, Any]]:
    printed = subprocess.run(TEST, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout
    return [json.loads(body) for body in re.findall(r"^specimen (.*)$", printed, re.MULTILINE)]


def faults_in(specimen: dict[str, Any], schema: GraphQLSchema) -> Iterator[str]:
    document = parse(specimen["query"])
    errors = validate(schema, document)
    operation = get_operation_ast(document, specimen["operationName"])
    if operation is None or operation.operation.value != "query":
        yield "it is not a query, or not of that name"
    elif not errors:
        values = get_variable_values(schema, operation.variable_definitions or [], specimen["variables"])
        errors = values if isinstance(values, list) else []
    yield from (error.message for error in errors)


def unchecked(names: set[str]) -> Iterator[str]:
    """What the sources can send, but no specimen shows."""
    for path in sorted(PLANNER.rglob("*.rs")):
        if path.name == "tests.rs":
            continue
        code = path.read_text(encoding="utf-8").split("#[cfg(test)]\nmod tests {")[0]
        where = path.relative_to(ROOT)
        if "Request::graphql(" in code and path != OPERATIONS / "mod.rs":
            yield f"{where}: a query is made outside {OPERATIONS.relative_to(ROOT)}"
        for name in re.findall(r'\boperation\(\s*"(\w+)"', code):
            if name not in names:
                yield f"{where}: {name} has no specimen"


def main(schema_file: str) -> int:
    definitions = parse(Path(schema_file).read_text(encoding="utf-8"), no_location=True)
    schema = build_ast_schema(definitions, assume_valid=True, assume_valid_sdl=True)
    found = specimens()
    names = {specimen["operationName"] for specimen in found}
    faults = [f"{specimen['operationName']}: {fault}" for specimen in found for fault in faults_in(specimen, schema)]
    faults += unchecked(names)
    print("\n".join(faults) or f"{len(found)} queries of {len(names)} operations are valid")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]) if len(sys.argv) == 2 else __doc__)
