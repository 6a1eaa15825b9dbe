"""Spectra side by side."""

import numpy as np

from gcdash.figures import style
from gcdash.figures.motion import moving
from gcdash.figures.style import Figure, Trace
from gcdash.model.spectrum import BIN_WIDTH, LAST_BIN, PAPER_SPECTRUM, Spectrum


def _bars(key: str, x: np.ndarray, share: np.ndarray, name: str, marker: Trace) -> Trace:
    hover = "ΔX = %{x}: %{y:.3r}%<extra></extra>"
    bars = {"type": "bar", "x": x.tolist(), "y": style.short(100 * share), "width": 0.8 * BIN_WIDTH}
    return moving(key, {**bars, "name": name, "marker": marker, "hovertemplate": hover})


def spectrum_figure(spectrum: Spectrum) -> Figure:
    """On a log axis, because the rare beneficial bins decide the result."""
    data = [
        _bars("kept", spectrum.delta_x, spectrum.share, style.plain(spectrum.name), {"color": style.ACCENT})
    ]
    if spectrum.weight_cut:
        weights = np.array(spectrum.weights)
        x = (spectrum.first_bin + np.arange(len(weights))) * BIN_WIDTH
        cut = x < spectrum.delta_x[0]
        hollow = {"color": style.GHOST, "line": {"color": style.MUTED, "width": 1}}
        data.append(_bars("cut", x[cut], weights[cut] / weights[~cut].sum(), "Cut", hollow))
    if spectrum != PAPER_SPECTRUM:
        paper = style.line(
            PAPER_SPECTRUM.delta_x, 100 * PAPER_SPECTRUM.share, "The paper's", style.VERMILION, 1.5, "dash"
        )
        dots = {"mode": "lines+markers", "marker": {"size": 6, "color": style.VERMILION}}
        data.append(moving("paper", paper | dots | {"hovertemplate": data[0]["hovertemplate"]}))
    span = min(-4, spectrum.first_bin * BIN_WIDTH) - BIN_WIDTH, (LAST_BIN + 1) * BIN_WIDTH
    xaxis = style.axis("← stronger    ΔX (kcal/mol)    weaker →", span, showgrid=False, dtick=2)
    yaxis = style.log_axis("Share of mutations (%)", -2, 2)
    return style.figure(data, xaxis, yaxis, barmode="overlay", showlegend=True)
