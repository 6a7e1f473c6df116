"""Other ways to write one machine.

Each way has `tables`, and `images`, which gives the new names of a signal or parameter, each with the factor on its
value. They go by what a field is, so that most new parts need nothing here.
"""

import re
from math import pi, tau

from hydnet.parts.base.geometry import AXES, three, unit_vector
from hydnet.parts.base.part import PART_TYPES, TANK, port_keys
from hydnet.tables.fields import kind_of, markers
from hydnet.units import LENGTH

_WITH_THE_TRAVEL = {
    "body": ("speed", "travel"),
    "shaft": ("speed", "travel"),
    "drive": ("speed", "force", "torque"),
    "brake": ("force", "torque"),
    "motor": ("torque", "flow"),
}
"""What counts in the positive sense of a working motion."""
_COMPONENTS = ("fx", "fy", "fz", "mx", "my", "mz")
_HALVED = {
    "load": _COMPONENTS,
    "sine_load": ("amplitude", "force"),
    "unbalance": ("amount", "force"),
    "spring": ("stiffness", "damping", "tilt_stiffness", "tilt_damping", *_COMPONENTS),
    "drive": ("max_force", "max_torque", "max_power", "force", "torque", "power"),
    "brake": ("max_force", "max_torque", "force", "torque", "power"),
    "motor": ("displacement", "torque", "power", "flow"),
    "volume": ("volume", "flow"),
    "accumulator": ("volume", "oil_volume", "flow"),
    "flow_source": ("flow",),
    "resistance": ("flow",),
    "check_valve": ("rated_flow", "flow"),
    "relief_valve": ("rated_flow", "flow"),
}
"""The keys and signals of which each of two parts side by side has half."""
_DOUBLED = {"resistance": ("resistance",)}
_INEQUALITY = re.compile(r"([^\W\d][\w.-]*) *([<>])(=?) *([-+]?[\d.]+(?:e[-+]?\d+)?)")


class Rewriting:
    """A subclass says what becomes of a part and of a name. Whatever refers to a name then follows."""

    def __init__(self, tables):
        self.parts = {name: table for name, table in tables.items() if isinstance(table, dict) and "type" in table}
        self.header = {name: table for name, table in tables.items() if name not in self.parts}

    def tables(self):
        parts = (part for name, table in self.parts.items() for part in self.rewritten(name, table))
        return self.header | {name: self._rewired(table) for name, table in parts}

    def event(self, event):
        condition = {"when": self._condition(event["when"])} if "when" in event else {}
        return event | condition | {"set": self._changes(event["set"])}

    def rewritten(self, name, table):
        """The names and tables that take the place of a part."""
        raise NotImplementedError

    def images(self, name):
        raise NotImplementedError

    def _rewired(self, table):
        table = table | {key: self._condition(table[key]) for key in ("on", "off") if key in table}
        table |= {key: self._changes(table[key]) for key in ("when_on", "when_off") if key in table}
        if "signal" in table:
            [(signal, sign)], [(parameter, factor)] = self.images(table["signal"]), self.images(table["parameter"])
            output = [factor * limit for limit in table["output"]][:: int(sign)]
            table |= {"signal": signal, "set_point": sign * table["set_point"], "parameter": parameter}
            table["output"] = output
        return table

    def _changes(self, changes):
        return {image: factor * value for name, value in changes.items() for image, factor in self.images(name)}

    def _condition(self, text):
        def rewritten(match):
            name, sign, equal, limit = match.groups()
            image, factor = self.images(name)[0]
            return f"{image} {sign if factor > 0 else '<>'.replace(sign, '')}{equal} {factor * float(limit)}"

        return _INEQUALITY.sub(rewritten, text)


class Renamed(Rewriting):
    """Parts and nodes get names that sort in another order, and tables and keys are shuffled."""

    def __init__(self, tables, random):
        super().__init__(tables)
        self._random, self._names = random, {TANK: TANK} | {name: name for name in self.header}

    def tables(self):
        return self._shuffled(super().tables())

    def rewritten(self, name, table):
        ports = [key for _, key, _ in port_keys(PART_TYPES[table["type"]]) if key in table]
        yield self._name(name), self._shuffled(table | {key: self._name(table[key]) for key in ports})

    def images(self, name):
        return [(self._name(name), 1.0)]

    def _name(self, name):
        if not isinstance(name, str):
            return [self._name(each) for each in name]
        head, dot, rest = name.partition(".")
        return self._names.setdefault(head, f"{self._random.choice('abmyz')}_{head}") + dot + rest

    def _shuffled(self, table):
        return dict(self._random.sample(list(table.items()), len(table)))


class Split(Rewriting):
    """About half of the parts that can be are replaced by two side by side. A controller cannot lead two."""

    def __init__(self, tables, random):
        super().__init__(tables)
        wired = {table.get(key, "").split(".")[0] for table in self.parts.values() for key in ("signal", "parameter")}
        able = [name for name, table in self.parts.items() if table["type"] in _HALVED and name not in wired]
        self._split = {name for name in able if random.random() < 0.5}

    def rewritten(self, name, table):
        if name not in self._split:
            return [(name, table)]
        half = {key: _times(self._factor(name, key), value) for key, value in table.items()}
        return [(name, half), (f"{name}_too", half)]

    def images(self, name):
        part, _, key = name.partition(".")
        if part not in self._split:
            return [(name, 1.0)]
        return [(f"{each}.{key}", self._factor(part, key)) for each in (part, f"{part}_too")]

    def _factor(self, part, key):
        sort = self.parts[part]["type"]
        return 0.5 if key in _HALVED[sort] else 2.0 if key in _DOUBLED.get(sort, ()) else 1.0


