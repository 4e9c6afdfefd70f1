package org.qweft.qir;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.qweft.api.internal.Emitter;
import org.qweft.api.internal.Store;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Operator;
import org.qweft.api.program.Output;
import org.qweft.api.program.Program;
import org.qweft.api.program.Register;
import org.qweft.api.program.Statement;
import org.qweft.api.program.WorkQubits;

/** The program's qubits, its results, and the output that it records. */
final class Registers {
  /**
   * A result that a measurement returns is this pointer plus its bit, so that it can flow anywhere.
   */
  static final long RESULT_ZERO = 1L << 44;

  private static final long ALLOCATED = 1L << 40;

  /** A recorded value; results are ordered by their number. */
  private record Recorded(Store store, int bits, long result) {}

  final WorkQubits work = new WorkQubits();
  private final Emitter emitter;
  private final int statedQubits;
  private final int statedResults;
  private final Map<Long, Integer> qubits = new HashMap<>();
  private final BitSet claimed = new BitSet();
  private final List<Register> registers = new ArrayList<>();

  /**
   * Whether each dynamic qubit is in use. They are variables, so that branches and loops track
   * them.
   */
  private final List<Store> allocations = new ArrayList<>();

  private final SortedMap<Long, Store> results = new TreeMap<>();
  private final List<Recorded> recorded = new ArrayList<>();
  private final Store recordedCount;
  private final Store failed;
  private long nextResult = ALLOCATED;

  Registers(Emitter emitter, LlvmModule.Definition entry) {
    this.emitter = emitter;
    statedQubits = stated(entry, "required_num_qubits", "requiredQubits", "num_required_qubits");
    statedResults =
        stated(entry, "required_num_results", "requiredResults", "num_required_results");
    if (statedQubits > 0) {
      registers.add(new Register("q", work.declare(statedQubits), statedQubits));
    }
    recordedCount = emitter.variable();
    failed = emitter.variable(Emitter.Birth.START);
  }

  private static int stated(LlvmModule.Definition entry, String... keys) {
    String text =
        Arrays.stream(keys)
            .map(entry.attributes()::get)
            .filter(Objects::nonNull)
            .findFirst()
            .orElse("0");
    if (!text.matches("\\d{1,7}") || Integer.parseInt(text) > Program.MAX_WIDTH) {
      throw entry.at().error(keys[0] + " must be a whole number from 0 to " + Program.MAX_WIDTH);
    }
    return Integer.parseInt(text);
  }

  int qubit(Expr pointer) {
    long id = Memory.known(pointer);
    boolean dynamic = id >= ALLOCATED && id < ALLOCATED + allocations.size();
    if (!dynamic && (id < 0 || id >= (statedQubits > 0 ? statedQubits : Program.MAX_WIDTH))) {
      throw new ArithmeticException(
          id >= ALLOCATED
              ? "this pointer is not a qubit"
              : "qubit "
                  + id
                  + " is out of range: the program "
                  + (statedQubits > 0
                      ? "requires " + statedQubits
                      : "may have " + Program.MAX_WIDTH)
                  + " qubits");
    }
    return qubits.computeIfAbsent(
        id,
        key -> {
          int qubit =
              !dynamic && id < statedQubits && !claimed.get((int) id)
                  ? (int) id
                  : claimed.nextClearBit(0);
          if (qubit >= statedQubits) {
            qubit = work.declare(1);
            registers.add(new Register("q", qubit, 1));
          }
          claimed.set(qubit);
          return qubit;
        });
  }

  /** The pointer's qubit, or -1 if no gate has named it yet. */
  int find(Expr pointer) {
    return qubits.getOrDefault(Memory.known(pointer), -1);
  }

  /** Whether the qubit is one of the program's. Any other is a work qubit. */
  boolean isDeclared(int qubit) {
    return qubit < statedQubits || claimed.get(qubit);
  }

