"""The application, put together from its pages."""

import logging
from pathlib import Path

from dash import Dash

from gcdash.cache import Cache
from gcdash.figures.cells.film import shoot
from gcdash.io.tables import MAX_BYTES
from gcdash.lessons import Library
from gcdash.model.batch import run_batch
from gcdash.model.infinite import infinite_log_total
from gcdash.model.parameters import Parameters
from gcdash.model.run import simulate
from gcdash.model.survival import survival_probabilities
from gcdash.studies.cells.follow import follow_center
from gcdash.studies.ensemble.plan import run_ensemble
from gcdash.web import released, shell
from gcdash.web.pages import cells, chance, data, data_tables, explore, fit, learn, maps, sheet
from gcdash.web.parts import controls, lesson, sharing
from gcdash.web.parts.page import Site
from gcdash.web.server.delivery import BUNDLED, bundle_assets, compress_and_cache
from gcdash.web.server.guards import guard
from gcdash.web.server.settings import Settings, read_settings, unknown_variables
from gcdash.web.server.work import Work

log = logging.getLogger(__name__)

PAGES = {module.PAGE.name: module.PAGE for module in (explore, cells, chance, maps, data, fit, learn, sheet)}


def _assets_folder() -> Path:
    """Inside the package when it came from a wheel, and beside it in a checkout."""
    package = Path(__file__).resolve().parent.parent
    return package / "assets" if (package / "assets").is_dir() else package.parent / "assets"


def create_app(settings: Settings | None = None) -> Dash:
    """The dashboard. Without `settings` it reads them from the environment."""
    settings = settings or read_settings()
    app = Dash(
        __name__,
        title="gcdash",
        update_title=None,
        description="A live model of affinity maturation in germinal centers.",
        index_string=shell.index_page(settings.url_prefix),
        assets_folder=str(_assets_folder()),
        assets_ignore=BUNDLED,
        url_base_pathname=settings.url_prefix,
        suppress_callback_exceptions=True,  # a page's elements exist only while it is open
        add_log_handler=False,
        compress=False,
        enable_mcp=False,
        shared_storage=None,
    )
    app.renderer = "new DashRenderer(gcdash.retries);"
    site = Site(
        app,
        Work(Cache(settings.cache_dir, settings.cache_bytes)),
        Library(settings.lesson_dir),
        settings.url_prefix,
    )
    app.layout = shell.layout(site, PAGES)
    shell.register(site, PAGES)
    sharing.register(site, PAGES, settings)
    controls.register(app)
    released.register(site)
    lesson.register(site)
    sheet.register(site, PAGES)
    for page in PAGES.values():
        page.register(site)
    uploads = [key for key in app.callback_map if any(form.result_id in key for form in data_tables.FORMS)]
    guard(app, settings, upload_callbacks=uploads, max_upload_body=MAX_BYTES * 3 // 2)  # base64 adds a third
    bundle_assets(app, settings.url_prefix)
    compress_and_cache(app.server, settings.url_prefix, private=bool(settings.password))
    # Dash finishes its own set-up during the first request, and lets others in meanwhile. Make it now.
    app.server.test_client().get(f"{settings.url_prefix}healthz")
    for name in unknown_variables():
        log.warning("%s is not a setting of gcdash, and is ignored.", name)
    for name, fault in site.lessons.shelf().faults.items() if settings.lesson_dir else ():
        log.warning("The lesson file %s has a fault. %s", name, fault)
    return app


def warm_up() -> None:
    """Compile the inner loops, or load them from disk, so that no visitor waits for that."""
    small = Parameters(n0=100, t_max=1)
    result = simulate(small)
    result.distribution()
    infinite_log_total(small, 1)
    _ = result.survival_probability, survival_probabilities([small])
    run_batch([small], [0.5])
    shoot(follow_center(small))
    for migration in (0, 1):
        run_ensemble(small, centers=2, migration=migration, workers=1)
