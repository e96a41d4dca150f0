//! Operations on constants. `None` means that the result is not known.

use crate::{BinaryOp, Const, Name, UnaryOp};

/// Longer text is not built, so that a loop or a doubling chain cannot fill the interner.
pub const MAX_TEXT: usize = 400;

pub fn truth(value: Const) -> Option<bool> {
    match value {
        Const::Null | Const::Falsy => Some(false),
        Const::Bool(value) => Some(value),
        Const::Int(value) => Some(value != 0),
        Const::Str(text) => Some(!text.is_empty()),
        Const::Other => None,
    }
}

pub fn unary(op: UnaryOp, operand: Const) -> Option<Const> {
    match (op, operand) {
        (UnaryOp::Not, _) => truth(operand).map(|value| Const::Bool(!value)),
        (UnaryOp::Negate, Const::Int(value)) => value.checked_neg().map(Const::Int),
        _ => None,
    }
}

pub fn binary(op: BinaryOp, left: Const, right: Const) -> Option<Const> {
    match (op, left, right) {
        (_, Const::Int(a), Const::Int(b)) => integers(op, a, b),
        (BinaryOp::Add, Const::Str(a), Const::Str(b)) if a.len() + b.len() <= MAX_TEXT => {
            Some(Const::Str(Name::new(&[a.as_str(), b.as_str()].concat())))
        }
        (BinaryOp::In, Const::Str(a), Const::Str(b)) => Some(Const::Bool(b.contains(a.as_str()))),
        (BinaryOp::Equal | BinaryOp::Identical, ..) => equal(left, right).map(Const::Bool),
        _ => None,
    }
}

fn equal(left: Const, right: Const) -> Option<bool> {
    match (left, right) {
        (Const::Falsy, _) | (_, Const::Falsy) => None,
        (Const::Null, _) | (_, Const::Null) => Some(left == right),
        (Const::Bool(a), Const::Bool(b)) => Some(a == b),
        (Const::Str(a), Const::Str(b)) => Some(a == b),
        _ => None,
    }
}

fn integers(op: BinaryOp, a: i64, b: i64) -> Option<Const> {
    // Languages round negative quotients differently, so only the agreed cases are folded.
    let natural = a >= 0 && b > 0;
    let number = match op {
        BinaryOp::Equal | BinaryOp::Identical => return Some(Const::Bool(a == b)),
        BinaryOp::Less => return Some(Const::Bool(a < b)),
        BinaryOp::LessOrEqual => return Some(Const::Bool(a <= b)),
        BinaryOp::Add => a.checked_add(b),
        BinaryOp::Subtract => a.checked_sub(b),
        BinaryOp::Multiply => a.checked_mul(b),
        BinaryOp::FloorDivide if natural => Some(a / b),
        BinaryOp::Remainder if natural => Some(a % b),
        BinaryOp::Power => a.checked_pow(u32::try_from(b).ok()?),
        BinaryOp::ShiftLeft if natural && b < 31 => a.checked_mul(1 << b),
        BinaryOp::ShiftRight if natural && b < 31 => Some(a >> b),
        BinaryOp::BitAnd => Some(a & b),
        BinaryOp::BitOr => Some(a | b),
        BinaryOp::BitXor => Some(a ^ b),
        _ => None,
    };
    number.map(Const::Int)
}

/// Appends a constant as string formatting shows it. False when languages disagree on that.
pub fn append_text(text: &mut String, value: Const) -> bool {
    match value {
        Const::Str(part) if text.len() + part.len() <= MAX_TEXT => text.push_str(&part),
        Const::Str(part) => {
            let room = MAX_TEXT.saturating_sub(text.len());
            text.push_str(&part[..part.floor_char_boundary(room)]);
            return false;
        }
        Const::Int(number) => text.push_str(&number.to_string()),
        _ => return false,
    }
    true
}
