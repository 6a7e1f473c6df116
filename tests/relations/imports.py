"""All that a fresh process would import, so that it need do so only once."""

import os

os.environ["HYDNET_CACHE"] = "off"

import chemicals.viscosity  # noqa: F401
import scipy.interpolate  # noqa: F401

import hydnet.analysis.transient.simulation
import hydnet.laws.film_field
import tests.relations.history  # noqa: F401

hydnet.units.PRESSURE.parse("1 psi")
