//! Reads the `layout` and `fragments` blocks.

use super::ast::{Attributes, Fragment, Layout, Spelling, Token};
use super::attributes::Target;
use super::reader::{ReadResult, Reader};
use super::tokens::Kind;

const SETTINGS: [&str; 4] = ["newline", "indent", "dedent", "brackets"];

impl Reader<'_> {
    pub fn layout_block(&mut self, attributes: Attributes) -> ReadResult<Layout> {
        let mut layout = Layout {
            attributes,
            span: self.span(),
            ..Layout::default()
        };
        self.expect("layout")?;
        self.expect("{")?;
        while !self.eat("}") {
            if !SETTINGS.contains(&self.text()) {
                return Err(self.unexpected("`newline`, `indent`, `dedent`, `brackets` or `}`"));
            }
            let (span, setting) = (self.span(), self.take());
            let earlier = match setting {
                "newline" => layout.newline.replace(self.token("a token")?),
                "indent" => layout.indent.replace(self.token("a name")?),
                "dedent" => layout.dedent.replace(self.token("a name")?),
                _ => {
                    layout.brackets.extend(self.bracket_pairs()?);
                    None
                }
            };
            if earlier.is_some() {
                self.report(format!("`{setting}` is given twice"), span);
            }
            if setting == "newline" && self.eat("after") {
                let mut after = vec![self.token("a token")?];
                while !self.at(";") && !self.at("}") {
                    after.push(self.token("a token or `;`")?);
                }
                layout.after = Some(after);
            }
            if !self.eat(";") && !self.at("}") {
                return Err(self.missing("`;`"));
            }
        }
        Ok(layout)
    }

    fn bracket_pairs(&mut self) -> ReadResult<Vec<Token>> {
        let mut tokens = Vec::new();
        loop {
            tokens.extend([
                self.token("an opening bracket")?,
                self.token("a closing bracket")?,
            ]);
            if !self.eat(",") || self.at(";") {
                return Ok(tokens);
            }
        }
    }

    pub fn fragments_block(&mut self, attributes: &Attributes) -> ReadResult<Vec<Fragment>> {
        self.expect("fragments")?;
        self.expect("{")?;
        self.list("}", |reader| {
            let mut own = reader.attributes(Target::Declaration)?;
            own.cfg.extend_from_slice(&attributes.cfg);
            let name = reader.word("the name of a fragment")?;
            reader.expect("=")?;
            if reader.kind() != Kind::RawString {
                return Err(reader.unexpected("a regex"));
            }
            let Token { spelling, span } = reader.token("a regex")?;
            let (Spelling::Regex(regex) | Spelling::Literal(regex) | Spelling::Name(regex)) =
                spelling;
            Ok(Fragment {
                attributes: own,
                name,
                regex,
                span,
            })
        })
    }
}
