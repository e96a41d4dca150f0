//! What the engine asks about JavaScript.

use dyetrace_ir::{
    Collection, Diagnostic, Intrinsic, Language, Layout, Module, ModuleIndex, Name, Protocol,
    methods, name,
};

/// JavaScript and TypeScript, which import each other and so are one language here.
pub struct JavaScript;

impl Language for JavaScript {
    fn name(&self) -> &'static str {
        "javascript"
    }

    fn lower(&self, path: &str, text: &str) -> (Module, Vec<Diagnostic>) {
        crate::lower_file(path, text)
    }

    fn is_bundle(&self, path: &str, code: &str) -> bool {
        crate::bundles::is_bundle(path, code)
    }

    fn essence(&self, expression: &str) -> String {
        let (mut words, mut rest, mut quote) = (String::new(), expression, None);
        while let Some(next) = rest.chars().next() {
            let end = |mark: &str| rest.find(mark).map_or(rest.len(), |at| at + mark.len());
            let mut length = next.len_utf8();
            match (quote, next) {
                (None, '/') if rest.starts_with("//") => length = end("\n"),
                (None, '/') if rest.starts_with("/*") => length = end("*/"),
                (None, '"' | '\'' | '`') => quote = Some(next),
                (Some(_), '\\') => length += rest[1..].chars().next().map_or(0, char::len_utf8),
                (Some(open), _) if open == next => quote = None,
                _ => words.extend(Some(next).filter(|next| next.is_alphanumeric())),
            }
            rest = &rest[length..];
        }
        words
    }

    fn module_index(&self, layout: &Layout<'_>) -> Box<dyn ModuleIndex> {
        Box::new(crate::modules::Modules::new(layout))
    }

    fn protocol(&self, protocol: Protocol) -> &[Name] {
        match protocol {
            Protocol::Initialize => methods!["constructor"],
            Protocol::Iterate => methods!["Symbol:iterator", "Symbol:asyncIterator"],
            Protocol::Text => methods!["toString", "Symbol:toPrimitive"],
            Protocol::Data => methods!["toJSON"],
            _ => &[],
        }
    }

    fn intrinsic(&self, attribute: Name) -> Option<Intrinsic> {
        match attribute.as_str() {
            "constructor" => Some(Intrinsic::ClassOf),
            "length" | "size" => Some(Intrinsic::Length),
            "default" => Some(Intrinsic::MainExport),
            "call" => Some(Intrinsic::Invoke),
            "apply" => Some(Intrinsic::InvokeSpread),
            "bind" => Some(Intrinsic::Bind),
            _ => None,
        }
    }

    fn builtin(&self, name: Name) -> Name {
        name.as_written()
    }

    fn collection_type(&self, collection: Collection) -> Name {
        match collection {
            Collection::List | Collection::Tuple => name!("Array"),
            Collection::Set => name!("Set"),
            Collection::Map => name!("Map"),
            Collection::Stream => name!("Generator"),
        }
    }

    fn text_type(&self) -> Name {
        name!("String")
    }

    fn root_type(&self) -> Name {
        name!("Object")
    }

    fn has_plain_objects(&self) -> bool {
        true
    }

    fn maps_yield_entries(&self) -> bool {
        true
    }

    fn is_public(&self, name: Name) -> bool {
        name != name!("default") && name == name.as_written()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_essence_of_a_call_survives_formatting() {
        let formatted = "log(\n  \"see http://a\", // why\n  /* who */ user.email,\n)";
        assert_eq!(JavaScript.essence(formatted), "logseehttpauseremail");
        assert_eq!(JavaScript.essence("log('see http://a',user.email)"), "logseehttpauseremail");
    }
}
