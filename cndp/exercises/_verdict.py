"""What a check says."""

from dataclasses import dataclass

from .._engine import as_text
from ..draw import COLORS, Picture


@dataclass(frozen=True, repr=False)
class Verdict:
    """True if the answer is right. `picture` shows a network that fails, and `code` repeats a program's call."""

    right: bool
    text: str
    code: str = ""
    picture: Picture | None = None

    def __bool__(self) -> bool:
        return self.right

    def __repr__(self) -> str:
        return f"{self.text}\n\n{self.code}".strip()

    def _repr_html_(self) -> str:
        color = COLORS["best_of_two" if self.right else "highlight"]
        kind = "cndp-right" if self.right else "cndp-wrong"
        markup = f'<p class="{kind}" style="border-left:4px solid {color};padding:2px 10px">{as_text(self.text)}</p>'
        if self.picture:
            markup += self.picture._repr_html_()
        if self.code:
            markup += f"<p>To try it yourself, copy this into a cell:</p><pre>{as_text(self.code)}</pre>"
        return markup
