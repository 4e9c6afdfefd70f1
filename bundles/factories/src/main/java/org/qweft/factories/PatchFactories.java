package org.qweft.factories;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.floor.FloorPlan;
import org.qweft.api.floor.Transit;
import org.qweft.api.patches.PatchCode;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.service.HardwareModel;
import org.qweft.api.service.MagicStateSource;
import org.qweft.api.service.PatchCompiler;
import org.qweft.api.service.StateProducer;
import org.qweft.beats.BeatClock;
import org.qweft.beats.PackedBeats;
import org.qweft.beats.design.BeatCosts;
import org.qweft.beats.design.Feed;
import org.qweft.machine.StateSupply;
import org.qweft.machine.context.Context;
import org.qweft.machine.context.Producers;

/**
 * Builds factories of single patches: a source, levels of 15-to-1, and 8T-to-CCZ. A state is grown
 * on its way to a larger patch, and read out at its rim on its way to a smaller one.
 */
final class PatchFactories {
  static final String INJECT = "inject";
  private static final String CORRECTION = "correction";

  /**
   * Injection is post-selected over two rounds at this distance, which have so many places to fail.
   */
  private static final int INJECTED_DISTANCE = 5;

  private static final int INJECTION_ROUNDS = 2;
  private static final int INJECTION_PLACES = 280;
  private static final int MAX_LEVELS = 4;

  /** The plan of a stated source shows no more rounds than this. */
  private static final int LONGEST_STAND_IN = 1000;

  /** A state this much better than needed gains nothing from another level or a larger patch. */
  private static final double AMPLE = 30;

  /** A stage with more errors than this would throw too many states away. */
  private static final double WORST = 0.02;

  /** Of two factories that differ by less than this factor, one is enough. */
  private static final double ALIKE = 1.1;

  /** But one that is quicker by this factor is kept, for a short run may have a single copy. */
  private static final double QUICKER = 1.03;

  private static final String GROWTH = "grow";

  private final Context context;

  private final PatchCompiler compiler;
  private final Stages stages;
  private final int maxAods;
  private final Map<List<Object>, BeatCosts> workloads = new HashMap<>();
  private final Map<List<Object>, List<PatchFactory>> delivered = new HashMap<>();
  private final Map<MagicState, List<PatchFactory>> made = new EnumMap<>(MagicState.class);
  private final Map<MagicState, Double> wanted;

  /** For each state, {@code wanted} is the error that would use up the whole budget. */
  PatchFactories(Context context, Stages stages, Map<MagicState, Double> wanted, int maxAods) {
    this.context = context;
    this.stages = stages;
    this.wanted = wanted;
    this.maxAods = maxAods;

    compiler = context.services().first(PatchCompiler.class);
  }

  /** The factories that deliver the state to patches of that distance, and that no other beats. */
  synchronized List<PatchFactory> to(MagicState state, int d) {
    List<PatchFactory> all = make(state);
    return delivered.computeIfAbsent(
        List.of(state, d),
        key -> {
          List<PatchFactory> sized = all.stream().map(factory -> grown(factory, d)).toList();
          double least = sized.stream().mapToDouble(PatchFactory::error).min().orElse(0);
          return best(
              sized.stream()
                  .filter(
                      factory ->
                          factory.error() <= Math.max(least, wanted.getOrDefault(state, 1.0))),
              wanted.getOrDefault(state, 1.0) / AMPLE);
        });
  }

  /**
   * The same, with one more stage that grows each state to that distance. It holds a large patch
   * for as many rounds as the old distance, but the state then travels well protected.
   */
  synchronized List<PatchFactory> grownAhead(MagicState state, int d) {
    return withLastStage(
        GROWTH,
        state,
        d,
        state.blocks(),
        input ->
            input.d() < d
                ? Optional.of(stages.holding(state, input.d(), maxAods))
                : Optional.empty());
  }

  /** The same, with one more stage that gives each state its correction patches. */
  synchronized List<PatchFactory> corrected(MagicState state, int d) {
    return withLastStage(
        CORRECTION,
        state,
        d,
        state.blocks() + StateSupply.corrections(state),
        input -> Optional.of(stages.correction(state, maxAods)));
  }

