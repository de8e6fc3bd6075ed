"""What sanitizers and the libraries of C and C++ print when they stop a program, in plain words."""

import re
from collections.abc import Sequence

from .language import Crash

_FRAME = re.compile(r"^ *#\d+ (.*?)(?::(\d+)(?::\d+)?)?$", re.M)
_UBSAN = re.compile(r"^(.*?):(\d+):\d+: runtime error: (.*)", re.M)
_ASAN = re.compile(r"==ERROR: AddressSanitizer: ([\w-]+(?: (?:double-)?free)?)")
_DEBUG_MODE = re.compile(r"^In function:\n(?:.+\n)*?\nError: ((?:.+\n)+)", re.M)
_LIBRARY_ASSERTION = re.compile(r"^/.*: Assertion '(.*)' failed\.$", re.M)
_LIBCXX_ASSERTION = re.compile(
    r"^/.*/c\+\+/v1/.*:\d+: "
    r"(?:_LIBCPP_ASSERT|(?:libc\+\+ Hardening )?assertion) .* failed[.:] (.+)",
    re.M,
)
"""The words changed with libc++ 15, and again in later versions."""
_OWN_ASSERTION = re.compile(
    r"^(?:.*?: )?([^:\n]+):(?P<line>\d+): .*: Assertion `(?P<test>.*)' failed\.$", re.M
)
_MACOS_ASSERTION = re.compile(
    r"^Assertion failed: \((?P<test>.*)\), function .*, file (.+), line (?P<line>\d+)\.$", re.M
)
_EXCEPTION = re.compile(
    r"terminate called after throwing an instance of '(.*)'(?:\n +what\(\): +(.*))?"
    r"|uncaught exception of type ([\w:]+)(?:: (.*))?"
)
_OUT_OF_MEMORY = ("out-of-memory", "allocation-size-too-big", "calloc-overflow", "std::bad_alloc")
_ASAN_SUMMARY = re.compile(r"^SUMMARY: AddressSanitizer: ([\w-]+)", re.M)
_TOO_LARGE = re.compile("cannot be represented in type|outside the range of representable")
_LEAST_RECURSION = 50
"""The calls from one line that show a recursion in a trace, and not just one large frame."""
_RUBBISH = re.compile(r"\b(?:1684\d{4}|723401\d{11}|10947\d{5})\b|0x(?:fefefefe|bebebebe)")
"""The checked build fills variables with 0xFE, and fresh memory with 0xBE."""

_PLAIN_WORDS = (
    (
        r"attempt to subscript container with out-of-bounds index (-\d+), .*",
        r"index \1 is before the start of a {container}",
    ),
    (
        r"attempt to subscript container with out-of-bounds index (\d+), .* holds (\d+) .*",
        r"index \1 is past the end of a {container} of size \2",
    ),
    (r"attempt to access an element in an empty container.*", "the {container} is empty"),
    (r"attempt to dereference a past-the-end iterator.*", "it reads from the iterator end()"),
    (
        r"attempt to .*singular.*iterator.*",
        "it uses an iterator that became invalid when its container changed",
    ),
    (
        r"comparison doesn't meet irreflexive.*",
        "the comparison says that an element comes before itself; compare with <, not <=",
    ),
    (r"elements in iterator range .* not (?:sorted|partitioned).*", "the range is not sorted"),
    (r"index (-\d+) out of bounds for type .*", r"index \1 is before the start of an array"),
    (
        r"index (\d+) out of bounds for type '[^\[]*\[(\d+)\].*",
        r"index \1 is past the end of an array of size \2",
    ),
    (r"index (\d+) out of bounds for type .*", r"index \1 is past the end of an array"),
    (
        r"signed integer overflow: (.*) cannot be represented in type '(.*?)'.*",
        r"\1 is too large for the type \2",
    ),
    (
        r"(\S+) is outside the range of representable values of type '(.*?)'.*",
        r"\1 is too large for the type \2",
    ),
    (
        r"left shift of (\d+) by (\d+) places cannot be represented in type '(.*?)'.*",
        r"\1 << \2 is too large for the type \3",
    ),
    (
        r"shift exponent (\d+) is too large for (\d+)-bit type.*",
        r"it shifts a number of \2 bits by \1 places",
    ),
    (r"division by zero", "it divides by zero"),
    (
        r"execution reached the end of a value-returning function.*",
        "this function ends without a return, though it promises a value",
    ),
    (r".*null pointer.*", "it uses a null pointer"),
    (
        r"load of value .* not a valid value for type '(.*?)'.*",
        r"it reads a \1 that was never given a value",
    ),
    (
        r"variable length array bound evaluates to non-positive value (.*)",
        r"it declares an array of size \1",
    ),
    (
        r"(?:load of|store to|reference binding to) address .*",
        "it reaches past the end of an array",
    ),
    (r"!(?:this->)?empty\(\)", "it takes an element from an empty container"),
    (r"__n < this->size\(\)|__pos <= size\(\)", "an index is past the end"),
    (r"(vector|deque|string)\S* index out of bounds", r"an index lies outside a \1"),
    (r"out-of-bounds access in std::array.*", "an index lies outside an array"),
    (r".* (?:called )?on (?:an )?empty (\w+).*", r"the \1 is empty"),
    (
        r".*strict.weak ordering.*",
        "the comparison is no strict order; compare with <, not <=",
    ),
    (r"container-overflow", "it reaches past the end of a container"),
    (
        r"heap-use-after-free",
        "it uses memory that was freed; a reference into a vector goes stale when the vector grows",
    ),
    (r"(?:heap|stack|dynamic-stack|global)-buffer-\w+", "it reaches outside an array"),
    (r"stack-use-after-\w+", "it uses a local variable whose life has ended"),
    (r"attempting double-free", "it frees the same memory twice"),
    (r"SEGV|BUS", "it uses memory that is not its own"),
    (r"FPE", "it divides by zero"),
)
"""A pattern for a whole message, and what it means. The first that fits is taken."""


