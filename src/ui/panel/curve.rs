//! Damage against q.

use yew::prelude::*;

use crate::ui::charts::{self, Chart, Series};
use crate::ui::controls::{button, table};
use crate::ui::desk::{Curve, Desk};

pub fn curve(desk: &Desk, dark: bool) -> Html {
    let body = match &desk.explore.curve {
        Some(curve) => traced(desk, curve, dark),
        None => html! {
            <>
                <p class="quiet">{ "How the worst case grows with each further link, and what ranking links one by one would miss." }</p>
                { button(&desk.send, "", "Chart damage against q", Desk::trace_curve) }
            </>
        },
    };
    html! { <div class="stack" data-testid="curve"><h3>{ "Damage against q" }</h3>{ body }</div> }
}

fn traced(desk: &Desk, curve: &Curve, dark: bool) -> Html {
    let rank = desk.state.rank;
    let whole = match rank {
        crate::search::Rank::Detour => curve.baseline.cost as f64,
        crate::search::Rank::Cutoff => desk.dataset.demand.total() as f64,
    };
    let line = |name, value: fn(&crate::analysis::CurvePoint) -> Option<u128>| {
        let points = curve.points.iter().filter_map(|point| {
            Some((
                point.q as f64,
                100.0 * value(point)? as f64 / whole.max(1.0),
            ))
        });
        Series {
            name,
            points: points.collect(),
        }
    };
    let series = vec![
        line("Worst case", |point| Some(point.worst)),
        line("Greedy", |point| Some(point.greedy)),
        line("Top single links", |point| point.singles),
    ];
    let rows = curve.points.iter().map(|point| {
        let q = if point.proven {
            point.q.to_string()
        } else {
            format!("{}, not proven", point.q)
        };
        [q].into_iter()
            .chain(desk.words().curve_cells(rank, point, curve.baseline))
            .collect()
    });
    let up = if rank == crate::search::Rank::Detour {
        "Added travel, %"
    } else {
        "Trips stranded, %"
    };
    html! {
        <>
            if !curve.points.is_empty() {
                <Chart figure={charts::Figure::Lines { across: "q", up, series }} caption="" {dark} />
                { table(&["q", "Worst case", "Greedy", "Top singles"], rows) }
            }
            if curve.running.is_some() {
                <p class="row quiet"><span class="grow">{ format!("Searching q = {}…", curve.points.len() + 1) }</span>{ button(&desk.send, "", "Stop the chart", Desk::stop_curve) }</p>
            }
        </>
    }
}
