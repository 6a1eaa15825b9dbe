"""Speed, measured side by side. Each module has a `measure()` that yields `harness.Figure`s."""
