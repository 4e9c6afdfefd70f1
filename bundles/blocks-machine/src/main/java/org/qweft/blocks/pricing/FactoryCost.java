package org.qweft.blocks.pricing;

import java.math.BigDecimal;
import java.util.Optional;
import java.util.stream.Stream;
import org.qweft.api.code.BlockCosts;
import org.qweft.api.estimate.Factory;
import org.qweft.api.estimate.Footprint;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Sector;
import org.qweft.api.service.MagicStateSource;
import org.qweft.blocks.timing.Timeline;
import org.qweft.machine.MagicFactory;
import org.qweft.machine.context.Caveats;

/** One copy of a factory's stage on blocks, with all that feeds it. */
public record FactoryCost(
    String name,
    MagicStateSource.Stage stage,
    SizedDesign design,
    long atoms,
    double period,
    double latency,
    double error)
    implements MagicFactory {
  public FactoryCost(
      MagicStateSource.Stage stage, SizedDesign design, Timeline timeline, double error) {
    this(
        stage.name(),
        stage,
        design,
        design.qubits(),
        timeline.period(),
        design.startUp() + timeline.latency(),
        error);
  }

  /** The code that it delivers in. */
  public BlockCosts block() {
    return design.work().processor();
  }

  @Override
  public MagicState state() {
    return stage.state();
  }

  @Override
  public double firstBatch(int copies) {
    return latency;
  }

  @Override
  public Footprint footprint(int copies) {
    return design.footprint().times(copies);
  }

  @Override
  public long blocks() {
    return design.blocks();
  }

  @Override
  public BigDecimal gppms() {
    return design.gppms();
  }

  @Override
  public Factory describe(int copies) {
    return new Factory(
        name,
        stage.state(),
        copies,
        design.describe(),
        stage.schedule(),
        stage.outputBlocks(),
        atoms,
        period,
        error);
  }

  @Override
  public Stream<String> caveats() {
    return Stream.of(
            block().code().family().equals(Sector.HGP)
                ? Stream.<String>of()
                : block().basis().stream(),
            stage instanceof StatedStage
                ? Stream.of(Caveats.ofStatedSource(name))
                : Stream.<String>of(),
            design.feeds().stream().flatMap(feed -> feed.factory().caveats()))
        .flatMap(lines -> lines);
  }

  @Override
  public Optional<Timetable.Feeder> timetable(int copies, int limit) {
    return Optional.of(
        new Timetable.Feeder(
            copies, TimetableWriter.of(name + " " + block().code().parameters(), design, limit)));
  }
}
