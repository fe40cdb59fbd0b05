"""Finds the names that a file of tests really puts to the test."""

import ast
from pathlib import Path

FOLDER = Path(__file__).parents[1]


def tested(file, lookups):
    """The texts that a test with an assertion holds, if it also calls one of `lookups`.

    What the file defines at its top level counts for each test that uses it.
    """
    body = ast.parse((FOLDER / file).read_text(encoding="utf-8")).body
    defined = {node.name: node for node in body if isinstance(node, ast.FunctionDef)}
    for node in body:
        for target in node.targets if isinstance(node, ast.Assign) else ():
            defined |= {each.id: node for each in ast.walk(target) if isinstance(each, ast.Name)}
    texts = set()
    for test in (node for name, node in defined.items() if name.startswith("test_")):
        used = [test]
        for each in used:
            names = {node.id for node in ast.walk(each) if isinstance(node, ast.Name)}
            used += [defined[name] for name in names & defined.keys() if defined[name] not in used]
        nodes = [node for each in used for node in ast.walk(each)]
        names = {node.id for node in nodes if isinstance(node, ast.Name)}
        if names & lookups and any(isinstance(node, ast.Assert) for node in nodes):
            texts |= {node.value for node in nodes if isinstance(node, ast.Constant)}
    return texts
