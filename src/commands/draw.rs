//! `lamcheck draw`

use std::io::Write;
use std::ops::ControlFlow;

use clap::{Args, ValueEnum, value_parser};
use lamcheck_evaluators::{EvaluatorName, Meter};
use lamcheck_rules::Language;
use lamcheck_semantics::{
    Derivation, Env, Fuel, Halt, Inferences, Limit, Mention, Strategy, Term, Value,
};

use crate::flags::language::JudgmentArg;
use crate::flags::options::{Job, Options, Strategies};
use crate::io::diagnostic::Diagnostic;
use crate::io::input::InputArgs;
use crate::io::output::Output;
use crate::io::status::{Failure, Status};
use crate::rules;
use crate::views::calls::Calls;
use crate::views::graph::Graph;
use crate::views::node_text::Labels;
use crate::views::{derivation, dot, frames, heap, layout, mermaid, redexes, sequence, svg};

/// Every step is recorded, and no picture can show so many.
const DEFAULT_FUEL: Fuel = Fuel::Betas(100_000);
/// The pairs of a lazy list that fit in a picture.
const DEFAULT_PREFIX: usize = 3;

/// Draw environments, the heap, the calls of eval and apply, or all reductions
#[derive(Args)]
#[command(after_help = "Example:\n  lamcheck draw --view env -o k.svg -e '(\\x. \\y. x) 0'")]
pub struct Draw {
    #[command(flatten)]
    input: InputArgs,
    /// What to draw [default: env; for a rules file reductions, or derivation if it takes no steps]
    #[arg(long)]
    view: Option<View>,
    #[command(flatten)]
    judgment: JudgmentArg,
    /// The language of the picture [default: by -o's extension, else text for calls, else dot]
    #[arg(long)]
    format: Option<Format>,
    /// For heap, the number of steps to take; for env, the number of a judgment of `prove`
    /// [default: the end]
    #[arg(long, value_name = "N")]
    step: Option<usize>,
    /// For env and heap, also draw what can no longer be reached
    #[arg(long)]
    all: bool,
    /// The most boxes, terms or calls [default: 24 for reductions, else 60]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..=10_000))]
    limit: Option<u32>,
    /// The columns in a line of a label
    #[arg(long, value_name = "COLUMNS", default_value_t = 48, value_parser = value_parser!(u32).range(8..=10_000))]
    width: u32,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum View {
    /// Activation records or frames, their links, and closures
    Env,
    /// The cells of the lazy evaluator
    Heap,
    /// The calls of eval and apply
    Calls,
    /// Every reduction, with each strategy's path
    Reductions,
    /// For a rules file, each judgment of the proof, with its premises
    Derivation,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
    /// For Graphviz
    Dot,
    /// For Markdown that renders Mermaid
    Mermaid,
    /// A finished picture
    Svg,
    /// Indented lines, for calls
    Text,
}

pub enum Diagram {
    Graph(Graph),
    Calls(Calls),
}

/// A diagram or its source, unless the program stopped too soon for one, and why it has no value.
type Drawn<T = Diagram> = (Option<T>, Option<Halt>);

/// A program, and how it is to be run and shown.
struct Subject<'a> {
    term: &'a Term,
    options: &'a Options,
    lines: String,
    labels: Labels,
    limit: usize,
}

/// `diagram`, with a warning if it is too large: the reader's Mermaid may be set to take more.
fn for_mermaid(diagram: String, edges: usize) -> String {
    if let Some(excess) = mermaid::excess(&diagram, edges) {
        let help = "lower --limit or --width, or use --format dot";
        Diagnostic::warning(excess).help(Some(help)).emit();
    }
    diagram
}

fn last<T>(expressions: &[T]) -> Option<&T> {
    if expressions.len() > 1 {
        Diagnostic::warning("a picture shows one expression, so only the last is drawn").emit();
    }
    expressions.last()
}

impl Draw {
    pub fn run(self, options: &Options, out: &mut Output) -> Result<Status, Failure> {
        if let Some(language) = options.rules()? {
            return self.draw_rules(&language, options, out);
        }
        self.judgment.refuse()?;
        let view = self.view.unwrap_or(View::Env);
        let (format, input) = (self.format(view, options)?, self.input.read(options)?);
        let units = input.units();
        let Some(unit) = last(&units) else { return Ok(Status::NoVerdict) };
        let subject = Subject {
            term: &unit.term,
            options,
            lines: input.all_lines()?,
            labels: Labels::new(input.notation, self.width as usize),
            limit: self.limit(view),
        };
        let (diagram, halt) = match view {
            View::Env | View::Calls => self.derived(view, &subject)?,
            View::Derivation => {
                let help = "use --view calls, or `lamcheck prove`";
                return Err(Failure::with_help("--view derivation is for a rules file", help));
            }
            View::Heap => self.heap(&subject)?,
            View::Reductions => subject.reductions()?,
        };
        if let Some(diagram) = diagram {
            let title = || subject.labels.term(&unit.term);
            out.write_all(diagram.written(format, &subject.labels, title)?.as_bytes())?;
        }
        let Some(halt) = halt else { return Ok(Status::Success) };
        input.explain(&halt, unit, options.fuel.unwrap_or(DEFAULT_FUEL), out)?;
        Ok(if matches!(halt, Halt::Error(_)) { Status::Wrong } else { Status::NoVerdict })
    }

