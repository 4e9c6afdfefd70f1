package org.qweft.api.service;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.qweft.api.InputException;
import org.qweft.api.Settings;
import org.qweft.api.Source;
import org.qweft.api.code.BlockCode;
import org.qweft.api.code.BlockCosts;
import org.qweft.api.schedule.Grid;
import org.qweft.api.schedule.Sector;

/** A family of codes, which answers for their names, sizes, times and errors. */
public interface CodeModel extends Service {
  /** The code that a user means by this text, or nothing if it is not of this family. */
  Optional<BlockCode> parse(String definition);

  /**
   * The same for a text whose faults are reported against its source's name. The code of a {@code
   * store} may be a leaner one than that of a block which computes.
   */
  default Optional<BlockCode> parse(Source definition, boolean store) {
    return parse(definition.text());
  }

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
   * The code that the first of the families reads in the text. A family may refuse a text that a
   * later one accepts, such as the parameters of a code that it does not have.
   */
  static BlockCode parse(Collection<CodeModel> families, Source definition, boolean store) {
    List<InputException> refusals = new ArrayList<>();
    // A hypergraph product's name stays its own, whatever else is installed.
    for (CodeModel family :
        families.stream()
            .sorted(Comparator.comparing(own -> !own.name().equals(Sector.HGP)))
            .toList()) {
      try {
        Optional<BlockCode> code = family.parse(definition, store);
        if (code.isPresent()) {
          return code.get();
        }
      } catch (InputException e) {
        refusals.add(e);
      }
    }
    throw refusals.isEmpty()
        ? new InputException(
            definition.name(), "no installed family has a code " + definition.text())
        : refusals.get(0);
  }
}
