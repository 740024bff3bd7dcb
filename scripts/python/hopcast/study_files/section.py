# SPDX-License-Identifier: GPL-2.0-only
"""Reading a table of a study file, with complaints that say where and what is allowed."""

import math
import re
from collections.abc import Iterable
from typing import Any, NoReturn

from ..errors import InputError, suggest

Document = dict[str, Any]


def to_text(value: object) -> str:
    """One spelling for each value, so that 10, 10.0 and "10" are the same run."""
    if isinstance(value, bool):
        return str(value).lower()
    text = str(value).strip()
    return text.removesuffix(".0") if re.fullmatch(r"-?\d+\.0", text) else text


class Section:
    def __init__(self, content: object, where: str = "") -> None:
        self.where = where
        if not isinstance(content, dict):
            raise InputError(f"{where}: must be a table")
        self.content: Document = content

    def __contains__(self, key: str) -> bool:
        return key in self.content

    def path(self, key: str) -> str:
        return f"{self.where}.{key}" if self.where else key

    def fail(self, key: str, problem: str) -> NoReturn:
        raise InputError(f"{self.path(key)}: {problem}")

    def allow(self, *keys: str) -> "Section":
        for key in self.content:
            if key not in keys:
                self.fail(key, f"no such key; {suggest(key, keys)}")
        return self

    def choose(self, key: str, word: str, allowed: Iterable[str]) -> str:
        names = list(allowed)
        if word not in names:
            self.fail(key, f"there is no '{word}'; {suggest(word, names)}")
        return word

    def file_name(self, key: str, name: str) -> str:
        if not re.fullmatch(r"\w[\w-]{0,79}", name):
            self.fail(key, f"'{name}' names a file, so it takes letters, digits, - and _")
        return name

    def scalar(self, key: str, value: object) -> str:
        if not isinstance(value, (str, int, float)) or "\0" in str(value):
            self.fail(key, "must be a text, a number, true or false")
        return to_text(value)

    def text(self, key: str, default: str | None = None) -> str:
        if key not in self and default is None:
            self.fail(key, "is missing")
        return self.scalar(key, self.content.get(key, default))

    def flag(self, key: str) -> bool:
        return self.choose(key, self.text(key, "false"), ("true", "false")) == "true"

    def to_number(self, key: str, text: str) -> float:
        try:
            if math.isfinite(float(text)):
                return float(text)
        except ValueError:
            pass
        self.fail(key, f"'{text}' is not a number")

    def number(self, key: str, default: float) -> float:
        return self.to_number(key, self.text(key, str(default)))

    def count(self, key: str, default: int, most: int) -> int:
        number = self.number(key, default)
        if not (number.is_integer() and 1 <= number <= most):
            self.fail(key, f"must be a whole number from 1 to {most}")
        return int(number)

    def items(self, key: str) -> list[Any]:
        """One item may stand for a list of it."""
        found = self.content.get(key, [])
        return found if isinstance(found, list) else [found]

    def texts(self, key: str) -> list[str]:
        return [self.scalar(key, item) for item in self.items(key)]

    def table(self, key: str) -> "Section":
        return Section(self.content.get(key, {}), self.path(key))

    def tables(self, key: str) -> list["Section"]:
        places = enumerate(self.items(key), 1)
        return [Section(item, f"{self.path(key)}[{number}]") for number, item in places]

    def named_tables(self, key: str) -> dict[str, "Section"]:
        return {name: self.table(key).table(name) for name in self.table(key).content}

    def flattened(self) -> "Section":
        """TOML reads `Radio.Pts = false` as a table within a table."""
        flat: Document = {}
        for key, value in self.content.items():
            if isinstance(value, dict):
                inner = self.table(key).flattened().content
                flat |= {f"{key}.{name}": item for name, item in inner.items()}
            else:
                flat[key] = value
        return Section(flat, self.where)
