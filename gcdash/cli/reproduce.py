"""`gcdash reproduce`: the paper's numbers beside ours."""

from pathlib import Path

import click

from gcdash.cli.common import json_option, opened_for_writing, print_json, print_table
from gcdash.studies.claims import CLAIM_COLUMNS, check_claims

_KEYS = ("text", "source", "paper", "ours", "difference", "tolerance", "holds")


@click.command()
@click.option(
    "--out", type=click.Path(path_type=Path), help="Also write an offline HTML report, with the figures."
)
@json_option
def reproduce(out: Path | None, as_json: bool) -> None:
    """Recompute the paper's numerical claims. The exit status is 1 if any is out of its tolerance."""
    with opened_for_writing(out) as file:
        claims = check_claims()
        if file:
            from gcdash.figures.report import report_html  # it loads plotly

            file.write(report_html(claims))
    failed = sum(not claim.holds for claim in claims)
    if as_json:
        rows = [
            {key: None if (value := getattr(claim, key)) != value else value for key in _KEYS}
            for claim in claims
        ]
        print_json({"all_hold": not failed, "claims": rows})
    else:
        print_table([CLAIM_COLUMNS, *(claim.row() for claim in claims)])
        click.echo(
            f"\n{len(claims) - failed} of {len(claims)} claims hold."
            + f" The report is in {out}." * bool(out)
        )
    click.get_current_context().exit(1 if failed else 0)
