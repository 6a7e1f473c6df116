"""What else may hang on the supply of a random machine, or stand beneath it."""

from math import pi, sqrt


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


def add_servo(machine):
    """A position loop whose gain scatters round the textbook's limit, twice the damping ratio times the frequency."""
    bore, stroke, mass = machine.between(0.025, 0.06), 0.2, machine.between(50, 500)
    area, flow = 0.75 * pi * bore**2 / 4, machine.about(0.5 * machine.flow)
    force, frequency = area * machine.pressure, sqrt(4 * 1.4e9 * area / stroke / mass)
    damping = machine.between(0.05, 0.4) * mass * frequency
    machine.add("axis", "body", mass=mass, free=[], moves="x")
    machine.add("push", "load", body="axis", fx=machine.pick(0.0, 0.2 * force))
    sizes = {"piston_diameter": bore, "rod_diameter": bore / 2, "double_rod": True, "stroke": stroke}
    losses = {"damping": damping, "friction": machine.pick(0.0, 2.0, 0.02 * force)}
    losses |= {"breakaway_friction": 1.5 * losses["friction"]} if losses["friction"] and machine.seed % 3 == 0 else {}
    losses["leak_resistance"] = 100 * machine.pressure / flow
    ports = {"body": "axis", "from_": "left", "to": "right", "direction": "+x", "extension": stroke / 2}
    machine.add("feed", "cylinder", **ports, **sizes, **losses)
    spool = {"rated_flow": flow, "pressure_drop": machine.pressure / 2, "overlap": machine.pick(-0.02, 0.0, 0.05)}
    spool |= machine.pick({}, {"natural_frequency": 2 * frequency})
    machine.add("servo_valve", "directional_valve", p="line", a="left", b="right", **spool)
    band = 2 * flow / area / (machine.between(0.1, 4) * damping / mass)
    wiring = {"signal": "feed.extension", "parameter": "servo_valve.command", "output": [-1.0, 1.0]}
    tuning = {"set_point": stroke / 2, "proportional_band": band, "time_constant": 1e-3}
    machine.add("servo", "controller", **wiring, **tuning)
    machine.changes.append({"servo.set_point": stroke / 2 + 0.1 * band})


def add_beam(machine):
    """It lies on two cylinders that are shut off, so nothing but their oil holds its tilt."""
    bore = machine.between(0.04, 0.08)
    mass = 0.05 * machine.pressure * bore**2
    body = {"mass": mass, "inertia": [0.1 * mass] * 3, "centre_of_mass": [machine.between(0.02, 0.2), 0.0, 0.0]}
    machine.add("beam", "body", free=["ry"], moves="z", **body)
    sizes = {"piston_diameter": bore, "rod_diameter": bore / 2, "stroke": 0.4, "extension": 0.1, "damping": 100 * mass}
    spool = {"rated_flow": machine.flow, "pressure_drop": machine.pressure / 2, "overlap": 0.1}
    for side, x in (("a", -0.5), ("b", 0.5)):
        place = {"body": "beam", "direction": "+z", "position": [x, 0.0, 0.0]}
        machine.add(f"jack_{side}", "cylinder", from_=f"under_{side}", to="tank", **place, **sizes)
        machine.add(f"lock_{side}", "directional_valve", p="line", a=f"under_{side}", **spool)


def add_dead_end(machine):
    """A clamp's line behind a reducing valve."""
    setting = {"set_pressure": 0.4 * machine.pressure, "droop": 0.05 * machine.pressure, "time_constant": machine.lag()}
    machine.add("reducer", "pressure_reducing_valve", from_="line", to="clamp", rated_flow=machine.flow, **setting)
    machine.add("hoses", "volume", node="clamp", volume=machine.about(20 * machine.flow, 5))


def add_levelling(machine):
    """A loop trims a size of the first bearing's restrictors, which reaches each of its pockets."""
    name, bearing = next((name, table) for name, table in machine.tables.items() if "restrictor" in table)
    sizes = bearing["restrictor"]
    if key := next((key for key in ("flow", "q0", "gap", "diameter", "rated_flow") if key in sizes), None):
        wiring = {"signal": f"{name}.min_gap", "parameter": f"{name}.restrictor.{key}"}
        tuning = {"set_point": machine.gap, "proportional_band": 2 * machine.gap, "time_constant": 0.5}
        machine.add("trim", "controller", output=[0.9 * sizes[key], 1.1 * sizes[key]], **wiring, **tuning)


def add_hoist(machine):
    """A motor that its load stalls or nearly stalls, with a brake."""
    flow = machine.about(0.2 * machine.flow)
    torque = machine.pressure * flow / 10 / (2 * pi)
    machine.add("drum", "body", mass=10.0, inertia=[0.01 * torque] * 3, free=[], moves="rz")
    machine.add("rope", "load", body="drum", mz=-machine.between(0.6, 1.1) * torque)
    machine.add("meter", "resistance", from_="line", to="lifting", resistance=machine.pressure / flow)
    machine.add("winch", "motor", body="drum", from_="lifting", displacement=flow / 10, mechanical_efficiency=0.8)
    machine.add("pawl", "brake", body="drum", max_torque=machine.pick(0.0, 2 * torque))
    machine.changes.append({"pawl.max_torque": 2 * torque})


def add_interlock(machine):
    """It stops the drive while the pressure is low, and starts it again."""
    if "drive" in machine.tables:
        on, off = (f"line.pressure {sign} {share * machine.pressure} Pa" for sign, share in (("<", 0.6), (">", 0.8)))
        changes = {"when_on": {"drive.speed": 0.0}, "when_off": {"drive.speed": machine.tables["drive"]["speed"]}}
        machine.add("interlock", "switch", on=on, off=off, off_delay=0.1 * machine.duration, **changes)


ACCESSORIES = (
    *(add_cylinder, add_motor, add_consumer, add_mount, add_logic),
    *(add_servo, add_beam, add_dead_end, add_levelling, add_hoist, add_interlock),
)
