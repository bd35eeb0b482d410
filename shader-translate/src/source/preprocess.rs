//! Carries out the directives.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::lex::{Dialect, Kind, Token, from_bytes, integer, lex, spelling, to_unicode};
use super::macros::Macros;
use super::{Include, Source, evaluate};
use crate::Error;

const MOST_BYTES: usize = 8 << 20;
const MOST_INCLUDES: usize = 4096;
const DEEPEST_INCLUDE: usize = 64;
const LONGEST_FILE_NAME: usize = 1024;
/// What D3DX defines for every text.
const PREDEFINED: [&str; 3] = ["DIRECT3D", "D3DX", "D3DX_VERSION 0xa2b"];

pub(crate) fn preprocess(source: Source, dialect: Dialect) -> Result<Vec<Token>, Error> {
    let mut preprocessor = Preprocessor {
        dialect,
        include: source.include,
        macros: Macros::default(),
        read_once: FxHashSet::default(),
        bytes: 0,
        includes: 0,
        output: Vec::new(),
    };
    let given = source.macros.iter().map(|(name, value)| format!("{name} {value}"));
    for definition in PREDEFINED.map(String::from).into_iter().chain(given) {
        if let [name, body @ ..] = &lex(definition.as_bytes(), &"the macros".into(), dialect)?[..] {
            preprocessor.macros.define(name, body)?;
        }
    }
    preprocessor.file(&from_bytes(source.name.as_bytes()), source.text, 0)?;
    Ok(preprocessor.output)
}

struct Preprocessor<'a> {
    dialect: Dialect,
    include: Option<&'a mut dyn Include>,
    macros: Macros,
    /// The texts that have `#pragma once`. One file can go by several names.
    read_once: FxHashSet<Vec<u8>>,
    bytes: usize,
    includes: usize,
    output: Vec<Token>,
}

/// An `#if` whose `#endif` is still to come.
struct Conditional {
    start: Token,
    active: bool,
    /// Whether no later branch may be taken.
    settled: bool,
    has_else: bool,
}

