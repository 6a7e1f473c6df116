"""The account of each kind of study."""

from collections.abc import Callable
from typing import Any

from hydnet.report.studies.account import Account
from hydnet.report.studies.design_wording import accumulator_account, optimum_account, pump_account, size_account
from hydnet.report.studies.grid_wording import sweep_account, tolerance_account
from hydnet.studies.optimum import OptimumFindings
from hydnet.studies.recipes.accumulator import AccumulatorFindings
from hydnet.studies.recipes.pump import PumpFindings
from hydnet.studies.sizing import SizeFindings
from hydnet.studies.study import Findings
from hydnet.studies.sweep import SweepFindings
from hydnet.studies.tolerance import ToleranceFindings

_ACCOUNTS: dict[type[Findings], Callable[[Any], Account]] = {
    SizeFindings: size_account,
    OptimumFindings: optimum_account,
    AccumulatorFindings: accumulator_account,
    PumpFindings: pump_account,
    SweepFindings: sweep_account,
    ToleranceFindings: tolerance_account,
}


def account_of(findings: Findings) -> Account:
    account = _ACCOUNTS[type(findings)](findings)
    resumed = f", and {findings.resumed} more kept from before" if findings.resumed else ""
    account.effort = f"{findings.runs} runs{resumed}."
    return account
