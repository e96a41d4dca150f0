"""Runs a program, and prints the calls between its own functions as `line -> line`.

The first line is the call's, and the second is where the callee's definition starts. A call that
passes through a library belongs to the program's nearest frame.
"""

import dis
import inspect
import runpy
import sys
from types import CodeType, FrameType

COMPREHENSIONS = {"<listcomp>", "<setcomp>", "<dictcomp>", "<genexpr>"}


def is_function(code: CodeType) -> bool:
    """False for the bodies of modules, classes and comprehensions."""
    return bool(code.co_flags & inspect.CO_NEWLOCALS) and code.co_name not in COMPREHENSIONS


def is_starting(frame: FrameType) -> bool:
    """False when a generator goes on after a `yield`."""
    instructions = dis.get_instructions(frame.f_code)
    return frame.f_lasti <= next(each.offset for each in instructions if each.opname == "RESUME")


def record(path: str) -> set[tuple[int, int]]:
    edges: set[tuple[int, int]] = set()

    def on_event(frame: FrameType, event: str, _argument: object) -> None:
        code = frame.f_code
        if event != "call" or code.co_filename != path:
            return
        caller = frame.f_back
        while caller is not None and caller.f_code.co_filename != path:
            caller = caller.f_back
        if caller is not None and is_function(code) and is_starting(frame):
            edges.add((caller.f_lineno, code.co_firstlineno))

    sys.setprofile(on_event)
    try:
        runpy.run_path(path)
    finally:
        sys.setprofile(None)
    return edges


if __name__ == "__main__":
    if sys.version_info < (3, 11):
        sys.exit("recording needs Python 3.11 or later")
    for line, definition in sorted(record(sys.argv[1])):
        print(f"{line} -> {definition}")