def read_native_crash(stderr: str) -> Crash | None:
    """Only a report counts. A `file:line` that the program printed by itself names nothing."""
    asan = _ASAN.search(stderr)
    stack = _stack_after(stderr, asan.end()) if asan else []
    if found := _UBSAN.search(stderr):
        frames = [(found[1], int(found[2])), *_stack_after(stderr, found.end())]
        return _undefined(frames, found[3], stderr)
    for pattern in (_DEBUG_MODE, _LIBRARY_ASSERTION, _LIBCXX_ASSERTION):
        if found := pattern.search(stderr):
            return _undefined(stack, " ".join(found[1].split()).rstrip("."), stderr)
    if found := _OWN_ASSERTION.search(stderr) or _MACOS_ASSERTION.search(stderr):
        place = found[1 if found.re is _OWN_ASSERTION else 2], int(found["line"])
        return Crash([place, *stack], "assertion", f"the assertion `{found['test']}` failed")
    if found := _EXCEPTION.search(stderr):
        kind, what = found[1] or found[3], found[2] or found[4]
        cause = f"nothing catches the exception {kind}" + (f": {what}" if what else "")
        return Crash(stack, kind, cause, is_out_of_memory=kind in _OUT_OF_MEMORY)
    return _of_asan(asan[1], stack, stderr) if asan else None


def _of_asan(kind: str, stack: list[tuple[str, int]], stderr: str) -> Crash:
    if kind == "ABRT":
        return Crash(stack)
    summary = _ASAN_SUMMARY.search(stderr)  # only this line says so in the same words each time
    if summary and summary[1] in _OUT_OF_MEMORY:
        cause = "it asks for more memory than there is"
        return Crash(stack, "out-of-memory", cause, is_out_of_memory=True)
    if kind == "stack-overflow":  # checks make frames larger, so this alone proves nothing
        calls = [frame for frame in stack if stack.count(frame) >= _LEAST_RECURSION]
        return Crash(calls, kind, "the recursion goes too deep, or never ends" if calls else "")
    return _undefined(stack, kind, stderr)


def _stack_after(stderr: str, start: int) -> list[tuple[str, int]]:
    """The first trace only. Later ones tell where the memory was allocated or freed."""
    first = _FRAME.search(stderr, start)
    trace = stderr[first.start() :].partition("\n\n")[0] if first else ""
    return [(path, int(line)) for path, line in _FRAME.findall(trace) if line]


def _undefined(frames: Sequence[tuple[str, int]], message: str, stderr: str) -> Crash:
    container = re.search(r"type = std::(?:_*debug::)?(\w+)", stderr)
    cause = message
    for pattern, words in _PLAIN_WORDS:
        if found := re.fullmatch(pattern, message):
            cause = found.expand(words.format(container=container[1] if container else "container"))
            break
    kind = " ".join(re.findall("[A-Za-z][A-Za-z_-]+", re.sub(r"'.*|\S*\d\S*", "", message))[:4])
    if _RUBBISH.search(message):
        cause += "; that number looks like something that was never given a value"
    return Crash(
        frames,
        kind,
        cause,
        is_undefined=True,
        is_too_large=bool(_TOO_LARGE.search(message)),
        looks_unset=bool(_RUBBISH.search(message)) or "not a valid value for type" in message,
    )
