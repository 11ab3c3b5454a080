"""The page of `gtp genes`: the map, a table of the odd sequences, and each gene beside its centre."""

from collections import defaultdict
from html import escape

from gtp_cli.stats.genes.result import Genes
from gtp_cli.writing.pages.document import Preamble
from gtp_cli.writing.pages.points import Gallery, points_page
from gtp_cli.writing.scenes import Scene

_HEADINGS = "".join(
    f'<th><button type="button">{heading}</button></th>' for heading in ("gene", "taxon", "score", "cause")
)


def genes_page(result: Genes, scene: Scene, preamble: Preamble) -> bytes:
    odd: dict[int, dict[str, str]] = defaultdict(dict)
    for sequence in result.sequences:
        odd[sequence.gene][sequence.taxon] = sequence.cause
    centres = {f"centre of history {label}": each.centre for label, each in enumerate(result.histories, 1)}
    gallery = Gallery(result.trees, centres, [max(label - 1, 0) for label in result.labels.tolist()], odd)
    return points_page("What is in these gene trees?", preamble, scene, gallery, below=_table(result))


def _table(result: Genes) -> str:
    rows = "\n".join(
        f'<tr data-tree="{odd.gene}" data-taxon="{escape(odd.taxon)}" tabindex="0"><td>{escape(odd.name)}'
        f"<td>{escape(odd.taxon)}<td>{odd.score:.1f}<td>{odd.cause}"
        for odd in result.sequences
    )
    return (
        f"<h2>Odd sequences ({len(result.sequences):,})</h2>"
        '<p class="hint">Click a row to draw its gene, or a heading to sort.</p>'
        f'<div class="scrolled"><table id="odd"><thead><tr>{_HEADINGS}<tbody>{rows}</table></div>'
    ) * bool(rows)
