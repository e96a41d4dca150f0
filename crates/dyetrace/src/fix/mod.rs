//! Carries out the fixes of a scan.

mod saved;
mod write;

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::Path;

use dyetrace_ir::SourceFile;
use similar::TextDiff;

use self::saved::Saved;
use crate::{Edit, Error, Scan};

/// What the fixes make of one file.
pub(crate) struct Change<'s> {
    file: &'s SourceFile,
    before: String,
    after: String,
    bytes: Vec<u8>,
}

/// Reads and edits every file in memory, so that a fault shows before anything is written.
pub(crate) fn plan(scan: &Scan) -> Result<Vec<Change<'_>>, Error> {
    // Findings share edits, as when they use one base address.
    let mut by_path: BTreeMap<&str, BTreeSet<&Edit>> = BTreeMap::new();
    let fixes = scan.report().findings.iter().filter_map(|finding| finding.fix.as_ref());
    for edit in fixes.flat_map(|fix| &fix.edits) {
        by_path.entry(&edit.location.path).or_default().insert(edit);
    }
    let files = scan.files();
    let edited = by_path.into_iter().filter_map(|(path, edits)| Some((*files.get(path)?, edits)));
    edited
        .map(|(file, edits)| Change::new(file, &edits).map_err(Error::io(Path::new(&file.path))))
        .collect()
}

impl<'s> Change<'s> {
    fn new(file: &'s SourceFile, edits: &BTreeSet<&Edit>) -> io::Result<Self> {
        let saved = Saved::read(Path::new(&file.absolute_path), &file.text)?;
        let after = saved.edited(edits.iter().copied())?;
        Ok(Self { file, bytes: saved.encode(&after)?, before: saved.text, after })
    }

    pub(crate) fn diff(&self) -> String {
        // `patch` and `git apply` end a name with spaces at a tab.
        let end = if self.file.path.contains(' ') { "\t" } else { "" };
        let path = dyetrace_report::printable(&self.file.path);
        let diff = TextDiff::from_lines(&self.before, &self.after);
        diff.unified_diff().header(&format!("a/{path}{end}"), &format!("b/{path}{end}")).to_string()
    }
}

pub(crate) fn apply(changes: &[Change<'_>]) -> Result<(), Error> {
    let error = |change: &Change<'_>, source| Error::Io { path: change.file.path.clone(), source };
    let staged = changes.iter().map(|change| {
        write::stage(Path::new(&change.file.absolute_path), &change.bytes)
            .map_err(|why| error(change, why))
    });
    let staged = staged.collect::<Result<Vec<_>, _>>()?;
    changes
        .iter()
        .zip(staged)
        .try_for_each(|(change, file)| file.commit().map_err(|why| error(change, why)))
}
