package org.qweft.qir;

import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.qweft.api.internal.Emitter;
import org.qweft.api.internal.Store;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Operator;

/** The functions that QIR's runtime, pytket's registers and LLVM provide. */
final class Intrinsics {
  private static final String RUNTIME = "__quantum__rt__";
  private static final long POINTER = Type.POINTER.bytes();

  /** Bookkeeping, and strings, which only label output. */
  private static final Pattern IGNORED =
      Pattern.compile(
          "llvm\\.(dbg|lifetime|assume|experimental\\.noalias).*|"
              + RUNTIME
              + "(initialize|finalize|message|.*_count|string_(create|concatenate)|.*_to_string|result_(array_)?release|(array|tuple)_(start_|end_)?record_output|(start|end)_.*|.*_(un)?reference)");

  /** Names of runtimes that pass qubits as integers, as Selene's does. */
  private static final Pattern QUANTUM = Pattern.compile("(?i)^___|qubit|qalloc|quantum");

  /** Quantinuum's random numbers and its number of the shot, which act on no qubit. */
  private static final Pattern CLASSICAL =
      Pattern.compile("___(random_\\w+|set_random_index|get_current_shot)");

  /** Before the runtime had these functions, they were among the quantum instructions. */
  private static final Pattern OLD_RECORDING =
      Pattern.compile(QuantumInstructions.PREFIX + "(\\w+_record_output)(__body)?");

  /** The calls of Selene's runtime, as QIR spells them. */
  private static final Map<String, String> SELENE =
      Map.of(
          "qalloc",
          RUNTIME + "qubit_allocate",
          "qfree",
          RUNTIME + "qubit_release",
          "rz",
          QuantumInstructions.PREFIX + "rz",
          "rxy",
          QuantumInstructions.PREFIX + "rxy",
          "rzz",
          QuantumInstructions.PREFIX + "rzz",
          "reset",
          QuantumInstructions.PREFIX + "reset",
          "measure",
          QuantumInstructions.PREFIX + "m");

  private final Emitter emitter;
  private final Memory memory;
  private final Registers registers;
  private final QuantumInstructions quantum;

  Intrinsics(Emitter emitter, Memory memory, Registers registers) {
    this.emitter = emitter;
    this.memory = memory;
    this.registers = registers;
    quantum = new QuantumInstructions(emitter, memory, registers);
  }

  Expr call(Call call) {
    String name = call.name();
    if (name.startsWith("__quantum__") && name.contains("__read_result")) {
      return registers.read(call.argument(0));
    }
    Expr arithmetic =
        call.result().kind() != Type.Kind.VOID && call.ofKind(Type.Kind.POINTER).isEmpty()
            ? Operations.function(name, call.arguments())
            : null;
    if (arithmetic != null) {
      return arithmetic;
    }
    if (name.startsWith(QuantumInstructions.PREFIX)) {
      Matcher old = OLD_RECORDING.matcher(name);
      return old.matches()
          ? call(
              new Call(
                  RUNTIME + old.group(1), call.types(), call.arguments(), call.result(), call.at()))
          : quantum.call(call);
    }
    if (IGNORED.matcher(name).matches()) {
      return Expr.ZERO;
    }
    if (name.startsWith(RUNTIME)) {
      return runtime(name.substring(RUNTIME.length()), call);
    }
    if (name.startsWith("llvm.memcpy") || name.startsWith("llvm.memmove")) {
      return done(() -> memory.copy(call.known(0), call.known(1), call.known(2)));
    }
    if (name.startsWith("llvm.memset") && call.known(1) != 0) {
      return each(
          call,
          call.known(2),
          i -> memory.store(call.known(0) + i, call.types().get(1), List.of(call.argument(1))));
    }
    if (name.startsWith("___") && SELENE.containsKey(name.substring(3))) {
      // Its qubits are integers, where QIR has pointers.
      return call(
          new Call(
              SELENE.get(name.substring(3)),
              call.types().stream()
                  .map(type -> type.kind() == Type.Kind.INTEGER ? Type.POINTER : type)
                  .toList(),
              call.arguments(),
              call.result(),
              call.at()));
    }
    if (name.startsWith("llvm.memset")) {
      return done(() -> memory.clear(call.known(0), call.known(2)));
    }
    return switch (name) {
      case "create_creg" -> Expr.integer(memory.allocate(call.known(0), 1));
      case "get_creg_bit" -> bit(call, 0).read();
      case "set_creg_bit" -> done(() -> emitter.write(bit(call, 0), call.argument(2)));
      case "mz_to_creg_bit" ->
          done(() -> emitter.measure(registers.qubit(call.argument(0)), bit(call, 1)));
      case "get_int_from_creg" -> Expr.of(Operator.PACK, memory.items(call.known(0)));
      case "set_creg_to_int" ->
          each(
              call,
              memory.allocation(call.known(0)).bytes(),
              i ->
                  emitter.write(
                      memory.cell(call.known(0) + i),
                      Expr.of(
                          Operator.AND,
                          Expr.of(Operator.SHIFT_RIGHT, call.argument(1), Expr.integer(i)),
                          Expr.ONE)));
      default -> external(call);
    };
  }

