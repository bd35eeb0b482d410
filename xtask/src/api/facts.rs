//! What programs can rely on in a crate, read from rustdoc's JSON.

use std::collections::BTreeSet;

use serde_json::Value;

use super::types::{Types, elements, text, variant};

/// Pairs of an item and something that holds of it.
pub type Facts = BTreeSet<(String, String)>;

/// Traits that stable Rust cannot name.
const UNSTABLE_TRAITS: [&str; 3] = ["Freeze", "UnsafeUnpin", "TrivialClone"];
const AUTO_TRAITS: [&str; 5] = ["Send", "Sync", "Unpin", "UnwindSafe", "RefUnwindSafe"];
/// Stands before the facts that share a line.
const TRAIT: &str = "impl ";

pub fn parse(list: &str) -> Facts {
    let (mut facts, mut item) = (Facts::new(), "");
    for line in list.lines() {
        let Some(fact) = line.strip_prefix("  ") else {
            item = line;
            continue;
        };
        facts.extend(fact.split(" | ").map(|fact| (item.to_owned(), fact.to_owned())));
    }
    facts
}

pub fn print(facts: &Facts) -> String {
    let (mut list, mut former) = (String::new(), ("", ""));
    for (item, fact) in facts {
        if former.0 != item {
            list += &format!("\n{item}");
        }
        let shares_line = former.0 == item && former.1.starts_with(TRAIT) && fact.starts_with(TRAIT);
        list += &format!("{}{fact}", if shares_line { " | " } else { "\n  " });
        former = (item, fact);
    }
    list.trim_start().to_owned() + "\n"
}

pub fn of_features(metadata: &Value, name: &str) -> Facts {
    let package = elements(&metadata["packages"]).find(|package| package["name"] == name);
    let features = package.map_or(&Value::Null, |package| &package["features"]);
    let offered = features.as_object().into_iter().flatten().map(|(feature, _)| feature.clone());
    let by_default = elements(&features["default"]).map(|feature| format!("{} by default", text(feature)));
    offered.chain(by_default).map(|fact| ("[features]".to_owned(), fact)).collect()
}

pub fn of_crate(document: &Value) -> Facts {
    let mut reader = Reader { types: Types { document, modules: Vec::new() }, facts: Facts::new() };
    let top = reader.item(&document["root"]);
    let children = reader.items(&top["inner"]["module"]["items"]);
    let modules = children.into_iter().filter(|item| variant(&item["inner"]).0 == "module");
    reader.types.modules = modules.map(|module| text(&module["name"])).collect();
    reader.module("crate", top);
    reader.facts
}

struct Reader<'a> {
    types: Types<'a>,
    facts: Facts,
}

