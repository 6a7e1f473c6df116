"""Searches for a design, in words."""

from typing import Any

from hydnet.report.studies.text import Listing, StudyText, percent
from hydnet.studies.cases.corners import NOMINAL
from hydnet.studies.kinds.accumulator import CATALOGUE_INDEX, AccumulatorFindings, Catalogue
from hydnet.studies.kinds.optimum import OptimumFindings
from hydnet.studies.kinds.pump import PumpFindings
from hydnet.studies.kinds.size import SizeFindings, SizeStudy
from hydnet.studies.search.findings import SearchFindings
from hydnet.units import FLOW, POWER, PRESSURE, TIME, VOLUME


def size_text(findings: SizeFindings) -> StudyText:
    study, variable = findings.study, findings.variables[0]
    assert isinstance(study, SizeStudy)
    if findings.value is None:
        span = f"{variable.kind.format(variable.low)} and {variable.kind.format(variable.high)}"
        return _failed(findings, f"no {variable.label} tried between {span} passes")
    end = "smallest" if study.smallest else "largest"
    headline = f"The {end} {variable.label} that passes is {variable.kind.format(findings.value)}."
    return StudyText(headline, [_governed(findings, findings.beyond is not None)], [_checks(findings)])


def optimum_text(findings: OptimumFindings) -> StudyText:
    if not findings.passed:
        return _failed(findings, "no design tried passes")
    objective, reasons = findings.goal, [_governed(findings, is_limit=False)]
    if findings.objective is not None:
        best = f"The {'least' if objective.sense > 0 else 'greatest'} {objective.name} found"
        corner = ", in its worst corner" if findings.study.corners else ""
        reasons.insert(0, f"{best} is {objective.kind.format(findings.objective)}{corner}.")
    rows = [
        [", ".join(k.names), *(k.kind.format(v) for v in (findings.trial.candidate[k.names[0]], k.low, k.high))]
        for k in findings.variables
    ]
    design = Listing("Design", ["parameter", "value", "from", "to"], rows, numeric=(1, 2, 3))
    return StudyText(f"Choose {_values(findings)}.", reasons, [design, _checks(findings)])


def accumulator_text(findings: AccumulatorFindings) -> StudyText:
    least = findings.least
    if least is None:
        return _failed(findings, f"no accumulator tried up to {VOLUME.format(findings.variables[0].high)} passes")
    if not findings.passed:
        return _failed(findings, f"{VOLUME.format(least.value)} would pass, but no size on offer does")
    volume, precharge = (
        variable.kind.format(findings.trial.candidate[variable.label]) for variable in findings.variables
    )
    if least.beyond is None:
        reasons = [f"Even {VOLUME.format(least.value)}, the least tried, passes: these checks hardly need one."]
    else:
        reasons = [f"The least volume that passes is {VOLUME.format(least.value)}.", _governed(findings, is_limit=True)]
    reasons += _catalogue(findings.catalogue, least.value) if findings.catalogue else []
    nominal = VOLUME.format(findings.nominal_volume or 0.0)
    if findings.is_volume_assumed:
        reasons.insert(0, f"It is assumed to hold {volume} of gas; give `effective_volumes` from the data sheet.")
    elif nominal != volume:
        reasons.insert(0, f"It holds {volume} of gas.")
    return StudyText(f"Choose {nominal}, precharged to {precharge}.", reasons, [_checks(findings)])


def _catalogue(catalogue: Catalogue, least: float) -> list[str]:
    pressures = f"{PRESSURE.format(catalogue.highest, 3)} to {PRESSURE.format(catalogue.lowest, 3)}"
    answer = f"{VOLUME.format(catalogue.volume)} ({100 * (catalogue.volume / least - 1):+.0f} %)"
    duty = f"{VOLUME.format(catalogue.oil, 3)} of oil, from {pressures}"
    check = catalogue.trial.governing()
    then = f"passes in {where(check)}" if catalogue.trial.passed else f"fails on {_cause(check)}"
    if not catalogue.trial.passed and check["reading"]:
        then += f", with {check['reading']}"
    return [f"For the same {duty}, the catalogue formula (n = {CATALOGUE_INDEX}) gives {answer}.", f"That size {then}."]


def pump_text(findings: PumpFindings) -> StudyText:
    if not findings.passed or findings.peak is None or findings.motor_power is None:
        return _failed(findings, "no pump and relief setting tried pass")
    size, setting = (variable.kind.format(findings.trial.candidate[variable.label]) for variable in findings.variables)
    headline = f"Choose {size}, a relief setting of {setting} and a motor of {findings.motor_power / 1000:.3g} kW."
    reasons = []
    if (pressure := findings.pressure) is not None:
        cause = _cause(pressure.trial.governing(pressure.beyond))
        reasons.append(f"Pressure: at least {PRESSURE.format(pressure.value)} at the pump, for {cause}.")
    thirstiest = max(findings.duties, key=lambda duty: duty.taken / duty.flow)
    reasons.append(f"Flow: {FLOW.format(thirstiest.taken)} is taken in the corner {thirstiest.corner}.")
    if findings.beyond is not None:
        reasons.append(f"A pump larger than that is needed for {_cause(findings.governing)}.")
    reasons.append(f"Power: {POWER.format(findings.peak[0])} at the shaft in {findings.peak[1]}.")
    rows = [
        [
            duty.corner,
            PRESSURE.format(duty.pressure),
            *map(FLOW.format, (duty.flow, duty.taken)),
            percent(duty.flow / duty.taken - 1 if duty.taken > 0 else None),
            POWER.format(duty.power),
        ]
        for duty in findings.duties
    ]
    header = ["corner", "pump pressure", "delivered", "taken", "reserve", "shaft power"]
    return StudyText(headline, reasons, [Listing("Duty", header, rows, (1, 2, 3, 4, 5)), _checks(findings)])


def _failed(findings: SearchFindings, why: str) -> StudyText:
    nearest = f"Nearest came {_values(findings)}, which fails on {_cause(findings.governing)}."
    reasons = [] if findings.trial.passed else [nearest]
    return StudyText(f"FAIL: {findings.blocker or why}.", reasons, [_checks(findings)])


def _values(findings: SearchFindings) -> str:
    return ", ".join(f"{k.label} = {k.kind.format(findings.trial.candidate[k.names[0]])}" for k in findings.variables)


def _governed(findings: SearchFindings, is_limit: bool) -> str:
    return f"{'It is governed by' if is_limit else 'The tightest check is'} {_cause(findings.governing)}."


def _cause(check: dict[str, Any]) -> str:
    return f"'{check['require']}'" + (f" at {check['pocket']}" if check["pocket"] else "") + f" in {where(check)}"


def where(check: dict[str, Any]) -> str:
    return check["scenario"] + ("" if check["corner"] == NOMINAL else f" ({check['corner']})")


def _checks(findings: SearchFindings) -> Listing:
    """Each check where it is tightest. Of the many ranges of the laws, only the tightest is of interest."""
    tightest: dict[tuple[str, str], dict[str, Any]] = {}
    checks = sorted(findings.trial.checks(), key=lambda check: (check["margin"] is None, check["margin"] or 0.0))
    for check in checks:
        tightest.setdefault((check["scenario"], check["require"].partition(" (else ")[0]), check)
    rows = [
        [
            check["require"],
            where(check),
            check["reading"],
            "" if check["time"] is None else TIME.format(check["time"]),
            percent(check["margin"]) or "unproven",
            check["pocket"],
        ]
        for check in tightest.values()
    ]
    return Listing("Checks", ["check", "tightest in", "worst", "at", "margin", "pocket"], rows, numeric=(3, 4))
