"""Reading a report as its reader would."""

import io
from html.parser import HTMLParser

import pypdf


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.texts, self.addresses = [], [], []
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.addresses += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.texts.append(data)


def pdf_text(content):
    return "\n".join(page.extract_text() for page in pypdf.PdfReader(io.BytesIO(content)).pages)


def text_of(path):
    """The words of a report in any format, with single spaces between them."""
    text = pdf_text(path.read_bytes()) if path.suffix == ".pdf" else path.read_text("utf-8-sig")
    return " ".join(("".join(Page(text).texts) if path.suffix == ".html" else text).split())
