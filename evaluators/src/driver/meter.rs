//! Counts what an evaluation does, carries its input and output, and stops it at its limits.

use lamcheck_semantics::{CellCount, Fuel, Halt, Limit, Outcome, Outside, Rule, RuleCounts, Term};

use crate::is_interrupted;

const WORK_PER_LOOK: u64 = 1024;

/// Gives the next line of input. It gets the output so far, which it may show and clear.
type Reader = Box<dyn FnMut(&mut String) -> Option<String>>;

/// The β steps, work, memory, rules, input and output of one evaluation.
pub struct Meter {
    betas: u64,
    max_betas: u64,
    ticks: u64,
    max_work: u64,
    /// The work after which the limits are next looked at.
    next_look: u64,
    start: CellCount,
    counted: bool,
    prefix: usize,
    output: String,
    reader: Option<Reader>,
    echo: Option<fn(&str)>,
    rules: RuleCounts,
}

impl Meter {
    /// A meter for an evaluation that starts now, on this thread, and has no input.
    #[inline]
    pub fn new(fuel: Fuel) -> Meter {
        let max_betas = match fuel {
            Fuel::Betas(count) => count,
            Fuel::Unlimited => u64::MAX,
        };
        let (max_work, start, rules) = (Limit::work(fuel), CellCount::now(), RuleCounts::default());
        Meter {
            betas: 0,
            max_betas,
            ticks: 0,
            max_work,
            next_look: 0,
            start,
            counted: true,
            prefix: Limit::PREFIX,
            output: String::new(),
            reader: None,
            echo: None,
            rules,
        }
    }

    /// This meter, with the lines of `text` as the program's input.
    #[inline]
    pub fn with_input(self, text: &str) -> Meter {
        if text.is_empty() {
            return self;
        }
        let mut lines = text.lines().map(str::to_owned).collect::<Vec<_>>().into_iter();
        self.with_reader(move |_| lines.next())
    }

    /// This meter, with `reader` to call for each line of input. It gets the output so far,
    /// which it may show and clear.
    pub fn with_reader(self, reader: impl FnMut(&mut String) -> Option<String> + 'static) -> Meter {
        Meter { reader: Some(Box::new(reader)), ..self }
    }

    /// This meter, handing each line of output to `echo` at once, and leaving it out of the outcome.
    pub fn with_echo(self, echo: fn(&str)) -> Meter {
        Meter { echo: Some(echo), ..self }
    }

    /// This meter, allowing at most so many `units` of work.
    #[inline]
    pub fn with_work(mut self, units: u64) -> Meter {
        (self.max_work, self.next_look) = (self.max_work.min(units), 0);
        self
    }

    /// This meter, for showing at most so many `pairs` of a lazy result.
    #[inline]
    pub fn with_prefix(mut self, pairs: usize) -> Meter {
        self.prefix = pairs;
        self
    }

    /// How many pairs of a lazy result to show.
    pub fn prefix(&self) -> usize {
        self.prefix
    }

    /// Leaves the β count out of the outcome, for an evaluator whose fuel measures something else.
    pub fn hide_count(&mut self) {
        self.counted = false;
    }

    /// The β steps charged so far.
    #[inline]
    pub fn betas(&self) -> u64 {
        self.betas
    }

    #[inline]
    pub(crate) fn betas_left(&self) -> u64 {
        self.max_betas - self.betas
    }

    /// Charges so many β steps at once.
    #[inline]
    pub(crate) fn replay(&mut self, betas: u64) -> Result<(), Limit> {
        let total = self.betas.checked_add(betas).filter(|total| *total <= self.max_betas);
        self.betas = total.unwrap_or(self.max_betas);
        total.map(drop).ok_or(Limit::Fuel)
    }

    /// Starts the counts afresh, for the next expression of a program. Input goes on.
    pub fn refuel(&mut self) {
        (self.betas, self.ticks, self.next_look, self.start) = (0, 0, 0, CellCount::now());
    }

    /// Charges one β step, before it is taken.
    #[inline]
    pub fn beta(&mut self) -> Result<(), Limit> {
        if self.betas == self.max_betas {
            return Err(Limit::Fuel);
        }
        self.betas += 1;
        Ok(())
    }

    /// Charges one turn of an evaluator's loop, with `depth` evaluations waiting.
    #[inline]
    pub fn tick(&mut self, depth: usize) -> Result<(), Limit> {
        if depth > Limit::DEPTH { Err(Limit::Depth) } else { self.work(1) }
    }

    /// Charges so many `units` of work.
    #[inline]
    pub fn work(&mut self, units: u64) -> Result<(), Limit> {
        self.ticks += units;
        if self.ticks + self.start.made_since() < self.next_look { Ok(()) } else { self.look() }
    }

    #[cold]
    fn look(&mut self) -> Result<(), Limit> {
        let work = self.ticks + self.start.made_since();
        match () {
            () if work > self.max_work => return Err(Limit::Work),
            () if self.start.kept_since() > Limit::CELLS => return Err(Limit::Memory),
            () if is_interrupted() => return Err(Limit::Interrupted),
            () => self.next_look = self.max_work.min(work + WORK_PER_LOOK),
        }
        Ok(())
    }

    /// Notes that `rule` fired so many `times`.
    #[inline]
    pub fn fired(&mut self, rule: Rule, times: u64) {
        self.rules[rule] += times;
    }

    /// How often each rule has fired.
    pub fn rules(&self) -> &RuleCounts {
        &self.rules
    }

    /// The outcome of the evaluation that came to `result`. It takes the output.
    #[inline]
    pub fn outcome(&mut self, result: Result<Term, Halt>) -> Outcome {
        Outcome::new(result, self.counted.then_some(self.betas), std::mem::take(&mut self.output))
    }
}

impl Outside for Meter {
    fn print(&mut self, text: &str) -> Result<(), Limit> {
        if self.output.len() + text.len() > Limit::TEXT_BYTES {
            return Err(Limit::TextSize);
        }
        self.output += text;
        // The last newline stays, so that the outcome still tells where the output ends.
        if let (Some(echo), Some(from_end)) =
            (self.echo, text.rfind('\n').map(|at| text.len() - at))
        {
            echo(self.output.drain(..self.output.len() - from_end).as_str());
        }
        Ok(())
    }

    fn read_line(&mut self) -> Option<String> {
        self.reader.as_mut()?(&mut self.output)
    }

    #[inline]
    fn spend(&mut self) -> Result<(), Limit> {
        self.work(1)
    }
}