impl<'a> Reader<'a> {
    fn item(&self, id: &Value) -> &'a Value {
        &self.types.document["index"][id.to_string()]
    }

    fn items(&self, ids: &Value) -> Vec<&'a Value> {
        elements(ids).map(|id| self.item(id)).filter(|item| !item.is_null()).collect()
    }

    fn add(&mut self, item: &str, fact: String) {
        self.facts.insert((item.to_owned(), fact));
    }

    fn module(&mut self, path: &str, module: &'a Value) {
        for item in self.items(&module["inner"]["module"]["items"]) {
            match variant(&item["inner"]) {
                ("use", import) if import["is_glob"] == true => self.module(path, self.item(&import["id"])),
                ("use", import) => self.export(path, text(&import["name"]), self.item(&import["id"])),
                _ => self.export(path, text(&item["name"]), item),
            }
        }
    }

    fn export(&mut self, module: &str, name: &str, item: &'a Value) {
        let (kind, inner) = variant(&item["inner"]);
        match kind {
            "module" => self.module(&format!("{module}::{name}"), item),
            "struct" | "enum" | "trait" => {
                let own_name = self.types.name(&item["id"]).unwrap_or_default();
                self.add(module, format!("use {own_name}{}", renamed(name, item)));
                self.add(&own_name, format!("{kind}{}", self.types.generics(&inner["generics"])));
                self.definition(&own_name, item);
            }
            "" | "extern_crate" => self.add(module, format!("use {name}")),
            _ => self.member(module, name, item),
        }
    }

    fn definition(&mut self, owner: &str, item: &'a Value) {
        let (kind, inner) = variant(&item["inner"]);
        for repr in elements(&item["attrs"]).map(|attribute| &attribute["repr"]).filter(|repr| !repr.is_null()) {
            self.add(owner, format!("repr({} {})", text(&repr["kind"]), text(&repr["int"])).replace(" )", ")"));
        }
        match kind {
            "struct" => self.fields(owner, "", item),
            "enum" => self.variants(owner, item),
            _ => self.add(owner, format!("extends {}", self.types.bounds(&inner["bounds"]))),
        }
        // rustdoc does not work these out for a hidden type, so they are taken on trust.
        if elements(&item["attrs"]).any(|attribute| attribute["other"] == "#[doc(hidden)]") {
            AUTO_TRAITS.iter().for_each(|name| self.add(owner, format!("{TRAIT}{name}")));
        }
        let mut members = self.items(&inner["items"]);
        for block in self.items(&inner["impls"]).into_iter().map(|block| &block["inner"]["impl"]) {
            if block["trait"].is_null() {
                members.extend(self.items(&block["items"]));
            } else if block["blanket_impl"].is_null() && block["is_negative"] != true {
                self.implementation(owner, block);
            }
        }
        members.into_iter().for_each(|member| self.member(owner, text(&member["name"]), member));
    }

    fn implementation(&mut self, owner: &str, block: &Value) {
        let (name, target) = (self.types.path(&block["trait"]), self.types.of(&block["for"]));
        if UNSTABLE_TRAITS.contains(&&*name) {
            return;
        }
        let mut fact = format!("{TRAIT}{name}");
        if target != owner {
            fact += &format!(" for {target}");
        }
        for item in self.items(&block["items"]).into_iter().filter(|item| variant(&item["inner"]).0 == "assoc_type") {
            fact += &format!(", {} = {}", text(&item["name"]), self.types.of(&item["inner"]["assoc_type"]["type"]));
        }
        self.add(owner, fact);
    }

    /// Of a struct or a variant. Programs can spell out one whose fields are all public, so that cannot gain any.
    fn fields(&mut self, owner: &str, prefix: &str, item: &Value) {
        let (_, shape) = variant(&variant(&item["inner"]).1["kind"]);
        let ids = if shape.is_array() { shape } else { &shape["fields"] };
        let fields = self.items(ids);
        for field in &fields {
            let of_type = self.types.of(&field["inner"]["struct_field"]);
            self.add(owner, format!("field {prefix}{}: {of_type}", text(&field["name"])));
        }
        let all_public = shape["has_stripped_fields"] != true && fields.len() == elements(ids).count();
        if all_public && is_exhaustive(item) && (prefix.is_empty() || !shape.is_null()) {
            self.add(owner, format!("exactly {prefix}{{{}}}", names(&fields)));
        }
    }

    fn variants(&mut self, owner: &str, item: &Value) {
        let variants = self.items(&item["inner"]["enum"]["variants"]);
        for each in &variants {
            let (name, inner) = (text(&each["name"]), &each["inner"]["variant"]);
            let number = inner["discriminant"]["value"].as_str().map(|number| format!(": {number}"));
            let shape = Some(variant(&inner["kind"]).0).filter(|shape| *shape != "plain").map(|it| format!("({it})"));
            self.add(owner, format!("variant {name}{}", number.or(shape).unwrap_or_default()));
            self.fields(owner, &format!("{name}."), each);
        }
        if is_exhaustive(item) {
            self.add(owner, format!("exactly {{{}}}", names(&variants)));
        }
    }

    fn member(&mut self, owner: &str, name: &str, item: &Value) {
        let (kind, inner) = variant(&item["inner"]);
        if kind != "function" {
            let kind = kind.trim_start_matches("assoc_").replace("constant", "const");
            let of_type = self.types.of(&inner["type"]);
            return self.add(owner, format!("{kind} {name}: {}", if of_type == owner { "Self" } else { &of_type }));
        }
        let has = |quality: &str| inner["header"][format!("is_{quality}")] == true;
        let qualities: String = ["async", "unsafe"].into_iter().filter(|it| has(it)).flat_map(|it| [it, " "]).collect();
        let signature = self.types.generics(&inner["generics"]) + &self.types.signature(&inner["sig"]);
        self.add(owner, format!("{qualities}fn {name}{signature}"));
        // Apart, since a function may become `const`.
        if has("const") {
            self.add(owner, format!("{TRAIT}const {name}"));
        }
    }
}

fn is_exhaustive(item: &Value) -> bool {
    !elements(&item["attrs"]).any(|attribute| attribute == "non_exhaustive")
}

fn names(items: &[&Value]) -> String {
    items.iter().map(|item| text(&item["name"])).collect::<Vec<_>>().join(", ")
}

fn renamed(name: &str, item: &Value) -> String {
    if item["name"] == name { String::new() } else { format!(" as {name}") }
}
