package org.qweft.blocks.factory;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.code.BlockCode;
import org.qweft.api.code.BlockCosts;
import org.qweft.api.code.Code;
import org.qweft.api.schedule.Grid;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Sector;
import org.qweft.api.service.MagicStateSource;
import org.qweft.api.service.StateProducer;
import org.qweft.blocks.packed.PackedSchedule;
import org.qweft.blocks.packed.Tally;
import org.qweft.blocks.pricing.BlockOptions;
import org.qweft.blocks.pricing.FactoryCost;
import org.qweft.blocks.pricing.SizedDesign;
import org.qweft.blocks.pricing.StatedStage;
import org.qweft.blocks.pricing.Workload;
import org.qweft.blocks.timing.Timeline;
import org.qweft.machine.context.Context;
import org.qweft.machine.context.Ladder;
import org.qweft.machine.context.Objective;
import org.qweft.machine.context.Producers;

/**
 * Builds magic-state factories for one grid side, from the wanted error downwards: a level asks the
 * one below for the input that it needs, and takes the smallest code that keeps its own faults low.
 */
final class FactorySearch {
  private static final int MAX_LEVELS = 7;
  private static final int MAX_COPIES = 4096;
  private static final int MAX_INJECTED = 12;

  /** The part of a level's error that its inputs may cause; the rest is for its gadgets. */
  private static final double INPUT_SHARE = 0.85;

  private static final List<Integer> ANCILLA_FACTORIES = List.of(1, 3, 8);

  private record Request(MagicState state, double error) {}

  private record Prepared(MagicStateSource.Stage stage, PackedSchedule packed) {
    Prepared(MagicStateSource.Stage stage) {
      this(stage, PackedSchedule.of(stage.schedule()));
    }
  }

  /** Every level takes at least this many GPPMs, each with an ancilla that runs d rounds. */
  private static final double LEAST_GPPMS = 10;

  private final Context context;
  private final Producers producers;
  private final Sector sector;
  private final Map<MagicState, List<StateProducer.Recipe>> recipes =
      new EnumMap<>(MagicState.class);

  private final int side;
  private final double timeWeight;
  private final Map<MagicState, List<Prepared>> distillations = new EnumMap<>(MagicState.class);
  private final Map<MagicState, Prepared> switches = new EnumMap<>(MagicState.class);
  private final Map<Request, List<FactoryCost>> built = new HashMap<>();
  private final Map<Request, Optional<FactoryCost>> inputs = new HashMap<>();
  private final Map<MagicState, List<FactoryCost>> injections = new EnumMap<>(MagicState.class);

  /**
   * Factories for a processor of that family and grid. A level picks its feeder by qubits and, with
   * {@code timeWeight}, by time.
   */
  FactorySearch(Context context, Producers producers, String family, Grid grid, double timeWeight) {
    this.timeWeight = timeWeight;
    this.context = context;
    this.producers = producers;
    sector = new Sector("factory", Sector.Purpose.FACTORY, family, grid);
    side = grid.rows();
  }

  /** Products can be switched into one another. Any other family keeps to itself. */
  private List<String> families() {
    if (!Set.of(Sector.HGP, Sector.PATCH_BLOCKS).contains(sector.family())) {
      return List.of(sector.family());
    }
    return BlockOptions.factoriesUsePatches(context)
        ? List.of(Sector.HGP, Sector.PATCH_BLOCKS)
        : List.of(Sector.HGP);
  }

  private List<Ladder> ladders() {
    return families().stream()
        .map(family -> context.codes().ladder(family, sector.grid()))
        .toList();
  }

  private <R extends StateProducer.Recipe> Stream<R> recipes(MagicState state, Class<R> kind) {
    return recipes.computeIfAbsent(state, key -> producers.recipes(state, sector)).stream()
        .filter(kind::isInstance)
        .map(kind::cast);
  }

  /**
   * Factories that deliver in the code, from few qubits to short periods. None if the error is out
   * of reach.
   */
  List<FactoryCost> deliver(MagicState state, double error, BlockCosts code) {
    List<FactoryCost> all = new ArrayList<>();
    List<FactoryCost> ownCode = build(state, error, 0);
    ownCode.forEach(factory -> all.add(switched(factory, code)));
    FactoryCost input =
        inputs.getOrDefault(new Request(state, error), Optional.empty()).orElse(null);
    if (input != null
        && !ownCode.isEmpty()
        && ownCode.stream().noneMatch(factory -> factory.block().equals(code))) {
      all.addAll(distil(state, error, input, code));
    }
    return Objective.frontier(all, FactoryCost::atoms, FactoryCost::period);
  }

