//! The public methods for a logic course: clausal form, comparing formulas, and marking.

use crate::cnf::ClauseSet;
use crate::knowledge::KnowledgeBase;
use crate::logic::stack::with_large_stack;
use crate::solve::{Error, Options, Outcome};
use crate::syntax::{self, Printer};
use crate::teaching::compare::{self, Comparison, Strength};
use crate::teaching::grade::{Exercise, Marks};
use crate::teaching::require_logic;

impl KnowledgeBase {
    /// The clausal form of the statements.
    pub fn clauses(&self, options: &Options) -> Result<Vec<String>, Error> {
        with_large_stack(|| {
            let mut bank = self.bank.clone();
            require_logic(&self.problem, &bank)?;
            bank.signature.forget_introduced();
            let clausal = ClauseSet::new(&self.problem, &mut bank, &options.limits())?;
            Ok(clausal.clauses.iter().map(|input| Printer::for_saving(&bank).clause(&input.clause)).collect())
        })
    }

    /// Whether two formulas are equivalent, or which is stronger, given these statements.
    pub fn compare(&self, first: &str, second: &str, options: &Options) -> Result<Comparison, Error> {
        let comparison = with_large_stack(|| compare::compare(self.clone(), [first, second], options))?;
        if options.strict {
            syntax::refuse_warnings(&comparison.warnings)?;
        }
        Ok(comparison)
    }

    /// Marks a refutation that was written by hand. Without `query`, the work is to prove the query that the text
    /// itself holds or, if it holds none, that the statements are inconsistent.
    pub fn grade(&self, query: Option<&str>, work: &str, options: &Options) -> Result<Marks, Error> {
        with_large_stack(|| {
            let question = self.question(self.sole_subject(query)?, &[])?;
            if options.strict {
                syntax::refuse_warnings(self.warnings.iter().chain(&question.remarks.warnings))?;
            }
            Exercise::new(self, question, options)?.mark(work, &options.limits())
        })
    }
}

impl Comparison {
    /// How the first formula stands to the second: `equivalent`, `stronger`, `weaker` or `independent`. It is `None` if
    /// that is unknown.
    pub fn relation(&self) -> Option<&'static str> {
        Strength::of(&self.outcomes).map(Strength::name)
    }

    /// Whether the second follows from the first, and whether the first follows from the second.
    pub fn outcomes(&self) -> &[Outcome; 2] {
        &self.outcomes
    }

    /// The other readings of the input under which the relation differs, or was not settled.
    pub fn doubts(&self) -> &[String] {
        &self.doubts
    }
}
