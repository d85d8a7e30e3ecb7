"""How requests are parsed and checked."""

import json
from collections.abc import Mapping
from typing import IO, Any

from django.http import QueryDict
from rest_framework import parsers, serializers

from sampler_core.errors import InputError
from sampler_core.parameters.base import unknown

# The query parameter that holds the key of a shared run. Every route that reads a run or a graph takes it.
SHARE = "share"
# The only long text is a list of nodes, which the web process reads. This is room for 200,000 names with weights, and
# keeps out a large edge list.
MOST_TEXT = 4_000_000


class JsonParser(parsers.JSONParser):
    def parse(self, stream: IO[Any], media_type: str | None = None, parser_context: Any = None) -> Any:
        try:
            document = super().parse(stream, media_type, parser_context)
            # Python's parser lets through what no database stores: half a surrogate pair, or 1e999.
            json.dumps(document, ensure_ascii=False, allow_nan=False).encode()
        except RecursionError:
            raise InputError("The JSON is nested too deeply.") from None
        except ValueError:
            raise InputError("The JSON holds text that is not valid Unicode, or a number that is too large.") from None
        return document


class Form(serializers.Serializer[Any]):
    """What a request may hold. A field that it does not know is refused, since it is likely a misspelt one."""

    def to_internal_value(self, data: Any) -> Any:
        if not isinstance(data, Mapping):
            raise InputError("The request must hold a JSON object.")
        for name in data:
            if name == SHARE and isinstance(data, QueryDict):
                continue
            if name not in self.fields:
                raise InputError(unknown("field", name, list(self.fields)), parameter=name)
            if isinstance(data, QueryDict) and len(data.getlist(name)) > 1:
                raise InputError(f"{name} was given more than once.", parameter=name)
        _check_lengths(data)
        return super().to_internal_value(data)

    @classmethod
    def read(cls, data: Any) -> dict[str, Any]:
        form = cls(data=data)
        form.is_valid(raise_exception=True)
        return dict(form.validated_data)


def _check_lengths(fields: Mapping[str, Any]) -> None:
    parameters = fields.get("parameters")
    for name, value in (*fields.items(), *(parameters.items() if isinstance(parameters, Mapping) else ())):
        if isinstance(value, str) and len(value) > MOST_TEXT:
            raise InputError(
                f"{name} has over {MOST_TEXT:,} characters, which is too much for a list given as text. Send it as a "
                "JSON array, or use the terminal.",
                parameter=name,
            )
