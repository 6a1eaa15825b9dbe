import json
import subprocess
import sys

# In a process of its own, so that no other test has run a loop first.
_CENSUS = """
import json, sys, numba
from gcdash.web.app import warm_up
warm_up()
modules = [module for name, module in sys.modules.items() if name.startswith("gcdash")]
loops = {x for module in modules for x in vars(module).values() if numba.extending.is_jitted(x)}
inner = {name for loop in loops for name in loop.py_func.__code__.co_names}
print(json.dumps({loop.__name__: bool(loop.signatures) for loop in loops if loop.__name__ not in inner}))
"""


def test_warm_up_reaches_every_compiled_loop_so_that_no_visitor_waits_for_one():
    warmed = json.loads(subprocess.check_output([sys.executable, "-c", _CENSUS]))
    assert len(warmed) >= 5
    assert [name for name in warmed if not warmed[name]] == []
