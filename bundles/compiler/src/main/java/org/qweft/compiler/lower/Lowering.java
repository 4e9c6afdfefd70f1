package org.qweft.compiler.lower;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntConsumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qweft.api.Settings;
import org.qweft.api.internal.calls.RunLengths;
import org.qweft.api.internal.calls.Statements;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Gate;
import org.qweft.api.program.Operator;
import org.qweft.api.program.Program;
import org.qweft.api.program.Register;
import org.qweft.api.program.Site;
import org.qweft.api.program.Statement;
import org.qweft.api.program.Subroutine;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Step;
import org.qweft.api.schedule.Synthesis;
import org.qweft.api.service.Strategy;
import org.qweft.compiler.emit.StepWriter;
import org.qweft.compiler.ir.Bits;
import org.qweft.compiler.ir.Method;
import org.qweft.compiler.ir.Op;
import org.qweft.compiler.ir.Operand;
import org.qweft.compiler.layout.Layout;
import org.qweft.compiler.layout.QubitUsage;
import org.qweft.compiler.layout.UnrollPolicy;

/** Walks a program and writes its schedule. Where paths join, the layout and the frames agree. */
public final class Lowering {
  /** The limit is on growth, so a long flat program may have as many steps as its gates take. */
  private static final long STEPS_PER_STATEMENT = 64;

  /** On patches, a short loop is unrolled as on a grid of this side. */
  private static final int PATCH_PASSES = 8;

  /**
   * A routine is compiled for so many of the frames and zeros that its callers have. Further
   * callers take the H frames off its operands.
   */
  private static final int VARIANTS = 2;

  private static final int LONG_ROUTINE = 1000;

  private record Home(Subroutine subroutine, List<Integer> cells) {}

  /** The zeros are those operands that the routine may take to be in 0. */
  private record RoutineKey(Subroutine subroutine, List<Operand> operands, List<Operand> zeros) {}

  /** Writes those of the paper's routines that have a construction of their own. */
  public interface Routines {
    /** Returns false if the plain gates must do. */
    boolean write(Context context, Subroutine.Known known, int[] qubits, Site site);

    /**
     * Returns true if the call stands for instructions that have no gates, and they are written.
     */
    default boolean writeIntrinsic(
        Context context, Subroutine subroutine, int[] qubits, Site site) {
      return false;
    }
  }

  /** What a routine writes with, and whether it stands under a guard. */
  public record Context(
      StepWriter out, Layout layout, Frames frames, GateWindow window, boolean isGuarded) {}

  private final Program program;
  private final Strategy.Target target;
  private final Method method;
  private final Routines routines;
  private final Layout layout;
  private final UnrollPolicy unrolling;
  private final StepWriter out;
  private final GateWindow window;
  private final Frames frames;
  private final Map<RoutineKey, Integer> routineNumbers = new HashMap<>();

  private final Map<Home, Integer> variants = new HashMap<>();
  private final Map<Subroutine, Boolean> withCcz = new HashMap<>();
  private final RunLengths lengths = new RunLengths();
  private int guard = Step.ALWAYS;
  private int depth;
  private boolean rotates;

  /** With no {@code synthesise}, rotations stay as they are. */
  public Lowering(
      Program program,
      Strategy.Target target,
      Method method,
      Routines routines,
      StepWriter out,
      LayerSink writer,
      @Nullable Words synthesise) {
    this.program = program;
    this.target = target;
    this.out = out;
    this.method = method;
    this.routines = routines;
    layout =
        new Layout(
            program, new QubitUsage(program, method.runs(Method.Pass.ROUTINES)), target.side());
    unrolling = new UnrollPolicy(program);
    window = new GateWindow(writer, layout, method, synthesise, () -> out.slots(1));
    frames =
        new Frames(layout, target.side(), method.runs(Method.Pass.SINGLE_PATCHES), window::add);
  }

  /** The most steps that the program's schedule may have. */
  public static long maxSteps(Program program, Settings settings) {
    return settings.get(Program.MAX_STEPS) + STEPS_PER_STATEMENT * program.body().size();
  }

