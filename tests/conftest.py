import os

import pytest

# As the command line does; the test workers already fill the cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# No test may leave anything in the user's folders.
os.environ["HYDNET_CACHE"] = "off"


@pytest.fixture
def own_part_types():
    """For a test that defines parts, each of which registers itself."""
    from hydnet.parts.base.part import PART_TYPES

    known = dict(PART_TYPES)
    yield
    PART_TYPES.clear()
    PART_TYPES.update(known)
