//! The goals that have a meaning only in Prolog's order, and no clauses. `logic::Primitive` describes them.

use super::machine::Machine;
use super::records::{Alternative, Call, Flow, Next, Reason, Scope};
use super::{Abort, GoalErrorKind};
use crate::horn::EvaluationError;
use crate::horn::arithmetic::Value;
use crate::horn::builtins::TermKind;
use crate::horn::heap::Cell;
use crate::logic::{Primitive, Symbol};

/// The most arguments that `functor/3` gives a new term.
const LARGEST_ARITY: i64 = 1 << 20;

/// An item of a list that is being sorted.
#[derive(Clone, Copy)]
struct Keyed {
    key: Cell,
    item: Cell,
}

impl Machine<'_> {
    pub fn primitive(&mut self, primitive: Primitive, call: Call, scope: Scope, next: Next) -> Flow {
        let args = self.heap.arguments_at(call.goal).to_vec();
        let holds = match primitive {
            Primitive::Call => return self.meta_call(call, next),
            Primitive::FindAll => return self.find_all(call, next),
            Primitive::Count => {
                let first = self.small_integer(args[0], call)?;
                let is_endless = matches!(self.value(args[1], call)?, Value::Float(_));
                let last = if is_endless { i64::MAX } else { self.small_integer(args[1], call)? };
                return self.count(call, first, last, next);
            }
            Primitive::Cut => {
                self.cut(scope.barrier);
                true
            }
            Primitive::Var => self.argument(call, 0).is_variable(),
            Primitive::NonVar => !self.argument(call, 0).is_variable(),
            Primitive::Ground => self.variables(&args).is_empty(),
            Primitive::Functor => self.functor(args[0], args[1], args[2], call)?,
            Primitive::Univ => self.univ(args[0], args[1], call)?,
            Primitive::CopyTerm => {
                let copy = self.copy(args[0])?;
                let copy = self.write(copy);
                self.unify(args[1], copy, call)?
            }
            Primitive::Sort => {
                let sorted = self.sort(args[0], args[1], args[2], call)?;
                self.unify(args[3], sorted, call)?
            }
            Primitive::FreeVariables => {
                let (bare, free) = self.free_variables(args[0], args[1]);
                self.unify(args[2], bare, call)? && self.unify(args[3], free, call)?
            }
            Primitive::Group => {
                let groups = self.group(args[0], call)?;
                self.unify(args[1], groups, call)?
            }
            Primitive::ListEnd => {
                let (_, end) = self.items_and_end(args[0]);
                self.unify(args[1], end, call)?
            }
            Primitive::Nonterminal => {
                let (name, _) = self.callable(args[0], call)?;
                if [",", ";", "|", "->", "*->", "\\+", "{}", "!", "[|]"].contains(&name.as_str()) {
                    return Err(self.unexpected(args[0], "one nonterminal", call));
                }
                true
            }
            Primitive::Raise => {
                let (expected, _) = self.callable(args[1], call)?;
                return Err(self.unexpected(args[0], &expected, call));
            }
        };
        Ok(self.succeed_if(holds, call, Reason::Search, next))
    }

    /// Gives the last argument of `$count` this value, and leaves a choice point for the later ones.
    pub fn count(&mut self, call: Call, value: i64, last: i64, next: Next) -> Flow {
        if value > last {
            return Ok(None);
        } else if value < last {
            self.push_choice(Alternative::Count { call, value: value + 1, last }, next);
        }
        let number = self.number(Value::Small(value), call)?;
        let fits = self.unify(self.argument(call, 2), number, call)?;
        Ok(self.succeed_if(fits, call, Reason::Search, next))
    }

    fn kind(&self, cell: Cell) -> Option<TermKind> {
        self.heap.symbol(&self.bank.terms, cell).map(|symbol| TermKind::of(symbol, &self.bank.signature))
    }

    fn small_integer(&mut self, cell: Cell, call: Call) -> Result<i64, Abort> {
        if self.kind(cell) != Some(TermKind::Integer) {
            return Err(self.unexpected(cell, "an integer", call));
        }
        match self.value(cell, call)? {
            Value::Small(value) => Ok(value),
            _ => Err(self.error(call, GoalErrorKind::Evaluation(EvaluationError::TooLarge))),
        }
    }

    /// The name of a term as a term, and its arguments. An atomic term is its own name.
    fn name_and_arguments(&mut self, term: Cell) -> Option<(Cell, Vec<Cell>)> {
        let (symbol, args) = self.parts(term)?;
        let name = self.bank.signature.name(symbol).to_owned();
        Some((if args.is_empty() { term } else { self.constant(&name) }, args))
    }

    /// The inverse of `name_and_arguments`.
    fn construct(&mut self, name: Cell, args: &[Cell], call: Call) -> Result<Cell, Abort> {
        match self.kind(name) {
            Some(TermKind::Atom) if !args.is_empty() => {
                let (name, _) = self.callable(name, call)?;
                Ok(self.compound(&name, args))
            }
            Some(kind) if kind != TermKind::Compound && args.is_empty() => Ok(name),
            _ => Err(self.unexpected(name, "an atom", call)),
        }
    }

    fn functor(&mut self, term: Cell, name: Cell, arity: Cell, call: Call) -> Result<bool, Abort> {
        if let Some((own_name, args)) = self.name_and_arguments(term) {
            let own_arity = self.number(Value::Small(args.len() as i64), call)?;
            return Ok(self.unify(name, own_name, call)? && self.unify(arity, own_arity, call)?);
        }
        let count = self.small_integer(arity, call)?;
        if !(0..=LARGEST_ARITY).contains(&count) {
            return Err(self.unexpected(arity, "a possible number of arguments", call));
        }
        let args: Vec<Cell> = (0..count).map(|_| self.heap.new_variable()).collect();
        let built = self.construct(name, &args, call)?;
        self.unify(term, built, call)
    }

    fn univ(&mut self, term: Cell, list: Cell, call: Call) -> Result<bool, Abort> {
        if let Some((name, args)) = self.name_and_arguments(term) {
            let parts = self.list(&[&[name], &args[..]].concat());
            return self.unify(list, parts, call);
        }
        let items = self.items(list, call)?;
        let Some((&name, args)) = items.split_first() else {
            return Err(self.unexpected(list, "a list with a name in it", call));
        };
        let built = self.construct(name, args, call)?;
        self.unify(term, built, call)
    }

    /// Sorts by the argument at the position `key`, or by the whole item if that is 0. `@<` and `@>` drop repeats.
    fn sort(&mut self, key: Cell, order: Cell, list: Cell, call: Call) -> Result<Cell, Abort> {
        let position = self.small_integer(key, call)? as usize;
        let (name, args) = self.callable(order, call)?;
        if !["@<", "@=<", "@>", "@>="].contains(&name.as_str()) || !args.is_empty() {
            return Err(self.unexpected(order, "one of @<, @=<, @> and @>=", call));
        }
        let mut keyed = Vec::new();
        for item in self.items(list, call)? {
            let argument = || self.parts(item).and_then(|(_, args)| args.get(position - 1).copied());
            match if position == 0 { Some(item) } else { argument() } {
                Some(key) => keyed.push(Keyed { key, item }),
                None => return Err(self.unexpected(item, "a term with that key", call)),
            }
        }
        let mut items = Vec::new();
        let mut last_key = None;
        for Keyed { key, item } in self.merge_sort(&keyed, name.contains('>'), call)? {
            let is_repeat = match last_key.replace(key) {
                Some(last) if !name.contains('=') => self.are_identical(last, key)?,
                _ => false,
            };
            if !is_repeat {
                items.push(item);
            }
        }
        Ok(self.list(&items))
    }

    /// A stable sort. The standard library's could not stop at a limit.
    fn merge_sort(&mut self, items: &[Keyed], is_descending: bool, call: Call) -> Result<Vec<Keyed>, Abort> {
        if items.len() < 2 {
            return Ok(items.to_vec());
        }
        let (left, right) = items.split_at(items.len() / 2);
        let left = self.merge_sort(left, is_descending, call)?;
        let right = self.merge_sort(right, is_descending, call)?;
        let (mut left, mut right) = (&left[..], &right[..]);
        let mut merged = Vec::with_capacity(items.len());
        while let ([a, ..], [b, ..]) = (left, right) {
            let ordering = self.compare(a.key, b.key, call)?;
            let is_right_first = if is_descending { ordering.is_lt() } else { ordering.is_gt() };
            merged.extend(if is_right_first { right.split_off_first() } else { left.split_off_first() });
        }
        Ok([&merged, left, right].concat())
    }

    fn free_variables(&mut self, template: Cell, mut goal: Cell) -> (Cell, Cell) {
        let mut bound = vec![template];
        while let Some((symbol, args)) = self.parts(goal)
            && let (name @ ("^" | ":"), &[left, right]) = (self.bank.signature.name(symbol), &args[..])
        {
            if name == "^" {
                bound.push(left);
            }
            goal = right;
        }
        let bound_count = self.variables(&bound).len();
        bound.push(goal);
        let free = self.variables(&bound).split_off(bound_count);
        (goal, self.list(&free))
    }

    fn group(&mut self, pairs: Cell, call: Call) -> Result<Cell, Abort> {
        // The nth variables of all keys are made the same, so keys that are variants become identical.
        let mut shared = Vec::new();
        let mut keyed = Vec::new();
        for pair in self.items(pairs, call)? {
            let Some(&[key, item]) = self.parts(pair).as_ref().map(|(_, args): &(Symbol, _)| &args[..]) else {
                return Err(self.unexpected(pair, "a pair", call));
            };
            for (index, variable) in self.variables(&[key]).into_iter().enumerate() {
                match shared.get(index) {
                    Some(&first) => _ = self.unify(first, variable, call)?,
                    None => shared.push(variable),
                }
            }
            self.meter.spend(10 + std::mem::take(&mut self.heap.steps))?;
            keyed.push(Keyed { key, item });
        }
        let mut groups: Vec<(Cell, Vec<Cell>)> = Vec::new();
        for Keyed { key, item } in self.merge_sort(&keyed, false, call)? {
            match groups.last_mut() {
                Some((last, items)) if self.are_identical(*last, key)? => items.push(item),
                _ => groups.push((key, vec![item])),
            }
        }
        let mut joined = Vec::new();
        for (key, items) in groups {
            let items = self.list(&items);
            joined.push(self.compound("-", &[key, items]));
        }
        Ok(self.list(&joined))
    }
}
