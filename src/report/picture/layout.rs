//! A layered layout of a directed acyclic graph, after Sugiyama.
//!
//! 1. Each node gets a rank, one more than the largest of its parents'.
//! 2. An edge that passes a rank gets a lane there: a thin dummy node. So every edge joins neighbouring ranks, and
//!    bends only between them, where it cannot meet a node.
//! 3. The ranks are sorted to reduce crossings, by the barycentre heuristic.
//! 4. Each node is moved toward the mean of its neighbours, again and again, as far as the others in its rank allow.

/// The room that an edge takes in a rank that it passes.
const LANE: f64 = 2.0;
/// How often steps 3 and 4 go up and down the ranks.
const SWEEPS: usize = 4;
const RELAXATIONS: usize = 12;

#[derive(Clone, Copy, Debug, Default)]
pub struct Spot {
    /// From 0, at the roots.
    pub rank: usize,
    /// Where its middle is within the rank.
    pub middle: f64,
}

pub struct Layout {
    pub nodes: Vec<Spot>,
    /// For each node, the lanes in the ranks above it, the nearest first. All long edges to the node share them.
    pub lanes: Vec<Vec<Spot>>,
    pub breadth: f64,
}

/// Which neighbours of a node count.
#[derive(Clone, Copy, PartialEq)]
enum Side {
    Parents,
    Children,
    Both,
}

/// The nodes and then the lanes, with edges only from one rank to the next.
struct LayeredGraph {
    breadths: Vec<f64>,
    parents: Vec<Vec<usize>>,
    children: Vec<Vec<usize>>,
    /// The nodes of each rank, in order.
    ranks: Vec<Vec<usize>>,
    spots: Vec<Spot>,
}

/// Neighbours in a rank that touch, and so move together.
struct Block {
    start: f64,
    breadth: f64,
    count: usize,
}

/// Lays out nodes of these breadths, at least `gap` apart. A node's children must have smaller indices than it has.
pub fn place(breadths: &[f64], children: &[Vec<usize>], gap: f64) -> Layout {
    let (mut graph, lanes) = LayeredGraph::new(breadths, children);
    graph.reduce_crossings();
    graph.position(gap);
    let mut first = f64::INFINITY;
    let mut last = f64::NEG_INFINITY;
    for (spot, breadth) in graph.spots.iter().zip(&graph.breadths) {
        first = first.min(spot.middle - breadth / 2.0);
        last = last.max(spot.middle + breadth / 2.0);
    }
    let spot = |node: usize| Spot { middle: graph.spots[node].middle - first, ..graph.spots[node] };
    Layout {
        nodes: (0..breadths.len()).map(spot).collect(),
        lanes: lanes.iter().map(|of_node| of_node.iter().map(|&lane| spot(lane)).collect()).collect(),
        breadth: (last - first).max(0.0),
    }
}

impl LayeredGraph {
    /// Also returns the lanes that lead to each node.
    fn new(breadths: &[f64], edges: &[Vec<usize>]) -> (LayeredGraph, Vec<Vec<usize>>) {
        let count = breadths.len();
        let mut spots = vec![Spot::default(); count];
        for node in (0..count).rev() {
            for &child in &edges[node] {
                spots[child].rank = spots[child].rank.max(spots[node].rank + 1);
            }
        }
        let mut breadths = breadths.to_vec();
        let mut children = vec![Vec::new(); count];
        let mut lanes = vec![Vec::new(); count];
        for node in 0..count {
            for &child in &edges[node] {
                let ranks_passed = spots[child].rank - spots[node].rank - 1;
                while lanes[child].len() < ranks_passed {
                    children.push(vec![lanes[child].last().copied().unwrap_or(child)]);
                    lanes[child].push(spots.len());
                    spots.push(Spot { rank: spots[child].rank - lanes[child].len(), middle: 0.0 });
                    breadths.push(LANE);
                }
                children[node].push(ranks_passed.checked_sub(1).map_or(child, |last| lanes[child][last]));
            }
        }
        let mut parents = vec![Vec::new(); spots.len()];
        for (node, of_node) in children.iter().enumerate() {
            for &child in of_node {
                parents[child].push(node);
            }
        }
        let mut graph = LayeredGraph { breadths, parents, children, ranks: Vec::new(), spots };
        graph.order_depth_first();
        (graph, lanes)
    }

    /// The first order of the ranks. For a tree it has no crossing.
    fn order_depth_first(&mut self) {
        self.ranks = vec![Vec::new(); self.spots.iter().map(|spot| spot.rank + 1).max().unwrap_or(0)];
        let mut pending: Vec<usize> =
            (0..self.spots.len()).rev().filter(|&node| self.parents[node].is_empty()).collect();
        let mut is_placed = vec![false; self.spots.len()];
        while let Some(node) = pending.pop() {
            if !is_placed[node] {
                is_placed[node] = true;
                self.ranks[self.spots[node].rank].push(node);
                pending.extend(self.children[node].iter().rev());
            }
        }
    }

    /// The mean of the middles of a node's neighbours, or its own middle if it has none.
    fn barycentre(&self, node: usize, side: Side) -> f64 {
        let parents = if side == Side::Children { &[][..] } else { &self.parents[node] };
        let children = if side == Side::Parents { &[][..] } else { &self.children[node] };
        let sum = parents.iter().chain(children).fold(0.0, |sum, &other| sum + self.spots[other].middle);
        match parents.len() + children.len() {
            0 => self.spots[node].middle,
            count => sum / count as f64,
        }
    }

