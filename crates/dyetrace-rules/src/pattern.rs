//! Name patterns, in which `*` matches any run of characters.

use dyetrace_ir::Name;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub fn matches_pattern(pattern: &str, text: &str) -> bool {
    // Most patterns that are tried differ at one of the ends.
    let differs = |own: Option<u8>, other| own != Some(b'*') && own != other;
    if differs(pattern.bytes().next(), text.bytes().next())
        || differs(pattern.bytes().next_back(), text.bytes().next_back())
    {
        return false;
    }
    let Some((prefix, rest)) = pattern.split_once('*') else { return pattern == text };
    let (middle, suffix) = rest.rsplit_once('*').unwrap_or(("", rest));
    let inside = text.strip_prefix(prefix).and_then(|text| text.strip_suffix(suffix));
    let after = |text, part| str::split_once(text, part).map(|found| found.1);
    inside.and_then(|inside| middle.split('*').try_fold(inside, after)).is_some()
}

/// Expands `a.{b,c}` to `a.b` and `a.c`. `None` when the braces do not pair up.
pub(crate) fn expand(pattern: &str) -> Option<Vec<String>> {
    let Some((before, rest)) = pattern.split_once('{') else {
        return (!pattern.contains('}')).then(|| vec![pattern.to_owned()]);
    };
    let (choices, after) = rest.split_once('}').filter(|found| !found.0.contains('{'))?;
    let endings = expand(after).filter(|_| !before.contains('}'))?;
    let starts = choices.split(',').map(|choice| [before, choice.trim()].concat());
    Some(starts.flat_map(|start| endings.iter().map(move |end| [&*start, end].concat())).collect())
}

/// Maps patterns to values, so that a lookup tries few of them.
pub(crate) struct Matcher<T> {
    exact: FxHashMap<Name, SmallVec<[T; 1]>>,
    by_last_segment: FxHashMap<String, Vec<(String, T)>>,
    by_first_segment: FxHashMap<String, Vec<(String, T)>>,
    others: Vec<(String, T)>,
}

impl<T> Default for Matcher<T> {
    fn default() -> Self {
        Self {
            exact: FxHashMap::default(),
            by_last_segment: FxHashMap::default(),
            by_first_segment: FxHashMap::default(),
            others: Vec::new(),
        }
    }
}

impl<T: Copy> Matcher<T> {
    pub(crate) fn insert(&mut self, pattern: &str, value: T) {
        if !pattern.contains('*') {
            return self.exact.entry(Name::new(pattern)).or_default().push(value);
        }
        let first =
            pattern.split_once('.').map(|parts| parts.0).filter(|first| !first.contains('*'));
        let last = pattern.rsplit_once('.').map(|parts| parts.1).filter(|last| !last.contains('*'));
        let list = match (last, first) {
            (Some(last), _) => self.by_last_segment.entry(last.to_owned()).or_default(),
            (None, Some(first)) => self.by_first_segment.entry(first.to_owned()).or_default(),
            (None, None) => &mut self.others,
        };
        list.push((pattern.to_owned(), value));
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.exact.is_empty()
            && self.by_last_segment.is_empty()
            && self.by_first_segment.is_empty()
            && self.others.is_empty()
    }

    /// The values of the matching patterns: the vaguest first, and the exact ones last.
    pub(crate) fn find(&self, name: Name) -> impl Iterator<Item = T> {
        let text = name.as_str();
        let first = text.bytes().position(|byte| byte == b'.').map_or(text, |dot| &text[..dot]);
        let keyed = self
            .by_first_segment
            .get(first)
            .into_iter()
            .chain(self.by_last_segment.get(name.last_segment()));
        let wild = self.others.iter().chain(keyed.flatten());
        let wild = wild.filter(move |entry| matches_pattern(&entry.0, &name)).map(|entry| entry.1);
        wild.chain(self.exact.get(&name).into_iter().flatten().copied())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_star_spans_dots_and_may_be_empty() {
        assert!(matches_pattern("*sink", "a.b.my_sink"));
        assert!(matches_pattern("a.*.c*d", "a.x.y.cd"));
        assert!(!matches_pattern("ab*ba", "aba"));
        assert!(!matches_pattern("a.*.c", "a.b.cd"));
    }

    #[test]
    fn braces_multiply() {
        assert_eq!(expand("{a, b}.{x,y}").unwrap(), ["a.x", "a.y", "b.x", "b.y"]);
        assert_eq!((expand("a{b"), expand("a}b"), expand("{a{b}}")), (None, None, None));
    }
}