  /**
   * Adds a stage that distils nothing, and hands over its first patches, to each factory for which
   * there is one.
   */
  private List<PatchFactory> withLastStage(
      String name,
      MagicState state,
      int d,
      int outputs,
      Function<PatchFactory, Optional<PackedBeats>> stage) {
    List<PatchFactory> inputs = to(state, d);
    List<Integer> all = IntStream.range(0, outputs).boxed().toList();
    return delivered.computeIfAbsent(
        List.of(state, d, name),
        key ->
            best(
                inputs.stream()
                    .flatMap(
                        input ->
                            stage.apply(input).stream()
                                .flatMap(
                                    beats ->
                                        staged(
                                            name,
                                            state,
                                            workload(beats, d),
                                            all,
                                            input,
                                            error -> error,
                                            error -> 1))),
                wanted.getOrDefault(state, 1.0) / AMPLE));
  }

  private List<PatchFactory> make(MagicState state) {
    List<PatchFactory> all = made.get(state);
    if (all == null) {
      all =
          state == MagicState.T
              ? tStates()
              : distilled(MagicState.CCZ, make(MagicState.T), wanted.getOrDefault(state, 1.0));
      made.put(state, all);
    }
    return all;
  }

  private List<PatchFactory> tStates() {
    // 8T-to-CCZ leaves 28 times the square of its inputs' error.
    double needed =
        Math.min(
            wanted.getOrDefault(MagicState.T, 1.0),
            Math.sqrt(wanted.getOrDefault(MagicState.CCZ, 1.0) / 28));
    List<PatchFactory> level = sources();
    List<PatchFactory> all = new ArrayList<>(level);
    for (int i = 0; i < MAX_LEVELS && !level.isEmpty(); i++) {
      level =
          distilled(
              MagicState.T,
              level.stream().filter(input -> input.error() > needed / AMPLE).toList(),
              needed);
      all.addAll(level);
    }
    return all;
  }

  private List<PatchFactory> sources() {
    Producers producers = new Producers(context);
    List<PatchFactory> all = new ArrayList<>();
    for (StateProducer.Model model : producers.modelled()) {
      MagicStateSource.Cultivated cost = model.cost();
      all.add(
          stated(
              model.name(),
              Math.max(3, cost.distance() | 1),
              cost.qubits(),
              cost.rounds(),
              cost.error()));
    }
    double p = context.surfaceErrorRate();
    if (producers.injects() && p < WORST) {
      all.add(
          stated(
              INJECT,
              INJECTED_DISTANCE,
              new PatchCode(INJECTED_DISTANCE).atoms(),
              INJECTION_ROUNDS / Math.pow(1 - p, INJECTION_PLACES),
              p * context.goal().settings().get(PatchSupply.INJECTION)));
    }
    return all;
  }

  private PatchFactory stated(String name, int d, long atoms, double rounds, double error) {
    BeatCosts work =
        workload(
            stages.standIn((int) Math.max(1, Math.min(LONGEST_STAND_IN, rounds - 1)), maxAods), d);
    FloorPlan floor =
        new FloorPlan(
            List.of(),
            Optional.of(work.slots()),
            (long) Math.ceil(atoms * context.hardware().spares(work.round())),
            FloorPlan.Deliveries.UNPLANNED,
            List.of());
    return new PatchFactory(
        name,
        MagicState.T,
        work,
        List.of(0),
        Optional.empty(),
        atoms,
        context.hardware().layout(floor),
        rounds * work.round(),
        rounds * work.round(),
        error);
  }

  /** The factories of one more level, at each distance that is worth its atoms. */
  private List<PatchFactory> distilled(MagicState state, List<PatchFactory> inputs, double needed) {
    MagicStateSource.Stage stage = compiler.distillation(state);
    List<PatchFactory> all = new ArrayList<>();
    List<PatchFactory> open =
        inputs.stream()
            .filter(
                input ->
                    input.error() < WORST
                        && (state == MagicState.T || stage.error(input.error()) <= needed))
            .toList();
    if (open.isEmpty() && state != MagicState.T) {
      open = inputs.stream().min(Comparator.comparingDouble(PatchFactory::error)).stream().toList();
    }
    for (int d = 3; d <= context.goal().maxDistance() && !open.isEmpty(); d += 2) {
      int distance = d;
      BeatCosts work = workload(stages.distillation(compiler, state, maxAods), d);
      double own = work.error(0);
      if (own < (state == MagicState.T ? WORST : Math.min(WORST, AMPLE * needed))
          || d + 2 > context.goal().maxDistance()) {
        all.addAll(
            best(
                best(open.stream().map(input -> grown(input, distance)), 0).stream()
                    .flatMap(
                        input ->
                            staged(
                                    stage.name(),
                                    state,
                                    work,
                                    stage.outputBlocks(),
                                    input,
                                    stage::error,
                                    stage::passes)
                                .filter(
                                    output ->
                                        output.error() < WORST
                                            && (state != MagicState.T
                                                || output.error() < input.error() / 2))),
                needed / AMPLE));
      }
      open =
          open.stream()
              .filter(input -> AMPLE * own > Math.max(stage.error(input.error()), needed / AMPLE))
              .toList();
    }
    return all;
  }