    fn draw_rules(
        &self,
        language: &Language,
        options: &Options,
        out: &mut Output,
    ) -> Result<Status, Failure> {
        let has_steps = language.takes_steps() || self.judgment.name.is_some();
        let view = self.view.unwrap_or(if has_steps { View::Reductions } else { View::Derivation });
        if !matches!(view, View::Reductions | View::Derivation) {
            let help = "the other views show the insides of the built-in evaluators";
            let message = "a rules file has only --view reductions and --view derivation";
            return Err(Failure::with_help(message, help));
        }
        let format = self.format(view, options)?;
        let input = rules::input::Input::read(language, &self.input, options)?;
        let labels = Labels::new(options.notation(), self.width as usize);
        if view == View::Derivation {
            return self.draw_derivation(&input, format, &labels, out);
        }
        let steppers = input.steppers(self.judgment.name.as_deref())?;
        let Some((stepper, range)) = last(&steppers) else { return Ok(Status::NoVerdict) };
        let Some(graph) = rules::draw::graph(stepper, self.limit(View::Reductions), &labels) else {
            let message =
                format!("a graph cannot show a term of more than {} nodes", redexes::LARGEST);
            Diagnostic::error(message).code("unsupported").at(&input.source, range.clone()).emit();
            return Ok(Status::NoVerdict);
        };
        let title = || stepper.text(&stepper.start, true, None).unwrap_or_default().text;
        out.write_all(Diagram::Graph(graph).written(format, &labels, title)?.as_bytes())?;
        Ok(Status::Success)
    }

    fn draw_derivation(
        &self,
        input: &rules::input::Input,
        format: Format,
        labels: &Labels,
        out: &mut Output,
    ) -> Result<Status, Failure> {
        let queries = input.queries()?;
        let Some((query, range)) = last(&queries) else { return Ok(Status::NoVerdict) };
        let (proofs, _, result) = rules::prove::checked(input, query)?;
        if !proofs.is_empty() {
            let graph = derivation::graph(&proofs, self.limit(View::Derivation), labels);
            let title = || input.source.text[range.clone()].to_owned();
            out.write_all(Diagram::Graph(graph).written(format, labels, title)?.as_bytes())?;
        }
        result.map_or_else(|halt| halt.report(input, range.clone(), out), |_| Ok(Status::Success))
    }

    fn limit(&self, view: View) -> usize {
        self.limit.unwrap_or(if view == View::Reductions { 24 } else { 60 }) as usize
    }

    /// The format, if the flags fit together.
    fn format(&self, view: View, options: &Options) -> Result<Format, Failure> {
        let format = self.format.unwrap_or(match options.extension()?.as_deref() {
            Some("svg") => Format::Svg,
            Some("mmd" | "mermaid") => Format::Mermaid,
            Some("dot" | "gv") => Format::Dot,
            _ if view == View::Calls => Format::Text,
            _ => Format::Dot,
        });
        match view {
            _ if options.json => Err(Failure::new("`draw` has no JSON: choose a --format")),
            View::Calls | View::Reductions | View::Derivation
                if self.step.is_some() || self.all =>
            {
                Err(Failure::new("--step and --all are for the views `env` and `heap`"))
            }
            view if view != View::Calls && format == Format::Text => {
                Err(Failure::new("--format text is for --view calls"))
            }
            _ => Ok(format),
        }
    }

    fn derived(&self, view: View, subject: &Subject) -> Result<Drawn, Failure> {
        let Subject { labels, limit, .. } = subject;
        let (derivation, halt) = match subject.derivation()? {
            (Some(derivation), halt) => (derivation, halt),
            (None, halt) => return Ok((None, halt)),
        };
        let count = derivation.judgments.len();
        let diagram = match (view, self.step) {
            (View::Calls, _) => Diagram::Calls(Calls::new(&derivation, *limit, labels)),
            (_, Some(number)) if !(1..=count).contains(&number) => {
                return Err(Failure::new(format!(
                    "--step must be from 1 to {count}, the judgments of `prove`"
                )));
            }
            (_, number) => Diagram::Graph(frames::graph(
                &derivation,
                number.map(|n| n - 1),
                self.all,
                *limit,
                labels,
            )),
        };
        Ok((Some(diagram), halt))
    }