  public Schedule schedule() {
    List<Basis> bases =
        method.runs(Method.Pass.HADAMARD_FRAMES)
            ? frames.start(program)
            : Collections.nCopies(layout.blocks(), Basis.Z);
    window.writer.begin(layout, bases);
    BitSet inputs = new BitSet();
    program.registers().stream()
        .filter(own -> own.use() == Register.Use.INPUT)
        .flatMapToInt(own -> IntStream.range(own.first(), own.first() + own.size()))
        .map(layout::home)
        .filter(cell -> cell >= 0)
        .forEach(inputs::set);
    for (int block = 0; block < bases.size(); block++) {
      for (Cell cell : layout.used(block)) {
        Operand start = new Operand(block, cell, bases.get(block));
        if (!inputs.get(layout.number(start))) {
          window.parities.zero(start);
        }
      }
    }
    // Closing assignments only record the output, so the measurements before them are still the
    // last.
    List<Statement> body = program.body();
    int end = body.size();
    while (end > 0 && body.get(end - 1) instanceof Statement.Assign) {
      end--;
    }
    lower(body.subList(0, end), qubit -> qubit);
    frames.finishLadders();
    window.finish();
    body.subList(end, body.size()).stream()
        .map(Statement.Assign.class::cast)
        .forEach(assign -> out.add(new Step.Assign(assign.slot(), assign.value(), assign.site())));
    // A sample that happens to have no rotation must still leave them their share of the budget.
    return out.finish(
        program.outputs(),
        rotates || target.rotationAccuracy() > 0 ? Optional.of(synthesis()) : Optional.empty());
  }

  /**
   * A Clifford+T word is T gates about alternating axes, and one Clifford: two more S gates at
   * most. Through the magic port each of those is two T gates, so that a rotation needs no other
   * machine.
   */
  private Synthesis synthesis() {
    GateWindow word =
        new GateWindow(window.writer.aside(), layout, Method.LAYERED, null, () -> out.slots(1));
    List<Step> standIn =
        out.aside(
            () -> {
              for (int i = 0;
                  window.leavesRotations() && i < target.tPerRotation() + (target.port() ? 4 : 2);
                  i++) {
                word.add(
                    new Op.PhaseGate(
                        layout.operand(0, i % 2 == 0 ? Basis.Z : Basis.X),
                        i < target.tPerRotation() || target.port() ? 1 : 2,
                        Step.ALWAYS,
                        Site.NONE));
              }
              word.flush();
            });
    return new Synthesis(target.rotationAccuracy(), target.tPerRotation(), standIn);
  }

  private void lower(List<Statement> statements, IntUnaryOperator qubitOf) {
    statements.forEach(statement -> lower(statement, qubitOf));
  }

  private void lower(Statement statement, IntUnaryOperator qubitOf) {
    Site site = statement.site();
    out.spend(site);
    if (statement instanceof Statement.Apply apply) {
      apply(apply.gate(), mapped(apply.qubits(), qubitOf), site);
    } else if (statement instanceof Statement.Phase phase) {
      phase(phase, qubitOf.applyAsInt(phase.qubit()));
    } else if (statement instanceof Statement.Measure measure) {
      window.add(
          new Op.Measure(
              frames.z(qubitOf.applyAsInt(measure.qubit())), measure.slot(), guard, site));
    } else if (statement instanceof Statement.Reset reset) {
      int qubit = qubitOf.applyAsInt(reset.qubit());
      if (depth > 0 || frames.isTouched(qubit)) {
        reset(qubit, site);
      }
    } else if (statement instanceof Statement.Assign assign) {
      window.add(
          new Op.Assign(assign.slot(), Bits.update(guard, assign.value(), assign.slot()), site));
    } else if (statement instanceof Statement.Branch branch) {
      branch(branch, qubitOf);
    } else if (statement instanceof Statement.Repeat loop) {
      repeat(loop, qubitOf);
    } else if (statement instanceof Statement.While loop) {
      flush();
      out.add(
          new Step.While(loop.condition(), region(site, () -> lower(loop.body(), qubitOf)), site));
    } else if (statement instanceof Statement.Call call) {
      lower(call.assignments(), qubitOf);
      call(call, mapped(call.qubits(), qubitOf));
    }
  }

  private static int[] mapped(List<Integer> qubits, IntUnaryOperator qubitOf) {
    int[] mapped = new int[qubits.size()];
    for (int i = 0; i < mapped.length; i++) {
      mapped[i] = qubitOf.applyAsInt(qubits.get(i));
    }
    return mapped;
  }

