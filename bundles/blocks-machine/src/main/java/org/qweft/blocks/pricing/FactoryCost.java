package org.qweft.blocks.pricing;

import java.math.BigDecimal;
import java.util.stream.Stream;
import org.qweft.api.code.BlockCosts;
import org.qweft.api.estimate.Factory;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Sector;
import org.qweft.api.service.HardwareModel;
import org.qweft.api.service.MagicStateSource;
import org.qweft.blocks.timing.Timeline;
import org.qweft.machine.MagicFactory;
import org.qweft.machine.context.Caveats;

/** One copy of a factory's stage on blocks, with all that feeds it. */
public record FactoryCost(
    String name,
    MagicStateSource.Stage stage,
    SizedDesign design,
    HardwareModel.Layout layout,
    long atoms,
    double period,
    double latency,
    double error)
    implements MagicFactory {
  public FactoryCost(
      MagicStateSource.Stage stage, SizedDesign design, Timeline timeline, double error) {
    this(stage, design, design.layout(), timeline, error);
  }

  private FactoryCost(
      MagicStateSource.Stage stage,
      SizedDesign design,
      HardwareModel.Layout layout,
      Timeline timeline,
      double error) {
    this(
        stage.name(),
        stage,
        design,
        layout,
        design.qubits(),
        timeline.period(),
        design.startUp(layout) + timeline.latency(),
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
  public Timetable.Feeder timetable(int copies, int limit) {
    return new Timetable.Feeder(
        state(),
        copies,
        stage.outputBlocks().stream().map(block -> design.firstBlockZone() + block).toList(),
        TimetableWriter.of(name + " " + block().code().parameters(), design, limit));
  }
}
