//! A little Scheme, with one classic mistake. See if you can spot it before lamcheck does.

use std::fmt;
use std::rc::Rc;

#[derive(Clone, PartialEq)]
pub enum Value {
    Number(i64),
    Bool(bool),
    Symbol(String),
    List(Vec<Value>),
    Procedure(Vec<Value>, Rc<Value>),
    Nothing,
}

use Value::*;

pub type Env = Vec<(Value, Value)>;

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Number(n) => write!(f, "{n}"),
            Bool(b) => f.write_str(if *b { "#t" } else { "#f" }),
            Symbol(name) => f.write_str(name),
            _ => f.write_str("#<object>"),
        }
    }
}

/// Runs `source`, and gives what it prints and its last value.
pub fn run(source: &str) -> Result<(String, Value), String> {
    let spaced = source.replace('(', " ( ").replace(')', " ) ");
    let (mut output, mut last) = (String::new(), Nothing);
    for form in read(&mut spaced.split_whitespace()) {
        last = eval(&form, &Env::new(), &mut output)?;
    }
    Ok((output, last))
}

/// The forms up to the next closing parenthesis.
fn read<'a>(tokens: &mut impl Iterator<Item = &'a str>) -> Vec<Value> {
    let mut forms = Vec::new();
    while let Some(token) = tokens.next().filter(|token| *token != ")") {
        forms.push(match token {
            "(" => List(read(tokens)),
            "#t" | "#f" => Bool(token == "#t"),
            _ => token.parse().map_or_else(|_| Symbol(token.to_owned()), Number),
        });
    }
    forms
}

fn eval(form: &Value, env: &Env, output: &mut String) -> Result<Value, String> {
    let items = match form {
        Symbol(name) => {
            let bound = env.iter().rfind(|(known, _)| known == form).map(|(_, value)| value);
            let is_primitive =
                matches!(name.as_str(), "+" | "-" | "*" | "=" | "<" | "write" | "newline");
            return bound
                .or(is_primitive.then_some(form))
                .cloned()
                .ok_or(format!("unbound variable {name}"));
        }
        List(items) => items.as_slice(),
        _ => return Ok(form.clone()),
    };
    let is_keyword = |word: &str| matches!(items.first(), Some(head @ Symbol(name)) if name == word && env.iter().all(|(known, _)| known != head));
    match items {
        [_, List(params), body] if is_keyword("lambda") => {
            Ok(Procedure(params.clone(), Rc::new(body.clone())))
        }
        [_, test, yes, no] if is_keyword("if") => {
            let branch = if eval(test, env, output)? == Bool(false) { no } else { yes };
            eval(branch, env, output)
        }
        _ => {
            let values = items.iter().map(|item| eval(item, env, output));
            apply(&values.collect::<Result<Vec<_>, _>>()?, env, output)
        }
    }
}

fn apply(call: &[Value], env: &Env, output: &mut String) -> Result<Value, String> {
    let overflow = || "overflow".to_owned();
    match call {
        [Procedure(params, body), arguments @ ..] if params.len() == arguments.len() => {
            let mut inner = env.clone();
            inner.extend(params.iter().cloned().zip(arguments.iter().cloned()));
            eval(body, &inner, output)
        }
        [Symbol(name), arguments @ ..] => match (name.as_str(), arguments) {
            ("+", [Number(a), Number(b)]) => a.checked_add(*b).map(Number).ok_or_else(overflow),
            ("-", [Number(a), Number(b)]) => a.checked_sub(*b).map(Number).ok_or_else(overflow),
            ("*", [Number(a), Number(b)]) => a.checked_mul(*b).map(Number).ok_or_else(overflow),
            ("=", [Number(a), Number(b)]) => Ok(Bool(a == b)),
            ("<", [Number(a), Number(b)]) => Ok(Bool(a < b)),
            ("write", [_]) | ("newline", []) => {
                *output += &arguments.first().map_or("\n".to_owned(), Value::to_string);
                Ok(Nothing)
            }
            _ => Err(format!("bad arguments for {name}")),
        },
        _ => Err("bad call".to_owned()),
    }
}
