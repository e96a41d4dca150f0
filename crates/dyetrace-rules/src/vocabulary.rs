//! The small scales that packs, configuration and reports share.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

macro_rules! scale {
    ($(#[$doc:meta])* $name:ident { $($(#[$variant_doc:meta])* $variant:ident = $text:literal),+ $(,)? }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
        pub enum $name {
            $($(#[$variant_doc])* #[serde(rename = $text)] $variant),+
        }

        impl $name {
            /// The spelling in configuration and reports.
            pub fn as_str(self) -> &'static str {
                match self { $(Self::$variant => $text),+ }
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(self.as_str())
            }
        }

        impl FromStr for $name {
            type Err = String;
            fn from_str(text: &str) -> Result<Self, String> {
                match text {
                    $($text => Ok(Self::$variant),)+
                    _ => Err(format!("expected one of: {}", [$($text),+].join(", "))),
                }
            }
        }
    };
}

scale! {
    /// How sensitive a kind of personal data is.
    Level {
        /// Such as a name.
        L1 = "L1",
        /// Such as an email address.
        L2 = "L2",
        /// Such as a password or a health record.
        L3 = "L3",
    }
}

scale! {
    /// How sure the analysis is that a flow is what it seems.
    Confidence { Low = "low", Medium = "medium", High = "high" }
}

scale! {
    /// How much a finding matters.
    Severity { Info = "info", Warning = "warning", Error = "error" }
}

scale! {
    /// Which edges of the state flow graph a traversal follows. Each includes the one before.
    Precision {
        /// Copies, assignments, calls and returns.
        Strict = "strict",
        /// Also from a field or an element to the object that holds it.
        Conservative = "conservative",
        /// Also indirect edges.
        Aggressive = "aggressive",
    }
}

impl Level {
    /// The severity of a leak at this level.
    pub fn severity(self) -> Severity {
        match self {
            Self::L1 => Severity::Info,
            Self::L2 => Severity::Warning,
            Self::L3 => Severity::Error,
        }
    }
}
