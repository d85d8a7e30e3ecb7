"""Which encoding a file's bytes are in, or that they are no text at all."""

import codecs
import re

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_DECLARATION = re.compile(rb"""\s*<\?xml[^>]{0,100}encoding\s*=\s*["']([\w.-]+)["']""")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
_SAMPLE_BYTES = 2**15
# Code pages that programs really write, likeliest first.
_WESTERN = ("windows-1252", "mac-roman", "cp850", "windows-1250")
_OTHERS = ("cp1251", "cp932", "gb18030", "cp949", "big5", "euc_jp", "koi8_r", "cp1253", "cp1255", "cp1256", "cp874")
_OUT_OF_PLACE = re.compile(
    r"[ƒˆ˜¤¦¨¬¯¸¶†‡‰\u2500-\u259f]"
    r"|(?<=[^\W\d_])[^\x00-\x7f\w’´·–—\xa0\xad](?=[^\W\d_])"
    r"|(?<=[a-z])[À-ÖØ-ÞŠŽŸŒ‚„]|[¹²³¼½¾ªº](?=[a-z])|(?<=[A-Z])[À-ÞŠŽŸ](?=[a-z])"
)


def marked_encoding(start: bytes) -> str | None:
    """The encoding that a byte-order mark, the pattern of zero bytes or an XML declaration shows."""
    for mark, name in _MARKS.items():
        if start.startswith(mark):
            return name
    if b"\0" in start:
        for name in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"):
            text = start[: len(start) // 4 * 4].decode(name, "replace")[:-1]
            is_clean = "\ufffd" not in text and not _CONTROL.search(text)
            if is_clean and re.search(r"[\n\r\t,; ]", text) and sum(map(str.isascii, text)) * 8 >= len(text):
                return name
    if declared := _DECLARATION.match(start):
        name = declared[1].decode().lower()
        # A declaration that could be read byte by byte is not in the UTF-16 that it may claim.
        return name if re.fullmatch(r"iso-8859-\d+|latin-?1|windows-125\d|shift.jis|euc-..|gb\w+|big5", name) else None
    return None


def is_binary(start: bytes) -> bool:
    sample = start[:4096].decode("latin-1")
    return len(_CONTROL.findall(sample)) > max(2, len(sample) // 25) or (len(sample) < 16 and "\0" in sample)


def legacy_encoding(chunk: bytes) -> str:
    """The likeliest code page of bytes that are not UTF-8."""
    sample = b"\n".join(line[:_SAMPLE_BYTES] for line in chunk.splitlines() if not line.isascii())[:_SAMPLE_BYTES]
    runs = re.findall(rb"[\x80-\xff]+", sample)
    among_letters = len(re.findall(rb"[A-Za-z]{2}[\x80-\xff]|[\x80-\xff][A-Za-z]{2}", sample))
    # Latin scripts have an accent here and there. Other scripts have whole words of high bytes.
    if sum(map(len, runs)) > 1.6 * len(runs) and among_letters < len(runs) / 2:
        from charset_normalizer import from_bytes

        whole_lines = sample if len(sample) < _SAMPLE_BYTES else sample.rpartition(b"\n")[0]
        if match := from_bytes(whole_lines, cp_isolation=list(_OTHERS)).best():
            return match.encoding
    return min(_WESTERN, key=lambda name: _oddities(sample.decode(name, "replace")))


def _oddities(text: str) -> int:
    return 100 * text.count("\ufffd") + len(_OUT_OF_PLACE.findall(text))
