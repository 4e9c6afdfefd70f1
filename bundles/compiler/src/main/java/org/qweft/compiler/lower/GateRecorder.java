package org.qweft.compiler.lower;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qweft.api.internal.calls.Statements;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Gate;
import org.qweft.api.program.Program;
import org.qweft.api.program.Site;
import org.qweft.api.program.Statement;
import org.qweft.api.program.Subroutine;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Step;
import org.qweft.compiler.emit.StepWriter;
import org.qweft.compiler.ir.Bits;
import org.qweft.compiler.ir.Op;
import org.qweft.compiler.ir.Operand;
import org.qweft.compiler.layout.Layout;
import org.qweft.compiler.layout.Linker;
import org.qweft.compiler.optimise.Layers;

/**
 * Stands where a machine's gadgets would, and writes down the gates that they would receive, as a
 * program on cells.
 *
 * <p>{@link Lowering} still writes the loops, branches and routines as steps. Each stretch of gates
 * between them is kept here, and a round with the stretch's number marks its place among the steps.
 */
public final class GateRecorder implements LayerSink, Lowering.Routines {
  public final StepWriter out;
  private final boolean inOrder;
  private final List<List<Statement>> stretches = new ArrayList<>();
  private @Nullable Layout layout;
  private int[] starts = {};

  /** Patches take their gates {@code inOrder}, and blocks layer by layer. */
  public GateRecorder(int side, int variables, boolean inOrder) {
    out = new StepWriter(side, variables);
    this.inOrder = inOrder;
  }

  /** The cell that the qubit starts on, or -1 if it has none. */
  public int start(int qubit) {
    return starts[qubit];
  }

  /** The number of the operand's cell. */
  public int cell(Operand on) {
    return requireNonNull(layout).number(on);
  }

  /** Adds gates that the gadgets do not see, such as those that a transfer amounts to. */
  public void add(List<Statement> gates) {
    stretches.add(gates);
    out.add(new Step.Round(stretches.size(), Site.NONE));
  }

  @Override
  public void begin(Layout cells, List<Basis> bases) {
    layout = cells;
    starts = IntStream.range(0, cells.qubits()).map(cells::home).toArray();
    add(
        Arrays.stream(starts)
            .filter(cell -> cell >= 0 && bases.get(cells.operand(cell, Basis.Z).block()) == Basis.X)
            .mapToObj(cell -> gate(Gate.H, Site.NONE, cell))
            .toList());
  }

  @Override
  public void write(Layers layers) {
    List<Op> ops = new ArrayList<>();
    if (inOrder) {
      ops.addAll(layers.inOrder());
    } else {
      layers.forEach(ops::addAll, ops::add);
    }
    record(ops);
  }

  @Override
  public void settle() {}

  @Override
  public void finish(List<Op.Measure> last) {
    record(last);
  }

  @Override
  public LayerSink aside() {
    return this;
  }

  @Override
  public boolean write(Lowering.Context context, Subroutine.Known known, int[] qubits, Site site) {
    return false;
  }

  /** Half-way through the three CNOTs of an exchange, two qubits may be in no basis state. */
  @Override
  public boolean writeIntrinsic(
      Lowering.Context context, Subroutine subroutine, int[] qubits, Site site) {
    if (!subroutine.name().equals(Linker.EXCHANGE) || context.isGuarded()) {
      return false;
    }
    List<Operand> on = Arrays.stream(qubits).mapToObj(context.frames()::z).toList();
    context.window().drain();
    context.window().parities.forget();
    add(aboutAxes(on, gate(Gate.SWAP, site, cell(on.get(0)), cell(on.get(1)))));
    return true;
  }

  private void record(List<? extends Op> ops) {
    List<Statement> all = new ArrayList<>();
    for (Op op : ops) {
      if (op instanceof Op.Guarded gate && gate.guard() != Step.ALWAYS) {
        List<Statement> otherwise =
            op instanceof Op.Measure measure && !out.isVariable(measure.slot())
                ? List.of(new Statement.Assign(measure.slot(), Expr.ZERO, op.site()))
                : List.of();
        all.add(new Statement.Branch(Bits.of(gate.guard()), gates(op), otherwise, op.site()));
      } else {
        all.addAll(gates(op));
      }
    }
    add(all);
  }

