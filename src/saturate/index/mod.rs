//! Term indexes. None supports removal: entries name an activation, dead ones are passed over, and garbage
//! collection builds the indexes anew.

mod clauses;
mod discrimination;
mod fingerprint;

pub use clauses::{ClauseTree, most_specific_first};
pub use discrimination::{Cursor, DiscriminationTree};
pub use fingerprint::{FingerprintIndex, Relation};
