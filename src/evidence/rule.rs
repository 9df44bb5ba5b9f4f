//! The rules of inference.
//!
//! In the figures, each premise stands for its instance under its own substitution, and `[L]` is the literal that
//! `Premise::literal` points at. Clauses are sets, `s = t` is the same literal as `t = s`, and a conclusion may hold
//! more literals than the figure gives it. So checking a step takes substitution and comparison, never search.
//!
//! # Adding a rule
//!
//! This is the side of the proof. saturate/rules/mod.rs says how to make the search use a new rule.
//!
//! The matches on `Rule` have a default arm, so the compiler points to none of these places.
//!
//! 1. Add the variant here, with its figure.
//! 2. Check it: in `Checker::clause_step` (check/inference.rs) if it concludes a clause, or in `Checker::formula_step`
//!    (check/clausal.rs) if a formula. Until then the checker refuses it. If the rule brings a new symbol, its check
//!    must call `Checker::introduce`. Add a forged step to check/tests.rs.
//! 3. Name it in `RULES` (check/saved/format.rs). JSON and TSTP are written with that name, and saved proofs are read
//!    by it. To write a rule that is missing there is an internal error.
//! 4. Add the same name to the list of rules in docs/schema.json.
//! 5. Show it: `Tag::of` (teaching/lines.rs) gives an inference its letters and its entry in the legend, which
//!    docs/teaching.md lists too. report/steps.rs labels the steps that have no premises. The TSTP writer
//!    (report/tstp/derivation.rs) needs a case if the rule has no premises, or if its conclusion is no logical
//!    consequence of them.
//! 6. If a course would not teach the rule, add it to those that `without_cases` (solve/route/general.rs) tries to do
//!    without. Then look at a proof that uses it, as `textbook_proofs` rewrites proofs before they are shown.

use crate::logic::ClauseId;

/// How a step of a derivation follows from its premises.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Rule {
    // Where a derivation begins.
    /// The statement with this index in `Problem::statements`.
    Input(u32),
    /// The negation of the query: `∀ unknowns (¬body ∨ answer(unknowns))` if it has unknowns.
    NegatedQuery,
    /// A clause of the task, where an engine's derivation begins. The clausifier replaces it by the steps from the
    /// input, and the checker refuses it.
    Assumed(ClauseId),
    /// `a ≠ b` for two constants that are known to be distinct. No premises.
    Distinct,
    /// An atom of a logic program's built-in predicate, all of whose instances are true. No premises.
    Evaluation,
    /// `\+ A`, where a closure shows that the ground atom `A` does not follow. No premises.
    Failure,
    /// A goal of Prolog's own that succeeded in a run in Prolog's order, such as a cut or `findall/3`. That rests on
    /// the search alone: the checker sees only that the program does not define its predicate. No premises.
    Search,

    // From formulas to clauses.
    /// `F ⊢ F'` without some guards, where `F` is a typed statement or the negated query. A variable must keep its
    /// guard if, in negation normal form, it would be universal and by itself a side of a positive equation.
    SortErasure,
    /// `∀x̄ (d(x̄) ↔ F)`, where the predicate `d` is new and the `x̄` differ. No premises.
    Definition,
    /// `∀x̄ (d(x̄) ↔ F)` `⊢ ∀x̄ (d(x̄) → F)`, or `⊢ ∀x̄ (F → d(x̄))`.
    DefinitionHalf,
    /// `F`, definitions `⊢ F'`, where `F'` has their `d(x̄)` in place of the subformulas that they name.
    Naming,
    /// `F ⊢ F'`, its negation normal form, up to the names of bound variables.
    NegationNormalForm,
    /// `F ⊢ F'` without existential quantifiers. The premise's substitution gives each of their variables a new
    /// function of the universal variables on which it depends.
    Skolemization,
    /// `F ⊢ C`, a clause of `F`. If `F` is a conjunction, `Premise::literal` may say of which part.
    Clausification,

    // From clauses to clauses.
    /// `C ⊢ C`: a renaming, an instance, or the merging of equal literals.
    Instance,
    /// `C ∨ [L]`, `D ∨ [¬L]` `⊢ C ∨ D`.
    Resolution,
    /// Resolution whose conclusion replaced its first premise.
    SubsumptionResolution,
    /// `C ∨ [L] ∨ L ⊢ C ∨ L`.
    Factoring,
    /// `C ∨ ¬A₁ ∨ … ∨ ¬Aₙ`, `A₁`, …, `Aₙ` `⊢ C`: a Horn rule or goal applied to facts, which are unit clauses.
    ModusPonens,
    /// `G(a, b) ⊢ call(G(a), b)`. If the goal is a conjunction or a disjunction, the premises are its atoms.
    Call,
    /// `D`, `C ∨ [l = r]` `⊢ C ∨ D'`, where `D'` is `D` with any occurrences of `l` replaced by `r`, or of `r` by `l`.
    Paramodulation,
    /// Paramodulation under the restrictions of a term ordering.
    Superposition,
    /// Paramodulation whose conclusion replaced its first premise.
    Demodulation,
    /// `C ∨ [t ≠ t] ⊢ C`.
    EqualityResolution,
    /// `C ∨ [s = t] ∨ s = u ⊢ C ∨ t ≠ u ∨ s = u`.
    EqualityFactoring,

    // Names that the search introduces, and proofs by cases.
    /// The unit clause `t = f(x₁, …, xₙ)`, where `f` is new: in no statement, query or earlier step,
    /// and not in `t`. The `xᵢ` differ and include the variables of `t`. No premises.
    TermDefinition,
    /// The formula `p ↔ ∀x̄ C`, which names the clause `C` by a new proposition `p`. No premises.
    SplitDefinition,
    /// `p ↔ ∀x̄ C ⊢ C ∨ ¬p`; or, where `C` is one ground literal `L`, `⊢ ¬L ∨ p`.
    SplitComponent,
    /// `C₁ ∨ … ∨ Cₙ ∨ D`, `p₁ ↔ ∀x̄ C₁`, …, `pₙ ↔ ∀x̄ Cₙ` `⊢ p₁ ∨ … ∨ pₙ ∨ D`, where no two of the `Cᵢ` and `D` share a
    /// variable. The substitution of a definition renames its `x̄` one to one. Where `Cᵢ` is a ground literal, the
    /// definition may name its complement, and the conclusion then has `¬pᵢ`.
    Split,
    /// Reverse unit propagation on ground clauses: with the conclusion's literals false, each premise in turn has
    /// at most one literal that is not false, which becomes true, and the last has none.
    UnitPropagation,
}
