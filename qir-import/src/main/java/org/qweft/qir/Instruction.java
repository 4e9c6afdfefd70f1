package org.qweft.qir;

import java.util.List;

/**
 * An LLVM instruction, the same from text and from bitcode.
 *
 * @param result the name of its value, or empty
 * @param opcode LLVM's name; a comparison's is followed by a space and its predicate
 * @param type that of the result; for alloca and getelementptr, that of the elements
 * @param operands for a call the callee comes first; for a switch, the value and then the cases
 * @param labels the blocks that it goes to, or that a phi's values come from
 */
record Instruction(
    String result,
    String opcode,
    Type type,
    List<Operand> operands,
    List<String> labels,
    Position at) {
  static final List<String> CASTS =
      List.of(
          "trunc",
          "zext",
          "sext",
          "fptoui",
          "fptosi",
          "uitofp",
          "sitofp",
          "fptrunc",
          "fpext",
          "ptrtoint",
          "inttoptr",
          "bitcast",
          "addrspacecast");
  static final List<String> INTEGER_OPERATIONS =
      List.of(
          "add", "sub", "mul", "udiv", "sdiv", "urem", "srem", "shl", "lshr", "ashr", "and", "or",
          "xor");
  static final List<String> REAL_OPERATIONS =
      List.of("fadd", "fsub", "fmul", "", "fdiv", "", "frem");

  boolean is(String name) {
    return opcode.equals(name);
  }

  boolean endsBlock() {
    return is("br") || is("ret") || is("switch") || is("unreachable");
  }

  Type resultType() {
    return is("alloca") || is("getelementptr") ? Type.POINTER : type;
  }

  Instruction named(String name) {
    return new Instruction(name, opcode, type, operands, labels, at);
  }
}