  private List<Statement> gates(Op op) {
    Site site = op.site();
    if (op instanceof Op.Assign assign) {
      return List.of(new Statement.Assign(assign.slot(), assign.value(), site));
    }
    List<Operand> on = op.operands();
    int first = cell(on.get(0));
    if (op instanceof Op.Pauli pauli) {
      Statement flip = gate(pauli.on().axis() == Basis.X ? Gate.X : Gate.Z, site, first);
      return List.of(new Statement.Branch(pauli.condition(), List.of(flip), List.of(), site));
    } else if (op instanceof Op.Hadamard) {
      return List.of(gate(Gate.H, site, first));
    } else if (op instanceof Op.Ghz ghz) {
      return ghz(ghz);
    } else if (op instanceof Op.Zero) {
      return aboutAxes(on, new Statement.Reset(first, site));
    } else if (op instanceof Op.Measure measure) {
      return aboutAxes(on, new Statement.Measure(first, measure.slot(), site));
    } else if (op instanceof Op.Phase phase) {
      Expr angle = phase instanceof Op.Rotate rotate ? rotate.angle() : Expr.real(phase.radians());
      return aboutAxes(on, new Statement.Phase(first, angle, site));
    }
    return aboutAxes(
        on,
        new Statement.Apply(
            on.size() == 2 ? Gate.CZ : Gate.CCZ, on.stream().map(this::cell).toList(), site));
  }

  /**
   * The members end with equal values on the X axis, which are those of the ladder's first qubit.
   */
  private List<Statement> ghz(Op.Ghz ghz) {
    int root = cell(ghz.ladder().get(0));
    List<Integer> members = ghz.operands().stream().map(this::cell).toList();
    int source = members.contains(root) ? root : members.get(0);
    List<Statement> all =
        new ArrayList<>(
            source == root ? List.of() : List.of(gate(Gate.SWAP, ghz.site(), root, source)));
    all.add(gate(Gate.H, ghz.site(), source));
    members.stream()
        .filter(cell -> cell != source)
        .forEach(cell -> all.add(gate(Gate.CX, ghz.site(), source, cell)));
    members.forEach(cell -> all.add(gate(Gate.H, ghz.site(), cell)));
    return all;
  }

  /** The statement, between H gates on the operands that lie on the X axis. */
  private List<Statement> aboutAxes(List<Operand> on, Statement statement) {
    List<Statement> turns =
        on.stream()
            .filter(own -> own.axis() == Basis.X)
            .map(own -> gate(Gate.H, statement.site(), cell(own)))
            .toList();
    return Stream.of(turns, List.of(statement), turns).flatMap(List::stream).toList();
  }

  private static Statement gate(Gate gate, Site site, Integer... cells) {
    return new Statement.Apply(gate, List.of(cells), site);
  }

  /**
   * All that was recorded, with the cells numbered so that each qubit of the written program starts
   * on its own number.
   *
   * @param start gives the cell that a written qubit starts on, or -1
   */
  public Program program(Program written, Schedule outline, IntUnaryOperator start) {
    Map<Integer, Integer> numbers = new HashMap<>();
    IntStream.range(0, written.qubits())
        .forEach(qubit -> numbers.put(start.applyAsInt(qubit), qubit));
    int[] count = {written.qubits()};
    stretches.replaceAll(
        gates -> Statements.on(gates, cell -> numbers.computeIfAbsent(cell, key -> count[0]++)));
    List<Integer> all = List.copyOf(IntStream.range(0, count[0]).boxed().toList());
    List<Statement> calls = new ArrayList<>();
    outline
        .routines()
        .forEach(
            steps ->
                calls.add(
                    new Statement.Call(
                        new Subroutine("", statements(steps, calls)), all, Site.NONE)));
    return new Program(
        count[0],
        written.registers(),
        outline.slots(),
        written.outputs(),
        statements(outline.steps(), calls),
        written.notes(),
        Optional.empty());
  }

  private List<Statement> statements(List<Step> steps, List<Statement> calls) {
    List<Statement> all = new ArrayList<>();
    for (Step step : steps) {
      List<List<Statement>> bodies =
          step.bodies().stream().map(body -> statements(body, calls)).toList();
      if (step instanceof Step.Round mark) {
        all.addAll(stretches.get(mark.count() - 1));
      } else if (step instanceof Step.Call call) {
        all.add(calls.get(call.routine()));
      } else if (step instanceof Step.Branch branch) {
        all.add(
            new Statement.Branch(branch.condition(), bodies.get(0), bodies.get(1), step.site()));
      } else if (step instanceof Step.Repeat loop) {
        all.add(new Statement.Repeat(loop.passes(), bodies.get(0), step.site()));
      } else if (step instanceof Step.While loop) {
        all.add(new Statement.While(loop.condition(), bodies.get(0), step.site()));
      } else {
        Step.Assign assign = (Step.Assign) step;
        all.add(new Statement.Assign(assign.slot(), assign.value(), step.site()));
      }
    }
    return all;
  }
}
