//! What the targets in fuzz/ call.

use crate::solve::Error;

/// Runs the reader of saved results on arbitrary bytes.
pub fn check(saved: &[u8], knowledge: &crate::knowledge::KnowledgeBase) {
    let limits = crate::logic::Limits::default().for_work(1_000_000);
    let crate::knowledge::KnowledgeBase { problem, bank, context, .. } = knowledge;
    for result in
        serde_json::from_slice::<crate::check::saved::Document>(saved).into_iter().flat_map(|document| document.results)
    {
        crate::check::saved::review(&result, crate::check::saved::Knowledge { problem, bank, context }, &limits);
    }
}

/// Reads arbitrary bytes. What is read must print as text that reads back the same.
pub fn read(bytes: &[u8], language: &str) {
    use crate::logic::{Claim, Dialect, Origin};
    use crate::syntax::{Printer, ReadOptions, SourceFile, read_exactly};
    let dialect = [("tptp", Dialect::Tptp), ("prover9", Dialect::Prover9), ("prolog", Dialect::Prolog)]
        .into_iter()
        .find(|entry| entry.0 == language);
    let table =
        (language == "table").then(|| crate::syntax::Table { predicate: "row".into(), has_header: false, rows: None });
    let options = ReadOptions { dialect: dialect.map(|entry| entry.1), style: None };
    match crate::syntax::read(
        vec![SourceFile { name: "fuzz".into(), path: None, bytes: bytes.into(), table }],
        &options,
        &Default::default(),
    ) {
        Err(error) => _ = Error::from(error).to_string(),
        Ok(mut reading) => {
            // Guesses come from text that could be read, and no reversal may crash on it.
            _ = crate::syntax::Reading::reversing(&reading.context, &reading.context.guesses, &Default::default());
            for statement in reading.problem.statements.iter() {
                if let Claim::Formula(formula) = &statement.claim {
                    let text = Printer::for_saving(&reading.bank).formula(formula);
                    assert_eq!(
                        read_exactly(&text, &[], Origin::User, &mut reading.bank).ok().as_ref(),
                        Some(formula),
                        "{text}"
                    );
                }
            }
        }
    }
}
