//! Defines and expands macros.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::lex::{Dialect, Kind, Token, lex, quoted, spelling, to_bytes};
use crate::Error;

/// The most text that expansion may handle in all, since a few lines of macros can double it forty times.
const MOST_BYTES: usize = 1 << 22;
const DEEPEST_ARGUMENT: usize = 64;
const MOST_PARAMETERS: usize = 256;

struct Macro {
    parameters: Option<Vec<Rc<str>>>,
    body: Vec<Token>,
}

enum Pending {
    Token(Token),
    /// The end of this macro's expansion.
    End(Rc<str>),
}

#[derive(Default)]
pub(super) struct Macros {
    defined: FxHashMap<Rc<str>, Rc<Macro>>,
    expanding: FxHashSet<Rc<str>>,
    bytes: usize,
}

impl Macros {
    pub fn is_defined(&self, name: &str) -> bool {
        self.defined.contains_key(name) || matches!(name, "__LINE__" | "__FILE__")
    }

    pub fn undefine(&mut self, name: &str) {
        self.defined.remove(name);
    }

    /// Takes what follows the name in a `#define`.
    pub fn define(&mut self, name: &Token, mut body: &[Token]) -> Result<(), Error> {
        let mut parameters = None;
        if body.first().is_some_and(|open| open.is("(") && !open.spaced) {
            let bad = || name.error(format!("the parameters of `{}` are not names between commas", name.text));
            let close = body.iter().position(|token| token.is(")")).ok_or_else(bad)?;
            if close > 2 * MOST_PARAMETERS {
                return Err(Error::Limit { what: "parameters of a macro", limit: MOST_PARAMETERS });
            }
            let list = body[1..close].split(|token| token.is(",")).filter(|_| close > 1);
            let names = list.map(|parameter| match parameter {
                [word] if word.kind == Kind::Word => Ok(word.text.clone()),
                _ => Err(bad()),
            });
            parameters = Some(names.collect::<Result<_, _>>()?);
            body = &body[close + 1..];
        }
        self.defined.insert(name.text.clone(), Rc::new(Macro { parameters, body: body.to_vec() }));
        Ok(())
    }

    pub fn expand(&mut self, tokens: Vec<Token>) -> Result<Vec<Token>, Error> {
        self.expand_nested(tokens, 0)
    }

    fn charge(&mut self, tokens: &[Token]) -> Result<(), Error> {
        self.bytes += 1 + tokens.iter().map(|token| token.text.len()).sum::<usize>();
        if self.bytes > MOST_BYTES {
            return Err(Error::Limit { what: "bytes of expanded macros", limit: MOST_BYTES });
        }
        Ok(())
    }

    fn expand_nested(&mut self, tokens: Vec<Token>, depth: usize) -> Result<Vec<Token>, Error> {
        if depth > DEEPEST_ARGUMENT {
            return Err(Error::Limit { what: "macros nested in arguments", limit: DEEPEST_ARGUMENT });
        }
        let mut output = Vec::with_capacity(tokens.len());
        let mut pending: Vec<_> = tokens.into_iter().rev().map(Pending::Token).collect();
        while let Some(mut token) = self.next(&mut pending) {
            let called = self.defined.get(&token.text).filter(|_| token.kind == Kind::Word && !token.inert).cloned();
            token.inert |= self.expanding.contains(&token.text);
            match called.filter(|called| !token.inert && (called.parameters.is_none() || opens_call(&pending))) {
                Some(called) => {
                    let arguments = match &called.parameters {
                        Some(parameters) => self.arguments(&token, parameters.len(), &mut pending)?,
                        None => Vec::new(),
                    };
                    let expansion = self.substitute(&token, &called, &arguments, depth)?;
                    // A space keeps the expansion from running into what follows, when it is printed.
                    if let Some(Pending::Token(next)) = pending.last_mut() {
                        next.spaced = true;
                    }
                    self.expanding.insert(token.text.clone());
                    pending.push(Pending::End(token.text));
                    pending.extend(expansion.into_iter().rev().map(Pending::Token));
                }
                None if token.is("__LINE__") => output.push(token.replaced(Kind::Number, token.line.to_string())),
                None if token.is("__FILE__") => {
                    output.push(token.replaced(Kind::String, quoted(&token.file)));
                    self.charge(&output[output.len() - 1..])?;
                }
                None => output.push(token),
            }
        }
        Ok(output)
    }