  /**
   * A state grows in the berth that it is delivered to, during the one round before its first gate.
   * The new checks' first outcomes are random, but the decoder sees the later rounds too. Until
   * then only the old distance protects it, which is priced as that many rounds of the old patch.
   */
  private PatchFactory grown(PatchFactory input, int d) {
    return input.d() >= d
        ? input
        : input.withError(
            input.error()
                + input.state().blocks()
                    * input.d()
                    * input.work().roundError(context.hardware().surfaceIdleNoise()));
  }

  private BeatCosts workload(PackedBeats stage, int d) {
    return workloads.computeIfAbsent(
        List.of(stage.root(), d), key -> new BeatCosts(context, stage, new PatchCode(d)));
  }

  /**
   * The stage with a single feeder, and with about enough to keep it busy. Its error and its tries
   * for one state go by the error with which its inputs arrive.
   */
  private Stream<PatchFactory> staged(
      String name,
      MagicState state,
      BeatCosts work,
      List<Integer> outputs,
      PatchFactory input,
      DoubleUnaryOperator error,
      DoubleUnaryOperator tries) {
    double unfed = work.beatTime() + context.hardware().surfaceDecoding();
    double balanced = Math.min(1e6, work.packed().count(input.state()) * input.period() / unfed);
    return feeders(balanced)
        .mapToObj(
            copies -> {
              Feed feed = new Feed(input, copies);
              BeatClock clock = work.clock(Feed.sources(List.of(feed)), BeatClock.Ports.INSTANT);
              BeatClock.Span pass = clock.repeated();
              HardwareModel.Layout layout =
                  context
                      .hardware()
                      .layout(work.floor(List.of(feed), Optional.empty(), pass.stalls()));
              Transit journey = layout.delivery(0);
              double arriving =
                  Math.min(
                      0.5,
                      input.error()
                          + input.state().blocks()
                              * input
                                  .smallerError(journey, work.code().d())
                                  .orElseGet(() -> work.error(journey)));
              double passes = tries.applyAsDouble(arriving);
              // Every fault in the stage is counted against its output.
              return new PatchFactory(
                  name,
                  state,
                  work,
                  outputs,
                  Optional.of(feed),
                  work.atoms(work.packed().patches()) + feed.atoms(),
                  layout,
                  passes * pass.total(),
                  input.latency()
                      + journey.time()
                      + clock.once().total()
                      + (passes - 1) * pass.total(),
                  error.applyAsDouble(arriving)
                      + work.error(pass.stalls())
                      + work.idleError(state.blocks(), pass.total()));
            });
  }

  /**
   * One, and from half to twice the balanced number. They are a fifth apart on one fixed ladder, so
   * that a small change of the error rate leaves the same numbers on offer.
   */
  private static IntStream feeders(double balanced) {
    return IntStream.iterate(
            1,
            count -> count <= Math.max(1, Math.ceil(2 * balanced)),
            count -> count + Math.max(1, count / 5))
        .filter(count -> count == 1 || count >= balanced / 2);
  }

  /**
   * Those that no copies of another beat in error, rate, atoms and latency. Errors below {@code
   * enough} are equal.
   */
  private static List<PatchFactory> best(Stream<PatchFactory> factories, double enough) {
    List<PatchFactory> kept = new ArrayList<>();
    for (PatchFactory next :
        factories
            .map(own -> Map.entry(own.volume(), own))
            .sorted(Map.Entry.comparingByKey())
            .map(Map.Entry::getValue)
            .toList()) {
      boolean beaten = false;
      // The likeliest to beat it are those nearest to it in volume.
      for (int i = kept.size() - 1; i >= 0 && !beaten; i--) {
        PatchFactory old = kept.get(i);
        beaten =
            old.error() <= Math.max(enough, ALIKE * next.error())
                && old.latency() <= 2 * next.latency()
                && old.atoms() * Math.ceil(old.period() / (QUICKER * next.period()))
                    <= ALIKE * next.atoms();
      }
      if (!beaten) {
        kept.add(next);
      }
    }
    return kept;
  }
}
