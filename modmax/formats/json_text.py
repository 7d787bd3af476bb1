"""Parsing JSON, with one line for each way in which the text can be broken."""

import re
from typing import TypeVar

import msgspec

from .names import relayed
from .origin import Origin

Shape = TypeVar("Shape")


def parse_lenient(data: bytes, shape: type[Shape], origin: Origin) -> Shape:
    """Decode JSON as Python writes it, whose NaN and Infinity become strings."""
    if b"NaN" in data or b"Infinity" in data:
        token = rb'("(?:[^"\\]|\\.)*+"?)|NaN|-?Infinity'
        data = re.sub(token, lambda match: match[1] or b'"%s"' % match[0], data)
    return parse_json(data, shape, origin)


def parse_json(data: bytes, shape: type[Shape], origin: Origin) -> Shape:
    """Decode JSON. Sound JSON of another shape raises `msgspec.ValidationError`."""
    try:
        return msgspec.json.decode(data, type=shape)
    except msgspec.ValidationError:
        raise
    except RecursionError:
        raise origin.error("the JSON is nested too deeply") from None
    except UnicodeDecodeError:
        raise origin.error("the JSON is not UTF-8") from None
    except msgspec.DecodeError as error:
        reason = relayed(str(error))
    offset = re.search(r"byte (\d+)", reason)
    if "truncated" in reason or (offset and int(offset[1]) >= len(data)):
        raise origin.error("the JSON is cut off; did the command that wrote it fail?")
    if "trailing characters" in reason:
        reason = "more follows the first JSON object; give one document or network per file"
    raise origin.error(reason, data.count(b"\n", 0, int(offset[1])) + 1 if offset else None)
