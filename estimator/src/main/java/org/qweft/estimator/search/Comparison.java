package org.qweft.estimator.search;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.qweft.api.InfeasibleException;
import org.qweft.api.InputException;
import org.qweft.api.LimitException;
import org.qweft.api.Parallel;
import org.qweft.api.Quantities;
import org.qweft.api.estimate.MachineResult;
import org.qweft.api.schedule.Architecture;
import org.qweft.api.schedule.Sector;
import org.qweft.api.service.Estimator;
import org.qweft.estimator.goal.Goal;
import org.qweft.estimator.goal.Options;
import org.qweft.estimator.goal.Winner;

/**
 * Searches every architecture under the same goal, and puts the chosen one's estimate at the head.
 */
final class Comparison {
  private static final List<String> ORDER =
      List.of(Architecture.BLOCKS, Architecture.MEMORY, Architecture.PATCHES);

  /** One architecture's best design, or why it has none. */
  private record Outcome(
      String architecture, @Nullable Found found, @Nullable RuntimeException refusal) {}

  /** A winner, and its estimate without details. */
  private record Found(Winner winner, Estimator.Priced plain) {}

  private final Goal goal;
  private final Map<String, Supplier<Winner>> searches;
  private final String absence;

  /** An architecture without a search gets {@code absence} as its reason. */
  Comparison(Goal goal, Map<String, Supplier<Winner>> searches, String absence) {
    this.goal = goal;
    this.searches = searches;
    this.absence = absence;
  }

  /** The best design of the candidates, with all machines beside it. */
  Estimator.Priced among(List<String> candidates) {
    List<Outcome> outcomes =
        Parallel.map(
            ORDER.stream()
                .filter(
                    name ->
                        searches.containsKey(name)
                            && (goal.allMachines() || candidates.contains(name)))
                .toList(),
            this::search);
    List<MachineResult> machines =
        ORDER.stream()
            .map(
                name ->
                    outcomes.stream()
                        .filter(own -> own.architecture().equals(name))
                        .findFirst()
                        .map(this::result)
                        .orElseGet(
                            () ->
                                MachineResult.none(
                                    name,
                                    searches.containsKey(name)
                                        ? "It was not searched, as qweft.machines is chosen."
                                        : absence,
                                    storeFamily())))
            .toList();
    List<Outcome> own =
        outcomes.stream().filter(outcome -> candidates.contains(outcome.architecture())).toList();
    if (own.isEmpty()) {
      throw new InputException(Options.ARCHITECTURE.key(), absence);
    }
    // A setting that one candidate cannot take is the user's mistake, whatever the others find.
    own.stream()
        .map(Outcome::refusal)
        .filter(InputException.class::isInstance)
        .findFirst()
        .ifPresent(
            mistake -> {
              throw mistake;
            });
    Found first =
        own.stream()
            .map(Outcome::found)
            .filter(Objects::nonNull)
            .min(Comparator.comparingDouble(found -> score(found.plain())))
            .orElseThrow(() -> refusal(own.get(0), machines));
    Estimator.Priced best = goal.details() ? first.winner().write(true) : first.plain();
    return new Estimator.Priced(best.compiled(), best.estimate().among(machines), best.timetable());
  }

  private Outcome search(String architecture) {
    try {
      Winner winner = requireNonNull(searches.get(architecture)).get();
      return new Outcome(architecture, new Found(winner, winner.write(false)), null);
    } catch (InfeasibleException | LimitException | InputException e) {
      return new Outcome(architecture, null, e);
    }
  }

  private double score(Estimator.Priced priced) {
    return goal.objective()
        .score(
            priced.estimate().qubits().total().doubleValue(),
            priced.estimate().runtime().total().doubleValue());
  }

  /** What a memory with no design is named after. */
  private String storeFamily() {
    return goal.settings().get(Options.MEMORY_CODE).equals("auto") ? Sector.HGP : Sector.ANY;
  }

  private MachineResult result(Outcome outcome) {
    return outcome.found() != null
        ? MachineResult.of(outcome.found().plain().estimate())
        : MachineResult.none(
            outcome.architecture(),
            String.valueOf(requireNonNull(outcome.refusal()).getMessage()),
            storeFamily());
  }

  /** Where the chosen machine has no design, the message names those that have one. */
  private static RuntimeException refusal(Outcome first, List<MachineResult> machines) {
    RuntimeException refusal = requireNonNull(first.refusal());
    String others =
        machines.stream()
            .flatMap(
                machine ->
                    machine
                        .best()
                        .map(
                            point ->
                                " With "
                                    + Options.ARCHITECTURE.key()
                                    + "="
                                    + machine.architecture()
                                    + " it takes "
                                    + point.physicalQubits()
                                    + " qubits for "
                                    + Quantities.time(point.runtime().doubleValue())
                                    + ".")
                        .stream())
            .collect(Collectors.joining());
    return refusal instanceof InfeasibleException
        ? new InfeasibleException(refusal.getMessage() + others)
        : refusal;
  }
}
