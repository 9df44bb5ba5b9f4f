//! Directives: what follows `:-` at the start of a clause.
//!
//! A directive is skipped only if a list here says that it cannot change an answer. The others are obeyed or refused.
//! `blocks` has those that enclose a part of the file.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::operators::{self, MAX_PRIORITY};
use super::parser::{Flags, Quotation};
use super::tokens::unquote_prolog;
use super::tree::{Node, Shape};
use crate::logic::{Bank, Kind, Operators, Origin, Symbol};
use crate::syntax::diagnostic::Fault;

/// The directives that cannot change an answer.
const HARMLESS: &str = "style_check encoding license meta_predicate module_transparent public volatile \
    set_stream predicate_options";

/// The directives that change how later clauses are read or run, in a way that `prove` does not follow.
const REFUSED: &str = "char_conversion arithmetic_function expects_dialect redefine_system_predicate set_module \
    thread_initialization det create_prolog_flag";

/// The flags that cannot change an answer, whatever their value. They are about speed, memory, messages and the debugger.
const HARMLESS_FLAGS: &str = "answer_write_options toplevel_print_options toplevel_print_anon toplevel_prompt \
    debugger_write_options print_write_options write_attributes color_term verbose verbose_load verbose_autoload \
    encoding debug debug_on_error generate_debug_info report_error on_error on_warning warn_override_implicit_import \
    optimise optimise_unify last_call_optimisation gc agc_margin stack_limit table_space tty_control editor \
    discontiguous_warnings single_var_warnings redefine_warnings";

/// Other flags, each with a value under which the answers are those that `prove` gives.
const HARMLESS_VALUES: &str = "occurs_check=true occurs_check=false unknown=error unknown=fail unknown=warning \
    iso=false prefer_rationals=false character_escapes=true var_prefix=false allow_variable_name_as_functor=false \
    autoload=true float_overflow=error float_zero_div=error float_undefined=error";

/// The libraries that only define predicates, or that export no operators but those of `operators::of_library`.
const HARMLESS_LIBRARIES: &str = "aggregate ansi_term apply apply_macros assoc backcomp between charsio clpb clpfd \
    clpq clpr codesio csv ctypes date dcg/basics dcg/high_order debug dif edinburgh error filesex gensym heaps lists \
    listing main nb_set occurs option optparse ordsets pairs pio plunit pprint process pure_input quintus random \
    rbtrees readln readutil simplex solution_sequences sort statistics strings system tabling terms thread time \
    ugraphs varnumbers when writef yall";

/// What is left to do about a directive.
pub enum Directive {
    /// Nothing: it was obeyed, or it only sets Prolog up.
    Done,
    /// These predicates are declared, and so count as defined.
    Dynamic(Vec<Symbol>),
    /// These predicates are declared with `table`.
    Tabled(Vec<Symbol>),
    /// It is `initialization`, whose goal Prolog would run.
    Starts,
    /// The directive would read a file that is not there.
    Loads,
    /// It is none of Prolog's own directives, but a goal.
    Goal,
}

/// Obeys the directives of one file.
#[derive(Default)]
pub struct Directives {
    pub flags: Flags,
    /// The names that the file has declared as operators.
    pub operators: FxHashSet<Box<str>>,
    /// The path of the file, and the paths of all programs that the user has named.
    pub path: Option<PathBuf>,
    pub given: Vec<PathBuf>,
}

fn is_listed(list: &str, word: &str) -> bool {
    list.split(' ').any(|other| other == word)
}

/// The members of a list or of a run of commas.
fn members<'a, 'b>(node: &'b Node<'a>) -> Vec<&'b Node<'a>> {
    if let Shape::List(items, false) = &node.shape { items.iter().collect() } else { node.operands(",") }
}

fn number<T: std::str::FromStr>(node: &Node) -> Option<T> {
    if let Shape::Value(digits) = &node.shape { digits.parse().ok() } else { None }
}

fn table(bank: &mut Bank) -> &mut Operators {
    Arc::make_mut(&mut bank.signature.programming_mut().operators)
}

/// The text of a file's name, which is an atom, a string, or a path such as `dcg/basics`.
fn file_name(node: &Node) -> Option<String> {
    match (&node.shape, node.parts()) {
        (Shape::Value(string), _) => unquote_prolog(string),
        (Shape::Apply(..), (name, [])) => Some(name.into()),
        (_, ("/", [folder, file])) => Some(format!("{}/{}", file_name(folder)?, file_name(file)?)),
        _ => None,
    }
}

