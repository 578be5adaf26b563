"""Rewrite the tables of seminar.md from tours.toml: python -m docs.write_tours"""

import re
from pathlib import Path

from ccs_core.explorer.panels.tours import load_tours, plan

if __name__ == "__main__":
    page = Path(__file__).with_name("seminar.md")
    plans = (plan(name, "../notebooks/") + "\n" for name in load_tours())
    text = re.sub(r"\| Minutes .*\n(\|.*\n)*", lambda _: next(plans), page.read_text(encoding="utf-8"))
    page.write_text(text, encoding="utf-8")
