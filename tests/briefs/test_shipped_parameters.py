"""What the switches and events of the shipped machines put back follows the model's parameters."""

import pytest

import hydnet
from hydnet.scenario.planning import plan_of
from tests.support import ROOT


@pytest.mark.parametrize(
    ("scenario", "parameter", "target"),
    [
        ("start_up", "speed", "drive.speed"),
        ("cold_start", "speed", "drive.speed"),
        ("shift", "speed", "drive.speed"),
        ("shift", "cut_fy", "cut.fy"),
        ("load_step", "cut_fy", "cut.fy"),
        ("start_sequence", "speed", "drive.speed"),
        ("start_sequence", "cut_fy", "cut.fy"),
        ("restart_after_dip", "pump_speed", "pump.speed"),
        ("converter_delay", "pump_speed", "pump.speed"),
        ("lost_precharge", "pump_speed", "pump.speed"),
        ("charging_cycle", "speed", "drive.speed"),
        ("charging_cycle", "charging_speed", "charging_pump.speed"),
        ("lift_table", "speed", "drive.speed"),
        ("off_centre_workpiece", "speed", "drive.speed"),
        ("off_centre_workpiece", "loaded_mass", "table.mass"),
        ("off_centre_workpiece", "centre_height", "table.centre_of_mass.z"),
    ],
)
def test_a_value_that_is_put_back_follows_its_parameter(scenario, parameter, target):
    written = hydnet.load_scenario(ROOT / "scenarios" / f"{scenario}.toml")
    value = 1.1 * hydnet.load_model(written.model.file)[target]
    plan = plan_of(written.with_changes({f"parameters.{parameter}": value}))
    changes = [*plan.events, *(change for switch in plan.switches for change in switch.changes)]
    # Each change either switches it off or puts it back.
    assert {change.targets[target] for change in changes if target in change.targets} - {0} == {value}
