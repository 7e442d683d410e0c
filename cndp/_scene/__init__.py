"""Pictures that can be touched. Python lays out their marks, and `picture.js` draws them as SVG."""

from pathlib import Path

STYLE = Path(__file__).parent / "picture.css"
SCRIPTS = [STYLE.with_name(name) for name in ("tips.js", "traffic.js", "picture.js")]
