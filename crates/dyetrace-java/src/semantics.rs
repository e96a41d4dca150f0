//! What the engine asks about Java.

use dyetrace_ir::{
    Collection, Diagnostic, Intrinsic, Language, Layout, Module, ModuleIndex, Name, Protocol,
    methods, name,
};

pub struct Java;

impl Language for Java {
    fn name(&self) -> &'static str {
        "java"
    }

    fn lower(&self, _path: &str, text: &str) -> (Module, Vec<Diagnostic>) {
        crate::lower_file(text)
    }

    /// A generator marks the file's class, at the start of a line.
    fn is_bundle(&self, _path: &str, code: &str) -> bool {
        let mut markers = code.match_indices("\n@").map(|(at, _)| &code[at + 2..]);
        markers.any(|marker| {
            let name = marker.split(['(', '\r', '\n', ' ']).next().unwrap_or_default();
            name.rsplit('.').next() == Some("Generated")
        })
    }

    fn essence(&self, expression: &str) -> String {
        crate::syntax::GRAMMAR.parse(expression).0.essence()
    }

    fn module_index(&self, layout: &Layout<'_>) -> Box<dyn ModuleIndex> {
        Box::new(crate::packages::Packages::new(layout))
    }

    fn protocol(&self, protocol: Protocol) -> &[Name] {
        match protocol {
            Protocol::Initialize => methods!["<init>"],
            Protocol::Call => methods![
                "run'0",
                "call'0",
                "apply'1",
                "accept'1",
                "test'1",
                "get'0",
                "apply'2",
                "accept'2",
                "compare'2"
            ],
            Protocol::Iterate => methods!["iterator'0"],
            Protocol::Next => methods!["next'0"],
            Protocol::Text => methods!["toString'0"],
            _ => &[],
        }
    }

    fn intrinsic(&self, attribute: Name) -> Option<Intrinsic> {
        (attribute == name!("length")).then_some(Intrinsic::Length)
    }

    fn builtin(&self, name: Name) -> Name {
        name!("java.lang").member(name)
    }

    fn collection_type(&self, collection: Collection) -> Name {
        match collection {
            Collection::List => name!("java.util.List"),
            Collection::Tuple => name!("java.lang.Array"),
            Collection::Set => name!("java.util.Set"),
            Collection::Map => name!("java.util.Map"),
            Collection::Stream => name!("java.util.stream.Stream"),
        }
    }

    fn text_type(&self) -> Name {
        name!("java.lang.String")
    }

    fn root_type(&self) -> Name {
        name!("java.lang.Object")
    }

    fn has_plain_objects(&self) -> bool {
        false
    }

    fn maps_yield_entries(&self) -> bool {
        false
    }

    fn enforces_types(&self) -> bool {
        true
    }

    fn keeps_data_in_classes(&self) -> bool {
        true
    }

    fn has_overloads(&self) -> bool {
        true
    }

    fn lambda_type(&self) -> Option<Name> {
        Some(name!("java.lang.Lambda"))
    }

    fn is_public(&self, name: Name) -> bool {
        crate::syntax::is_capitalized(&name)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_essence_of_a_call_survives_formatting() {
        let formatted = "log.info(\n  \"see http://a\", // why\n  /* who */ user.email()\n)";
        assert_eq!(Java.essence(formatted), "loginfoseehttpauseremail");
    }

    #[test]
    fn only_a_mark_on_the_class_makes_a_file_generated() {
        assert!(
            Java.is_bundle("A.java", "package a;\n@javax.annotation.Generated(\"x\")\nclass A {}")
        );
        assert!(!Java.is_bundle(
            "A.java",
            "class A {\n  @Generated\n  void f() {}\n@GeneratedValue int id; }"
        ));
    }
}
