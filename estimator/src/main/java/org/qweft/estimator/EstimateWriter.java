package org.qweft.estimator;

import java.math.BigDecimal;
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
import org.qweft.api.schedule.Synthesis;
import org.qweft.api.service.Compiled;
import org.qweft.api.service.HardwareModel;

/**
 * Turns the chosen design into an estimate: where qubits, time and error go, and what they rest on.
 */
final class EstimateWriter {
  private final Compiled compiled;
  private final Budget budget;
  private final Candidate candidate;
  private final Machinery machinery;
  private final Workload work;

  EstimateWriter(Compiled compiled, Budget budget, Candidate candidate) {
    this.compiled = compiled;
    this.budget = budget;
    this.candidate = candidate;
    machinery = candidate.machinery();
    work = machinery.work();
  }

  static Estimate.Point point(Candidate candidate) {
    return new Estimate.Point(
        candidate.qubits(),
        candidate.machinery().magicQubits(),
        whole(candidate.runtime()),
        Math.min(1, candidate.error()),
        candidate.machinery().work().storeCode);
  }

  static BigInteger whole(double value) {
    return BigDecimal.valueOf(value).setScale(0, RoundingMode.HALF_UP).toBigInteger();
  }

  Estimate write(List<Estimate.Point> frontier, Optional<Uncertainty> uncertainty) {
    Models models = work.models;
    Breakdown qubits =
        new Breakdown(
            candidate.qubits(),
            List.of(
                new Share("data", "data", machinery.dataQubits()),
                new Share("ancillas", "ancillas, masks and scratch", machinery.ancillaQubits()),
                new Share("magicStates", "magic states", machinery.magicQubits())));
    Breakdown errors =
        new Breakdown(
            Math.min(1, candidate.error()),
            List.of(
                errorShare("data", "data", candidate.dataError()),
                errorShare("ancillas", "ancillas, masks and scratch", candidate.ancillaError()),
                errorShare("magicStates", "magic states", candidate.magicError()),
                errorShare("rotations", "rotation synthesis", candidate.rotationError())));
    Estimate.Work size =
        new Estimate.Work(
            machinery.blocks(),
            machinery.gppms().setScale(0, RoundingMode.CEILING).toBigInteger(),
            work.tally.gppms().toBigInteger(),
            whole(Math.ceil(candidate.runtime() / work.round)),
            work.round);
    int tPerRotation =
        compiled
            .schedule()
            .synthesis()
            .map(Synthesis::tCount)
            .orElseGet(() -> budget.tPerRotation(models.settings));
    HardwareModel.Machine machine = models.machine;
    SurfaceBaselines surface =
        new SurfaceBaselines(
            models.settings, models.surfaceErrorRate(), models.cultivated(), budget, tPerRotation);
    List<Baseline> baselines =
        Stream.of(
                surface.latticeSurgery(machine.surfaceRound()),
                surface.transversal(machine.surfaceRound() + machine.surfaceDecoding()))
            .flatMap(Optional::stream)
            .map(
                plain ->
                    new Baseline(
                        plain.key(),
                        plain.label(),
                        plain.physicalQubits()
                            + (long) Math.ceil(plain.physicalQubits() * machine.surfaceSpares()),
                        plain.runtime(),
                        plain.distance(),
                        plain.patches(),
                        plain.cycles()))
            .toList();
    List<String> warnings = new ArrayList<>();
    if (candidate.error() > budget.total()) {
      warnings.add(
          work.storeCode
              + " misses the budget "
              + Words.brief(budget.total())
              + ": the error is "
              + Words.brief(Math.min(1, candidate.error()))
              + ".");
    }
    if (baselines.isEmpty()) {
      warnings.add("No surface code meets the budget, so there is no baseline.");
    }
    return new Estimate(
        compiled.logicalCounts(),
        machinery.design(),
        qubits,
        runtime(),
        errors,
        budget.total(),
        size,
        baselines,
        frontier,
        uncertainty,
        sites(),
        models.names,
        assumptions(),
        warnings);
  }

  /** A sum of chances can pass 1; the parts then keep their proportions. */
  private Share errorShare(String key, String label, double error) {
    return new Share(key, label, error / Math.max(1, candidate.error()));
  }

