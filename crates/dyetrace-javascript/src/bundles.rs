//! Tells a bundler's or a minifier's output from code that people maintain.
//!
//! A small bundle is often all the code that a published package has, and is scanned.

const ANY_SCRIPT: usize = 1 << 20;
const WITH_LOADER: usize = 300 << 10;
const WITH_SHORT_NAMES: usize = 30 << 10;

const LOADERS: [&str; 5] =
    ["__webpack_require__", "webpackChunk", "__commonJS", "parcelRequire", "MODULE_NOT_FOUND"];

pub fn is_bundle(path: &str, code: &str) -> bool {
    let is_script = path.to_ascii_lowercase().ends_with("js");
    is_script
        && (code.len() > ANY_SCRIPT
            || code.len() > WITH_LOADER && LOADERS.iter().any(|loader| code.contains(loader))
            || code.len() > WITH_SHORT_NAMES && has_mangled_names(code))
}

/// Whether nearly all declared names have three characters or fewer.
fn has_mangled_names(code: &str) -> bool {
    const ENOUGH: usize = 50;
    let mut words = code.split(|c: char| !c.is_ascii_alphanumeric() && c != '_' && c != '$');
    let (mut declared, mut short) = (0, 0);
    while words.any(|word| matches!(word, "var" | "let" | "const" | "function")) {
        if let Some(name) = words.next().filter(|name| !name.is_empty()) {
            declared += 1;
            short += usize::from(name.len() <= 3);
        }
    }
    declared >= ENOUGH && short * 10 > declared * 9
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn size_alone_marks_scripts_but_not_typescript() {
        let huge = "const total = count + 1;\n".repeat(50_000);
        assert!(is_bundle("lib/all.js", &huge) && !is_bundle("src/checker.ts", &huge));
        assert!(!is_bundle("lib/all.js", &huge[..500_000]));
    }

    #[test]
    fn mangled_names_mark_a_chunk_that_has_line_breaks() {
        assert!(is_bundle("chunk.mjs", &"function Xe(t) {\n  const e = t.a;\n}\n".repeat(1_000)));
        assert!(!is_bundle(
            "maths.mjs",
            &"function norm(t) {\n  const e = t.a;\n}\n".repeat(1_000)
        ));
    }
}