    fn next(&mut self, pending: &mut Vec<Pending>) -> Option<Token> {
        loop {
            match pending.pop()? {
                Pending::Token(token) => return Some(token),
                Pending::End(name) => self.expanding.remove(&name),
            };
        }
    }

    fn arguments(&mut self, name: &Token, count: usize, pending: &mut Vec<Pending>) -> Result<Vec<Vec<Token>>, Error> {
        self.next(pending);
        let (mut arguments, mut argument, mut depth) = (Vec::new(), Vec::new(), 0_u32);
        loop {
            let token = self.next(pending);
            let token = token.ok_or_else(|| name.error(format!("the arguments of `{}` never end", name.text)))?;
            if depth == 0 && (token.is(",") || token.is(")")) {
                self.charge(&argument)?;
                arguments.push(std::mem::take(&mut argument));
                if token.is(")") {
                    break;
                }
            } else {
                depth = depth + u32::from(token.is("(")) - u32::from(token.is(")"));
                argument.push(token);
            }
        }
        if arguments.len() != count && !(count == 0 && matches!(&arguments[..], [only] if only.is_empty())) {
            return Err(name.error(format!("`{}` takes {count} arguments, not {}", name.text, arguments.len())));
        }
        Ok(arguments)
    }

    fn substitute(
        &mut self,
        name: &Token,
        called: &Macro,
        arguments: &[Vec<Token>],
        depth: usize,
    ) -> Result<Vec<Token>, Error> {
        let argument = |token: &Token| {
            let position = called.parameters.as_ref()?.iter().position(|parameter| *parameter == token.text)?;
            arguments.get(position)
        };
        let mut output: Vec<Token> = Vec::new();
        let (mut pasting, mut left_is_empty, mut after_argument) = (false, true, true);
        let mut body = called.body.iter().peekable();
        while let Some(token) = body.next() {
            if token.is("##") {
                pasting = true;
                continue;
            }
            let stringified = body.next_if(|next| token.is("#") && argument(next).is_some()).and_then(argument);
            let mut part = match (stringified, argument(token)) {
                (Some(tokens), _) => vec![token.replaced(Kind::String, quoted(&spelling(tokens)))],
                (_, Some(tokens)) if pasting || body.peek().is_some_and(|next| next.is("##")) => tokens.clone(),
                (_, Some(tokens)) => self.expand_nested(tokens.clone(), depth + 1)?,
                _ => vec![token.clone()],
            };
            let is_argument = argument(token).is_some();
            if let Some(first) = part.first_mut() {
                first.spaced = token.spaced || is_argument || after_argument;
                if pasting && let Some(left) = output.pop_if(|_| !left_is_empty) {
                    let text = to_bytes(&format!("{}{}", left.text, first.text));
                    let pasted = lex(&text, &name.file, Dialect::Hlsl)?;
                    part.splice(..1, pasted);
                }
            }
            self.charge(&part)?;
            left_is_empty = part.is_empty() && (left_is_empty || !pasting);
            (pasting, after_argument) = (false, is_argument);
            output.extend(part.into_iter().map(|token| Token { file: name.file.clone(), line: name.line, ..token }));
        }
        Ok(output)
    }
}

fn opens_call(pending: &[Pending]) -> bool {
    let next = pending.iter().rev().find(|pending| matches!(pending, Pending::Token(_)));
    matches!(next, Some(Pending::Token(token)) if token.is("("))
}
