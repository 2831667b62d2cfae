//! Builds either kind of tree.

use super::region::TreeKind;
use super::space::Space;
use super::tree::Tree;
use super::{box_tree, cover_tree};
use crate::model::Result;

pub fn build_tree(space: Space, kind: TreeKind) -> Result<Tree> {
    match kind {
        TreeKind::Boxes => box_tree::build(space),
        TreeKind::Cover => cover_tree::build(space),
    }
}
