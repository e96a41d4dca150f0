//! What the engine asks about Aster.

use dyetrace_ir::{
    Collection, Diagnostic, Intrinsic, Language, Layout, Module, ModuleIndex, Name, Protocol,
    methods, name,
};

pub struct Aster;

impl Language for Aster {
    fn name(&self) -> &'static str {
        "aster"
    }

    fn lower(&self, _path: &str, text: &str) -> (Module, Vec<Diagnostic>) {
        crate::lower_file(text)
    }

    fn essence(&self, expression: &str) -> String {
        let tokens = crate::lexer::lex(expression).tokens;
        let characters = tokens.iter().flat_map(|token| token.text.chars());
        characters.filter(|c| c.is_alphanumeric()).collect()
    }

    fn module_index(&self, layout: &Layout<'_>) -> Box<dyn ModuleIndex> {
        Box::new(crate::modules::Modules::new(layout))
    }

    fn protocol(&self, protocol: Protocol) -> &[Name] {
        match protocol {
            // No record writes one, so each gets the initializer that fills its fields.
            Protocol::Initialize => methods!["<init>"],
            _ => &[],
        }
    }

    fn intrinsic(&self, attribute: Name) -> Option<Intrinsic> {
        (attribute == name!("length")).then_some(Intrinsic::Length)
    }

    fn builtin(&self, name: Name) -> Name {
        name
    }

    // `List`, `Map` and `Text` are modules of functions, so the types go by other names.
    fn collection_type(&self, collection: Collection) -> Name {
        match collection {
            Collection::Map => name!("aster.Map"),
            _ => name!("aster.List"),
        }
    }

    fn text_type(&self) -> Name {
        name!("aster.Text")
    }

    fn root_type(&self) -> Name {
        name!("aster.Value")
    }

    fn has_plain_objects(&self) -> bool {
        false
    }

    fn maps_yield_entries(&self) -> bool {
        true
    }

    fn is_conservative(&self) -> bool {
        true
    }

    /// Each module lists its exports, and a library's `Use` must not capture `Log` or `Http`.
    fn is_public(&self, _name: Name) -> bool {
        false
    }
}
