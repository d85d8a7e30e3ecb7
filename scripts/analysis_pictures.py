"""Writes the picture on each analysis's page: `python -m scripts.analysis_pictures`.

Each is a figure from the report of the example on that page.
"""

import io
import tempfile
import zipfile
from pathlib import Path

from PIL import Image

from tests.support.browser import chromium
from tests.support.manual import DOCS, run_python_examples

# These are about a race between methods, which their first chart shows better than the map.
CHARTED = ("hubs", "sample")


def main() -> None:
    with chromium() as browser:
        tab = browser.new_page(viewport={"width": 1000, "height": 800}, device_scale_factor=1.25)
        for page in sorted((DOCS / "analyses").glob("*.md")):
            tab.set_content(f"<style>svg {{ min-width: 520px; height: auto }}</style>{figure_of(page)}")
            with Image.open(io.BytesIO(tab.locator("svg").screenshot())) as image:
                image.save(DOCS / "images" / f"{page.stem}.webp", quality=85, method=6)


def figure_of(page: Path) -> str:
    """As SVG."""
    start = "figures/1-" if page.stem in CHARTED else "figures/picture"
    with tempfile.TemporaryDirectory() as folder:
        report = Path(folder, "report.zip")
        run_python_examples(page)["result"].write_report(report)
        with zipfile.ZipFile(report) as archive:
            return archive.read(next(name for name in archive.namelist() if name.startswith(start))).decode()


if __name__ == "__main__":
    main()
