"""rcmcbr rpn"""

from pathlib import Path

import click

from rcmcbr.cases.workspace import peek_workspace
from rcmcbr.cli.case_options import cell_options, weights_option
from rcmcbr.cli.options import casebase_option, example, format_option
from rcmcbr.cli.output import emit
from rcmcbr.reports.views.case import risk_document
from rcmcbr.risk.rpn import rate_risk
from rcmcbr.risk.terms import FACTORS, load_terms


@click.command(
    "rpn",
    epilog=example(
        "rcmcbr rpn --weights High,High,Low --occurrence High --severity Medium --detection Low"
    ),
)
@weights_option
@cell_options(FACTORS, required=True)
@casebase_option
@format_option
def command(weights: str | None, casebase: Path | None, output_format: str, **ratings: str) -> None:
    """Rate a risk in words, and get the fuzzy weighted RPN with the classic one beside it."""
    terms = load_terms(peek_workspace(casebase))
    risk = rate_risk(terms, [ratings[factor] for factor in FACTORS], weights)
    emit(output_format, risk.as_dict(), lambda: risk_document(risk))
