//! The `pinchpoint` command. Results go to standard output, all else to standard error.

mod arguments;
mod describe;
mod evaluate;
mod load;
mod output;
mod running;
mod solve;

use std::process::ExitCode;

use clap::Parser;

use arguments::{Arguments, Command};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Runs the command on the process's arguments.
pub fn main() -> ExitCode {
    let done = match Arguments::parse().command {
        Command::Solve(solve) => solve::solve(solve),
        Command::Curve(curve) => solve::curve(curve),
        Command::Evaluate(evaluate) => evaluate::evaluate(evaluate),
        Command::Links(links) => evaluate::links(links),
        Command::Inspect(inspect) => describe::inspect(inspect),
        Command::Region(region) => describe::region(region),
    };
    done.map_or_else(
        |error| {
            eprintln!("error: {}", output::printable(&error.to_string()));
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
