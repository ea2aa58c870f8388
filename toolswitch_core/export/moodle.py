"""Homework as Moodle XML: a category with one numerical question for each variant."""

import re
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from toolswitch_core.exhibits.homework import exercises, set_code
from toolswitch_core.export.markup import render
from toolswitch_core.studies.homework.variants import Homework

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def moodle_xml(homework: Homework) -> bytes:
    quiz, code = Element("quiz"), set_code(homework)
    category = SubElement(quiz, "question", type="category")
    _add_text(category, "category", f"$course$/Tool magazine homework {code}")
    for number, exercise in enumerate(exercises(homework), 1):
        question = SubElement(quiz, "question", type="numerical")
        # The zeros keep the question bank, which sorts by name, in order.
        _add_text(question, "name", f"Run the magazine, variant {number:03} of set {code}")
        for tag, worked in (("questiontext", False), ("generalfeedback", True)):
            html = render("homework_moodle.html", exercise=exercise, worked=worked)
            # In a numerical question, Moodle puts the answer box in place of five underscores.
            _add_text(question, tag, html.replace("_", "&#95;"), format="html")
        SubElement(question, "defaultgrade").text = "1"
        answer = _add_text(question, "answer", str(exercise.cost), fraction="100")
        SubElement(answer, "tolerance").text = "0"
        _add_text(answer, "feedback", "That is the total cost.", format="html")
    indent(quiz)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(quiz, "unicode")}\n'.encode()


def _add_text(parent: Element, tag: str, text: str, **attributes: str) -> Element:
    element = SubElement(parent, tag, attributes)
    SubElement(element, "text").text = _NOT_IN_XML.sub("\ufffd", text)
    return element
