"""The table, the sums and the plot of the runs that benchmark.py makes."""

from pathlib import Path
from statistics import geometric_mean, median
from typing import Any

import click

Record = dict[str, Any]


def middle(records: list[Record]) -> float | None:
    """The median total, with an invalid run counted as the worst."""
    total = (
        median(float("inf") if record["total"] is None else record["total"] for record in records)
        if records
        else None
    )
    return None if total == float("inf") else total


def print_table(records: list[Record], reference: dict[str, dict[str, str]]) -> None:
    def figure(value: float | None, form: str = ",.0f") -> str:
        return "-" if value is None else format(value, form)

    headings = ["instance", "valid", "total", "worst / median", "/ best", "bound", "/ best", "first, s"]
    headings += ["moves/s", "wall, s", "MB", "peer", "peer wall, s"]
    rows, ratios = [headings, ["---"] + ["--:"] * (len(headings) - 1)], {}
    for name in dict.fromkeys(record["instance"] for record in records):
        ours, peers = (
            [r for r in records if (r["instance"], r["solver"]) == (name, who)] for who in ("softtt", "peer")
        )
        best, total = float(reference.get(name, {}).get("best") or 0), middle(ours)
        bound = median(record["score"]["lower_bound"] for record in ours)
        ratio = total / best if best and total is not None else None
        if ratio:
            ratios.setdefault(reference[name].get("set", "all"), []).append(ratio)
        totals, firsts = ([record[field] for record in ours] for field in ("total", "first_complete"))
        rows.append(
            [
                name,
                f"{sum(record['total'] is not None for record in ours)}/{len(ours)}",
                figure(total),
                figure(max(totals) / total if total and None not in totals else None, ".3f"),
                figure(ratio, ".3f"),
                figure(bound),
                figure(bound / best if best else None, ".0%"),
                figure(None if None in firsts else max(firsts), ".2f"),
                figure(median(record["moves"] / max(record["seconds"], 1e-3) for record in ours) / 1e6, ".2f")
                + "M",
                figure(max(record["wall"] for record in ours), ".1f"),
                figure(max(record["megabytes"] or 0 for record in ours) or None),
                figure(middle(peers)),
                figure(max((record["wall"] for record in peers), default=None)),
            ]
        )
    columns = len(headings) - 2 * all(record["solver"] == "softtt" for record in records)
    for row in rows:
        click.echo(f"| {' | '.join(row[:columns])} |")
    for group, values in ratios.items():
        click.echo(f"{group}: geometric mean {geometric_mean(values):.3f} of best, over {len(values)} valid")


def print_sum(records: list[Record], reference: dict[str, dict[str, str]], column: str) -> None:
    """Over the instances that have a figure in that column. One with no valid timetable leaves no sum."""
    runs: dict[str, list[Record]] = {}
    for record in records:
        if record["solver"] == "softtt" and reference.get(record["instance"], {}).get(column):
            runs.setdefault(record["instance"], []).append(record)
    totals = [total for total in map(middle, runs.values()) if total is not None]
    ours = f"{sum(totals):,.10g}" if len(totals) == len(runs) else f"{len(runs) - len(totals)} not valid"
    theirs = sum(float(reference[name][column]) for name in runs)
    click.echo(f"sum over {len(runs)} instances: softtt {ours}, {column} {theirs:,.10g}")


def plot(records: list[Record], reference: dict[str, dict[str, str]], path: Path) -> None:
    from matplotlib import pyplot

    firsts = {r["instance"]: r for r in reversed(records) if r.get("history") and r["instance"] in reference}
    names, columns = (
        [name for name in reference if name in firsts and reference[name].get("set") != "small"],
        4,
    )
    figure, axes = pyplot.subplots(
        -(-len(names) // columns), columns, figsize=(11, 8), layout="constrained", squeeze=False
    )
    for name, axis in zip(names, axes.flat):
        best, (seconds, costs) = float(reference[name]["best"]), zip(*firsts[name]["history"])
        axis.step(
            [*seconds, firsts[name]["seconds"]],
            [cost / best for cost in (*costs, costs[-1])],
            where="post",
            label="softtt",
        )
        axis.axhline(1, color="black", linewidth=0.8, label="best known")
        peer = float(reference[name].get("unitime") or "nan") / best
        axis.axhline(peer, color="firebrick", linestyle="--", label="UniTime at 60 s")
        axis.set(title=name, ylim=(0.6, max(2, peer + 0.3)))
    for axis in axes.flat[len(names) :]:
        axis.set_axis_off()
    figure.legend(*axes.flat[0].get_legend_handles_labels(), loc="lower right", bbox_to_anchor=(0.95, 0.1))
    figure.supxlabel("seconds of search")
    figure.supylabel("best total so far / best known")
    figure.savefig(path, dpi=80)
