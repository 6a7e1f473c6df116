"""Large machines take ten times as long as small ones, so each relation takes only a share of them."""

PASSED_OVER = "does not apply: a large machine, passed over to save time"


def is_passed_over(machine, chance, limit):
    """Never up to a size of `limit`, which counts in flat pockets. At twice that, three times in four."""
    parts = [table for table in machine.tables.values() if isinstance(table, dict) and "type" in table]
    size = sum(map(_size, parts))
    return chance.random() > (limit / size) ** 2


def _size(table):
    if "restrictor" not in table:
        return 6 if table["type"] == "shaft" else 0.25
    pockets = table.get("pockets", 1) * table.get("pads", 1) * (len(table.get("rows", ())) or 1)
    return pockets * (2 if table["type"] == "journal_bearing" else 1)