  /** Each cause of waiting is charged what it adds when it is switched on after those before it. */
  private Breakdown runtime() {
    List<Share> parts = new ArrayList<>();
    BigInteger running = whole(candidate.running());
    List<Timeline.Wait> causes = List.of(Timeline.Wait.values());
    List<Set<Timeline.Wait>> growing =
        IntStream.range(0, causes.size())
            .mapToObj(count -> Set.copyOf(causes.subList(0, count)))
            .toList();
    Iterator<Double> times =
        Parallel.map(growing, waits -> new Timeline(machinery, waits, false).once()).iterator();
    BigInteger sum = whole(times.next()).min(running);
    parts.add(new Share("instructions", "instructions", sum));
    for (Timeline.Wait wait : causes) {
      BigInteger time = times.hasNext() ? whole(times.next()).max(sum).min(running) : running;
      BigInteger added = time.subtract(sum);
      parts.add(
          switch (wait) {
            case REACTION -> new Share("reaction", "waiting for outcomes", added);
            case SCRATCH -> new Share("scratch", "waiting for scratch blocks", added);
            case ANCILLAS -> new Share("ancillas", "waiting for ancillas", added);
            case MAGIC -> new Share("magicStates", "waiting for magic states", added);
          });
      sum = time;
    }
    BigInteger total = whole(candidate.runtime());
    parts.add(new Share("startUp", "making the first magic states", total.subtract(sum)));
    return new Breakdown(total, parts);
  }

  private List<SiteCost> sites() {
    if (!Boolean.parseBoolean(work.models.settings.get(SiteCost.WANTED))) {
      return List.of();
    }
    Map<Integer, Double> times =
        new Timeline(machinery, EnumSet.allOf(Timeline.Wait.class), true).onceBySite();
    return work.plan.things.items().stream()
        .filter(Site.class::isInstance)
        .map(
            site ->
                new SiteCost(
                    (Site) site,
                    work.tally.exact(site).toBigInteger(),
                    times.getOrDefault(work.plan.things.find(site), 0.0)))
        .filter(cost -> cost.gppms().signum() > 0 || cost.nanos() > 0)
        .sorted(
            Comparator.comparingInt((SiteCost cost) -> cost.site().line())
                .thenComparing(cost -> cost.site().subroutine()))
        .toList();
  }

  private List<String> assumptions() {
    List<String> assumptions = new ArrayList<>(compiled.notes());
    if (!work.storeCode.isPatches()) {
      assumptions.addAll(
          work.models.errors.basis(work.storeCode, work.models.errorRate(work.storeCode)));
    }
    if (work.code.isPatches()
        || machinery.factories().anyMatch(factory -> factory.code().isPatches())) {
      assumptions.add("Model: surface patches fail by the baselines' formula.");
    }
    if (machinery.factories().anyMatch(factory -> factory.name().equals("cultivate"))) {
      assumptions.add("Model: cultivation is priced from published figures, and is not compiled.");
    }
    compiled
        .schedule()
        .synthesis()
        .filter(synthesis -> !synthesis.standIn().isEmpty())
        .ifPresent(
            synthesis ->
                assumptions.add(
                    "Model: a rotation is priced as "
                        + synthesis.tCount()
                        + " T gates, for accuracy "
                        + Words.brief(synthesis.accuracy())
                        + "."));
    if (work.tally.of(Plan.Counted.BRANCH) > 0) {
      assumptions.add("A branch on a measurement is priced at its costlier arm.");
    }
    if (work.tally.of(Plan.Counted.WHILE) > 0) {
      assumptions.add(
          "A loop that ends on an outcome is priced at "
              + (int) work.whilePasses
              + " passes ("
              + Options.LOOP_PASSES.key()
              + ").");
    }
    if (work.ancillaAtoms > 0) {
      assumptions.add(
          "Every conditional gate and correction is priced as if it ran"
              + (machinery.feeds().isEmpty() ? "." : ", and factories at their mean rate."));
    }
    assumptions.add(
        "Model: the baselines are priced from the counts alone: one step at a time, with free Cliffords.");
    assumptions.addAll(work.models.machine.assumptions());
    return assumptions;
  }
}
