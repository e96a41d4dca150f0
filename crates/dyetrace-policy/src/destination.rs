//! Judges where a sink sends its data.

use std::net::IpAddr;

use dyetrace_graph::{SinkMark, SinkPart};
use dyetrace_rules::{Confidence, Datum, Destination, Vendor, VendorId, is_within_domain};

use crate::policy::lists;
use crate::{Recipient, Subject};

/// The known beginning of a URL. The host may be cut short, or empty.
#[derive(Debug, PartialEq)]
pub(crate) struct Address {
    pub scheme: String,
    pub host: String,
}

impl Address {
    pub(crate) fn parse(url: &str) -> Option<Self> {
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

    /// `None` for a scheme that is not the web's.
    pub(crate) fn is_encrypted(&self) -> Option<bool> {
        match self.scheme.as_str() {
            "https" | "wss" => Some(true),
            "http" | "ws" => Some(false),
            _ => None,
        }
    }

    pub(crate) fn is_loopback(&self) -> bool {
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
    if (sink.part == SinkPart::Address) != (destination == Some(Destination::Address)) {
        return None;
    }
    let addresses: Vec<Address> = sink.urls.iter().filter_map(|url| Address::parse(url)).collect();
    let mut remote = addresses.iter().filter(|address| !address.is_loopback());
    let plainly = |confidence| Verdict { confidence, recipient: None };
    match destination {
        None | Some(Destination::Anyone) => Some(plainly(Confidence::High)),
        Some(Destination::Abroad) if subject.policy.approved_regions.is_empty() => None,
        Some(Destination::Address) if addresses.is_empty() => Some(plainly(Confidence::Low)),
        Some(Destination::Address) => {
            remote.find(|address| address.is_encrypted() == Some(true))?;
            // Many an API takes its key there, and nowhere else.
            let is_key = datum.is_some_and(|datum| datum.authenticates);
            Some(plainly(if is_key { Confidence::Low } else { Confidence::High }))
        }
        Some(Destination::Unencrypted) if addresses.is_empty() => {
            Some(plainly(subject.presumption()))
        }
        Some(Destination::Unencrypted) => {
            let address = remote.find(|address| address.is_encrypted() == Some(false))?;
            Some(plainly(if address.host.is_empty() {
                Confidence::Medium
            } else {
                Confidence::High
            }))
        }
        Some(kind @ (Destination::ThirdParty | Destination::Abroad)) => {
            let transfer = if kind == Destination::Abroad { crossing } else { transfer };
            let vendor = subject.catalog.sinks[sink.sink].vendor;
            if datum.is_some_and(|datum| is_login(datum, sink, vendor)) {
                return None;
            }
            if vendor.is_some() && addresses.is_empty() {
                return transfer(subject, vendor, None, datum);
            }
            let secure = remote.filter(|address| {
                vendor.is_some()
                    || kind == Destination::Abroad
                    || address.is_encrypted() == Some(true)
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
    (datum.authenticates && vendor.is_none())
        || (sink.part == SinkPart::Auth && &*datum.category == "credential")
}

fn transfer(
    subject: Subject<'_>,
    vendor: Option<VendorId>,
    host: Option<&str>,
    datum: Option<Datum>,
) -> Option<Verdict> {
    let (policy, vendor) = (subject.policy, vendor.map(|id| &subject.catalog.vendors[id]));
    let names_this = |recipient: &Recipient| recipient.covers(vendor, host);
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
        None => subject.presumption(),
    };
    Some(Verdict { confidence, recipient: describe(vendor, host) })
}

fn crossing(
    subject: Subject<'_>,
    vendor: Option<VendorId>,
    host: Option<&str>,
    _: Option<Datum>,
) -> Option<Verdict> {
    let (policy, vendor) = (subject.policy, vendor.map(|id| &subject.catalog.vendors[id]));
    let placed = policy.regions.iter().filter(|(_, recipient)| recipient.covers(vendor, host));
    // A host says more than a vendor does, and a longer domain more than a shorter.
    let region = placed.max_by_key(|(_, recipient)| match recipient {
        Recipient::Domain(domain) if host.is_some() => domain.len() + 1,
        Recipient::Vendor(_) => 1,
        Recipient::Domain(_) => 0,
    });
    let (confidence, place) = match region {
        Some((name, _))
            if policy.approved_regions.iter().any(|each| each.eq_ignore_ascii_case(name)) =>
        {
            return None;
        }
        Some((name, _)) => (Confidence::High, format!("in region '{name}'")),
        None if vendor.is_some() => (Confidence::Medium, "in no known region".to_owned()),
        None => (subject.presumption(), "in no known region".to_owned()),
    };
    Some(Verdict { confidence, recipient: Some(format!("{} {place}", describe(vendor, host)?)) })
}

fn describe(vendor: Option<&Vendor>, host: Option<&str>) -> Option<String> {
    host.map(|host| format!("domain '{host}'"))
        .or(vendor.map(|vendor| format!("service '{}'", vendor.name)))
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
