//! Section 6.2: the search for the closed set with the least Σ.

use serde::{Deserialize, Serialize};

use super::growth::Ground;
use super::{CostModel, Region};
use crate::network::{Network, NodeId};

/// The closed set that the method would use, and what the paper expects of it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Choice {
    pub model: CostModel,
    /// n_s⁰.
    pub best_interior: usize,
    /// None where no closed set helps, and the method falls back to exhaustive search.
    pub region: Option<Region>,
    /// Seeds from which Algorithm 1 grows the region.
    pub seeds: Vec<NodeId>,
    /// m_z.
    pub links_inside: usize,
    /// Σ̂ / Σ with the paper's estimate of m_z; 1 without a region.
    pub predicted_gain: f64,
    /// Σ̂ / Σ with m and m_z counted among the links that can close.
    pub counted_gain: f64,
}

/// Grows a closed set from every node, one boundary node at a time, until its interior is larger
/// than `beta` · n_s⁰. The paper leaves that node open; here it has the fewest links to the outside.
pub fn choose(network: &Network, q: usize, beta: f64) -> Choice {
    let model = CostModel::of(network, q);
    let best_interior = model.best_interior();
    let ground = Ground::new(network);
    let (mut least, mut best) = (model.exhaustive(), None);
    for start in (0..model.n).map(NodeId::new) {
        let mut seeds = vec![start];
        let mut growth = ground.grow(&seeds);
        loop {
            let leaving = |node| {
                ground
                    .neighbours(node)
                    .filter(|other| !growth.inside[other.index()])
                    .count()
            };
            let boundary: Vec<_> = growth
                .members
                .iter()
                .map(|&node| (leaving(node), node))
                .filter(|node| node.0 > 0)
                .collect();
            let n_s = growth.members.len() - boundary.len();
            if n_s as f64 > beta * best_interior as f64 {
                break;
            }
            let sigma = model.sigma(n_s, boundary.len());
            if sigma < least {
                (least, best) = (sigma, Some((growth.region(), seeds.clone())));
            }
            let Some(&(_, next)) = boundary.iter().min() else {
                break;
            };
            seeds.push(next);
            growth.extend(&[next]);
        }
    }
    let mut choice = Choice {
        model,
        best_interior,
        region: None,
        seeds: Vec::new(),
        links_inside: 0,
        predicted_gain: 1.0,
        counted_gain: 1.0,
    };
    if let Some((region, seeds)) = best {
        choice.links_inside = network
            .links
            .iter()
            .filter(|link| region.holds(link))
            .count();
        let outer = network
            .closable()
            .filter(|&link| !region.holds(network.link(link)))
            .count();
        let actual = CostModel {
            xi: network.closable().count() as f64 / model.n as f64,
            ..model
        };
        let counted: f64 = actual
            .terms(region.interior.len(), region.boundary.len(), outer)
            .iter()
            .sum();
        (choice.predicted_gain, choice.counted_gain) =
            (model.exhaustive() / least, actual.exhaustive() / counted);
        (choice.region, choice.seeds) = (Some(region), seeds);
    }
    choice
}
