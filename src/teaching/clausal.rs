//! The clausal form of statements and their negated query, for `prove cnf`.

use super::conversion::Converted;
use crate::knowledge::KnowledgeBase;
use crate::logic::{Claim, Limits, Origin, Query, Symbol};
use crate::solve::Error;
use crate::syntax::{self, Diagnostic};

pub struct ClausalForm {
    pub converted: Converted,
    /// The constants of each `distinct` statement. These are not converted, as each pair would give a clause.
    pub distinct: Vec<Vec<Symbol>>,
    /// TPTP's distinct objects, such as `"a"`.
    objects: Vec<Symbol>,
    pub warnings: Vec<Diagnostic>,
}

impl ClausalForm {
    pub fn new(knowledge: KnowledgeBase, query: Option<&Query>, limits: &Limits) -> Result<ClausalForm, Error> {
        let KnowledgeBase { mut bank, problem, warnings, .. } = knowledge;
        let problem = syntax::link(&problem, query, &mut bank);
        super::require_logic(&problem, &bank)?;
        // The query gets no answer literal, so that the clauses are inconsistent just when it follows.
        let converted = Converted::new(&problem, query.map(Query::closed).as_ref(), bank, &|_| true, limits)?;
        let signature = &converted.bank.signature;
        let objects = signature.symbols().filter(|&symbol| signature.origin(symbol) == Origin::Object).collect();
        let mut distinct = Vec::new();
        for statement in problem.statements.iter() {
            if let Claim::Distinct(members) = &statement.claim {
                distinct.push(members.to_vec());
            }
        }
        Ok(ClausalForm { converted, distinct, objects, warnings })
    }

    /// The `distinct` statements, and one more for TPTP's objects: no other language knows that those differ.
    pub fn distinct_with_objects(&self) -> Vec<&[Symbol]> {
        let mut groups: Vec<&[Symbol]> = self.distinct.iter().map(Vec::as_slice).collect();
        if self.objects.len() > 1 {
            groups.push(&self.objects);
        }
        groups
    }
}
