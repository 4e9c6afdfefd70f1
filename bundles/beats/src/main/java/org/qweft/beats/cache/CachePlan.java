package org.qweft.beats.cache;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.qweft.api.program.Program;
import org.qweft.api.service.PatchCompiler;
import org.qweft.beats.design.BeatPlan;
import org.qweft.beats.design.Processor;
import org.qweft.machine.Compilation;
import org.qweft.machine.Form;
import org.qweft.machine.Plan;
import org.qweft.machine.Sample;
import org.qweft.machine.context.Context;

/** One cache with its berths. Both are chosen only if the plan is compiled, as that takes time. */
final class CachePlan implements Plan {
  /** Where the ports set the pace, a cache seldom has use for more berths. */
  private static final int MOST_BERTHS = 16;

  /**
   * Reactive gadgets pay most on rotations, and on the wide registers of a program that keeps so
   * many qubits busy.
   */
  private static final int REACTIVE_FIRST = 256;

  private final Form form;
  private final Context context;
  private final BeatPlan.Memory memory;

  /** Whether it is meant for a design with few atoms. */
  private final boolean isLean;

  private final boolean isSeed;

  /** The cache that is worth trying if this one does well. */
  private final Supplier<Optional<PatchCompiler.Cache>> larger;

  CachePlan(
      Form form,
      Context context,
      BeatPlan.Memory memory,
      Supplier<Optional<PatchCompiler.Cache>> larger,
      boolean isLean,
      boolean isSeed) {
    this.larger = larger;
    this.isLean = isLean;
    this.form = form;
    this.context = context;
    this.memory = memory;
    this.isSeed = isSeed;
  }

  /** The floors that suit the cache, the likeliest first. */
  private List<Processor> floors() {
    PatchCompiler.Cache cache = memory.cache().get();
    int qubits = cache.columns() * cache.grid().rows();
    List<Processor> reactive =
        Processor.reactive(qubits / 4, form, context.goal()).stream().toList();
    if (Processor.mustReact(context.goal())) {
      return reactive;
    }
    List<Processor> all = new ArrayList<>(plainFloors(cache, qubits));
    boolean isFirst =
        qubits >= REACTIVE_FIRST || Processor.rotationsPrevail(form.counts(context.goal()));
    all.addAll(isFirst ? 0 : 1, isLean ? List.of() : reactive);
    return all;
  }

  private List<Processor> plainFloors(PatchCompiler.Cache cache, int qubits) {
    int gadget = PatchCompiler.Target.LEAST_BERTHS;
    if (!isLean && Processor.rotationsPrevail(form.counts(context.goal()))) {
      Processor most = Processor.of(2 * qubits + gadget, true);
      return Stream.concat(Stream.of(most), most.withFewerBerths(Integer.MAX_VALUE, 0).stream())
          .sorted(
              Comparator.comparingDouble(
                  floor -> Math.abs(Math.log(floor.berths() / (double) qubits))))
          .limit(3)
          .toList();
    }
    return List.of(
        Processor.of(
            cache.columns() == PatchCompiler.Cache.LEAST_COLUMNS
                ? gadget
                : Math.max(cache.bySurgery() ? gadget : 0, Math.min(MOST_BERTHS, qubits / 2)),
            false));
  }

  private Plan sized() {
    return on(floors().get(0), isSeed);
  }

  private Plan on(Processor floor, boolean seed) {
    PatchCompiler.Cache cache = memory.cache().get();
    int least = cache.writesByTeleport() ? cache.grid().rows() : 0;
    return new BeatPlan(
        form,
        context,
        Optional.of(memory),
        new Processor(
            Math.max(least, floor.berths()), floor.wide(), floor.reactive(), floor.aods()),
        Math.max(least, floor.reactive() ? floor.berths() / 8 : floor.berths()),
        seed);
  }

  @Override
  public Record key() {
    return sized().key();
  }

  @Override
  public List<Double> position() {
    return memory.position();
  }

  @Override
  public double weight(int distance) {
    return memory.weight().applyAsDouble(distance);
  }

  @Override
  public boolean isSeed() {
    return isSeed;
  }

  @Override
  public Optional<Compilation> compile(Optional<Sample> sample) {
    return sized().compile(sample);
  }

  @Override
  public Plan forWhole(Compilation sample) {
    return sized().forWhole(sample);
  }

  @Override
  public Optional<Program> placed() {
    return sized().placed();
  }

  @Override
  public List<Plan> followers(Compilation own) {
    List<Plan> all =
        new ArrayList<>(on(floors().get(0), isSeed && !floors().get(0).reactive()).followers(own));
    floors().stream().skip(1).forEach(floor -> all.add(on(floor, false)));
    larger
        .get()
        .map(memory::with)
        .ifPresent(
            large -> all.add(new CachePlan(form, context, large, Optional::empty, false, false)));
    return all;
  }
}
