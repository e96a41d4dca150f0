//! Names the places that a sink sends its data to.

use dyetrace_graph::SinkMark;
use dyetrace_rules::{Catalog, Channel, Rule, VendorId};

use super::Destination;
use crate::destination::Address;

/// A destination, and how a call gets there.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Outlet {
    pub destination: Destination,
    pub host: Option<String>,
    pub encrypted: Option<bool>,
}

/// One for each address that the call may have, with the sink as if that were its only one.
pub(super) fn outlets(catalog: &Catalog, rule: &Rule, sink: &SinkMark) -> Vec<(Outlet, SinkMark)> {
    let model = &catalog.sinks[sink.sink];
    let is_sent = model.vendor.is_some() || !model.url.is_empty();
    let kind = rule.channel.unwrap_or(if is_sent { Channel::Recipient } else { Channel::Other });
    let name = match kind {
        Channel::Recipient => return recipients(catalog, model.vendor, sink),
        Channel::Store => model.store.as_deref().unwrap_or("storage"),
        Channel::Log => "logs",
        Channel::Response => "HTTP response",
        Channel::Other => &rule.id,
    };
    let destination = Destination { kind, name: name.to_owned(), vendor: None, purpose: None };
    vec![(Outlet { destination, host: None, encrypted: None }, sink.clone())]
}

fn recipients(
    catalog: &Catalog,
    sdk: Option<VendorId>,
    sink: &SinkMark,
) -> Vec<(Outlet, SinkMark)> {
    let addressed = sink.urls.iter().filter_map(|&url| {
        let alone = SinkMark { urls: [url].into(), ..sink.clone() };
        Some((at_address(catalog, Address::parse(&url)?), alone))
    });
    let mut outlets: Vec<_> = addressed.collect();
    if outlets.is_empty() {
        let destination = recipient(catalog, sdk, None);
        outlets.push((Outlet { destination, host: None, encrypted: None }, sink.clone()));
    }
    outlets
}

/// An SDK that is given an address sends there, and not to its vendor.
fn at_address(catalog: &Catalog, address: Address) -> Outlet {
    let encrypted = address.is_encrypted();
    // Only the beginning of a host may be known.
    let host = Some(address.host).filter(|host| !host.is_empty() && !host.ends_with(['.', '-']));
    let vendor = host.as_deref().and_then(|host| catalog.vendor_of_host(host));
    Outlet { destination: recipient(catalog, vendor, host.as_deref()), host, encrypted }
}

fn recipient(catalog: &Catalog, vendor: Option<VendorId>, host: Option<&str>) -> Destination {
    let vendor = vendor.map(|id| &catalog.vendors[id]);
    let name = vendor.map(|vendor| vendor.name.as_str()).or(host).unwrap_or("unknown host");
    Destination {
        kind: Channel::Recipient,
        name: name.to_owned(),
        vendor: vendor.map(|vendor| vendor.id.clone()),
        purpose: vendor.map(|vendor| vendor.purpose.clone()),
    }
}
