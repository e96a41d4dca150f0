//! The packs that are compiled into the program.

macro_rules! packs {
    ($($path:literal),* $(,)?) => { &[$(($path, include_str!(concat!("../packs/", $path)))),*] };
}

/// The path and the text of each.
type Packs = &'static [(&'static str, &'static str)];

pub(crate) const COMMON: Packs =
    packs!["privacy.toml", "injection.toml", "taxonomy.toml", "vendors.toml"];

pub(crate) const BY_LANGUAGE: [(&str, Packs); 5] = [
    (
        "aster",
        packs![
            "aster/language.toml",
            "aster/sanitizers.toml",
            "aster/sources.toml",
            "aster/sinks.toml"
        ],
    ),
    (
        "python",
        packs![
            "python/builtins.toml",
            "python/containers.toml",
            "python/exceptions.toml",
            "python/stdlib.toml",
            "python/records.toml",
            "python/sanitizers.toml",
            "python/guards.toml",
            "python/sources.toml",
            "python/logging.toml",
            "python/http.toml",
            "python/storage.toml",
            "python/vendors.toml",
            "python/requests.toml",
            "python/responses.toml",
            "python/injection.toml",
            "python/escaping.toml",
        ],
    ),
    (
        "javascript",
        packs![
            "javascript/arrays.toml",
            "javascript/collections.toml",
            "javascript/objects.toml",
            "javascript/text.toml",
            "javascript/async.toml",
            "javascript/utilities.toml",
            "javascript/sanitizers.toml",
            "javascript/guards.toml",
            "javascript/sources.toml",
            "javascript/logging.toml",
            "javascript/http.toml",
            "javascript/storage.toml",
            "javascript/vendors.toml",
            "javascript/requests.toml",
            "javascript/responses.toml",
            "javascript/injection.toml",
            "javascript/escaping.toml",
        ],
    ),
    (
        "java",
        packs![
            "java/language.toml",
            "java/text.toml",
            "java/collections.toml",
            "java/streams.toml",
            "java/concurrency.toml",
            "java/io.toml",
            "java/sanitizers.toml",
            "java/guards.toml",
            "java/logging.toml",
            "java/http.toml",
            "java/storage.toml",
            "java/vendors.toml",
            "java/requests.toml",
            "java/responses.toml",
            "java/injection.toml",
        ],
    ),
    (
        "go",
        packs![
            "go/language.toml",
            "go/text.toml",
            "go/containers.toml",
            "go/encoding.toml",
            "go/sanitizers.toml",
            "go/guards.toml",
            "go/logging.toml",
            "go/http.toml",
            "go/storage.toml",
            "go/vendors.toml",
            "go/requests.toml",
            "go/gin.toml",
            "go/echo.toml",
            "go/queries.toml",
            "go/system.toml",
            "go/interpreters.toml",
        ],
    ),
];
