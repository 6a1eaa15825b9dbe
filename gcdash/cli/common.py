"""What the commands share: the scenario's flags, JSON and text output, and the progress bar."""

import dataclasses
import functools
import json
import os
import re
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, TextIO

import click
from click.core import ParameterSource

from gcdash._version import __version__
from gcdash.figures.readouts import spectrum_label
from gcdash.io.links import View, is_short_lesson_link, link_values, load_link
from gcdash.io.numbers import exact, parse_number
from gcdash.io.options import as_text
from gcdash.io.scenario import NO_CUT, SPECTRUM_KEYS, dump_scenario, load_scenario
from gcdash.io.scenario_file import load_scenario_file
from gcdash.model.errors import InputError
from gcdash.model.notation import pretty
from gcdash.model.parameters import SETTINGS, Parameters
from gcdash.model.quantity import OFF, Choice, Quantity
from gcdash.model.spectrum import CUT

Command = Callable[..., None]

json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object instead of text.")


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def quantity_option(setting: Quantity | Choice, *, default: bool = True) -> Callable[[Command], Command]:
    """A flag that reads its value as the page does.

    Without `default`, a missing flag gives None, and one that switches its quantity off gives `OFF`.
    """

    def read(_context: click.Context, _option: click.Parameter, text: str | None) -> Any:
        if text is None and not default:
            return None
        try:
            if isinstance(setting, Choice):
                return setting.default if text is None else setting.check(text)
            value = setting.default if text is None else parse_number(text, setting)
        except InputError as error:
            raise click.BadParameter(str(error)) from None
        if value is None:
            return None if default else OFF
        return int(value) if setting.whole else value

    if isinstance(setting, Choice):
        metavar, about = "WORD", f"{setting.label}: {' or '.join(setting.choices)}"
    else:
        low, high = (exact(limit) for limit in setting.accepted)
        metavar, about = "NUMBER", ", ".join(filter(None, [setting.label, setting.unit]))
        about += f": {low} to {high}" + f", or {OFF}" * setting.may_be_off
    usual = f"{setting.default:g}" if isinstance(setting.default, float) else as_text(setting.default)
    help_text = f"{'Beyond the paper. ' * (setting.group == 'beyond')}{about}. [default: {usual}]"
    return click.option(flag(setting.name), setting.name, metavar=metavar, callback=read, help=help_text)


def _saved_view(source: str | None) -> View:
    if source is None:
        return View()
    if os.path.exists(source) or not re.search("=|://", source):
        return load_scenario_file(Path(source))
    view = load_link(source)
    if is_short_lesson_link(link_values(source)):
        raise InputError(
            "This link only names a lesson. Open it in a browser, and copy the address from there."
        )
    on_chance = source.partition("?")[0].rstrip("/").endswith("chance")
    return dataclasses.replace(view, parameters=view.center_parameters) if on_chance else view


def saved_setting(name: str, option: str | None = None) -> Any:
    """A flag's value. If it was not given, an option set in the scenario file or link takes its place."""
    context = click.get_current_context()
    if context.get_parameter_source(name) is not ParameterSource.DEFAULT:
        return context.params[name]
    return saved_view().options.get(option or name, context.params[name])


def saved_view() -> View:
    """The running command's scenario file or link; the defaults if it has none."""
    view: View = click.get_current_context().meta["view"]
    return view


def scenario_options(command: Command, base: Callable[[View], Parameters] | None = None) -> Command:
    """Add the scenario's flags, which override a scenario file or link. The command gets `parameters`.

    `base` gives other parameters for the flags to override.
    """

    @functools.wraps(command)
    def with_parameters(values: Mapping[str, object], **options: Any) -> None:
        command(parameters=load_scenario(values), **options)

    return scenario_values(with_parameters, base)


def scenario_values(command: Command, base: Callable[[View], Parameters] | None = None) -> Command:
    """The same flags, for a command that sets some itself. It gets `values` for `load_scenario`."""

    @functools.wraps(command)
    def with_values(**options: Any) -> None:
        view = click.get_current_context().meta["view"] = _saved_view(options.pop("scenario"))
        values = dump_scenario(base(view) if base else view.parameters)
        numbers = {name: options.pop(name) for name in SETTINGS}
        spectrum = {key: options.pop(key) for key in ("spectrum", "cut")}
        if spectrum["spectrum"] is not None:
            values = {key: value for key, value in values.items() if key not in SPECTRUM_KEYS}
        given = {key: value for key, value in (numbers | spectrum).items() if value is not None}
        command(values={**values, **given}, **options)

    options = [
        click.argument("scenario", required=False, metavar="[SCENARIO_FILE_OR_LINK]"),
        *(quantity_option(setting, default=False) for setting in SETTINGS.values()),
        click.option(
            "--spectrum",
            metavar="NAME",
            help="paper, skempi, dewitt, family:SHARE:LARGEST, or the text that `gcdash spectrum` prints.",
        ),
        click.option("--cut", metavar="NUMBER", help=f"{CUT.help} In kcal/mol, or {NO_CUT}."),
    ]
    for option in reversed(options):
        with_values = option(with_values)  # type: ignore[assignment]
    return with_values


def flags_given() -> set[str]:
    """The parameters that the running command was given as flags."""
    return {name for name in SETTINGS if click.get_current_context().params.get(name) is not None}


def print_json(values: Mapping[str, object], parameters: Parameters | None = None) -> None:
    """One strict JSON object, with the scenario and the version that made it."""
    scenario = {} if parameters is None else {"parameters": dump_scenario(parameters)}
    click.echo(json.dumps({**values, **scenario, "gcdash_version": __version__}, allow_nan=False, indent=2))


def print_table(rows: Iterable[Iterable[str]]) -> None:
    """Rows of text in aligned columns."""
    cells = [list(row) for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        click.echo("  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip())


def describe(parameters: Parameters) -> str:
    """The scenario on one line: the main numbers, and whatever else is not at its default."""
    values = parameters.brief_numbers().items()
    shown = [f"{name} {value if isinstance(value, str) else pretty(value, 4)}" for name, value in values]
    beyond = "Beyond the paper" * bool(parameters.beyond())
    return ". ".join(filter(None, [", ".join(shown), spectrum_label(parameters.spectrum), beyond]))


@contextmanager
def opened_for_writing(path: Path | None) -> Iterator[TextIO | None]:
    """A file that takes the place of `path` only once it is whole. A bad path is refused before any work."""
    if path is None:
        yield None
        return
    special = path.exists() and not path.is_file()  # such as /dev/null, which must not be replaced
    draft = path if special else path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        with draft.open("w", encoding="utf-8", newline="") as file:
            yield file
        if not special:
            draft.replace(path)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None
    finally:
        if not special:
            with suppress(OSError):
                draft.unlink()


@contextmanager
def progress_bar(total: int, label: str) -> Iterator[Callable[[int], None]]:
    """A function that adds finished work to a bar on standard error. The bar shows on a terminal only."""
    bar: Any
    with click.progressbar(length=total, label=label, file=sys.stderr, hidden=not sys.stderr.isatty()) as bar:
        yield bar.update
