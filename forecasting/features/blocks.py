"""Feature blocks: groups of model inputs that a model file lists by name, and that serving builds by name.

A released block never changes what it computes. To change one, define it again under a new name and let training
choose that one; stored models go on naming the old.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

from forecasting.core.arrays import Floats
from forecasting.errors import UnreadableModel

Context = TypeVar("Context")


@dataclass(frozen=True)
class BlockName:
    """How a model file names a block."""

    name: str
    subject: str = ""
    """The variable or the event that it is built for, if it is a block that exists once for each."""
    width: int | None = None
    """Its number of inputs in training. Files of format 1 did not record it."""


@dataclass(frozen=True)
class Definition(Generic[Context]):
    """In the three texts, ``{}`` stands for the subject."""

    build: Callable[..., Floats]
    driver: str
    """The cause to which explanations credit its effect."""
    words: str
    label: str
    """Its name in a model's explanation."""
    course_matters: bool


@dataclass(frozen=True)
class Block:
    name: BlockName
    definition: Definition
    values: Floats
    """(inputs, samples, slots), or (inputs, samples) where every slot has the same."""

    @property
    def driver(self) -> str:
        return self.definition.driver.format(self.name.subject)

    @property
    def label(self) -> str:
        return self.definition.label.format(self.name.subject)

    @property
    def words(self) -> str:
        subject = self.name.subject
        return self.definition.words.format(subject.replace("_", " ") if self.driver == subject else subject)


class BlockRegistry(Generic[Context]):
    """The blocks that one kind of model can be built from."""

    def __init__(self) -> None:
        self.definitions: dict[str, Definition[Context]] = {}

    def block(
        self, driver: str, words: str = "", *, label: str | None = None, course_matters: bool = False
    ) -> Callable[[Callable[..., Floats]], Callable[..., Floats]]:
        """Defines a block under the name of the decorated function, which takes the context and any subject."""

        def define(build: Callable[..., Floats]) -> Callable[..., Floats]:
            if build.__name__ in self.definitions:
                raise ValueError(f"The block {build.__name__} is defined twice.")
            self.definitions[build.__name__] = Definition(build, driver, words, label or build.__name__, course_matters)
            return build

        return define

    def build(self, names: Iterable[BlockName], context: Context) -> list[Block]:
        """Exactly these blocks, in this order."""
        return [self._built(name, context) for name in names]

    def _built(self, name: BlockName, context: Context) -> Block:
        definition = self.definitions.get(name.name)
        if definition is None:
            raise UnreadableModel(
                f"The model needs the feature block {name.name} of a newer release. Upgrade Clearload."
            )
        values = definition.build(context, name.subject) if name.subject else definition.build(context)
        if name.width not in (None, len(values)):
            raise UnreadableModel(
                f"The feature block {name.name} has {len(values)} inputs, and the model was trained on {name.width}. "
                "Train again."
            )
        return Block(name, definition, values)


def named(names: str, subject: str = "") -> list[BlockName]:
    """From names parted by white space."""
    return [BlockName(name, subject) for name in names.split()]


def recorded(blocks: Iterable[Block]) -> tuple[BlockName, ...]:
    """What a model stores of the blocks that it was trained on."""
    return tuple(replace(block.name, width=len(block.values)) for block in blocks)
