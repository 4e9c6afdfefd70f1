package org.qweft.blocks.machine;

import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.Parallel;
import org.qweft.api.Quantities;
import org.qweft.api.code.Code;
import org.qweft.api.estimate.Breakdown;
import org.qweft.api.estimate.Estimate;
import org.qweft.api.estimate.Share;
import org.qweft.api.estimate.SiteCost;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.program.Site;
import org.qweft.blocks.packed.PackedSchedule;
import org.qweft.blocks.pricing.PricedDesign;
import org.qweft.blocks.pricing.SizedDesign;
import org.qweft.blocks.pricing.TimetableWriter;
import org.qweft.blocks.pricing.Workload;
import org.qweft.blocks.timing.Timeline;
import org.qweft.machine.Details;
import org.qweft.machine.Replayed;
import org.qweft.machine.context.Caveats;
import org.qweft.machine.context.Context;
import org.qweft.machine.context.Figures;
import org.qweft.machine.context.Options;

/** A design on blocks that was replayed, and where its atoms, time and errors go. */
final class BlockDesign implements Replayed {
  private final PricedDesign priced;
  private final SizedDesign design;
  private final Workload work;

  BlockDesign(PricedDesign priced) {
    this.priced = priced;
    design = priced.design();
    work = design.work();
  }

  @Override
  public Figures figures() {
    return new Figures(
        (double) priced.qubits(),
        (double) priced.layout().footprint().aods(),
        priced.layout().footprint().area(),
        priced.startUp(),
        priced.running(),
        priced.error());
  }

  @Override
  public Estimate.Point point() {
    return new Estimate.Point(
        priced.qubits(),
        design.magicQubits(),
        Quantities.whole(priced.runtime()),
        Math.min(1, priced.error()),
        work.memory().code());
  }

  @Override
  public Timetable timetable(int limit) {
    return TimetableWriter.of("processor", design, limit);
  }

  @Override
  public double errorRate() {
    return work.memory().errorRate();
  }

  @Override
  public double errorUnder(Context other) {
    return priced.errorUnder(other);
  }

  @Override
  public List<Setting> neighbours() {
    return work.context().codes().neighbours(work.memory().code()).stream()
        .filter(Code.class::isInstance)
        .map(code -> Setting.forcing(Options.CODE, code))
        .toList();
  }

  @Override
  public Details describe() {
    return new Details(
        design.describe(),
        List.of(
            new Share("data", "data", design.dataQubits()),
            new Share("ancillas", "ancillas, masks and scratch", design.ancillaQubits()),
            new Share("magicStates", "magic states", design.magicQubits()),
            new Share("reservoir", "reservoir", priced.layout().plan().allSpares())),
        runtime(),
        List.of(
            new Share("data", "data", priced.dataError()),
            new Share("ancillas", "ancillas, masks and scratch", priced.ancillaError()),
            new Share("magicStates", "magic states", priced.magicError()),
            new Share("rotations", "rotation synthesis", priced.rotationError())),
        new Estimate.Work(
            design.blocks(),
            design.gppms().setScale(0, RoundingMode.CEILING).toBigInteger(),
            work.tally().gppms().toBigInteger(),
            Quantities.whole(Math.ceil(priced.runtime() / work.processor().round())),
            work.processor().round()),
        sites(),
        priced.layout().footprint());
  }

  /** Each cause of waiting is charged what it adds when it is switched on after those before it. */
  private Breakdown runtime() {
    if (!work.context().goal().details()) {
      BigInteger all = Quantities.whole(priced.runtime());
      return new Breakdown(all, List.of(new Share("all", "the whole run", all)));
    }
    List<Share> parts = new ArrayList<>();
    BigInteger running = Quantities.whole(priced.running());
    List<Timeline.Wait> causes =
        Stream.of(Timeline.Wait.values())
            .filter(wait -> wait != Timeline.Wait.PORTS || work.ports().isPresent())
            .toList();
    List<Set<Timeline.Wait>> growing =
        IntStream.range(0, causes.size())
            .mapToObj(count -> Set.copyOf(causes.subList(0, count)))
            .toList();
    Iterator<Double> times =
        Parallel.map(growing, waits -> design.timeline(waits, Timeline.Detail.NONE).once())
            .iterator();
    BigInteger sum = Quantities.whole(times.next()).min(running);
    parts.add(new Share("instructions", "instructions", sum));
    for (Timeline.Wait wait : causes) {
      BigInteger time =
          times.hasNext() ? Quantities.whole(times.next()).max(sum).min(running) : running;
      BigInteger added = time.subtract(sum);
      parts.add(
          switch (wait) {
            case REACTION -> new Share("reaction", "waiting for outcomes", added);
            case SCRATCH -> new Share("scratch", "waiting for scratch blocks", added);
            case ANCILLAS -> new Share("ancillas", "waiting for ancillas", added);
            case PORTS -> new Share("ports", "waiting for magic ports", added);
            case MAGIC -> new Share("magicStates", "waiting for magic states", added);
          });
      sum = time;
    }
    BigInteger total = Quantities.whole(priced.runtime());
    parts.add(new Share("startUp", "making the first magic states", total.subtract(sum)));
    return new Breakdown(total, parts);
  }

  private List<SiteCost> sites() {
    if (!work.context().goal().bySource()) {
      return List.of();
    }
    Map<Integer, Double> times =
        design.timeline(EnumSet.allOf(Timeline.Wait.class), Timeline.Detail.BY_SITE).onceBySite();
    return work.packed().things.items().stream()
        .filter(Site.class::isInstance)
        .map(
            site ->
                new SiteCost(
                    (Site) site,
                    work.tally().exact(site).toBigInteger(),
                    times.getOrDefault(work.packed().things.find(site), 0.0)))
        .filter(cost -> cost.gppms().signum() > 0 || cost.nanos() > 0)
        .toList();
  }

  @Override
  public List<String> assumptions() {
    List<String> assumptions = new ArrayList<>();
    Stream.concat(
            Stream.of(work.memory(), work.processor()).flatMap(block -> block.basis().stream()),
            design.feeds().stream().flatMap(feed -> feed.factory().caveats()))
        .distinct()
        .forEach(assumptions::add);
    if (work.ports().isPresent()) {
      assumptions.add(
          "Model: a magic port fails as its blocks and patches would, and was not sampled.");
    }
    assumptions.addAll(
        Caveats.ofProgram(
            work.context().goal(),
            work.packed().schedule,
            work.tally().of(PackedSchedule.Counted.BRANCH) > 0,
            work.tally().of(PackedSchedule.Counted.WHILE) > 0));
    if (work.ancillas().atoms() > 0 || !design.feeds().isEmpty()) {
      assumptions.add(Caveats.ofGuards(!design.feeds().isEmpty()));
    }

    return assumptions;
  }
}
