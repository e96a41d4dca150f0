//! Absolute paths with `/`, handled as text.

pub fn parent(path: &str) -> &str {
    path.rsplit_once('/').map_or("", |(parent, _)| parent)
}

/// The directory and those above it, nearest first.
pub fn ancestors(directory: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(Some(directory), |each| Some(each.rsplit_once('/')?.0))
}

pub fn join(directory: &str, relative: &str) -> String {
    let mut path = if relative.starts_with('/') { String::new() } else { directory.to_owned() };
    for segment in relative.split('/') {
        match segment {
            "" | "." => {}
            ".." => path.truncate(parent(&path).len()),
            _ => path.extend(["/", segment]),
        }
    }
    path
}

pub fn without_ending(path: &str) -> &str {
    match path.rsplit_once('.') {
        Some((stem, ending))
            if super::ENDINGS.iter().any(|known| ending.eq_ignore_ascii_case(known)) =>
        {
            stem.strip_suffix(".d").unwrap_or(stem)
        }
        _ => path,
    }
}
