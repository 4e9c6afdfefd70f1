package org.qweft.gadgets;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import org.qweft.api.code.BlockShape;
import org.qweft.api.schedule.Basis;
import org.qweft.codes.Lines;
import org.qweft.codes.ProductCode;
import org.qweft.codes.Sweep;

/**
 * The CNOT layers of one syndrome round.
 *
 * <p>An HGP round follows the sweeps that atoms can make. One direction is swept whole, by both
 * kinds of check at once. The other is cut in halves: before the whole sweep the X checks make one
 * half and the Z checks the other, and afterwards they change places. So an X check and a Z check
 * meet both of their common qubits in the same order, and the measurements commute.
 *
 * <p>In more dimensions every qubit meets all its X checks before its Z checks.
 */
public final class SyndromeRound {
  /** A CNOT between a check and a qubit, both numbered within the code. */
  public record Contact(Basis basis, int check, int qubit) {}

  /** The first layer of each of a factor's pulses, for the X checks and for the Z checks. */
  private record Turns(IntUnaryOperator x, IntUnaryOperator z) {}

  private final List<List<Contact>> layers = new ArrayList<>();

  public SyndromeRound(ProductCode code) {
    List<Lines> lines = code.factors().stream().map(factor -> factor.code().lines()).toList();
    List<Map<Sweep.Edge, Integer>> pulseOf = lines.stream().map(SyndromeRound::pulseOf).toList();
    List<Turns> turns = lines.size() == 2 ? halved(lines) : inTurn(lines);
    for (Basis basis : Basis.values()) {
      code.forEachEdge(
          basis == Basis.X ? -1 : 0,
          (row, column, factor, check, bit) -> {
            Lines along = lines.get(factor);
            int pulse =
                requireNonNull(
                    pulseOf
                        .get(factor)
                        .get(new Sweep.Edge(along.checks().get(check), along.bits().get(bit))));
            int layer =
                (basis == Basis.X ? turns.get(factor).x() : turns.get(factor).z())
                    .applyAsInt(pulse);
            while (layers.size() <= layer) {
              layers.add(new ArrayList<>());
            }
            layers
                .get(layer)
                .add(
                    basis == Basis.X
                        ? new Contact(basis, column, row)
                        : new Contact(basis, row, column));
          });
    }
    layers.removeIf(List::isEmpty);
    layers.replaceAll(List::copyOf);
  }

  /** No check and no qubit appears twice in a layer. */
  public List<List<Contact>> layers() {
    return Collections.unmodifiableList(layers);
  }

  private static List<Turns> halved(List<Lines> lines) {
    int cut = BlockShape.halved(lines.get(0).travel(), lines.get(1).travel());
    int half = Sweep.half(lines.get(cut).pulses().size());
    int late = half + lines.get(1 - cut).pulses().size();
    Turns whole = new Turns(pulse -> half + pulse, pulse -> half + pulse);
    Turns halves =
        new Turns(
            pulse -> pulse < half ? pulse : late + pulse - half,
            pulse -> pulse < half ? late + pulse : pulse - half);
    return cut == 0 ? List.of(halves, whole) : List.of(whole, halves);
  }

  private static List<Turns> inTurn(List<Lines> lines) {
    int all = lines.stream().mapToInt(along -> along.pulses().size()).sum();
    List<Turns> turns = new ArrayList<>();
    int done = 0;
    for (Lines along : lines) {
      int firstZ = all + done;
      done += along.pulses().size();
      int firstX = all - done;
      turns.add(new Turns(pulse -> firstX + pulse, pulse -> firstZ + pulse));
    }
    return turns;
  }

  private static Map<Sweep.Edge, Integer> pulseOf(Lines lines) {
    Map<Sweep.Edge, Integer> pulses = new HashMap<>();
    for (int pulse = 0; pulse < lines.pulses().size(); pulse++) {
      for (Sweep.Edge edge : lines.pulses().get(pulse)) {
        pulses.put(edge, pulse);
      }
    }
    return pulses;
  }
}
