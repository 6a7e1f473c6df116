"""The kinds of study, by the word that names them in a file."""

from typing import Any

from hydnet.studies.optimum import OptimumStudy
from hydnet.studies.recipes.accumulator import AccumulatorStudy
from hydnet.studies.recipes.pump import PumpStudy
from hydnet.studies.recipes.regulator import RegulatorStudy
from hydnet.studies.sizing import SizeStudy
from hydnet.studies.study import Study
from hydnet.studies.sweep import SweepStudy
from hydnet.studies.tolerance import ToleranceStudy

STUDY_TYPES: dict[str, type[Study[Any]]] = {
    study.keyword: study
    for study in (SizeStudy, SweepStudy, ToleranceStudy, OptimumStudy, AccumulatorStudy, PumpStudy, RegulatorStudy)
}