  Expr allocateQubit(Position at) {
    int index = 0;
    while (index < allocations.size()
        && !Expr.ZERO.equals(emitter.consult(allocations.get(index)).state.known())) {
      index++;
    }
    emitter.spend(at, 1 + index / 64);
    if (index == allocations.size()) {
      allocations.add(emitter.variable(Emitter.Birth.START));
    }
    Expr pointer = Expr.integer(ALLOCATED + index);
    // A qubit may be released as it was measured. The compiler drops a reset of an untouched qubit.
    emitter.out().add(new Statement.Reset(qubit(pointer), emitter.site()));
    emitter.write(emitter.consult(allocations.get(index)), Expr.ONE);
    return pointer;
  }

  void releaseQubit(Expr pointer) {
    long index = Memory.known(pointer) - ALLOCATED;
    if (index >= 0 && index < allocations.size()) {
      emitter.write(emitter.consult(allocations.get((int) index)), Expr.ZERO);
    }
  }

  Expr allocateResult() {
    results.put(nextResult, emitter.variable());
    return Expr.integer(nextResult++);
  }

  Store result(Expr pointer) {
    long id = Memory.known(pointer);
    if ((id < 0 || id >= Program.MAX_WIDTH) && !results.containsKey(id)) {
      throw new ArithmeticException("this pointer is not a result");
    }
    return emitter.consult(
        results.computeIfAbsent(id, key -> emitter.variable(Emitter.Birth.START)));
  }

  Expr read(Expr pointer) {
    return pointer instanceof Expr.Constant && Memory.known(pointer) < RESULT_ZERO
        ? result(pointer).read()
        : Expr.of(Operator.AND, pointer, Expr.ONE);
  }

  void recordResult(Expr pointer) {
    record(
        read(pointer),
        1,
        pointer instanceof Expr.Constant && Memory.known(pointer) < ALLOCATED
            ? Memory.known(pointer)
            : ALLOCATED);
  }

  /** A shot that fails has no output. */
  void failIf(Expr code) {
    if (!code.equals(Expr.ZERO)) {
      emitter.notes.add("A path that ends in a failure is priced up to that point.");
      emitter.write(
          emitter.consult(failed),
          Expr.of(Operator.OR, failed.read(), Expr.of(Operator.NOT, Expr.of(Operator.NOT, code))));
    }
  }

  void recordNumber(Expr value, int bits) {
    record(value, bits, -1);
  }

  private void record(Expr value, int bits, long result) {
    if (emitter.consult(recordedCount).state.known() == null) {
      emitter.notes.add("Output whose place depends on a measurement is not recorded.");
      return;
    }
    int index = (int) Memory.known(recordedCount.read());
    if (index == recorded.size()) {
      recorded.add(new Recorded(emitter.variable(Emitter.Birth.START), bits, result));
    }
    emitter.write(recorded.get(index).store(), value);
    emitter.write(recordedCount, Expr.integer(index + 1L));
  }

  /**
   * The recorded results are one register, and each recorded number another. With no record, all
   * results count.
   */
  Program program() {
    List<Expr> bits =
        recorded.stream()
            .filter(item -> item.result() >= 0)
            .sorted(Comparator.comparingLong(Recorded::result))
            .map(item -> item.store().read())
            .toList();
    if (recorded.isEmpty()) {
      long count =
          Math.max(
              statedResults,
              results.headMap(ALLOCATED).isEmpty() ? 0 : results.headMap(ALLOCATED).lastKey() + 1);
      bits = LongStream.range(0, count).mapToObj(id -> result(Expr.integer(id)).read()).toList();
    }
    List<Output> outputs = new ArrayList<>();
    if (!bits.isEmpty()) {
      outputs.add(new Output("results", bits));
    }
    recorded.stream()
        .filter(item -> item.result() < 0)
        .forEach(
            item ->
                outputs.add(
                    new Output(
                        "output" + outputs.size(),
                        IntStream.range(0, item.bits())
                            .mapToObj(
                                i ->
                                    Expr.of(
                                        Operator.AND,
                                        Expr.of(
                                            Operator.SHIFT_RIGHT,
                                            item.store().read(),
                                            Expr.integer(i)),
                                        Expr.ONE))
                            .toList())));
    if (!Expr.ZERO.equals(failed.read())) {
      outputs.add(new Output(Output.FAILED, List.of(failed.read())));
    }
    return new Program(
        work.count(),
        registers,
        emitter.slots(),
        outputs,
        emitter.out(),
        List.copyOf(emitter.notes),
        Optional.empty());
  }
}
