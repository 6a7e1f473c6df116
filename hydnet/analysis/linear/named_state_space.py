"""The StateSpace itself. It has a file of its own, since python-control is slow to import."""

from typing import Any

from control import StateSpace

from hydnet.analysis.linear.linear_model import LinearModel


class RenamedStateSpace(StateSpace):
    """In an index, which tells inputs from outputs by their place, an input also answers to its plain name."""

    labels_by_plain_name: dict[str, str]

    def __getitem__(self, key: Any) -> StateSpace:
        if isinstance(key, tuple) and len(key) == 2:
            key = key[0], self._labelled(key[1])
        return super().__getitem__(key)

    def _labelled(self, name: Any) -> Any:
        if isinstance(name, list):
            return list(map(self._labelled, name))
        return self.labels_by_plain_name.get(name, name) if isinstance(name, str) else name


def named_state_space(model: LinearModel, inputs: dict[str, str], outputs: list[str]) -> StateSpace:
    """`inputs` gives the label of each by its plain name."""
    matrices = model.a, model.b, model.c, model.d
    labels = {"inputs": list(inputs.values()), "outputs": outputs, "states": list(model.states)}
    if list(inputs) == labels["inputs"]:
        return StateSpace(*matrices, **labels, remove_useless_states=False)
    system = RenamedStateSpace(*matrices, **labels, remove_useless_states=False)
    system.labels_by_plain_name = inputs
    return system
