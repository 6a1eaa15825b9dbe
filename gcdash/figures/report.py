"""The paper's figures redrawn, and one self-contained HTML page that holds them with the claims."""

import html
from collections.abc import Iterator, Sequence

import numpy as np
import plotly.io

from gcdash._version import __version__
from gcdash.figures import style
from gcdash.figures.chance import all_or_none_figure
from gcdash.figures.data import spectrum_figure
from gcdash.figures.maps import map_figure
from gcdash.figures.population import eq14_line
from gcdash.figures.style import Figure
from gcdash.model.notation import pretty
from gcdash.model.parameters import NO_TIME_LIMIT, Parameters
from gcdash.model.run import simulate
from gcdash.model.spectrum import PAPER_SPECTRUM
from gcdash.studies.claims import CLAIM_COLUMNS, Claim, figure_5_run, paper_map
from gcdash.studies.ensemble.all_or_none import typical_shares
from gcdash.studies.presets import PAPER_MAPS

_CSS = f"""
body {{ font: 16px/1.5 {style.FONT}; max-width: 56rem; margin: 2rem auto; padding: 0 1rem }}
table {{ border-collapse: collapse; width: 100%; font-size: 14px }}
th, td {{ text-align: left; padding: .25rem .5rem; border-bottom: 1px solid {style.GRID} }}
figure {{ margin: 2.5rem 0; break-inside: avoid }}
"""


def _figure_2() -> Figure:
    runs = [simulate(Parameters(n0=n0, t_max=NO_TIME_LIMIT)) for n0 in (1e7, 1e5, 1e2)]
    days, data = style.round_up(max(run.t_end for run in runs)), []
    for run, (colour, dash) in zip(runs, style.PIN_LINES.values(), strict=False):
        course, n0 = run.course, run.parameters.n0
        alive = course.population > 0
        data.append(
            style.line(
                course.t[alive],
                course.population[alive] / n0,
                f"N<sub>0</sub> = {pretty(n0)}",
                colour,
                2.5,
                dash,
            )
        )
    infinite = eq14_line(simulate(Parameters(n0=1)), days, 0.5)
    infinite["line"] = infinite["line"] | {"dash": "solid"}
    return style.figure([infinite, *data], style.day_axis(days), style.log_axis("N / N<sub>0</sub>", -3, 0.5))


def _figure_s2() -> Figure:
    found = simulate().distribution([3, 6, 9, 12])
    data = [
        style.line(found.x, np.where(counts >= 1, counts, np.nan), f"Day {day:g}", colour, 2.5, dash)
        for day, counts, (colour, dash) in zip(found.t, found.counts, style.PIN_LINES.values(), strict=True)
    ]
    return style.figure(
        data, style.axis(style.ENERGY_TITLE, (-6, 8)), style.log_axis("Cells in the bin", 0, 5)
    )


def paper_figures() -> Iterator[tuple[str, str, Figure]]:
    """Each figure's name, caption and picture, in the paper's order."""

    def maps(*keys: str) -> Iterator[tuple[str, str, Figure]]:
        for key in keys:
            yield PAPER_MAPS[key].label, PAPER_MAPS[key].about, map_figure(paper_map(key, "paper"))

    yield (
        "Fig. 1",
        "The spectrum, reconstructed from the paper's text and fits.",
        spectrum_figure(PAPER_SPECTRUM),
    )
    yield "Fig. 2", "The population for three numbers of founders, and for infinitely many.", _figure_2()
    yield from maps("3a", "3b", "4")
    yield (
        "Fig. 5",
        "The strong fraction of one typical center, seen at random times.",
        all_or_none_figure(typical_shares(figure_5_run())),
    )
    yield "Fig. S2", "The living cells by affinity on four days, from a million founders.", _figure_s2()
    yield from maps("S3", "S4")


def report_html(claims: Sequence[Claim]) -> str:
    def row(cells: Sequence[str], tag: str) -> str:
        return "<tr>" + "".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    table = row(CLAIM_COLUMNS, "th") + "".join(row(claim.row(), "td") for claim in claims)
    config = {"displayModeBar": False, "showSendToCloud": False, "responsive": True}
    figures = [
        f"<figure><figcaption><b>{name}.</b> {html.escape(caption)}</figcaption>"
        + plotly.io.to_html(
            figure,
            config,
            include_plotlyjs=number == 0,
            full_html=False,
            validate=False,
            default_height="460px",
            div_id=f"figure-{number}",
        )
        + "</figure>"
        for number, (name, caption, figure) in enumerate(paper_figures())
    ]
    return f"""<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Zhang &amp; Shakhnovich (2010), recomputed</title><style>{_CSS}</style></head><body>
<h1>Zhang &amp; Shakhnovich (2010), recomputed</h1>
<p>“Optimality of mutation and selection in germinal centers”, PLoS Comput Biol 6(6): e1000800, as gcdash
{__version__} computes it. {sum(claim.holds for claim in claims)} of {len(claims)} claims hold.
The maps are on the paper's grid. Fig. S1 is missing, because it needs the raw data.</p>
<div style="overflow-x: auto"><table>{table}</table></div>
{"".join(figures)}
</body></html>
"""
