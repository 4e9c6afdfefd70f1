package org.qweft.estimator.factory;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.qweft.api.code.BlockCode;
import org.qweft.api.code.BlockCosts;
import org.qweft.api.schedule.MagicState;
import org.qweft.estimator.family.Models;
import org.qweft.estimator.goal.Budget;
import org.qweft.estimator.goal.Goal;
import org.qweft.estimator.goal.Objective;
import org.qweft.estimator.packed.Tally;
import org.qweft.estimator.pricing.FactoryCost;

/** For one schedule, the factories that could feed its processor on each code. */
public final class FactoryOffers {
  /** The weight of time where a level picks the smallest feeder. */
  private static final double BARELY = 1e-3;

  /**
   * A target that no factory meets is raised to this power, which reaches 1 from 1e-30 in a dozen
   * steps.
   */
  private static final double RELAXATION = 0.7;

  private final Models models;
  private final Producers producers;
  private final Budget budget;
  private final Tally tally;
  private final List<MagicState> states;
  private final Map<String, List<FactorySearch>> searches = new HashMap<>();
  private final Map<List<Object>, List<List<FactoryCost>>> offers = new HashMap<>();

  public FactoryOffers(Models models, Budget budget, Tally tally) {
    this.models = models;
    this.budget = budget;
    this.tally = tally;
    producers = new Producers(models);
    states = Arrays.stream(MagicState.values()).filter(state -> tally.of(state) > 0).toList();
  }

  /** The kinds of state that the schedule takes. */
  public List<MagicState> states() {
    return states;
  }

  /**
   * For each kind of state, the factories on offer. With {@code anyError} the target gives way
   * until there are some.
   */
  public List<List<FactoryCost>> to(BlockCosts block, boolean anyError) {
    List<List<FactoryCost>> good = offers(block, false);
    return anyError && good.stream().anyMatch(List::isEmpty) ? offers(block, true) : good;
  }

  private List<List<FactoryCost>> offers(BlockCosts block, boolean anyError) {
    return offers.computeIfAbsent(
        List.of(block, anyError),
        key -> states.stream().map(state -> offer(state, block, anyError)).toList());
  }

  private List<FactoryCost> offer(MagicState state, BlockCosts block, boolean anyError) {
    double error =
        budget.part() / states.size() / (tally.of(state) * state.count(block.code().grid().rows()));
    List<FactoryCost> choices = deliver(state, error, block);
    while (anyError && choices.isEmpty() && error < 1) {
      error = Math.max(Math.max(error * 10, Double.MIN_NORMAL), Math.pow(error, RELAXATION));
      choices = deliver(state, error, block);
    }
    return choices;
  }

  private List<FactoryCost> deliver(MagicState state, double error, BlockCosts block) {
    return Objective.frontier(
        searches(block.code()).stream()
            .flatMap(search -> search.deliver(state, error, block).stream())
            .toList(),
        FactoryCost::qubits,
        FactoryCost::period);
  }

  /**
   * Copies make up for a slow feeder, so its volume counts. Where qubits are short, the smallest
   * feeder may do better.
   */
  private List<FactorySearch> searches(BlockCode code) {
    Goal goal = models.goal();
    boolean lean = goal.objective().timeWeight() < 1 || Double.isFinite(goal.limits().qubits());
    return searches.computeIfAbsent(
        code.family(),
        family ->
            (lean ? Stream.of(1.0, BARELY) : Stream.of(1.0))
                .map(weight -> new FactorySearch(models, producers, family, code.grid(), weight))
                .toList());
  }
}
