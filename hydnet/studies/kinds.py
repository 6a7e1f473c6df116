"""The kinds of study, by the word that names them in a file."""

from typing import Any

from hydnet.studies.sizing import SizeStudy
from hydnet.studies.study import Study

_ALL: tuple[type[Study[Any]], ...] = (SizeStudy,)
STUDY_TYPES = {study.keyword: study for study in _ALL}
