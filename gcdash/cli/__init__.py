"""The `gcdash` command. Each subcommand has its own module."""

import errno
import io
import sys

import click

from gcdash._version import __version__
from gcdash.cli.cells import cells
from gcdash.cli.ensemble import ensemble
from gcdash.cli.fit import fit_command
from gcdash.cli.maps import map_command
from gcdash.cli.optimize import optimize
from gcdash.cli.reproduce import reproduce
from gcdash.cli.run import run
from gcdash.cli.serve import serve
from gcdash.cli.spectrum import spectrum
from gcdash.model.errors import InputError


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> object:
        """Report bad input in plain words, with exit status 2."""
        try:
            return super().invoke(ctx)
        except InputError as error:
            click.echo(f"Error: {error}", err=True)
            ctx.exit(2)
        except OSError as error:
            if error.errno != errno.ENOSPC:
                raise
            raise click.ClickException("The disk is full.") from None


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="gcdash")
def main() -> None:
    """Affinity maturation in germinal centers, after Zhang & Shakhnovich (2010)."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # Windows gives pipes a code page that has no − or 10⁶
            stream.reconfigure(encoding="utf-8", errors="replace")


for command in (serve, run, map_command, optimize, reproduce, ensemble, cells, spectrum, fit_command):
    main.add_command(command)
