"""Degenerate figures after real arithmetic. A static subject gets them by the thousand."""

from adversarial.families._script import Script, family

_SETS = 3


@family
def rounded_figures(script: Script) -> None:
    """A far wrong hull from near ties: grids, edges and fans after decimal steps or a rotation."""
    from adversarial._sets.drawing import Swarm, fitted  # here, since NumPy would slow the start

    rng = script.numpy_rng()
    for _ in range(_SETS):
        (points,) = fitted(rng, Swarm().draw(rng, 1)[0], script.values).tolist()
        script.clear()
        script.insert(*((point.real, point.imag) for point in points))
        script.ask("vertices")
        script.probe(4)
