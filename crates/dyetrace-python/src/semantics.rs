//! What the engine asks about Python.

use dyetrace_ir::{
    BinaryOp, Collection, Diagnostic, Intrinsic, Language, Layout, Module, ModuleIndex, Name,
    Protocol, methods, name,
};
use ruff_python_ast::PySourceType;
use ruff_python_ast::token::TokenKind;
use ruff_text_size::Ranged;

pub struct Python;

impl Language for Python {
    fn name(&self) -> &'static str {
        "python"
    }

    fn lower(&self, _path: &str, text: &str) -> (Module, Vec<Diagnostic>) {
        crate::lower_file(text)
    }

    fn essence(&self, expression: &str) -> String {
        let parsed = ruff_python_parser::parse_unchecked_source(
            &format!("({expression})"),
            PySourceType::Python,
        );
        let mut words = String::new();
        for token in parsed.tokens().iter().filter(|token| token.kind() != TokenKind::Comment) {
            let range = usize::from(token.start()).saturating_sub(1)
                ..usize::from(token.end()).saturating_sub(1);
            let text = expression.get(range).unwrap_or_default();
            // Formatters change the quotes and the prefix of a string, and where it is split.
            let text = match token.kind() {
                TokenKind::FStringStart | TokenKind::TStringStart => "",
                TokenKind::String => text.trim_start_matches(char::is_alphabetic),
                _ => text,
            };
            words.extend(text.chars().filter(|c| c.is_alphanumeric()));
        }
        words
    }

    fn module_index(&self, layout: &Layout<'_>) -> Box<dyn ModuleIndex> {
        Box::new(crate::imports::Modules::new(layout))
    }

    fn protocol(&self, protocol: Protocol) -> &[Name] {
        use Protocol::{Operator, ReflectedOperator};
        match protocol {
            Protocol::Allocate => methods!["__new__"],
            Protocol::Initialize => methods!["__init__"],
            Protocol::AfterInitialize => methods!["__post_init__", "__attrs_post_init__"],
            Protocol::Call => methods!["__call__"],
            Protocol::GetItem => methods!["__getitem__"],
            Protocol::SetItem => methods!["__setitem__"],
            Protocol::MissingAttribute => methods!["__getattr__"],
            Protocol::ReadDescriptor => methods!["__get__"],
            Protocol::WriteDescriptor => methods!["__set__"],
            Protocol::Iterate => methods!["__iter__", "__aiter__"],
            Protocol::Next => methods!["__next__", "__anext__"],
            Protocol::Text => methods!["__str__", "__repr__", "__format__"],
            Operator(BinaryOp::Add) => methods!["__add__", "__iadd__"],
            Operator(BinaryOp::Subtract) => methods!["__sub__", "__isub__"],
            Operator(BinaryOp::Multiply) => methods!["__mul__", "__imul__"],
            Operator(BinaryOp::Divide) => methods!["__truediv__"],
            Operator(BinaryOp::FloorDivide) => methods!["__floordiv__"],
            Operator(BinaryOp::Remainder) => methods!["__mod__"],
            Operator(BinaryOp::Power) => methods!["__pow__"],
            Operator(BinaryOp::MatrixMultiply) => methods!["__matmul__"],
            Operator(BinaryOp::ShiftLeft) => methods!["__lshift__"],
            Operator(BinaryOp::ShiftRight) => methods!["__rshift__"],
            Operator(BinaryOp::BitAnd) => methods!["__and__"],
            Operator(BinaryOp::BitOr) => methods!["__or__", "__ior__"],
            Operator(BinaryOp::BitXor) => methods!["__xor__"],
            ReflectedOperator(BinaryOp::Add) => methods!["__radd__"],
            ReflectedOperator(BinaryOp::Subtract) => methods!["__rsub__"],
            ReflectedOperator(BinaryOp::Multiply) => methods!["__rmul__"],
            ReflectedOperator(BinaryOp::Divide) => methods!["__rtruediv__"],
            ReflectedOperator(BinaryOp::BitOr) => methods!["__ror__"],
            Protocol::Data | Operator(_) | ReflectedOperator(_) => &[],
        }
    }

    fn intrinsic(&self, attribute: Name) -> Option<Intrinsic> {
        match attribute.as_str() {
            "__class__" => Some(Intrinsic::ClassOf),
            "__dict__" => Some(Intrinsic::FieldsOf),
            _ => None,
        }
    }

    fn builtin(&self, name: Name) -> Name {
        name!("builtins").member(name)
    }

    fn collection_type(&self, collection: Collection) -> Name {
        match collection {
            Collection::List => name!("builtins.list"),
            Collection::Tuple => name!("builtins.tuple"),
            Collection::Set => name!("builtins.set"),
            Collection::Map => name!("builtins.dict"),
            Collection::Stream => name!("types.GeneratorType"),
        }
    }

    fn text_type(&self) -> Name {
        name!("builtins.str")
    }

    fn root_type(&self) -> Name {
        name!("builtins.object")
    }

    fn has_plain_objects(&self) -> bool {
        false
    }

    fn maps_yield_entries(&self) -> bool {
        false
    }

    fn is_public(&self, name: Name) -> bool {
        !name.starts_with('_')
    }
}
