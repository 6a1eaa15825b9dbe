"""`gcdash serve`: the dashboard."""

import dataclasses
import gc
import logging
import signal
import sys

import click


@click.command()
@click.option(
    "--host", metavar="ADDRESS", help="0.0.0.0 lets other computers in. [default: GCDASH_HOST, or 127.0.0.1]"
)
@click.option(
    "--port", type=click.IntRange(0, 65535), help="0 takes any free one. [default: GCDASH_PORT, or 8050]"
)
def serve(host: str | None, port: int | None) -> None:
    """Serve the dashboard. Further settings come from GCDASH_ variables; see docs/deployment.md."""
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))  # until the server sets its own
    gc.disable()  # nearly all that is made now stays, so collecting would only slow the start
    # Imported here, so that the other commands start without Dash.
    from gcdash.web.app import create_app, warm_up
    from gcdash.web.server.addresses import greeting, listen
    from gcdash.web.server.processes import run_server
    from gcdash.web.server.settings import read_settings

    logging.basicConfig(format="%(asctime)s %(levelname)s %(message)s", level=logging.WARNING)
    settings = read_settings()
    settings = dataclasses.replace(
        settings, host=host or settings.host, port=settings.port if port is None else port
    )
    listener = listen(settings)
    settings = dataclasses.replace(settings, port=listener.getsockname()[1])
    click.echo("Starting. The first start compiles the model, which takes about a minute.", err=True)
    warm_up()
    server = create_app(settings).server
    click.echo(greeting(settings))
    run_server(server, listener, settings)
