//! Reading a saved finite model.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::evidence::Interpretation;
use crate::logic::{Bank, Kind, Origin, Signature, Symbol};

/// The most rows that all tables together may have, so that a small file cannot ask for all the memory.
const MOST_ROWS: usize = 1 << 28;
/// Over one element every table has one row, so the arity needs a bound of its own.
const ARITY_LIMIT: u32 = 1 << 16;

/// The stored form of an interpretation. Elements are known by their names in `domain`.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
pub struct Model {
    pub domain: Vec<String>,
    #[serde(default)]
    pub functions: Vec<Table>,
    #[serde(default)]
    pub predicates: Vec<Table>,
    /// The elements of each sort, for people to read. The checker goes by the sorts' predicates.
    #[serde(default, skip_deserializing, skip_serializing_if = "Vec::is_empty")]
    pub sorts: Vec<Sort>,
}

/// The stored meaning of one symbol.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Table {
    pub name: String,
    pub arity: usize,
    /// Whether the symbol is one of TPTP's distinct objects or numbers.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub object: bool,
    /// For a predicate, the tuples of which it holds. For a function, each tuple of arguments followed by the value.
    pub tuples: Vec<Vec<String>>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Sort {
    pub name: String,
    pub domain: Vec<String>,
}

impl Model {
    /// The interpretation that is stored, or what is wrong with it. Symbols that the bank lacks are added.
    pub fn interpretation(&self, bank: &mut Bank) -> Result<Interpretation, String> {
        let elements: FxHashMap<&String, usize> = self.domain.iter().zip(0..).collect();
        if self.domain.is_empty() || elements.len() < self.domain.len() {
            return Err("the domain must list at least one element, and none twice".into());
        }
        let size = self.domain.len();
        let mut interpretation = Interpretation { size, functions: Default::default(), predicates: Default::default() };
        let mut rows_left = MOST_ROWS;
        for (kind, tables) in [(Kind::Function, &self.functions), (Kind::Predicate, &self.predicates)] {
            for table in tables {
                let name = &table.name;
                let rows = table.row_count(size).filter(|&rows| rows <= rows_left);
                let rows = rows.ok_or_else(|| format!("the table of `{name}` is too large"))?;
                rows_left -= rows;
                let symbol = table.symbol(kind, &mut bank.signature);
                let values = table.values(kind, &elements)?;
                let is_repeated = if kind == Kind::Predicate {
                    let truths = (0..rows).map(|row| values.contains_key(&row)).collect();
                    interpretation.predicates.insert(symbol, truths).is_some()
                } else if let Some(row) = (0..rows).find(|row| !values.contains_key(row)) {
                    let arguments = interpretation.tuple(table.arity, row);
                    let missing: Vec<&str> = arguments.into_iter().map(|element| &*self.domain[element]).collect();
                    return Err(format!("`{name}` has no value at ({})", missing.join(", ")));
                } else {
                    interpretation.functions.insert(symbol, (0..rows).map(|row| values[&row]).collect()).is_some()
                };
                if is_repeated {
                    return Err(format!("`{name}` has two tables"));
                }
            }
        }
        Ok(interpretation)
    }
}

impl Table {
    /// The number of tuples of arguments over `size` elements, unless that is absurdly large.
    fn row_count(&self, size: usize) -> Option<usize> {
        let arity = u32::try_from(self.arity).ok().filter(|&arity| arity < ARITY_LIMIT)?;
        size.checked_pow(arity)
    }

    /// The symbol that the table is for, which is added if it is new.
    fn symbol(&self, kind: Kind, signature: &mut Signature) -> Symbol {
        let fits = |&symbol: &Symbol| {
            signature.arity(symbol) == self.arity
                && signature.kind(symbol) == kind
                && !signature.origin(symbol).is_introduced()
        };
        // `object` only chooses between namesakes, as a table that does not have the field may still be an object's.
        let contradicts_object = |&symbol: &Symbol| (signature.origin(symbol) == Origin::Object) != self.object;
        let known = signature.named(&self.name).filter(fits).min_by_key(contradicts_object);
        known.unwrap_or_else(|| signature.intern(&self.name, self.arity, kind, Origin::User))
    }

    /// The value at each row that is listed. For a predicate all values are 0, and being listed is what counts.
    fn values(&self, kind: Kind, elements: &FxHashMap<&String, usize>) -> Result<FxHashMap<usize, u32>, String> {
        let Table { name, arity, tuples, .. } = self;
        let mut values = FxHashMap::default();
        for tuple in tuples {
            let mut numbers = Vec::with_capacity(tuple.len());
            for element in tuple {
                let unknown = || format!("`{element}`, in the table of `{name}`, is not in the domain");
                numbers.push(*elements.get(element).ok_or_else(unknown)?);
            }
            if numbers.len() != arity + usize::from(kind == Kind::Function) {
                return Err(format!("the tuples of `{name}` differ in length"));
            }
            let row = numbers[..*arity].iter().fold(0, |row, number| row * elements.len() + number);
            let value = numbers.get(*arity).map_or(0, |&value| value as u32);
            if values.insert(row, value).is_some_and(|other| other != value) {
                return Err(format!("`{name}` has two values at ({})", tuple[..*arity].join(", ")));
            }
        }
        Ok(values)
    }
}
