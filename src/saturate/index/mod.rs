//! Term indexes: they find the few active clauses that bear on a term, without a look at the others.
//!
//! - `discrimination` finds the generalisations of a term, for rewriting.
//! - `clauses` finds the clauses that subsume a clause or cut a literal from it.
//! - `fingerprint` finds the terms that may unify with a term or be its instances, for all other rules.
//!
//! No index supports removal. An entry names a slot of the active set, readers pass over dead slots, and garbage
//! collection builds the indexes anew.

mod clauses;
mod discrimination;
mod fingerprint;

pub use clauses::{ClauseTree, most_specific_first};
pub use discrimination::{Cursor, DiscriminationTree};
pub use fingerprint::{FingerprintIndex, Relation};
