//! Writes the types and signatures of rustdoc's JSON as text.

use serde_json::Value;

/// The name and the contents of an enum's variant, which is a string or an object with one field.
pub fn variant(value: &Value) -> (&str, &Value) {
    let field = value.as_object().and_then(|object| object.iter().next());
    field.map_or((text(value), &Value::Null), |(name, contents)| (name, contents))
}

pub fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

pub fn elements(value: &Value) -> impl Iterator<Item = &Value> {
    value.as_array().into_iter().flatten()
}

fn joined(values: &Value, separator: &str, each: impl Fn(&Value) -> String) -> String {
    elements(values).map(each).filter(|part| !part.is_empty()).collect::<Vec<_>>().join(separator)
}

fn around(before: &str, inside: &str, after: &str) -> String {
    if inside.is_empty() { String::new() } else { format!("{before}{inside}{after}") }
}

pub struct Types<'a> {
    pub document: &'a Value,
    /// The public modules at the top of the crate.
    pub modules: Vec<&'a str>,
}

impl Types<'_> {
    /// An item's name, under the public module that defines it. Moves between private modules do not change it.
    pub fn name(&self, id: &Value) -> Option<String> {
        let summary = &self.document["paths"][id.to_string()];
        let path: Vec<_> = elements(&summary["path"]).map(text).collect();
        Some(match path[..] {
            [_, module, .., name] if summary["crate_id"] == 0 && self.modules.contains(&module) => {
                format!("{module}::{name}")
            }
            _ => (*path.last()?).to_owned(),
        })
    }

    pub fn path(&self, path: &Value) -> String {
        let name = self.name(&path["id"]).unwrap_or_else(|| text(&path["path"]).to_owned());
        name + &self.arguments(&path["args"])
    }

    fn arguments(&self, arguments: &Value) -> String {
        let (kind, arguments) = variant(arguments);
        if kind == "parenthesized" {
            let inputs = joined(&arguments["inputs"], ", ", |input| self.of(input));
            return format!("({inputs}){}", around(" -> ", &self.of(&arguments["output"]), ""));
        }
        let plain = joined(&arguments["args"], ", ", |argument| match variant(argument) {
            ("type", inner) => self.of(inner),
            ("const", inner) => text(&inner["expr"]).to_owned(),
            (_, lifetime) => text(lifetime).to_owned(),
        });
        let bound = joined(&arguments["constraints"], ", ", |constraint| {
            format!("{} = {}", text(&constraint["name"]), self.of(&constraint["binding"]["equality"]["type"]))
        });
        around("<", [plain, bound].join(", ").trim_matches([',', ' ']), ">")
    }

    pub fn of(&self, value: &Value) -> String {
        match variant(value) {
            ("", _) => String::new(),
            ("resolved_path", path) => self.path(path),
            ("primitive" | "generic", name) => text(name).to_owned(),
            ("tuple", parts) => format!("({})", joined(parts, ", ", |part| self.of(part))),
            ("slice", element) => format!("[{}]", self.of(element)),
            ("array", array) => format!("[{}; {}]", self.of(&array["type"]), text(&array["len"])),
            ("impl_trait", bounds) => format!("impl {}", self.bounds(bounds)),
            ("dyn_trait", object) => format!("dyn {}", joined(&object["traits"], " + ", |it| self.path(&it["trait"]))),
            ("qualified_path", path) => format!("{}::{}", self.of(&path["self_type"]), text(&path["name"])),
            ("function_pointer", pointer) => format!("fn{}", self.signature(&pointer["sig"])),
            (kind @ ("borrowed_ref" | "raw_pointer"), pointer) => format!(
                "{}{}{}{}",
                if kind == "raw_pointer" { "*" } else { "&" },
                around("", text(&pointer["lifetime"]), " "),
                if pointer["is_mutable"] == true { "mut " } else { "" },
                self.of(&pointer["type"])
            ),
            (kind, _) => kind.to_owned(),
        }
    }

    pub fn bounds(&self, bounds: &Value) -> String {
        joined(bounds, " + ", |bound| match variant(bound) {
            ("trait_bound", bound) => {
                format!("{}{}", if bound["modifier"] == "maybe" { "?" } else { "" }, self.path(&bound["trait"]))
            }
            (_, lifetime) => text(lifetime).to_owned(),
        })
    }

    /// Parameters, then the `where` clause.
    pub fn generics(&self, generics: &Value) -> String {
        let parameters = joined(&generics["params"], ", ", |parameter| {
            let (_, kind) = variant(&parameter["kind"]);
            let bounds = around(": ", &self.bounds(&kind["bounds"]), "");
            let default = around(" = ", &self.of(&kind["default"]), "");
            // An `impl Trait` argument shows in the signature.
            if kind["is_synthetic"] == true {
                return String::new();
            }
            format!("{}{bounds}{default}", text(&parameter["name"]))
        });
        let clause = joined(&generics["where_predicates"], ", ", |predicate| {
            let (_, predicate) = variant(predicate);
            format!("{}: {}", self.of(&predicate["type"]), self.bounds(&predicate["bounds"]))
        });
        around("<", &(parameters + &around(" where ", &clause, "")), ">")
    }

    pub fn signature(&self, signature: &Value) -> String {
        let inputs = joined(&signature["inputs"], ", ", |input| self.of(&input[1]));
        format!("({inputs}){}", around(" -> ", &self.of(&signature["output"]), ""))
    }
}
