"""`python -m benchmarks [NAME…]` runs the named benchmarks, or all of the short ones."""

import importlib
import sys

SHORT = ("model", "chance", "cells", "tables", "fit", "page", "drag", "load", "cells_page")

missed = 0
for name in sys.argv[1:] or SHORT:
    print(f"\n{name}")
    for figure in importlib.import_module(f"benchmarks.{name}").measure():
        print(f"  {figure}", flush=True)
        missed += not figure.met
sys.exit(f"\n{missed} missed" if missed else 0)