  private List<FactoryCost> build(MagicState state, double error, int level) {
    Request request = new Request(state, error);
    List<FactoryCost> factories = built.get(request);
    if (factories == null) {
      factories =
          state == state.input()
              ? injections.computeIfAbsent(state, this::inject).stream()
                  .filter(factory -> delivered(factory) <= error)
                  .toList()
              : List.of();
      if (factories.isEmpty() && level < MAX_LEVELS && !stages(state).isEmpty()) {
        factories = addLevel(request, level);
      }
      built.put(request, factories);
    }
    return factories;
  }

  private List<FactoryCost> addLevel(Request request, int level) {
    double needed =
        inputError(stages(request.state()).get(0).stage(), INPUT_SHARE * request.error());
    // Past the protocol's fixed point, another level would ask for better states than it gives.
    boolean gains = needed > request.error() || request.state() != request.state().input();
    Optional<FactoryCost> input =
        gains ? best(build(request.state().input(), needed, level + 1)) : Optional.empty();
    inputs.put(request, input);
    List<FactoryCost> factories = new ArrayList<>();
    for (Ladder ladder : input.isPresent() ? ladders() : List.<Ladder>of()) {
      int before = factories.size();
      for (Iterator<BlockCosts> codes = ladder.codes().iterator();
          factories.size() == before && codes.hasNext(); ) {
        factories.addAll(
            distil(request.state(), request.error(), input.orElseThrow(), codes.next()));
      }
    }
    return factories;
  }

  private Optional<FactoryCost> best(List<FactoryCost> factories) {
    return factories.stream()
        .min(
            Comparator.comparingDouble(
                factory ->
                    Math.log((double) factory.atoms()) + timeWeight * Math.log(factory.period())));
  }

