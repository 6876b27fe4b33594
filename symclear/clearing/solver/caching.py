"""Parts of a result that are computed when first read."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

__all__ = ["cached"]

if TYPE_CHECKING:
    cached = cached_property
else:

    class cached(cached_property):
        """Without the lock that Python 3.11 takes, which costs more than some of the parts do."""

        def __get__(self, instance: object, owner: type | None = None) -> object:
            if instance is None:
                return self
            found = instance.__dict__[self.attrname] = self.func(instance)
            return found
