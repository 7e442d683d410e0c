"""Pictures, as marks that Python lays out. `picture.js` draws them to be touched, and `svg.py` to be seen."""

from pathlib import Path

STYLE = Path(__file__).parent / "picture.css"
SCRIPTS = [
    STYLE.with_name(f"{name}.js") for name in ("make", "tips", "traffic", "typing", "task", "worksheet", "picture")
]
