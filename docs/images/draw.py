"""Draws the pictures of the manual. Run it from the project's root, as `python -m docs.images.draw`."""

import tempfile
from pathlib import Path

from hydnet.report.drawing.samples import SAMPLES, sketch_of
from tests.live_page import browsing, laptop_page, serving

HERE = Path(__file__).parent

for type_name in SAMPLES:
    (HERE / f"{type_name}.svg").write_text(sketch_of(type_name), "utf-8")

with tempfile.TemporaryDirectory() as folder, serving(folder) as address, browsing() as browser:
    page = laptop_page(browser, address)
    page.get_by_text("Try the grinding spindle").click()
    page.get_by_text("PASS:").wait_for()
    page.get_by_label("volume *").fill("3 l")
    page.get_by_text("FAIL:").wait_for()
    page.locator(".drawing:not(.behind) svg").wait_for()
    page.wait_for_timeout(1000)
    page.screenshot(path=HERE / "app.png")
