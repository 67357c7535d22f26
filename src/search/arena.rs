//! The nodes of one tree, in one vector. A child always lies after its parent.

pub(super) type NodeId = u32;
pub(super) const ROOT: NodeId = 0;
const NONE: NodeId = NodeId::MAX;

#[derive(Clone, Copy)]
pub(super) struct Node<A> {
    /// The action that leads here. Only the root of a new tree has none.
    pub action: Option<A>,
    pub visits: u64,
    /// The sum of the scores of the rollouts through this node.
    pub total: f64,
    /// How many of the legal actions have a child.
    pub tried: u32,
    /// Fixes the order in which the legal actions are tried, so that no list of them is stored.
    pub shuffle: u32,
    /// Every legal action has a child.
    pub expanded: bool,
    /// Everything below has been searched, or cut by a bound.
    pub closed: bool,
    first_child: NodeId,
    next_sibling: NodeId,
}

impl<A> Node<A> {
    fn new(action: Option<A>, shuffle: u32) -> Self {
        Self {
            action,
            visits: 0,
            total: 0.0,
            tried: 0,
            shuffle,
            expanded: false,
            closed: false,
            first_child: NONE,
            next_sibling: NONE,
        }
    }
}

pub(super) struct Arena<A> {
    nodes: Vec<Node<A>>,
}

impl<A: Copy> Arena<A> {
    pub fn new(shuffle: u32) -> Self {
        Self { nodes: vec![Node::new(None, shuffle)] }
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn add_child(&mut self, parent: NodeId, action: A, shuffle: u32) -> NodeId {
        let id = self.nodes.len() as NodeId;
        let next_sibling = std::mem::replace(&mut self[parent].first_child, id);
        self.nodes.push(Node { next_sibling, ..Node::new(Some(action), shuffle) });
        id
    }

    pub fn children(&self, parent: NodeId) -> impl Iterator<Item = NodeId> {
        let present = |id: NodeId| (id != NONE).then_some(id);
        std::iter::successors(present(self[parent].first_child), move |&child| {
            present(self[child].next_sibling)
        })
    }

    /// Makes `root` the root and drops everything outside its subtree.
    pub fn reroot(&mut self, root: NodeId) {
        self.compact(root, 0);
    }

    /// Turns the least visited nodes back into leaves until at most `keep` nodes are left.
    /// They keep their statistics and may grow again.
    pub fn prune(&mut self, keep: usize) {
        let mut min_visits = 2;
        loop {
            let before = self.len();
            self.compact(ROOT, min_visits);
            let only_root_branches = min_visits > self[ROOT].visits && before == self.len();
            if self.len() <= keep || only_root_branches {
                return;
            }
            min_visits *= 2;
        }
    }

    /// Drops nodes and closes the gaps. `root` and its children are kept. So are the children of any kept node
    /// that is not closed and has at least `min_visits`.
    fn compact(&mut self, root: NodeId, min_visits: u64) {
        let mut new_id = vec![NONE; self.nodes.len()];
        new_id[root as usize] = ROOT;
        let mut kept = 0;
        for id in root..self.nodes.len() as NodeId {
            if new_id[id as usize] == NONE {
                continue;
            }
            new_id[id as usize] = kept;
            kept += 1;
            let node = &mut self[id];
            if id == root || (node.visits >= min_visits && !node.closed) {
                // Any value but `NONE` marks a child; it gets its place when the scan reaches it.
                self.children(id).for_each(|child| new_id[child as usize] = ROOT);
            } else {
                (node.first_child, node.tried, node.expanded) = (NONE, 0, false);
            }
        }
        self[root].next_sibling = NONE;
        let moved = |id: NodeId| new_id.get(id as usize).copied().unwrap_or(NONE);
        for (old, &new) in new_id.iter().enumerate().filter(|(_, new)| **new != NONE) {
            let node = self.nodes[old];
            self[new] =
                Node { first_child: moved(node.first_child), next_sibling: moved(node.next_sibling), ..node };
        }
        self.nodes.truncate(kept as usize);
    }
}

impl<A> std::ops::Index<NodeId> for Arena<A> {
    type Output = Node<A>;

    fn index(&self, id: NodeId) -> &Node<A> {
        &self.nodes[id as usize]
    }
}

impl<A> std::ops::IndexMut<NodeId> for Arena<A> {
    fn index_mut(&mut self, id: NodeId) -> &mut Node<A> {
        &mut self.nodes[id as usize]
    }
}