  private void apply(Gate gate, int[] q, Site site) {
    switch (gate) {
      case X -> pauli(frames.x(q[0]), site);
      case Z -> pauli(frames.z(q[0]), site);
      case Y -> {
        pauli(frames.x(q[0]), site);
        pauli(frames.z(q[0]), site);
      }
      case H -> {
        if (!method.runs(Method.Pass.HADAMARD_FRAMES)) {
          window.add(new Op.Hadamard(frames.z(q[0]), guard, site));
        } else {
          frames.h(q[0], depth == 0);
        }
      }
      case MINUS -> {}
      case BARRIER -> window.barrier(layout.home(q[0]));
      case CX -> {
        if (depth > 0 || !frames.extendsLadder(q[0], q[1], site)) {
          couple(site, frames.z(q[0]), frames.x(q[1]));
        }
      }
      case CZ -> couple(site, frames.z(q[0]), frames.z(q[1]));
      case CCZ -> ccz(q, site);
      case AND ->
          toffoli(List.of(frames.z(q[0]), frames.z(q[1]), frames.x(q[2])), frames.x(q[2]), site);
      case UNAND -> {
        apply(Gate.H, new int[] {q[2]}, site);
        window.add(
            new Op.ControlledPauli(
                List.of(frames.z(q[0]), frames.z(q[1])), reset(q[2], site), site));
      }
      case SWAP -> {
        if (depth == 0) {
          layout.exchange(q[0], q[1]);
        } else {
          for (int i = 0; i < 3; i++) {
            couple(site, frames.z(q[i % 2]), frames.x(q[1 - i % 2]));
          }
        }
      }
    }
  }

  /** A Toffoli that takes its target back to 0 needs no magic state. */
  private void ccz(int[] q, Site site) {
    List<Operand> on = List.of(frames.z(q[0]), frames.z(q[1]), frames.z(q[2]));
    int target =
        !method.runs(Method.Pass.SIMPLIFY) || guard != Step.ALWAYS
            ? -1
            : window.parities.undone(on);
    if (target < 0) {
      toffoli(
          on,
          on.stream()
              .filter(operand -> window.parities.isZero(operand.otherAxis()))
              .findFirst()
              .orElse(null),
          site);
    } else {
      window.add(
          new Op.ControlledPauli(
              List.of(on.get((target + 1) % 3), on.get((target + 2) % 3)),
              reset(q[target], site),
              site));
      frames.h(q[target], false);
    }
  }

  /**
   * With a target that is in 0 it is an AND, and a patch of the magic state can become that target.
   */
  private void toffoli(List<Operand> on, @Nullable Operand target, Site site) {
    if (target == null || guard != Step.ALWAYS || !method.runs(Method.Pass.SINGLE_PATCHES)) {
      window.add(new Op.ControlledPauli(on, guard, site));
    } else {
      window.add(new Op.Zero(target.otherAxis(), site));
      window.add(new Op.ControlledPauli(on, guard, site));
      window.fence(layout.number(target));
    }
  }

  private void pauli(Operand on, Site site) {
    window.add(new Op.Pauli(on, Bits.guarded(guard, Expr.ONE), site));
  }

  private void couple(Site site, Operand... on) {
    window.add(new Op.ControlledPauli(List.of(on), guard, site));
  }

  private void phase(Statement.Phase phase, int qubit) {
    Operand on = frames.z(qubit);
    OptionalInt eighths = phase.eighths();
    if (eighths.isEmpty()) {
      rotates = true;
      window.add(new Op.Rotate(on, phase.angle(), guard, phase.site()));
    } else if (eighths.getAsInt() == 4) {
      pauli(on, phase.site());
    } else if (eighths.getAsInt() != 0) {
      window.add(new Op.PhaseGate(on, eighths.getAsInt(), guard, phase.site()));
    }
  }

  /** Returns the slot of the bit that the qubit had. */
  private int reset(int qubit, Site site) {
    int outcome = out.slots(1);
    window.add(new Op.Measure(frames.z(qubit), outcome, guard, site));
    window.add(new Op.Pauli(frames.x(qubit), Bits.of(outcome), site));
    if (guard == Step.ALWAYS) {
      window.parities.zero(frames.z(qubit));
    }
    return outcome;
  }

  private void branch(Statement.Branch branch, IntUnaryOperator qubitOf) {
    Site site = branch.site();
    boolean oneSided =
        UnrollPolicy.isFree(branch.then()) || UnrollPolicy.isFree(branch.otherwise());
    if (guard == Step.ALWAYS && !(oneSided && unrolling.unrolls(branch))) {
      flush();
      out.add(
          new Step.Branch(
              branch.condition(),
              region(site, () -> lower(branch.then(), qubitOf)),
              region(site, () -> lower(branch.otherwise(), qubitOf)),
              site));
      return;
    }
    // Guards need no barrier, so the gates still share layers with their neighbours.
    int outer = guard;
    int taken = out.slots(1);
    Expr condition = Bits.not(Bits.not(branch.condition()));
    window.add(
        new Op.Assign(
            taken,
            outer == Step.ALWAYS
                ? condition
                : Expr.of(Operator.SELECT, Bits.of(outer), condition, Expr.ZERO),
            site));
    guard = taken;
    keepingFrames(site, () -> lower(branch.then(), qubitOf));
    if (!branch.otherwise().isEmpty()) {
      guard = out.slots(1);
      window.add(new Op.Assign(guard, Bits.guarded(outer, Bits.not(Bits.of(taken))), site));
      keepingFrames(site, () -> lower(branch.otherwise(), qubitOf));
    }
    guard = outer;
  }

