//! The matrix W, and Ms: the operator that turns it into C.

use crate::network::{LinkId, Network, NodeId};
use crate::routing::{Entry, Matrix};

/// Cut(W) over `nodes`, in their order, without the `closed` links.
pub fn weights<T: Entry>(network: &Network, nodes: &[NodeId], closed: &[LinkId]) -> Matrix<T> {
    let mut matrix = Matrix::new(nodes.len(), nodes.len());
    let mut place = vec![None; network.nodes.len()];
    for (index, node) in nodes.iter().enumerate() {
        place[node.index()] = Some(index);
        matrix[(index, index)] = T::from_cost(0);
    }
    for link in network.link_ids().filter(|link| !closed.contains(link)) {
        for (from, to, cost) in network.link(link).arcs() {
            if let (Some(from), Some(to)) = (place[from.index()], place[to.index()]) {
                matrix.offer((from, to), T::from_cost(cost));
            }
        }
    }
    matrix
}

/// Ms of a matrix over `nodes`. Routes do not pass nodes that cannot be driven through.
pub fn shortest<T: Entry>(network: &Network, nodes: &[NodeId], mut matrix: Matrix<T>) -> Matrix<T> {
    let through = |&index: &usize| network.nodes[nodes[index].index()].through;
    matrix.floyd_warshall(&Vec::from_iter((0..nodes.len()).filter(through)));
    matrix
}

/// Ms(Cut(W)) over `nodes`: shortest routes that stay among them.
pub fn distances<T: Entry>(network: &Network, nodes: &[NodeId], closed: &[LinkId]) -> Matrix<T> {
    shortest(network, nodes, weights(network, nodes, closed))
}

pub fn all_nodes(network: &Network) -> Vec<NodeId> {
    (0..network.nodes.len()).map(NodeId::new).collect()
}

/// Cut of a matrix over all nodes.
pub fn cut<T: Entry>(matrix: &Matrix<T>, rows: &[NodeId], columns: &[NodeId]) -> Matrix<T> {
    let indices = |nodes: &[NodeId]| Vec::from_iter(nodes.iter().map(|node| node.index()));
    matrix.cut(&indices(rows), &indices(columns))
}
