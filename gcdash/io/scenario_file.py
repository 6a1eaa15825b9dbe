"""Scenario files: a view as versioned JSON. `docs/formats.md` describes version 1."""

import json
import os
from pathlib import Path
from typing import Any

from gcdash._version import __version__
from gcdash.io.files import read_start
from gcdash.io.links import MAX_PINS, VERSION, View, check_version, load_view, without_repeats
from gcdash.io.options import OPTIONS, as_text
from gcdash.io.scenario import dump_scenario, load_scenario
from gcdash.model.errors import InputError, quoted

FORMAT = "gcdash-scenario"
MAX_FILE_BYTES = 100_000
_KEYS = ("format", "version", "gcdash_version", "parameters", "pins", "view")


def dump_scenario_file(view: View) -> str:
    content = {
        "format": FORMAT,
        "version": VERSION,
        "gcdash_version": __version__,
        "parameters": dump_scenario(view.parameters),
        "pins": [
            {"slot": pin.slot, "name": pin.name, "parameters": dump_scenario(pin.parameters)}
            for pin in view.pins
        ],
        "view": {name: as_text(value) for name, value in view.options.items()},
    }
    return json.dumps(content, indent=2, ensure_ascii=False) + "\n"


def load_scenario_file(source: bytes | str | os.PathLike[str]) -> View:
    """The view in a scenario file, given as a path, or as its bytes or text."""
    if isinstance(source, str) and source.lstrip().startswith("{"):
        source = source.encode(errors="replace")
    content = _parse(source if isinstance(source, bytes) else read_start(Path(source), MAX_FILE_BYTES + 1))
    if not isinstance(content, dict) or content.get("format") != FORMAT:
        raise InputError(f'This is not a scenario file: it lacks "format": "{FORMAT}".')
    check_version(content.get("version"))
    _refuse_others(content, _KEYS, "a scenario file")
    options = _object(content.get("view", {}), "view")
    _refuse_others(options, tuple(OPTIONS), "view")
    values = {**dump_scenario(load_scenario(_object(content.get("parameters"), "parameters"))), **options}
    pins = content.get("pins", [])
    if not isinstance(pins, list) or len(pins) > MAX_PINS:
        raise InputError(f"pins must be a list of at most {MAX_PINS} scenarios.")
    for slot, pin in enumerate(pins, start=1):
        _refuse_others(_object(pin, f"Pin {slot}"), ("slot", "name", "parameters"), "a pin")
        slot = pin.get("slot", slot)
        if f"pin{slot}.name" in values:
            raise InputError(f"Two pins have the slot {quoted(slot)}.")
        pinned = {**_object(pin.get("parameters"), f"parameters of pin {slot}"), "name": pin.get("name", "")}
        values |= {f"pin{slot}.{key}": value for key, value in pinned.items()}
    return load_view(values)


def _parse(data: bytes) -> object:
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"This is not a scenario file: it is larger than {MAX_FILE_BYTES // 1000} kB.")
    try:
        text = data.decode(json.detect_encoding(data))
        content = json.loads(text, object_pairs_hook=without_repeats)
        json.dumps(content, ensure_ascii=False).encode()  # refuses half of a surrogate pair
    except UnicodeError:
        raise InputError("This is not a scenario file: it is not Unicode text. Save it as UTF-8.") from None
    except json.JSONDecodeError as error:
        raise InputError(f"This is not a scenario file: its JSON breaks at line {error.lineno}.") from None
    except InputError:
        raise
    except (RecursionError, ValueError):
        raise InputError("This is not a scenario file: its JSON is too deep, or a number too long.") from None
    return content


def _object(value: object, what: str) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise InputError(f"{what} must be a JSON object, in braces.")
    return value


def _refuse_others(values: dict[str, Any], known: tuple[str, ...], what: str) -> None:
    for key in values:
        if key not in known:
            raise InputError(f"{quoted(key)} is not a key of {what}. These are: {', '.join(known)}.")
