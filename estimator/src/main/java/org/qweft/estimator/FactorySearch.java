package org.qweft.estimator;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;
import org.qweft.api.code.Code;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.service.MagicStateSource;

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

  private record Prepared(MagicStateSource.Stage stage, Plan plan) {
    Prepared(MagicStateSource.Stage stage) {
      this(stage, Plan.of(stage.schedule()));
    }
  }

  private final Models models;
  private final int side;
  private final double timeWeight;
  private final Map<MagicState, List<Prepared>> distillations = new EnumMap<>(MagicState.class);
  private final Map<MagicState, Prepared> switches = new EnumMap<>(MagicState.class);
  private final Map<Request, List<FactoryCost>> built = new HashMap<>();
  private final Map<Request, Optional<FactoryCost>> inputs = new HashMap<>();
  private final Map<MagicState, List<FactoryCost>> injections = new EnumMap<>(MagicState.class);

  /** A level picks its feeder by qubits and, with this weight, by time. */
  FactorySearch(Models models, int side, double timeWeight) {
    this.timeWeight = timeWeight;
    this.models = models;
    this.side = side;
  }

  /**
   * Factories that deliver in the code, from few qubits to short periods. None if the error is out
   * of reach.
   */
  List<FactoryCost> deliver(MagicState state, double error, Code code) {
    List<FactoryCost> all = new ArrayList<>();
    List<FactoryCost> ownCode = build(state, error, 0);
    ownCode.forEach(factory -> all.add(switched(factory, code)));
    FactoryCost input =
        inputs.getOrDefault(new Request(state, error), Optional.empty()).orElse(null);
    if (input != null
        && !ownCode.isEmpty()
        && ownCode.stream().noneMatch(factory -> factory.code().equals(code))) {
      all.addAll(distil(state, error, input, code));
    }
    return Objective.frontier(all, FactoryCost::qubits, FactoryCost::period);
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
      if (factories.isEmpty() && level < MAX_LEVELS) {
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
    for (Iterable<Code> ladder :
        input.isPresent() ? models.factoryLadders(side) : List.<Iterable<Code>>of()) {
      int before = factories.size();
      for (Iterator<Code> codes = ladder.iterator();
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
                    Math.log((double) factory.qubits()) + timeWeight * Math.log(factory.period())));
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

  /** For each kind of code the injection with the least error, and each way to cultivate. */
  private List<FactoryCost> inject(MagicState state) {
    Prepared injection = new Prepared(models.magic.injection(state, side));
    Function<Code, Machinery> on =
        code -> new Machinery(workload(injection, 1, code, code), 0, 0, List.of());
    List<FactoryCost> sources = new ArrayList<>();
    for (Iterable<Code> ladder : models.factoryLadders(side)) {
      StreamSupport.stream(ladder.spliterator(), false)
          .takeWhile(code -> code.d() <= MAX_INJECTED)
          .map(on)
          .map(
              machinery -> {
                Code code = machinery.work().code;
                double raw =
                    models.injectionFactor() * code.logicalWeight() * models.errorRate(code);
                return new FactoryCost(
                    injection.stage(), machinery, new Timeline(machinery), Math.min(0.5, raw));
              })
          .min(Comparator.comparingDouble(this::delivered))
          .ifPresent(sources::add);
    }
    // The batch is ready when the slowest of its cells is.
    double slowest = IntStream.rangeClosed(1, state.count(side)).mapToDouble(i -> 1.0 / i).sum();
    for (MagicStateSource.Cultivated way : models.cultivated()) {
      StreamSupport.stream(models.patchLadder(side).spliterator(), false)
          .filter(
              code -> code.d() >= way.distance() && code.shape().atoms() >= way.qubits() * code.k())
          .findFirst()
          .map(on)
          .ifPresent(
              machinery -> {
                Workload work = machinery.work();
                double rounds = slowest * way.rounds() + work.code.d();
                sources.add(
                    new FactoryCost(
                        "cultivate",
                        injection.stage(),
                        machinery,
                        machinery.qubits(),
                        rounds * work.round,
                        rounds * work.round,
                        way.error() + perCell(work.code, rounds * work.failurePerRound)));
              });
    }
    return sources;
  }

  /** A small code's states must still be good after the switch to a larger one. */
  private double delivered(FactoryCost source) {
    Iterable<Code> ladder =
        source.code().isPatches() ? models.patchLadder(side) : models.ladder(side);
    return StreamSupport.stream(ladder.spliterator(), false)
        .filter(code -> code.d() >= Math.max(MAX_INJECTED, source.code().d()))
        .findFirst()
        .map(code -> switched(source, code))
        .orElse(source)
        .error();
  }

  private List<FactoryCost> distil(MagicState state, double error, FactoryCost source, Code code) {
    List<FactoryCost> factories = new ArrayList<>();
    // Every level takes dozens of GPPMs of d rounds each, so most small codes need no closer look.
    if (perCell(code, 10.0 * code.d() * models.failurePerRound(code)) > error && error < 0.5) {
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
      if (Math.min(0.5, floor + perCell(code, work.ancillaError)) > error) {
        continue;
      }
      for (int ancillaFactories : ANCILLA_FACTORIES) {
        double balanced =
            work.tally.of(state.input()) * input.period() * ancillaFactories / work.ancillaWork;
        for (int copies : new TreeSet<>(List.of(copies(balanced / 3), copies(balanced)))) {
          Machinery machinery =
              new Machinery(
                  work,
                  ancillaFactories,
                  ancillaFactories == 1 ? 1 : 2,
                  List.of(new Machinery.Feed(input, copies)));
          Timeline timeline = new Timeline(machinery);
          double period = timeline.period();
          double idle =
              (work.dataBlocks + machinery.scratchBlocks() + machinery.waitingBlocks())
                  * period
                  / work.round
                  * work.failurePerRound;
          double total = Math.min(0.5, floor + perCell(code, machinery.gadgetError() + idle));
          if (total <= error) {
            factories.add(new FactoryCost(prepared.stage(), machinery, timeline, total));
          }
        }
      }
    }
    return Objective.frontier(factories, FactoryCost::qubits, FactoryCost::period);
  }

  private static int copies(double wanted) {
    return (int) Math.max(1, Math.min(MAX_COPIES, Math.round(wanted)));
  }

  private FactoryCost switched(FactoryCost source, Code to) {
    Code from = source.code();
    if (from.equals(to)) {
      return source;
    }
    Prepared prepared =
        switches.computeIfAbsent(
            source.stage().state(), state -> new Prepared(models.magic.codeSwitch(state, side)));
    Workload work = workload(prepared, 1, from, to);
    Machinery machinery = new Machinery(work, 1, 0, List.of(new Machinery.Feed(source, 1)));
    // The batch is made just in time, so it waits in its old code only for the first of the two
    // GPPMs.
    double handover = new Timeline(machinery, EnumSet.noneOf(Timeline.Wait.class), false).once();
    double error =
        source.error()
            + perCell(
                from.d() < to.d() ? from : to,
                machinery.gadgetError() + work.storeError(handover / 2));
    return new FactoryCost(
        prepared.stage(), machinery, new Timeline(machinery), Math.min(0.5, error));
  }

  /** A cell's share of its block's failures. */
  private static double perCell(Code code, double blockFailures) {
    return blockFailures * code.cellsPerFailure() / code.k();
  }

  private Workload workload(Prepared prepared, double passes, Code from, Code to) {
    return new Workload(
        models, prepared.plan(), new Tally(prepared.plan(), passes), passes, from, to);
  }

  private List<Prepared> stages(MagicState state) {
    return distillations.computeIfAbsent(
        state, key -> models.magic.distillations(state, side).stream().map(Prepared::new).toList());
  }
}