  private static double inputError(MagicStateSource.Stage stage, double output) {
    double low = Math.log(Double.MIN_NORMAL);
    double high = Math.log(0.5);
    for (int i = 0; i < 24; i++) {
      double middle = (low + high) / 2;
      if (stage.error(Math.exp(middle)) <= output) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return Math.exp(low);
  }

  /** For each family the injection with the least error, and each source with a stated cost. */
  private List<FactoryCost> inject(MagicState state) {
    List<FactoryCost> sources = new ArrayList<>();
    for (Prepared injection :
        recipes(state, StateProducer.Injection.class)
            .map(recipe -> new Prepared(recipe.stage()))
            .toList()) {
      for (Ladder ladder : ladders()) {
        ladder
            .codes()
            .takeWhile(block -> block.code().d() <= MAX_INJECTED)
            .map(
                block -> {
                  SizedDesign design = alone(injection, block);
                  double raw =
                      BlockOptions.injectionFactor(context)
                          * block.code().logicalWeight()
                          * block.errorRate();
                  return new FactoryCost(
                      injection.stage(), design, design.timeline(), Math.min(0.5, raw));
                })
            .min(Comparator.comparingDouble(this::delivered))
            .ifPresent(sources::add);
      }
    }
    if (families().contains(Sector.HGP)) {
      recipes(state, StateProducer.Model.class)
          .forEach(model -> modelled(state, model).ifPresent(sources::add));
    }
    return sources;
  }

  /**
   * A batch of states of a stated cost, each in a patch of its own that is large enough for the
   * source.
   */
  private Optional<FactoryCost> modelled(MagicState state, StateProducer.Model model) {
    MagicStateSource.Cultivated way = model.cost();
    Prepared source = new Prepared(new StatedStage(model.name(), state, side));
    // The batch is ready when the slowest of its cells is: the harmonic number times the mean.
    double slowest = IntStream.rangeClosed(1, state.count(side)).mapToDouble(i -> 1.0 / i).sum();
    return context
        .codes()
        .ladder(Sector.PATCH_BLOCKS, sector.grid())
        .first(
            block ->
                block.code().d() >= way.distance()
                    && ((Code) block.code()).shape().atoms() >= way.qubits() * block.code().k())
        .map(
            block -> {
              SizedDesign design = alone(source, block);
              double rounds = slowest * way.rounds() + block.code().d();
              return new FactoryCost(
                  model.name(),
                  source.stage(),
                  design,
                  design.layout(),
                  design.qubits(),
                  rounds * block.round(),
                  rounds * block.round(),
                  way.error() + perCell(block, rounds * block.failurePerRound()));
            });
  }

  private SizedDesign alone(Prepared stage, BlockCosts block) {
    return new SizedDesign(workload(stage, 1, block, block), 0, 0, List.of());
  }

  /** A small code's states must still be good after the switch to a larger one. */
  private double delivered(FactoryCost source) {
    BlockCode code = source.block().code();
    return context
        .codes()
        .ladder(code.family(), sector.grid())
        .first(block -> block.code().d() >= Math.max(MAX_INJECTED, code.d()))
        .map(block -> switched(source, block))
        .orElse(source)
        .error();
  }

  private List<FactoryCost> distil(
      MagicState state, double error, FactoryCost source, BlockCosts code) {
    List<FactoryCost> factories = new ArrayList<>();
    // Most small codes fail too often to need a closer look.
    if (perCell(code, LEAST_GPPMS * code.code().d() * code.failurePerRound()) > error
        && error < 0.5) {
      return factories;
    }
    FactoryCost input = switched(source, code);
    double leastPasses =
        stages(state).stream()
            .mapToDouble(prepared -> prepared.stage().passes(input.error()))
            .min()
            .orElseThrow();
    for (Prepared prepared : stages(state)) {
      double passes = prepared.stage().passes(input.error());
      if (passes > 3 * leastPasses) {
        continue;
      }
      Workload work = workload(prepared, passes, code, code);
      double floor = prepared.stage().error(input.error());
      if (Math.min(0.5, floor + perCell(code, work.ancillas().error())) > error) {
        continue;
      }
      for (int ancillaFactories : ANCILLA_FACTORIES) {
        double balanced =
            work.tally().of(state.input()) * input.period() * ancillaFactories / work.ancillaTime();
        for (int copies : new TreeSet<>(List.of(copies(balanced / 3), copies(balanced)))) {
          SizedDesign design =
              new SizedDesign(
                  work,
                  ancillaFactories,
                  ancillaFactories == 1 ? 1 : 2,
                  List.of(new SizedDesign.Feed(input, copies)));
          Timeline timeline = design.timeline();
          double period = timeline.period();
          double idle =
              work.idleError(
                  work.blocks(Role.DATA) + design.scratchBlocks() + design.waitingBlocks(), period);
          double total =
              Math.min(
                  0.5,
                  floor
                      + perCell(
                          code,
                          design.gadgetError() + design.deliveryError(design.layout()) + idle));
          if (total <= error) {
            factories.add(new FactoryCost(prepared.stage(), design, timeline, total));
          }
        }
      }
    }
    return Objective.frontier(factories, FactoryCost::atoms, FactoryCost::period);
  }

  private static int copies(double wanted) {
    return (int) Math.max(1, Math.min(MAX_COPIES, Math.round(wanted)));
  }

  private FactoryCost switched(FactoryCost source, BlockCosts to) {
    BlockCosts from = source.block();
    if (from.equals(to)) {
      return source;
    }
    Prepared prepared =
        switches.computeIfAbsent(
            source.stage().state(),
            state ->
                new Prepared(
                    recipes(state, StateProducer.CodeSwitch.class)
                        .findFirst()
                        .orElseThrow()
                        .stage()));
    Workload work = workload(prepared, 1, from, to);
    SizedDesign design = new SizedDesign(work, 1, 0, List.of(new SizedDesign.Feed(source, 1)));
    // The batch is made just in time, so it waits in its old code only for the first of the two
    // GPPMs.
    double handover = design.timeline(Set.of(), Timeline.Detail.NONE).once();
    double error =
        source.error()
            + perCell(
                from.code().d() < to.code().d() ? from : to,
                design.gadgetError()
                    + design.deliveryError(design.layout())
                    + work.storeError(handover / 2));
    return new FactoryCost(prepared.stage(), design, design.timeline(), Math.min(0.5, error));
  }

  /** A cell's share of its block's failures. */
  private static double perCell(BlockCosts code, double blockFailures) {
    return blockFailures * code.code().cellsPerFailure() / code.code().k();
  }

  private Workload workload(Prepared prepared, double passes, BlockCosts from, BlockCosts to) {
    return new Workload(context, new Tally(prepared.packed(), passes), from, to);
  }

  private List<Prepared> stages(MagicState state) {
    return distillations.computeIfAbsent(
        state,
        key ->
            recipes(state, StateProducer.Distillation.class)
                .map(recipe -> new Prepared(recipe.stage()))
                .toList());
  }
}