  private void repeat(Statement.Repeat loop, IntUnaryOperator qubitOf) {
    IntConsumer passes =
        count -> IntStream.range(0, count).forEach(i -> lower(loop.body(), qubitOf));
    if (loop.body().isEmpty()) {
      return;
    }
    if (unrolling.unrolls(loop)) {
      passes.accept(loop.passes().intValueExact());
      return;
    }
    int together =
        unrolling.passesTogether(
            loop, method.runs(Method.Pass.SINGLE_PATCHES) ? PATCH_PASSES : target.side());
    BigInteger[] split = loop.passes().divideAndRemainder(BigInteger.valueOf(together));
    if (split[0].signum() > 0) {
      flush();
      out.add(
          new Step.Repeat(
              split[0], region(loop.site(), () -> passes.accept(together)), loop.site()));
    }
    passes.accept(split[1].intValue());
  }

  private void call(Statement.Call call, int[] qubits) {
    Context context = new Context(out, layout, frames, window, guard != Step.ALWAYS);
    if (routines.writeIntrinsic(context, call.subroutine(), qubits, call.site())) {
      return;
    }
    Runnable body = () -> lower(call.subroutine().body(), qubit -> qubits[qubit]);
    Subroutine.Known known = call.subroutine().known().orElse(null);
    if (known != null
        && method.runs(Method.Pass.ROUTINES)
        && guard == Step.ALWAYS
        && routines.write(context, known, qubits, call.site())) {
      return;
    }
    if (unrolling.inlines(call.subroutine())) {
      body.run();
      return;
    }
    List<Operand> operands = Arrays.stream(qubits).mapToObj(frames::z).toList();
    List<Operand> zeros =
        method.runs(Method.Pass.SIMPLIFY) && hasCcz(call.subroutine())
            ? operands.stream().filter(window.parities::isZero).toList()
            : List.of();
    RoutineKey key = new RoutineKey(call.subroutine(), operands, zeros);
    Home home = new Home(call.subroutine(), Arrays.stream(qubits).mapToObj(layout::home).toList());
    // On patches an H costs next to nothing beside a long routine, which so is compiled only once.
    boolean isLong =
        method.runs(Method.Pass.SINGLE_PATCHES)
            && zeros.isEmpty()
            && lengths.of(call.subroutine()) > LONG_ROUTINE;
    if (isLong
        || (!routineNumbers.containsKey(key) && variants.merge(home, 1, Integer::sum) > VARIANTS)) {
      key =
          new RoutineKey(
              call.subroutine(),
              Arrays.stream(qubits)
                  .mapToObj(qubit -> frames.straighten(qubit, call.site()))
                  .toList(),
              List.of());
    }
    flush();
    Integer number = routineNumbers.get(key);
    if (number == null) {
      key.zeros().forEach(window.parities::zero);
      number = out.routine(region(call.site(), body));
      routineNumbers.put(key, number);
    }
    out.add(new Step.Call(number, call.site()));
  }

  /** Only a CCZ gains from an operand that is known to be in 0. */
  private boolean hasCcz(Subroutine subroutine) {
    Boolean known = withCcz.get(subroutine);
    if (known == null) {
      boolean[] any = {false};
      Statements.forEach(
          subroutine.body(),
          own ->
              any[0] |=
                  own instanceof Statement.Call call
                      ? hasCcz(call.subroutine())
                      : own instanceof Statement.Apply apply && apply.gate() == Gate.CCZ);
      known = any[0];
      withCcz.put(subroutine, known);
    }
    return known;
  }

  private List<Step> region(Site site, Runnable body) {
    return out.aside(
        () -> {
          keepingFrames(site, body);
          flush();
        });
  }

  private void keepingFrames(Site site, Runnable body) {
    depth++;
    frames.keeping(body, guard, site);
    depth--;
  }

  private void flush() {
    frames.finishLadders();
    window.flush();
  }
}
