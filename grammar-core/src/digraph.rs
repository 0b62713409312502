//! Directed graphs over small integers: components, and sets that flow along the edges.

use crate::bit_matrix::BitMatrix;

/// The edges of a graph, grouped by the node they leave: those of node `n` lead to
/// `targets[starts[n]..starts[n + 1]]`.
pub(crate) struct Digraph {
    starts: Vec<u32>,
    targets: Vec<u32>,
}

/// The strongly connected components of a [`Digraph`].
pub(crate) struct Components {
    /// For each node, the node that stands for its component.
    pub(crate) root: Vec<u32>,
    /// Every node. Those of one component are adjacent, and come after all others that they reach.
    pub(crate) order: Vec<u32>,
}

impl Digraph {
    /// Each edge leads from its first node to its second.
    pub(crate) fn new(nodes: usize, edges: &[(u32, u32)]) -> Self {
        let mut starts = vec![0u32; nodes + 1];
        let mut targets = vec![0u32; edges.len()];
        let ends = starts.as_mut_slice();
        let slots = targets.as_mut_slice();
        let mut i = 0;
        while i < edges.len() {
            ends[edges[i].0 as usize] += 1;
            i += 1;
        }
        for node in 0..nodes {
            ends[node + 1] += ends[node];
        }
        // Filling from the back turns each end into a start, and keeps the edges in order.
        while i > 0 {
            i -= 1;
            let (from, to) = edges[i];
            ends[from as usize] -= 1;
            slots[ends[from as usize] as usize] = to;
        }
        Self { starts, targets }
    }

    pub(crate) fn successors(&self, node: usize) -> &[u32] {
        let starts = self.starts.as_slice();
        &self.targets.as_slice()[starts[node] as usize..starts[node + 1] as usize]
    }

    /// Tarjan's algorithm, with an explicit stack.
    pub(crate) fn components(&self) -> Components {
        const UNSEEN: u32 = 0;
        const DONE: u32 = u32::MAX;
        let starts = self.starts.as_slice();
        let targets = self.targets.as_slice();
        let nodes = starts.len() - 1;
        let mut found = Components { root: vec![0; nodes], order: Vec::with_capacity(nodes) };
        let low = &mut *vec![UNSEEN; nodes];
        let next_edge = &mut *starts.to_vec();
        let mut open: Vec<u32> = Vec::new();
        // Each node being visited, with the height of `open` once it was pushed.
        let mut path: Vec<(usize, u32)> = Vec::new();
        for start in 0..nodes {
            if low[start] != UNSEEN {
                continue;
            }
            open.push(start as u32);
            low[start] = 1;
            path.push((start, 1));
            'visit: while let Some(&(node, height)) = path.last() {
                while next_edge[node] < starts[node + 1] {
                    let target = targets[next_edge[node] as usize] as usize;
                    if low[target] == UNSEEN {
                        open.push(target as u32);
                        low[target] = open.len() as u32;
                        path.push((target, low[target]));
                        continue 'visit;
                    }
                    if low[target] < low[node] {
                        low[node] = low[target];
                    }
                    next_edge[node] += 1;
                }
                path.pop();
                if low[node] == height {
                    while let Some(member) = open.pop() {
                        low[member as usize] = DONE;
                        found.root[member as usize] = node as u32;
                        found.order.push(member);
                        if member as usize == node {
                            break;
                        }
                    }
                }
            }
        }
        found
    }

    /// Adds to each node's set the sets of all nodes that it reaches: the *digraph* algorithm of
    /// DeRemer and Pennello.
    pub(crate) fn gather(&self, sets: &mut BitMatrix) {
        let Components { root, order } = self.components();
        let root = root.as_slice();
        for &node in &order {
            let own = root[node as usize] as usize;
            if own != node as usize {
                sets.union_rows(own, node as usize);
            }
            let successors = self.successors(node as usize);
            let mut i = 0;
            while i < successors.len() {
                sets.union_rows(own, root[successors[i] as usize] as usize);
                i += 1;
            }
        }
        for &node in &order {
            if root[node as usize] != node {
                sets.union_rows(node as usize, root[node as usize] as usize);
            }
        }
    }
}
