//! The `lambda` dialect: the λ-calculus with TAPL's booleans and naturals.

mod lexer;
mod printer;
mod reader;
mod slips;

use std::sync::LazyLock;

pub(crate) use lexer::is_lambda;
pub(crate) use printer::print;
pub(crate) use reader::{read, read_each_line, read_within};

use crate::{Constant, Kind, Name, NameSet, Primitive};

/// The names that mean something until a program rebinds them.
struct BuiltIns {
    constants: [(Name, BuiltIn); 5],
    if_: Name,
    then: Name,
    else_: Name,
}

#[derive(Clone, Copy)]
enum BuiltIn {
    Bool(bool),
    Primitive(Primitive),
}

static BUILT_INS: LazyLock<BuiltIns> = LazyLock::new(|| {
    let primitive = |p: Primitive| (Name::new(p.name()), BuiltIn::Primitive(p));
    BuiltIns {
        constants: [
            (Name::new("true"), BuiltIn::Bool(true)),
            (Name::new("false"), BuiltIn::Bool(false)),
            primitive(Primitive::SUCC),
            primitive(Primitive::PRED),
            primitive(Primitive::IS_ZERO),
        ],
        if_: Name::new("if"),
        then: Name::new("then"),
        else_: Name::new("else"),
    }
});

impl BuiltIns {
    fn constants(&self) -> impl Iterator<Item = (Name, Constant)> {
        self.constants.iter().map(|&(name, meaning)| match meaning {
            BuiltIn::Bool(value) => (name, value.into()),
            BuiltIn::Primitive(primitive) => (name, primitive.into()),
        })
    }

    fn constant(&self, name: Name) -> Option<Constant> {
        self.constants().find_map(|(known, constant)| (known == name).then_some(constant))
    }

    fn keywords(&self) -> [Name; 3] {
        [self.if_, self.then, self.else_]
    }
}

/// The rebindable names that the printer writes for this form, its subterms aside.
pub(crate) fn words_written_by(kind: &Kind) -> NameSet {
    match kind {
        Kind::If(..) => BUILT_INS.keywords().into_iter().collect(),
        Kind::Const(constant) => BUILT_INS
            .constants()
            .filter(|(_, known)| known == constant)
            .map(|(name, _)| name)
            .collect(),
        _ => NameSet::default(),
    }
}
