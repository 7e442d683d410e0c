"""Use a live explorer as the browser's messages would."""

import json

from cndp.explorers._explorer import definition_of
from cndp.explorers._live import Live


def live_from(explorer):
    return Live(definition_of(explorer))


def marks_of(live):
    return [mark for panel in json.loads(live.canvas.scene)["panels"] for mark in panel["marks"]]


def sentence_of(live):
    assert not live.message.value
    return json.loads(live.canvas.scene)["sentence"]


def send(live, *act):
    live.canvas._handle_custom_msg({"id": "any", "acts": [act]}, [])
    return sentence_of(live)


def touch(live, name):
    """Click the last mark of this name, and give the new sentence."""
    return send(live, *[mark for mark in marks_of(live) if mark.get("name") == name][-1]["act"])


def run_code(live):
    """The names that the studio's code defines."""
    names = {}
    exec(json.loads(live.canvas.scene)["code"], names)
    return names


def copied(live):
    return run_code(live)["net"]
