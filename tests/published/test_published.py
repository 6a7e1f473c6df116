"""Every published case, under its own name. `harness.py` tells how to cover one."""

import re

import pytest

from tests.published import report
from tests.published.harness import CASES, ROUTES, compare, values_of, workers

NUMBER = re.compile(r"(?<![\w.])-?\d+(?:\.\d+)?(?:e[+-]\d+)?")


@pytest.mark.parametrize(("case", "route"), [(case, route) for route in ROUTES for case in sorted(workers(route))])
def test_case(case, route):
    found = compare(case, route).values()
    misses = [f"{each.name}: {each.ours:.5g}, not {each.reference:.5g}" for each in found if not each.holds]
    assert found
    assert not misses, "\n".join(misses)


def test_every_value_is_covered():
    covered = {(case, name) for case in CASES for route in ROUTES for name in compare(case, route)}
    assert [(case, name) for case in CASES for name in values_of(case) if (case, name) not in covered] == []


def test_the_validation_page_is_current():
    written, fresh = report.PAGE.read_text("utf-8"), report.page()
    mend = "run python -m tests.published.report"
    assert NUMBER.sub("#", written).splitlines() == NUMBER.sub("#", fresh).splitlines(), mend
    # The last digit depends on the machine's arithmetic.
    numbers = [[float(number) for number in NUMBER.findall(text)] for text in (written, fresh)]
    assert numbers[0] == pytest.approx(numbers[1], rel=1e-3, abs=0), mend
