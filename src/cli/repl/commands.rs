//! What a line at the prompt asks for.

use crate::syntax;

pub const HELP: &str = "\
Man(socrates).      tell a statement
?- Mortal(x).       ask a query; `? Mortal(x)` and `Mortal(x)?` do too
;                   the next answer
:how                the proof of the last answer
:whynot [QUERY]     why the last query, or this one, does not follow
:cnf FORMULA        its clausal form, stage by stage
:clauses [QUERY]    the clauses with this query negated, or the last one, to refute by hand
:resolve N [M]      the resolvents of two of them, or the factors of one
:hint               a step that leads on
:list               the statements, numbered
:retract N|FORMULA  take a statement back
:load FILE          add a file's statements
:help  :quit        `help`, `quit` and `exit` do too
";

/// The commands that Tab completes.
pub const COMMANDS: [&str; 11] =
    [":how", ":whynot", ":cnf", ":clauses", ":resolve", ":hint", ":list", ":retract", ":load", ":help", ":quit"];

pub enum Command<'a> {
    Quit,
    Help,
    Tell(&'a str),
    Ask(&'a str),
    NextAnswer,
    How,
    WhyNot(&'a str),
    Cnf(&'a str),
    Clauses(&'a str),
    Resolve(&'a str),
    Hint,
    List,
    Retract(&'a str),
    Load(&'a str),
    Unknown(&'a str),
}

impl Command<'_> {
    pub fn parse(line: &str) -> Command<'_> {
        let line = line.trim();
        let (first_word, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let rest = rest.trim();
        let is_one_of = |words: &[&str]| words.iter().any(|word| line.trim_end_matches('.').eq_ignore_ascii_case(word));
        let is_comment = line.starts_with(['%', '#']);
        match first_word {
            ":quit" | ":q" | ":exit" => Command::Quit,
            ":help" => Command::Help,
            ";" => Command::NextAnswer,
            ":how" => Command::How,
            ":whynot" => Command::WhyNot(rest),
            ":cnf" => Command::Cnf(rest),
            ":clauses" => Command::Clauses(rest),
            ":resolve" | ":factor" => Command::Resolve(rest),
            ":hint" => Command::Hint,
            ":list" => Command::List,
            ":retract" => Command::Retract(rest),
            ":load" => Command::Load(rest.trim_matches(['\'', '"'])),
            _ if is_one_of(&["quit", "exit", "halt", "quit()", "exit()"]) => Command::Quit,
            _ if line == "?" || is_one_of(&["help", "help()"]) => Command::Help,
            _ if line.starts_with(':') && !line.starts_with(":-") && !line.starts_with(":|") => {
                Command::Unknown(first_word)
            }
            // `!?` is "false".
            _ if !is_comment && syntax::is_query(line) && line.ends_with("!?") => Command::Ask(line),
            _ if !is_comment && syntax::is_query(line) => Command::Ask(line.trim_end_matches('?')),
            _ => Command::Tell(line),
        }
    }
}
