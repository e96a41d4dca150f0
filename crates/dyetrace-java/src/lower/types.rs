//! Declared types, reduced to what the analysis uses.

use dyetrace_ir::{Collection, Name, Op, Operand, Span, TypeExpr, UnaryOp};
use dyetrace_syntax::Node;

use super::Lowerer;
use super::names::Meaning;
use crate::syntax::{Declared, annotations, segments, without_parentheses};

/// Whatever yields its values one by one, even if that is at most one, is a stream.
fn collection_kind(name: &str) -> Option<Collection> {
    Some(match name {
        "List"
        | "ArrayList"
        | "LinkedList"
        | "Vector"
        | "Stack"
        | "Collection"
        | "Iterable"
        | "Queue"
        | "Deque"
        | "ArrayDeque"
        | "PriorityQueue"
        | "BlockingQueue"
        | "LinkedBlockingQueue"
        | "ArrayBlockingQueue"
        | "ConcurrentLinkedQueue"
        | "CopyOnWriteArrayList"
        | "ImmutableList" => Collection::List,
        "Set" | "HashSet" | "LinkedHashSet" | "TreeSet" | "SortedSet" | "ImmutableSet" => {
            Collection::Set
        }
        "Map" | "HashMap" | "LinkedHashMap" | "TreeMap" | "SortedMap" | "Hashtable"
        | "ConcurrentMap" | "ConcurrentHashMap" | "ImmutableMap" => Collection::Map,
        "Stream" | "Iterator" | "Enumeration" | "Optional" | "Future" | "CompletableFuture"
        | "CompletionStage" | "Mono" | "Flux" => Collection::Stream,
        _ => return None,
    })
}

pub(super) fn array_of(element: TypeExpr) -> TypeExpr {
    TypeExpr::Collection(Collection::Tuple, Box::new(element))
}

impl<'t> Lowerer<'t> {
    pub(super) fn type_of(&mut self, declared: &Declared<'t>) -> TypeExpr {
        let ty = self.type_expr(declared.ty);
        if declared.is_array { array_of(ty) } else { ty }
    }

    pub(super) fn type_expr(&mut self, node: Node<'t>) -> TypeExpr {
        match node.kind() {
            "boolean_type" => TypeExpr::Boolean,
            // Text is made of these.
            "integral_type" if matches!(node.text(), "char" | "byte") => TypeExpr::Unknown,
            "integral_type" | "floating_point_type" => TypeExpr::Number,
            "array_type" => array_of(self.type_expr(node.field("element"))),
            "annotated_type" | "wildcard" => self.type_expr(node.last_child()),
            _ => self.named_type(node),
        }
    }

    fn named_type(&mut self, node: Node<'t>) -> TypeExpr {
        let words = segments(node);
        let Some(&last) = words.last() else { return TypeExpr::Unknown };
        if let Some(class) = self.class_in_file(&words, node) {
            return TypeExpr::Own(class);
        }
        match (last, node.child_of_kind("type_arguments")) {
            ("String" | "CharSequence", _) => TypeExpr::Text,
            ("Boolean", _) => TypeExpr::Boolean,
            (
                "Integer" | "Long" | "Short" | "Double" | "Float" | "Number" | "BigDecimal"
                | "BigInteger",
                _,
            ) => TypeExpr::Number,
            // These are numbers too, written in a fixed way.
            (
                "UUID" | "Date" | "Instant" | "LocalDate" | "LocalDateTime" | "OffsetDateTime"
                | "ZonedDateTime",
                _,
            ) => TypeExpr::Number,
            ("var" | "val" | "Object" | "Serializable" | "Character" | "Byte", _) => {
                TypeExpr::Unknown
            }
            (_, arguments)
                if let Some(kind) = collection_kind(last)
                    && (arguments.exists() || kind != Collection::Stream) =>
            {
                TypeExpr::Collection(kind, Box::new(self.type_expr(arguments.last_child())))
            }
            _ if let Some(bound) = self.type_variable(last) => {
                let words = segments(bound);
                if words.is_empty() { TypeExpr::Unknown } else { self.type_named(&words, bound) }
            }
            _ => self.type_named(&words, node),
        }
    }

    fn type_named(&mut self, words: &[&str], user: Node<'t>) -> TypeExpr {
        let path = self.class_path(words, user);
        let dotted = path.into_iter().reduce(|owner, member| owner.dot(&member));
        dotted.map_or(TypeExpr::Unknown, TypeExpr::Named)
    }

    /// The first bound, which may be absent, if a type variable has this name.
    fn type_variable(&self, name: &str) -> Option<Node<'t>> {
        let on_classes =
            self.outline.outward(self.class).map(|class| self.outline.classes[class].declaration);
        let mut variables = self
            .locals
            .generic_methods
            .iter()
            .rev()
            .copied()
            .chain(on_classes)
            .flat_map(|each| each.field("type_parameters").children());
        let found = variables.find(|each| each.child_of_kind("type_identifier").text() == name)?;
        Some(found.child_of_kind("type_bound").child(0))
    }

    pub(super) fn markers(&mut self, declaration: Node<'t>) -> Vec<TypeExpr> {
        let names = annotations(declaration).map(|each| each.field("name"));
        let telling = names.filter(|name| {
            !matches!(
                name.text(),
                "Override" | "SuppressWarnings" | "Nullable" | "NonNull" | "NotNull"
            )
        });
        telling.map(|name| self.type_named(&segments(name), name)).collect()
    }

    pub(super) fn declare_as(&mut self, value: Operand, ty: &TypeExpr, span: Span) -> Operand {
        match (ty, value) {
            (TypeExpr::Unknown | TypeExpr::Text | TypeExpr::Number | TypeExpr::Boolean, _)
            | (_, Operand::Const(_)) => value,
            _ => self.code.value(Op::Declare(value, Box::new(ty.clone())), span),
        }
    }

    /// A call that has no model would pass its arguments on, but not as a number or a truth value.
    pub(super) fn expression_as(&mut self, node: Node<'t>, ty: &TypeExpr) -> Operand {
        let (value, span) = (self.expression(node), node.span());
        match (ty, without_parentheses(node).kind()) {
            (TypeExpr::Number, "method_invocation") => {
                self.code.value(Op::Declare(value, Box::new(TypeExpr::Number)), span)
            }
            (TypeExpr::Boolean, "method_invocation") => {
                (0..2).fold(value, |value, _| self.code.value(Op::Unary(UnaryOp::Not, value), span))
            }
            _ => value,
        }
    }

    /// Whether the file shows the expression to be a string.
    pub(super) fn is_text(&mut self, node: Node<'t>) -> bool {
        match node.kind() {
            "string_literal" => true,
            "identifier" => match self.meaning(node) {
                Meaning::Local(local) => local.ty == TypeExpr::Text,
                Meaning::Field(_, field) => field.ty.text() == "String" && !field.is_array,
                _ => false,
            },
            _ => false,
        }
    }
}

/// The elements of a declaration's annotations, as written. A lone value has its annotation's name.
pub(super) fn settings(declaration: Node<'_>) -> Vec<(Name, Name)> {
    let elements = annotations(declaration).flat_map(|annotation| {
        let name = annotation.field("name").text().rsplit('.').next().unwrap_or_default();
        annotation.field("arguments").children().map(move |element| match element.kind() {
            "element_value_pair" => (element.field("key").text(), element.field("value").text()),
            _ => (name, element.text()),
        })
    });
    elements.map(|(key, value)| (Name::new(key), Name::new(value))).collect()
}
