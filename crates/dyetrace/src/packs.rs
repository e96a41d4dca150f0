//! What the user adds to the built-in rule packs.

use std::path::Path;

use dyetrace_rules::CatalogBuilder;

use crate::config::{ConfigFile, Declaration, read_text};
use crate::paths::{absolute, relative};
use crate::{Error, Options};

pub(crate) struct Packs {
    /// The path that errors show, and the text.
    files: Vec<(String, String)>,
    sanitizers: Vec<String>,
    declarations: Vec<Declaration>,
}

impl Packs {
    pub(crate) fn read(
        options: &Options,
        file: &ConfigFile,
        working_directory: &Path,
    ) -> Result<Self, Error> {
        let mut paths = Vec::new();
        for path in &file.config.rules {
            let resolved =
                absolute(path.get_ref(), file.directory.as_deref().unwrap_or(working_directory));
            if !resolved.is_file() {
                let message = format!("there is no rule pack at `{}`", path.get_ref().display());
                return Err(file.error(path.span(), message));
            }
            paths.push(resolved);
        }
        paths.extend(options.rules.iter().map(|path| absolute(path, working_directory)));
        let mut files = Vec::new();
        for (index, path) in paths.iter().enumerate() {
            if !paths[..index].contains(path) {
                let shown = relative(path, working_directory);
                let text = read_text(path, &shown)?;
                files.push((shown, text));
            }
        }
        let (sanitizers, declarations) =
            (file.config.sanitizers.clone().unwrap_or_default(), file.config.pii.clone());
        Ok(Self { files, sanitizers, declarations })
    }

    pub(crate) fn builder(&self, language: Option<&'static str>) -> Result<CatalogBuilder, Error> {
        let mut builder = CatalogBuilder::with_built_in_packs(language);
        for (path, text) in &self.files {
            builder.add_pack(path, text).map_err(Error::file)?;
        }
        self.sanitizers.iter().for_each(|pattern| builder.add_personal_sanitizer(pattern));
        for Declaration { names, category, level } in &self.declarations {
            names.iter().for_each(|name| builder.declare_personal(name, category, *level));
        }
        Ok(builder)
    }
}
