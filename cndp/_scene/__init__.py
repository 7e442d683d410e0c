"""Pictures, as marks that Python lays out. `picture.js` draws them to be touched, and `svg.py` to be seen."""

from pathlib import Path

STYLE = Path(__file__).parent / "picture.css"
SCRIPTS = [STYLE.with_name(name) for name in ("make.js", "tips.js", "traffic.js", "typing.js", "task.js", "picture.js")]
