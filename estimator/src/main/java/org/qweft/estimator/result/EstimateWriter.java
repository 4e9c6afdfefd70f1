package org.qweft.estimator.result;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.qweft.api.Quantities;
import org.qweft.api.Settings;
import org.qweft.api.estimate.Baseline;
import org.qweft.api.estimate.Breakdown;
import org.qweft.api.estimate.Estimate;
import org.qweft.api.estimate.MachineResult;
import org.qweft.api.estimate.Share;
import org.qweft.api.estimate.SiteCost;
import org.qweft.api.service.Compiled;
import org.qweft.api.service.Estimator;
import org.qweft.api.service.GadgetModel;
import org.qweft.estimator.baseline.SurfaceBaselines;
import org.qweft.estimator.search.Search;
import org.qweft.estimator.search.Winner;
import org.qweft.machine.Details;
import org.qweft.machine.Replayed;
import org.qweft.machine.context.Budget;
import org.qweft.machine.context.Context;
import org.qweft.machine.context.Options;

/** Turns the winning design of any machine into an estimate. */
public final class EstimateWriter {
  private final Context context;
  private final Search search;
  private final Winner winner;

  public EstimateWriter(Context context, Search search, Winner winner) {
    this.context = context;
    this.search = search;
    this.winner = winner;
  }

  /** With its own machine's frontier, and every machine's best. */
  public Estimator.Priced write(List<Estimate.Point> frontier, List<MachineResult> machines) {
    Budget budget = context.budget();
    Compiled compiled =
        new Compiled(
            winner.schedule(),
            budget.counts(),
            winner.input().notes(),
            winner.input().modelledShare(context));
    Replayed design = winner.design();
    Details details = design.describe();
    double error = winner.figures().error();
    List<Baseline> baselines = SurfaceBaselines.of(context, compiled.schedule());
    Estimate estimate =
        new Estimate(
            budget.counts(),
            details.design(),
            new Breakdown(design.point().physicalQubits(), details.atoms()),
            details.runtime(),
            // A sum of chances can pass 1. The parts then keep their proportions.
            new Breakdown(
                Math.min(1, error),
                details.errors().stream()
                    .map(
                        part ->
                            new Share(
                                part.key(),
                                part.label(),
                                part.amount().doubleValue() / Math.max(1, error)))
                    .toList()),
            budget.total(),
            details.work(),
            baselines,
            frontier,
            context.goal().details()
                ? ErrorRange.of(search.context(), search, winner)
                : Optional.empty(),
            details.sites().stream()
                .sorted(
                    Comparator.comparingInt((SiteCost cost) -> cost.site().line())
                        .thenComparing(cost -> cost.site().subroutine()))
                .toList(),
            context.goal().bySource()
                ? winner
                    .input()
                    .calls(context, details.sites(), details.runtime().total().doubleValue())
                : Optional.empty(),
            models(),
            assumptions(compiled),
            warnings(baselines),
            details.footprint(),
            machines,
            Optional.empty(),
            compiled.modelledShare(),
            design.isExtrapolated(),
            Optional.empty());
    return new Estimator.Priced(compiled, estimate, design::timetable, winner::placed);
  }

  /** The name of each service that the numbers rest on, by its kind. */
  private Map<String, String> models() {
    Settings settings = context.goal().settings();
    return Map.of(
        "hardware", settings.get(Options.HARDWARE),
        "errors", settings.get(Options.ERROR_MODEL),
        "magicStates", settings.get(Options.MAGIC),
        "gadgets", context.services().first(GadgetModel.class).name(),
        "strategy", settings.get(Options.STRATEGY));
  }

  private List<String> assumptions(Compiled compiled) {
    List<String> all = new ArrayList<>(compiled.notes());
    if (compiled.modelledShare() > 0 && compiled.modelledShare() < 1) {
      all.add(
          "Model: "
              + Quantities.digits(100 * compiled.modelledShare())
              + "% of the magic states come from stated costs, and not from gates.");
    }
    all.addAll(winner.design().assumptions());
    all.add(
        "Model: the baselines are priced from the counts alone: one step at a time, with free Cliffords.");
    all.addAll(search.context().hardware().assumptions());
    return all;
  }

  private List<String> warnings(List<Baseline> baselines) {
    List<String> warnings = new ArrayList<>();
    double error = winner.figures().error();
    if (error > context.budget().total()) {
      warnings.add(
          winner.design().point().code().parameters()
              + " misses the budget "
              + Quantities.brief(context.budget().total())
              + ": the error is "
              + Quantities.brief(Math.min(1, error))
              + ".");
    }
    if (baselines.isEmpty()) {
      warnings.add("No surface code meets the budget, so there is no baseline.");
    }
    return warnings;
  }
}
