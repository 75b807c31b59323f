//! How campaigns use a second core, and how much memory they take.

use crate::Measured;
use crate::stopwatch::{LAMCHECK, process};

pub fn measure() -> Measured {
    for flags in [
        "check --cases 100000",
        "check --dialect scheme --cases 15000",
        "diff --target guile --cases 50000",
    ] {
        let run = |jobs| {
            process(
                1,
                &[LAMCHECK]
                    .into_iter()
                    .chain(flags.split(' '))
                    .chain(["--seed", "1", "--jobs", jobs])
                    .collect::<Vec<_>>(),
            )
        };
        let (one, two) = (run("1")?, run("2")?);
        println!(
            "  {flags:38} {:5.2} s with one job, {:5.2} s with two: {:.2}×, in {:.0} MB",
            one.seconds,
            two.seconds,
            one.seconds / two.seconds,
            two.megabytes
        );
    }
    Ok(())
}
