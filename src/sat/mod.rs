//! A thin interface to the SAT solver.
