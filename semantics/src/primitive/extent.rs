//! The dynamic extent: the calls of `dynamic-wind`, the handlers and the parameters that are in force.
//!
//! It is a chain of frames, the innermost first, in one register. A continuation keeps the extent
//! in which it was captured, so an evaluator need know nothing of any of these.

use rustc_hash::FxHashMap;

use super::call::{Call, Step};
use super::ports::PortOperation;
use super::table::Operation;
use super::{Action, Primitive, Template};
use crate::{Constant, Halt, Limit, Register, Shape};

/// The slots of a frame.
pub(super) const OUTER: usize = 0;
const BEFORE: usize = 1;
const AFTER: usize = 2;

#[derive(Clone, Copy)]
pub(super) enum ExtentOperation {
    /// The extent itself.
    Here,
    DynamicWind,
    /// `dynamic-wind`, once its first thunk has returned.
    Within,
    /// Leaves a frame, and gives a value.
    Leave,
    /// Leaves some winds, enters others, and arrives in an extent.
    Travel,
    MakeParameter,
    /// Makes a parameter of a value that has been converted.
    Parameter,
    Parameterize,
    Convert,
    /// `parameterize`, once the values have been converted.
    Bind,
}

impl<V: Clone> Call<'_, V> {
    pub fn on_extent(&mut self, operation: ExtentOperation, arguments: &[V]) -> Step<V> {
        use ExtentOperation::*;
        match (operation, arguments) {
            (Here, []) => Ok(Action::Value(self.extent())),
            (DynamicWind, [before, thunk, after]) => {
                self.procedures(arguments)?;
                self.unfold("(begin (v1) (#%within v1 v2 v3))", [before, thunk, after])
            }
            (Within, [before, thunk, after]) => {
                self.within_frame(Shape::Wind, &[before.clone(), after.clone()], thunk)
            }
            (Leave, [frame, value]) => {
                self.leave(frame);
                match self.shape(frame) {
                    Some(Shape::Wind) => {
                        self.unfold("(begin (v1) v2)", [&self.runtime.slot(frame, AFTER), value])
                    }
                    _ => Ok(Action::Value(value.clone())),
                }
            }
            (Travel, [leaving, entering, target]) => {
                let (wind, slot, rest) = match (self.next(leaving)?, self.next(entering)?) {
                    (Some((wind, rest)), _) => (wind, AFTER, [rest, entering.clone()]),
                    (None, Some((wind, rest))) => (wind, BEFORE, [leaving.clone(), rest]),
                    (None, None) => {
                        self.runtime.set_register(Register::Extent, target.clone());
                        return self.give(Constant::Unspecified);
                    }
                };
                self.leave(&wind);
                let thunk = self.runtime.slot(&wind, slot);
                self.unfold(
                    "(begin (v1) (#%travel v2 v3 v4))",
                    [&thunk, &rest[0], &rest[1], target],
                )
            }
            (MakeParameter, [value, converter]) => {
                self.unfold("(#%parameter (v2 v1) v2)", [value, converter])
            }
            (MakeParameter | Parameter, [value, converter @ ..]) => {
                let converter = converter.first().cloned().unwrap_or_else(|| self.atom(false));
                Ok(Action::Value(
                    self.runtime.object(Shape::Parameter, &[value.clone(), converter]),
                ))
            }
            (Parameterize, [thunk, bindings @ ..]) => self.parameterize(thunk, bindings),
            (Convert, [parameter, value]) => Ok(match self.converter(parameter)? {
                Some(converter) => Action::Unfold(Template::Call, vec![converter, value.clone()]),
                None => Action::Value(value.clone()),
            }),
            (Bind, [thunk, parameters, values]) => {
                let bindings = self.items(parameters)?.into_iter().zip(self.items(values)?);
                let bindings: Vec<_> = bindings.flat_map(<[V; 2]>::from).collect();
                self.within_frame(Shape::Parameters, &bindings, thunk)
            }
            _ => self.miscounted(),
        }
    }

    pub fn extent(&mut self) -> V {
        self.runtime.register(Register::Extent).unwrap_or_else(|| self.atom(Constant::Nil))
    }

    /// Adds a frame to the extent, and gives it.
    pub fn push_frame(&mut self, shape: Shape, contents: &[V]) -> V {
        let slots = [&[self.extent()], contents].concat();
        let frame = self.runtime.object(shape, &slots);
        self.runtime.set_register(Register::Extent, frame.clone());
        frame
    }

    fn leave(&mut self, frame: &V) {
        self.runtime.set_register(Register::Extent, self.runtime.slot(frame, OUTER));
    }

    /// Calls `thunk` inside a new frame.
    pub fn within_frame(&mut self, shape: Shape, contents: &[V], thunk: &V) -> Step<V> {
        let frame = self.push_frame(shape, contents);
        self.unfold("(#%leave v1 (v2))", [&frame, thunk])
    }

    /// Makes `target` the extent. If there are winds on the way, it gives instead an action that
    /// goes through them and then makes `call`.
    pub fn travel(&mut self, target: &V, call: &[V]) -> Result<Option<Action<V>>, Halt> {
        let here = self.extent();
        if self.runtime.identical(&here, target) {
            return Ok(None);
        }
        let [leaving, mut entering] = self.winds_between([here, target.clone()])?;
        if leaving.is_empty() && entering.is_empty() {
            self.runtime.set_register(Register::Extent, target.clone());
            return Ok(None);
        }
        entering.reverse();
        let [leaving, entering, operands] =
            [&leaving, &entering, &call[1..]].map(|items| self.runtime.list(items));
        let holes = [&leaving, &entering, target, &call[0], &operands];
        self.unfold("(begin (#%travel v1 v2 v3) (apply v4 v5))", holes).map(Some)
    }

    /// The winds that only one of two extents has, for each of them, the innermost first.
    /// The two are walked in step, so the time does not depend on how much they share.
    fn winds_between(&mut self, mut ends: [V; 2]) -> Result<[Vec<V>; 2], Limit> {
        let (mut frames, mut positions) = ([Vec::new(), Vec::new()], FxHashMap::default());
        let mut side = 0;
        while ends.iter().any(|end| self.runtime.header(end).is_some()) {
            self.charge(1)?;
            side = 1 - side;
            let frame = ends[side].clone();
            let Some(address) = self.runtime.address(&frame) else { continue };
            if let Some(shared) = positions.insert(address, frames[side].len()) {
                frames[1 - side].truncate(shared);
                break;
            }
            ends[side] = self.runtime.slot(&frame, OUTER);
            frames[side].push(frame);
        }
        let is_wind = |frame: &V| self.shape(frame) == Some(Shape::Wind);
        Ok(frames.map(|frames| frames.into_iter().filter(is_wind).collect()))
    }

    fn parameterize(&mut self, thunk: &V, bindings: &[V]) -> Step<V> {
        let (parameters, values): (Vec<_>, Vec<_>) =
            bindings.chunks_exact(2).map(|both| (both[0].clone(), both[1].clone())).unzip();
        let mut converts = false;
        for parameter in &parameters {
            converts |= self.converter(parameter)?.is_some();
        }
        if !converts {
            return self.within_frame(Shape::Parameters, &bindings[..2 * values.len()], thunk);
        }
        let [parameters, values] = [parameters, values].map(|items| self.runtime.list(&items));
        self.unfold("(#%bind v1 v2 (map #%convert v2 v3))", [thunk, &parameters, &values])
    }

    fn converter(&self, parameter: &V) -> Result<Option<V>, Halt> {
        let primitive = self.runtime.outline(parameter).as_primitive();
        if let Some(Operation::Port(PortOperation::Current(_))) =
            primitive.map(Primitive::operation)
        {
            return Ok(None);
        }
        self.header(Shape::Parameter, parameter)?;
        Ok(Some(self.runtime.slot(parameter, 1)).filter(|converter| !self.is_false(converter)))
    }

    /// The value that `parameterize` has given to `parameter`, if any.
    pub fn binding(&mut self, parameter: &V) -> Result<Option<V>, Limit> {
        let mut frame = self.extent();
        while let Some(header) = self.runtime.header(&frame) {
            self.charge(header.length)?;
            let is_it =
                |i: &usize| self.runtime.identical(parameter, &self.runtime.slot(&frame, *i));
            if header.shape == Shape::Parameters
                && let Some(i) = (1..header.length).step_by(2).rfind(is_it)
            {
                return Ok(Some(self.runtime.slot(&frame, i + 1)));
            }
            frame = self.runtime.slot(&frame, OUTER);
        }
        Ok(None)
    }

    /// Likewise, for a parameter that is a primitive.
    pub fn parameter_value(&mut self, parameter: Primitive) -> Result<Option<V>, Limit> {
        let parameter = self.atom(parameter);
        self.binding(&parameter)
    }
}
