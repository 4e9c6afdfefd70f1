package org.qweft.algorithms.circuit;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.qweft.api.internal.Inverses;
import org.qweft.api.internal.calls.Outline;
import org.qweft.api.internal.calls.Statements;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Gate;
import org.qweft.api.program.Operator;
import org.qweft.api.program.Output;
import org.qweft.api.program.Primitives;
import org.qweft.api.program.Program;
import org.qweft.api.program.Register;
import org.qweft.api.program.Routine;
import org.qweft.api.program.Site;
import org.qweft.api.program.Statement;
import org.qweft.api.program.Subroutine;
import org.qweft.api.program.WorkQubits;

/**
 * Writes a program's statements. A subroutine is written on the program's own qubits, and every
 * call is on those same qubits. So no operand ever has to move: a caller copies a bit to a fixed
 * place instead, which also lets a memory keep the original in its store.
 */
public final class Circuit {
  /** A subroutine on fixed qubits. */
  public final class Block {
    private final Subroutine subroutine;
    private final List<Integer> qubits;

    private Block(Subroutine subroutine, List<Integer> qubits) {
      this.subroutine = subroutine;
      this.qubits = qubits;
    }

    public void call(Expr... arguments) {
      add(new Statement.Call(subroutine, qubits, List.of(arguments), site));
    }
  }

  private final List<Register> registers = new ArrayList<>();
  private final List<Output> outputs = new ArrayList<>();
  private final Inverses inverses = new Inverses();
  private final Primitives primitives = new Primitives(this::slot);
  private List<Statement> out = new ArrayList<>();
  private Site site = Site.NONE;
  private int qubits;
  private int slots;

  public List<Integer> register(String name, int size, Register.Use use) {
    registers.add(new Register(name, qubits, size, use));
    qubits += size;
    return IntStream.range(qubits - size, qubits).boxed().toList();
  }

  /** Qubits that begin and end in 0. */
  public List<Integer> work(String name, int size) {
    return size == 0 ? List.of() : register(name, size, Register.Use.WORK);
  }

  public int slot() {
    return slots++;
  }

  public Program program(List<String> notes) {
    return new Program(qubits, registers, slots, outputs, out, notes, Optional.empty());
  }

  /** Makes the low bits of the value a register of the result. */
  public void output(String name, Expr value, int bits) {
    outputs.add(
        new Output(
            name, IntStream.range(0, bits).mapToObj(bit -> Values.bit(value, bit)).toList()));
  }

  public void apply(Gate gate, Integer... on) {
    add(new Statement.Apply(gate, List.of(on), site));
  }

  /** The gate on each qubit of a register, or across registers of one size. */
  @SafeVarargs
  public final void each(Gate gate, List<Integer>... operands) {
    for (int i = 0; i < operands[0].size(); i++) {
      List<Integer> on = new ArrayList<>();
      for (List<Integer> register : operands) {
        on.add(register.get(i));
      }
      add(new Statement.Apply(gate, on, site));
    }
  }

  /** Applies the gate if the condition is not 0. */
  public void when(Expr condition, Gate gate, List<Integer> on) {
    add(
        new Statement.Branch(
            condition, List.of(new Statement.Apply(gate, on, site)), List.of(), site));
  }

  /**
   * Flips the register's bits that are set in the constant, under the control if that has a qubit.
   */
  public void load(List<Integer> control, Expr constant, List<Integer> register) {
    for (int bit = 0; bit < register.size(); bit++) {
      when(
          Values.bit(constant, bit),
          control.isEmpty() ? Gate.X : Gate.CX,
          joined(control, List.of(register.get(bit))));
    }
  }

  /** Multiplies the qubit's 1 state by e^(i angle). */
  public void phase(Expr angle, int qubit) {
    add(new Statement.Phase(qubit, angle, site));
  }

  public void assign(int slot, Expr value) {
    add(new Statement.Assign(slot, value, site));
  }

  /** Measures in Z, and returns the register's value. */
  public Expr measure(List<Integer> register) {
    List<Expr> bits = new ArrayList<>();
    for (int qubit : register) {
      int outcome = slot();
      add(new Statement.Measure(qubit, outcome, site));
      bits.add(new Expr.Slot(outcome));
    }
    return bits.size() == 1 ? bits.get(0) : Expr.of(Operator.PACK, bits);
  }

  /** Measures in Z, returns the register to 0, and gives the value that it had. */
  public Expr discard(List<Integer> register) {
    List<Expr> bits = new ArrayList<>();
    for (int qubit : register) {
      bits.add(measure(List.of(qubit)));
      when(bits.get(bits.size() - 1), Gate.X, List.of(qubit));
    }
    if (bits.size() == 1) {
      return bits.get(0);
    }
    int packed = slot();
    assign(packed, Expr.of(Operator.PACK, bits));
    return new Expr.Slot(packed);
  }

