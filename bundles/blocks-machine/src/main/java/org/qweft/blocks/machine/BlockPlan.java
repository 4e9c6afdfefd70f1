package org.qweft.blocks.machine;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.qweft.api.LimitException;
import org.qweft.api.Settings;
import org.qweft.api.program.Program;
import org.qweft.api.schedule.DeferredSteps;
import org.qweft.api.schedule.InstructionKind;
import org.qweft.api.schedule.Sector;
import org.qweft.api.service.Strategy;
import org.qweft.blocks.packed.PackedSchedule;
import org.qweft.blocks.packed.SchedulePacker;
import org.qweft.blocks.pricing.AtomSeconds;
import org.qweft.blocks.pricing.BlockOptions;
import org.qweft.machine.Compilation;
import org.qweft.machine.Form;
import org.qweft.machine.Plan;
import org.qweft.machine.Sample;
import org.qweft.machine.context.Budget;
import org.qweft.machine.context.Codes;
import org.qweft.machine.context.Context;
import org.qweft.machine.context.Options;

/**
 * Compiles a program for one grid side, by one strategy.
 *
 * @param variant the number of the strategy's variant, or -1 for its plain way
 */
record BlockPlan(
    Form form,
    Context context,
    Strategy strategy,
    int variant,
    Strategy.Target target,
    boolean isSeed)
    implements Plan {
  /** Plans of different kinds lie this far apart, so that they say little about one another. */
  private static final double APART = 4;

  private record Key(
      String strategy,
      int variant,
      List<Object> properties,
      Strategy.Target target,
      boolean bySite) {}

  /** The plans of the chosen strategy, or of the default one and of every variant on offer. */
  static List<Plan> ofEachStrategy(
      Form form, Context context, int side, boolean port, boolean isSeed) {
    Settings settings = context.goal().settings();
    Codes.Choice choice = context.codes().choose(Options.CODE);
    Budget budget = context.budget();
    Strategy.Target target =
        new Strategy.Target(
            side,
            budget.rotates() ? budget.rotationAccuracy() : 0,
            budget.tPerRotation(context.goal().synthesis()),
            port
                || Set.of(BlockOptions.Batches.AUTO, BlockOptions.Batches.BLOCK)
                    .contains(BlockOptions.batches(context)),
            port,
            choice
                .fixed()
                .map(code -> code.supports(InstructionKind.TRANSLATE))
                .orElse(choice.families().equals(List.of(Sector.HGP))));
    Strategy chosen = chosen(context);
    List<Plan> all = new ArrayList<>();
    for (Strategy strategy :
        settings.get(Options.STRATEGY).equals("auto")
            ? context.services().all(Strategy.class)
            : List.of(chosen)) {
      int variants = strategy.variants(target, settings).size();
      boolean plain = variants == 0 && strategy.name().equals(chosen.name());
      for (int variant = plain ? -1 : 0; variant < variants; variant++) {
        all.add(new BlockPlan(form, context, strategy, variant, target, isSeed));
      }
    }
    return all;
  }

  private static Strategy chosen(Context context) {
    String name = context.goal().settings().get(Options.STRATEGY);
    return context
        .services()
        .named(Strategy.class, name.equals("auto") ? "layered" : name, Options.STRATEGY.key());
  }

  @Override
  public Record key() {
    Settings settings = context.goal().settings();
    // A variant sees real costs, which any setting may change.
    List<Object> properties =
        variant < 0
            ? strategy.properties().stream().<Object>map(settings::get).toList()
            : List.of(settings);
    return new Key(strategy.name(), variant, properties, target, context.goal().bySource());
  }

  @Override
  public List<Double> position() {
    return List.of(
        Math.log(target.side()),
        target.port() ? APART : 0,
        target.wholeBlocks() ? 1.0 : 0.0,
        APART * variant);
  }

  @Override
  public double weight(int distance) {
    return context.codes().roughQubits(form.program().qubits(), target.side(), distance);
  }

  @Override
  public Optional<Compilation> compile(Optional<Sample> sample) {
    try {
      PackedSchedule packed =
          pack(
              sample.map(Sample::program).orElse(form.program()),
              sample.isEmpty() && context.goal().bySource());
      return Optional.of(
          new BlockCompilation(sample.map(own -> packed.times(own.scale())).orElse(packed)));
    } catch (LimitException e) {
      // A strategy that only offered itself may decline the program.
      if (strategy.name().equals(chosen(context).name())) {
        throw e;
      }
      return Optional.empty();
    }
  }

  @Override
  public Optional<Program> placed() {
    return Optional.of(strategy.placed(form.program(), target, context.goal().settings()));
  }

  private PackedSchedule pack(Program source, boolean bySite) {
    Settings settings = context.goal().settings();
    double rotations = context.budget().counts().rotationCount().doubleValue();
    if (variant >= 0) {
      Strategy.Variant own = strategy.variants(target, settings).get(variant);
      return PackedSchedule.of(
          own.compile(source, AtomSeconds.on(context, target.side())), rotations, bySite);
    } else if (!form.isLong()) {
      return PackedSchedule.of(strategy.compile(source, target, settings), rotations, bySite);
    }
    SchedulePacker packer = new SchedulePacker(target.side(), bySite);
    return packer.finish(
        DeferredSteps.throughout(
            strategy.stream(source, target, settings, packer),
            () -> strategy.compile(source, target, settings)),
        rotations);
  }

  /** Taking many states at a time needs larger ports or factories, so it may not pay. */
  @Override
  public List<Plan> followers(Compilation own) {
    return mayNarrow() && takesMany(own) ? List.of(narrow()) : List.of();
  }

  /** Wide layers so rare that the sample has none would only make every port larger. */
  @Override
  public Plan forWhole(Compilation sample) {
    return mayNarrow() && !takesMany(sample) ? narrow() : this;
  }

  private boolean mayNarrow() {
    return target.wholeBlocks()
        && (target.port() || BlockOptions.batches(context) == BlockOptions.Batches.AUTO);
  }

  private static boolean takesMany(Compilation own) {
    return ((BlockCompilation) own).packed().takesWholeBlocks();
  }

  private Plan narrow() {
    Strategy.Target fewer =
        new Strategy.Target(
            target.side(),
            target.rotationAccuracy(),
            target.tPerRotation(),
            false,
            target.port(),
            target.cyclic());
    return new BlockPlan(form, context, strategy, variant, fewer, true);
  }
}
