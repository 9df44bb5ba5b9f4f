//! The public face of the exercises: clausal form, comparing formulas, and marking.

use crate::cnf::Clausal;
use crate::knowledge::Subject;
use crate::logic::stack::with_large_stack;
use crate::syntax::{self, Printer};
use crate::teaching::compare::{self, Comparison};
use crate::teaching::grade::{Exercise, Marks};
use crate::{Error, KnowledgeBase, Options};

impl KnowledgeBase {
    /// The clausal form of the statements.
    pub fn clauses(&self, options: &Options) -> Result<Vec<String>, Error> {
        with_large_stack(|| {
            let mut bank = self.bank.clone();
            crate::teaching::require_logic(&bank)?;
            bank.signature.forget_introduced();
            let clausal = Clausal::new(&self.problem, &mut bank, &options.limits())
                .map_err(|stop| Error::Stopped(stop.into()))?;
            Ok(clausal.clauses.iter().map(|input| Printer::for_saving(&bank).clause(&input.clause)).collect())
        })
    }

    /// How two formulas stand to each other, given these statements.
    pub fn compare(&self, first: &str, second: &str, options: &Options) -> Result<Comparison, Error> {
        let comparison = with_large_stack(|| compare::compare(self.clone(), [first, second], options))?;
        syntax::refuse_warnings(comparison.warnings.iter().filter(|_| options.strict)).map_err(Error::from)?;
        Ok(comparison)
    }

    /// Marks a refutation that was written by hand. Without a query it is of the statements' own, or of them alone.
    pub fn grade(&self, query: Option<&str>, work: &str, options: &Options) -> Result<Marks, Error> {
        with_large_stack(|| {
            let question = self.question(self.sole_subject(query)?, &[])?;
            let warnings = self.warnings.iter().chain(&question.remarks.warnings);
            syntax::refuse_warnings(warnings.filter(|_| options.strict)).map_err(Error::from)?;
            Exercise::new(self, question, options)?.mark(work, &options.limits())
        })
    }

    /// The query given, or else the files' only one, or none.
    pub(crate) fn sole_subject(&self, query: Option<&str>) -> Result<Subject, Error> {
        match (query, &self.own_subjects()[..]) {
            (Some(text), _) => Ok(Subject::Apart(text.into())),
            (None, [only]) => Ok(only.clone()),
            _ => Err(Error::Engine("the files have several queries, so one must be given".into())),
        }
    }
}
