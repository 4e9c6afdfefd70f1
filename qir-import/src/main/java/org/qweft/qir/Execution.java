package org.qweft.qir;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qweft.api.internal.ControlFlow;
import org.qweft.api.internal.Emitter;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Operator;
import org.qweft.api.program.Program;

/** Runs a module's entry point as far as that can be done without the quantum machine. */
final class Execution {
  private static final int MAX_DEPTH = 1000;
  private static final String CUDA_Q_KERNEL = "__nvqpp__";

  final Emitter emitter;
  final ControlFlow control;
  final Memory memory;
  final Deque<List<CountedLoop.Use>> watchers = new ArrayDeque<>();
  private final LlvmModule module;
  private final Map<String, FlowGraph> graphs = new HashMap<>();

  private final Map<String, Long> addresses = new HashMap<>();
  private final Map<Long, String> functionAt = new HashMap<>();
  private final LlvmModule.Definition entry;
  private final Registers registers;
  private final Intrinsics intrinsics;
  private final KeptCalls kept;
  private @Nullable Instruction current;
  private int depth;

  Execution(LlvmModule module, LlvmModule.Definition entry, Emitter emitter) {
    this.module = module;
    this.entry = entry;
    this.emitter = emitter;
    control = new ControlFlow(emitter, false);
    memory = new Memory(emitter);
    registers = new Registers(emitter, entry);
    intrinsics = new Intrinsics(emitter, memory, registers);
    kept = new KeptCalls(this, registers, module);
  }

  Program run(List<List<Expr>> arguments) {
    try {
      module
          .variables()
          .forEach(
              (name, variable) -> addresses.put(name, memory.allocate(1, variable.type().bytes())));
      module
          .functions()
          .keySet()
          .forEach(
              name ->
                  functionAt.put(
                      addresses.computeIfAbsent(name, key -> memory.allocate(0, 0)), name));
      module
          .variables()
          .forEach(
              (name, variable) -> {
                if (variable.value() != null && !(variable.value() instanceof Operand.Zero)) {
                  memory.store(
                      requireNonNull(addresses.get(name)),
                      variable.type(),
                      constant(variable.value()));
                }
              });
    } catch (ArithmeticException e) {
      throw entry.at().error("in a global variable: " + e.getMessage());
    }
    List<Expr> returned = call(entry, arguments, entry.at());
    // The profiles make an entry point's i64 its exit code. Older programs and CUDA-Q return their
    // answer
    // there.
    if (entry.attributes().containsKey("qir_profiles")
        && !entry.name().startsWith(CUDA_Q_KERNEL)
        && entry.result().kind() == Type.Kind.INTEGER
        && entry.result().size() == Long.SIZE) {
      registers.failIf(scalar(returned));
    }
    return registers.program();
  }

  /** Does one instruction's work, and gives its faults the instruction's place. */
  <T> T at(Instruction instruction, LlvmModule.Definition function, Supplier<T> work) {
    current = instruction;
    emitter.spend(instruction.at(), 2 + instruction.resultType().bytes() / 16);
    emitter.moveTo(instruction.at(), function.name().equals(entry.name()) ? "" : function.name());
    try {
      return work.get();
    } catch (ArithmeticException e) {
      throw instruction.at().error(String.valueOf(e.getMessage()));
    }
  }

  void nested(Position at, Runnable work) {
    if (++depth > MAX_DEPTH) {
      throw at.error("calls, loops and branches are nested more than " + MAX_DEPTH + " deep");
    }
    work.run();
    depth--;
  }

  /** Shows the loops that are being watched what the current instruction was given. */
  List<Expr> used(Operand operand, List<Expr> value) {
    watchers.forEach(
        uses ->
            value.forEach(
                part ->
                    uses.add(new CountedLoop.Use(requireNonNull(current), operand.type(), part))));
    return value;
  }

  static Expr scalar(List<Expr> value) {
    if (value.size() != 1) {
      throw new ArithmeticException("a number or a pointer is needed here");
    }
    return value.get(0);
  }

  List<Expr> constant(Operand operand) {
    if (operand instanceof Operand.Literal literal) {
      if (!Double.isFinite(literal.value().doubleValue()) && literal.value() instanceof Double) {
        throw new ArithmeticException("this is not a finite number");
      }
      return List.of(Operations.wrap(new Expr.Constant(literal.value()), operand.type()));
    } else if (operand instanceof Operand.Computed computed) {
      return compute(computed.instruction(), this::constant);
    } else if (operand instanceof Operand.Aggregate aggregate) {
      emitter.spend(entry.at(), aggregate.parts().size());
      return aggregate.parts().stream().flatMap(part -> constant(part).stream()).toList();
    } else if (operand instanceof Operand.Global global) {
      Long address = addresses.get(global.name());
      if (address == null) {
        throw new ArithmeticException("@" + global.name() + " is not declared");
      }
      return List.of(Expr.integer(address));
    } else if (operand instanceof Operand.Local) {
      throw new ArithmeticException("a constant cannot use a local value");
    }
    return operand.type().leaves().stream().map(leaf -> Operations.zero(leaf.type())).toList();
  }