impl Preprocessor<'_> {
    fn file(&mut self, name: &str, text: &[u8], depth: usize) -> Result<(), Error> {
        self.bytes += text.len();
        if self.bytes > MOST_BYTES {
            return Err(Error::Limit { what: "bytes of source", limit: MOST_BYTES });
        }
        if self.read_once.contains(text) {
            return Ok(());
        }
        let (mut file, mut line_shift): (Rc<str>, u32) = (name.into(), 0);
        let mut tokens = lex(text, &file, self.dialect)?;
        let mut conditionals: Vec<Conditional> = Vec::new();
        let (mut code, mut is_read_once) = (Vec::new(), false);
        for line in tokens.chunk_by_mut(|_, next| !next.starts_line) {
            for token in line.iter_mut() {
                (token.file, token.line) = (file.clone(), token.line.wrapping_add(line_shift));
            }
            let active = conditionals.last().is_none_or(|conditional| conditional.active);
            if !line[0].is("#") {
                code.extend_from_slice(if active { line } else { &[] });
                continue;
            }
            self.output.extend(self.macros.expand(std::mem::take(&mut code))?);
            let [_, directive, rest @ ..] = &*line else { continue };
            let macro_name = || name_after(directive, rest);
            match &*directive.text {
                "if" | "ifdef" | "ifndef" => {
                    let taken = active && self.condition(directive, rest)?;
                    let settled = taken || !active;
                    conditionals.push(Conditional {
                        start: directive.clone(),
                        active: taken,
                        settled,
                        has_else: false,
                    });
                }
                "elif" | "else" => {
                    let open = conditionals.last_mut().filter(|open| !open.has_else);
                    let open = open.ok_or_else(|| directive.error(format!("`#{}` has no `#if`", directive.text)))?;
                    open.has_else = directive.is("else");
                    open.active = !open.settled && (open.has_else || self.condition(directive, rest)?);
                    open.settled |= open.active;
                }
                "endif" => drop(conditionals.pop().ok_or_else(|| directive.error("`#endif` has no `#if`"))?),
                _ if !active => {}
                "define" => self.macros.define(macro_name()?, &rest[1..])?,
                "undef" => self.macros.undefine(&macro_name()?.text),
                "include" => self.include(directive, rest, depth)?,
                "line" => {
                    let rest = self.macros.expand(rest.to_vec())?;
                    let number = rest.first().and_then(|number| integer(&number.text));
                    let number = number.ok_or_else(|| directive.error("`#line` needs a number"))? as u32;
                    line_shift = line_shift.wrapping_add(number.wrapping_sub(directive.line).wrapping_sub(1));
                    if let Some(name) = rest.get(1).filter(|name| name.text.len() <= LONGEST_FILE_NAME) {
                        file = name.text.trim_matches('"').replace("\\\\", "\\").into();
                    }
                }
                "error" => return Err(directive.error(format!("#error {}", spelling(rest)))),
                "pragma" if rest.first().is_some_and(|word| word.is("once")) => {
                    if !std::mem::replace(&mut is_read_once, true) {
                        self.read_once.insert(text.to_vec());
                    }
                }
                "pragma" => self.output.push(directive.replaced(Kind::Pragma, format!("#pragma {}", spelling(rest)))),
                other => return Err(directive.error(format!("there is no directive `#{other}`"))),
            }
        }
        if let Some(Conditional { start, .. }) = conditionals.last() {
            return Err(start.error(format!("this `#{}` has no `#endif`", start.text)));
        }
        self.output.extend(self.macros.expand(code)?);
        Ok(())
    }

    fn condition(&mut self, directive: &Token, mut rest: &[Token]) -> Result<bool, Error> {
        if directive.is("ifdef") || directive.is("ifndef") {
            return Ok(self.macros.is_defined(&name_after(directive, rest)?.text) == directive.is("ifdef"));
        }
        let truth = |token: &Token, value: bool| token.replaced(Kind::Number, if value { "1" } else { "0" });
        let mut tokens = Vec::new();
        while let Some(token) = rest.split_off_first() {
            if !token.is("defined") {
                tokens.push(token.clone());
                continue;
            }
            let bracketed = matches!(rest, [open, _, close, ..] if open.is("(") && close.is(")"));
            let name = name_after(directive, &rest[usize::from(bracketed)..])?;
            tokens.push(truth(token, self.macros.is_defined(&name.text)));
            rest = &rest[if bracketed { 3 } else { 1 }..];
        }
        let mut tokens = self.macros.expand(tokens)?;
        tokens.iter_mut().filter(|token| token.kind == Kind::Word).for_each(|word| *word = truth(word, false));
        evaluate(&tokens).map(|value| value != 0).map_err(|cause| directive.error(cause))
    }

    fn include(&mut self, directive: &Token, rest: &[Token], depth: usize) -> Result<(), Error> {
        let is_macro = rest.first().is_some_and(|first| first.kind == Kind::Word);
        let written = spelling(&if is_macro { self.macros.expand(rest.to_vec())? } else { rest.to_vec() });
        let between = |open: char, close: char| Some(written.strip_prefix(open)?.split_once(close)?.0);
        let name = between('"', '"').or_else(|| between('<', '>')).filter(|name| name.len() <= LONGEST_FILE_NAME);
        let name = name.ok_or_else(|| directive.error("`#include` needs a \"name\" or a <name>"))?;
        self.includes += 1;
        if self.includes > MOST_INCLUDES {
            return Err(Error::Limit { what: "includes", limit: MOST_INCLUDES });
        }
        if depth >= DEEPEST_INCLUDE {
            return Err(directive.error(format!("includes nest more than {DEEPEST_INCLUDE} deep at `{name}`")));
        }
        let opened = match &mut self.include {
            Some(include) => include.open(&to_unicode(name), written.starts_with('<')),
            None => Err("the text comes from memory, and no include handler was given".into()),
        };
        let failure = |cause: String| format!("cannot include `{name}`: {}", from_bytes(cause.as_bytes()));
        let text = opened.map_err(|cause| directive.error(failure(cause)))?;
        let result = self.file(name, &text, depth + 1);
        self.include.iter_mut().for_each(|include| include.close());
        result
    }
}

fn name_after<'t>(directive: &Token, rest: &'t [Token]) -> Result<&'t Token, Error> {
    let name = rest.first().filter(|name| name.kind == Kind::Word);
    name.ok_or_else(|| directive.error(format!("`#{}` lacks a macro's name", directive.text)))
}
