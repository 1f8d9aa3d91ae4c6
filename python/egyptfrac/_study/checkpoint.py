"""A folder of finished rows, from which a study goes on.

Each file is written once, whole, under a name of its own. So no lock is needed, and a crash or a
second process can at worst cause some rows to be computed twice.
"""

import os
import re
import time
import warnings
from collections.abc import Iterator, Mapping
from contextlib import suppress

import numpy as np

from .._driver.saved import BadFileError
from .._output.files import PathLike, path_text
from . import storage
from .statistics import STORED, Columns, Settings

_INTERVAL = 2.0
"""The seconds between files: a crash loses little, and syncing takes a small share of the time."""
_NAME = re.compile(r"egyptfrac-[0-9a-f]{32}\.npz")


class Checkpoint:
    def __init__(self, folder: PathLike, settings: Settings) -> None:
        self._folder, self._settings = path_text("checkpoint", folder), settings
        self._unsaved: dict[str, list[Columns]] = {}
        self._saved_at = time.monotonic()
        if os.path.isfile(self._folder):
            raise NotADirectoryError(f"checkpoint must be a folder, and {self._folder} is a file")
        os.makedirs(self._folder, exist_ok=True)

    def stored(self) -> Iterator[tuple[str, Columns]]:
        """The rows of each sound file whose options are this study's, by method."""
        for name in filter(_NAME.fullmatch, os.listdir(self._folder)):
            path = os.path.join(self._folder, name)
            try:
                rows, settings = storage.read(path)
            except FileNotFoundError:
                continue
            except (ValueError, OSError) as error:
                warnings.warn(
                    f"{error}. Its rows are computed again.", RuntimeWarning, stacklevel=4
                )
                # A file that could not be read, or is of a newer format, may well be sound.
                if isinstance(error, BadFileError):
                    with suppress(OSError):
                        os.remove(path)
                continue
            if settings.gives_the_rows_of(self._settings):
                yield from rows.items()

    def add(self, rows: Mapping[str, Columns]) -> None:
        for method, columns in rows.items():
            self._unsaved.setdefault(method, []).append(columns)
        self.save_if_due()

    def save_if_due(self) -> None:
        if time.monotonic() - self._saved_at >= _INTERVAL:
            self.save()

    def save(self) -> None:
        if not self._unsaved:
            return
        rows = {}
        for method, parts in self._unsaved.items():
            order = np.concatenate([part["n"] for part in parts]).argsort()
            rows[method] = {c: np.concatenate([part[c] for part in parts])[order] for c in STORED}
        path = os.path.join(self._folder, f"egyptfrac-{os.urandom(16).hex()}.npz")
        storage.write(path, rows, self._settings)
        self._unsaved, self._saved_at = {}, time.monotonic()
