package org.qweft.yoked;

import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.qweft.beats.PackedBeats;

/**
 * What one store does, packed.
 *
 * @param pass its preparation, one cycle of checks and one move, which its floor must have room for
 */
record StoreWork(
    PackedBeats checks, PackedBeats copy, PackedBeats move, PackedBeats pass, List<Integer> ports) {
  /**
   * No schedule depends on the distance of the patches. Of all columns, the slowest stands for
   * each.
   */
  static StoreWork of(int side, int aods) {
    YokedCode code = new YokedCode(side, 0);
    Function<StoreBeats, PackedBeats> pack = beats -> PackedBeats.of(beats.schedule(), 1, aods);
    int column =
        IntStream.range(0, code.grid().columns())
            .boxed()
            .max(
                Comparator.comparingDouble(
                    own -> pack.apply(new StoreBeats(code).fetch(own, true)).beats()))
            .orElseThrow();
    return new StoreWork(
        pack.apply(new StoreBeats(code).checks()),
        pack.apply(new StoreBeats(code).fetch(column, false)),
        pack.apply(new StoreBeats(code).fetch(column, true)),
        pack.apply(new StoreBeats(code).prepare().checks().fetch(column, true)),
        new StoreBeats(code).ports);
  }
}
