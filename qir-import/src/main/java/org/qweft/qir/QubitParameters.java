package org.qweft.qir;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Finds the parameters of a function that it only hands on as qubits, so that any qubits will do.
 */
final class QubitParameters {
  private static final Pattern MEASURES =
      Pattern.compile(QuantumInstructions.PREFIX + "(m|mz|mz_leaked|mresetz)(__body)?");
  private static final Pattern READS = Pattern.compile(".*(read_result|record_output).*");

  private final LlvmModule module;
  private final Map<String, Optional<BitSet>> known = new HashMap<>();

  QubitParameters(LlvmModule module) {
    this.module = module;
  }

  /**
   * Their places. It is empty if the function has any qubit that is neither such a parameter nor
   * allocated by itself, since that one could be an operand too.
   */
  Optional<BitSet> of(LlvmModule.Definition function) {
    if (!known.containsKey(function.name())) {
      // This is what a function finds if it calls itself.
      known.put(function.name(), Optional.empty());
      known.put(function.name(), find(function));
    }
    return requireNonNull(known.get(function.name()));
  }

  private Optional<BitSet> find(LlvmModule.Definition function) {
    Set<String> asQubits = new HashSet<>();
    Set<String> otherwise = new HashSet<>();
    Set<String> allocated = new HashSet<>();
    for (Instruction instruction :
        function.blocks().values().stream().flatMap(List::stream).toList()) {
      List<Operand> operands = instruction.operands();
      Optional<BitSet> places =
          instruction.is("call") ? qubitArguments(operands) : Optional.of(new BitSet());
      if (places.isEmpty()) {
        return places;
      } else if (instruction.is("call")
          && ((Operand.Global) operands.get(0)).name().equals("__quantum__rt__qubit_allocate")) {
        allocated.add(instruction.result());
      }
      for (int i = 0; i < operands.size(); i++) {
        boolean isQubit = i > 0 && places.get().get(i - 1);
        if (operands.get(i) instanceof Operand.Local local) {
          (isQubit ? asQubits : otherwise).add(local.name());
        } else if (isQubit) {
          return Optional.empty();
        }
      }
    }
    asQubits.removeAll(allocated);
    List<String> names = function.parameters().stream().map(Operand.Local::name).toList();
    BitSet own = new BitSet();
    IntStream.range(0, names.size()).filter(i -> asQubits.contains(names.get(i))).forEach(own::set);
    return names.containsAll(asQubits) && Collections.disjoint(asQubits, otherwise)
        ? Optional.of(own)
        : Optional.empty();
  }

  /** The places of a call's arguments that are qubits. The callee is the first operand. */
  private Optional<BitSet> qubitArguments(List<Operand> operands) {
    LlvmModule.Definition callee =
        operands.get(0) instanceof Operand.Global global
            ? module.functions().get(global.name())
            : null;
    if (callee == null) {
      return Optional.empty();
    } else if (!callee.blocks().isEmpty()) {
      return of(callee);
    }
    String name = callee.name();
    BitSet places = new BitSet();
    if (name.startsWith(QuantumInstructions.PREFIX) && !READS.matcher(name).matches()) {
      IntStream.range(
              1, MEASURES.matcher(name).matches() ? Math.min(2, operands.size()) : operands.size())
          .filter(i -> operands.get(i).type().kind() == Type.Kind.POINTER)
          .forEach(i -> places.set(i - 1));
    } else if (!name.startsWith("__quantum__") && !name.startsWith("llvm.")) {
      // Other runtimes pass qubits as integers, or through wrappers.
      return Optional.empty();
    }
    return Optional.of(places);
  }
}
