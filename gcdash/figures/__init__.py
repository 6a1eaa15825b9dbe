"""Results in, plotly figures out. Figures are plain dicts, which cost a twentieth of `go.Figure`."""
