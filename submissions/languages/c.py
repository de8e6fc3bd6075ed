"""C."""

from .native import NativeLanguage


class C(NativeLanguage):
    name = "c"
    title = "C"
    suffixes = (".c",)
    compiler = "gcc"
    compiler_variable = "CC"
    empty_program = "int main(void) { return 0; }\n"
    flags = ("-O2", "-g1", "-std=gnu17", "-DONLINE_JUDGE")
    zero = "{0}"


LANGUAGE = C()
