"""Draws the README's plot. Run it from the project's root."""

import hydnet

figure = hydnet.simulate(hydnet.load_scenario("scenarios/emergency_stop.toml")).plot()
figure.set_size_inches(9.5, 8)
figure.savefig("docs/images/emergency_stop.png", dpi=90)
