//! The form of a function or a judgment.

use lamcheck_text::Span;

use super::Notation;
use crate::ids::SortId;

#[derive(Debug)]
pub struct Form {
    /// A judgment's name. For a function, the first word of its form, or else all of the form.
    pub name: &'static str,
    pub notation: Notation,
    /// The metavariable in each position, as it is written, and primed if it comes again.
    pub positions: Vec<String>,
    /// For each position of the notation. A function's result has none.
    pub is_output: Vec<bool>,
    /// Those that steps change come last, in the order of the outputs.
    pub inputs: Vec<SortId>,
    /// For each of `inputs`, which it is of the inputs from left to right.
    pub input_order: Vec<usize>,
    pub outputs: Vec<SortId>,
    pub is_function: bool,
    /// For `a → b`, the notation `a →* b`. The outputs of one step are the last inputs of the next.
    pub steps: Option<Notation>,
    pub span: Span,
}

impl Form {
    /// Parts the things in its positions into the inputs and the outputs.
    pub fn split<T>(&self, positions: impl IntoIterator<Item = T>) -> (Vec<T>, Vec<T>) {
        let (mut inputs, mut outputs) = (Vec::new(), Vec::new());
        for (i, thing) in positions.into_iter().enumerate() {
            if self.is_output.get(i) == Some(&false) { &mut inputs } else { &mut outputs }
                .push(thing);
        }
        let mut inputs: Vec<_> = inputs.into_iter().map(Some).collect();
        (self.input_order.iter().filter_map(|i| inputs.get_mut(*i)?.take()).collect(), outputs)
    }

    /// The inputs and the outputs in the order of its positions.
    pub fn join<T>(
        &self,
        inputs: impl IntoIterator<Item = T>,
        outputs: impl IntoIterator<Item = T>,
    ) -> Vec<T> {
        let mut inputs: Vec<_> = self.input_order.iter().zip(inputs).collect();
        inputs.sort_by_key(|(place, _)| **place);
        let (mut inputs, mut outputs) =
            (inputs.into_iter().map(|(_, input)| input), outputs.into_iter());
        self.is_output
            .iter()
            .filter_map(|out| if *out { outputs.next() } else { inputs.next() })
            .collect()
    }

    /// How many inputs stay as they are from one step to the next.
    pub fn fixed_inputs(&self) -> usize {
        self.inputs.len().saturating_sub(self.outputs.len())
    }
}
