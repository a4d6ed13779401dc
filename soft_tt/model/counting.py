"""Counts classes for messages, in which a class of several lessons is still one class."""

from collections.abc import Collection, Iterable

from soft_tt.model.parts import Class
from soft_tt.phrases import count


def whole_classes(lessons: Iterable[Class]) -> int:
    """Counts the classes that these belong to. The model holds each lesson as a `Class` of its own."""
    return len({(cls.course, cls.lesson_of or cls.id) for cls in lessons})


def noun_for(lessons: Collection[Class]) -> str:
    """Returns `lesson` where there are more of them than of classes, and `class` otherwise."""
    return "lesson" if whole_classes(lessons) < len(lessons) else "class"


def classes_and_lessons(lessons: Collection[Class]) -> str:
    """Gives `119 classes (238 lessons)`, or `119 classes` where each is one lesson."""
    classes = whole_classes(lessons)
    if classes == len(lessons):
        return count(classes, "class")
    return f"{count(classes, 'class')} ({count(len(lessons), 'lesson')})"
