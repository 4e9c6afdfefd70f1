package org.qweft.api.service;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.qweft.api.InputException;
import org.qweft.api.Settings;
import org.qweft.api.code.BlockCode;
import org.qweft.api.code.BlockCosts;
import org.qweft.api.schedule.Grid;

/**
 * A family of codes, which answers for their names, sizes, times and errors. Provisional: see
 * docs/extending.md.
 */
public interface CodeModel extends Service {
  /** The code that a user means by this text, or nothing if it is not of this family. */
  Optional<BlockCode> parse(String definition);

  /** The grids that the search may try. */
  List<Grid> grids();

  /** The smallest code on that grid with at least that distance. */
  Optional<BlockCode> smallest(Grid grid, int distance);

  /** The smallest code of each distance, rising. It is lazy, and may have no end. */
  default Stream<BlockCode> ladder(Grid grid) {
    return Stream.iterate(
            smallest(grid, 1),
            Optional::isPresent,
            last -> smallest(grid, last.orElseThrow().d() + 1))
        .map(Optional::orElseThrow);
  }

  BlockCosts costs(
      BlockCode code, HardwareModel.Machine machine, ErrorModel.Rates rates, Settings settings);

  /**
   * The code of that name: a hypergraph product if it begins with a digit and there is one, and
   * else any family's.
   */
  static BlockCode named(List<CodeModel> families, String name, Supplier<BlockCode> product) {
    Supplier<Optional<BlockCode>> other =
        () -> families.stream().flatMap(family -> family.parse(name).stream()).findFirst();
    if (name.isEmpty() || !Character.isDigit(name.charAt(0))) {
      return other.get().orElseGet(product);
    }
    try {
      return product.get();
    } catch (InputException e) {
      return other.get().orElseThrow(() -> e);
    }
  }
}
