"""Tries every event in every state of a world, breadth first, so the first story found is the shortest."""

from dataclasses import dataclass
from operator import itemgetter


class Broken(Exception):
    """One of the eight rules of docs/architecture.md does not hold."""

    def __init__(self, rule, what):
        super().__init__(f"Rule {rule} is broken: {what}.")
        self.rule = rule


@dataclass
class Outcome:
    states: int
    depth: int
    whole: bool  # no state was left to try
    broken: Broken | None = None
    events: tuple = ()

    @property
    def story(self):
        return "\n".join([*(f"{n}. {event}" for n, event in enumerate(self.events, 1)), str(self.broken)])


class World:
    """Some objects, and what can happen to them. Their attributes are the state."""

    def __init__(self, *watched):
        """Each is an object, and the names of those attributes that never decide anything or never change.

        Every other attribute counts, so one that is added to the firmware is searched without more ado.
        """
        self._attributes = [vars(thing) for thing, _ in watched]
        names = [vars(thing).keys() - left_out.split() for thing, left_out in watched]
        self._getters = [
            (itemgetter(*some), each) for some, each in zip(names, self._attributes, strict=True) if some
        ]

    def events(self):
        """What can happen next: each is a line of the story, a method and its arguments."""
        raise NotImplementedError

    def key(self):
        return tuple([get(each) for get, each in self._getters])

    def keep(self):
        return [each.copy() for each in self._attributes]

    def restore(self, kept):
        for each, values in zip(self._attributes, kept, strict=True):
            each.update(values)


def explore(world, depth=None):
    seen, frontier, reached = {world.key()}, [(world.keep(), ())], 0
    while frontier and reached != depth:
        states, frontier, reached = frontier, [], reached + 1
        for kept, told in states:
            world.restore(kept)
            for line, happen, *arguments in world.events():
                try:
                    happen(*arguments)
                except Broken as broken:
                    return Outcome(len(seen), reached, False, broken, (*told, line))
                if (key := world.key()) not in seen:
                    seen.add(key)
                    frontier.append((reached != depth and world.keep(), (*told, line)))
                world.restore(kept)
    return Outcome(len(seen), reached, not frontier)
