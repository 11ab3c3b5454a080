"""One page on a set of chains: their traces, autocorrelation, split frequencies and map."""

from itertools import combinations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from gtp_cli.stats.chains.diagnosis import Diagnosis
from gtp_cli.text.phrases import clipped
from gtp_cli.writing.colours import GREY, colour_of
from gtp_cli.writing.plots.points import add_key, add_key_beside, place_trees
from gtp_cli.writing.scenes import Scene, by_chain, of_traces, suggested_burnin


def draw_chains(result: Diagnosis, scene: Scene) -> Figure:
    chains = by_chain(result)
    figure = Figure(figsize=(10, 8), layout="constrained")
    traces, correlations, splits, trees = figure.subplots(2, 2).flat
    _draw_traces(traces, result)
    _draw_autocorrelation(correlations, result)
    _draw_split_frequencies(splits, result, chains.labels)
    place_trees(trees, scene)
    add_key(figure, chains)
    if scene.groups.labels != chains.labels:
        add_key_beside(trees, scene.groups)
    return figure


def _draw_traces(axes: Axes, result: Diagnosis) -> None:
    scene = of_traces(result)
    for chain in range(len(result.chains)):
        numbers, trace = scene.points_of(chain).T
        axes.plot(numbers, trace, color=colour_of(chain), linewidth=0.7, alpha=0.8)
    if stretch := suggested_burnin(result):
        axes.axvspan(*stretch, color="#EEEEEE", zorder=0)
    axes.set_ylim(bottom=0)
    axes.set_title(scene.title, loc="left")
    axes.set(xlabel=scene.x_label, ylabel=scene.y_label)


def _draw_autocorrelation(axes: Axes, result: Diagnosis) -> None:
    # The axis goes far enough to see the slowest chain forget, but not so far that a fast one is a vertical
    # line.
    reach = max(20, int(3 * max(chain.trees / chain.ess for chain in result.chains)))
    for number, chain in enumerate(result.chains):
        lags = min(reach, chain.trees // 2, len(chain.autocorrelation) - 1) + 1
        steps = np.array(chain.numbers[:lags]) - chain.numbers[0]
        axes.plot(steps, chain.autocorrelation[:lags], color=colour_of(number), linewidth=1.2)
    axes.set_ylim(-0.5, 1.05)
    axes.axhline(0, color=GREY, linewidth=0.6)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.set_title("Autocorrelation: it should soon fall to 0", loc="left")
    axes.set_xlabel("trees apart in the run")
    axes.set_ylabel("correlation")


def _draw_split_frequencies(axes: Axes, result: Diagnosis, names: list[str]) -> None:
    axes.set_title("Splits: they should lie on the diagonal", loc="left")
    if len(names) == 1:
        axes.text(0.5, 0.5, "This needs two chains or more.", ha="center", color=GREY)
        axes.set_axis_off()
        return
    frequencies = result.split_frequencies
    for first, second in combinations(range(len(names)), 2):
        axes.scatter(
            frequencies[first], frequencies[second], s=14, color=colour_of(second), alpha=0.6, linewidths=0
        )
    axes.plot([0, 1], [0, 1], color=GREY, linewidth=0.6, zorder=0)
    across, up = ("each earlier chain", "the chain of that colour") if len(names) > 2 else names
    axes.set_xlabel(f"frequency in {clipped(across)}")
    axes.set_ylabel(f"frequency in {clipped(up)}")
