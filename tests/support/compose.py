"""docker-compose.yml, read as Compose would read it."""

import re
import shlex

import yaml

from tests.support.server import ROOT

TEXT = (ROOT / "docker-compose.yml").read_text()


def services(variables):
    """With `variables` as the file .env. Raises KeyError if one that is required is missing."""

    def filled(match):
        name, sign, default = match.groups()
        if name is None:
            return "$"
        return variables[name] if sign == "?" else variables.get(name, default)

    return yaml.safe_load(re.sub(r"\$\$|\$\{(\w+):([?-])([^}]*)\}", filled, TEXT))["services"]


def words(service):
    command = service["command"]
    return shlex.split(command) if isinstance(command, str) else command
