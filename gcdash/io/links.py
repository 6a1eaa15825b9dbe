"""Links: everything that a page shows, as a query string. `docs/formats.md` describes version 1."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any
from urllib.parse import parse_qsl, urlencode

from gcdash.io.options import OPTIONS, as_text, load_option
from gcdash.io.scenario import SCENARIO_KEYS, dump_spectrum, load_scenario
from gcdash.model.errors import InputError, quoted, sendable
from gcdash.model.parameters import Parameters
from gcdash.model.spectrum import MAX_NAME_LENGTH
from gcdash.studies.presets import CHANCE_EXAMPLE

VERSION = 1
MAX_PINS = 4
MAX_LINK_LENGTH = 8000
LESSON_ID = re.compile(r"[A-Za-z0-9_-]{1,60}")

_PIN_KEY = re.compile(rf"pin([1-{MAX_PINS}])\.(.+)")
_TRACKING_KEY = re.compile(r"utm_.*|fbclid|gclid|msclkid|mc_[ce]id")  # added by mail and social sites
_DEFAULTS = {name: load_option(name, as_text(option.default)) for name, option in OPTIONS.items()}


@dataclass(frozen=True, kw_only=True)
class Pin:
    """A scenario kept for comparison. Its slot, from 1, fixes its colour."""

    slot: int
    name: str
    parameters: Parameters


@dataclass(frozen=True, kw_only=True)
class View:
    """All that a link holds. `view[name]` is the value of one of `OPTIONS`."""

    parameters: Parameters = field(default_factory=Parameters)
    pins: tuple[Pin, ...] = ()
    options: Mapping[str, Any] = field(default_factory=dict)
    """The options that are not at their defaults."""
    lesson: str | None = None

    def __getitem__(self, name: str) -> Any:
        return self.options.get(name, _DEFAULTS[name])

    @property
    def center_parameters(self) -> Parameters:
        """What each center starts from on Chance. A link without `start=scenario` means its example."""
        if self["start"] != "example":
            return self.parameters
        n0 = min(CHANCE_EXAMPLE["n0"], self.parameters.capacity or CHANCE_EXAMPLE["n0"])
        return self.parameters.replace(**CHANCE_EXAMPLE | {"n0": n0})

    def on_chance(self) -> "View":
        """This view as the Chance page opens it: with the values that run as its scenario."""
        return replace(self, parameters=self.center_parameters, options={**self.options, "start": "scenario"})

    def wants_best_start(self, *axes: str) -> bool:
        """Whether each cell of a map over these axes takes its best x_in. An axis of x_in overrules that."""
        return self["map_start"] == "best" and "x_in" not in axes


def is_short_lesson_link(values: Mapping[str, str]) -> bool:
    """Whether a link names a lesson and nothing else, and so stands for that lesson's start."""
    return values.keys() - {"v"} == {"lesson"}


def load_link(link: object) -> View:
    """The view in a whole address, or in its query alone."""
    return load_view(link_values(link))


def dump_link(view: View) -> str:
    """The query string, without its question mark."""
    return urlencode({key: as_text(value) for key, value in dump_view(view).items()}, safe=":,")


def link_values(link: object) -> dict[str, str]:
    """A link's keys and values, not yet checked."""
    if not isinstance(link, str) or len(link) > MAX_LINK_LENGTH:
        raise InputError(f"A link must be text of at most {MAX_LINK_LENGTH:,} characters.")
    path, mark, query = link.partition("#")[0].partition("?")
    if not mark:
        query = "" if re.match(r"/|\w+://", path) else path
        if not query and re.search("=|%3[dD]", link):
            raise InputError("This link has settings, but no question mark before them.")
    values = without_repeats(parse_qsl(sendable(query), keep_blank_values=True))
    return {key: value for key, value in values.items() if not _TRACKING_KEY.fullmatch(key)}


def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """The pairs of a link or a file as a dict. A key may be repeated only with the same value."""
    values: dict[str, Any] = {}
    for key, value in pairs:
        if values.setdefault(key, value) is not value and values[key] != value:
            raise InputError(f"{quoted(key)} is given twice, with different values.")
    return values


def check_version(version: object) -> None:
    if str(version) == str(VERSION):
        return
    if re.fullmatch(r"[1-9][0-9]{0,5}", str(version)):
        raise InputError(
            f"This is format version {version}, from a newer gcdash. This one reads version {VERSION}."
        )
    raise InputError(f"The format version must be {VERSION}, not {quoted(version)}.")


def load_view(values: Mapping[str, object]) -> View:
    check_version(values.get("v", VERSION))
    pins: dict[int, dict[str, object]] = {}
    for key, value in values.items():
        if match := _PIN_KEY.fullmatch(key):
            pins.setdefault(int(match[1]), {})[match[2]] = value
        elif key not in SCENARIO_KEYS and key not in OPTIONS and key not in ("v", "lesson"):
            raise InputError(f"{quoted(key)} is not a setting that gcdash knows.")
    options = {name: load_option(name, values[name]) for name in OPTIONS if name in values}
    lesson = values.get("lesson")
    if not (lesson is None or (isinstance(lesson, str) and LESSON_ID.fullmatch(lesson))):
        raise InputError(f"{quoted(lesson)} is not the name of a lesson.")
    return View(
        parameters=load_scenario({key: values[key] for key in SCENARIO_KEYS if key in values}),
        pins=tuple(_load_pin(slot, pins[slot]) for slot in sorted(pins)),
        options={name: value for name, value in options.items() if value != _DEFAULTS[name]},
        lesson=lesson,
    )


def dump_view(view: View) -> dict[str, Any]:
    values: dict[str, Any] = {"v": VERSION, **brief_scenario(view.parameters), **view.options}
    for pin in view.pins:
        pinned = {"name": pin.name, **brief_scenario(pin.parameters)}
        values |= {f"pin{pin.slot}.{key}": value for key, value in pinned.items()}
    return values | ({"lesson": view.lesson} if view.lesson else {})


def brief_scenario(parameters: Parameters) -> dict[str, float | str]:
    """The scenario's keys, less the advanced constants that are at their defaults."""
    return {**parameters.brief_numbers(), **dump_spectrum(parameters.spectrum)}


def salvage(values: Mapping[str, str]) -> View:
    """The view made of every key of a faulty link that can be read."""
    kept: dict[str, str] = {}
    for key, value in 2 * list(values.items())[:150]:  # twice, as one key may be valid only beside another
        try:
            load_view(kept | {key: value})
        except InputError:
            continue
        kept[key] = value
    return load_view(kept)


def _load_pin(slot: int, values: dict[str, object]) -> Pin:
    name = values.pop("name", "")
    if not isinstance(name, str) or len(name) > MAX_NAME_LENGTH:
        raise InputError(f"The name of pin {slot} must be text of at most {MAX_NAME_LENGTH} characters.")
    try:
        return Pin(slot=slot, name=name if name.strip() else f"Pin {slot}", parameters=load_scenario(values))
    except InputError as error:
        raise InputError(f"Pin {slot}: {error}") from None
