//! Engines for Horn clauses: SLD resolution, tabling and forward chaining.
