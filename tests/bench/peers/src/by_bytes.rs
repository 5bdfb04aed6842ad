//! Recursive descent over bytes, with no lexer.
//!
//! It rejects what the grammars reject, but says nothing of where or why, and nests on the call stack.

use crate::json_value::{Json, unescape};

pub fn json_count(input: &str) -> u64 {
    whole(input, Reader::count)
}

pub fn json_tree(input: &str) -> Json {
    whole(input, Reader::tree)
}

pub fn arithmetic(input: &str) -> i64 {
    whole(input, Reader::sum)
}

fn whole<'a, T>(text: &'a str, read: impl Fn(&mut Reader<'a>) -> Option<T>) -> T {
    let mut reader = Reader { text, at: 0 };
    let value = read(&mut reader);
    reader.peek();
    value.filter(|_| reader.at == text.len()).unwrap()
}

struct Reader<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Reader<'a> {
    #[inline(always)]
    fn byte(&self) -> u8 {
        self.text.as_bytes().get(self.at).copied().unwrap_or(0)
    }

    /// The first byte after any white space.
    #[inline(always)]
    fn peek(&mut self) -> u8 {
        while matches!(self.byte(), b' ' | b'\t' | b'\r' | b'\n') {
            self.at += 1;
        }
        self.byte()
    }

    #[inline(always)]
    fn eat(&mut self, byte: u8) -> bool {
        if self.peek() != byte {
            return false;
        }
        self.at += 1;
        true
    }

    #[inline(always)]
    fn word(&mut self, word: &str) -> Option<()> {
        let is_there = self.text.as_bytes()[self.at..].starts_with(word.as_bytes());
        is_there.then(|| self.at += word.len())
    }

    #[inline(always)]
    fn digits(&mut self) -> Option<()> {
        let start = self.at;
        while self.byte().is_ascii_digit() {
            self.at += 1;
        }
        (self.at > start).then_some(())
    }

    #[inline(always)]
    fn number(&mut self) -> Option<&'a str> {
        let start = self.at;
        self.at += usize::from(self.byte() == b'-');
        match self.byte() {
            b'0' => self.at += 1,
            _ => self.digits()?,
        }
        if self.byte() == b'.' {
            self.at += 1;
            self.digits()?;
        }
        if matches!(self.byte(), b'e' | b'E') {
            self.at += 1;
            self.at += usize::from(matches!(self.byte(), b'+' | b'-'));
            self.digits()?;
        }
        Some(&self.text[start..self.at])
    }

    #[inline(always)]
    fn string(&mut self) -> Option<&'a str> {
        let start = (self.peek() == b'"').then_some(self.at)?;
        loop {
            self.at += 1;
            match self.byte() {
                b'"' => break,
                b'\\' => self.escape()?,
                ..0x20 => return None,
                _ => {}
            }
        }
        self.at += 1;
        Some(&self.text[start..self.at])
    }

    fn escape(&mut self) -> Option<()> {
        self.at += 1;
        match self.byte() {
            b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't' => Some(()),
            b'u' => {
                let digits = self.text.as_bytes().get(self.at + 1..self.at + 5)?;
                digits
                    .iter()
                    .all(u8::is_ascii_hexdigit)
                    .then(|| self.at += 4)
            }
            _ => None,
        }
    }

    /// From an opening bracket to its `closer`.
    #[inline(always)]
    fn items(&mut self, closer: u8, mut item: impl FnMut(&mut Self) -> Option<()>) -> Option<()> {
        self.at += 1;
        if self.eat(closer) {
            return Some(());
        }
        loop {
            item(self)?;
            if !self.eat(b',') {
                return self.eat(closer).then_some(());
            }
        }
    }

    #[inline(always)]
    fn key(&mut self) -> Option<&'a str> {
        self.string().filter(|_| self.eat(b':'))
    }

    fn count(&mut self) -> Option<u64> {
        let mut total = 1;
        match self.peek() {
            b'n' => self.word("null")?,
            b't' => self.word("true")?,
            b'f' => self.word("false")?,
            b'"' => _ = self.string()?,
            b'[' => self.items(b']', |it| it.count().map(|count| total += count))?,
            b'{' => self.items(b'}', |it| {
                it.key()
                    .and_then(|_| it.count())
                    .map(|count| total += count)
            })?,
            _ => _ = self.number()?,
        }
        Some(total)
    }

    fn tree(&mut self) -> Option<Json> {
        match self.peek() {
            b'n' => self.word("null").map(|()| Json::Null),
            b't' => self.word("true").map(|()| Json::Bool(true)),
            b'f' => self.word("false").map(|()| Json::Bool(false)),
            b'"' => Some(Json::String(unescape(self.string()?))),
            b'[' => {
                let mut values = Vec::new();
                self.items(b']', |it| it.tree().map(|value| values.push(value)))?;
                Some(Json::Array(values))
            }
            b'{' => {
                let mut members = Vec::new();
                self.items(b'}', |it| {
                    let key = unescape(it.key()?);
                    it.tree().map(|value| members.push((key, value)))
                })?;
                Some(Json::Object(members))
            }
            _ => Some(Json::Number(self.number()?.parse().ok()?)),
        }
    }

    fn sum(&mut self) -> Option<i64> {
        let mut value = self.product()?;
        loop {
            value = match self.peek() {
                b'+' => value.wrapping_add(self.past().product()?),
                b'-' => value.wrapping_sub(self.past().product()?),
                _ => return Some(value),
            };
        }
    }

    #[inline(always)]
    fn past(&mut self) -> &mut Self {
        self.at += 1;
        self
    }

    #[inline(always)]
    fn product(&mut self) -> Option<i64> {
        let mut value = self.factor()?;
        loop {
            value = match self.peek() {
                b'*' => value.wrapping_mul(self.past().factor()?),
                b'/' => value.checked_div(self.past().factor()?).unwrap_or(0),
                _ => return Some(value),
            };
        }
    }

    fn factor(&mut self) -> Option<i64> {
        match self.peek() {
            b'-' => Some(self.past().factor()?.wrapping_neg()),
            b'(' => self.past().sum().filter(|_| self.eat(b')')),
            _ => {
                let start = self.at;
                self.digits()?;
                self.text[start..self.at].parse().ok()
            }
        }
    }
}
