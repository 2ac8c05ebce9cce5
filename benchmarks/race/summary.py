"""Mean gaps from a race's CSV file, as a table and as a chart."""

from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

_RUN = ["file", "seed"]


def read_results(table: Path) -> pd.DataFrame:
    """With `gap` in percent. Where no best cost is known, the best of the race stands in."""
    results = pd.read_csv(table, dtype={"file": str})
    best = results["best_known"].fillna(results.groupby("file")["cost"].transform("min"))
    return results.assign(gap=100 * (results["cost"] / best - 1))


def summarise(results: pd.DataFrame) -> pd.DataFrame:
    """A row for each limit and solver. Gaps and their ratio are over the runs that the solver answered."""
    rows = []
    for (seconds, solver, threads), runs in results.groupby(["seconds", "solver", "threads"], sort=False):
        answered = runs.dropna(subset="gap")
        ours = results[(results["solver"] == "milkrun") & (results["seconds"] == seconds)]
        both = answered.merge(ours.dropna(subset="gap"), on=[*_RUN, "threads"], suffixes=("", "_ours"))
        has_ratio = solver != "milkrun" and both["gap"].mean() > 0
        rows.append(
            {
                "limit s": f"{seconds:g}",
                "solver": solver,
                "threads": threads,
                "answered": f"{len(answered)}/{len(runs)}",
                "mean gap %": answered["gap"].mean(),
                "milkrun's / this": both["gap_ours"].mean() / both["gap"].mean() if has_ratio else None,
                "wall s": answered["wall_s"].mean(),
                "peak MB": answered["peak_mb"].max(),
            }
        )
    return pd.DataFrame(rows).astype({"milkrun's / this": float})


def as_text(summary: pd.DataFrame) -> str:
    rounded = summary.round({"mean gap %": 3, "milkrun's / this": 2, "wall s": 1, "peak MB": 0})
    return rounded.dropna(axis="columns", how="all").to_string(index=False, na_rep="-")


def draw(results: pd.DataFrame, out: Path) -> None:
    """Over the runs that every solver with any answer answered at every limit, so that the lines compare."""
    gaps = results.pivot_table(index=_RUN, columns=["solver", "seconds"], values="gap", sort=False).dropna()
    figure = Figure(figsize=(6, 4), layout="constrained")
    axes = figure.subplots()
    for solver, means in gaps.mean().groupby(level="solver", sort=False):
        line = means.droplevel("solver").sort_index()
        axes.plot(line.index, line, marker="o", label=solver, linewidth=2.5 if solver == "milkrun" else 1.2)
    limits = sorted(results["seconds"].unique())
    axes.set(xscale="log", xlabel="Time limit on one core (s)", ylabel="Mean gap to the best known cost (%)")
    axes.set_xticks(limits, [f"{limit:g}" for limit in limits])
    axes.set(title=f"{len(gaps.index.unique('file'))} files, {len(gaps)} runs a point", ylim=(0, None))
    axes.minorticks_off()
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(out, dpi=150)
