"""The stored form of every model: a zip of arrays and JSON, with a format version."""

import io
import json
import zipfile
import zlib
from typing import Any

import numpy as np

from ..errors import ProcflowError

FORMAT_VERSION = 1
State = dict[str, Any]


def check_version(found: object, supported: int, what: str) -> None:
    if not isinstance(found, int) or not 1 <= found <= supported:
        raise ProcflowError(
            f"{what} has format version {found}, and this spacy-procflow reads up to "
            f"version {supported}. Upgrade spacy-procflow."
        )


def pack(state: State) -> bytes:
    """Serialise nested JSON values and arrays. Equal states give equal bytes."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:

        def write(name: str, data: bytes) -> None:
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)

        def store_array(array: Any) -> State:
            name, data = f"{len(archive.namelist())}.npy", io.BytesIO()
            np.save(data, array, allow_pickle=False)
            write(name, data.getvalue())
            return {"$array": name}

        whole = {"version": FORMAT_VERSION, "state": state}
        write("model.json", json.dumps(whole, default=store_array, ensure_ascii=False).encode())
    return buffer.getvalue()


def unpack(data: bytes, what: str) -> State:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:

            def load_array(value: State) -> Any:
                if "$array" not in value:
                    return value
                return np.load(io.BytesIO(archive.read(value["$array"])), allow_pickle=False)

            whole = json.loads(archive.read("model.json"), object_hook=load_array)
        version, state = whole["version"], whole["state"]
    except (zipfile.BadZipFile, zlib.error, KeyError, ValueError, EOFError) as error:
        raise ProcflowError(
            f"{what} is damaged ({error}). Reinstall the pipeline, or train it again."
        ) from error
    check_version(version, FORMAT_VERSION, what)
    return dict(state)


def quantise(weights: Any) -> State:
    """Round to 255 levels a row, which changes no score that matters and packs far smaller."""
    scales = (np.abs(weights).max(axis=-1, keepdims=True, initial=1e-2) / 127).astype(np.float16)
    levels = np.round(weights / scales).clip(-127, 127).astype(np.int8)
    return {"levels": levels, "scales": scales}


def dequantise(state: State) -> Any:
    return state["levels"] * state["scales"].astype(np.float32)
