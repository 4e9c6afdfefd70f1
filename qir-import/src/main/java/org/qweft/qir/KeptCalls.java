package org.qweft.qir;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.internal.Emitter;
import org.qweft.api.internal.calls.Outline;
import org.qweft.api.internal.calls.RunLengths;
import org.qweft.api.internal.calls.Statements;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Site;
import org.qweft.api.program.Subroutine;

/**
 * Makes a subroutine of a function, and reads its body once for all calls that differ only in their
 * qubits. A call is inlined if it uses memory that was there before it, or takes or returns a value
 * that is left to run time.
 */
final class KeptCalls {
  /** A body of fewer gates is as quick to inline. */
  private static final int LEAST_GATES = 16;

  /** A body is kept for so many states of the results and the dynamic qubits that it uses. */
  private static final int VARIANTS = 4;

  /**
   * A body that has been read.
   *
   * @param operands the places among the qubit pointers of those that it uses
   * @param others the program's qubits that it uses beside those
   */
  private record Kept(
      Subroutine subroutine,
      List<Integer> operands,
      List<Integer> others,
      Emitter.Trial trial,
      List<Expr> result) {}

  private final Execution execution;
  private final Emitter emitter;
  private final Registers registers;
  private final QubitParameters parameters;
  private final RunLengths lengths = new RunLengths();
  private final Map<List<Object>, Deque<Kept>> known = new HashMap<>();

  KeptCalls(Execution execution, Registers registers, LlvmModule module) {
    this.execution = execution;
    this.registers = registers;
    emitter = execution.emitter;
    parameters = new QubitParameters(module);
  }

  /** Emits the call, for which {@code body} may run the function, and returns its result. */
  List<Expr> call(
      LlvmModule.Definition function, List<List<Expr>> arguments, Supplier<List<Expr>> body) {
    if (!arguments.stream().flatMap(List::stream).allMatch(Expr.Constant.class::isInstance)
        || function.result().leaves().stream()
            .anyMatch(leaf -> leaf.type().kind() == Type.Kind.POINTER)) {
      return body.get();
    }
    BitSet places = parameters.of(function).orElseGet(BitSet::new);
    List<Expr> given =
        places.stream().mapToObj(place -> Execution.scalar(arguments.get(place))).toList();
    List<Expr> pointers = given.stream().distinct().toList();
    List<Object> key =
        new ArrayList<>(List.of(function.name(), given.stream().map(pointers::indexOf).toList()));
    IntStream.range(0, arguments.size())
        .filter(place -> !places.get(place))
        .mapToObj(arguments::get)
        .forEach(key::add);
    Site site = emitter.site();
    for (Kept kept : known.getOrDefault(key, new ArrayDeque<>())) {
      if (kept.trial().premises().entrySet().stream()
              .allMatch(own -> own.getKey().state.equals(own.getValue()))
          && pointers.stream().map(registers::find).noneMatch(kept.others()::contains)) {
        return emit(kept, pointers, site);
      }
    }
    List<Integer> watched = execution.watchers.stream().map(List::size).toList();
    List<Expr> result = new ArrayList<>();
    List<Emitter.Trial> trials = new ArrayList<>();
    boolean isClosed =
        execution.memory.leavesOlderAlone(
            () -> trials.add(emitter.attempt(() -> result.addAll(body.get()))));
    Emitter.Trial trial = trials.get(0);
    if (!isClosed
        || !result.stream().allMatch(Expr.Constant.class::isInstance)
        || lengths.of(trial.statements()) < LEAST_GATES) {
      emitter.keep(trial);
      return result;
    }
    // A loop that is being watched must see the same of this call as of one that finds the body
    // read.
    Iterator<Integer> sizes = watched.iterator();
    execution.watchers.forEach(uses -> uses.subList(sizes.next(), uses.size()).clear());
    Deque<Kept> variants = known.computeIfAbsent(key, any -> new ArrayDeque<>());
    variants.push(keep(function.name(), pointers, trial, result));
    if (variants.size() > VARIANTS) {
      variants.removeLast();
    }
    return emit(variants.element(), pointers, site);
  }

  private Kept keep(String name, List<Expr> pointers, Emitter.Trial trial, List<Expr> result) {
    Set<Integer> used = new HashSet<>();
    Statements.forEach(trial.statements(), statement -> used.addAll(Statements.qubits(statement)));
    List<Integer> operands =
        IntStream.range(0, pointers.size())
            .filter(i -> used.contains(registers.find(pointers.get(i))))
            .boxed()
            .toList();
    Outline outline =
        Outline.of(
            trial.statements(), qubits(operands, pointers), qubit -> !registers.isDeclared(qubit));
    List<Integer> others =
        outline.qubits().stream().skip(operands.size()).filter(registers::isDeclared).toList();
    int work = outline.qubits().size() - operands.size() - others.size();
    return new Kept(
        new Subroutine(name, outline.body(), List.of(), work),
        operands,
        others,
        new Emitter.Trial(List.of(), trial.states(), trial.premises()),
        result);
  }

  private List<Integer> qubits(List<Integer> operands, List<Expr> pointers) {
    return operands.stream().map(pointers::get).map(registers::qubit).toList();
  }

  private List<Expr> emit(Kept kept, List<Expr> pointers, Site site) {
    kept.trial().premises().keySet().forEach(emitter::consult);
    emitter.keep(kept.trial());
    List<Integer> qubits =
        Stream.concat(qubits(kept.operands(), pointers).stream(), kept.others().stream()).toList();
    emitter.out().add(registers.work.lendTo(kept.subroutine(), qubits, List.of(), site));
    return kept.result();
  }
}
