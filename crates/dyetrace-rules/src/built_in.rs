//! The packs that are compiled into the program.

macro_rules! packs {
    ($($path:literal),* $(,)?) => { &[$(($path, include_str!(concat!("../packs/", $path)))),*] };
}

/// The path and the text of each.
type Packs = &'static [(&'static str, &'static str)];

pub(crate) const COMMON: Packs =
    packs!["privacy.toml", "injection.toml", "examples.toml", "taxonomy.toml", "vendors.toml"];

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
            "python/vendors/advertising.toml",
            "python/vendors/analytics.toml",
            "python/vendors/customers.toml",
            "python/vendors/errors.toml",
            "python/vendors/llm.toml",
            "python/vendors/llm_frameworks.toml",
            "python/vendors/messaging.toml",
            "python/vendors/monitoring.toml",
            "python/vendors/payments.toml",
            "python/vendors/search.toml",
            "python/vendors/warehouses.toml",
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
            "javascript/vendors/advertising.toml",
            "javascript/vendors/analytics.toml",
            "javascript/vendors/customers.toml",
            "javascript/vendors/errors.toml",
            "javascript/vendors/llm.toml",
            "javascript/vendors/llm_frameworks.toml",
            "javascript/vendors/messaging.toml",
            "javascript/vendors/monitoring.toml",
            "javascript/vendors/payments.toml",
            "javascript/vendors/replay.toml",
            "javascript/vendors/search.toml",
            "javascript/vendors/warehouses.toml",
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
            "java/vendors/advertising.toml",
            "java/vendors/analytics.toml",
            "java/vendors/customers.toml",
            "java/vendors/errors.toml",
            "java/vendors/llm.toml",
            "java/vendors/llm_frameworks.toml",
            "java/vendors/messaging.toml",
            "java/vendors/monitoring.toml",
            "java/vendors/payments.toml",
            "java/vendors/search.toml",
            "java/vendors/warehouses.toml",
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
            "go/vendors/analytics.toml",
            "go/vendors/customers.toml",
            "go/vendors/errors.toml",
            "go/vendors/llm.toml",
            "go/vendors/llm_frameworks.toml",
            "go/vendors/messaging.toml",
            "go/vendors/monitoring.toml",
            "go/vendors/payments.toml",
            "go/vendors/search.toml",
            "go/vendors/warehouses.toml",
            "go/requests.toml",
            "go/gin.toml",
            "go/echo.toml",
            "go/queries.toml",
            "go/system.toml",
            "go/interpreters.toml",
        ],
    ),
];

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use crate::pack::Pack;
    use crate::{CatalogBuilder, Selection, parse_toml};

    #[test]
    fn each_of_sixty_vendors_has_a_purpose_and_domains_of_its_own() {
        let catalog =
            CatalogBuilder::with_built_in_packs(None).build(&Selection::default()).unwrap();
        for (id, vendor) in catalog.vendors.iter_enumerated() {
            assert!(!vendor.purpose.is_empty() && !vendor.domains.is_empty(), "{}", vendor.id);
            for domain in &vendor.domains {
                assert_eq!(catalog.vendor_of_host(domain), Some(id), "{domain}");
            }
        }
        let ids: BTreeSet<_> = catalog.vendors.iter().map(|vendor| &vendor.id).collect();
        assert_eq!(ids.len(), catalog.vendors.len());
        assert!(ids.len() >= 60);
    }

    #[test]
    fn each_of_a_hundred_data_types_has_terms_of_its_own() {
        let pack: Pack = parse_toml("taxonomy", include_str!("../packs/taxonomy.toml")).unwrap();
        let (mut ids, mut seen) = (BTreeSet::new(), BTreeSet::new());
        for entry in &pack.data_type {
            assert!(ids.insert(&entry.id), "{}", entry.id);
            let terms = [&entry.names, &entry.personal_names, &entry.ambiguous_names];
            assert!(terms.iter().any(|list| !list.is_empty()), "{}", entry.id);
            for term in terms.into_iter().flatten() {
                assert!(seen.insert(term.replace(' ', "")), "{term}");
            }
        }
        assert!(ids.len() >= 100);
    }
}