/// Adds the predicates that indicators such as `likes/2` and `[noun//1]` name.
fn predicates(node: &Node, bank: &mut Bank, found: &mut Vec<Symbol>) {
    match (&node.shape, node.parts()) {
        (Shape::List(parts, _), _) => parts.iter().for_each(|part| predicates(part, bank, found)),
        (_, (",", parts)) => parts.iter().for_each(|part| predicates(part, bank, found)),
        (_, (":", [_, inner]) | ("as", [inner, _])) => predicates(inner, bank, found),
        (_, (slash @ ("/" | "//"), [name, arity])) => {
            if let Some(arity) = number::<u16>(arity) {
                let arity = usize::from(arity) + if slash == "//" { 2 } else { 0 };
                found.push(bank.signature.intern(name.name(), arity, Kind::Predicate, Origin::User));
            }
        }
        _ => {}
    }
}

/// Whether a goal sets Prolog up, and so can be no part of a query or a denial.
pub fn is_setup(goal: &Node) -> bool {
    goal.operands(",").iter().any(|part| match part.parts() {
        ("op", [priority, _, _]) => number::<u16>(priority).is_some(),
        ("dynamic" | "discontiguous", [first]) => matches!(members(first).first(), Some(one) if one.name() == "/"),
        ("set_prolog_flag", [_, _]) | ("use_module" | "ensure_loaded", [_]) => true,
        _ => false,
    })
}

impl Directives {
    /// Recognises a directive, and declares the operators and predicates that it names.
    pub fn obey(&mut self, node: &Node, bank: &mut Bank) -> Result<Directive, Fault> {
        match node.parts() {
            _ if matches!(node.shape, Shape::List(..)) => self.load(node, bank),
            (",", [_, _]) if is_setup(node) => self.obey_each(node, bank),
            ("op", [priority, kind, names]) => {
                if self.declare_operators(priority, kind, names, bank) {
                    return Ok(Directive::Done);
                }
                Err(node.fault("this is no declaration of an operator", "it looks like `:- op(700, xfx, likes).`"))
            }
            ("module", [_, exports]) if matches!(exports.shape, Shape::List(..)) => {
                for export in members(exports).into_iter().filter(|export| export.name() == "op") {
                    self.obey(export, bank)?;
                }
                Ok(Directive::Done)
            }
            ("dynamic" | "thread_local" | "discontiguous" | "multifile", args @ [_, ..]) => {
                let mut found = Vec::new();
                for arg in args {
                    predicates(arg, bank, &mut found);
                }
                Ok(Directive::Dynamic(found))
            }
            ("table", args @ [_, ..]) => {
                let is_plain = |part: &&Node| matches!(part.parts(), ("/" | "//", [_, _]) | (_, []));
                match args.iter().flat_map(members).find(|part| !is_plain(part)) {
                    Some(moded) => Err(moded.fault("tabling with modes changes the answers, and is not supported", "")),
                    None => {
                        let mut found = Vec::new();
                        for arg in args {
                            predicates(arg, bank, &mut found);
                        }
                        Ok(Directive::Tabled(found))
                    }
                }
            }
            ("initialization", [_, ..]) => Ok(Directive::Starts),
            ("set_prolog_flag", [flag, value]) => self.set_flag(flag, value).map(|()| Directive::Done),
            ("use_module" | "autoload" | "reexport", [_, imports]) if renames(imports) => {
                Err(imports.fault("this imports a predicate under another name, which `prove` cannot do", ""))
            }
            ("use_module" | "autoload" | "reexport" | "load_files", [source] | [source, _])
            | ("ensure_loaded" | "consult" | "include" | "reconsult", [source]) => self.load(source, bank),
            (name, [_, ..]) if is_listed(HARMLESS, name) => Ok(Directive::Done),
            (name, [_, ..]) if is_listed(REFUSED, name) => {
                Err(node.fault(format!("the directive `{name}` can change the answers, and is not supported"), ""))
            }
            _ => Ok(Directive::Goal),
        }
    }

    /// Obeys directives that are joined by commas.
    fn obey_each(&mut self, node: &Node, bank: &mut Bank) -> Result<Directive, Fault> {
        let mut declared = Vec::new();
        for part in node.operands(",") {
            match self.obey(part, bank)? {
                Directive::Dynamic(symbols) => declared.extend(symbols),
                Directive::Done => {}
                _ => return Err(part.fault("this goal stands among declarations", "give it a directive of its own")),
            }
        }
        Ok(Directive::Dynamic(declared))
    }

    /// Obeys `op/3`. Returns false if its arguments are wrong.
    fn declare_operators(&mut self, priority: &Node, kind: &Node, names: &Node, bank: &mut Bank) -> bool {
        let priority = number(priority).filter(|&priority| priority <= MAX_PRIORITY);
        members(names).into_iter().all(|name| {
            let (name, args) = name.parts();
            self.operators.insert(name.into());
            let is_name = args.is_empty() && !matches!(name, "" | "," | "|" | "{}");
            is_name && priority.is_some_and(|priority| operators::declare(table(bank), priority, kind.name(), name))
        })
    }

