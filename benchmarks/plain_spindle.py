"""The shipped spindle's equations as a user would write them: plain floats, `solve_ivp`, no Jacobian.

It shares no code with hydnet, so it is a second opinion on the whole machine as well as the yardstick for speed. It
skips what these two scenarios never reach (the seats of the thrust rings), which only makes it quicker.
States are in bar, um, urad and mm/s.
"""

from math import cos, log, pi, sin, sqrt

import numpy as np
from scipy.integrate import solve_ivp

from hydnet.facade import internals

ATM, MU, BULK, AIR, GAS = 101325.0, 0.00865, 1.4e9, 1e-3, 8.314462618
MASS, POLAR, TILT, CENTRE = 202.8, 8.04, 17.3, 0.258
RPM, CONTACT, DEPTH = pi / 30, 3e-6, 1e-3
K0, K1, K2, K3, K4 = 0.041136, -0.035806, -0.0088994, 9.8299e-4, 6.2191e-5

DIAMETER, LENGTH, LAND, GAP, RECESS_HALF = 0.14, 0.14, 0.01, 35e-6, pi / 6
RADIUS, SPAN, HALF = DIAMETER / 2, LENGTH - LAND, RECESS_HALF + LAND / DIAMETER
EFFECTIVE, SEATED = SPAN * DIAMETER * sin(HALF), (LENGTH - 2 * LAND) * DIAMETER * sin(RECESS_HALF)
RECESS = (LENGTH - 2 * LAND) * DIAMETER * RECESS_HALF
LANDS = [(end * SPAN / 2, way * HALF / sqrt(3), RADIUS * HALF) for end in (-1, 1) for way in (-1, 1)]
LANDS += [(0.0, way * HALF, SPAN) for way in (-1, 1)]
LAND_AREA = sum(run * LAND for *_, run in LANDS)

R1, R2, R3, R4, RING_GAP, RING_AREA = 0.08375, 0.08875, 0.10125, 0.10625, 25e-6, 3237.5e-6
MEAN = (R1 + R4) / 2
BRIDGED = 3 * 0.01 / (2 * pi * MEAN)
RING_RECESS = pi * (R3**2 - R2**2) * (1 - BRIDGED) / 3
RING_LAND = pi * (R4**2 - R1**2) / 3 - RING_RECESS
RING_RECESS_SWEEP = pi * (R3**4 - R2**4) / 2 * (1 - BRIDGED) / 3
RING_LAND_SWEEP = pi * (R4**4 - R1**4) / 6 - RING_RECESS_SWEEP
RING_SQUEEZE = sum(pi / 2 * (b**4 - a**4 - (b**2 - a**2) ** 2 / log(b / a)) for a, b in ((R1, R2), (R3, R4)))

NAMES = [f"spindle.{name}" for name in ("x", "y", "z", "ry", "rz")]
NAMES += [f"{name}_rate" for name in NAMES] + ["spindle.speed", "pump.speed", "accumulator.temperature"]
NAMES += ["front.fill", "rear.fill", "outlet.pressure", "line.pressure"]
NAMES += [f"{bearing}.{n}.pressure" for bearing in ("front", "rear") for n in (1, 2, 3, 4)]
NAMES += [f"thrust_{side}.{n}.pressure" for side in ("front", "rear") for n in (1, 2, 3)]
SCALES = np.array([1e-6] * 5 + [1e-3] * 5 + [1.0, 100.0, 100.0, 1.0, 1.0] + [1e5] * 16)
SPEED, LINE = NAMES.index("spindle.speed"), NAMES.index("line.pressure")


def clip(x):
    return min(max(x, 0.0), 1.0)


def step(x):
    t = clip(x)
    return t * t * (3 - 2 * t)


def capped(x, cap, band):
    t = clip((x / cap - 1 + band) / (2 * band))
    return min(x, cap * (1 + band)) - cap * band * t**3 * (2 - t)


def valve(drop, cracking, override):
    x = (drop - cracking) / override
    t = clip(x / 0.005)
    return x * t * (2 - t)


def capacitance(volume, pressure):
    return volume * (1 / BULK + AIR * ATM / (pressure + ATM) ** 2)


