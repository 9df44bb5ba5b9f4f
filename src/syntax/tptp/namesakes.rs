//! One name for two symbols, as in `p(a)` and `p(X) = q(X)`.
//!
//! TPTP gives a name one type. In untyped input, provers commonly take such a name for two symbols, and so does
//! `prove`, with a warning. In typed input, a predicate that stands for a term is a Boolean term, and means something
//! else: `p(X) = q(X)` says that the two are equivalent.

use std::ops::Range;

use super::Mistake;
use crate::logic::{Bank, Kind, Symbol};
use crate::syntax::diagnostic::Fault;

/// Reviews the first use or the declaration of a symbol, at `span`. Returns the warning, if there is one to give.
pub fn review(symbol: Symbol, span: Range<usize>, is_typed: bool, bank: &Bank) -> Result<Option<Fault>, Mistake> {
    let signature = &bank.signature;
    let name = signature.name(symbol);
    let is_declared = |symbol| signature.sorts.as_ref().is_some_and(|sorts| sorts.types.contains_key(&symbol));
    let describe = |symbol| {
        let kind = if signature.kind(symbol) == Kind::Predicate { "predicate" } else { "function" };
        match signature.arity(symbol) {
            0 if signature.kind(symbol) == Kind::Function => "a constant".into(),
            1 => format!("a {kind} of 1 argument"),
            arity => format!("a {kind} of {arity} arguments"),
        }
    };
    let mut warning = None;
    for other in
        signature.named(name).filter(|&other| other != symbol && signature.origin(other) == signature.origin(symbol))
    {
        let uses = format!("`{name}` is {} here, and {} elsewhere", describe(symbol), describe(other));
        let declared = [symbol, other].map(is_declared);
        let declares_function =
            [symbol, other].into_iter().any(|symbol| is_declared(symbol) && signature.kind(symbol) == Kind::Function);
        let has_types = is_typed || declared.contains(&true);
        if has_types && signature.arity(other) == signature.arity(symbol) && !declares_function {
            let message = format!("{uses}: a predicate that stands for a term needs TPTP's Boolean terms");
            let hint = "`prove` does not have those; between formulas, write `<=>` for `=`";
            return Err(Mistake::Unsupported(Fault::new(span, message, hint)));
        } else if declared[0] != declared[1] {
            return Err(Mistake::Type(Fault::new(span, format!("{uses}, so it is not used as its type says"), "")));
        }
        let hint = "TPTP allows a name only one use; if two are meant, give them two names";
        warning = Some(Fault::new(span.clone(), format!("{uses}, so it is read as two symbols"), hint));
    }
    Ok(warning)
}
