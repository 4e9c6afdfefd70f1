package org.qweft.estimator.service;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.qweft.api.InfeasibleException;
import org.qweft.api.InputException;
import org.qweft.api.LimitException;
import org.qweft.api.Parallel;
import org.qweft.api.Quantities;
import org.qweft.api.estimate.Estimate;
import org.qweft.api.estimate.MachineResult;
import org.qweft.api.estimate.NoDesignException;
import org.qweft.api.schedule.Sector;
import org.qweft.api.service.Estimator;
import org.qweft.estimator.result.EstimateWriter;
import org.qweft.estimator.search.Input;
import org.qweft.estimator.search.Search;
import org.qweft.estimator.search.Winner;
import org.qweft.machine.Machine;
import org.qweft.machine.Replayed;
import org.qweft.machine.context.Context;
import org.qweft.machine.context.Figures;
import org.qweft.machine.context.Goal;
import org.qweft.machine.context.Options;

/** Searches every machine under the same goal, and puts the chosen one's estimate at the head. */
final class Comparison {
  /** One machine's best design, or why it has none. */
  private record Outcome(
      Machine machine,
      MachineResult result,
      @Nullable Found found,
      @Nullable RuntimeException refusal) {}

  private record Found(Search search, Winner winner) {}

  private final Context context;
  private final Goal goal;
  private final List<Input> inputs;

  private final List<Machine> candidates;

  /** The machine at the head is one of the candidates. */
  Comparison(Context context, List<Input> inputs, List<Machine> candidates) {
    this.candidates = candidates;
    this.context = context;
    this.inputs = inputs;
    goal = context.goal();
  }

  /** An estimate, with the design that it was written from. */
  record Result(Estimator.Priced priced, Replayed design) {}

  Context context() {
    return context;
  }

  List<Machine> candidates() {
    return candidates;
  }

  /** The best design of the candidates, with all machines beside it. */
  Result run() {
    List<Outcome> outcomes =
        Parallel.map(
            context.services().all(Machine.class).stream()
                .sorted(Comparator.comparingInt(machine -> machine.label(soughtFamily()).place()))
                .toList(),
            machine ->
                isSearched(machine)
                    ? search(machine)
                    : none(
                        machine,
                        new InfeasibleException(
                            "It was not searched, as qweft.machines is chosen.")));
    List<MachineResult> machines = outcomes.stream().map(Outcome::result).toList();
    List<Outcome> own =
        outcomes.stream().filter(outcome -> candidates.contains(outcome.machine())).toList();
    // A setting that one candidate cannot take is the user's mistake, whatever the others find.
    for (Outcome outcome : own) {
      if (outcome.refusal() instanceof InputException mistake) {
        throw mistake;
      }
    }
    Outcome head =
        own.stream()
            .filter(outcome -> outcome.found() != null)
            .min(Comparator.comparingDouble(outcome -> score(requireNonNull(outcome.found()))))
            .orElseThrow(() -> refusal(own.get(0), outcomes));
    Found found = requireNonNull(head.found());
    return new Result(
        new EstimateWriter(context, found.search(), found.winner())
            .write(head.result().frontier(), machines),
        found.winner().design());
  }

  private Outcome search(Machine machine) {
    try {
      Search search = Search.of(machine, inputs, context);
      Winner winner = search.best();
      List<Estimate.Point> frontier =
          goal.frontier()
              ? search.frontier(winner).stream().map(Replayed::point).toList()
              : List.of();
      return new Outcome(
          machine,
          result(machine, Optional.of(winner.design()), frontier, null),
          new Found(search, winner),
          null);
    } catch (InfeasibleException | LimitException | InputException e) {
      return none(machine, e);
    }
  }

  private Outcome none(Machine machine, RuntimeException refusal) {
    return new Outcome(
        machine, result(machine, Optional.empty(), List.of(), refusal), null, refusal);
  }

  private MachineResult result(
      Machine machine,
      Optional<Replayed> design,
      List<Estimate.Point> frontier,
      @Nullable RuntimeException refusal) {
    Optional<Estimate.Point> best = design.map(Replayed::point);
    String family = best.map(own -> own.code().family()).orElse(soughtFamily());
    Machine.Label label = machine.label(family);
    boolean isExtrapolated = design.filter(Replayed::isExtrapolated).isPresent();
    return new MachineResult(
        machine.name(),
        label.title(),
        label.colour(),
        best,
        frontier,
        refusal == null ? "" : String.valueOf(refusal.getMessage()),
        refusal instanceof InfeasibleException missed ? missed.limits() : List.of(),
        family,
        isExtrapolated,
        candidates.contains(machine));
  }

  private double score(Found found) {
    Figures figures = found.winner().figures();
    return goal.objective().score(figures.atoms(), figures.runtime());
  }

  /** What a memory with no design is named after. */
  private String soughtFamily() {
    return goal.settings().get(Options.MEMORY_CODE).equals("auto") ? Sector.HGP : Sector.ANY;
  }

  /** Where the chosen machine has no design, the message says how each of the others fares. */
  private RuntimeException refusal(Outcome first, List<Outcome> outcomes) {
    RuntimeException refusal = requireNonNull(first.refusal());
    StringBuilder message = new StringBuilder(String.valueOf(refusal.getMessage()));
    for (Outcome other : outcomes) {
      if (!other.equals(first) && isSearched(other.machine())) {
        MachineResult result = other.result();
        message
            .append(" With %s=%s ".formatted(Options.ARCHITECTURE.key(), result.architecture()))
            .append(
                result
                    .best()
                    .map(
                        point ->
                            "it takes %d qubits for %s."
                                .formatted(
                                    point.physicalQubits(), Quantities.time(point.runtime())))
                    .orElse(
                        result.reason().equals(refusal.getMessage())
                            ? "the same holds."
                            : "there is none either. " + result.reason()));
      }
    }
    return refusal instanceof InfeasibleException
        ? new NoDesignException(message.toString(), outcomes.stream().map(Outcome::result).toList())
        : refusal;
  }

  private boolean isSearched(Machine machine) {
    return goal.allMachines() || candidates.contains(machine);
  }
}