  /** The value of an instruction that is neither a phi nor the end of a block. */
  List<Expr> compute(Instruction instruction, Function<Operand, List<Expr>> evaluate) {
    List<Operand> operands = instruction.operands();
    List<List<Expr>> values = operands.stream().map(evaluate).toList();
    IntFunction<List<Expr>> whole =
        i -> {
          if (i >= values.size()) {
            throw new ArithmeticException(instruction.opcode() + " needs more operands");
          }
          return values.get(i);
        };
    IntFunction<Expr> number = i -> scalar(whole.apply(i));
    Type type = instruction.type();
    return switch (instruction.opcode()) {
      case "call" -> call(instruction, values);
      case "alloca" ->
          List.of(
              Expr.integer(
                  memory.allocate(
                      values.isEmpty() ? 1 : Memory.known(number.apply(0)), type.bytes())));
      case "load" -> memory.load(Memory.known(number.apply(0)), type);
      case "store" -> {
        memory.store(Memory.known(number.apply(1)), operands.get(0).type(), whole.apply(0));
        yield List.of();
      }
      case "getelementptr" -> List.of(address(type, number, values.size()));
      case "select" ->
          IntStream.range(0, Math.min(whole.apply(1).size(), whole.apply(2).size()))
              .mapToObj(
                  i ->
                      Expr.of(
                          Operator.SELECT,
                          number.apply(0),
                          values.get(1).get(i),
                          values.get(2).get(i)))
              .toList();
      case "freeze" -> whole.apply(0);
      case "fneg" -> List.of(Expr.of(Operator.MULTIPLY, number.apply(0), Expr.real(-1)));
      case "extractvalue", "insertvalue" -> {
        boolean inserts = instruction.is("insertvalue");
        List<Expr> inserted = whole.apply(inserts ? 1 : 0);
        Type.Leaf part =
            Operations.select(
                operands.get(0).type(), operands.subList(inserts ? 2 : 1, operands.size()));
        // Through memory, where the parts' places are worked out already.
        long base = memory.allocate(1, operands.get(0).type().bytes());
        memory.store(base, operands.get(0).type(), values.get(0));
        if (inserts) {
          memory.store(base + part.offset(), part.type(), inserted);
        }
        yield memory.load(base + (inserts ? 0 : part.offset()), type);
      }
      default ->
          List.of(
              Instruction.CASTS.contains(instruction.opcode())
                  ? Operations.cast(
                      instruction.opcode(), number.apply(0), operands.get(0).type(), type)
                  : Operations.binary(
                      instruction.opcode(),
                      number.apply(0),
                      number.apply(1),
                      operands.get(0).type()));
    };
  }

  private static Expr address(Type element, IntFunction<Expr> operand, int operands) {
    long address = Memory.known(operand.apply(0));
    Type type = new Type(Type.Kind.ARRAY, 0, List.of(element), 0, 1);
    for (int i = 1; i < operands; i++) {
      long index = Memory.known(operand.apply(i));
      address += type.offset(index);
      type = type.part(index);
    }
    return Expr.integer(address);
  }

  /**
   * CUDA-Q calls a controlled gate through a wrapper, which gets the numbers of arguments, the gate
   * and then the arguments.
   */
  private Call unwrapped(Call call) {
    boolean general = call.name().equals("generalizedInvokeWithRotationsControlsTargets");
    if (!general && !call.name().equals("invokeWithControlQubits")) {
      return call;
    }
    int first = general ? 5 : 2;
    String gate = functionAt.getOrDefault(call.known(first - 1), "");
    if (!gate.startsWith(QuantumInstructions.PREFIX)) {
      throw call.at().error("@" + call.name() + " is not given a gate");
    }
    List<Type> types = new ArrayList<>();
    List<Expr> arguments = new ArrayList<>();
    for (int i = first; i < call.arguments().size(); i++) {
      Type type = call.types().get(i);
      // An array of controls comes after its length.
      boolean array =
          i > first
              && call.types().get(i - 1).kind() == Type.Kind.INTEGER
              && call.known(i) > Registers.RESULT_ZERO;
      List<Expr> own =
          type.kind() == Type.Kind.INTEGER
              ? List.of()
              : array ? memory.items(call.known(i)) : List.of(call.argument(i));
      arguments.addAll(own);
      types.addAll(Collections.nCopies(own.size(), type));
    }
    return new Call(gate, types, arguments, call.result(), call.at());
  }

  private List<Expr> call(Instruction instruction, List<List<Expr>> values) {
    LlvmModule.Definition callee =
        module.functions().get(functionAt.getOrDefault(Memory.known(scalar(values.get(0))), ""));
    if (callee == null) {
      throw instruction.at().error("this call's target is not a function");
    }
    List<List<Expr>> arguments = values.subList(1, values.size());
    if (!callee.blocks().isEmpty()) {
      return kept.call(callee, arguments, () -> call(callee, arguments, instruction.at()));
    }
    List<Type> types =
        instruction.operands().stream()
            .skip(1)
            .flatMap(operand -> operand.type().leaves().stream())
            .map(Type.Leaf::type)
            .toList();
    List<Expr> flat = arguments.stream().flatMap(List::stream).toList();
    if (types.size() != flat.size()) {
      throw instruction.at().error("an argument does not fit its type");
    }
    Expr result =
        intrinsics.call(
            unwrapped(new Call(callee.name(), types, flat, instruction.type(), instruction.at())));
    return instruction.type().leaves().stream()
        .map(leaf -> Operations.wrap(result, leaf.type()))
        .toList();
  }

  private List<Expr> call(LlvmModule.Definition function, List<List<Expr>> arguments, Position at) {
    if (arguments.size() != function.parameters().size()) {
      throw at.error(
          "@"
              + function.name()
              + " takes "
              + function.parameters().size()
              + " argument(s), not "
              + arguments.size());
    }
    List<Expr> result = new ArrayList<>();
    FlowGraph graph = graphs.computeIfAbsent(function.name(), name -> new FlowGraph(function));
    nested(at, () -> result.addAll(new Activation(this, function, graph).run(arguments)));
    return result;
  }
}
