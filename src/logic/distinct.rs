//! Which constants are known to differ.
//!
//! Saying that `n` constants differ takes `n(n - 1)/2` disequations. They are stored as one group instead, in linear
//! space, and two constants differ if some group has both.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Bank, Claim, Kind, Origin, Problem, Query, Symbol};

/// Why the constants of a group differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// The `distinct` statement with this index.
    Statement(usize),
    /// TPTP's distinct objects and numbers.
    Objects,
    /// `--unique-names`.
    UniqueNames,
}

#[derive(Clone, Debug)]
struct Group {
    reason: Reason,
    members: Vec<Symbol>,
}

/// Groups of constants. The members of a group are pairwise unequal.
#[derive(Clone, Debug, Default)]
pub struct DistinctConstants {
    groups: Vec<Group>,
    /// For each constant, the indexes of the groups that it is in.
    membership: FxHashMap<Symbol, SmallVec<[u32; 2]>>,
}

impl DistinctConstants {
    /// The groups that hold in `problem`, where the query's constants count too.
    pub fn new(problem: &Problem, query: Option<&Query>, bank: &Bank, unique_names: bool) -> DistinctConstants {
        let mut distinctions = DistinctConstants::default();
        for (index, statement) in problem.statements.iter().enumerate() {
            if let Claim::Distinct(members) = &statement.claim {
                distinctions.add(Reason::Statement(index), members.to_vec());
            }
        }
        let signature = &bank.signature;
        let is_constant = |&symbol: &Symbol| signature.arity(symbol) == 0 && signature.kind(symbol) == Kind::Function;
        let objects = signature.symbols().filter(|&symbol| signature.origin(symbol) == Origin::Object);
        distinctions.add(Reason::Objects, objects.collect());
        if unique_names {
            // Not the whole signature: that also has the names of other queries, and of statements taken back.
            let written = problem.vocabulary(query, bank).into_iter().filter(is_constant);
            distinctions.add(Reason::UniqueNames, written.collect());
        }
        distinctions
    }

    /// Whether the constant is in the group that has this reason.
    pub fn has(&self, reason: Reason, constant: Symbol) -> bool {
        self.membership.get(&constant).into_iter().flatten().any(|&group| self.groups[group as usize].reason == reason)
    }

    /// Adds a group, in which no constant is listed twice.
    pub fn add(&mut self, reason: Reason, members: Vec<Symbol>) {
        if members.len() > 1 {
            for &member in &members {
                self.membership.entry(member).or_default().push(self.groups.len() as u32);
            }
            self.groups.push(Group { reason, members });
        }
    }

    /// All groups. Each has at least two members.
    pub fn groups(&self) -> impl Iterator<Item = (Reason, &[Symbol])> {
        self.groups.iter().map(|group| (group.reason, &group.members[..]))
    }

    /// The constants known to differ from `constant`, perhaps with repeats.
    pub fn others(&self, constant: Symbol) -> impl Iterator<Item = Symbol> {
        let groups = self.membership.get(&constant).into_iter().flatten();
        groups.flat_map(|&group| &self.groups[group as usize].members).copied().filter(move |&other| other != constant)
    }

    /// Why `a` and `b` differ, if they are known to.
    pub fn reason(&self, a: Symbol, b: Symbol) -> Option<Reason> {
        let of_a = self.membership.get(&a)?;
        let of_b = self.membership.get(&b)?;
        let shared = of_a.iter().find(|group| a != b && of_b.contains(group))?;
        Some(self.groups[*shared as usize].reason)
    }
}
