package org.qweft.compiler.patches;

import com.github.benmanes.caffeine.cache.Cache;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Component;
import org.qweft.api.Memo;
import org.qweft.api.Property;
import org.qweft.api.Settings;
import org.qweft.api.program.Program;
import org.qweft.api.program.Site;
import org.qweft.api.program.Statement;
import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Step;
import org.qweft.api.service.MagicStateSource;
import org.qweft.api.service.PatchCompiler;
import org.qweft.api.service.Strategy;
import org.qweft.compiler.emit.StepWriter;
import org.qweft.compiler.ir.Method;
import org.qweft.compiler.layout.Layout;
import org.qweft.compiler.layout.Linker;
import org.qweft.compiler.layout.QubitUsage;
import org.qweft.compiler.lower.GateRecorder;
import org.qweft.compiler.lower.LayerSink;
import org.qweft.compiler.lower.Lowering;
import org.qweft.compiler.lower.Rotations;
import org.qweft.compiler.lower.Words;
import org.qweft.compiler.magic.Protocol;
import org.qweft.compiler.magic.WrittenStage;
import org.qweft.compiler.memory.Caching;
import org.qweft.compiler.placement.Placement;

/** Compiles onto single patches, after the same simplifications as for HGP blocks. */
@Component
public final class TransversalCompiler implements PatchCompiler {
  private static final Lowering.Routines PLAIN_GATES = (context, known, qubits, site) -> false;

  private final Placement.Known placements = new Placement.Known();
  private final Rotations rotations = new Rotations();
  private final Memo<MagicState, MagicStateSource.Stage> stages = new Memo<>(2);

  @Override
  public String name() {
    return "transversal";
  }

  @Override
  public List<Property<?>> properties() {
    return List.of(Program.MAX_STEPS, Rotations.METHOD);
  }

  @Override
  public Schedule compile(
      Program program, Target target, Settings settings, Strategy.@Nullable Sink sink) {
    return sample(program, any -> true, target, settings, sink);
  }

  @Override
  public Schedule sample(
      Program program,
      IntPredicate kept,
      Target target,
      Settings settings,
      Strategy.@Nullable Sink sink) {
    Caching caching = target.cache().map(cache -> new Caching(program, kept, cache)).orElse(null);
    Program hot = Linker.link(caching == null ? only(program, kept) : caching.program());
    StepWriter out = new StepWriter(1, program.slots(), Lowering.maxSteps(hot, settings), sink);
    Placement placement = place(hot, target);
    PatchWriter writer = new PatchWriter(out, placement, placement.qubits(), target);
    Words synthesise = rotations.synthesiser(settings, target.rotationAccuracy());
    if (caching == null) {
      return lower(hot, target, out, writer, PLAIN_GATES, synthesise);
    }
    PatchCompiler.Cache cache = target.cache().orElseThrow();
    PortWriter port = new PortWriter(out, writer, caching, cache, placement.floor().slots());
    writer.afterFloor(port::begin);
    Schedule own = lower(hot, target, out, writer, port, synthesise);
    return new Schedule(
        cache.grid().rows(),
        own.blocks(),
        own.variables(),
        own.slots(),
        own.outputs(),
        own.steps(),
        own.routines(),
        own.synthesis(),
        own.architecture());
  }

  @Override
  public Program placed(Program program, Target target) {
    GateRecorder recorder = new GateRecorder(1, program.slots(), true);
    if (target.cache().isEmpty()) {
      Schedule outline =
          lower(Linker.link(program), target, recorder.out, recorder, recorder, null);
      return recorder.program(program, outline, recorder::start);
    }
    Caching caching = new Caching(program, any -> true, target.cache().get());
    TransferRecorder port = new TransferRecorder(recorder, caching);
    Schedule outline =
        lower(Linker.link(caching.program()), target, recorder.out, recorder, port, null);
    return recorder.program(program, outline, port::start);
  }

  @Override
  public Traffic traffic(Program program, IntPredicate kept, Cache cache) {
    return Caching.traffic(program, kept, cache);
  }

  @Override
  public MagicStateSource.Stage distillation(MagicState state) {
    return stages.get(state, this::distil);
  }

  private static Program only(Program program, IntPredicate kept) {
    List<Statement> body = program.body();
    return IntStream.range(0, body.size()).allMatch(kept)
        ? program
        : program.withBody(
            IntStream.range(0, body.size()).filter(kept).mapToObj(body::get).toList());
  }

  private Placement place(Program program, Target target) {
    return placements.of(program, new Layout(program, new QubitUsage(program, false), 1), target);
  }

  private static Schedule lower(
      Program program,
      Target target,
      StepWriter out,
      LayerSink writer,
      Lowering.Routines routines,
      @Nullable Words synthesise) {
    return new Lowering(
            program,
            new Strategy.Target(
                1, target.rotationAccuracy(), target.tPerRotation(), false, false, false),
            Method.PATCHES,
            routines,
            out,
            writer,
            synthesise)
        .schedule();
  }

  /**
   * One try. A try whose checks fail is thrown away, so a state takes {@code passes} of them. A CCZ
   * state ends with an H on its third patch, as an AND needs. Other axes cost no more.
   */
  private MagicStateSource.Stage distil(MagicState state) {
    ProtocolCircuit circuit = ProtocolCircuit.of(state);
    Protocol protocol = circuit.protocol;
    Program program = circuit.program();
    Target target = new Target(0, 0, protocol.qubits);
    Placement placement = place(program, target);
    StepWriter out = new StepWriter(1, program.slots());
    Schedule schedule =
        lower(
            program,
            target,
            out,
            new PatchWriter(out, placement, placement.qubits(), target),
            PLAIN_GATES,
            null);
    List<Integer> outputs = circuit.outputs().stream().map(placement::slot).toList();
    List<Step> steps = new ArrayList<>(schedule.steps());
    if (state == MagicState.CCZ) {
      steps.add(steps.size() - 1, new Step.HSwap(outputs.get(2), Site.NONE));
    }
    return new WrittenStage(
        protocol.name,
        state,
        schedule.withSteps(steps),
        outputs,
        protocol::error,
        error -> 1 / protocol.acceptance(error));
  }
}
