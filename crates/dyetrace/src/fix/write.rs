//! Replaces a file at one stroke, so that a crash or a full disk leaves it whole.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// The new content, beside the file. It is removed if it is dropped.
pub(super) struct Staged {
    content: tempfile::TempPath,
    target: PathBuf,
}

pub(super) fn stage(path: &Path, bytes: &[u8]) -> io::Result<Staged> {
    // A link stays a link.
    let target = path.canonicalize()?;
    let metadata = target.metadata()?;
    if metadata.permissions().readonly() {
        return Err(io::Error::other("cannot be fixed, because it is read-only"));
    }
    let mut content = NamedTempFile::new_in(target.parent().unwrap_or(&target))?;
    content.write_all(bytes)?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only a privileged user may give a file away. For any other it becomes their own.
        _ = fchown(content.as_file(), Some(metadata.uid()), Some(metadata.gid()));
    }
    content.as_file().set_permissions(metadata.permissions())?;
    content.as_file().sync_all()?;
    Ok(Staged { content: content.into_temp_path(), target })
}

impl Staged {
    pub(super) fn commit(self) -> io::Result<()> {
        self.content.persist(self.target).map_err(|failure| failure.error)
    }
}
