"""Reading the map's binary answers."""

import json

import numpy as np

# For the routes that need them.
QUERIES = {"column": "degree", "nodes": "0,1", "where": "[]"}


def unpack(content):
    start = 4 + int.from_bytes(content[:4], "little")

    def restore(part):
        return (
            np.frombuffer(content, part["array"], part["length"], start + part["offset"]) if "array" in part else part
        )

    return json.loads(content[4:start], object_hook=restore)


def fetch(server, path, **query):
    response = server.request("GET", path, params=query)
    assert response.status_code == 200, response.text
    return unpack(response.content)
