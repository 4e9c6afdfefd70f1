package org.qweft.estimator.search;

import java.math.BigDecimal;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.qweft.api.program.Gate;
import org.qweft.api.program.Program;
import org.qweft.api.program.Statement;
import org.qweft.api.program.Subroutine;

/**
 * A few stretches of a long program, on which the ways to compile it are compared.
 *
 * @param source the program, or one whose loops have given way to their samples
 * @param kept the places of the source's statements that are the sample
 * @param scale how many times its cost the whole program has
 */
record ProgramSample(Program source, BitSet kept, double scale) {
  private static final int STRETCHES = Stretches.COUNT;

  /**
   * In gates, and in statements: a few of those may belong together, as a lookup and its undoing
   * do.
   */
  private static final int LEAST_GATES = 500;

  private static final int LEAST_STATEMENTS = 6;

  /** A sample that is more than this part of its program saves too little. */
  private static final int MOST_PART = 4;

  /** From so many gates on, a program is sampled even if its layers are wider than a stretch. */
  private static final int LONG = 100_000;

  /** A cache's contents depend on about so many gates before a stretch, and after it. */
  private static final int MARGIN = 2500;

  /** A sample has at least that share of the gates, or else at least so many. */
  record Size(double share, double gates) {
    static final Size LEAST = new Size(0, 0);
  }

  /** None for a short program. */
  static Optional<ProgramSample> of(Program program, Size size) {
    Sampler sampler = new Sampler(program.qubits(), size);
    List<Statement> body = program.body();
    Optional<BitSet> stretches = sampler.stretches(body);
    List<Statement> kept =
        stretches.map(own -> at(body, own)).orElseGet(() -> sampler.withinLoops(body));
    double ratio = sampler.gates(body) / sampler.gates(kept);
    return ratio >= MOST_PART / 2.0
        ? Optional.of(
            stretches
                .map(own -> new ProgramSample(program, own, ratio))
                .orElseGet(() -> all(withBody(program, kept))))
        : Optional.empty();
  }

  /** The whole of a program, as its own sample. */
  static ProgramSample all(Program program) {
    BitSet all = new BitSet();
    all.set(0, program.body().size());
    return new ProgramSample(program, all, 1);
  }

  /** The gates that must be compiled. */
  static double gates(Program program) {
    return new GateMix().gates(program.body());
  }

  /** The sample alone. */
  Program program() {
    return withBody(source, at(source.body(), kept));
  }

  /**
   * The same, from only those statements that bear on a cache during the stretches: the ones
   * nearby, and each qubit's first, which gives it its place in a store.
   */
  ProgramSample trimmed() {
    List<Statement> body = source.body();
    int margin =
        Math.max(kept.cardinality() / STRETCHES, (int) (MARGIN * (body.size() / gates(source))));
    BitSet near = firstUses(body);
    for (int first = kept.nextSetBit(0); first >= 0; ) {
      int end = kept.nextClearBit(first);
      near.set(Math.max(0, first - margin), Math.min(body.size(), end + margin));
      first = kept.nextSetBit(end);
    }
    int[] places = near.stream().toArray();
    BitSet moved = new BitSet();
    IntStream.range(0, places.length).filter(i -> kept.get(places[i])).forEach(moved::set);
    return new ProgramSample(withBody(source, at(body, near)), moved, scale);
  }

  private static BitSet firstUses(List<Statement> body) {
    BitSet used = new BitSet();
    BitSet places = new BitSet();
    for (int i = 0; i < body.size(); i++) {
      for (int qubit : qubits(body.get(i))) {
        places.set(i, places.get(i) || !used.get(qubit));
        used.set(qubit);
      }
    }
    return places;
  }

  /** Those of a gate. A qubit that is only reset or measured hardly bears on a cache. */
  private static List<Integer> qubits(Statement statement) {
    if (statement instanceof Statement.Apply apply) {
      return apply.gate() == Gate.BARRIER ? List.of() : apply.qubits();
    } else if (statement instanceof Statement.Call call) {
      return call.qubits();
    } else if (statement instanceof Statement.Phase phase) {
      return List.of(phase.qubit());
    }
    return List.of();
  }

  private static List<Statement> at(List<Statement> body, BitSet places) {
    return places.stream().mapToObj(body::get).toList();
  }

  private static Program withBody(Program program, List<Statement> body) {
    return new Program(
        program.qubits(),
        program.registers(),
        program.slots(),
        program.outputs(),
        body,
        program.notes(),
        Optional.empty());
  }

  private static final class Sampler {
    private final GateMix mix = new GateMix();
    private final int qubits;
    private final Size size;

    Sampler(int qubits, Size size) {
      this.qubits = qubits;
      this.size = size;
    }

    double gates(List<Statement> statements) {
      return mix.gates(statements);
    }

    /** None where the statements are few, or where one of them may outweigh the rest. */
    Optional<BitSet> stretches(List<Statement> body) {
      double all = gates(body);
      // A stretch must hold whole layers.
      double wanted =
          Math.max(
              Math.max(LEAST_GATES, Math.min(size.share() * all, size.gates()) / STRETCHES),
              Math.min(qubits, all / (2 * MOST_PART * STRETCHES)));
      int length = (int) Math.max(LEAST_STATEMENTS, Math.ceil(wanted / all * body.size()));
      if (body.isEmpty()
          || (wanted < qubits && all < LONG)
          || body.size() < (long) MOST_PART * STRETCHES * length
          || body.stream()
              .anyMatch(
                  statement ->
                      loops(statement)
                          || gates(List.of(statement)) > all / (MOST_PART * STRETCHES))) {
        return Optional.empty();
      }
      return Optional.of(Stretches.of(body, length, mix));
    }

    private final IdentityHashMap<Subroutine, Boolean> looping = new IdentityHashMap<>();

    private boolean loops(Statement statement) {
      if (statement instanceof Statement.Call call) {
        Boolean known = looping.get(call.subroutine());
        if (known == null) {
          known = call.subroutine().body().stream().anyMatch(this::loops);
          looping.put(call.subroutine(), known);
        }
        return known;
      }
      return statement instanceof Statement.Repeat || statement instanceof Statement.While;
    }

    /** Each long body of a counted loop gives way to its sample, with so many more passes. */
    List<Statement> withinLoops(List<Statement> body) {
      return body.stream()
          .map(
              statement -> statement instanceof Statement.Repeat loop ? shortened(loop) : statement)
          .toList();
    }

    private Statement shortened(Statement.Repeat loop) {
      List<Statement> kept = stretches(loop.body()).map(own -> at(loop.body(), own)).orElse(null);
      if (kept == null) {
        return new Statement.Repeat(loop.passes(), withinLoops(loop.body()), loop.site());
      }
      BigDecimal passes =
          new BigDecimal(loop.passes())
              .multiply(BigDecimal.valueOf(gates(loop.body()) / gates(kept)));
      return new Statement.Repeat(passes.toBigInteger(), kept, loop.site());
    }
  }
}
