//! A cover tree (the paper's Appendix A), which needs nothing but distances.
//!
//! A node is a ball around one of its points. Its children are a net of it, picked farthest
//! first: the first shares its centre (nesting), their centres are more than half its radius
//! apart (separation), and each point goes to a centre (covering). Levels follow the radii
//! actually met, so a huge spread adds no empty ones, and a leaf holds coincident points.

use super::region::{Regions, Sphere};
use super::space::Space;
use super::tree::{Node, Tree};
use crate::model::{Point, Result, memory};

/// Where the data's own dimension is high, a whole net would hold nearly every point and take
/// quadratic time to find. It is then picked over several levels.
const MOST_CHILDREN: usize = 16;
/// Keeps a parent's cell around its children's in spite of rounding.
const GROWTH: f64 = 1.0 + 1e-9;

#[derive(Clone, Copy)]
struct Item {
    point: Point,
    child: u32,
    /// The distance from the point to the centre of the ball that it is in.
    distance: f64,
}

/// A ball that is still to be made a node.
struct Pending {
    points: std::ops::Range<usize>,
    centre: Point,
}

pub fn build(mut space: Space) -> Result<Tree> {
    let item = |point| Item { point, child: 0, distance: space.distance(Point(0), point) };
    let mut items = space.checked(|| memory::collect(space.points().map(item)))?;
    let mut nodes = Vec::new();
    let mut balls = Vec::new();
    let mut pending = Vec::from_iter(
        (!items.is_empty()).then_some(Pending { points: 0..items.len(), centre: Point(0) }),
    );
    while let Some(Pending { points, centre }) = pending.pop() {
        let inside = &mut items[points.clone()];
        let radius = farthest(inside).distance;
        memory::push(&mut nodes, Node::new(points.clone(), 2.0 * radius))?;
        memory::push(&mut balls, Sphere { centre, radius })?;
        if radius > 0.0 {
            let centres = space.checked(|| Ok(pick_net(&space, inside, centre, radius)))?;
            let unsorted = memory::collect(inside.iter().copied())?;
            let of_child = |child| unsorted.iter().filter(move |item| item.child == child);
            inside
                .iter_mut()
                .zip((0..centres.len() as u32).flat_map(of_child))
                .for_each(|(to, from)| *to = *from);
            let mut end = points.end;
            for siblings in inside.chunk_by(|a, b| a.child == b.child).rev() {
                let centre = centres[siblings[0].child as usize];
                memory::push(&mut pending, Pending { points: end - siblings.len()..end, centre })?;
                end -= siblings.len();
            }
        }
    }

    let mut moved_to = memory::filled(Point(0), items.len())?;
    let mut coords = Vec::new();
    memory::reserve(&mut coords, space.coords.len())?;
    for (item, place) in items.iter().zip(0..) {
        moved_to[item.point.index()] = Point(place);
        coords.extend_from_slice(space.position(item.point));
    }
    space.coords = coords;
    space.rows = memory::collect(items.iter().map(|item| space.rows[item.point.index()]))?;
    balls.iter_mut().for_each(|ball| ball.centre = moved_to[ball.centre.index()]);
    let centres = memory::collect(balls.iter().map(|ball| ball.centre))?;
    let mut tree = Tree::new(space, nodes, Regions::Balls(balls));
    tree.space.clone().checked(|| {
        nest_cells(&mut tree, &centres);
        Ok(())
    })?;
    Ok(tree)
}

fn farthest(items: &[Item]) -> Item {
    *items
        .iter()
        .fold(&items[0], |most, item| if item.distance > most.distance { item } else { most })
}

/// Picks the centres of a ball's children, and gives each item to one of them.
fn pick_net(space: &Space, items: &mut [Item], centre: Point, radius: f64) -> Vec<Point> {
    items.iter_mut().for_each(|item| item.child = 0);
    let mut centres = vec![centre];
    loop {
        let next = farthest(items);
        if next.distance <= radius / 2.0 {
            return centres;
        }
        if centres.len() == MOST_CHILDREN {
            break;
        }
        let apart: Vec<f64> = centres.iter().map(|&old| space.distance(old, next.point)).collect();
        for item in items.iter_mut() {
            // By the triangle inequality, an item this close to its centre stays with it.
            if 2.0 * item.distance > apart[item.child as usize] {
                let distance = space.distance(item.point, next.point);
                if distance < item.distance {
                    item.child = centres.len() as u32;
                    item.distance = distance;
                }
            }
        }
        centres.push(next.point);
    }
    if items.iter().filter(|item| item.child == 0).count() > items.len() / 2 {
        share_out(space, items, &centres, radius);
    }
    centres
}

/// In many dimensions the farthest points are outliers that attract nothing, and the tree would
/// become a list. This hands them the points that the first child does not cover.
fn share_out(space: &Space, items: &mut [Item], centres: &[Point], radius: f64) {
    let mut loads = [0_usize; MOST_CHILDREN];
    for item in items.iter_mut().filter(|item| item.child == 0 && item.distance > radius / 2.0) {
        let offer =
            |child: usize| (space.distance(item.point, centres[child]), loads[child], child);
        let offers = (1..centres.len()).map(offer);
        if let Some((distance, _, child)) = offers.reduce(|a, b| if b < a { b } else { a }) {
            item.child = child as u32;
            item.distance = distance;
            loads[child] += 1;
        }
    }
}

/// Sets each node's bound so that its cell contains the cells of its children.
fn nest_cells(tree: &mut Tree, centres: &[Point]) {
    for index in (0..tree.nodes.len()).rev() {
        let reach = |child: usize| {
            2.0 * tree.space.distance(centres[index], centres[child]) + tree.nodes[child].bound
        };
        let bound = tree.children(index).map(reach).fold(tree.nodes[index].size, f64::max);
        tree.nodes[index].bound = bound * GROWTH;
    }
}

/// Panics unless every node's children are a net of it.
#[cfg(test)]
pub fn assert_nets(tree: &Tree) {
    let Regions::Balls(balls) = &tree.regions else { panic!("not a cover tree") };
    for (index, &Sphere { centre, radius }) in balls.iter().enumerate() {
        assert!(tree.nodes[index].points().contains(&centre.index()));
        assert_eq!(tree.is_leaf(index), radius == 0.0, "leaves are the coincident points");
        let children: Vec<_> = tree.children(index).map(|child| balls[child]).collect();
        assert!(children.first().is_none_or(|first| first.centre == centre), "nesting at {index}");
        for (at, child) in children.iter().enumerate() {
            let covered = children.len() == MOST_CHILDREN || child.radius <= radius / 2.0;
            assert!(covered, "covering at {index}");
            for other in &children[..at] {
                let apart = tree.space.distance(child.centre, other.centre);
                assert!(apart > radius / 2.0, "separation at {index}");
            }
        }
    }
}
