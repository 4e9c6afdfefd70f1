package org.qweft.blocks.factory;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.qweft.api.code.BlockCode;
import org.qweft.api.code.BlockCosts;
import org.qweft.api.schedule.MagicState;
import org.qweft.blocks.packed.Tally;
import org.qweft.blocks.pricing.FactoryCost;
import org.qweft.blocks.pricing.Workload;
import org.qweft.machine.MagicFactory;
import org.qweft.machine.StateSupply;
import org.qweft.machine.context.Budget;
import org.qweft.machine.context.Context;
import org.qweft.machine.context.Goal;
import org.qweft.machine.context.Objective;
import org.qweft.machine.context.Producers;

/** For one schedule, the factories that could feed its processor on each code. */
public final class FactoryOffers {
  /** The weight of time where a level picks the smallest feeder. */
  private static final double BARELY = 1e-3;

  /**
   * A target that no factory meets is raised to this power, which reaches 1 from 1e-30 in a dozen
   * steps.
   */
  private static final double RELAXATION = 0.7;

  private final Context context;

  private final Budget budget;
  private final Tally tally;
  private final List<MagicState> states;
  private final Map<String, List<FactorySearch>> searches = new HashMap<>();
  private final Map<List<Object>, List<MagicFactory>> offers = new HashMap<>();

  public FactoryOffers(Context context, Tally tally) {
    this.context = context;
    budget = context.budget();
    this.tally = tally;

    states = tally.states();
  }

  /** For each kind of state that the schedule takes, the factories on offer. */
  public List<List<MagicFactory>> to(Workload work) {
    return states.stream()
        .map(
            state ->
                work.ports()
                    .map(ports -> toPort(state, ports.patch().d()))
                    .orElseGet(() -> toBlocks(state, work.processor())))
        .toList();
  }

  private List<MagicFactory> toPort(MagicState state, int distance) {
    Map<MagicState, Double> counts =
        states.stream().collect(Collectors.toMap(own -> own, tally::of));
    return context
        .services()
        .first(StateSupply.class)
        .offers(new StateSupply.Demand(state, counts, distance, true, false), context);
  }

  /** Where no factory meets its target, the target gives way, so that the nearest miss is found. */
  private List<MagicFactory> toBlocks(MagicState state, BlockCosts block) {
    return offers.computeIfAbsent(List.of(state, block), key -> List.copyOf(relaxed(state, block)));
  }

  private List<FactoryCost> relaxed(MagicState state, BlockCosts block) {
    double error =
        budget.part() / states.size() / (tally.of(state) * state.count(block.code().grid().rows()));
    List<FactoryCost> choices = deliver(state, error, block);
    while (choices.isEmpty() && error < 1) {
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
        FactoryCost::atoms,
        FactoryCost::period);
  }

  /**
   * Copies make up for a slow feeder, so its volume counts. Where qubits are short, the smallest
   * feeder may do better.
   */
  private List<FactorySearch> searches(BlockCode code) {
    Goal goal = context.goal();
    boolean lean = goal.objective().timeWeight() < 1 || Double.isFinite(goal.limits().qubits());
    return searches.computeIfAbsent(
        code.family(),
        family ->
            (lean ? Stream.of(1.0, BARELY) : Stream.of(1.0))
                .map(
                    weight ->
                        new FactorySearch(
                            context, new Producers(context), family, code.grid(), weight))
                .toList());
  }
}