class Moved(Rewriting):
    """Mirrored so that the axis `mirror`, if any, points the other way; then x becomes y, and so on, `turns` times."""

    def __init__(self, tables, mirror, turns):
        super().__init__(tables)
        self._mirror, self._turns = mirror, turns
        axis, sign = self._component(self.header.get("gravity", "-z")[-1])
        is_down = self.header.get("gravity", "-z").startswith("-") == (sign > 0)
        self.header["gravity"] = ("-" if is_down else "+") + axis

    def rewritten(self, name, table):
        moved = {}
        for key, value in table.items():
            image, sign = self._key(name, key)
            moved[image] = _times(sign, value)
        moved |= self._vectors(table) | self._angle(table)
        if "free" in table:
            moved["free"] = [self._component(motion)[0] for motion in table["free"]]
        if "moves" in table:
            moved["moves"] = self._component(table["moves"])[0]
        if "sections" in table and table["moves"][-1] == self._mirror:
            end = table["start"] + sum(section["length"] for section in table["sections"])
            moved |= {"start": -end, "sections": table["sections"][::-1]}
        if "rows" in table and "along" not in table:
            moved["along"] = self._vector(AXES[self._motion(name)])
        if table["type"] == "motor" and self._sense(name) < 0:
            moved |= {"from": table.get("to", TANK), "to": table["from"]}
        yield name, moved

    def images(self, name):
        part, _, key = name.partition(".")
        if part not in self.parts:
            return [(name, 1.0)]
        table, (number, dot, rest) = self.parts[part], key.partition(".")
        if number.isdecimal() and self._reverses_angles(table):
            return [(f"{part}.{table['pockets'] + 1 - int(number)}{dot}{rest}", 1.0)]
        if key == "output" and "parameter" in table:
            return [(name, self.images(table["parameter"])[0][1])]
        image, sign = self._key(part, key)
        return [(f"{part}.{image}", sign)]

    def _key(self, part, key):
        if re.fullmatch("[frm]?[xyz]", key):
            return self._component(key)
        return key, self._sense(part) if key in _WITH_THE_TRAVEL.get(self.parts[part]["type"], ()) else 1.0

    def _component(self, name):
        """A mirror reverses a shift or a force along its own axis, but a turn or a moment about the other two."""
        prefix, axis = name[:-1], name[-1]
        is_reversed = self._mirror is not None and (axis == self._mirror) != (prefix in ("r", "m"))
        return prefix + "xyzxy"["xyz".index(axis) + self._turns], -1.0 if is_reversed else 1.0

    def _motion(self, part):
        return self.parts[self.parts[part].get("body", part)].get("moves")

    def _sense(self, part):
        return self._component(motion)[1] if (motion := self._motion(part)) else 1.0

    def _vectors(self, table):
        """Directions, with their defaults; points; and sizes along each axis, which have no sign."""
        sort, found = PART_TYPES[table["type"]], {}
        for key, field in sort.model_fields.items():
            readers = [getattr(marker, "func", None) for marker in markers(sort, key)]
            if unit_vector in readers and (direction := table.get(key, field.default)) is not None:
                found[key] = self._vector(unit_vector(direction))
            elif three in readers and key in table:
                found[key] = (self._vector if kind_of(sort, key, table) is LENGTH else self._turned)(table[key])
        return found

    def _vector(self, vector):
        if not isinstance(vector[0], float | int):
            return [self._vector(each) for each in vector]
        return self._turned([-size if axis == self._mirror else size for axis, size in zip("xyz", vector, strict=True)])

    def _turned(self, sizes):
        return [sizes[(index - self._turns) % 3] for index in range(3)]

    def _axis_of_angles(self, table):
        normal = table.get("normal", getattr(PART_TYPES[table["type"]].model_fields.get("normal"), "default", None))
        if normal is None:
            return self.parts[table["body"]]["moves"][-1]
        return max(zip(map(abs, unit_vector(normal)), "xyz", strict=True))[1]

    def _reverses_angles(self, table):
        is_round = "pockets" in table or table.get("shape") == "sector" or table["type"] == "unbalance"
        return is_round and self._mirror not in (None, self._axis_of_angles(table))

    def _angle(self, table):
        """The last pocket becomes the first, and a sector starts where it ended."""
        if not self._reverses_angles(table):
            return {}
        last = table.get("angle", 0.0) + table.get("sector_angle", 0.0)
        if table["type"] == "journal_bearing":
            last -= tau / table["pockets"]
        counts_from = "yzx"["xyz".index(self._axis_of_angles(table))]
        return {"angle": (pi * (self._mirror == counts_from) - last) % tau}


def _times(factor, value):
    if factor == 1:
        return value
    return [factor * each for each in value] if isinstance(value, list) else factor * value
