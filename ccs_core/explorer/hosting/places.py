"""Who gets a page: each takes a place, and a visitor for whom there is none is told why."""

import asyncio
import time
from collections.abc import Container
from contextlib import suppress
from contextvars import ContextVar
from dataclasses import dataclass, field

from loky import cpu_count
from tornado.web import HTTPError

from .capacity import Capacity, pages_in_free_memory

PAGES_A_VISITOR = 12
# A browser asks for the next page at about the moment that it gives up the last.
FAREWELL_SECONDS = 1
HEAD_START_SECONDS = 8


@dataclass
class Place:
    """`visitor` is None where the dashboard is not shared, since every page is then its owner's."""

    visitor: str | None
    kernel_id: str | None = None
    leaving: bool = False
    rendered: asyncio.Event = field(default_factory=asyncio.Event)
    holding: "asyncio.Task[None] | None" = None


# The place of the request that is being answered, which Voila has no way to pass on to its kernel manager.
current_place: ContextVar[Place] = ContextVar("current_place")


class Places:
    """A place is held while its page is being rendered, and then for as long as its kernel lives."""

    def __init__(self, capacity: Capacity, kernels: Container[str | None]) -> None:
        self.limit, self._kernels = capacity.pages, kernels
        self._rendering, self._starting = (
            asyncio.Semaphore(capacity.renderings),
            asyncio.Semaphore(cpu_count()),
        )
        self._places: list[Place] = []

    def _taken(self) -> list[Place]:
        self._places = [p for p in self._places if not p.rendered.is_set() or p.kernel_id in self._kernels]
        return self._places

    def of_kernel(self, kernel_id: str) -> Place | None:
        return next((place for place in self._taken() if place.kernel_id == kernel_id), None)

    async def take(self, visitor: str | None) -> Place:
        """A visitor who is moving on to another page may wait for her own place to come free."""
        deadline = time.monotonic() + FAREWELL_SECONDS
        while refusal := self._refusal(visitor):
            if not any(place.leaving or time.monotonic() < deadline for place in self._held_by(visitor)):
                raise HTTPError(503, refusal)
            await asyncio.sleep(0.1)
        self._places.append(place := Place(visitor))
        return place

    async def turn(self, place: Place) -> None:
        """Kernels start in order of arrival, one for each core. A slow one holds the next up only briefly."""

        async def hold() -> None:
            with suppress(TimeoutError):
                await asyncio.wait_for(place.rendered.wait(), HEAD_START_SECONDS)
            self._starting.release()
            await place.rendered.wait()
            self._rendering.release()

        await self._rendering.acquire()
        await self._starting.acquire()
        place.holding = asyncio.create_task(hold())

    def _held_by(self, visitor: str | None) -> list[Place]:
        return [place for place in self._taken() if place.visitor == visitor]

    def _refusal(self, visitor: str | None) -> str | None:
        taken, held = self._taken(), len(self._held_by(visitor))
        if not taken:
            return None
        free = self.limit - len(taken)
        # A page that is still starting has not yet taken its memory.
        fitting = pages_in_free_memory() - sum(not place.rendered.is_set() for place in taken)
        if free < 1:
            return (
                f"The limit of {self.limit} open pages is reached. A place comes free when a page is closed."
            )
        if fitting < 1:
            return "The lessons' computer has no memory to spare. Some comes free when a page is closed."
        # Nobody may hold more than she leaves for the others.
        if visitor is not None and held >= min(PAGES_A_VISITOR, free, fitting):
            pages = "a page" if held == 1 else f"{held} pages"
            return f"You have {pages} open. The other places are kept for the class, so close a page first."
        return None
