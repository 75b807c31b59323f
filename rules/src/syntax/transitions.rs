//! Finds the judgments that take steps, and which input each of their outputs becomes.

use super::{Form, Notation, Part, Piece, Role, Signature, Spelled};

impl Signature {
    /// Gives `form` its `→*`, if what is on its right can stand on its left.
    pub(super) fn add_steps(&self, form: &mut Form) {
        if form.is_function
            || form.outputs.is_empty()
            || !form.is_output.is_sorted()
            || form.inputs.is_empty()
        {
            return;
        }
        self.fuse_configuration(form);
        let (Some(steps), Some(moving)) = (starred(form), self.moving_inputs(form)) else { return };
        let order: Vec<_> = (0..form.inputs.len())
            .filter(|input| !moving.contains(input))
            .chain(moving.clone())
            .collect();
        form.inputs = order.iter().map(|input| form.inputs[*input]).collect();
        (form.input_order, form.steps) = (order, Some(steps));
    }

    /// In `⟨S, s⟩ → γ` with `γ ::= ⟨S, s⟩ | s`, the left side is one term, of that production.
    fn fuse_configuration(&self, form: &mut Form) {
        let (start, fixed) = after_turnstile(&form.notation);
        let ([output], Some((end, _))) = (&form.outputs[..], arrow(form)) else { return };
        let left = Notation(form.notation.0.get(start..end).unwrap_or_default().to_vec());
        let mut productions = self.sort(*output).heads.iter().map(|head| &self.constructors[head]);
        let production = productions
            .find(|own| own.role == Role::Production && self.reads_alike(&own.notation, &left));
        if let Some(sort) =
            production.and_then(|own| own.sort).filter(|_| left.children().count() > 1)
        {
            form.notation
                .0
                .splice(start..end, [Piece { part: Part::Child(sort), follows_space: start > 0 }]);
            form.inputs.splice(fixed.., [sort]);
            form.is_output = (0..fixed + 2).map(|position| position > fixed).collect();
            form.input_order = (0..=fixed).collect();
        }
    }

    /// For each output, the input that it is in the next step.
    fn moving_inputs(&self, form: &Form) -> Option<Vec<usize>> {
        let (first, mut moving) = (after_turnstile(&form.notation).1, Vec::new());
        for output in form.outputs.iter().rev() {
            let free = (0..form.inputs.len()).filter(|input| {
                !moving.contains(input) && self.overlap(form.inputs[*input], *output)
            });
            moving.insert(0, free.max_by_key(|input| (form.inputs[*input] == *output, *input))?);
        }
        // The `σ` of `⟨a, σ⟩ → a′` may stay as it is, but not the `c` of `⟨c, σ⟩ → σ′`.
        let subject =
            (first..form.inputs.len()).find(|input| !self.is_environment(form.inputs[*input]));
        subject.is_none_or(|subject| moving.contains(&subject)).then_some(moving)
    }
}

/// The piece after the `⊢` of `notation`, and how many positions come before it.
fn after_turnstile(notation: &Notation) -> (usize, usize) {
    let is = |i: usize, text: &str| {
        notation.0.get(i).and_then(Piece::spelled).is_some_and(|own| own.ascii == text)
    };
    // `↦` starts as `⊢` does.
    let start = (0..notation.0.len())
        .find(|i| is(*i, "|") && is(i + 1, "-") && !is(i + 2, ">") && !is(i + 2, "-"));
    start.map_or((0, 0), |start| {
        (start + 2, notation.0[..start].iter().filter_map(Piece::sort).count())
    })
}

/// The first piece of the arrow, and the one after its last. Between the last input and the first
/// output may be more, as in `⟩ → ⟨`: the arrow is the first thing after a space.
fn arrow(form: &Form) -> Option<(usize, usize)> {
    let pieces = &form.notation.0;
    let mut positions =
        (0..pieces.len()).filter(|i| pieces[*i].sort().is_some()).skip(form.inputs.len() - 1);
    let (start, end) = (positions.next()? + 1, positions.next()?);
    let first =
        (start..end).find(|i| pieces[*i].follows_space).or((start < end).then_some(start))?;
    Some((first, (first + 1..end).find(|i| pieces[*i].follows_space).unwrap_or(end)))
}

fn starred(form: &Form) -> Option<Notation> {
    let star = Spelled { ascii: "*".to_owned(), written: "*".to_owned(), is_word: false };
    let mut steps = form.notation.clone();
    steps.0.insert(arrow(form)?.1, Piece { part: Part::Token(star), follows_space: false });
    Some(steps)
}
