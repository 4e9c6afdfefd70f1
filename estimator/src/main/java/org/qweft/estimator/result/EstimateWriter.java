package org.qweft.estimator.result;

import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.Parallel;
import org.qweft.api.estimate.Baseline;
import org.qweft.api.estimate.Breakdown;
import org.qweft.api.estimate.Estimate;
import org.qweft.api.estimate.Share;
import org.qweft.api.estimate.SiteCost;
import org.qweft.api.estimate.Uncertainty;
import org.qweft.api.program.Site;
import org.qweft.api.service.Compiled;
import org.qweft.estimator.baseline.SurfaceBaselines;
import org.qweft.estimator.family.Models;
import org.qweft.estimator.goal.Budget;
import org.qweft.estimator.goal.Words;
import org.qweft.estimator.packed.PackedSchedule;
import org.qweft.estimator.pricing.PricedDesign;
import org.qweft.estimator.pricing.SizedDesign;
import org.qweft.estimator.pricing.Workload;
import org.qweft.estimator.timing.Timeline;

/**
 * Turns the chosen design into an estimate: where qubits, time and error go, and what they rest on.
 */
public final class EstimateWriter {
  private final Compiled compiled;
  private final Budget budget;
  private final PricedDesign priced;
  private final SizedDesign design;
  private final Workload work;
  private final boolean splitsRuntime;

  public EstimateWriter(
      Compiled compiled, Budget budget, PricedDesign priced, boolean splitsRuntime) {
    this.splitsRuntime = splitsRuntime;
    this.compiled = compiled;
    this.budget = budget;
    this.priced = priced;
    design = priced.design();
    work = design.work();
  }

  public static Estimate.Point point(PricedDesign priced) {
    return new Estimate.Point(
        priced.qubits(),
        priced.design().magicQubits(),
        Words.whole(priced.runtime()),
        Math.min(1, priced.error()),
        priced.design().work().memory().code());
  }

  public Estimate write(List<Estimate.Point> frontier, Optional<Uncertainty> uncertainty) {
    Models models = work.models();
    Breakdown qubits =
        new Breakdown(
            priced.qubits(),
            List.of(
                new Share("data", "data", design.dataQubits()),
                new Share("ancillas", "ancillas, masks and scratch", design.ancillaQubits()),
                new Share("magicStates", "magic states", design.magicQubits())));
    Breakdown errors =
        new Breakdown(
            Math.min(1, priced.error()),
            List.of(
                errorShare("data", "data", priced.dataError()),
                errorShare("ancillas", "ancillas, masks and scratch", priced.ancillaError()),
                errorShare("magicStates", "magic states", priced.magicError()),
                errorShare("rotations", "rotation synthesis", priced.rotationError())));
    Estimate.Work size =
        new Estimate.Work(
            design.blocks(),
            design.gppms().setScale(0, RoundingMode.CEILING).toBigInteger(),
            work.tally().gppms().toBigInteger(),
            Words.whole(Math.ceil(priced.runtime() / work.processor().round())),
            work.processor().round());
    List<Baseline> baselines = SurfaceBaselines.of(models, budget, compiled.schedule());
    return new Estimate(
        compiled.logicalCounts(),
        design.describe(),
        qubits,
        runtime(),
        errors,
        budget.total(),
        size,
        baselines,
        frontier,
        uncertainty,
        sites(),
        models.names(),
        assumptions(),
        Caveats.warnings(work.memory().code(), priced.error(), budget, baselines),
        design.footprint(),
        List.of(),
        Optional.empty(),
        compiled.modelledShare());
  }

  /** A sum of chances can pass 1; the parts then keep their proportions. */
  private Share errorShare(String key, String label, double error) {
    return new Share(key, label, error / Math.max(1, priced.error()));
  }

  /** Each cause of waiting is charged what it adds when it is switched on after those before it. */
  private Breakdown runtime() {
    if (!splitsRuntime) {
      BigInteger all = Words.whole(priced.runtime());
      return new Breakdown(all, List.of(new Share("all", "the whole run", all)));
    }
    List<Share> parts = new ArrayList<>();
    BigInteger running = Words.whole(priced.running());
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
    BigInteger sum = Words.whole(times.next()).min(running);
    parts.add(new Share("instructions", "instructions", sum));
    for (Timeline.Wait wait : causes) {
      BigInteger time = times.hasNext() ? Words.whole(times.next()).max(sum).min(running) : running;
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
    BigInteger total = Words.whole(priced.runtime());
    parts.add(new Share("startUp", "making the first magic states", total.subtract(sum)));
    return new Breakdown(total, parts);
  }

  private List<SiteCost> sites() {
    if (!work.models().goal().bySource()) {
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
        .sorted(
            Comparator.comparingInt((SiteCost cost) -> cost.site().line())
                .thenComparing(cost -> cost.site().subroutine()))
        .toList();
  }

  private List<String> assumptions() {
    List<String> assumptions = new ArrayList<>(compiled.notes());
    Stream.concat(
            Stream.of(work.memory(), work.processor()).flatMap(block -> block.basis().stream()),
            design.feeds().stream().flatMap(feed -> feed.factory().caveats()))
        .distinct()
        .forEach(assumptions::add);
    assumptions.addAll(
        Caveats.ofProgram(
            work.models().goal(),
            compiled.schedule(),
            work.tally().of(PackedSchedule.Counted.BRANCH) > 0,
            work.tally().of(PackedSchedule.Counted.WHILE) > 0));
    if (work.ancillas().all().atoms() > 0 || !design.feeds().isEmpty()) {
      assumptions.add(Caveats.ofGuards(!design.feeds().isEmpty()));
    }
    assumptions.addAll(Caveats.ofModels(work.models()));
    return assumptions;
  }
}
