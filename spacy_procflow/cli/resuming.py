"""An output file that a killed run can finish later."""

import hashlib
import json
import os
import shutil
import time
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from itertools import islice
from pathlib import Path

from ..errors import ProcflowError
from ..formats import Record
from ..formats.files import replacing
from ..learning.storage import check_version

FORMAT_VERSION = 1
_SECONDS_BETWEEN_CHECKPOINTS = 1.0


@dataclass
class Checkpoint:
    options: str
    partial: str  # the file that holds the output so far
    records: int = 0
    size: int = 0
    digest: str = ""  # of those records, to notice that the input has changed
    losses: int = 0
    version: int = FORMAT_VERSION


def _digest(before: str, record: Record) -> str:
    content = json.dumps([before, record.id, record.text, record.title, record.ingredients])
    return hashlib.blake2b(content.encode(), digest_size=12).hexdigest()


class ResumableOutput:
    """It takes the place of `path` only once it is whole. Until then it is hidden beside it."""

    def __init__(self, path: Path, options: str, resume: bool) -> None:
        self._path = path = path.resolve()
        self._progress = path.with_name(f".{path.name}.progress")
        path.parent.mkdir(parents=True, exist_ok=True)
        earlier = self._read_checkpoint(strict=resume)
        if earlier and resume:
            if earlier.options != options:
                raise self._cannot_resume(
                    f"it was begun with other options ({earlier.options}) than these ({options})"
                )
            self.done = earlier
        else:
            if earlier:
                self._progress.unlink()
                self._partial(earlier).unlink(missing_ok=True)
            self.done = Checkpoint(options, str(os.getpid()))
        self._file = self._partial(self.done).open("ab")
        if self._file.tell() < self.done.size:
            raise self._cannot_resume("the output so far is gone")
        self._file.truncate(self.done.size)
        self._saved_at = time.monotonic()

    def _partial(self, checkpoint: Checkpoint) -> Path:
        return self._path.with_name(f".{self._path.name}.{checkpoint.partial}.partial")

    def _cannot_resume(self, cause: str) -> ProcflowError:
        return ProcflowError(f"can't resume {self._path}: {cause}. To start again, drop --resume.")

    def _read_checkpoint(self, strict: bool) -> Checkpoint | None:
        try:
            data = json.loads(self._progress.read_bytes())
            check_version(data["version"], FORMAT_VERSION, str(self._progress))
            return Checkpoint(**data)
        except FileNotFoundError:
            return None
        except (ValueError, KeyError, TypeError) as error:
            if strict:
                raise self._cannot_resume(f"its progress file can't be read ({error})") from error
            return None

    def skip_done(self, records: Iterator[Record]) -> None:
        digest = ""
        for record in islice(records, self.done.records):
            digest = _digest(digest, record)
        if digest != self.done.digest:
            raise self._cannot_resume("the input has changed")

    def write(self, text: str, records: list[Record], losses: int = 0) -> None:
        """The output of these records, and how many of them failed."""
        self.done.size += self._file.write(text.encode("utf-8", "backslashreplace"))
        self.done.records += len(records)
        self.done.losses += losses
        for record in records:
            self.done.digest = _digest(self.done.digest, record)
        if records and time.monotonic() - self._saved_at > _SECONDS_BETWEEN_CHECKPOINTS:
            self._file.flush()
            os.fsync(self._file.fileno())
            with replacing(self._progress) as file:
                json.dump(asdict(self.done), file)
            self._saved_at = time.monotonic()

    def finish(self) -> None:
        self._file.close()
        if self._path.exists():
            shutil.copymode(self._path, self._partial(self.done))
        self._progress.unlink(missing_ok=True)
        self._partial(self.done).replace(self._path)

    def close(self) -> None:
        """What no checkpoint vouches for is of no use."""
        self._file.close()
        if not self._progress.exists():
            self._partial(self.done).unlink(missing_ok=True)
