package org.qweft.compiler.strategy;

import java.util.List;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.qweft.api.LimitException;
import org.qweft.api.Property;
import org.qweft.api.Settings;
import org.qweft.api.program.Program;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.service.Strategy;
import org.qweft.compiler.sector.PatchCache;

/** Stores the qubits in HGP blocks, and computes in a few blocks of surface-code patches. */
@Component
public final class PatchesStrategy implements Strategy {
  private static final Property<Integer> BLOCKS =
      Property.count(
          "qweft.patches.blocks",
          "3",
          2,
          "the blocks of patches that the patches strategy computes in");

  private final Strategy layered = new LayeredStrategy();

  @Override
  public String name() {
    return "patches";
  }

  @Override
  public List<Property<?>> properties() {
    return Stream.concat(layered.properties().stream(), Stream.of(BLOCKS)).toList();
  }

  @Override
  public Schedule compile(Program program, Target target, Settings settings) {
    if (program.statedCounts().isPresent()) {
      throw new LimitException(
          0, "the patches strategy needs a program: counts do not say which qubits are busy");
    }
    // Blocks of patches have no magic port.
    Target own =
        new Target(
            target.side(), target.rotationAccuracy(), target.tPerRotation(), target.wholeBlocks());
    return new PatchCache(layered.compile(program, own, settings), settings.get(BLOCKS)).schedule();
  }
}
