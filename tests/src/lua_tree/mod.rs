//! The tree of a Lua 5.4 program. Names and plain strings borrow from the source.

#![allow(missing_docs, reason = "the names are those of Lua's manual")]

mod literals;

use std::borrow::Cow;

pub use literals::{long_string, numeral, short_string};

#[derive(Clone, Debug, PartialEq)]
pub struct Block<'a> {
    pub statements: Vec<Statement<'a>>,
    /// The values of a final `return`.
    pub returned: Option<Vec<Expression<'a>>>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Statement<'a> {
    Empty,
    Assign(Vec<Variable<'a>>, Vec<Expression<'a>>),
    Call(Box<Call<'a>>),
    Label(&'a str),
    Break,
    Goto(&'a str),
    Do(Block<'a>),
    While(Box<(Expression<'a>, Block<'a>)>),
    Repeat(Box<(Block<'a>, Expression<'a>)>),
    /// Each condition with its block, and the block after `else`.
    If(Vec<(Expression<'a>, Block<'a>)>, Option<Box<Block<'a>>>),
    NumericFor(Box<NumericFor<'a>>),
    GenericFor(Box<GenericFor<'a>>),
    Function(FunctionName<'a>, Box<Function<'a>>),
    LocalFunction(&'a str, Box<Function<'a>>),
    Local(Vec<(&'a str, Option<Attribute>)>, Vec<Expression<'a>>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct NumericFor<'a> {
    pub name: &'a str,
    pub start: Expression<'a>,
    pub limit: Expression<'a>,
    pub step: Option<Expression<'a>>,
    pub body: Block<'a>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct GenericFor<'a> {
    pub names: Vec<&'a str>,
    pub values: Vec<Expression<'a>>,
    pub body: Block<'a>,
}

/// `a.b.c:method`
#[derive(Clone, Debug, PartialEq)]
pub struct FunctionName<'a> {
    pub path: Vec<&'a str>,
    pub method: Option<&'a str>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Function<'a> {
    pub parameters: Vec<&'a str>,
    pub is_variadic: bool,
    pub body: Block<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Attribute {
    Const,
    Close,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Expression<'a> {
    Nil,
    Boolean(bool),
    Integer(i64),
    Float(f64),
    /// Escapes can spell bytes that are not UTF-8.
    String(Cow<'a, [u8]>),
    Varargs,
    Function(Box<Function<'a>>),
    Table(Vec<Field<'a>>),
    Variable(Variable<'a>),
    Call(Box<Call<'a>>),
    /// They are kept, as they cut a call's results down to one.
    Parentheses(Box<Expression<'a>>),
    Unary(Unary, Box<Expression<'a>>),
    Binary(Binary, Box<[Expression<'a>; 2]>),
}

impl Expression<'_> {
    pub fn binary(left: Self, operator: Binary, right: Self) -> Self {
        Self::Binary(operator, Box::new([left, right]))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Variable<'a> {
    Name(&'a str),
    /// `table[key]`
    Index(Box<[Expression<'a>; 2]>),
    /// `table.name`
    Member(Box<Expression<'a>>, &'a str),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Call<'a> {
    pub callee: Expression<'a>,
    pub method: Option<&'a str>,
    pub arguments: Vec<Expression<'a>>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Field<'a> {
    Keyed(Expression<'a>, Expression<'a>),
    Named(&'a str, Expression<'a>),
    Positional(Expression<'a>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    Negate,
    Not,
    Length,
    Complement,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    Or,
    And,
    Less,
    Greater,
    LessOrEqual,
    GreaterOrEqual,
    NotEqual,
    Equal,
    BitOr,
    BitXor,
    BitAnd,
    ShiftLeft,
    ShiftRight,
    Concatenate,
    Add,
    Subtract,
    Multiply,
    Divide,
    FloorDivide,
    Modulo,
    Power,
}
