"""A little of everything."""

import os.path as path, sys
from .. import (first, second as other,)


@register(name="shape", **options)
class Shape(Base, metaclass=Meta):
    sides: int = 0x_FF

    async def draw(self, /, scale: float = 1.5e3, *layers: *Ts, fill=None, **rest) -> "Shape":
        async with (lock as held, open(name) as (head, *tail),):
            total = sum(x ** -2 for x in layers if x is not None)
        print(f"{self.sides!r:>{width}} sides, {total = :.2f}" " in all", end="\n")
        return await super().draw(*layers[1:-1, ::2])


def describe(command):
    match = lambda text, *, strict=False: text or not strict
    match command.split():
        case ["go", ("north" | "south") as way, *_] if (n := len(way)) > 1:
            yield from {way: n, **known}
        case Point(0, y=-1 + 2j) | {"kind": Kind.POINT, **rest}:
            (a, b), [c, *d] = match(rest), b"\x00" rb"\d"
        case _:
            try: del a[0], b.c; pass
            except* (KeyError, IndexError) as errors:
                raise Failure from errors
