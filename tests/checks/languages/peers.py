"""Real files of each language, and what its own compiler says of them."""

import ast
import io
import os
import re
import subprocess
import sysconfig
import tokenize
import warnings
from functools import cache
from pathlib import Path

HERE = Path(__file__).resolve().parent


def lines_for(command, paths):
    """The line that a program prints for each path on its standard input."""
    listing = "".join(f"{path}\n" for path in paths)
    output = subprocess.run(command, input=listing, stdout=subprocess.PIPE, text=True, check=True)
    lines = output.stdout.split("\n")[:-1]
    assert len(lines) == len(paths)
    return lines


@cache
def outline_program():
    subprocess.run(["cargo", "build", "--quiet", "--release"], cwd=HERE, check=True)
    return Path(os.environ.get("CARGO_TARGET_DIR", HERE / "target")) / "release/outline"


def ours(mode, paths):
    return lines_for([outline_program(), mode], paths)


def is_utf8(path):
    try:
        path.read_bytes().decode()
    except UnicodeDecodeError:
        return False
    return True


def line_starts(data):
    """In bytes, after a byte-order mark."""
    start = 3 if data.startswith(b"\xef\xbb\xbf") else 0
    starts = [start]
    for line in data[start:].splitlines(keepends=True):
        starts.append(starts[-1] + len(line))
    return starts


class Lua:
    name, suffix, compiler = "Lua", ".lua", "luac"

    def files(self):
        listing = subprocess.check_output(["dpkg", "-L", "lua-penlight", "luarocks"], text=True)
        paths = [Path(it) for it in sorted(listing.split("\n")) if it.endswith(".lua")]
        # Most are installed once for each version of Lua.
        paths = list({it.read_bytes(): it for it in paths if it.is_file() and is_utf8(it)}.values())
        return [it for it, errors in zip(paths, self.errors(paths)) if not errors]

    def errors(self, paths):
        for path in paths:
            output = subprocess.run(["luac5.4", "-p", path], capture_output=True).stderr
            yield re.findall(r"\.lua:(\d+: .*)", output.decode(errors="replace"))[:1]


class Python:
    name, suffix, compiler = "Python", ".py", "CPython"
    kinds = {kind.__name__ for kind in ast.stmt.__subclasses__()} | {"BinOp"}

    def files(self):
        root = Path(sysconfig.get_path("stdlib"))
        paths = sorted(root.rglob("*.py"))
        paths = [it for it in paths if "site-packages" not in it.parts and is_utf8(it)]
        return [it for it, is_right in zip(paths, self.accepts(paths)) if is_right]

    def error(self, path):
        try:
            self.tree(path)
        except (SyntaxError, ValueError) as error:
            return error
        return None

    def accepts(self, paths):
        return [self.error(path) is None for path in paths]

    def errors(self, paths):
        """For each path, its messages as `line: text`."""
        errors = map(self.error, paths)
        return [[f"{getattr(it, 'lineno', 0)}: {it.args[0]}"] if it else [] for it in errors]

    def tree(self, path):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return ast.parse(path.read_bytes().decode("utf-8-sig"))

    def nodes(self, paths):
        for path in paths:
            starts, pending, found = line_starts(path.read_bytes()), [self.tree(path)], []
            while pending:
                node = pending.pop()
                kind = type(node).__name__
                if kind in self.kinds:
                    start = starts[node.lineno - 1] + node.col_offset
                    end = starts[node.end_lineno - 1] + node.end_col_offset
                    found.append(f"{kind}:{start}:{end}")
                # An f-string is one token.
                if kind != "JoinedStr":
                    pending.extend(ast.iter_child_nodes(node))
            yield found

    def tokens(self, paths):
        written = {tokenize.NAME, tokenize.NUMBER, tokenize.STRING, tokenize.OP}
        for path in paths:
            data = path.read_bytes()
            starts, lines = line_starts(data), io.StringIO(data.decode("utf-8-sig"), newline="").readlines()

            def offset(row, column):
                return starts[row - 1] + len(lines[row - 1][:column].encode())

            tokens = tokenize.generate_tokens(iter(lines).__next__)
            yield [(offset(*it.start), offset(*it.end)) for it in tokens if it.type in written]


class Go:
    name, suffix, compiler = "Go", ".go", "gofmt"
    kinds = {
        *(f"{it}Stmt" for it in "Decl Empty Labeled Expr Send IncDec Assign Go Defer".split()),
        *(f"{it}Stmt" for it in "Return Branch Block If Switch TypeSwitch Select For Range".split()),
        *("CaseClause", "CommClause", "BinaryExpr"),
    }

    @cache
    def peer(self):
        program = HERE / "target/peer"
        subprocess.run(["go", "build", "-o", program, "peer.go"], cwd=HERE, check=True)
        return program

    def files(self):
        root = Path(subprocess.check_output(["go", "env", "GOROOT"], text=True).strip(), "src")
        paths = sorted(root.resolve().rglob("*.go"))
        paths = [it for it in paths if "testdata" not in it.parts and it.is_file()]
        return [it for it, is_right in zip(paths, self.accepts(paths)) if is_right]

    def errors(self, paths):
        """The lines that `gofmt -e` prints for each path."""
        found = {str(path): [] for path in paths}
        for first in range(0, len(paths), 500):
            command = ["gofmt", "-e", "-l", *paths[first : first + 500]]
            for line in subprocess.run(command, capture_output=True, text=True).stderr.split("\n"):
                path, _, message = line.partition(".go:")
                found.get(f"{path}.go", []).append(message)
        return list(found.values())

    def accepts(self, paths):
        return [not errors for errors in self.errors(paths)]

    def nodes(self, paths):
        return (line.split() for line in lines_for([self.peer(), "nodes"], paths))

    def tokens(self, paths):
        for line in lines_for([self.peer(), "tokens"], paths):
            yield [tuple(map(int, span.split(":"))) for span in line.split()]
