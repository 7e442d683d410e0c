"""Record the chapters as they stand as the book's own, so that JupyterLab runs them on opening."""

import json

from cndp._cli import course

course.CHECKSUMS.write_text(json.dumps(course.checksums(), indent=1) + "\n")
