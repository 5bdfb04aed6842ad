//! Seeded Lua source that reads like a library's: modules of commented functions and tables.
//!
//! It keeps to what `lua.lr` beside this file accepts, and `luac` compiles it.

/// Gives whole modules, until there are at least `bytes` bytes.
pub fn generate(bytes: usize) -> String {
    let mut writer = Writer {
        text: String::with_capacity(bytes + 4096),
        seed: 0x9e37_79b9_7f4a_7c15,
        indent: 0,
        depth: 0,
    };
    while writer.text.len() < bytes {
        writer.expand("{module}");
    }
    writer.text
}

/// Blocks and expressions nest at most this deep, together.
const MOST_DEPTH: usize = 7;

/// A kind of text, and templates for it, each with its weight. The first must end the nesting.
///
/// `{kind}` is one of that kind, and `{kind*}` is one to four. `>` and `<` at the end of a line
/// and at the start of one open and close a level of indentation.
type Kind = (&'static str, &'static [(u64, &'static str)]);

#[rustfmt::skip]
const KINDS: &[Kind] = &[
    ("module", &[(1, "--[[\n{prose}.\n{prose}.\n]]\n\
        package.preload[\"{word}.{word}\"] = function(...)>\n\
        local {word} = require(\"{word}.{word}\")\nlocal M = {{}}\n{item*}{item*}\n\
        return M\n<end\n\n")]),
    ("item", &[
        (4, "\n--- {prose}.\n-- @param {word} {prose}\nfunction M.{name}({names})>\n{body}<end\n"),
        (2, "\nfunction M:{name}({names}, ...)>\n{body}<end\n"),
        (3, "\n-- {prose}\nlocal function {name}({names})>\n{body}<end\n"),
        (1, "\nM.{name} = {{>\n{field*}{field*}<}}\n"),
    ]),
    ("body", &[(1, "{statement*}return {expression}\n"), (1, "{statement*}{statement*}")]),
    ("statement", &[
        (8, "{call}\n"),
        (10, "local {name} = {expression}\n"),
        (2, "local {name}, {word} = {call}\n"),
        (8, "{variable} = {expression}\n"),
        (2, "-- {prose}\n"),
        (4, "if {condition} then>\n{statement*}<end\n"),
        (3, "if not {word} then>\nreturn nil, {string} .. {name}\n<end\n"),
        (2, "if {condition} then>\n{statement*}<else>\n{statement}<end\n"),
        (1, "if {condition} then>\n{statement}<elseif {condition} then>\n{statement}<end\n"),
        (2, "for _, {word} in ipairs({variable}) do>\n{statement*}<end\n"),
        (1, "for i = 1, #{name} do>\n{statement*}<end\n"),
        (1, "while {condition} do>\n{statement}if {word} then break end\n<end\n"),
    ]),
    ("field", &[
        (6, "{name} = {operand},\n"),
        (1, "[\"{word} {word}\"] = {expression},\n"),
        (1, "{word} = {{ {operand}, {operand}, {operand} }},\n"),
        (1, "{word} = function({names})>\n{statement}<end,\n"),
    ]),
    ("condition", &[
        (3, "{variable}"),
        (5, "{variable} {comparison} {operand}"),
        (2, "type({word}) == \"{word}\""),
        (2, "{variable} and {condition}"),
        (1, "not {call} or {condition}"),
    ]),
    ("expression", &[
        (10, "{operand}"),
        (6, "{call}"),
        (2, "{variable} {operator} {operand}"),
        (1, "({variable} {operator} {number}) {operator} -{word} ^ 2"),
        (2, "{string} .. {variable} .. {string}"),
        (2, "{variable} or {expression}"),
        (1, "{{}}"),
        (1, "{{ {word} = {expression}, {word} = {operand} }}"),
    ]),
    ("call", &[
        (3, "{name}({word})"),
        (4, "{word}.{name}({arguments})"),
        (2, "{word}:{word}({arguments})"),
        (1, "{word}:{name}()"),
    ]),
    ("arguments", &[(3, "{operand}"), (2, "{expression}"), (3, "{operand}, {arguments}")]),
    ("operand", &[(4, "{word}"), (8, "{variable}"), (4, "{string}"), (3, "{number}"),
        (1, "true"), (1, "false"), (1, "nil"), (1, "#{name}")]),
    ("variable", &[(6, "{name}"), (3, "{word}.{name}"), (1, "self.{word}.{word}"),
        (1, "{name}[{word}]"), (1, "{word}[#{word} + 1]")]),
    ("string", &[(8, "\"{word}\""), (4, "'{word}'"), (4, "\"{prose}: \""),
        (1, "\"%s\\t{word}\\n\""), (1, "[[{prose}]]")]),
    ("number", &[(6, "1"), (4, "0"), (2, "2"), (2, "10"), (1, "1024"), (1, "0.5"), (1, "1e-9"),
        (1, "0xff")]),
    ("comparison", &[(5, "=="), (3, "~="), (1, "<"), (1, ">="), (1, "<=")]),
    ("operator", &[(6, "+"), (4, "-"), (2, "*"), (1, "/"), (1, "//"), (1, "%"), (1, "&"),
        (1, "|"), (1, "<<")]),
    ("names", &[(2, "{word}"), (2, "{word}, {name}"), (1, "{word}, {word}, {name}")]),
    ("name", &[(2, "{word}"), (1, "{word}_{word}")]),
    ("prose", &[(1, "the {word} of each {word}"), (1, "check that a {word} has its {word} set"),
        (1, "returns the first {word}, or nil if the {word} is not in the {word}")]),
];

#[rustfmt::skip]
const WORDS: &[&str] = &[
    "i", "k", "v", "s", "t", "n", "ok", "err", "key", "value", "name", "path", "list", "index",
    "result", "file", "line", "node", "item", "count", "options", "format", "insert", "find",
    "match", "version", "default", "entry", "next", "text", "buffer", "length", "parent", "open",
    "load", "field", "func", "root", "table", "string", "args", "dir", "config", "update",
];

struct Writer {
    text: String,
    seed: u64,
    indent: usize,
    depth: usize,
}

impl Writer {
    fn expand(&mut self, mut template: &str) {
        while let Some(first) = template.chars().next() {
            let mut length = 1;
            if template.starts_with("{{") || template.starts_with("}}") {
                self.write(first);
                length = 2;
            } else if first == '{' {
                length += template.find('}').expect("a hole is closed");
                self.fill(&template[1..length - 1]);
            } else if template.starts_with(">\n") {
                self.indent += 1;
            } else if first == '<' && self.text.ends_with('\n') {
                self.indent -= 1;
            } else {
                self.write(first);
            }
            template = &template[length..];
        }
    }

    fn fill(&mut self, hole: &str) {
        if let Some(kind) = hole.strip_suffix('*') {
            return (0..=self.below(4)).for_each(|_| self.fill(kind));
        }
        if hole == "word" {
            let word = WORDS[self.below(WORDS.len() as u64) as usize];
            return self.expand(word);
        }
        let (_, templates) = KINDS.iter().find(|it| it.0 == hole).expect("a known kind");
        let nests = matches!(hole, "statement" | "expression" | "condition" | "arguments");
        let is_last = nests && self.below(MOST_DEPTH as u64) < self.depth as u64;
        let total = templates.iter().map(|it| it.0).sum();
        let mut ticket = if is_last { 0 } else { self.below(total) };
        for &(weight, template) in *templates {
            if ticket < weight {
                self.depth += usize::from(nests);
                self.expand(template);
                self.depth -= usize::from(nests);
                return;
            }
            ticket -= weight;
        }
    }

    fn write(&mut self, character: char) {
        if character != '\n' && self.text.ends_with('\n') {
            self.text.extend(std::iter::repeat_n("   ", self.indent));
        }
        self.text.push(character);
    }

    /// Xorshift.
    fn below(&mut self, bound: u64) -> u64 {
        self.seed ^= self.seed << 13;
        self.seed ^= self.seed >> 7;
        self.seed ^= self.seed << 17;
        (self.seed >> 16) % bound
    }
}