    fn set_flag(&mut self, flag: &Node, value: &Node) -> Result<(), Fault> {
        let quotation = match value.name() {
            "string" => Some(Quotation::String),
            "codes" => Some(Quotation::Codes),
            "chars" => Some(Quotation::Chars),
            "atom" => Some(Quotation::Atom),
            _ => None,
        };
        match (flag.name(), quotation) {
            ("double_quotes", Some(quotation)) => self.flags.double_quotes = quotation,
            ("back_quotes", Some(quotation)) => self.flags.back_quotes = quotation,
            (name, _) if is_listed(HARMLESS_FLAGS, name) => {}
            (name, _) if is_listed(HARMLESS_VALUES, &format!("{name}={}", value.name())) => {}
            (name, _) => {
                let message = format!("this value of the flag `{name}` may change the answers, and is not supported");
                return Err(flag.fault(message, ""));
            }
        }
        Ok(())
    }

    /// Obeys a directive that loads a library, a file, or a list of them.
    fn load(&mut self, sources: &Node, bank: &mut Bank) -> Result<Directive, Fault> {
        let mut directive = Directive::Done;
        for source in members(sources) {
            if let ("library", [library]) = source.parts() {
                let name = file_name(library).unwrap_or_default();
                let name = name.trim_start_matches("clp/");
                if !is_listed(HARMLESS_LIBRARIES, name) {
                    let message = format!("`library({name})` may change how the program is read, and is not supported");
                    return Err(source.fault(message, ""));
                }
                // The constraints are refused where they are reached. With their operators, the rest can be read.
                let exported = operators::of_library(name);
                operators::declare_all(table(bank), exported);
                self.operators.extend(exported.iter().flat_map(|(_, _, names)| names.split(' ')).map(Box::from));
                continue;
            }
            match file_name(source).and_then(|name| self.find(&name)) {
                Some(file) if self.given.iter().any(|given| given.canonicalize().is_ok_and(|given| given == file)) => {}
                Some(file) => {
                    let message = format!("`prove` does not load {} from a directive", file.display());
                    return Err(source.fault(message, "name that file on the command line too"));
                }
                None => directive = Directive::Loads,
            }
        }
        Ok(directive)
    }

    /// The file that Prolog would load for this name, if there is one.
    fn find(&self, name: &str) -> Option<PathBuf> {
        let folder = self.path.as_deref().and_then(Path::parent)?;
        let candidates = [format!("{name}.pl"), name.into()].map(|name| folder.join(name));
        candidates.into_iter().find(|file| file.is_file())?.canonicalize().ok()
    }
}

/// Whether a list of imports has an item such as `append/3 as join`.
fn renames(imports: &Node) -> bool {
    let list = if let ("except", [list]) = imports.parts() { list } else { imports };
    members(list).iter().any(|import| import.name() == "as")
}

/// The error for a clause with this head, if SWI-Prolog does not simply add it to the program. With `may_be_logic`,
/// `=>` is left to the textbook reader.
pub fn special_clause(head: &Node, content: &str, may_be_logic: bool) -> Option<Fault> {
    let (what, hint): (String, _) = match head.parts() {
        ("=>", [_, _]) if !may_be_logic => {
            ("a rule with `=>`".into(), "use `:-`; or if this is an implication, give the file the suffix .fol")
        }
        // With a space after the colon, it is a statement of logic with its label.
        (":", [_, _]) if !content[head.span.end as usize..].starts_with(char::is_whitespace) => {
            ("a clause for another module".into(), "")
        }
        (hook @ ("term_expansion" | "goal_expansion"), [_, _] | [_, _, _, _]) => {
            (format!("a clause for the hook `{hook}`"), "write out the clauses that it would make")
        }
        _ => return None,
    };
    Some(head.fault(format!("this is {what}, which `prove` does not have"), hint))
}

#[cfg(test)]
mod tests {
    use crate::logic::Limits;
    use crate::syntax::{ReadError, ReadOptions, SourceFile, read};

    #[test]
    fn a_file_that_a_directive_loads_must_be_named_too() {
        let folder = tempfile::tempdir().unwrap();
        let [main, more] = [("main.pl", ":- consult(more).\np(a)."), ("more.pl", "p(b).")].map(|(name, text)| {
            std::fs::write(folder.path().join(name), text).unwrap();
            SourceFile::open(&folder.path().join(name)).unwrap()
        });
        let reading = |files| read(files, &ReadOptions::default(), &Limits::default());
        let Err(ReadError::Invalid(errors)) = reading(vec![main.clone()]) else { panic!("the directive was skipped") };
        assert!(errors[0].message.contains("more.pl"), "{errors:?}");
        let both = reading(vec![main, more]).unwrap();
        assert_eq!((both.problem.statements.len(), both.warnings.len()), (2, 0));
    }
}