def regulator(supply, pocket, q0, kr):
    regulated = q0 * (supply + (kr - 1) * pocket) / 100e5
    return capped(q0 * (1 + 0.9 * (kr - 1)) / 10e5 * (supply - pocket), max(regulated, 1e-6 * q0), 0.02)


def nitrogen(pressure, temperature):
    """Molar density, and the slopes of the pressure over density and over temperature."""
    x, density = 300 / temperature, pressure / (GAS * temperature)
    second = K0 + K1 * x + K2 * x * x
    for _ in range(4):
        r = density / 1000
        slope = GAS * temperature * (1 + 2 * second * r + 3 * K3 * r**2 + 4 * K4 * r**3)
        density -= (density * GAS * temperature * (1 + second * r + K3 * r**2 + K4 * r**3) - pressure) / slope
    return density, slope, density * GAS * (1 + (K0 - K2 * x * x) * r + K3 * r**2 + K4 * r**3)


MOLES = 0.02 * nitrogen(30e5 + ATM, 293.15)[0]


def local(motion, place, middle):
    """The shaft's motion at an axial place, towards a pocket's middle and across."""
    y, z = motion[1] + motion[4] * place, motion[2] - motion[3] * place
    return y * cos(middle) + z * sin(middle), z * cos(middle) - y * sin(middle)


def push(forces, place, angle, force):
    """Press the shaft away from the bore at this place and angle."""
    fy, fz = -force * cos(angle), -force * sin(angle)
    forces[1] += fy
    forces[2] += fz
    forces[3] -= fz * place
    forces[4] += fy * place


def reach(towards, across, blur):
    """How near the shaft is to a pocket's arc, and the slopes of that."""
    half, aside = HALF + LAND / DIAMETER, sqrt(across**2 + blur**2)
    peak = sqrt(towards**2 + aside**2)
    if towards >= peak * cos(half):
        return peak - blur * sin(half), towards / peak, across / peak
    return towards * cos(half) + (aside - blur) * sin(half), cos(half), across / aside * sin(half)


def journal_pocket(position, velocity, speed, centre, middle, pressure, fill, forces):
    """Adds its forces. Returns the flow that leaves it, and its torque."""
    blur = 0.03 * CONTACT
    edges = [centre + end * LENGTH / 2 for end in (-1, 1)]
    one, other = (reach(*local(position, edge, middle), blur) for edge in edges)
    apart = sqrt((one[0] - other[0]) ** 2 + blur**2)
    thinnest = GAP - (one[0] + other[0] + apart - blur) / 2
    afloat = step((thinnest / CONTACT - 0.4) / 0.6)
    area = SEATED + (EFFECTIVE - SEATED) * afloat
    suction = pressure * (EFFECTIVE - SEATED) / LAND_AREA * afloat + ATM * (0.02 + 0.98 * afloat)

    towards, across = local(position, centre, middle)
    wedge = -fill / 2 * across
    push(forces, centre, middle, area * pressure)
    flow = area * (wedge * speed - local(velocity, centre, middle)[0])
    torque = area * pressure * wedge - 4 * MU * RECESS * RADIUS**2 / (GAP - towards + DEPTH) * speed

    cubed = 0.0
    for offset, angle, run in LANDS:
        towards, across = local(position, centre + offset, middle)
        closing, sideways = local(velocity, centre + offset, middle)
        gap = GAP - towards * cos(angle) - across * sin(angle)
        wedge = fill / 2 * (towards * sin(angle) - across * cos(angle))
        opening = wedge * speed - closing * cos(angle) - sideways * sin(angle)
        force = -capped(MU * run * LAND**3 / max(gap, CONTACT) ** 3 * opening, suction * run * LAND, 0.25)
        push(forces, centre + offset, middle + angle, force)
        torque += force * wedge - MU * run * LAND * RADIUS**2 / max(gap, CONTACT) * speed
        if offset == 0:
            cubed += gap**3 * SPAN / LAND
    s, c = sin(HALF), cos(HALF)
    for end in (-1, 1):
        a, b = local(position, centre + end * SPAN / 2, middle)
        arc = 2 * HALF * GAP**3 - 6 * s * GAP**2 * a + 3 * GAP * ((HALF + s * c) * a**2 + (HALF - s * c) * b**2)
        cubed += (arc - (2 * s - 2 * s**3 / 3) * a**3 - 2 * s**3 * a * b**2) * RADIUS / LAND

    if thinnest < CONTACT / 3:
        share = (1 + (one[0] - other[0]) / apart) / 2
        slopes = [
            (edges[0], share * one[1], share * one[2]),
            (edges[1], (1 - share) * other[1], (1 - share) * other[2]),
        ]
        closing = sum(np.dot(local(velocity, edge, middle), (a, b)) for edge, a, b in slopes)
        t = clip(1.5 + closing / 1e-3)
        seat = 500e6 * (1 - 3 * thinnest / CONTACT) ** 2 * (0.5 * t**3 * (2 - t) + max(0.5 + closing / 1e-3, 0.0))
        for edge, a, b in slopes:
            push(forces, edge, middle, seat * LAND_AREA * a)
            push(forces, edge, middle + pi / 2, seat * LAND_AREA * b)
        torque -= 0.15 * seat * LAND_AREA * RADIUS * RADIUS * speed / sqrt((RADIUS * speed) ** 2 + 1e-10)
    return flow + max(cubed, 0.0) / (12 * MU) * pressure, torque


