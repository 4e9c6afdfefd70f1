package org.qweft.codes.catalogue;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.qweft.api.code.BlockShape;
import org.qweft.api.code.Code;
import org.qweft.codes.QuasiCyclic;

/**
 * Separate surface-code patches as one block: the product of l separate repetition codes with
 * themselves.
 */
final class Patches {
  private static final int MAX_DISTANCE = 99;

  private final Map<List<Integer>, Code> built = new ConcurrentHashMap<>();

  /** The patches of the least odd distance from this one up. */
  Optional<Code> smallest(int side, int distance) {
    int d = Math.max(3, distance | 1);
    return d > MAX_DISTANCE
        ? Optional.empty()
        : Optional.of(built.computeIfAbsent(List.of(side, d), key -> build(side, d)));
  }

  private static Code build(int side, int d) {
    QuasiCyclic matrix =
        new QuasiCyclic(
            side,
            IntStream.range(0, d - 1)
                .mapToObj(
                    row ->
                        IntStream.range(0, d)
                            .mapToObj(
                                column ->
                                    column == row || column == row + 1
                                        ? List.of(0)
                                        : List.<Integer>of())
                            .toList())
                .toList());
    BlockShape.Factor size = matrix.expand().size();
    return Code.square(side, matrix.toString(), side, d, size, d, 1);
  }
}
