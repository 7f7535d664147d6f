import { execFileSync } from "node:child_process";
import { join } from "node:path";

/** Reads the sources without importing them, so that it needs no pandas. */
const LIST_NAMES = `
import ast, json, pathlib, sys

trees = [ast.parse(file.read_text()) for file in sorted(pathlib.Path(sys.argv[1]).rglob("*.py"))]
nodes = [node for tree in trees for node in tree.body]
classes = {node.name: node for node in nodes if isinstance(node, ast.ClassDef)}
exported = next(ast.literal_eval(node.value) for node in nodes if ast.unparse(node).startswith("__all__ ="))

def parameters(arguments):
    positional = arguments.posonlyargs + arguments.args
    required = len(positional) - len(arguments.defaults)
    names = [each.arg + "=" * (index >= required) for index, each in enumerate(positional)]
    names += ["*" + each.arg + "=" * bool(default) for each, default in zip(arguments.kwonlyargs, arguments.kw_defaults)]
    return names + ["**="] * bool(arguments.kwarg)

def members(name):
    found = {}
    for base in classes[name].bases:
        if ast.unparse(base) in classes:
            found |= members(ast.unparse(base))
    for node in classes[name].body:
        if isinstance(node, ast.FunctionDef):
            found[node.name] = parameters(node.args)
        elif isinstance(node, ast.AnnAssign):
            found[node.target.id] = []
    for node in ast.walk(classes[name]):
        if isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store):
            found.setdefault(node.attr, [])
    return {member: value for member, value in found.items() if member == "__init__" or member[0] != "_"}

names = {name: [] for name in exported}
names |= {f"{name}.{member}": value for name in exported if name in classes for member, value in members(name).items()}
print(json.dumps(names))
`;

/** The Python client's public names, each with its parameters: `name=` has a default, and `*name` is keyword-only. */
export function pythonNames(checkout: string): Record<string, string[]> {
  const sources = join(checkout, "packages/python/src/aftershock");
  return JSON.parse(execFileSync("python3", ["-c", LIST_NAMES, sources], { encoding: "utf8" }));
}
