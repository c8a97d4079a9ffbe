"""What the judge needs of a subject, and a Python hull in this process as one."""

from collections.abc import Callable, Sequence
from typing import Any, Protocol, TypeAlias

from adversarial._model.operations import OK, Answer, Operation, perform
from adversarial.faults import Fault, RaisedError
from adversarial.helpers.fdh_subject import message_of, stack_of

Reply: TypeAlias = Answer | Fault | None  # None: the query was not sent


class Subject(Protocol):
    def exchange(self, steps: Sequence[Operation]) -> list[Reply]:
        """The replies to `steps`, from an empty hull. They stop short at a fatal fault."""


class InProcess:
    """An object with the methods of the contract. Nothing guards against a hang."""

    def __init__(self, new_hull: Callable[[], Any]) -> None:
        self._new_hull = new_hull
        self.hull = new_hull()

    def exchange(self, steps: Sequence[Operation]) -> list[Reply]:
        self.hull = self._new_hull()
        return [self.reply(step) for step in steps]

    def reply(self, step: Operation) -> Answer | Fault:
        try:
            if step.name != "clear":
                return perform(self.hull, step)
            if hasattr(self.hull, "clear"):
                self.hull.clear()
            else:
                self.hull = self._new_hull()
            return OK
        except Exception as error:
            return RaisedError(message_of(error), stack=stack_of(error))
