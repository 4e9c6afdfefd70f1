"""Random classical programs give the same number in qweft as under LLVM, as text and as bitcode."""

import ctypes
import random

import pytest
import qweft
from llvmlite import binding as llvm

WIDTHS = [8, 16, 32, 64]
BINARY = ["umax", "umin", "smax", "smin", "uadd.sat", "usub.sat", "sadd.sat", "ssub.sat"]
REALS = {"half": 16, "float": 32, "double": 64}
MAIN = """
define void @main() {
  %r = call i64 @checksum()
  call void @__quantum__rt__int_record_output(i64 %r, ptr null)
  ret void
}
declare void @__quantum__rt__int_record_output(i64, ptr)
"""


class Generator:
    """Mixes a running value with the results of operations on it and on 32 bytes of memory."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.lines, self.declared = [], set()
        self.memory = self.new("alloca [32 x i8]")
        self.call("void", "memcpy.p0.p0.i64", f"ptr {self.memory}, ptr @table, i64 17, i1 false")
        self.call("void", "memset.p0.i64", f"ptr {self.at(17)}, i8 -3, i64 15, i1 false")
        self.value = self.new(f"add i64 0, {self.random.getrandbits(62)}")

    def new(self, instruction):
        self.lines.append(f"%v{len(self.lines)} = {instruction}")
        return f"%v{len(self.lines) - 1}"

    def call(self, result, name, arguments):
        types = ", ".join(argument.split()[0] for argument in arguments.split(", "))
        self.declared.add(f"declare {result} @llvm.{name}({types})")
        text = f"call {result} @llvm.{name}({arguments})"
        return self.lines.append(text) if result == "void" else self.new(text)

    def at(self, offset):
        end = self.new(f"getelementptr i8, ptr {self.memory}, i64 32")
        return self.new(f"getelementptr i8, ptr {end}, i32 {offset - 32}")

    def anywhere(self):
        return self.at(self.random.randrange(24))

    def part(self, width):
        shifted = self.new(f"lshr i64 {self.value}, {self.random.randrange(65 - width)}")
        return shifted if width == 64 else self.new(f"trunc i64 {shifted} to i{width}")

    def real(self, kind):
        return self.new(f"sitofp i8 {self.part(8)} to {kind}")

    def step(self):
        pick = self.random.choice
        width = pick(WIDTHS)
        own, a, b = f"i{width}", self.part(width), self.part(width)
        match self.random.randrange(7):
            case 0:
                result = self.new(f"{pick(['add', 'sub', 'mul', 'xor', 'and'])} {own} {a}, {b}")
            case 1:
                name = pick(["udiv", "sdiv", "urem", "srem", "shl", "lshr", "ashr"])
                result = self.new(f"{name} {own} {a}, {self.random.randrange(1, 8)}")
            case 2:
                name = pick(BINARY)
                result = self.call(own, f"{name}.{own}", f"{own} {a}, {own} {b}")
            case 3:
                name = pick(["ctpop", "bitreverse", "fshl", "fshr"] + ["bswap"] * (width > 8))
                more = f", {own} {b}, {own} {self.part(width)}" if name[0] == "f" else ""
                result = self.call(own, f"{name}.{own}", f"{own} {a}{more}")
            case 4:
                self.lines.append(f"store {own} {a}, ptr {self.anywhere()}, align 1")
                result = self.new(f"load {own}, ptr {self.anywhere()}, align 1")
            case 5:
                ends = f"ptr {self.anywhere()}, ptr {self.anywhere()}"
                self.call("void", "memmove.p0.p0.i64", f"{ends}, i64 7, i1 false")
                result = self.new(f"load {own}, ptr {self.anywhere()}, align 1")
            case _:
                kind, width = pick(list(REALS.items()))
                third = self.new(f"fdiv {kind} {self.real(kind)}, 3.0")
                real = self.new(f"{pick(['fadd', 'fmul', 'fsub'])} {kind} {third}, 1.25")
                self.lines.append(f"store {kind} {real}, ptr {self.anywhere()}, align 1")
                result = self.new(f"bitcast {kind} {real} to i{width}")
        wide = (
            result
            if width == 64
            else self.new(f"{pick(['zext', 'sext'])} i{width} {result} to i64")
        )
        stirred = self.new(f"mul i64 {self.value}, 6364136223846793005")
        self.value = self.new(f"add i64 {stirred}, {wide}")

    def module(self):
        for _ in range(60):
            self.step()
        table = (
            '<{ i8, i64, [4 x i8], float }> <{ i8 7, i64 -2, [4 x i8] c"a\\00\\FFz", float 1.5 }>'
        )
        body = "\n  ".join([*self.lines, f"ret i64 {self.value}"])
        head = f"@table = constant {table}\ndefine i64 @checksum() {{\n  {body}\n}}\n"
        return head + "\n".join(sorted(self.declared))


def under_llvm(text):
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    features = llvm.get_host_cpu_features().flatten()
    machine = llvm.Target.from_default_triple().create_target_machine(features=features, opt=0)
    with llvm.create_mcjit_compiler(llvm.parse_assembly(text), machine) as engine:
        engine.finalize_object()
        return ctypes.CFUNCTYPE(ctypes.c_uint64)(engine.get_function_address("checksum"))()


@pytest.mark.parametrize("seed", range(12))
def test_a_classical_program_gives_what_llvm_does(seed):
    text = Generator(seed).module()
    expected = {f"{under_llvm(text):064b}": 1}
    for program in text + MAIN, llvm.parse_assembly(text + MAIN).as_bitcode():
        assert qweft.run(program, 1, architecture="patches", machines="chosen") == expected
