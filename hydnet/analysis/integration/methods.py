"""Which of SciPy's integrators takes the next steps."""

from hydnet.laws.maths import Array

_FIRST_TRIAL_AFTER = 1500
_TRIAL_STEPS = 64
_STEPS_PER_TURN = 20
_GAINING = 1.02
_RADAU_COST = 6.0
"""How much longer its steps must be for Radau to pay."""


class Methods:
    """LSODA is the quickest by far, but it has its weaknesses.

    It can give up at a sharp corner, where the others take over. After one it can stall at a single short step, until
    it is started afresh. And its higher orders are unstable for a lightly damped resonance, such as a pipe's, so it
    keeps that ringing and its steps short for ever. Radau, which is stable there, gets a trial now and then, and
    carries on for as long as it is ahead.
    """

    def __init__(self, chosen: str, is_sparse: bool, longest_step: float) -> None:
        automatic = ["BDF", "Radau"] if is_sparse else ["LSODA", "LSODA", "BDF", "Radau"]
        self._left = automatic if chosen == "auto" else [chosen]
        self.current = self._left[0]
        self._patience, self._steps, self._pace = _FIRST_TRIAL_AFTER, 0, 0.0
        self._trial_pace, self._has_paid = 0.0, False
        self._longest_step, self._stalls = longest_step, 0

    def replace_failed(self) -> bool:
        """Returns whether there is another method to try."""
        if self.current == self._left[0]:
            self._left.pop(0)
        return bool(self._left) and self._switch_to(self._left[0])

    def advanced(self, times: Array, kept: float, turns: int = 0) -> bool:
        """Note the times that some steps reached, and how much of that span is kept. Returns whether to restart.

        Where a periodic load or flow `turns` round every few steps, no method could take much longer ones.
        """
        lengths = times[1:] - times[:-1]
        is_driven = self.current == self._left[0] and turns < len(lengths) < _STEPS_PER_TURN * turns
        return (not is_driven and self._changes(len(lengths), kept)) or self._has_stalled(lengths)

    def _has_stalled(self, lengths: Array) -> bool:
        """Even steps may also be just right. So it takes the 1st, 2nd, 4th, 8th ... such sign for a stall."""
        if self.current != "LSODA" or lengths.max() > 1.001 * lengths.min() or lengths[0] > self._longest_step / 2:
            return False
        self._stalls += 1
        return self._stalls.bit_count() == 1

    def _changes(self, steps: int, span: float) -> bool:
        self._steps += steps
        if len(self._left) == 1:
            return False
        if self.current == self._left[0]:
            self._pace = 0.8 * self._pace + 0.2 * span / steps
            return self._steps >= self._patience and self._switch_to("Radau")
        before, self._trial_pace = self._trial_pace, span / steps
        self._has_paid |= self._trial_pace >= _RADAU_COST * self._pace
        # The ringing that LSODA has kept up must first die away, and meanwhile Radau's steps grow.
        if self._steps >= _TRIAL_STEPS and self._trial_pace < min(_RADAU_COST * self._pace, _GAINING * before):
            self._patience = _FIRST_TRIAL_AFTER if self._has_paid else 3 * self._patience
            return self._switch_to(self._left[0])
        return False

    def _switch_to(self, method: str) -> bool:
        self.current, self._steps, self._trial_pace, self._has_paid = method, 0, 0.0, False
        return True
