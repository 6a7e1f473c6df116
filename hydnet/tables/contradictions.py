"""All that is wrong between a table's keys, although its `check` raises only the first fault that it meets."""

from collections.abc import Collection, Mapping
from math import nan
from typing import Any

from hydnet.errors import Fault, InputError
from hydnet.tables.validation import Invalid, InvalidUsed, KeyFault, faults_of

_TINY, _HUGE = 1e-12, 1e12


def contradictions(table: Any, invalid: Collection[str], quantities: Mapping[str, str]) -> list[Fault]:
    """Run the table's check. `invalid` are its faulty keys, and `quantities` gives the field of each measured key."""
    values, faults = dict(table.__dict__), []
    try:
        table.check()
        return []
    except (ValueError, InputError) as error:
        faults = [fault for fault in faults_of(error) if not set(fault.key.split(".")) & set(invalid)]
    except ArithmeticError:
        return [Fault("", "its values are too far out of scale to work with; check their units")]
    except (InvalidUsed, TypeError, AttributeError):
        if not invalid:
            raise
    while True:
        blamed = {*invalid, *(fault.key for fault in faults)}
        fault = _independent_fault(table, values, [quantities[key] for key in blamed & quantities.keys()])
        if fault is None or fault.key in blamed:
            return faults
        faults.append(fault)


def _independent_fault(table: Any, values: dict[str, Any], fields: list[str]) -> Fault | None:
    """A fault that does not hang on these quantities: no comparison with NaN holds, so the check gets past them.

    The fault counts if it is there for a real value of each too, and neither a tiny nor a huge one fixes all.
    """
    if not fields:
        return None
    values = values | dict.fromkeys(fields, nan)
    found = _outcome(table, values)
    if not isinstance(found, Fault):
        return None
    trials = ([_outcome(table, values | {field: value}) for value in (_TINY, _HUGE)] for field in fields)
    return found if all(found in outcomes and None not in outcomes for outcomes in trials) else None


def _outcome(table: Any, values: dict[str, Any]) -> Fault | type[Invalid] | None:
    copy = table.model_copy(update=values)
    try:
        copy.check()
    except KeyFault as fault:
        return Fault(fault.key, str(fault))
    except (ValueError, InputError, ArithmeticError, InvalidUsed, TypeError, AttributeError):
        return Invalid
    return None
