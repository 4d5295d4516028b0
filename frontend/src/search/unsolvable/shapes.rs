//! Sorts by shape: two terms have the same sort if they agree down to some depth and, if that is
//! asked too, are made of the same skeletons.

use crate::draft::Result;
use ohana_kernel::{Arena, Expr, Sort};
use rustc_hash::FxHashMap;

/// How finely terms are sorted.
#[derive(Clone, Copy, Debug)]
pub struct Grain {
    pub depth: u32,
    /// Whether a shape remembers which skeletons it hides. That tells `F (F (F A))` from
    /// `F (F (F B))` at any length.
    pub contents: bool,
}

/// The top of a term.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Shape {
    /// A skeleton and its parts, unless it is hidden. A part without a shape is any term.
    top: Option<(Expr, Vec<Option<Sort>>)>,
    /// The skeletons of the whole term, in order. `None` is for any term.
    contents: Vec<Option<Expr>>,
}

/// Numbers the shapes. The number of a shape is its sort.
pub struct Shapes {
    grain: Grain,
    /// Each shape, and whether it hides nothing.
    shapes: Vec<(Shape, bool)>,
    numbers: FxHashMap<Shape, Sort>,
    cuts: FxHashMap<(Sort, u32), Sort>,
    /// The entries of all the shapes together.
    held: usize,
}

impl Shapes {
    pub fn new(grain: Grain) -> Shapes {
        Shapes {
            grain,
            shapes: Vec::new(),
            numbers: FxHashMap::default(),
            cuts: FxHashMap::default(),
            held: 0,
        }
    }

    /// The sort of a skeleton whose parts have these sorts.
    pub fn sort(
        &mut self,
        arena: &mut Arena,
        skeleton: Expr,
        parts: &[Option<Sort>],
    ) -> Result<Sort> {
        let mut contents = Vec::new();
        if self.grain.contents {
            contents.push(Some(skeleton));
            for part in parts {
                let inside = part.map_or(&[None][..], |part| &self.shape(part).contents);
                arena.spend(inside.len() as u64 / 4, contents.len())?;
                contents.extend(inside);
            }
            contents.sort();
            contents.dedup();
        }
        let top = Some((skeleton, parts.to_vec()));
        self.number(arena, Shape { top, contents }, self.grain.depth)
    }

    /// Whether the shape shows all of a term, so that its sort has one member.
    pub fn is_whole(&self, sort: Sort) -> bool {
        self.shapes[sort.0 as usize].1
    }

    fn shape(&self, sort: Sort) -> &Shape {
        &self.shapes[sort.0 as usize].0
    }

    /// The number of a shape, once it is cut off at a depth. A skeleton without parts is never cut.
    fn number(&mut self, arena: &mut Arena, mut shape: Shape, depth: u32) -> Result<Sort> {
        let parts = shape.top.as_mut().map_or(&mut [][..], |top| &mut top.1);
        let entries = 8 + parts.len() + shape.contents.len();
        arena.spend(entries as u64 / 4, self.held)?;
        if let Some(below) = depth.checked_sub(1) {
            for part in parts.iter_mut().flatten() {
                *part = self.cut(arena, *part, below)?;
            }
        } else if !parts.is_empty() {
            shape.top = None;
        }
        if let Some(&sort) = self.numbers.get(&shape) {
            return Ok(sort);
        }
        let shown = |part: &Option<Sort>| part.is_some_and(|part| self.is_whole(part));
        let whole = shape
            .top
            .as_ref()
            .is_some_and(|top| top.1.iter().all(shown));
        let sort = Sort(self.shapes.len() as u32);
        self.held += entries;
        self.shapes.push((shape.clone(), whole));
        self.numbers.insert(shape, sort);
        Ok(sort)
    }

    fn cut(&mut self, arena: &mut Arena, sort: Sort, depth: u32) -> Result<Sort> {
        if let Some(&cut) = self.cuts.get(&(sort, depth)) {
            return Ok(cut);
        }
        let cut = self.number(arena, self.shape(sort).clone(), depth)?;
        self.cuts.insert((sort, depth), cut);
        Ok(cut)
    }
}