  /**
   * Measures in X, and returns the register to 0. Each branch is left with the sign of the parity
   * of its value AND the outcomes.
   */
  public Expr measureInX(List<Integer> register) {
    each(Gate.H, register);
    return discard(register);
  }

  public void repeat(long passes, Runnable body) {
    if (passes > 0) {
      add(new Statement.Repeat(BigInteger.valueOf(passes), written(body), site));
    }
  }

  /** Runs the body until the condition is 0, which is tested before each pass. */
  public void repeatWhile(Expr condition, Runnable body) {
    add(new Statement.While(condition, written(body), site));
  }

  /** Writes the inverse of the body, which must not measure. */
  public void inverted(Runnable body) {
    inverses.of(written(body)).forEach(this::add);
  }

  /** Runs the inner gates between the outer ones and their inverse. */
  public void within(Runnable outer, Runnable inner) {
    List<Statement> opening = written(outer);
    opening.forEach(this::add);
    inner.run();
    inverses.of(opening).forEach(this::add);
  }

  /**
   * Interleaves bodies on disjoint qubits gate by gate, so that the compiler, which reads a bounded
   * stretch at a time, sees them all at once.
   */
  public <T> void together(List<T> lanes, Consumer<T> body) {
    List<List<Statement>> all =
        lanes.stream().map(lane -> written(() -> body.accept(lane))).toList();
    int longest = all.stream().mapToInt(List::size).max().orElse(0);
    for (int place = 0; place < longest; place++) {
      for (List<Statement> lane : all) {
        if (place < lane.size()) {
          add(lane.get(place));
        }
      }
    }
  }

  public Block define(String name, Runnable body) {
    return define(name, 0, none -> body.run());
  }

  /** A subroutine with so many classical parameters, which may only decide which Cliffords run. */
  public Block define(String name, int arguments, Consumer<List<Expr>> body) {
    List<Integer> parameters = IntStream.generate(this::slot).limit(arguments).boxed().toList();
    Site outer = site;
    site = new Site(0, name);
    Outline outline =
        Outline.of(
            written(() -> body.accept(parameters.stream().<Expr>map(Expr.Slot::new).toList())),
            List.of(),
            qubit -> false);
    site = outer;
    return new Block(new Subroutine(name, outline.body(), parameters, 0), outline.qubits());
  }

  /** One of the paper's routines, on the first of those work qubits. */
  public void routine(Routine routine, List<Integer> operands, List<Integer> work) {
    add(lent(routine.call(operands, new WorkQubits(), site), operands, work));
  }

  /** Writes a primitive's gates out, on the first of those work qubits. */
  public void primitive(
      Primitives.Shape shape, List<Integer> operands, List<Integer> work, Expr... arguments) {
    Statement.Call call =
        lent(
            primitives.call(shape, operands, List.of(arguments), new WorkQubits(), site),
            operands,
            work);
    List<Integer> parameters = call.subroutine().parameters();
    for (Statement statement : Statements.on(call.subroutine().body(), call.qubits()::get)) {
      add(
          Statements.withValues(
              statement, value -> value.with(slot -> arguments[parameters.indexOf(slot)])));
    }
  }

  private static Statement.Call lent(
      Statement.Call call, List<Integer> operands, List<Integer> work) {
    return call.on(joined(operands, work.subList(0, call.subroutine().workQubits())));
  }

  /** The registers in a row. */
  @SafeVarargs
  public static List<Integer> joined(List<Integer>... registers) {
    List<Integer> all = new ArrayList<>();
    for (List<Integer> register : registers) {
      all.addAll(register);
    }
    return all;
  }

  /** The window of at most that width which has that number, counted from the lowest bits. */
  public static List<Integer> window(List<Integer> register, int number, int width) {
    return register.subList(number * width, Math.min(register.size(), (number + 1) * width));
  }

  /** How many windows of that width cover so many bits. */
  public static int windows(int bits, int width) {
    return (bits + width - 1) / width;
  }

  private List<Statement> written(Runnable body) {
    List<Statement> outer = out;
    List<Statement> inner = new ArrayList<>();
    out = inner;
    body.run();
    out = outer;
    return inner;
  }

  private void add(Statement statement) {
    if (statement instanceof Statement.Branch branch
        && branch.condition() instanceof Expr.Constant known) {
      out.addAll(Operator.isTrue(known.value()) ? branch.then() : branch.otherwise());
    } else {
      out.add(statement);
    }
  }
}