  private Store bit(Call call, int register) {
    return memory.cell(call.known(register) + call.known(register + 1));
  }

  private Expr runtime(String name, Call call) {
    return switch (name) {
      case "qubit_allocate" -> succeeded(call, 0, registers.allocateQubit(call.at()));
      case "qubit_release" -> done(() -> registers.releaseQubit(call.argument(0)));
      case "result_allocate" -> succeeded(call, 0, registers.allocateResult());
      case "qubit_array_allocate" ->
          succeeded(call, 2, fill(call, call.known(1), () -> registers.allocateQubit(call.at())));
      case "result_array_allocate" ->
          succeeded(call, 2, fill(call, call.known(1), registers::allocateResult));
      case "qubit_array_release" ->
          each(call, call.known(0), i -> registers.releaseQubit(item(call, i)));
      case "qubit_allocate_array" ->
          fill(
              call,
              memory.allocate(call.known(0), POINTER),
              () -> registers.allocateQubit(call.at()));
      case "qubit_release_array" ->
          done(() -> memory.items(call.known(0)).forEach(registers::releaseQubit));
      case "result_get_zero" -> Expr.integer(Registers.RESULT_ZERO);
      case "result_get_one" -> Expr.integer(Registers.RESULT_ZERO + 1);
      case "result_equal" ->
          Expr.of(
              Operator.EQUAL, registers.read(call.argument(0)), registers.read(call.argument(1)));
      case "read_loss" -> Expr.ZERO;
      case "result_record_output" -> done(() -> registers.recordResult(call.argument(0)));
      case "result_array_record_output" ->
          each(call, call.known(0), i -> registers.recordResult(item(call, i)));
      case "bool_record_output" -> done(() -> registers.recordNumber(call.argument(0), 1));
      case "int_record_output", "integer_record_output" ->
          done(() -> registers.recordNumber(call.argument(0), Long.SIZE));
      case "double_record_output" ->
          done(() -> emitter.notes.add("Real numbers in the output are not recorded."));
      case "fail" -> done(() -> registers.failIf(Expr.ONE));
      case "tuple_create", "memory_allocate" -> Expr.integer(memory.allocate(call.known(0), 1));
      case "array_create_1d" -> Expr.integer(memory.allocate(call.known(1), call.known(0)));
      case "array_get_size_1d" ->
          Expr.integer(
              memory.allocation(call.known(0)).bytes()
                  / memory.allocation(call.known(0)).itemBytes());
      case "array_get_element_ptr_1d" ->
          Expr.integer(
              call.known(0) + call.known(1) * memory.allocation(call.known(0)).itemBytes());
      case "array_copy", "tuple_copy" -> joined(List.of(call.known(0)));
      case "array_concatenate" -> joined(List.of(call.known(0), call.known(1)));
      default ->
          throw call.at().error("the runtime function @" + call.name() + " is not supported");
    };
  }

  private Expr joined(List<Long> arrays) {
    List<Memory.Allocation> parts = arrays.stream().map(memory::allocation).toList();
    long itemBytes = parts.get(0).itemBytes();
    long base =
        memory.allocate(
            parts.stream().mapToLong(Memory.Allocation::bytes).sum() / itemBytes, itemBytes);
    long next = base;
    for (Memory.Allocation part : parts) {
      memory.copy(next, part.base(), part.bytes());
      next += part.bytes();
    }
    return Expr.integer(base);
  }

  private Expr item(Call call, int index) {
    return memory.cell(call.known(1) + index * POINTER).read();
  }

  private Expr fill(Call call, long array, Supplier<Expr> item) {
    each(call, call.known(0), i -> emitter.write(memory.cell(array + i * POINTER), item.get()));
    return Expr.integer(array);
  }

  /** Clears the error flag that an allocation may be given. */
  private Expr succeeded(Call call, int flag, Expr result) {
    if (flag < call.arguments().size() && call.known(flag) != 0) {
      emitter.write(memory.cell(call.known(flag)), Expr.ZERO);
    }
    return result;
  }

  private Expr external(Call call) {
    if (call.name().startsWith("llvm.")) {
      throw call.at()
          .error("the intrinsic @" + call.name() + " is not supported on these arguments");
    }
    if ((QUANTUM.matcher(call.name()).find() && !CLASSICAL.matcher(call.name()).matches())
        || !call.ofKind(Type.Kind.POINTER).isEmpty()
        || call.result().kind() == Type.Kind.POINTER) {
      throw call.at()
          .error("@" + call.name() + " has no body and may act on qubits, so its cost is unknown");
    }
    emitter.notes.add("The extern " + call.name() + " is taken to need no time.");
    return emitter.snapshot(new Expr.External(call.name(), call.arguments()));
  }

  private Expr each(Call call, long count, IntConsumer action) {
    emitter.spend(call.at(), Math.max(0, count));
    return done(() -> IntStream.range(0, (int) Math.max(0, count)).forEach(action));
  }

  private static Expr done(Runnable action) {
    action.run();
    return Expr.ZERO;
  }
}