    fn heap(&self, subject: &Subject) -> Result<Drawn, Failure> {
        let Subject { term, options, labels, .. } = subject;
        let options = Options {
            strategy: options.strategy.or(Some(Strategies::One(Strategy::Need))),
            ..(*options).clone()
        };
        let evaluator =
            options.evaluator(Some(EvaluatorName::Heap), labels.notation.dialect, Job::Trace)?;
        // A step that is asked for may lie any way down a list.
        let prefix = options.prefix.unwrap_or(if self.step.is_some() {
            Limit::PREFIX
        } else {
            DEFAULT_PREFIX
        });
        let mut memory = heap::Memory::new(term);
        let outcome =
            evaluator.trace(term, &mut subject.meter().with_prefix(prefix), &mut |step| {
                if Some(memory.steps) == self.step {
                    return ControlFlow::Break(Limit::Interrupted.into());
                }
                memory.take(&step);
                ControlFlow::Continue(())
            });
        let halt = outcome.and_then(|outcome| outcome.result.err());
        if self.step.is_some_and(|step| step > memory.steps) && halt.is_none() {
            return Err(Failure::new(format!(
                "--step must be at most {}, the steps that there are",
                memory.steps
            )));
        }
        let graph = memory.graph(self.all, subject.limit, labels);
        Ok((Some(Diagram::Graph(graph)), halt.filter(|_| Some(memory.steps) != self.step)))
    }
}

impl Subject<'_> {
    fn meter(&self) -> Meter {
        self.options.meter(DEFAULT_FUEL).with_input(&self.lines)
    }

    fn derivation(&self) -> Result<Drawn<Inferences<Env, Value>>, Failure> {
        let evaluator = self.options.evaluator(
            Some(EvaluatorName::Env),
            self.labels.notation.dialect,
            Job::Derive,
        )?;
        Ok(match evaluator.derive(self.term, &mut self.meter()) {
            Some(Ok(derivation)) => {
                let outcome = super::prove::checked(&derivation, self.term)?;
                let stuck = outcome.result.err().filter(|halt| matches!(halt, Halt::Error(_)));
                let Derivation::Env(inferences) = derivation else { return Ok((None, stuck)) };
                (Some(inferences), stuck)
            }
            halted => (None, halted.and_then(Result::err)),
        })
    }

    fn reductions(&self) -> Result<Drawn, Failure> {
        if self.term.mentions(Mention::Lispish) {
            let lack = "graphs of terms with pairs, definitions, effects or Scheme procedures";
            return Ok((None, Some(Halt::unsupported(lack))));
        }
        if self.term.size() > redexes::LARGEST {
            return Ok((None, Some(Halt::unsupported("graphs of terms of more than 2000 nodes"))));
        }
        let strategies = match &self.options.strategy {
            Some(Strategies::One(Strategy::Need)) => {
                return Err(Failure::new("`need` rewrites cells, not terms: use --view heap"));
            }
            Some(Strategies::One(strategy)) => std::slice::from_ref(strategy),
            _ => Strategy::ALL,
        };
        let graph = redexes::graph(self.term, strategies, self.limit, &self.labels);
        Ok((graph.map(Diagram::Graph), None))
    }
}

impl Diagram {
    /// Its text. What was cut is said both in that and on standard error.
    pub fn written(
        mut self,
        format: Format,
        labels: &Labels,
        title: impl Fn() -> String,
    ) -> Result<String, Failure> {
        let (is_cut, shown, caption) = match &mut self {
            Diagram::Graph(graph) => {
                (graph.is_cut, format!("{} boxes", graph.nodes.len()), &mut graph.caption)
            }
            Diagram::Calls(calls) => {
                (calls.is_cut(), format!("{} calls", calls.calls.len()), &mut calls.caption)
            }
        };
        let cuts = [
            is_cut.then(|| format!("Cut at {shown}: raise --limit for more.")),
            labels.is_cut().then(|| "Long labels are cut: raise --width for more.".to_owned()),
        ];
        for cut in cuts.into_iter().flatten() {
            Diagnostic::warning(cut.to_lowercase().trim_end_matches('.')).emit();
            caption.push(cut);
        }
        let title = &labels.line(&title());
        Ok(match (self, format) {
            (Diagram::Calls(calls), Format::Text) => calls.text(),
            (Diagram::Calls(calls), Format::Dot) => dot::document(&calls.graph()),
            (Diagram::Calls(calls), Format::Mermaid) => for_mermaid(mermaid::sequence(&calls), 0),
            (Diagram::Calls(calls), Format::Svg) => sequence::document(&calls, title),
            (Diagram::Graph(graph), Format::Dot | Format::Text) => dot::document(&graph),
            (Diagram::Graph(graph), Format::Mermaid) => {
                for_mermaid(mermaid::flowchart(&graph), graph.edges.len())
            }
            (Diagram::Graph(graph), Format::Svg) if layout::is_too_large(&graph) => {
                let message =
                    "this is too large to lay out as SVG: lower --limit, or use --format dot";
                return Err(Failure::new(message));
            }
            (Diagram::Graph(graph), Format::Svg) => svg::document(&graph, title),
        })
    }
}