def ring_pocket(position, velocity, speed, way, middle, pressure, forces):
    """As `journal_pocket`, for a face that pushes the shaft along `way` x."""

    def spot(angle, half):
        arm = MEAN * sin(half) / half
        slopes = (way, 0.0, 0.0, way * arm * sin(angle), -way * arm * cos(angle))
        gap = RING_GAP + sum(slope * each for slope, each in zip(slopes, position, strict=True))
        return slopes, gap, sum(slope * each for slope, each in zip(slopes, velocity, strict=True))

    def press(slopes, force):
        for index, slope in enumerate(slopes):
            forces[index] += force * slope

    slopes, gap, opening = spot(middle, pi / 3)
    press(slopes, RING_AREA * pressure)
    flow, torque = RING_AREA * opening, -4 * MU * RING_RECESS_SWEEP / (gap + DEPTH) * speed
    suction = pressure * (RING_AREA - RING_RECESS) / RING_LAND + ATM
    for piece in (-1, 0, 1):
        slopes, gap, opening = spot(middle + piece * 2 * pi / 9, pi / 9)
        press(slopes, -capped(MU * RING_SQUEEZE / 3 / gap**3 * opening, suction * RING_LAND / 3, 0.25))
        flow += 81 / 3 * gap**3 / (12 * MU) * pressure
        torque -= MU * RING_LAND_SWEEP / 3 / gap * speed
    return flow, torque


def rates(time, scaled, pump_speed, set_speed, cut):
    state = (scaled * SCALES).tolist()
    position, velocity = state[:5], state[5:10]
    speed, pump, temperature, *fills, outlet, line = state[10:17]
    pockets = iter(state[17:])
    fy, weight = cut(time), MASS * 9.80665
    forces = [0.0, fy, -weight - 1773.0, weight * CENTRE - 1773.0 * 0.29, fy * 0.45]
    torque = 146 * (2 * step(((set_speed - speed) / (3e-4 * set_speed + 1e-4) + 1) / 2) - 1)

    pressure_rates, fill_rates, drawn = [], [], 0.0
    for centre, fill in zip((0.142, -0.142), fills, strict=True):
        fed = 0.0
        for number in range(4):
            pressure = next(pockets)
            leaving, turning = journal_pocket(
                position, velocity, speed, centre, number * pi / 2, pressure, fill, forces
            )
            entering = regulator(line, pressure, 24e-6, 3.4)
            pressure_rates.append((entering - leaving) / capacitance(RECESS * DEPTH, pressure))
            fed, torque = fed + entering, torque + turning
        shed = abs(speed) * sqrt(sum(each**2 for each in local(position, centre, 0.0))) * DIAMETER * SPAN / 2
        fill_rates.append((1 - step((shed - max(fed, 0.0)) / (shed + 1e-9)) - fill) / 0.05)
        drawn += fed
    for way in (-1.0, 1.0):
        for number in range(3):
            pressure = next(pockets)
            leaving, turning = ring_pocket(position, velocity, speed, way, (2 * number + 1) * pi / 3, pressure, forces)
            entering = regulator(line, pressure, 17e-6, 3.19)
            pressure_rates.append((entering - leaving) / capacitance(RING_RECESS * DEPTH, pressure))
            drawn, torque = drawn + entering, torque + turning

    delivered = 25e-6 / (2 * pi) * (pump - 0.08 * 1450 * RPM * outlet / 100e5)
    passed = 60 / 60e3 * valve(outlet - line, 0.5e5, 1e5)
    outlet_rate = (delivered - passed - 40 / 60e3 * valve(outlet, 100e5, 5e5)) / capacitance(1e-4, outlet)

    density, per_density, per_temperature = nitrogen(line + ATM, temperature)
    volume, relaxing = MOLES / density, (303.15 - temperature) / 10
    heating = (
        temperature * per_temperature / (density**2 * GAS * (2.5 - 2 * K2 * (300 / temperature) ** 2 * density / 1000))
    )
    yielding = step((0.02 - volume + 1e-5) / 2e-5) / (per_density + per_temperature * heating)
    storing = volume / density * yielding
    line_rate = (passed - drawn + storing * per_temperature * relaxing) / (capacitance(5e-4, line) + storing)
    temperature_rate = relaxing + heating * yielding * (line_rate - per_temperature * relaxing)

    ry = (forces[3] + CENTRE * forces[2] - POLAR * speed * velocity[4]) / TILT
    rz = (forces[4] - CENTRE * forces[1] + POLAR * speed * velocity[3]) / TILT
    accelerations = [forces[0] / MASS, forces[1] / MASS - CENTRE * rz, forces[2] / MASS + CENTRE * ry, ry, rz]
    others = [torque / POLAR, (pump_speed - pump) / 0.2, temperature_rate, *fill_rates, outlet_rate, line_rate]
    return np.array(velocity + accelerations + others + pressure_rates) / SCALES


