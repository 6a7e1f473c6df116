"""The kinds of study, by the word that names them in a file."""

from typing import Any

from hydnet.studies.kinds.accumulator import AccumulatorStudy
from hydnet.studies.kinds.optimum import OptimumStudy
from hydnet.studies.kinds.pump import PumpStudy
from hydnet.studies.kinds.regulator import RegulatorStudy
from hydnet.studies.kinds.size import SizeStudy
from hydnet.studies.kinds.sweep import SweepStudy
from hydnet.studies.kinds.tolerance import ToleranceStudy
from hydnet.studies.study import Study

STUDY_TYPES: dict[str, type[Study[Any]]] = {
    study.keyword: study
    for study in (SizeStudy, SweepStudy, ToleranceStudy, OptimumStudy, AccumulatorStudy, PumpStudy, RegulatorStudy)
}
