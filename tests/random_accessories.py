"""What else may hang on the supply of a random machine, or stand beneath it."""

from math import sqrt


def add_cylinder(machine):
    flow = machine.about(0.3 * machine.flow)
    bore = max(sqrt(flow * machine.duration), 0.02)
    machine.add("jaw", "body", mass=machine.between(5, 100), free=[], moves="x")
    sizes = {"piston_diameter": bore, "rod_diameter": bore / 2, "stroke": 0.1, "extension": 0.0}
    losses = {"damping": 1e4, "friction": machine.pick(0.0, 20.0), "leak_resistance": 50 * machine.pressure / flow}
    machine.add("ram", "cylinder", body="jaw", from_="head", to="rod", direction="+x", **sizes, **losses)
    spool = {"command": -1.0, "centre": machine.pick("closed", "float"), "overlap": machine.pick(-0.05, 0.0, 0.1)}
    machine.add(
        "spool",
        "directional_valve",
        p="line",
        a="head",
        b="rod",
        rated_flow=flow,
        pressure_drop=machine.pressure / 2,
        **spool,
    )
    machine.changes += [{"spool.command": machine.pick(0.0, 1.0, 1.0)}] * 3


def add_motor(machine):
    flow = machine.about(0.2 * machine.flow)
    machine.add("conveyor", "body", mass=10.0, inertia=[flow * machine.pressure * 1e-4] * 3, free=[], moves="rz")
    machine.add("throttle", "resistance", from_="line", to="inflow", resistance=machine.pressure / flow)
    machine.add("motor", "motor", body="conveyor", from_="inflow", displacement=flow / 10)


def add_consumer(machine):
    machine.add("top_up", "flow_source", to="line", flow=0.0)
    machine.changes.append({"top_up.flow": machine.about(0.2 * machine.flow)})


def add_mount(machine):
    mass = machine.tables["body"].get("mass", 50.0)
    stiffness = mass * machine.between(100, 2000) ** 2
    machine.add("bed", "body", mass=mass, free=["z"])
    damping = [0.0, 0.0, 0.5 * sqrt(stiffness * mass)]
    machine.add("mount", "spring", body="bed", stiffness=[0.0, 0.0, stiffness], damping=damping)
    for table in machine.tables.values():
        if "restrictor" in table:
            table["base"] = "bed"


def add_logic(machine):
    """A loop dumps what passes its set-point, and a switch raises that once the pressure has sagged."""
    dump = {"rated_flow": machine.flow, "pressure_drop": machine.pressure, "opening": 0.0}
    machine.add("dump", "shut_off_valve", from_="line", to="tank", **dump)
    wiring = {"signal": "line.pressure", "parameter": "dump.opening", "output": [1.0, 0.0]}
    tuning = {"set_point": machine.about(machine.pressure, 1.2), "proportional_band": machine.pressure}
    machine.add("loop", "controller", **wiring, **tuning, integral_time=machine.between(1, 20), time_constant=0.05)
    limits = {
        "on": f"line.pressure < {0.5 * machine.pressure} Pa",
        "off": f"line.pressure > {0.7 * machine.pressure} Pa",
    }
    machine.add("guard", "switch", **limits, on_delay=machine.lag(), when_on={"loop.set_point": 2 * machine.pressure})


ACCESSORIES = (add_cylinder, add_motor, add_consumer, add_mount, add_logic)
