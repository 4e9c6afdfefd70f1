package org.qweft.qir;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The parts of an LLVM module that a QIR program needs. */
record LlvmModule(Map<String, Definition> functions, Map<String, Variable> variables) {
  /** A function. One that is only declared has no blocks. The first block is the entry. */
  record Definition(
      String name,
      Type result,
      List<Operand.Local> parameters,
      Map<String, List<Instruction>> blocks,
      Map<String, String> attributes,
      Position at) {}

  record Variable(Type type, @Nullable Operand value) {}
}
