"""Record the chapters as they stand as the book's own, so that JupyterLab runs them on opening."""

import hashlib
import json

from cndp._cli import course


def checksums() -> dict[str, str]:
    chapters = sorted(course.SOURCE.glob("notebooks/*.md"))
    return {path.name: hashlib.sha256(path.read_bytes()).hexdigest() for path in chapters}


if __name__ == "__main__":
    course.CHECKSUMS.write_text(json.dumps(checksums(), indent=1) + "\n")