class Run:
    """Integrates stage by stage, and keeps what is needed to look up a state at any time."""

    def __init__(self, start, tolerance):
        self.time, self.state, self.tolerance, self.stages = (
            0.0,
            np.array([start[name] for name in NAMES]) / SCALES,
            tolerance,
            [],
        )

    def advance(self, end, inputs, until=None, watch=None):
        """Returns the time at which `until` stops it, or at which `watch` passes zero."""
        event = until or watch
        if until:
            until.terminal = True
        options = {"rtol": self.tolerance, "atol": self.tolerance, "dense_output": True, "events": event}
        stage = solve_ivp(rates, (self.time, end), self.state, "LSODA", args=inputs, **options)
        if not stage.success:
            raise ArithmeticError(stage.message)
        self.time, self.state = stage.t[-1], stage.y[:, -1]
        self.stages.append(stage)
        return stage.t_events[0][0] if event else None

    def front_gap(self, time):
        """Of the front bearing's first pocket."""
        state = next(stage for stage in self.stages if time <= stage.t[-1]).sol(time) * SCALES
        return GAP - local(state[:5], 0.142, 0.0)[0]


def start_up(start, tolerance):
    """Returns the run, and the time at which its switch trips."""
    run, still = Run(start, tolerance), (1450 * RPM, 0.0, lambda _: 0.0)
    switch = run.advance(90.0, still, until=lambda _, state, *__: state[LINE] - 90)
    run.advance(switch + 1, still)
    run.advance(90.0, (1450 * RPM, 3008 * RPM, lambda _: 0.0))
    return run, [switch]


def emergency_stop(start, tolerance):
    """Returns the run, and the times of its switch and of standstill."""
    run, unfed = Run(start, tolerance), (0.0, 3008 * RPM, lambda _: 2845.0)
    run.advance(1.0, (1450 * RPM, *unfed[1:]))
    switch = run.advance(30.0, unfed, until=lambda _, state, *__: state[LINE] - 90)
    run.advance(switch + 0.05, unfed)
    run.advance(switch + 0.35, (0.0, 0.0, lambda time: 2845.0 * (switch + 0.35 - time) / 0.3))
    standstill = run.advance(30.0, (0.0, 0.0, lambda _: 0.0), watch=lambda _, state, *__: state[SPEED] - RPM)
    return run, [switch, standstill]


def starting_values(result):
    """The state in which a run of hydnet's starts. Finding it is no part of the baseline's time."""
    point = result.at(0.0)
    states = {
        state.name: state.scale * value
        for state, value in zip(internals(point).system.states, internals(point).states, strict=True)
    }
    return {**point, **states} | {"pump.speed": point["pump.speed"]}