    /// Spaces a rank's nodes evenly between 0 and 1. Until they are positioned, only their order matters.
    fn space_evenly(&mut self, rank: usize) {
        let count = self.ranks[rank].len() as f64;
        for (&node, place) in self.ranks[rank].iter().zip(0..) {
            self.spots[node].middle = (f64::from(place) + 0.5) / count;
        }
    }

    fn crossings(&self) -> usize {
        let mut crossings = 0;
        for rank in &self.ranks {
            // Where the edges of the earlier nodes end, in order. An edge crosses those that end beyond it.
            let mut ends = Vec::<f64>::new();
            for &node in rank {
                let new_ends = || self.children[node].iter().map(|&child| self.spots[child].middle);
                for new in new_ends() {
                    crossings += ends.len() - ends.partition_point(|&end| end <= new);
                }
                for new in new_ends() {
                    ends.insert(ends.partition_point(|&end| end <= new), new);
                }
            }
        }
        crossings
    }

    /// Sorts each rank by the barycentres of its neighbours, up and down, and keeps the best order that it meets.
    fn reduce_crossings(&mut self) {
        let count = self.ranks.len();
        for rank in 0..count {
            self.space_evenly(rank);
        }
        let mut fewest = self.crossings();
        if fewest == 0 {
            return;
        }
        let mut best = self.ranks.clone();
        for side in [Side::Children, Side::Parents].repeat(SWEEPS) {
            for step in 0..count {
                let rank = if side == Side::Parents { step } else { count - 1 - step };
                let mut nodes = std::mem::take(&mut self.ranks[rank]);
                nodes.sort_by(|&a, &b| self.barycentre(a, side).total_cmp(&self.barycentre(b, side)));
                self.ranks[rank] = nodes;
                self.space_evenly(rank);
            }
            let crossings = self.crossings();
            if crossings < fewest {
                fewest = crossings;
                best = self.ranks.clone();
            }
        }
        self.ranks = best;
    }

    /// Pushes the nodes apart, relaxes them, and at last centres each parent over its children.
    fn position(&mut self, gap: f64) {
        let count = self.ranks.len();
        for rank in 0..count {
            self.spread(rank, None, gap);
        }
        for _ in 0..RELAXATIONS {
            for rank in (0..count).chain((0..count).rev()) {
                self.spread(rank, Some(Side::Both), gap);
            }
        }
        for rank in 1..count {
            self.spread(rank, Some(Side::Parents), gap);
        }
        for rank in (0..count).rev() {
            self.spread(rank, Some(Side::Children), gap);
        }
    }

    /// Moves a rank's nodes to the barycentres of their neighbours on a side, or with `None` leaves them where they
    /// are. Nodes that would overlap become a block, which is put at the mean of the places that they want.
    fn spread(&mut self, rank: usize, side: Option<Side>, gap: f64) {
        let mut blocks: Vec<Block> = Vec::new();
        for &node in &self.ranks[rank] {
            let wanted = side.map_or(self.spots[node].middle, |side| self.barycentre(node, side));
            let breadth = self.breadths[node];
            let mut block = Block { start: wanted - breadth / 2.0, breadth: breadth + gap, count: 1 };
            while let Some(before) = blocks.pop_if(|before| before.start + before.breadth > block.start) {
                let count = before.count + block.count;
                let weighted = before.start * before.count as f64 + (block.start - before.breadth) * block.count as f64;
                block = Block { start: weighted / count as f64, breadth: block.breadth + before.breadth, count };
            }
            blocks.push(block);
        }
        let mut nodes = self.ranks[rank].iter();
        for Block { mut start, count, .. } in blocks {
            for &node in nodes.by_ref().take(count) {
                self.spots[node].middle = start + self.breadths[node] / 2.0;
                start += self.breadths[node] + gap;
            }
        }
    }
}

#[test]
fn children_are_below_and_no_node_or_lane_overlaps_another() {
    let mut random = fastrand::Rng::with_seed(1);
    let breadths: Vec<f64> = (0..200).map(|_| random.u32(20..300).into()).collect();
    let children: Vec<Vec<usize>> =
        (0..200).map(|node| (0..node.min(random.usize(0..3))).map(|_| random.usize(0..node)).collect()).collect();
    let Layout { nodes, lanes, breadth } = place(&breadths, &children, 10.0);
    for (node, child) in (0..200).flat_map(|node| children[node].iter().map(move |&child| (node, child))) {
        assert!(nodes[node].rank < nodes[child].rank && nodes[child].rank - nodes[node].rank <= lanes[child].len() + 1);
    }
    let all: Vec<_> = nodes.iter().zip(breadths).chain(lanes.iter().flatten().map(|lane| (lane, LANE))).collect();
    for (index, (a, size)) in all.iter().enumerate() {
        assert!(a.middle >= size / 2.0 - 0.1 && a.middle + size / 2.0 <= breadth + 0.1);
        assert!(
            all[..index]
                .iter()
                .all(|(b, other)| a.rank != b.rank || (a.middle - b.middle).abs() > (size + other) / 2.0)
        );
    }
}
