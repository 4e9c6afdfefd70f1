package org.qweft.compiler;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Gate;
import org.qweft.api.program.Operator;
import org.qweft.api.program.Program;
import org.qweft.api.program.Site;
import org.qweft.api.program.Statement;
import org.qweft.api.program.Subroutine;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Step;
import org.qweft.api.schedule.Synthesis;
import org.qweft.api.service.Strategy;

/**
 * Walks a program and writes its schedule.
 *
 * <p>H costs nothing: it swaps the axes of the qubit's later gates. Only where paths join must the
 * frames agree, and there an H is made of three S gates.
 */
final class Lowering {
  private record RoutineKey(Subroutine subroutine, List<Operand> operands) {}

  private final Program program;
  private final Strategy.Target target;
  private final Function<Expr, Optional<String>> synthesise;
  private final Layout layout;
  private final Sizes sizes;
  private final StepWriter out;
  private final LayerWriter writer;
  private final BitSet hadamard = new BitSet();
  private final BitSet touched = new BitSet();
  private final Map<RoutineKey, Integer> routineNumbers = new HashMap<>();
  private final List<List<Step>> routines = new ArrayList<>();
  private final GhzLadders ladders = new GhzLadders(this::ghz);
  private Layers layers;
  private int guard = Step.ALWAYS;
  private int depth;
  private boolean rotates;
  private boolean needsStandIn;

  Lowering(
      Program program,
      Strategy.Target target,
      Function<Expr, Optional<String>> synthesise,
      int maxSteps) {
    this.synthesise = synthesise;
    this.program = program;
    this.target = target;
    layout = new Layout(program, target.side());
    sizes = new Sizes(program);
    out = new StepWriter(target.side(), program.slots(), maxSteps);
    writer = new LayerWriter(out, layout);
    layers = new Layers(layout);
  }

  Schedule schedule() {
    prepare();
    lower(program.body(), qubit -> qubit);
    ladders.finishAll();
    List<Op.Measure> last = layers.removeFinalMeasurements();
    flush();
    writer.finalReadout(last);
    return out.finish(
        program.outputs(), routines, rotates ? Optional.of(synthesis()) : Optional.empty());
  }

  /**
   * A Clifford+T word is T gates about alternating axes, and one Clifford: two more S gates at
   * most.
   */
  private Synthesis synthesis() {
    Layers word = new Layers(layout);
    for (int i = 0; needsStandIn && i < target.tPerRotation() + 2; i++) {
      word.add(
          new Op.Turn(
              layout.operand(0, i % 2 == 0 ? Basis.Z : Basis.X),
              i < target.tPerRotation() ? 1 : 2,
              Step.ALWAYS,
              Site.NONE));
    }
    return new Synthesis(
        target.rotationAccuracy(),
        target.tPerRotation(),
        out.aside(() -> new LayerWriter(out, layout).write(word)));
  }

  /** A block whose qubits all begin with H is prepared in +, which leaves it free of H frames. */
  private void prepare() {
    int[] opensWithH = new int[layout.blocks()];
    BitSet seen = new BitSet();
    for (Statement statement : program.body()) {
      if (statement instanceof Statement.Apply apply) {
        if (apply.gate() == Gate.H && !seen.get(apply.qubits().get(0))) {
          opensWithH[layout.block(apply.qubits().get(0))]++;
        }
        apply.qubits().forEach(seen::set);
      }
    }
    IntPredicate inPlus = block -> opensWithH[block] == layout.used(block);
    IntStream.range(0, layout.blocks())
        .forEach(
            block ->
                out.add(
                    new Step.Prepare(
                        out.block(Role.DATA), inPlus.test(block) ? Basis.X : Basis.Z, Site.NONE)));
    IntStream.range(0, program.qubits())
        .filter(qubit -> inPlus.test(layout.block(qubit)))
        .forEach(qubit -> hadamard.set(layout.home(qubit)));
  }

  /** Whether the qubit is untouched, and in 0 without a frame. */
  private boolean isFresh(int qubit) {
    return depth == 0 && !touched.get(layout.home(qubit)) && !hadamard.get(layout.home(qubit));
  }

