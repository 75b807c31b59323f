//! Lists every answer to a query, to see how much the rules leave to an interpreter.

use super::goal::Answer;
use super::machine::{Machine, Thoroughness};
use super::search::Search;

/// What a search for every answer found.
pub struct Every {
    pub answers: Vec<Answer>,
    /// Whether it ended, so that there are no others.
    pub is_whole: bool,
    /// Whether some premise had several answers.
    pub has_choices: bool,
    pub has_fresh: bool,
}

impl Search<'_> {
    /// It picks other fresh names than any other search does. So an answer that shows one is not among these.
    pub fn every(&self) -> Every {
        let mut machine = Machine::new(
            self.definition,
            self.relations,
            Thoroughness::AllAnswers,
            self.fuel,
            false,
        );
        machine.other_fresh = Some(false);
        let mut goal = machine.goal(self.query, self.inputs.clone());
        goal.wants_one = false;
        let is_whole = machine.pursue(&mut goal).is_ok();
        let (has_choices, has_fresh) = (machine.has_choices, machine.other_fresh == Some(true));
        Every { answers: goal.solved.answers.into_vec(), is_whole, has_choices, has_fresh }
    }
}
