package org.qweft.estimator.sample;

import java.math.BigDecimal;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.qweft.api.internal.calls.RunLengths;
import org.qweft.api.program.Gate;
import org.qweft.api.program.Program;
import org.qweft.api.program.Statement;
import org.qweft.api.program.Subroutine;
import org.qweft.machine.Sample;

/** Takes the {@link Sample} of a long program. */
public final class Sampler {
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

  /** A sample has that share of the gates, up to so many. */
  private static final double SHARE = 0.06;

  private static final double MOST_GATES = 6000;

  /** Where stretches of the text leave more gates than this, the run is sampled instead. */
  private static final double MOST_UNSAMPLED = 20_000;

  /** A shorter sample of a loop's body might fit a cache that the whole body does not. */
  private static final double LOOP_SHARE = 0.1;

  private final GateMix mix = new GateMix();
  private final IdentityHashMap<Subroutine, Boolean> looping = new IdentityHashMap<>();
  private final int qubits;

  private Sampler(int qubits) {
    this.qubits = qubits;
  }

  /** There is none for a short program. */
  public static Optional<Sample> of(Program program) {
    Sampler sampler = new Sampler(program.qubits());
    List<Statement> body = program.body();
    double all = sampler.mix.gates(body);
    Optional<BitSet> stretches =
        sampler.mix.keepsCalls(body)
            ? Optional.empty()
            : sampler.stretches(body, Math.min(SHARE * all, MOST_GATES));
    List<Statement> kept =
        stretches.map(own -> at(body, own)).orElseGet(() -> sampler.withinLoops(body));
    double ratio = all / sampler.mix.gates(kept);
    if (stretches.isEmpty()
        && sampler.mix.compiled(kept) > MOST_UNSAMPLED
        && new RunLengths().of(body) > LONG) {
      return Optional.of(RunSampler.of(program, MARGIN));
    } else if (!(ratio >= MOST_PART / 2.0)) {
      return Optional.empty();
    } else if (stretches.isPresent()) {
      return Optional.of(trimmed(program, stretches.get(), ratio));
    }
    BitSet everything = new BitSet();
    everything.set(0, kept.size());
    return Optional.of(new Sample(program.withBody(kept), everything, 1));
  }

  /** The gates that must be compiled. */
  public static double gates(Program program) {
    return new GateMix().compiled(program.body());
  }

  /**
   * A sample whose source has only the statements that bear on a cache during the stretches: the
   * ones nearby, and each qubit's first, which gives it its place in a store.
   */
  private static Sample trimmed(Program source, BitSet kept, double scale) {
    List<Statement> body = source.body();
    int margin =
        Math.max(
            kept.cardinality() / STRETCHES,
            (int) (MARGIN * (body.size() / new GateMix().gates(body))));
    BitSet near = firstUses(body);
    for (int first = kept.nextSetBit(0); first >= 0; ) {
      int end = kept.nextClearBit(first);
      near.set(Math.max(0, first - margin), Math.min(body.size(), end + margin));
      first = kept.nextSetBit(end);
    }
    int[] places = near.stream().toArray();
    BitSet moved = new BitSet();
    IntStream.range(0, places.length).filter(i -> kept.get(places[i])).forEach(moved::set);
    return new Sample(source.withBody(at(body, near)), moved, scale);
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

  /** None where the statements are few, or where one of them may outweigh the rest. */
  private Optional<BitSet> stretches(List<Statement> body, double gates) {
    double all = mix.gates(body);
    // A stretch must hold whole layers.
    double wanted =
        Math.max(
            Math.max(LEAST_GATES, gates / STRETCHES),
            Math.min(qubits, all / (2 * MOST_PART * STRETCHES)));
    int length = (int) Math.max(LEAST_STATEMENTS, Math.ceil(wanted / all * body.size()));
    if (body.isEmpty()
        || (wanted < qubits && all < LONG)
        || body.size() < (long) MOST_PART * STRETCHES * length
        || body.stream()
            .anyMatch(
                statement ->
                    loops(statement)
                        || mix.gates(List.of(statement)) > all / (MOST_PART * STRETCHES))) {
      return Optional.empty();
    }
    return Optional.of(Stretches.of(body, length, mix));
  }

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
  private List<Statement> withinLoops(List<Statement> body) {
    return body.stream()
        .map(statement -> statement instanceof Statement.Repeat loop ? shortened(loop) : statement)
        .toList();
  }

  private Statement shortened(Statement.Repeat loop) {
    List<Statement> kept =
        stretches(loop.body(), LOOP_SHARE * mix.gates(loop.body()))
            .map(own -> at(loop.body(), own))
            .orElse(null);
    if (kept == null) {
      return new Statement.Repeat(loop.passes(), withinLoops(loop.body()), loop.site());
    }
    BigDecimal passes =
        new BigDecimal(loop.passes())
            .multiply(BigDecimal.valueOf(mix.gates(loop.body()) / mix.gates(kept)));
    return new Statement.Repeat(passes.toBigInteger(), kept, loop.site());
  }
}