  /**
   * A few cells, or cells strewn over blocks, do better as CNOTs that share GPPMs with their
   * neighbours.
   */
  private void ghz(GhzLadders.Ladder ladder) {
    if (ladder.links().isEmpty()) {
      return;
    }
    GhzPlan plan =
        new GhzPlan(
            ladder.cells().stream().map(cell -> layout.operand(cell, Basis.X)).toList(),
            target.side());
    List<Operand> members = plan.members();
    if (members.size() < 3
        || members.size() <= plan.gppms()
        || members.size() < 2 * members.stream().map(Operand::block).distinct().count()) {
      ladder
          .links()
          .forEach(
              link ->
                  layers.add(
                      new Op.Couple(
                          List.of(zAt(link.control()), zAt(link.target()).otherAxis()),
                          Step.ALWAYS,
                          link.site())));
      return;
    }
    Site site = ladder.links().get(0).site();
    hadamard.clear(ladder.cells().get(0));
    members.forEach(member -> hadamard.set(layout.number(member)));
    layers.add(new Op.Ghz(plan, members, site));
    List<Integer> strays = ladder.cells().stream().filter(cell -> !hadamard.get(cell)).toList();
    for (int i = 0; i < strays.size(); i++) {
      layers.add(
          new Op.Couple(
              List.of(members.get(i % members.size()), zAt(strays.get(i)).otherAxis()),
              Step.ALWAYS,
              site));
    }
  }

  private void lower(List<Statement> statements, IntUnaryOperator qubitOf) {
    statements.forEach(statement -> lower(statement, qubitOf));
  }

