//! Judges where a sink sends its data.

use std::net::IpAddr;

use dyetrace_graph::SinkMark;
use dyetrace_rules::{Confidence, Datum, Destination, VendorId, is_within_domain};

use crate::policy::lists;
use crate::{Recipient, Subject};

/// The known beginning of a URL. The host may be cut short, or empty.
#[derive(Debug, PartialEq)]
struct Address {
    scheme: String,
    host: String,
}

impl Address {
    fn parse(url: &str) -> Option<Self> {
        let (scheme, rest) = url.trim_start().split_once("://")?;
        let authority = rest.split(['/', '?', '#']).next().unwrap_or_default();
        let host_and_port = authority.rsplit('@').next().unwrap_or_default();
        let host = match host_and_port.strip_prefix('[') {
            Some(bracketed) => bracketed.split(']').next(),
            None => host_and_port.split([':', '{', '%']).next(),
        };
        let is_scheme =
            !scheme.is_empty() && scheme.chars().all(|c| c.is_ascii_alphanumeric() || c == '+');
        is_scheme.then(|| Self {
            scheme: scheme.to_lowercase(),
            host: host.unwrap_or_default().to_lowercase(),
        })
    }

    fn is_loopback(&self) -> bool {
        let address = self.host.parse::<IpAddr>();
        is_within_domain(&self.host, "localhost")
            || address.is_ok_and(|ip| ip.is_loopback() || ip.is_unspecified())
    }
}

/// A destination that breaks the rule.
pub(crate) struct Verdict {
    pub confidence: Confidence,
    /// As a message names it.
    pub recipient: Option<String>,
}

pub(crate) fn judge(
    subject: Subject<'_>,
    destination: Option<Destination>,
    sink: &SinkMark,
    datum: Option<Datum>,
) -> Option<Verdict> {
    let addresses: Vec<Address> = sink.urls.iter().filter_map(|url| Address::parse(url)).collect();
    let mut remote = addresses.iter().filter(|address| !address.is_loopback());
    let plainly = |confidence| Verdict { confidence, recipient: None };
    match destination {
        None => Some(plainly(Confidence::High)),
        Some(Destination::Unencrypted) if addresses.is_empty() => {
            Some(plainly(subject.policy.presumption()))
        }
        Some(Destination::Unencrypted) => {
            let address =
                remote.find(|address| matches!(address.scheme.as_str(), "http" | "ws"))?;
            Some(plainly(if address.host.is_empty() {
                Confidence::Medium
            } else {
                Confidence::High
            }))
        }
        Some(Destination::ThirdParty) => {
            let vendor = subject.catalog.sinks[sink.sink].vendor;
            if datum.is_some_and(|datum| is_login(datum, sink, vendor)) {
                return None;
            }
            if vendor.is_some() && addresses.is_empty() {
                return transfer(subject, vendor, None, datum);
            }
            let secure = remote.filter(|address| {
                vendor.is_some() || matches!(address.scheme.as_str(), "https" | "wss")
            });
            let hosts = secure
                .map(|address| address.host.as_str())
                .filter(|host| !host.is_empty() && !host.ends_with(['.', '-']));
            let verdicts = hosts.filter_map(|host| {
                transfer(subject, subject.catalog.vendor_of_host(host), Some(host), datum)
            });
            verdicts.max_by_key(|verdict| verdict.confidence)
        }
    }
}

/// A key in a request is that service's own, wherever the request has it. A password is only so
/// among the arguments that authenticate, and nothing is in what an SDK is given to record.
fn is_login(datum: Datum, sink: &SinkMark, vendor: Option<VendorId>) -> bool {
    (datum.authenticates && vendor.is_none()) || (sink.is_auth && &*datum.category == "credential")
}

fn transfer(
    subject: Subject<'_>,
    vendor: Option<VendorId>,
    host: Option<&str>,
    datum: Option<Datum>,
) -> Option<Verdict> {
    let (policy, vendor) = (subject.policy, vendor.map(|id| &subject.catalog.vendors[id]));
    let names_this = |recipient: &Recipient| match (recipient, host) {
        (Recipient::Vendor(id), _) => {
            vendor.is_some_and(|vendor| vendor.id.eq_ignore_ascii_case(id))
        }
        (Recipient::Domain(domain), Some(host)) => is_within_domain(host, domain),
        (Recipient::Domain(domain), None) => vendor
            .is_some_and(|vendor| vendor.domains.iter().any(|own| is_within_domain(own, domain))),
    };
    let mut allowances =
        policy.allowances.iter().filter(|allowance| names_this(&allowance.recipient));
    if allowances.any(|allowance| datum.is_none_or(|datum| lists(&allowance.categories, datum))) {
        return None;
    }
    let lists_domains = policy
        .allowances
        .iter()
        .any(|allowance| matches!(allowance.recipient, Recipient::Domain(_)));
    let confidence = match vendor {
        Some(_) => Confidence::High,
        None if lists_domains => Confidence::Medium,
        None => policy.presumption(),
    };
    let recipient = host
        .map(|host| format!("domain '{host}'"))
        .or(vendor.map(|vendor| format!("service '{}'", vendor.name)));
    Some(Verdict { confidence, recipient })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_host_is_found_among_credentials_ports_and_brackets() {
        for (url, host, is_loopback) in [
            ("HTTP://me:pw@API.example.org:8080/x", "api.example.org", false),
            ("http://[::1]:80/", "::1", true),
            ("ws://127.0.0.2", "127.0.0.2", true),
            ("http://app.localhost/", "app.localhost", true),
            ("http://localhost.example.org/", "localhost.example.org", false),
            ("http://", "", false),
        ] {
            let address = Address::parse(url).unwrap();
            assert_eq!(
                (address.host.as_str(), address.is_loopback()),
                (host, is_loopback),
                "{url}"
            );
        }
        assert_eq!(Address::parse("/redirect?to=http://example.org"), None);
    }
}
