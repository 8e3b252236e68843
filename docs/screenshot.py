"""Regenerates screenshot.svg from the real app. Run it as: python docs/screenshot.py"""

import asyncio
import os
import re
import tempfile
from pathlib import Path

from rcmcbr.cases.workspace import open_workspace
from rcmcbr.tui.app import PlannerApp
from rcmcbr.tui.themes import DARK
from rcmcbr.tui.widgets.job import Job

QUERY = "glue pump leaking, no glue at nozles"
SIZE = (112, 32)


async def screenshot() -> str:
    open_workspace()
    app = PlannerApp()
    app.theme = DARK.name
    async with app.run_test(size=SIZE) as pilot:
        await pilot.press(*QUERY)
        await app.waiting_keys.join()
        while any(job.busy for job in app.screen.query(Job)):
            await pilot.pause(0.1)
        await pilot.pause()
        return app.export_screenshot()


def self_contained(svg: str) -> str:
    """It asks no server for a font, and its class names are the same at each run."""
    svg = re.sub(r"\s*@font-face \{.*?\}", "", svg, flags=re.DOTALL)
    svg = svg.replace("Fira Code", "Menlo, Consolas, 'DejaVu Sans Mono'")
    svg = svg.replace("<text ", '<text xml:space="preserve" ')
    return re.sub(r"terminal-\d+", "app", svg)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(RCMCBR_DATA_DIR=folder, RCMCBR_CACHE_DIR=folder, RCMCBR_CASEBASE="")
        svg = asyncio.run(screenshot())
    Path(__file__).with_suffix(".svg").write_text(self_contained(svg), encoding="utf-8")


if __name__ == "__main__":
    main()