  private void lower(Statement statement, IntUnaryOperator qubitOf) {
    Site site = statement.site();
    out.spend(site);
    if (statement instanceof Statement.Apply apply) {
      apply(apply.gate(), apply.qubits().stream().mapToInt(qubitOf::applyAsInt).toArray(), site);
    } else if (statement instanceof Statement.Phase phase) {
      phase(phase, z(qubitOf.applyAsInt(phase.qubit())));
    } else if (statement instanceof Statement.Measure measure) {
      layers.add(
          new Op.Measure(z(qubitOf.applyAsInt(measure.qubit())), measure.slot(), guard, site));
    } else if (statement instanceof Statement.Reset reset) {
      int qubit = qubitOf.applyAsInt(reset.qubit());
      if (depth > 0 || touched.get(layout.home(qubit))) {
        reset(qubit, site);
      }
    } else if (statement instanceof Statement.Assign assign) {
      layers.add(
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
      call(call, call.qubits().stream().mapToInt(qubitOf::applyAsInt).toArray());
    }
  }

  private void apply(Gate gate, int[] q, Site site) {
    switch (gate) {
      case X -> pauli(x(q[0]), site);
      case Z -> pauli(z(q[0]), site);
      case Y -> {
        pauli(x(q[0]), site);
        pauli(z(q[0]), site);
      }
      case H -> {
        boolean fresh = isFresh(q[0]);
        hadamard.flip(touch(q[0]));
        if (fresh) {
          ladders.begin(layout.home(q[0]));
        }
      }
      case CX -> {
        if (isFresh(q[1]) && ladders.extend(layout.home(q[0]), layout.home(q[1]), site)) {
          touched.set(layout.home(q[1]));
        } else {
          couple(site, z(q[0]), x(q[1]));
        }
      }
      case CZ -> couple(site, z(q[0]), z(q[1]));
      case CCZ -> couple(site, z(q[0]), z(q[1]), z(q[2]));
      case AND -> couple(site, z(q[0]), z(q[1]), x(q[2]));
      case UNAND -> {
        hadamard.flip(touch(q[2]));
        layers.add(new Op.Couple(List.of(z(q[0]), z(q[1])), reset(q[2], site), site));
      }
      case SWAP -> {
        if (depth == 0) {
          layout.exchange(q[0], q[1]);
        } else {
          for (int i = 0; i < 3; i++) {
            couple(site, z(q[i % 2]), x(q[1 - i % 2]));
          }
        }
      }
    }
  }

  private void pauli(Operand on, Site site) {
    layers.add(new Op.Pauli(on, Bits.guarded(guard, Expr.ONE), site));
  }

  private void couple(Site site, Operand... on) {
    layers.add(new Op.Couple(List.of(on), guard, site));
  }

  private void phase(Statement.Phase phase, Operand on) {
    OptionalInt eighths = phase.eighths();
    if (eighths.isEmpty()) {
      rotates = true;
      Optional<String> gates = synthesise.apply(phase.angle());
      needsStandIn |= gates.isEmpty();
      gates.ifPresentOrElse(
          word -> word(word, layout.number(on), phase.site()),
          () -> layers.add(new Op.Rotate(on, phase.angle(), guard, phase.site())));
    } else if (eighths.getAsInt() == 4) {
      pauli(on, phase.site());
    } else if (eighths.getAsInt() != 0) {
      layers.add(new Op.Turn(on, eighths.getAsInt(), guard, phase.site()));
    }
  }

  /** Returns the slot of the bit that the qubit had. */
  private int reset(int qubit, Site site) {
    int outcome = out.slots(1);
    layers.add(new Op.Measure(z(qubit), outcome, guard, site));
    layers.add(new Op.Pauli(x(qubit), Bits.of(outcome), site));
    return outcome;
  }

  private void word(String gates, int cell, Site site) {
    gates
        .chars()
        .forEach(
            gate -> {
              if (gate == 'H') {
                hadamard.flip(cell);
              } else {
                layers.add(new Op.Turn(zAt(cell), gate == 'T' ? 1 : 2, guard, site));
              }
            });
  }

  private void branch(Statement.Branch branch, IntUnaryOperator qubitOf) {
    Site site = branch.site();
    boolean oneSided = Sizes.isFree(branch.then()) || Sizes.isFree(branch.otherwise());
    if (guard == Step.ALWAYS && !(oneSided && sizes.unrolls(branch))) {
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
    layers.add(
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
      layers.add(new Op.Assign(guard, Bits.guarded(outer, Bits.not(Bits.of(taken))), site));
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
    if (sizes.unrolls(loop)) {
      passes.accept(loop.passes().intValueExact());
      return;
    }
    int together = sizes.passesTogether(loop, target.side());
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
    Runnable body = () -> lower(call.subroutine().body(), qubit -> qubits[qubit]);
    if (sizes.inlines(call)) {
      body.run();
      return;
    }
    flush();
    RoutineKey key =
        new RoutineKey(call.subroutine(), Arrays.stream(qubits).mapToObj(this::z).toList());
    Integer number = routineNumbers.get(key);
    if (number == null) {
      List<Step> steps = region(call.site(), body);
      number = routines.size();
      routines.add(steps);
      routineNumbers.put(key, number);
    }
    out.add(new Step.Call(number, call.site()));
  }

  private List<Step> region(Site site, Runnable body) {
    return out.aside(
        () -> {
          keepingFrames(site, body);
          flush();
        });
  }

  private void keepingFrames(Site site, Runnable body) {
    ladders.finishAll();
    BitSet changed = (BitSet) hadamard.clone();
    depth++;
    body.run();
    depth--;
    changed.xor(hadamard);
    changed.stream()
        .forEach(
            cell -> {
              for (Basis axis : List.of(Basis.Z, Basis.X, Basis.Z)) {
                layers.add(new Op.Turn(layout.operand(cell, axis), 2, guard, site));
              }
            });
    hadamard.xor(changed);
  }

  private void flush() {
    ladders.finishAll();
    writer.write(layers);
    layers = new Layers(layout);
  }

  private int touch(int qubit) {
    ladders.finish(layout.home(qubit));
    touched.set(layout.home(qubit));
    return layout.home(qubit);
  }

  private Operand z(int qubit) {
    return zAt(touch(qubit));
  }

  private Operand zAt(int cell) {
    return layout.operand(cell, hadamard.get(cell) ? Basis.X : Basis.Z);
  }

  private Operand x(int qubit) {
    return z(qubit).otherAxis();
  }
}
