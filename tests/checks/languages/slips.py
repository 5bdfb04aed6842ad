"""The mistakes that people make, as changes to a right file."""

import re
from dataclasses import dataclass

CLOSERS = {b"(": b")", b"[": b"]", b"{": b"}"}
KEYWORDS = {
    "Lua": "and break else elseif end for function goto local not repeat return then until while",
    "Python": "and assert break class continue def del elif else except finally for from global "
    "import lambda not raise return try while with yield",
    "Go": "break case chan const continue default defer else for func import interface map package "
    "range return select struct switch type var",
}
JOINERS = {"Lua": [b"then", b"do", b"in"], "Python": [b"in", b":"], "Go": [b":"]}
KINDS = [
    "closer left out",
    "wrong closer",
    "keyword misspelt",
    "separator left out",
    "`then`, `do`, `in` or `:` left out",
    "`=` for `==`",
    "string left open",
]


@dataclass
class Slip:
    """The bytes from `start` to `end` become `text`."""

    kind: str
    start: int
    end: int
    text: bytes
    # The token that the writer meant, or "string".
    meant: str
    # Where the bracket or the string starts that is left open.
    opener: int | None = None

    def applied(self, data):
        return data[: self.start] + self.text + data[self.end :]


def slips(language, data, tokens, chance):
    """All that the file has a place for. None adds or removes a line."""
    keywords, open_pairs = KEYWORDS[language].encode().split(), []
    closers = CLOSERS | ({b"function": b"end", b"if": b"end", b"do": b"end"} if language == "Lua" else {})
    for start, end in tokens:
        word = data[start:end]
        meant = word.decode()
        if word in closers:
            open_pairs.append(start)
        elif word in closers.values():
            opener = open_pairs.pop()
            yield Slip(KINDS[0], start, end, b"", meant, opener)
            if word != b"end":
                other = chance.choice([it for it in CLOSERS.values() if it != word])
                yield Slip(KINDS[1], start, end, other, meant, opener)
        if word in keywords:
            at = chance.choice([it for it in range(len(word) - 1) if word[it] != word[it + 1]])
            yield Slip(KINDS[2], start + at, start + at + 2, word[at : at + 2][::-1], meant)
        # A space keeps the neighbours apart.
        if word in (b",", b";"):
            yield Slip(KINDS[3], start, end, b"" if data[end : end + 1].isspace() else b" ", meant)
        if word in JOINERS[language]:
            yield Slip(KINDS[4], start, end, b"" if data[end : end + 1].isspace() else b" ", meant)
        if word == b"==":
            yield Slip(KINDS[5], start, end, b"=", meant)
        if re.fullmatch(rb"""[a-zA-Z]{0,2}(["'])(?!\1\1).*\1""", word):
            yield Slip(KINDS[6], end - 1, end, b"", "string", start)
