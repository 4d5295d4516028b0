//! Sorts by shape: two terms have the same sort if they agree down to some depth.

use crate::draft::deeper;
use ohana_kernel::{Expr, Sort};
use rustc_hash::FxHashMap;

/// The top of a term.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Shape {
    /// What lies below the depth.
    Hidden,
    /// A skeleton and its parts. A part without a shape is a variable for any term.
    Node(Expr, Vec<Option<Sort>>),
}

/// Numbers the shapes. The number of a shape is its sort.
pub struct Shapes {
    depth: u32,
    shapes: Vec<Shape>,
    numbers: FxHashMap<Shape, Sort>,
    cuts: FxHashMap<(Sort, u32), Sort>,
}

impl Shapes {
    pub fn new(depth: u32) -> Shapes {
        Shapes {
            depth,
            shapes: Vec::new(),
            numbers: FxHashMap::default(),
            cuts: FxHashMap::default(),
        }
    }

    /// The sort of a skeleton whose parts have these sorts.
    pub fn sort(&mut self, skeleton: Expr, parts: &[Option<Sort>]) -> Sort {
        self.node(skeleton, parts, self.depth)
    }

    /// Whether the shape shows all of a term, so that its sort has one member.
    pub fn is_whole(&self, sort: Sort) -> bool {
        match &self.shapes[sort.0 as usize] {
            Shape::Hidden => false,
            Shape::Node(_, parts) => parts.iter().all(|p| p.is_some_and(|p| self.is_whole(p))),
        }
    }

    fn node(&mut self, skeleton: Expr, parts: &[Option<Sort>], depth: u32) -> Sort {
        let shape = match depth.checked_sub(1) {
            None => Shape::Hidden,
            Some(below) => {
                let cut = |part: &Option<Sort>| part.map(|part| self.cut(part, below));
                Shape::Node(skeleton, parts.iter().map(cut).collect())
            }
        };
        *self.numbers.entry(shape).or_insert_with_key(|shape| {
            self.shapes.push(shape.clone());
            Sort(self.shapes.len() as u32 - 1)
        })
    }

    fn cut(&mut self, sort: Sort, depth: u32) -> Sort {
        if let Some(&cut) = self.cuts.get(&(sort, depth)) {
            return cut;
        }
        let cut = match self.shapes[sort.0 as usize].clone() {
            Shape::Hidden => sort,
            Shape::Node(skeleton, parts) => deeper(|| self.node(skeleton, &parts, depth)),
        };
        self.cuts.insert((sort, depth), cut);
        cut
    }
}
