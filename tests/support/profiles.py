"""Browser profiles that are wiped and used again, which halves the cost of opening a page.

A profile keeps its downloads, and one idle tab keeps alive the process that has compiled plotly.js and Dash.
Each test still gets a new tab, with no history, storage, cookies or permissions.
"""

from collections import defaultdict
from contextlib import contextmanager


class Profiles:
    def __init__(self, browser, home):
        self._browser, self._home = browser, home
        self._idle = defaultdict(list)  # the idle tabs of profiles not in use, by their options

    @contextmanager
    def page(self, address, size, options):
        """A blank tab in which to open `address`. `options` are those of Playwright's `new_context`."""
        viewport = {"width": size[0], "height": size[1]}
        if not address.startswith(self._home):
            with self._browser.new_context(viewport=viewport, **options) as context:
                yield context.new_page()
            return
        idle = self._idle[repr(sorted(options.items()))]
        keeper = idle.pop() if idle else self._new_keeper(options)
        context = keeper.context
        if "permissions" in options:
            context.grant_permissions(options["permissions"])
        page = context.new_page()
        page.set_viewport_size(viewport)
        try:
            yield page
        finally:
            for tab in context.pages:
                if tab is not keeper:
                    tab.unroute_all(behavior="ignoreErrors")
                    tab.close()
            keeper.evaluate("localStorage.clear()")
            context.clear_cookies()
            context.clear_permissions()
            context.set_offline(False)
            context.unroute_all(behavior="ignoreErrors")
            idle.append(keeper)

    def _new_keeper(self, options):
        keeper = self._browser.new_context(**options).new_page()
        keeper.goto(f"{self._home}healthz")
        return keeper
