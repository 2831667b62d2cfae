//! The one table of patterns.
//!
//! A new pattern of a fixed size is an entry here, and a file in `patterns` with its `Rule`.
//! The model reads the names and the kinds from the table, and `patterns` reads the searches.

/// Hands the table to the macro `$read`. In a `name`, the letter after the colon stands for the
/// variant's number. `joins` says whether two places in a result, the earlier first, share an edge.
macro_rules! pattern_table {
    ($read:ident) => {
        $read! {
            /// Two adjacent points, anchor first.
            Edge {
                name: "edge",
                kind: Kind::clique(2),
                search: clique(2),
            }
            /// Three points, all adjacent, anchor first.
            #[default]
            Triangle {
                name: "triangle",
                kind: Kind::clique(3),
                search: clique(3),
            }
            /// This many points, all adjacent, anchor first.
            Clique(size) {
                name: "clique:m",
                kind: Kind::clique(size),
                search: clique(size),
            }
            /// This many points, in an order in which each is adjacent to the next.
            Path(size) {
                name: "path:m",
                kind: Kind {
                    hops: size.saturating_sub(1),
                    joins: |earlier, later, _| later == earlier + 1,
                    ..Kind::sparse(size)
                },
                search: grown::<path::Path>(size),
            }
            /// This many points, of which the first is adjacent to all the others.
            Star(size) {
                name: "star:m",
                kind: Kind {
                    hops: if size > 2 { 2 } else { 1 },
                    joins: |earlier, _, _| earlier == 0,
                    ..Kind::sparse(size)
                },
                search: grown::<star::Star>(size),
            }
            /// An adjacent pair, anchor first, scored by the summed durability of the triangles on
            /// it.
            Sum {
                name: "sum",
                kind: Kind::pair(Score::Sum),
                search: None,
            }
            /// An adjacent pair, scored by the length of the union of the lifespans of the
            /// triangles on it.
            Union {
                name: "union",
                kind: Kind::pair(Score::Union),
                search: None,
            }
            /// An adjacent pair, scored by the best union of at most this many of the triangles on
            /// it. Its name is `union:k`.
            UnionBest(k) {
                name: "union:k",
                kind: Kind::pair(Score::Best(k)),
                search: None,
            }
            /// As [`UnionBest`](Self::UnionBest), with the triangles picked greedily. It is
            /// reported from (1 - 1/e) times tau.
            UnionGreedy(k) {
                name: "union-greedy:k",
                kind: Kind::pair(Score::Greedy(k)),
                search: None,
            }
            /// This many points, from 3, in a ring in which each is adjacent to the next.
            Cycle(size) {
                name: "cycle:m",
                kind: Kind {
                    smallest: 3,
                    hops: size / 2,
                    joins: |earlier, later, size| [1, size - 1].contains(&(later - earlier)),
                    ..Kind::sparse(size)
                },
                search: grown::<cycle::Cycle>(size),
            }
            /// A clique of this many members or more, in ascending order, that no other could join
            /// for its whole lifespan.
            Group(least) {
                name: "group:m",
                kind: Kind::group(least),
                search: None,
            }
            /// This many members or more, in ascending order, that stay in one connected component
            /// of the contacts, and that no other could join for its whole lifespan.
            Herd(least) {
                name: "herd:m",
                kind: Kind { family: Family::Herd, joins: |_, _, _| false, ..Kind::group(least) },
                search: None,
            }
        }
    };
}
pub(crate) use pattern_table;
