"""The public name of `subject.draws`: random inputs that many checks share."""

from huffkit.course.subject.draws import *  # noqa: F403
