"""Which attributes of a graph's edges hold weights, signs and layers."""

from __future__ import annotations

from numbers import Real
from typing import Any, Callable, Sequence

import numpy as np

from ._binary import Array
from ._errors import InputError
from ._network import Network, Reading, fitted, is_missing


class Attributes:
    """The attributes of edges that go to the program, and come back."""

    def __init__(self, net: Network, reading: Reading, names: list[Any],
                 values: Callable[[Any], Any]) -> None:
        for keyword in ("layers", "weight", "sign_column"):
            if reading[keyword] is not None and reading[keyword] not in names:
                raise InputError(f"{keyword}={reading[keyword]!r} is not "
                                 f"among the edges' {names}")
        self.reading, self.values = reading, values
        self.layer, self.sign = reading["layers"], reading["sign_column"]
        self.others = [name for name in names if name != self.layer]
        self.weight = self._choose_weight()
        if self.layer is not None:
            net.layers = values(self.layer)
        if self.weight is not None:
            net.weights = self._numbers(self.weight)
        if self.sign is not None:
            net.weights = self._signed(net.weights)
        elif reading.signs and net.weights is not None:
            self._doubt_signs(net.weights)
        self.dtype: Any = int if net.weights is None else net.weights.dtype

    def of_sample(self, weights: Array | None,
                  layers: Array | None) -> dict[Any, list[Any]]:
        data = {}
        if weights is not None:
            name = next(name for name in (self.weight, self.sign, "weight")
                        if name is not None)
            data[name] = fitted(weights, self.dtype).tolist()
        if layers is not None:
            data[self.layer] = layers.tolist()
        return data

    def _asked(self, *keywords: str) -> bool:
        return any(self.reading[keyword] is not None for keyword in keywords)

    def _named(self, word: str) -> list[Any]:
        return [name for name in self.others if str(name).lower() == word]

    def _choose_weight(self) -> Any:
        sizes_matter = self._asked("weights", "density", "min_weight")
        if self.sign is not None and not sizes_matter:
            return None
        if "weight" in self.reading.options:
            return self.reading["weight"]
        sizes = self._named("weight")
        seeks_signs = self.reading.signs and self.sign is None
        signs = self._named("sign") if seeks_signs else []
        if signs and sizes and sizes_matter:
            raise InputError(f"the edges have both {signs[0]!r} and "
                             f"{sizes[0]!r}: join them with sign_column="
                             f"{signs[0]!r}, or choose one with weight=")
        if signs and sizes_matter:
            self._doubt_sizes(signs[0])
        if signs and not self._asked("weights"):
            return signs[0]
        if sizes:
            return sizes[0]
        needed = self.reading.signs or sizes_matter or self._asked("merge")
        if needed and self.others:
            raise InputError(f"the edges have no 'weight': choose among "
                             f"{self.others} with weight=, or pass "
                             f"weight=None")
        return None

    def _numbers(self, name: Any) -> Array:
        values = self.values(name)
        numbers = _as_numbers(values)
        if numbers is None:
            other = next(v for v in values if _as_numbers([v]) is None)
            remedy = "" if name == self.sign else "; weight=None ignores them"
            raise InputError(f"the edges' {name!r} must be numbers, and one "
                             f"is {other!r}{remedy}")
        return numbers

    def _signed(self, weights: Array | None) -> Array:
        """Give the weights, or else ones, the signs of sign_column=."""
        if not self.reading.signs:
            raise InputError("sign_column= needs keep='signs'")
        if self._asked("min_weight"):
            raise InputError("for a graph object, min_weight= does not "
                             "combine with sign_column=: pass its edges as a "
                             "data frame")
        signs: Array = np.sign(self._numbers(self.sign).astype(float))
        if not np.isnan(signs).any():
            signs = signs.astype(int)
        if weights is None:
            return signs
        if ((weights < 0) & (signs > 0)).any():
            raise InputError(f"an edge's {self.weight!r} is negative, but its "
                             f"{self.sign!r} is positive")
        signed: Array = np.abs(weights) * signs
        return signed

    def _doubt_sizes(self, sign: Any) -> None:
        """Refuse to take sizes from the signs, beside other numbers."""
        numeric = [name for name in self.others if name != sign
                   and _as_numbers(self.values(name)) is not None]
        if numeric:
            raise InputError(f"the edges have no 'weight': choose among "
                             f"{[*numeric, sign]} with weight=, and pass "
                             f"sign_column={sign!r} if that has no signs")

    def _doubt_signs(self, weights: Array) -> None:
        """Refuse signs that are all positive, beside numbers of both signs."""
        if (weights < 0).any():
            return
        mixed = [name for name in self.others
                 if _has_both_signs(self.values(name))]
        if mixed:
            raise InputError(f"no {self.weight!r} of an edge is negative, so "
                             f"the signs seem to be elsewhere: choose among "
                             f"{[*mixed, self.weight]} with sign_column=")


def _as_numbers(values: Sequence[Any]) -> Array | None:
    """Return numbers, with NaN for a missing one, or None for other values."""
    types = set(map(type, values))
    if not all(issubclass(t, (Real, np.bool_)) for t in types):
        values = [np.nan if is_missing(v) else v for v in values]
        if not all(isinstance(v, (Real, np.bool_)) for v in values):
            return None
    numbers = np.array(values)
    return numbers.astype(float) if numbers.dtype == object else numbers


def _has_both_signs(values: Sequence[Any]) -> bool:
    numbers = _as_numbers(values)
    if numbers is None:
        return False
    return bool((numbers < 0).any() and (numbers > 0).any())
