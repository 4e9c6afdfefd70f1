package org.qweft.beats.design;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qweft.api.InfeasibleException;
import org.qweft.api.Settings;
import org.qweft.api.program.Program;
import org.qweft.api.schedule.DeferredSteps;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.service.PatchCompiler;
import org.qweft.api.service.Strategy;
import org.qweft.beats.BeatPacker;
import org.qweft.beats.PackedBeats;
import org.qweft.machine.Compilation;
import org.qweft.machine.Form;
import org.qweft.machine.Plan;
import org.qweft.machine.Sample;
import org.qweft.machine.context.Budget;
import org.qweft.machine.context.Context;
import org.qweft.machine.context.Options;

/** Compiles a program for one processor of patches, with or without a cache in front of stores. */
public final class BeatPlan implements Plan {
  /**
   * A memory's part of a plan.
   *
   * @param cache is asked only if the plan is compiled, since choosing its size takes time
   * @param forWhole the cache for the whole program, given the one that was chosen on a sample
   * @param position among the memory's other caches
   * @param weight as {@link Plan#weight}
   */
  public record Memory(
      Supplier<PatchCompiler.Cache> cache,
      UnaryOperator<PatchCompiler.Cache> forWhole,
      List<Double> position,
      IntToDoubleFunction weight,
      Storage.Offers stores) {
    /** The same with another cache. */
    public Memory with(PatchCompiler.Cache other) {
      return new Memory(() -> other, forWhole, position, weight, stores);
    }
  }

  private record Key(
      PatchCompiler.Target target, List<Object> properties, int loopPasses, int aods) {}

  private final Form form;
  private final Context context;
  private final Optional<Memory> memory;
  private final Processor processor;
  private final int fewestBerths;
  private final boolean isSeed;

  /**
   * A plan that is followed by plans with fewer berths, down to {@code fewestBerths}. If that is
   * the processor's own number, there are none.
   */
  public BeatPlan(
      Form form,
      Context context,
      Optional<Memory> memory,
      Processor processor,
      int fewestBerths,
      boolean isSeed) {
    this.form = form;
    this.context = context;
    this.memory = memory;
    this.processor = processor;
    this.fewestBerths = fewestBerths;
    this.isSeed = isSeed;
  }

  /** Refuses hardware on which no beat can be timed. */
  public static void requirePatches(Context context) {
    if (context.hardware().patches().isEmpty()) {
      throw new InfeasibleException(
          "This " + Options.HARDWARE.key() + " has no times for single patches.");
    }
  }

  private PatchCompiler.Target target() {
    Budget budget = context.budget();
    return new PatchCompiler.Target(
        budget.rotates() ? budget.rotationAccuracy() : 0,
        budget.tPerRotation(context.goal().synthesis()),
        processor.berths(),
        processor.wide(),
        processor.reactive(),
        memory.map(own -> own.cache().get()));
  }

  @Override
  public Record key() {
    return new Key(
        target(),
        context.services().first(PatchCompiler.class).properties().stream()
            .<Object>map(context.goal().settings()::get)
            .toList(),
        context.goal().loopPasses(),
        processor.aods());
  }

  @Override
  public List<Double> position() {
    return Stream.concat(
            memory.stream().flatMap(own -> own.position().stream()),
            Stream.of(
                Math.log1p(processor.berths()) / 2,
                processor.wide() ? 1.0 : 0.0,
                processor.reactive() ? 1.0 : 0.0,
                Math.log(Math.min(processor.aods(), 2.0 * form.program().qubits() + 2)) / 2))
        .toList();
  }

  @Override
  public double weight(int distance) {
    return memory.map(own -> own.weight().applyAsDouble(distance)).orElse(1.0);
  }

  @Override
  public boolean isSeed() {
    return isSeed;
  }

  @Override
  public Optional<Compilation> compile(Optional<Sample> sample) {
    PatchCompiler compiler = context.services().first(PatchCompiler.class);
    Settings settings = context.goal().settings();
    PatchCompiler.Target target = target();
    Program program = form.program();
    int loopPasses = context.goal().loopPasses();
    Function<Strategy.@Nullable Sink, Schedule> compile =
        sink ->
            sample.isPresent()
                ? compiler.sample(
                    sample.get().source(), sample.get().kept()::get, target, settings, sink)
                : compiler.compile(program, target, settings, sink);
    PackedBeats packed;
    if (form.isLong()) {
      BeatPacker packer =
          new BeatPacker(
              target.tPerRotation(), target.reactive(), loopPasses, processor.aods(), false);
      packed =
          packer
              .finish(DeferredSteps.throughout(compile.apply(packer), () -> compile.apply(null)))
              .times(sample.map(Sample::scale).orElse(1.0));
    } else {
      packed = PackedBeats.of(compile.apply(null), loopPasses, processor.aods());
    }
    return Optional.of(new BeatCompilation(packed, memory.map(Memory::stores)));
  }

  @Override
  public Optional<Program> placed() {
    return Optional.of(
        context.services().first(PatchCompiler.class).placed(form.program(), target()));
  }

  /** A limit on berths or AODs changes nothing if the schedule kept within it anyway. */
  @Override
  public List<Plan> followers(Compilation own) {
    PackedBeats packed = ((BeatCompilation) own).packed();
    List<Plan> all = new ArrayList<>();
    List<Processor> fewer = processor.withFewerBerths(packed.berths(), fewestBerths);
    for (int i = 0; i < fewer.size(); i++) {
      all.add(on(fewer.get(i), isSeed && i == fewer.size() / 2));
    }
    if (processor.aods() == Integer.MAX_VALUE) {
      List<Processor> routed =
          processor.withFewerAods(packed.aods(), context.goal().limits(), memory.isPresent());
      for (int i = 0; i < routed.size(); i++) {
        all.add(on(routed.get(i), isSeed && i == routed.size() - 1));
      }
    }
    return all;
  }

  /**
   * Reactive gadgets take every berth that is offered. A burst too rare for the sample would then
   * make the floor larger for the whole run, so the whole gets the berths that the sample used.
   */
  @Override
  public Plan forWhole(Compilation sample) {
    int used = Math.max(fewestBerths, ((BeatCompilation) sample).packed().berths());
    int berths = processor.reactive() ? Math.min(used, processor.berths()) : processor.berths();
    return new BeatPlan(
        form,
        context,
        memory.map(own -> own.with(own.forWhole().apply(own.cache().get()))),
        new Processor(berths, processor.wide(), processor.reactive(), processor.aods()),
        berths,
        isSeed);
  }

  private Plan on(Processor other, boolean seed) {
    return new BeatPlan(form, context, memory, other, other.berths(), seed);
  }
}
