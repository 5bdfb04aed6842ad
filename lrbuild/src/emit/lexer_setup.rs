//! Writes the code that assembles the built-in lexer from its parts: the generated scanner, the
//! table scanner, and layout and reclassification if the grammar uses them.

use super::context::{Context, names};
use super::scan;
use super::text::{indent, join, list, wrap};
use crate::lexer::Lexer;
use crate::program::Parameter;

/// Writes `__LAYOUT`, if the grammar has layout.
pub(super) fn layout(context: &Context<'_>, lexer: &Lexer) -> Option<String> {
    let layout = lexer.layout.as_ref()?;
    let blocks = layout.blocks.map_or("__rt::None".to_owned(), |it| {
        format!("__rt::Some(({}, {}))", it.0.0, it.1.0)
    });
    Some(format!(
        "const __LAYOUT: __rt::LineRules = __rt::LineRules {{\n    line_end: {},\n    blocks: {blocks},\n    roles: &[\n{}\n    ],\n}};",
        layout.line_end.0,
        indent(&wrap(layout.roles(&context.program.grammar), ", "), 2),
    ))
}

/// Writes `__Fast`, a type that wraps `__scan` so that rustc is sure to inline it. A function item
/// would be called through a shim. With `is_specialised`, it also has a scanner that is specialised
/// to the parser's state.
pub(super) fn fast(context: &Context<'_>, is_specialised: bool) -> String {
    let keeps = context.program.tree.as_ref().map_or("", |_| "::<KEEPS>");
    let scanning = "(&self, bytes: &[u8], at: usize, mode: u32";
    let mut methods = vec![format!(
        "scan{scanning}) -> __rt::Scanned {{\n    __scan{keeps}(bytes, at, mode)\n}}"
    )];
    methods.extend(is_specialised.then(|| {
        format!(
            "scan_in{scanning}, state: u32) -> __rt::Scanned {{\n{}\n}}",
            indent(&scan::specialised(context), 1)
        )
    }));
    methods.extend(context.layout().map(|it| {
        format!("layout(&self) -> __rt::Option<&'static __rt::LineRules> {{\n    {it}\n}}")
    }));
    let methods = join(
        methods
            .iter()
            .map(|it| format!("#[inline(always)]\nfn {it}")),
        "\n\n",
    );
    format!(
        "struct __Fast<const KEEPS: bool>;\n
impl<const KEEPS: bool> __rt::Fast for __Fast<KEEPS> {{\n    const KEEPS: bool = KEEPS;\n\n{}\n}}",
        indent(&methods, 1),
    )
}

impl Context<'_> {
    fn layout(&self) -> Option<&'static str> {
        self.lexer?.layout.as_ref().map(|_| "__rt::Some(&__LAYOUT)")
    }

    pub fn reclassifies(&self) -> bool {
        self.lexer
            .is_some_and(|it| !it.reclassifications.is_empty())
    }

    /// Returns an expression for the table scanner over `input`.
    pub fn scanner(&self, hook: &str) -> String {
        let layout = self.layout().map(|it| format!(".with_layout({it})"));
        format!(
            "__rt::Scanner::new(&__LEXER, {hook}, input).with_fast(__scan{}){}",
            self.program.tree.as_ref().map_or("", |_| "::<false>"),
            layout.unwrap_or_default()
        )
    }

    /// Returns an expression for the generated scanner, which the driver's lexer tries first. With
    /// `keeps`, it yields trivia such as comments, for a tree.
    pub fn fast_scanner(&self, keeps: bool) -> String {
        match self.reclassifies() {
            true => format!("__rt::Classified::new(__Fast::<{keeps}>, __classify)"),
            false => format!("__Fast::<{keeps}>"),
        }
    }

    /// Returns the statements that bind `__classify`, and the arguments to pass to `__run`. Both
    /// that closure and the actions need the grammar's parameters, so these go into a `RefCell`.
    pub fn classifier(&self) -> (String, String) {
        let Some(lexer) = self.lexer.filter(|_| self.reclassifies()) else {
            return (String::new(), list(names(&self.parameters)));
        };
        let own = &self.program.header.parameters;
        let arguments = String::from_iter(own.iter().map(|it| format!("*{}, ", it.name)));
        let arms = lexer.reclassifications.iter().map(|it| {
            let (from, test, to) = (it.from.0, &it.test.text, it.to.0);
            self.marked(
                &format!("{from} if {test}({arguments}&__text[__start..__end]) => {to},"),
                it.test.span,
            )
        });
        let statements = format!(
            "let __parameters = __rt::RefCell::new({});
    let __classify = |__terminal: u32, __text: &str, __start: usize, __end: usize| {{
        {}
        match __terminal {{
{}
            _ => __terminal,
        }}
    }};
    ",
            tuple(&self.parameters, |it| it.name.clone()),
            self.borrow_parameters(),
            indent(&join(arms, "\n"), 3),
        );
        (statements, "&__parameters".to_owned())
    }

    /// Returns a statement that binds each parameter to a reference into the `RefCell`.
    pub fn borrow_parameters(&self) -> String {
        format!(
            "let {} = &mut *__parameters.borrow_mut();",
            tuple(&self.parameters, |it| it.name.clone())
        )
    }
}

pub(super) fn tuple(parameters: &[Parameter], part: impl Fn(&Parameter) -> String) -> String {
    format!("({},)", list(parameters.iter().map(part)))
}
