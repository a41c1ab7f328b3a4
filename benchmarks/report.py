"""The table and the chart of the performance page."""

import math
import re
import statistics

from .suites import SUITES

_TABLE = re.compile(r"(?<=<!-- table -->\n).*(?=\n<!-- /table -->)", re.DOTALL)


def best_peer(times):
    """Return the fastest peer's name and time, which is infinite if none finished."""
    peers = {name: time for name, time in times.items() if not name.startswith("hkjit")}
    return min(peers.items(), key=lambda item: item[1], default=("no peer", math.inf))


def ratios(results):
    """Return the best peer's time over hkjit's, for the inputs on which a peer finished."""
    peers = {name: best_peer(times)[1] for name, times in results.items()}
    return {name: peer / results[name]["hkjit"] for name, peer in peers.items() if peer < math.inf}


def table(results):
    lines = ["| Figure | Against | Result | Lowest | Inputs where a peer wins |", "|---" * 5 + "|"]
    for suite, (_, title, _) in SUITES.items():
        lines += _line(title, results.get(suite, {}))
        if suite == "real":
            lines += _line("`hopcroft_karp`, both suites", _textbook_against_scipy(results))
    lines += [f"| {title} | | {text} | | |" for title, text in results.get("costs", {}).items()]
    return "\n".join(lines)


def _textbook_against_scipy(results):
    inputs = results.get("generated", {}) | results.get("real", {})
    return {n: {"hkjit": t["hkjit textbook"], "SciPy": t["SciPy"]} for n, t in inputs.items()}


def _line(title, results):
    found = ratios(results)
    if not found:
        return []
    peers = {
        name.split(",")[0] for times in results.values() for name in times if "hkjit" not in name
    }
    result = f"**{statistics.geometric_mean(max(ratio, 1e-9) for ratio in found.values()):.1f}×**"
    if len(found) < len(results):
        result += f" on {len(found)} inputs; time-outs on {len(results) - len(found)} more"
    lowest = min(found, key=found.get)
    worst = f"{found[lowest]:.2f}× ({lowest})" if len(found) > 1 else ""
    behind = ", ".join(f"{name} ({ratio:.2f}×)" for name, ratio in found.items() if ratio < 1)
    return [f"| {title} | {', '.join(sorted(peers))} | {result} | {worst} | {behind or 'none'} |"]


def write(results, docs):
    """Replace the table in the performance page, and draw its chart."""
    page = docs / "performance.md"
    page.write_text(_TABLE.sub(lambda _: table(results), page.read_text("utf-8")), "utf-8")
    _chart(results).savefig(docs / "images" / "speed.png", dpi=100)


def _chart(results):
    from matplotlib.figure import Figure

    figure = Figure(figsize=(11, 9), layout="constrained")
    for axes, suite in zip(figure.subplots(1, 2), ("generated", "real"), strict=True):
        found = dict(sorted(ratios(results.get(suite, {})).items(), key=lambda item: item[1]))
        colours = ["#0072B2" if ratio >= 1 else "#D55E00" for ratio in found.values()]
        axes.barh(list(found), [ratio - 1 for ratio in found.values()], left=1, color=colours)
        for line, (name, ratio) in enumerate(found.items()):
            times = results[suite][name]
            note = f" {ratio:.1f}× {best_peer(times)[0]}, {1e3 * times['hkjit']:,.3g} ms"
            axes.text(max(ratio, 1), line, note, va="center", fontsize=8)
        axes.axvline(1, color="black", linewidth=0.8)
        axes.set(
            xscale="log", xlim=(0.5, 700), ylim=(-0.7, len(found) - 0.3), title=f"{suite} suite"
        )
        axes.set_xticks([1, 3, 10, 30, 100], ["1×", "3×", "10×", "30×", "100×"])
        axes.spines[["top", "right"]].set_visible(False)
    figure.supxlabel(
        "The best peer's time over hkjit's. Notes name that peer and give hkjit's time."
    )
    return figure
