//! The forms that a path takes.

use std::path::{Component, Path, PathBuf};

/// Absolute, with `.` and `..` worked out but links left alone, so that reports show what the
/// user typed.
pub(crate) fn absolute(path: &Path, working_directory: &Path) -> PathBuf {
    let mut resolved = PathBuf::new();
    for component in working_directory.join(path).components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir => _ = resolved.pop(),
            other => resolved.push(other),
        }
    }
    resolved
}

/// With `/` on every system. The root of the file system is the empty string.
pub(crate) fn with_slashes(path: &Path) -> String {
    path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/").trim_end_matches('/').to_owned()
}

/// The way from one absolute path to another.
pub(crate) fn relative(path: &Path, base: &Path) -> String {
    let shared = path.components().zip(base.components()).take_while(|(a, b)| a == b).count();
    let up = base.components().skip(shared).map(|_| Component::ParentDir);
    match with_slashes(&up.chain(path.components().skip(shared)).collect::<PathBuf>()) {
        _ if shared == 0 => with_slashes(path),
        same if same.is_empty() => ".".to_owned(),
        way => way,
    }
}

/// The path itself if it is a directory, else the one that holds it.
pub(crate) fn directory_of(path: &Path) -> &Path {
    if path.is_dir() { path } else { path.parent().unwrap_or(path) }
}
