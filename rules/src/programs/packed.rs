//! A term in a form that can pass between threads, and is far quicker to read than its text.

use lamcheck_text::Name;
use num_bigint::BigInt;

use crate::generate::parts;
use crate::ids::Head;
use crate::syntax::Signature;
use crate::term::{Blob, Term};

#[derive(Clone, Debug)]
enum Piece {
    Integer(BigInt),
    Float(f64),
    String(String),
    Name(Name),
    Variable { head: Head, name: Name, key: Name },
    Node(Head),
}

/// Each node, and then its children from the last to the first.
#[derive(Clone, Debug)]
pub struct Packed(Vec<Piece>);

impl Packed {
    pub fn new(signature: &Signature, term: &Term) -> Packed {
        let (mut pieces, mut pending) = (Vec::new(), vec![term.clone()]);
        while let Some(term) = pending.pop() {
            pieces.push(match term {
                Term::Integer(integer) => Piece::Integer(integer.into()),
                Term::Float(float) => Piece::Float(float),
                Term::Name(name) => Piece::Name(name),
                Term::Variable { head, name, key } => Piece::Variable { head, name, key },
                Term::Blob(blob) => match &*blob {
                    Blob::Integer(integer) => Piece::Integer(integer.clone()),
                    Blob::String(text) => Piece::String(text.clone()),
                },
                Term::Node(_) | Term::Map(_) => {
                    let (head, children) = parts(signature, &term);
                    pending.extend(children);
                    Piece::Node(head)
                }
            });
        }
        Packed(pieces)
    }

    pub fn term(&self, signature: &Signature) -> Option<Term> {
        let mut made = Vec::new();
        for piece in self.0.iter().rev() {
            let term = match *piece {
                Piece::Integer(ref integer) => Term::integer(integer.clone()),
                Piece::Float(float) => Term::Float(float),
                Piece::String(ref text) => Term::string(text.clone()),
                Piece::Name(name) => Term::Name(name),
                Piece::Variable { head, name, key } => Term::Variable { head, name, key },
                Piece::Node(head) => {
                    let start = made.len().checked_sub(signature.constructor(head).children.len());
                    signature.assemble(head, made.drain(start?..).collect())?
                }
            };
            made.push(term);
        }
        made.pop()
    }
}
