//! Options and configuration, merged and checked.

use std::path::{Path, PathBuf};

use dyetrace_ir::Language;
use dyetrace_policy::{Allowance, Policy, Recipient};
use dyetrace_rules::{Catalog, CatalogBuilder, Selection};
use ignore::gitignore::{Gitignore, GitignoreBuilder};
use toml::Spanned;

use crate::aster_config::Pii;
use crate::config::{self, ConfigFile, FailOn};
use crate::packs::Packs;
use crate::paths::{absolute, directory_of, relative};
use crate::{Confidence, Error, Level, Options, Precision, Severity};

pub(crate) struct Settings {
    pub working_directory: PathBuf,
    /// Absolute, and known to exist.
    pub paths: Vec<PathBuf>,
    /// Fingerprints name files from here: the repository, or else the configuration's directory,
    /// or else the first path.
    pub project_root: PathBuf,
    pub excludes: Vec<Gitignore>,
    pub include_tests: bool,
    pub fail_on: Option<Severity>,
    /// The rules, without any language's built-in models.
    pub rules: Catalog,
    pub policy: Policy,
    packs: Packs,
    selection: Selection,
    /// Where it is not set, each language decides.
    conservative: Option<bool>,
}

impl Settings {
    pub(crate) fn new(options: &Options) -> Result<Self, Error> {
        let working_directory = std::env::current_dir().map_err(Error::io(Path::new(".")))?;
        let mut paths = Vec::new();
        for path in &options.paths {
            path.metadata().map_err(Error::io(path))?;
            paths.push(absolute(path, &working_directory));
        }
        if paths.is_empty() {
            paths.push(working_directory.clone());
        }
        let start = directory_of(&paths[0]);
        let given = options.config.as_ref().map(|path| absolute(path, &working_directory));
        let found =
            start.ancestors().map(|up| up.join(config::FILE_NAME)).find(|path| path.is_file());
        let mut file = match given.as_ref().or(found.as_ref()) {
            Some(path) => ConfigFile::read(path, relative(path, &working_directory))?,
            None => ConfigFile::default(),
        };
        Pii::find(start, &working_directory)?.fill(&mut file.config);
        let repository = start.ancestors().find(|up| up.join(".git").exists());
        let project_root =
            repository.or(found.as_deref().and_then(Path::parent)).unwrap_or(start).to_owned();

        let packs = Packs::read(options, &file, &working_directory)?;
        let builder = packs.builder(None)?;
        let policy = policy(options, &file, &builder)?;
        let selection = selection(options, &file, &builder, &policy)?;
        Ok(Self {
            excludes: excludes(options, &file, &working_directory)?,
            include_tests: options.include_tests || file.config.include_tests,
            fail_on: options
                .fail_on
                .unwrap_or(file.config.fail_on.unwrap_or(FailOn::Warning).severity()),
            rules: builder.build(&selection).map_err(Error::file)?,
            packs,
            selection,
            conservative: file.config.conservative,
            policy,
            working_directory,
            paths,
            project_root,
        })
    }

    /// Libraries of different languages share names, so each language has a catalog of its own.
    pub(crate) fn catalog(&self, language: &dyn Language) -> Result<Catalog, Error> {
        let conservative = self.conservative.unwrap_or(language.is_conservative());
        let selection = Selection { conservative, ..self.selection.clone() };
        self.packs.builder(Some(language.name()))?.build(&selection).map_err(Error::file)
    }
}

fn policy(options: &Options, file: &ConfigFile, builder: &CatalogBuilder) -> Result<Policy, Error> {
    let config = &file.config;
    let domain = |domain: &String| Recipient::Domain(domain.to_lowercase());
    let mut allowances: Vec<Allowance> = config
        .allowed_domains
        .iter()
        .flatten()
        .map(|each| Allowance { recipient: domain(each), categories: Vec::new() })
        .collect();
    for allow in &config.allow {
        let recipient = match (&allow.get_ref().vendor, &allow.get_ref().domain) {
            (Some(vendor), None) if builder.has_vendor(vendor) => Recipient::Vendor(vendor.clone()),
            (Some(vendor), None) => {
                return Err(file.error(allow.span(), format!("no vendor is called `{vendor}`")));
            }
            (None, Some(name)) => domain(name),
            _ => {
                return Err(
                    file.error(allow.span(), "an allowance needs either `vendor` or `domain`")
                );
            }
        };
        allowances.push(Allowance { recipient, categories: allow.get_ref().categories.clone() });
    }
    let mut regions = Vec::new();
    for (region, member) in
        config.regions.iter().flat_map(|(region, all)| all.iter().map(move |each| (region, each)))
    {
        let recipient = match member.get_ref() {
            name if builder.has_vendor(name) => Recipient::Vendor(name.clone()),
            name if name.contains('.') => domain(name),
            name => {
                return Err(
                    file.error(member.span(), format!("`{name}` is neither a vendor nor a domain"))
                );
            }
        };
        regions.push((region.clone(), recipient));
    }
    Ok(Policy {
        approved_regions: config.approved_regions.clone(),
        regions,
        precision: options.precision.or(config.precision).unwrap_or(Precision::Conservative),
        min_confidence: options
            .min_confidence
            .or(config.min_confidence)
            .unwrap_or(Confidence::Medium),
        level_choices: config.level_choices.clone(),
        min_level: config.min_level.unwrap_or(Level::L1),
        categories: config.categories.clone().unwrap_or_default(),
        allowances,
    })
}

fn selection(
    options: &Options,
    file: &ConfigFile,
    builder: &CatalogBuilder,
    policy: &Policy,
) -> Result<Selection, Error> {
    let unknown = |name: &str| format!("no rule or group is called `{name}`");
    if let Some(name) = file
        .config
        .select
        .iter()
        .chain(&file.config.ignore)
        .find(|name| !builder.has_rule(name.get_ref()))
    {
        return Err(file.error(name.span(), unknown(name.get_ref())));
    }
    if let Some(name) =
        options.select.iter().chain(&options.ignore).find(|name| !builder.has_rule(name))
    {
        return Err(Error::Usage(unknown(name)));
    }
    let plain =
        |names: &[Spanned<String>]| names.iter().map(|name| name.get_ref().clone()).collect();
    // Selecting on the command line starts afresh, so it can turn on what the file turns off.
    let (select, mut ignore): (Vec<String>, Vec<String>) = if options.select.is_empty() {
        (plain(&file.config.select), plain(&file.config.ignore))
    } else {
        (options.select.clone(), Vec::new())
    };
    ignore.extend_from_slice(&options.ignore);
    if select.is_empty() {
        ignore.extend_from_slice(&file.config.off_unless_selected);
    }
    Ok(Selection {
        select,
        ignore,
        min_confidence: Some(policy.min_confidence),
        conservative: false,
    })
}

fn excludes(
    options: &Options,
    file: &ConfigFile,
    working_directory: &Path,
) -> Result<Vec<Gitignore>, Error> {
    let usage = |error: ignore::Error| Error::Usage(format!("--exclude: {error}"));
    let mut given = GitignoreBuilder::new(working_directory);
    for pattern in &options.exclude {
        given.add_line(None, pattern.trim_start_matches("./")).map_err(usage)?;
    }
    let mut configured =
        GitignoreBuilder::new(file.directory.as_deref().unwrap_or(working_directory));
    for pattern in &file.config.exclude {
        let added = configured.add_line(None, pattern.get_ref().trim_start_matches("./"));
        added.map_err(|error| file.error(pattern.span(), error.to_string()))?;
    }
    [given, configured].iter().map(|builder| builder.build().map_err(usage)).collect()
}
