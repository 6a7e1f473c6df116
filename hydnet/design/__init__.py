"""The design handbook: hand methods on the laws that the simulator uses. All numbers are plain floats in SI.

`hydnet.load_brief` reaches all of it from a file; docs/python.md lists what each module holds.
"""

from hydnet.design import accumulators, drives, journals, pads, pistons, sliding, ways

__all__ = ["accumulators", "drives", "journals", "pads", "pistons", "sliding", "ways"]
