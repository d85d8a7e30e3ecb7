"""Commands as this machine's shell wants them: sh, or PowerShell on Windows."""

import re
import shlex
import sys

_LINE = 88
# A long word is cut, after a comma if it can be, into pieces that sh joins again. So no page has to wrap it.
_PIECE = re.compile(r".{1,68}\Z|.{1,67},|.{68}", re.DOTALL)
_PLAIN_ON_WINDOWS = re.compile(r"[\w./\\:=+-]+")
# PowerShell takes typographic quotes for plain ones.
_SPECIAL_IN_POWERSHELL = '"“”„`$'


def shell_lines(*commands: list[list[str]]) -> str:
    """Commands that run in turn, quoted and wrapped. Each is a list of groups, whose words stay on one line."""
    if sys.platform == "win32":
        # A line each, since PowerShell and cmd differ in how one goes on.
        return "\n".join(" ".join(shell_word(word) for group in groups for word in group) for groups in commands)
    return " &&\n".join(map(_wrapped, commands))


def shell_word(text: str) -> str:
    """With control characters it needs bash or zsh in place of sh, so that they need not be printed."""
    if sys.platform == "win32":
        # In double quotes, which cmd reads alike unless something had to be escaped.
        return text if _PLAIN_ON_WINDOWS.fullmatch(text) else f'"{"".join(map(_for_powershell, text))}"'
    if text.isprintable():
        return shlex.quote(text)
    encoded = (c if c.isprintable() and c not in "'\\" else _escapes(c) for c in text)
    return f"$'{''.join(encoded)}'"


def _for_powershell(character: str) -> str:
    if character.isprintable():
        return f"`{character}" if character in _SPECIAL_IN_POWERSHELL else character
    return f"$([char]::ConvertFromUtf32({ord(character)}))"


def _escapes(character: str) -> str:
    return "".join(f"\\x{byte:02x}" for byte in character.encode(errors="surrogateescape"))


def _wrapped(groups: list[list[str]]) -> str:
    lines = [" ".join(groups[0])]
    for group in groups[1:]:
        text = " ".join(map(_in_pieces, group))
        if len(lines[-1]) + len(text) < _LINE:
            lines[-1] += f" {text}"
        else:
            lines.append(f"  {text}")
    return " \\\n".join(lines)


def _in_pieces(word: str) -> str:
    return "\\\n".join(map(shell_word, _PIECE.findall(word) or [""]))
