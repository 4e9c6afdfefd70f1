package org.qweft.blocks.machine;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.qweft.api.InfeasibleException;
import org.qweft.api.InputException;
import org.qweft.api.LimitException;
import org.qweft.api.Property;
import org.qweft.api.Quantities;
import org.qweft.api.code.BlockCosts;
import org.qweft.api.code.Code;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Architecture;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Grid;
import org.qweft.api.schedule.Hyperedges;
import org.qweft.api.schedule.InstructionKind;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Sector;
import org.qweft.api.schedule.Step;
import org.qweft.api.service.Compiled;
import org.qweft.api.service.Estimator;
import org.qweft.blocks.packed.PackedSchedule;
import org.qweft.blocks.packed.Tally;
import org.qweft.blocks.pricing.BlockOptions;
import org.qweft.blocks.pricing.SizedDesign;
import org.qweft.blocks.pricing.Workload;
import org.qweft.machine.BlockPrices;
import org.qweft.machine.Compilation;
import org.qweft.machine.Form;
import org.qweft.machine.Machine;
import org.qweft.machine.Plan;
import org.qweft.machine.Sample;
import org.qweft.machine.context.Codes;
import org.qweft.machine.context.Context;
import org.qweft.machine.context.Goal;
import org.qweft.machine.context.Options;

/** The paper's machine: all qubits lie in HGP blocks, and gates are GPPMs. */
@Component
public final class BlockMachine implements Machine, BlockPrices {
  /** These grid sides are always compiled. They span the catalogue, and have its leaner codes. */
  private static final Set<Integer> SEEDS = Set.of(2, 5, 8, 12, 19);

  @Override
  public String name() {
    return Architecture.BLOCKS;
  }

  @Override
  public List<Property<?>> properties() {
    return BlockOptions.ALL;
  }

  @Override
  public Label label(String family) {
    return new Label("HGP blocks", 10, "#0072b2");
  }

  @Override
  public boolean isCandidate(Goal goal) {
    return true;
  }

  @Override
  public boolean isForced(Context context) {
    return context.codes().choose(Options.CODE).fixed().isPresent();
  }

  /** There is a plan for each grid side, each way for magic states to come, and each strategy. */
  @Override
  public List<Plan> plans(Form form, Context context) {
    requireBelowThreshold(context);
    BlockOptions.Batches batches = BlockOptions.batches(context);
    boolean ports =
        context.hardware().patches().isPresent()
            && context.budget().needsMagic()
            && BlockOptions.factoriesUsePatches(context)
            && (batches == BlockOptions.Batches.AUTO || batches == BlockOptions.Batches.PORT);
    List<Boolean> ways =
        ports && batches == BlockOptions.Batches.AUTO ? List.of(true, false) : List.of(ports);
    List<Plan> all = new ArrayList<>();
    for (int side : context.codes().sides(context.codes().choose(Options.CODE))) {
      for (boolean port : ways) {
        // States in blocks take more GPPMs than states through a port, and seldom win.
        boolean isSeed = SEEDS.contains(side) && port == ports;
        all.addAll(BlockPlan.ofEachStrategy(form, context, side, port, isSeed));
      }
    }
    return all;
  }

  private static void requireBelowThreshold(Context context) {
    Codes.Choice choice = context.codes().choose(Options.CODE);
    // The smallest code has the lightest checks, and so the highest threshold.
    Grid smallest =
        Grid.square(
            context.codes().sides(new Codes.Choice(Optional.empty(), List.of(Sector.HGP))).get(0));
    double threshold =
        context.codes().ladder(Sector.HGP, smallest).at(0).map(BlockCosts::threshold).orElse(1.0);
    if (choice.families().equals(List.of(Sector.HGP))
        && choice.fixed().isEmpty()
        && context.hardware().errorRate() >= threshold) {
      throw new InfeasibleException(
          "No code meets "
              + context.budget().at(context.hardware().errorRate())
              + ": the threshold is "
              + Quantities.brief(threshold)
              + ". Lower qweft.hardware.error-rate.");
    }
  }

  @Override
  public List<Plan> adopt(Compiled saved, Context context) {
    requireBelowThreshold(context);
    int side = saved.schedule().side();
    Codes.Choice choice = context.codes().choose(Options.CODE);
    if (choice.fixed().isEmpty() && !context.codes().sides(choice).contains(side)) {
      throw new LimitException(0, "no code has the schedule's grid side " + side);
    }
    choice
        .fixed()
        .filter(code -> !code.grid().equals(Grid.square(side)))
        .ifPresent(
            code -> {
              throw new InputException(
                  Options.CODE.key(),
                  code.parameters()
                      + " does not fit this schedule, which needs k = "
                      + side * side);
            });
    return List.of(new SavedPlan(saved, context.goal().bySource()));
  }

  /** The one way to price a saved schedule. */
  private record SavedPlan(Compiled saved, boolean bySite) implements Plan {
    private record Key(boolean bySite) {}

    @Override
    public Record key() {
      return new Key(bySite);
    }

    @Override
    public List<Double> position() {
      return List.of();
    }

    @Override
    public boolean isSeed() {
      return true;
    }

    @Override
    public Optional<Compilation> compile(Optional<Sample> sample) {
      double rotations = saved.logicalCounts().rotationCount().doubleValue();
      return Optional.of(
          new BlockCompilation(PackedSchedule.of(saved.schedule(), rotations, bySite)));
    }
  }

  @Override
  public Estimator.BlockCost price(Code code, Context context) {
    int side = code.side();
    BlockCosts block = context.codes().costs(code);
    Step gppm =
        new Step.Gppm(
            Basis.Z,
            List.of(0, 1),
            Hyperedges.singletons(List.of(0)),
            new Hyperedges(
                IntStream.range(0, side)
                    .mapToObj(column -> List.of(column, side + column))
                    .toList()),
            0,
            Step.ALWAYS,
            Site.NONE);
    Function<Step, SizedDesign> running =
        step -> {
          PackedSchedule packed =
              PackedSchedule.of(
                  new Schedule(
                      side,
                      List.of(Role.DATA, Role.DATA),
                      0,
                      side,
                      List.of(),
                      List.of(step),
                      List.of(),
                      Optional.empty()));
          return new SizedDesign(
              new Workload(context, new Tally(packed, 1), block, block), 1, 0, List.of());
        };
    SizedDesign measuring = running.apply(gppm);
    return new Estimator.BlockCost(
        code,
        block.atoms(),
        block.round(),
        block.failurePerRound(),
        measuring.work().ancillas().atoms(),
        measuring.timeline().once(),
        measuring.gadgetError(),
        running.apply(new Step.Cnot(0, 1, Site.NONE)).timeline().once(),
        block.rearrangement(InstructionKind.TRANSLATE));
  }
}
