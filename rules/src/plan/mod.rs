//! Compiles rules to plans: steps that run from left to right. A rule that has no plan has a mode error.

mod checking;
mod compiler;
mod direct;
mod index;
mod patch;
mod premises;
mod refocus;
mod relations;
mod renaming;
mod scan;
mod sequences;
mod steps;

pub use checking::{Check, Naming};
pub use compiler::Variant;
pub use direct::{Instruction, Place};
pub use patch::Patch;
pub use relations::{Kind, Relation, Relations};
pub use steps::{
    Build, Choice, Effect, Origin, Pattern, Plan, Primitive, Scope, Slot, Step, Target, Test,
};
