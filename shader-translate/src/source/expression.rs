//! C's integer expressions, for `#if` and for register numbers.

use super::lex::{Kind, Token, integer};

const DEEPEST: u32 = 64;

/// The binary operators, from the loosest binding to the tightest.
const LEVELS: [&[&str]; 10] = [
    &["||"],
    &["&&"],
    &["|"],
    &["^"],
    &["&"],
    &["==", "!="],
    &["<", ">", "<=", ">="],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "%"],
];

/// `None` after a division by zero, which is an error only if the result depends on it.
type Number = Option<i64>;

pub(crate) fn evaluate(tokens: &[Token]) -> Result<i64, String> {
    let mut parser = Parser { rest: tokens };
    let value = parser.conditional(0)?;
    match parser.rest.first() {
        Some(extra) => Err(format!("expected an operator, found `{}`", extra.text)),
        None => value.ok_or_else(|| "the expression divides by zero".into()),
    }
}

struct Parser<'a> {
    rest: &'a [Token],
}

impl Parser<'_> {
    fn take(&mut self, text: &str) -> bool {
        let found = self.rest.first().is_some_and(|token| token.is(text));
        self.rest = &self.rest[usize::from(found)..];
        found
    }

    fn require(&mut self, text: &str) -> Result<(), String> {
        if self.take(text) { Ok(()) } else { Err(format!("the expression lacks a `{text}`")) }
    }

    fn conditional(&mut self, depth: u32) -> Result<Number, String> {
        let condition = self.binary(0, depth)?;
        if !self.take("?") {
            return Ok(condition);
        }
        let if_true = self.conditional(depth + 1)?;
        self.require(":")?;
        let if_false = self.conditional(depth + 1)?;
        Ok(condition.and_then(|condition| if condition != 0 { if_true } else { if_false }))
    }

    fn binary(&mut self, loosest: usize, depth: u32) -> Result<Number, String> {
        let mut left = self.unary(depth)?;
        while let Some((operator, rest)) = self.rest.split_first()
            && let Some(level) = LEVELS.iter().position(|level| level.contains(&&*operator.text))
            && level >= loosest
        {
            self.rest = rest;
            let right = self.binary(level + 1, depth + 1)?;
            left = left.and_then(|left| apply(&operator.text, left, right));
        }
        Ok(left)
    }

    fn unary(&mut self, depth: u32) -> Result<Number, String> {
        if depth > DEEPEST {
            return Err(format!("the expression nests more than {DEEPEST} deep"));
        }
        let token = self.rest.split_off_first().ok_or("the expression ends where a number should be")?;
        Ok(match &*token.text {
            "(" => {
                let value = self.conditional(depth + 1)?;
                self.require(")")?;
                value
            }
            "+" => self.unary(depth + 1)?,
            "-" => self.unary(depth + 1)?.map(i64::wrapping_neg),
            "~" => self.unary(depth + 1)?.map(|value| !value),
            "!" => self.unary(depth + 1)?.map(|value| (value == 0).into()),
            text => {
                let value = integer(text).filter(|_| token.kind == Kind::Number);
                Some(value.ok_or_else(|| format!("expected an integer, found `{text}`"))?)
            }
        })
    }
}

fn apply(operator: &str, a: i64, b: Number) -> Number {
    Some(match operator {
        "||" => (a != 0 || b? != 0).into(),
        "&&" => (a != 0 && b? != 0).into(),
        "|" => a | b?,
        "^" => a ^ b?,
        "&" => a & b?,
        "==" => (a == b?).into(),
        "!=" => (a != b?).into(),
        "<" => (a < b?).into(),
        ">" => (a > b?).into(),
        "<=" => (a <= b?).into(),
        ">=" => (a >= b?).into(),
        "<<" => a.wrapping_shl(b? as u32),
        ">>" => a.wrapping_shr(b? as u32),
        "+" => a.wrapping_add(b?),
        "-" => a.wrapping_sub(b?),
        "*" => a.wrapping_mul(b?),
        "/" => a.checked_div(b?)?,
        _ => a.checked_rem(b?)?,
    })
}
